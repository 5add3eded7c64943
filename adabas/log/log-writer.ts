/**
 * The nucleus's side of a protection or command log.
 *
 *   W1  Records wait in a queue until `drain` packs them. While no log data set is free they stay there.
 *   W2  Unless the writer is blocked, the queue is empty after `drain` and a fresh block is free. So a commit or
 *       checkpoint that is begun then always fits, and its block number is known beforehand.
 */
import { Failure } from "../../datasets/failure.js";
import { BlockPacker, type LogIdentity } from "./blocks.js";
import type { LogDataset } from "./log-dataset.js";
import { recordTooLargeForLog } from "./messages.js";
import { kindOf, sequenceOf, timeOf } from "./records.js";

/** How far a session's log has come. */
export interface LogEnd extends LogIdentity {
  readonly lastBlock: number;
  readonly lastSequence: number;
}

export type LogMedium =
  /** `makeDurable` stands for the sync that a sequential file lacks. `end` is where the log ends with this block. */
  | {
      readonly kind: "sequential";
      readonly blockSize: number;
      write(block: Buffer, end: LogEnd): void;
      makeDurable(): void;
    }
  /** With `overwrite`, a log that has not been copied is written over, as a command log is. */
  | { readonly kind: "datasets"; readonly datasets: LogDataset[]; readonly overwrite?: boolean };

export interface LogPosition {
  readonly blockNumber: number;
  readonly lastSequence: number;
  /** The number of the data set that is open, or was last. */
  readonly dataset: number;
  /** Of the open data set; 0 while none is. */
  readonly firstBlockNumber: number;
}

export const LOG_START: LogPosition = { blockNumber: 1, lastSequence: 0, dataset: 0, firstBlockNumber: 0 };

export class LogWriter {
  readonly queue: Buffer[] = [];
  /** The data sets that have become full, for the nucleus to take out and announce. */
  readonly filled: LogDataset[] = [];
  private packer: BlockPacker;
  private datasetNumber: number;
  private firstBlockNumber: number;

  constructor(
    readonly medium: LogMedium,
    private readonly identity: LogIdentity,
    private readonly now: () => number,
    position: LogPosition = LOG_START,
  ) {
    this.datasetNumber = position.dataset;
    this.firstBlockNumber = position.firstBlockNumber;
    this.packer = this.packerFrom(position.blockNumber, position.lastSequence);
  }

  get datasets(): LogDataset[] {
    return this.medium.kind === "datasets" ? this.medium.datasets : [];
  }

  /** The data set being written. */
  get current(): LogDataset | undefined {
    return this.firstBlockNumber === 0 ? undefined : this.datasets.find(({ number }) => number === this.datasetNumber);
  }

  /** Every log data set waits to be copied. */
  get isBlocked(): boolean {
    return this.medium.kind === "datasets" && this.firstBlockNumber === 0;
  }

  /** Valid after `force`. A later writer goes on in a fresh block. */
  get position(): LogPosition {
    const { freshBlockNumber: blockNumber, lastSequence } = this.packer;
    return { blockNumber, lastSequence, dataset: this.datasetNumber, firstBlockNumber: this.firstBlockNumber };
  }

  /** A record must fit into one data set. This leaves a tenth for the headers of its blocks. */
  get largestRecordBytes(): number {
    let bytes = Infinity;
    for (const { sizeBlocks, access } of this.datasets)
      bytes = Math.min(bytes, 0.9 * (sizeBlocks - 2) * (access.blockSize ?? 0));
    return bytes;
  }

  /** Ahead of the first record, for a session that an earlier nucleus began. */
  goOnFrom({ lastBlock, lastSequence }: LogEnd): void {
    this.packer = this.packerFrom(lastBlock + 1, lastSequence);
  }

  /** The data set that a switch would take. */
  nextFree(): LogDataset | undefined {
    const others = this.datasets.filter((dataset) => dataset !== this.current).sort((a, b) => a.number - b.number);
    const inTurn = [...others.filter(({ number }) => number > this.datasetNumber), ...others];
    const overwrites = this.medium.kind === "datasets" && this.medium.overwrite === true;
    return inTurn.find(({ header }) => header.status === "empty") ?? (overwrites ? inTurn[0] : undefined);
  }

  drain(): void {
    let packed = 0;
    for (const record of this.queue) {
      if (!this.makeRoom(record.length)) break;
      if (kindOf(record) === "checkpoint") this.packer.endBlock();
      this.packer.add(record, sequenceOf(record), timeOf(record));
      packed++;
    }
    this.queue.splice(0, packed);
    if (this.queue.length === 0) this.makeRoom(1);
  }

  /** Writes all that can be written. */
  force(): void {
    this.drain();
    this.writePacked();
  }

  /** Writes what `drain` has packed, and leaves the queue alone. */
  writePacked(): void {
    if (this.medium.kind === "sequential") this.packer.endBlock();
    else this.packer.emitPartial();
  }

  sync(): void {
    if (this.medium.kind === "sequential") this.medium.makeDurable();
    else this.current?.access.sync();
  }

  /** Closes the data set being written. The next `drain` opens another. */
  closeDataset(): void {
    this.packer.endBlock();
    const { current } = this;
    if (!current) return;
    const blocks = this.packer.blockNumber - this.firstBlockNumber;
    current.updateHeader({ status: blocks === 0 ? "empty" : "full", blocks, lastSequence: this.packer.lastSequence });
    this.firstBlockNumber = 0;
    if (blocks > 0) this.filled.push(current);
  }

  private makeRoom(length: number): boolean {
    if (this.medium.kind === "sequential") return true;
    const fits = (dataset: LogDataset): boolean =>
      this.packer.lastBlockFor(length) - this.firstBlockNumber + 1 < dataset.sizeBlocks;
    const { current } = this;
    if (current && fits(current)) return true;
    this.closeDataset();
    const next = this.nextFree();
    if (!next) return false;
    const { blockNumber, lastSequence } = this.packer;
    const opened = {
      status: "writing",
      openedAt: this.now(),
      firstBlockNumber: blockNumber,
      blocks: 0,
      copyingJobId: "",
    } as const;
    next.updateHeader({ ...this.identity, ...opened, lastSequence });
    [this.datasetNumber, this.firstBlockNumber] = [next.number, blockNumber];
    this.packer = this.packerFrom(blockNumber, lastSequence);
    if (!fits(next)) throw new Failure(recordTooLargeForLog(length, next.sizeBlocks));
    return true;
  }

  private packerFrom(blockNumber: number, lastSequence: number): BlockPacker {
    const { medium, current } = this;
    const blockSize =
      medium.kind === "sequential" ? medium.blockSize : ((current ?? medium.datasets[0])?.access.blockSize ?? 0);
    const packer = new BlockPacker(blockSize, this.identity, blockNumber, lastSequence, (block, number, usedBytes) => {
      if (medium.kind === "datasets") return current?.access.write(1 + number - this.firstBlockNumber, block);
      medium.write(block.subarray(0, usedBytes), {
        ...this.identity,
        lastBlock: number,
        lastSequence: packer.lastSequence,
      });
    });
    if (medium.kind === "sequential") packer.markUncopied();
    return packer;
  }
}
