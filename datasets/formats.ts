/** How records lie in blocks: the DCB of a data set. */
export interface RecordFormat {
  readonly layout: "F" | "V" | "U";
  readonly blocked: boolean;
  /** For V, records may span blocks. For F, the blocks are "standard", which changes nothing here. */
  readonly spanned?: boolean;
  /** The first byte of each record is an ASA or machine control character. */
  readonly control?: "A" | "M";
  /** LRECL. For V it counts the 4-byte record descriptor; for U it is 0. */
  readonly recordLength: number;
  readonly blockSize: number;
}

/** Bytes whose CRC-32 a program knows, so that the site need not take it again. */
export interface Sealed {
  readonly bytes: Buffer;
  readonly checksum: number;
}

/** Takes blocks or records. Nothing written is certain to be kept before `close`. */
export interface Sink {
  /** The bytes are copied, so the caller may use its buffer again. */
  write(bytes: Buffer): void;
  /** The same for a block or record in two parts. Callers use `writeInParts`. */
  writeSealed?(start: Buffer, end: Sealed): void;
  close(): void;
}

let joined = Buffer.alloc(0);

/** Writes one block or record. Its parts are joined only for a sink that cannot take them as they are. */
export function writeInParts(sink: Sink, start: Buffer, end: Sealed): void {
  if (sink.writeSealed) sink.writeSealed(start, end);
  else sink.write(joinParts(start, end));
}

/** Valid until the next call. */
export function joinParts(start: Buffer, { bytes }: Sealed): Buffer {
  const length = start.length + bytes.length;
  if (joined.length < length) joined = Buffer.allocUnsafe(length);
  joined.set(start);
  joined.set(bytes, start.length);
  return joined.subarray(0, length);
}
