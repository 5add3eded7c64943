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

/** A checksum that a program has put into a record of its own, and that the site need not take again. */
export interface Seal {
  /** The CRC-32 of the record's last `coveredBytes`. */
  readonly checksum: number;
  readonly coveredBytes: number;
}

/** Takes blocks or records. Nothing written is certain to be kept before `close`. */
export interface Sink {
  /** The bytes are copied, so the caller may use its buffer again. */
  write(bytes: Buffer, seal?: Seal): void;
  close(): void;
}
