/** Blocks or records of one length that lie at equal distances in a buffer. Bulk work takes them together. */
export interface Row {
  readonly bytes: Buffer;
  /** Where the first begins. */
  readonly start: number;
  readonly length: number;
  /** From the start of one to the start of the next. */
  readonly stride: number;
  readonly count: number;
}

/**
 * Reads into `scratch` if it is given. Only a reader that has read the same bytes before, and that has checksums of its
 * own for them, may leave the site's `unchecked`.
 */
export type ReadRows = (scratch?: Buffer, unchecked?: boolean) => Iterable<Row>;

export function rowOfOne(bytes: Buffer): Row {
  return { bytes, start: 0, length: bytes.length, stride: bytes.length, count: 1 };
}

export function itemIn({ bytes, start, length, stride }: Row, index: number): Buffer {
  return bytes.subarray(start + index * stride, start + index * stride + length);
}

export function* itemsIn(rows: Iterable<Row>): Generator<Buffer> {
  for (const row of rows) for (let index = 0; index < row.count; index++) yield itemIn(row, index);
}

/** Leaves out the first bytes of each item. */
export function* withoutPrefixes(rows: Iterable<Row>, prefixBytes: number): Iterable<Row> {
  for (const row of rows) yield { ...row, start: row.start + prefixBytes, length: row.length - prefixBytes };
}

/** One of the equal pieces of a buffer. It is quicker than `subarray`, which counts at one call for each block. */
export function pieceOf(all: Buffer, pieceBytes: number, index: number): Uint8Array {
  return new Uint8Array(all.buffer, all.byteOffset + index * pieceBytes, pieceBytes);
}

/** V8 turns its calls into single instructions, and those of a buffer's own methods into dozens. */
export function wordsOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
