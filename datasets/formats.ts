import type { SealedSink } from "./sealed.js";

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

/** Takes blocks or records. Nothing written is certain to be kept before `close`. */
export interface Sink extends SealedSink {
  close(): void;
}
