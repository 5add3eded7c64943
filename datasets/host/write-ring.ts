/** A ring of chunks that are written in the background. */
import { type Background, HUGE_PAGE_BYTES, openBackground, type Transfer } from "./background.js";

/** A host takes writes past its cache only at multiples of this, in the file and in memory. */
export const PAGE_BYTES = 4096;
/** A disk takes huge pages up to three times as fast as small ones, and Linux gives them on request. */
export const CHUNK_BYTES: number = HUGE_PAGE_BYTES;
export const CHUNKS = 4;

/** Undefined where the host cannot have one. Its memory is never freed. */
export function openWriteRing(): WriteRing | undefined {
  const background = openBackground();
  const bytes = background?.hugePages(CHUNKS);
  return background && bytes && new WriteRing(background, bytes);
}

export class WriteRing {
  private readonly posted: (Transfer | undefined)[] = [];

  constructor(
    private readonly background: Background,
    readonly bytes: Buffer,
  ) {}

  /** The chunk and the descriptor must stay as they are until `finish`. */
  post(chunk: number, descriptor: number, position: number): void {
    const bytes = this.bytes.subarray(chunk * CHUNK_BYTES, (chunk + 1) * CHUNK_BYTES);
    this.posted[chunk] = this.background.start("write", descriptor, bytes, position);
  }

  /** Waits until the host is done with a chunk, and tells whether it has written all of it. */
  finish(chunk: number): boolean {
    const transfer = this.posted[chunk];
    return transfer !== undefined && this.background.finish(transfer);
  }
}
