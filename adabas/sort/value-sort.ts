/**
 * Collects descriptor values on TEMP, and sorts them one descriptor at a time. What does not fit into the work pool
 * is sorted in runs, which go to SORT and are merged from there.
 *
 * A block of TEMP or SORT:
 *
 *   offset  bytes  field
 *        0      2  length, counting itself
 *        2      2  descriptor name
 *        4     12  zeros
 *       16    ...  entries, each: value length (1), value, ISN (4)
 */
import { CHECK_BYTES } from "../../datasets/disks/slots.js";
import { Failure } from "../../datasets/failure.js";
import type { ContainerSet } from "../blocks/store.js";
import { type FieldTable, visitDescriptorValues } from "../fields/index.js";
import { MAX_KEY_BYTES, nameCode } from "../index/index-block.js";
import { valueTooLong, workFileFull } from "../messages.js";
import { compareAt, entryLength, sortEntries, SortPool } from "./radix-sort.js";

export const WORK_HEADER_BYTES = 16;
const BATCH_BYTES = 1 << 18;

export class WorkFileFull extends Failure {
  constructor(
    readonly kind: string,
    readonly blocks: number,
  ) {
    super(workFileFull(kind, blocks));
  }
}

/** Takes an entry, which is valid during the call. */
export type EntryVisitor = (bytes: Buffer, at: number) => void;

/** TEMP or SORT, filled from its first block on. */
class WorkFile {
  usedBlocks = 0;
  /** The last blocks, which are written together. */
  private readonly batch = Buffer.allocUnsafe(BATCH_BYTES);
  private batchBytes = 0;
  private batchRabn = 1;

  constructor(readonly set: ContainerSet) {}

  append(block: Buffer): number {
    const { kind, lastRabn } = this.set.geometry;
    if (this.usedBlocks === lastRabn) throw new WorkFileFull(kind, lastRabn);
    const rabn = this.usedBlocks + 1;
    if (this.batchBytes + block.length > BATCH_BYTES || this.set.geometry.containerOf(rabn).first === rabn)
      this.flush();
    this.batchBytes += block.copy(this.batch, this.batchBytes);
    return ++this.usedBlocks;
  }

  flush(): void {
    if (this.batchBytes > 0) this.set.write(this.batchRabn, this.batch.subarray(0, this.batchBytes));
    [this.batchBytes, this.batchRabn] = [0, this.usedBlocks + 1];
  }
}

/** A list of entries in the blocks of a work file. */
class EntryList {
  readonly rabns: number[] = [];
  entries = 0;
  bytes = 0;
  private readonly block: Buffer;
  private length = WORK_HEADER_BYTES;

  constructor(
    private readonly file: WorkFile,
    name: string,
  ) {
    this.block = Buffer.alloc(file.set.geometry.blockSize(1));
    this.block.writeUInt16BE(nameCode(name), 2);
  }

  add(source: Buffer, keyAt: number, keyLength: number, isn: number): void {
    const { block } = this;
    if (this.length + keyLength + 5 > block.length) this.flush();
    let at = this.length;
    block[at++] = keyLength;
    for (let index = 0; index < keyLength; index++) block[at++] = source[keyAt + index] as number;
    this.length = block.writeUInt32BE(isn, at);
    this.entries++;
    this.bytes += keyLength + 5;
  }

  flush(): void {
    if (this.length === WORK_HEADER_BYTES) return;
    this.block.fill(0, this.length).writeUInt16BE(this.length, 0);
    this.rabns.push(this.file.append(this.block));
    this.length = WORK_HEADER_BYTES;
  }

  /** The entries of each block, valid until the next. */
  *pieces(): Generator<Buffer, undefined> {
    this.file.flush();
    const scratch = Buffer.allocUnsafe(this.block.length + CHECK_BYTES);
    for (const rabn of this.rabns) {
      const block = this.file.set.read(rabn, 1, scratch);
      yield block.subarray(WORK_HEADER_BYTES, block.readUInt16BE(0));
    }
  }
}

interface Cursor {
  readonly pieces: Generator<Buffer, undefined>;
  bytes: Buffer;
  at: number;
}

export class ValueSort {
  /** The most blocks that one descriptor took on SORT. */
  sortBlocks = 0;
  private readonly temp: WorkFile;
  private pool: SortPool | undefined;
  private readonly lists = new Map<string, EntryList>();

  constructor(
    temp: ContainerSet,
    private readonly sort: ContainerSet,
    private readonly workPoolBytes: number,
  ) {
    this.temp = new WorkFile(temp);
  }

  get tempBlocks(): number {
    return this.temp.usedBlocks;
  }

  /** Collects what a record puts into the index. */
  addRecord(table: FieldTable, fields: Buffer, isn: number): void {
    visitDescriptorValues(table, fields, (name, key) => {
      if (key.length > MAX_KEY_BYTES) throw new Failure(valueTooLong(name, key.length));
      let list = this.lists.get(name);
      if (!list) this.lists.set(name, (list = new EntryList(this.temp, name)));
      list.add(key.bytes, key.start, key.length, isn);
    });
  }

  /** Ends the collecting. */
  flush(): void {
    for (const list of this.lists.values()) list.flush();
    this.temp.flush();
  }

  /** `bytes` counts each entry with its length and a 4-byte ISN. */
  sizeOf(name: string): { entries: number; bytes: number } {
    return this.lists.get(name) ?? { entries: 0, bytes: 0 };
  }

  /** Visits a descriptor's entries in order. Now and then it yields the number of bytes that it has moved. */
  *sorted(name: string, visit: EntryVisitor): Iterable<number> {
    const list = this.lists.get(name);
    if (!list) return;
    const longest = Math.max(...Array.from(this.lists.values(), ({ bytes }) => bytes));
    const pool = (this.pool ??= new SortPool(Math.min(longest, Math.max(this.workPoolBytes, 1 << 16))));
    if (list.bytes <= pool.bytes.length) return yield* inPool(list, pool, () => visit);

    const sort = new WorkFile(this.sort);
    const runs: EntryList[] = [];
    const newRun = (): EntryVisitor => {
      runs.at(-1)?.flush();
      const run = new EntryList(sort, name);
      runs.push(run);
      return (bytes, at) =>
        run.add(bytes, at + 1, bytes[at] as number, bytes.readUInt32BE(at + entryLength(bytes, at) - 4));
    };
    yield* inPool(list, pool, newRun);
    runs.at(-1)?.flush();
    this.sortBlocks = Math.max(this.sortBlocks, sort.usedBlocks);
    yield* merge(runs, visit);
  }
}

/** Sorts one filling of the pool after the other. */
function* inPool(list: EntryList, pool: SortPool, newRun: () => EntryVisitor): Iterable<number> {
  const { bytes } = pool;
  let length = 0;
  const drain = (): number => {
    const offsets = sortEntries(pool, length);
    const visit = newRun();
    for (let index = 0; index < offsets.length; index++) visit(bytes, offsets[index] as number);
    const drained = length;
    length = 0;
    return drained;
  };
  for (const piece of list.pieces()) {
    if (length + piece.length > bytes.length) yield drain();
    length += piece.copy(bytes, length);
  }
  yield drain();
}

function* merge(runs: readonly EntryList[], visit: EntryVisitor): Iterable<number> {
  const order = (a: Cursor, b: Cursor): number => compareAt(a.bytes, a.at, b.bytes, b.at);
  // A sorted array is a heap.
  const heap = runs
    .map((run) => run.pieces())
    .map((pieces): Cursor => ({ pieces, bytes: pieces.next().value as Buffer, at: 0 }))
    .sort(order);
  for (let least = heap[0]; least; least = heap[0]) {
    visit(least.bytes, least.at);
    least.at += entryLength(least.bytes, least.at);
    if (least.at >= least.bytes.length) {
      yield least.bytes.length;
      const piece = least.pieces.next().value;
      if (piece) Object.assign(least, { bytes: piece, at: 0 });
      else if (heap.length > 1) heap[0] = heap.pop() as Cursor;
      else return;
    }
    siftDown(heap, order);
  }
}

function siftDown(heap: Cursor[], order: (a: Cursor, b: Cursor) => number): void {
  const moving = heap[0] as Cursor;
  let place = 0;
  for (let child = 1; child < heap.length; child = 2 * place + 1) {
    if (child + 1 < heap.length && order(heap[child + 1] as Cursor, heap[child] as Cursor) < 0) child++;
    if (order(heap[child] as Cursor, moving) >= 0) break;
    heap[place] = heap[child] as Cursor;
    place = child;
  }
  heap[place] = moving;
}
