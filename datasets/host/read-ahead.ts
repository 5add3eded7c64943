/**
 * A long row of equal reads into one scratch buffer goes on in the background, ahead of its reader.
 *
 *   R1  The reader gets other memory than its scratch, since a copy would cost what the background saves.
 *       That memory stays as it is until the reader comes with the same scratch again.
 *   R2  A change of the file ends the row, so nothing can tell that the bytes were read early.
 *   R3  What fails or ends short in the background is left to an ordinary read.
 */
import { type Background, openBackground, type Transfer } from "./background.js";
import { RUN_BYTES, SCRATCH_BYTES } from "./host.js";

const LONG_ROW_READS = 12;
/** Waking the C library's thread is dear, so it gets several reads at a time. */
const READS_AHEAD = { least: 2, most: 5 };

export class ReadAhead {
  private scratch: ArrayBufferLike | undefined;
  private row = { end: 0, bytesEach: 0, reads: 0 };
  /** They belong to the scratch, and take turns. */
  private buffers: Buffer[] = [];
  private turn = 0;
  private readonly transfers: Transfer[] = [];

  constructor(private readonly descriptor: number) {}

  /** See `HostFile.readEarlier`. */
  take({ buffer, length }: Buffer, position: number): Buffer | undefined {
    if (length < RUN_BYTES / 2 || length > SCRATCH_BYTES) return undefined;
    if (buffer !== this.scratch || position !== this.row.end || length !== this.row.bytesEach) this.endRow();
    if (buffer !== this.scratch) [this.scratch, this.buffers] = [buffer, []];
    this.row = { end: position + length, bytesEach: length, reads: this.row.reads + 1 };
    const background = this.row.reads >= LONG_ROW_READS ? openBackground() : undefined;
    if (!background) return undefined;
    const transfer = this.transfers.shift();
    if (this.transfers.length < READS_AHEAD.least) {
      while (this.transfers.length < READS_AHEAD.most) this.startNext(background);
    }
    return transfer && background.finish(transfer) ? transfer.bytes : undefined;
  }

  endRow(): void {
    this.row.reads = 0;
    while (this.transfers.length > 0) openBackground()?.finish(this.transfers.pop() as Transfer);
  }

  private startNext(background: Background): void {
    const { end, bytesEach } = this.row;
    this.turn = (this.turn + 1) % (READS_AHEAD.most + 1);
    const bytes = (this.buffers[this.turn] ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES)).subarray(0, bytesEach);
    this.transfers.push(background.start("read", this.descriptor, bytes, end + this.transfers.length * bytesEach));
  }
}
