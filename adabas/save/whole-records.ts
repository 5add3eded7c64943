/** Records of one length are written and read much faster, so a run's last blocks wait for the run that may follow. */
import type { BlockChecksums } from "../../datasets/disk.js";
import { LONGEST_RECORD } from "./record.js";
import { type BlockRun, countOf, sliceRun } from "./stream.js";

/** Passes on the same blocks in runs that fill their records, except where the stream has a gap. */
export class WholeRecords {
  private readonly buffer = Buffer.allocUnsafe(LONGEST_RECORD);
  /** The run in which the waiting blocks began. Its bytes are no longer valid. */
  private first: BlockRun | undefined;
  private rabn = 0;
  private checksums: BlockChecksums = [];

  constructor(private readonly pass: (run: BlockRun) => void) {}

  add(run: BlockRun, perRecord: number): void {
    const count = countOf(run);
    if (!this.isFollowedBy(run)) this.flush();
    const topUp = this.first ? Math.min(count, perRecord - this.checksums.length) : 0;
    this.hold(run, 0, topUp);
    if (this.checksums.length === perRecord) this.flush();
    const wholeEnd = count - ((count - topUp) % perRecord);
    if (wholeEnd > topUp) this.pass(sliceRun(run, topUp, wholeEnd));
    this.hold(run, wholeEnd, count);
  }

  flush(): void {
    const { first, rabn, checksums } = this;
    if (!first) return;
    const { component, blockSize } = first;
    this.first = undefined;
    this.checksums = [];
    this.pass({ component, rabn, blockSize, blocks: this.buffer.subarray(0, checksums.length * blockSize), checksums });
  }

  private isFollowedBy({ component, rabn, blockSize }: BlockRun): boolean {
    const { first } = this;
    return (
      first?.component === component && first.blockSize === blockSize && rabn === this.rabn + this.checksums.length
    );
  }

  private hold(run: BlockRun, start: number, end: number): void {
    if (start === end) return;
    if (!this.first) [this.first, this.rabn] = [run, run.rabn + start];
    run.blocks.copy(this.buffer, this.checksums.length * run.blockSize, start * run.blockSize, end * run.blockSize);
    for (let index = start; index < end; index++) this.checksums.push(run.checksums?.[index] ?? 0);
  }
}
