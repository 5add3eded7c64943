/**
 * AWSTAPE: an image is a row of chunks, each a header and then its data.
 *
 *   offset  bytes  field
 *        0      2  length of this chunk's data, little-endian
 *        2      2  that of the chunk before; 0 at the start and after a tape mark
 *        4      1  80 first chunk of a block, 20 last, A0 both, 00 neither; 40 a tape mark, which has no data
 *        5      1  0
 *
 * We write each block as one chunk, and read blocks of several.
 */
import { type Row, rowOfOne } from "../rows.js";

export const HEADER_BYTES = 6;
const FIRST_CHUNK = 0x80;
export const LAST_CHUNK = 0x20;
export const WHOLE_BLOCK = FIRST_CHUNK | LAST_CHUNK;
export const TAPE_MARK = 0x40;
const COMPRESSED = 0x03;

export function fillHeader(header: Buffer, length: number, previousLength: number, flags: number): Buffer {
  header.writeUInt16LE(length, 0);
  header.writeUInt16LE(previousLength, 2);
  header.writeUInt16LE(flags, 4);
  return header;
}

/** What is wrong with a chunk's header, if anything. */
export function faultIn(header: Buffer, previousLength: number, isWithinBlock: boolean): string | undefined {
  const length = header.readUInt16LE(0);
  const flags = header.readUInt16LE(4);
  if (header.readUInt16LE(2) !== previousLength) return "does not give the length of the chunk before it";
  if ((flags & ~COMPRESSED) === WHOLE_BLOCK && flags & COMPRESSED) return "is compressed";
  if (flags === TAPE_MARK) return length === 0 && !isWithinBlock ? undefined : "is a misplaced tape mark";
  if (flags & ~WHOLE_BLOCK) return "has unknown flags";
  if (length === 0) return "is empty";
  return Boolean(flags & FIRST_CHUNK) === isWithinBlock ? "is out of place in its block" : undefined;
}

/** Gives the blocks. The runs hold whole, sound chunks and no tape mark. */
export function* rowsInChunks(runs: Iterable<Buffer>): Generator<Row> {
  let parts: Buffer[] = [];
  for (const run of runs) {
    for (let at = 0; at < run.length;) {
      const [start, length, flags] = [at + HEADER_BYTES, run.readUInt16LE(at), run.readUInt8(at + 4)];
      const stride = HEADER_BYTES + length;
      at += stride;
      if (flags === WHOLE_BLOCK) {
        let count = 1;
        for (; at < run.length && run.readUInt16LE(at) === length && run[at + 4] === WHOLE_BLOCK; at += stride) count++;
        yield { bytes: run, start, length, stride, count };
        continue;
      }
      parts.push(Buffer.from(run.subarray(start, at)));
      if (!(flags & LAST_CHUNK)) continue;
      yield rowOfOne(Buffer.concat(parts));
      parts = [];
    }
  }
}
