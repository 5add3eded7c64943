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

/** The runs hold whole, sound chunks and no tape mark. */
export function* blocksInChunks(runs: Iterable<Buffer>): Generator<Buffer> {
  let parts: Buffer[] = [];
  for (const run of runs) {
    for (let start = 0; start < run.length;) {
      const end = start + HEADER_BYTES + run.readUInt16LE(start);
      const data = run.subarray(start + HEADER_BYTES, end);
      if (!(run.readUInt8(start + 4) & LAST_CHUNK)) parts.push(Buffer.from(data));
      else if (parts.length === 0) yield data;
      else {
        yield Buffer.concat([...parts, data]);
        parts = [];
      }
      start = end;
    }
  }
}
