/** Sorts entries where they lie, by moving their offsets. An entry is: value length (1), value, ISN (4). */
import { compareBytes } from "../index/index-block.js";

const SMALL = 24;
/** Bucket 0 is for values that have ended. */
const BUCKETS = 257;

export function entryLength(bytes: Buffer, at: number): number {
  return (bytes[at] as number) + 5;
}

export function entryIsn(bytes: Buffer, at: number): number {
  return bytes.readUInt32BE(at + 1 + (bytes[at] as number));
}

/** By value, then by ISN. The first `skip` bytes of the values are known to be equal. */
export function compareAt(a: Buffer, aAt: number, b: Buffer, bAt: number, skip = 0): number {
  const aLength = (a[aAt] as number) - skip;
  const bLength = (b[bAt] as number) - skip;
  return compareBytes(a, aAt + 1 + skip, aLength, b, bAt + 1 + skip, bLength) || entryIsn(a, aAt) - entryIsn(b, bAt);
}

/** The memory of a sort. It serves one sort after the other, since V8 is slow to free such arrays. */
export class SortPool {
  readonly bytes: Buffer;
  readonly offsets: Uint32Array;
  readonly spare: Uint32Array;
  readonly buckets: Uint16Array;

  /** The host gives memory only to the parts that get used. */
  constructor(sizeBytes: number) {
    const mostEntries = Math.floor(sizeBytes / 5);
    this.bytes = Buffer.allocUnsafe(sizeBytes);
    this.offsets = new Uint32Array(mostEntries);
    this.spare = new Uint32Array(mostEntries);
    this.buckets = new Uint16Array(mostEntries);
  }
}

/**
 * Gives the offsets of the entries in the pool's first `length` bytes, in order. It is a radix sort from the first byte
 * on, and stable, so ISNs that came in order need no sorting.
 */
export function sortEntries(pool: SortPool, length: number): Uint32Array {
  const { bytes, spare, buckets } = pool;
  let entries = 0;
  for (let at = 0; at < length; at += entryLength(bytes, at)) pool.offsets[entries++] = at;
  const offsets = pool.offsets.subarray(0, entries);
  const ends = new Uint32Array(BUCKETS);
  const pending = [0, offsets.length, 0];
  while (pending.length > 0) {
    const depth = pending.pop() as number;
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    if (to - from <= SMALL) {
      insertionSort(bytes, offsets, from, to, depth);
      continue;
    }
    ends.fill(0);
    for (let index = from; index < to; index++) {
      const at = offsets[index] as number;
      const bucket = depth < (bytes[at] as number) ? (bytes[at + 1 + depth] as number) + 1 : 0;
      buckets[index] = bucket;
      (ends[bucket] as number)++;
    }
    const ended = ends[0] as number;
    for (let bucket = 0, start = from; bucket < BUCKETS; bucket++) {
      const count = ends[bucket] as number;
      if (bucket > 0 && count > 1) pending.push(start, start + count, depth + 1);
      ends[bucket] = start;
      start += count;
    }
    for (let index = from; index < to; index++) {
      spare[(ends[buckets[index] as number] as number)++] = offsets[index] as number;
    }
    offsets.set(spare.subarray(from, to), from);
    if (ended > 1) sortByIsn(bytes, offsets.subarray(from, from + ended));
  }
  return offsets;
}

function insertionSort(bytes: Buffer, offsets: Uint32Array, from: number, to: number, depth: number): void {
  for (let index = from + 1; index < to; index++) {
    const moving = offsets[index] as number;
    let place = index;
    for (; place > from && compareAt(bytes, offsets[place - 1] as number, bytes, moving, depth) > 0; place--) {
      offsets[place] = offsets[place - 1] as number;
    }
    offsets[place] = moving;
  }
}

function sortByIsn(bytes: Buffer, offsets: Uint32Array): void {
  for (let index = 1; index < offsets.length; index++) {
    if (entryIsn(bytes, offsets[index - 1] as number) > entryIsn(bytes, offsets[index] as number)) {
      offsets.sort((a, b) => entryIsn(bytes, a) - entryIsn(bytes, b));
      return;
    }
  }
}
