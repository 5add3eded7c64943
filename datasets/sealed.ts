/** Bulk output whose checksums a program knows, so that the site need not take them again. */

/**
 * Blocks or records of one length, each of three parts: the prefix, which they share, a start and an end.
 * The starts lie one behind the other, and so do the ends.
 */
export interface SealedRow {
  readonly prefix: Buffer;
  readonly starts: Buffer;
  readonly ends: Buffer;
  /** The CRC-32 of each end. There is at least one. */
  readonly seals: readonly number[];
}

export interface SealedSink {
  /** The bytes are copied, so the caller may use its buffer again. */
  write(bytes: Buffer): void;
  /** The same for each of a row. Callers use `writeRow`. */
  writeSealed?(row: SealedRow): void;
}

export const NO_PREFIX = Buffer.alloc(0);

let joined = Buffer.alloc(0);

/** Of each block or record. */
export function lengthIn({ prefix, starts, ends, seals }: SealedRow): number {
  return prefix.length + (starts.length + ends.length) / seals.length;
}

/** One block or record, as a row by itself. */
export function oneOfRow({ prefix, starts, ends, seals }: SealedRow, index: number): SealedRow {
  const partOf = (all: Buffer): Buffer =>
    all.subarray((index * all.length) / seals.length, ((index + 1) * all.length) / seals.length);
  return { prefix, starts: partOf(starts), ends: partOf(ends), seals: seals.slice(index, index + 1) };
}

export function withPrefix(outer: Buffer, { prefix, starts, ends, seals }: SealedRow): SealedRow {
  return { prefix: prefix.length === 0 ? outer : Buffer.concat([outer, prefix]), starts, ends, seals };
}

/** The parts are joined only for a sink that cannot take them as they are. */
export function writeRow(sink: SealedSink, row: SealedRow): void {
  if (sink.writeSealed) sink.writeSealed(row);
  else writeJoined(sink, row);
}

export function writeJoined(sink: SealedSink, row: SealedRow): void {
  const length = lengthIn(row);
  if (joined.length < length) joined = Buffer.allocUnsafe(length);
  for (let index = 0; index < row.seals.length; index++) {
    const { prefix, starts, ends } = oneOfRow(row, index);
    joined.set(prefix);
    joined.set(starts, prefix.length);
    joined.set(ends, prefix.length + starts.length);
    sink.write(joined.subarray(0, length));
  }
}
