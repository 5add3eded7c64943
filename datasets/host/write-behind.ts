/**
 * A long and quick row of writes goes to the disk on a second thread and past the host's cache, while the work goes on.
 *
 *   W1  All else that is done with the file waits for those writes first, so nothing can tell that they came late.
 *   W2  What the thread fails to write is written again in the ordinary way. If that fails too, the error is thrown
 *       and `onLoss` is told, since bytes are lost that the caller took for written.
 *   W3  A disk that is nearly full gets ordinary writes, so that the write which does not fit is the one that fails.
 *   W4  So does a slow disk. It sets the pace itself, and the cache lets the work run ahead of it.
 */
import fs from "node:fs";
import { CHUNK_BYTES, CHUNKS, PAGE_BYTES, WriterThread } from "./writer-thread.js";

const LONG_ROW_BYTES = 16 * 2 ** 20;
/** Slower work would gain no time, and what it writes is better left in the cache. */
const QUICK_BYTES_PER_MILLISECOND = 100_000;
/** A quick disk syncs the start of a long row in this time, which is 1 GB/s. */
const QUICK_SYNC_MILLISECONDS = 16;
const ROOM_CHECK_BYTES = 64 * 2 ** 20;
const SPARE_BYTES = 256 * 2 ** 20;

export interface OrdinaryFile {
  readonly path: string;
  size(): number;
  write(bytes: Buffer, position: number): void;
  onLoss(error: unknown): void;
}

/** One for the process. It serves one file at a time. */
let thread: WriterThread | "unavailable" | undefined;
let isThreadTaken = false;

function readyThread(): WriterThread | undefined {
  try {
    thread ??= new WriterThread();
  } catch {
    thread = "unavailable";
  }
  return thread !== "unavailable" && thread.isReady && !isThreadTaken ? thread : undefined;
}

function hasSpareRoom(path: string): boolean {
  try {
    const { bavail, bsize } = fs.statfsSync(path);
    return bavail * bsize >= SPARE_BYTES;
  } catch {
    return false;
  }
}

/** A descriptor of its own leaves the report of a failed write for the real sync too. */
function syncsQuickly(path: string): boolean {
  try {
    const descriptor = fs.openSync(path, "r");
    const began = Date.now();
    try {
      fs.fdatasyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    return Date.now() - began <= QUICK_SYNC_MILLISECONDS;
  } catch {
    return false;
  }
}

export class WriteBehind {
  private row = { start: 0, end: 0 };
  private rowBeganAt = 0;
  private queue: Queue | undefined;
  private sizeBeforeQueue = 0;
  private isPossible = process.platform === "linux";
  private isDiskQuick: boolean | undefined;

  constructor(private readonly file: OrdinaryFile) {}

  /** As it will be when all is written. */
  size(): number {
    return this.queue ? Math.max(this.sizeBeforeQueue, this.row.end) : this.file.size();
  }

  write(bytes: Buffer, position: number): void {
    if (position !== this.row.end) this.settle(position);
    if (position === this.row.start) this.rowBeganAt = Date.now();
    const end = position + bytes.length;
    const passesMark = Math.floor(position / ROOM_CHECK_BYTES) < Math.floor(end / ROOM_CHECK_BYTES);
    if (this.queue && passesMark && !hasSpareRoom(this.file.path)) this.settle(position);
    if (this.queue) this.withQueue((queue) => queue.add(bytes));
    else this.file.write(bytes, position);
    this.row.end = end;
    if (!this.queue && this.isPossible && this.isRowLongAndQuick()) this.openQueue();
  }

  /** Returns when all is written, and ends the row. */
  settle(position: number = this.row.end): void {
    this.row = { start: position, end: position };
    this.withQueue((queue) => queue.drain());
    this.closeQueue();
  }

  private isRowLongAndQuick(): boolean {
    const bytes = this.row.end - this.row.start;
    return bytes >= LONG_ROW_BYTES && bytes >= (Date.now() - this.rowBeganAt) * QUICK_BYTES_PER_MILLISECOND;
  }

  private openQueue(): void {
    this.isDiskQuick ??= syncsQuickly(this.file.path);
    const free = this.isDiskQuick && readyThread();
    if (!free || !hasSpareRoom(this.file.path)) return;
    try {
      this.sizeBeforeQueue = this.file.size();
      const descriptor = fs.openSync(this.file.path, fs.constants.O_WRONLY | fs.constants.O_DIRECT);
      this.queue = new Queue(free, descriptor, this.file, this.row.end);
      isThreadTaken = true;
    } catch {
      this.isPossible = false;
    }
  }

  private withQueue(action: (queue: Queue) => void): void {
    try {
      if (this.queue) action(this.queue);
    } catch (error) {
      this.file.onLoss(error);
      this.closeQueue();
      throw error;
    }
  }

  private closeQueue(): void {
    const { queue } = this;
    if (!queue) return;
    [this.queue, isThreadTaken] = [undefined, false];
    queue.close();
  }
}

/** The bytes of a row that are not yet known to be written. They lie in the thread's ring. */
class Queue {
  private oldestChunk: number;
  private waitingBytes = 0;

  /** `position` is that of the oldest waiting byte. */
  constructor(
    private readonly thread: WriterThread,
    private readonly descriptor: number,
    private readonly file: OrdinaryFile,
    private position: number,
  ) {
    this.oldestChunk = thread.next;
  }

  add(bytes: Buffer): void {
    const { thread } = this;
    let done = Math.min(bytes.length, (PAGE_BYTES - (this.position % PAGE_BYTES)) % PAGE_BYTES);
    if (done > 0) this.file.write(bytes.subarray(0, done), this.position);
    this.position += done;
    while (done < bytes.length) {
      if (this.waitingBytes === CHUNKS * CHUNK_BYTES) this.finishOldest();
      const filled = this.waitingBytes % CHUNK_BYTES;
      const count = Math.min(bytes.length - done, CHUNK_BYTES - filled);
      const start = thread.next * CHUNK_BYTES + filled;
      // `set` and `copy` move shared memory word by word, and `fill` does not.
      thread.ring.fill(bytes.subarray(done, done + count), start, start + count);
      done += count;
      this.waitingBytes += count;
      if (filled + count === CHUNK_BYTES) thread.post(this.descriptor, this.position + this.waitingBytes - CHUNK_BYTES);
    }
  }

  drain(): void {
    while (this.waitingBytes >= CHUNK_BYTES) this.finishOldest();
    this.writeOldest(this.waitingBytes);
  }

  close(): void {
    for (let chunk = 0; chunk < CHUNKS; chunk++) this.thread.finish(chunk);
    fs.closeSync(this.descriptor);
  }

  private finishOldest(): void {
    if (!this.thread.finish(this.oldestChunk)) this.writeOldest(CHUNK_BYTES);
    this.oldestChunk = (this.oldestChunk + 1) % CHUNKS;
    this.position += CHUNK_BYTES;
    this.waitingBytes -= CHUNK_BYTES;
  }

  private writeOldest(bytes: number): void {
    const start = this.oldestChunk * CHUNK_BYTES;
    this.file.write(this.thread.ring.subarray(start, start + bytes), this.position);
  }
}
