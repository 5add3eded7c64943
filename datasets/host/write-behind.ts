/**
 * A long and quick row of writes goes to the disk in the background and past the host's cache, while the work goes on.
 *
 *   W1  All else that is done with the file waits for those writes first, so nothing can tell that they came late.
 *   W2  What fails in the background is written again in the ordinary way. If that fails too, the error is thrown
 *       and `onLoss` is told, since bytes are lost that the caller took for written.
 *   W3  A disk that is nearly full gets ordinary writes, so that the write which does not fit is the one that fails.
 *   W4  So does a disk that proves slow. It sets the pace itself, and the cache lets the work run ahead of it.
 */
import fs from "node:fs";
import { CHUNK_BYTES, CHUNKS, openWriteRing, PAGE_BYTES, type WriteRing } from "./write-ring.js";

const LONG_ROW_BYTES = 16 * 2 ** 20;
/** Slower work would gain no time, and what it writes is better left in the cache. */
const QUICK_BYTES_PER_MILLISECOND = 100_000;
/** A disk is slow if the work waits for it longer than 500 MB/s would explain, and a short stall besides. */
const SLOW_DISK = { bytesPerMillisecond: 500_000, stallMilliseconds: 200 };
const ROOM_CHECK_BYTES = 64 * 2 ** 20;
const SPARE_BYTES = 256 * 2 ** 20;

export interface OrdinaryFile {
  readonly path: string;
  size(): number;
  write(bytes: Buffer, position: number): void;
  onLoss(error: unknown): void;
}

/** One for the process. It serves one file at a time. */
let ring: WriteRing | "unavailable" | undefined;
let isRingTaken = false;

function hasSpareRoom(path: string): boolean {
  try {
    const { bavail, bsize } = fs.statfsSync(path);
    return bavail * bsize >= SPARE_BYTES;
  } catch {
    return false;
  }
}

export class WriteBehind {
  private row = { start: 0, end: 0 };
  private rowBeganAt = 0;
  private queue: Queue | undefined;
  private sizeBeforeQueue = 0;
  private isWorthwhile = true;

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
    if (this.queue?.isDiskSlow) this.isWorthwhile = false;
    if (this.queue && (!this.isWorthwhile || (passesMark && !hasSpareRoom(this.file.path)))) this.settle(position);
    if (this.queue) this.withQueue((queue) => queue.add(bytes));
    else this.file.write(bytes, position);
    this.row.end = end;
    if (!this.queue && this.isWorthwhile && this.isRowLongAndQuick()) this.openQueue();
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
    ring ??= openWriteRing() ?? "unavailable";
    if (ring === "unavailable" || isRingTaken || !hasSpareRoom(this.file.path)) return;
    try {
      this.sizeBeforeQueue = this.file.size();
      const descriptor = fs.openSync(this.file.path, fs.constants.O_WRONLY | fs.constants.O_DIRECT);
      this.queue = new Queue(ring, descriptor, this.file, this.row.end);
      isRingTaken = true;
    } catch {
      this.isWorthwhile = false;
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
    [this.queue, isRingTaken] = [undefined, false];
    queue.close();
  }
}

/** The bytes of a row that are not yet known to be written. They lie in the ring. */
class Queue {
  private oldestChunk = 0;
  private waitingBytes = 0;
  private writtenBytes = 0;
  private waitedMilliseconds = 0;

  /** `position` is that of the oldest waiting byte. */
  constructor(
    private readonly ring: WriteRing,
    private readonly descriptor: number,
    private readonly file: OrdinaryFile,
    private position: number,
  ) {}

  get isDiskSlow(): boolean {
    return this.waitedMilliseconds > SLOW_DISK.stallMilliseconds + this.writtenBytes / SLOW_DISK.bytesPerMillisecond;
  }

  add(bytes: Buffer): void {
    let done = Math.min(bytes.length, (PAGE_BYTES - (this.position % PAGE_BYTES)) % PAGE_BYTES);
    if (done > 0) this.file.write(bytes.subarray(0, done), this.position);
    this.position += done;
    while (done < bytes.length) {
      if (this.waitingBytes === CHUNKS * CHUNK_BYTES) this.finishOldest();
      const chunk = (this.oldestChunk + Math.floor(this.waitingBytes / CHUNK_BYTES)) % CHUNKS;
      const filled = this.waitingBytes % CHUNK_BYTES;
      const count = Math.min(bytes.length - done, CHUNK_BYTES - filled);
      this.ring.bytes.set(bytes.subarray(done, done + count), chunk * CHUNK_BYTES + filled);
      done += count;
      this.waitingBytes += count;
      if (filled + count < CHUNK_BYTES) continue;
      this.ring.post(chunk, this.descriptor, this.position + this.waitingBytes - CHUNK_BYTES);
    }
  }

  drain(): void {
    while (this.waitingBytes >= CHUNK_BYTES) this.finishOldest();
    this.writeOldest(this.waitingBytes);
  }

  close(): void {
    for (let chunk = 0; chunk < CHUNKS; chunk++) this.ring.finish(chunk);
    fs.closeSync(this.descriptor);
  }

  private finishOldest(): void {
    const began = Date.now();
    const isWritten = this.ring.finish(this.oldestChunk);
    this.waitedMilliseconds += Date.now() - began;
    if (!isWritten) this.writeOldest(CHUNK_BYTES);
    this.oldestChunk = (this.oldestChunk + 1) % CHUNKS;
    this.position += CHUNK_BYTES;
    this.writtenBytes += CHUNK_BYTES;
    this.waitingBytes -= CHUNK_BYTES;
  }

  private writeOldest(bytes: number): void {
    const start = this.oldestChunk * CHUNK_BYTES;
    this.file.write(this.ring.bytes.subarray(start, start + bytes), this.position);
  }
}
