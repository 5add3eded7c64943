/**
 * One of the dual or multiple log data sets. Its first block is the header below, and log blocks follow.
 *
 *   empty --nucleus opens--> writing --switch, end of session, autorestart--> full --PLCOPY or CLCOPY--> empty
 *
 * A header of zeros is an empty log. An emptied header keeps its session and last sequence number, from which an
 * autorestart learns what the log had received.
 */
import type { DirectAccess } from "../../datasets/disk.js";
import { choice, readFields, text, time, unsigned, type ValuesOf, writeFields } from "../blocks/layout.js";
import { consecutiveBlocks, readLogBlockHeader } from "./blocks.js";

const HEADER = {
  status: choice(0x00, ["empty", "writing", "full"]),
  dbid: unsigned(0x02, 2),
  plogNumber: unsigned(0x04, 2),
  startedAt: time(0x06),
  openedAt: time(0x0c),
  firstBlockNumber: unsigned(0x14, 4),
  /** Known once the log is full. */
  blocks: unsigned(0x18, 4),
  lastSequence: unsigned(0x1c, 6),
  /** The job that is copying it. */
  copyingJobId: text(0x24, 8),
};

export type LogHeader = ValuesOf<typeof HEADER>;

export class LogDataset {
  constructor(
    /** From 1, as in DDPLOGR1. */
    readonly number: number,
    readonly access: DirectAccess,
    /** The blocks to use, with the header. */
    readonly sizeBlocks: number = access.formattedBlocks,
  ) {}

  get header(): LogHeader {
    return readFields(HEADER, this.access.read(0, 1), 1);
  }

  /** What is written before it is durable first, and the header is durable on return. */
  updateHeader(changes: Partial<LogHeader>): void {
    const block = this.access.read(0, 1);
    writeFields(HEADER, { ...readFields(HEADER, block, 1), ...changes }, block);
    this.access.sync();
    this.access.write(0, block);
    this.access.sync();
  }

  /** Each cut to its used bytes. It also finds the end of a log that was never closed. */
  blocks(): Iterable<Buffer> {
    const { header } = this;
    const count = { empty: 0, writing: this.access.formattedBlocks - 1, full: header.blocks }[header.status];
    return consecutiveBlocks(
      (position, blocks) => this.access.read(position, blocks),
      { position: 1, count },
      header,
      header.firstBlockNumber,
    );
  }

  /** Closes a log that its nucleus left open. */
  closeAbandoned(): void {
    if (this.header.status !== "writing") return;
    let [blocks, lastSequence] = [0, this.header.lastSequence];
    for (const block of this.blocks()) [blocks, lastSequence] = [blocks + 1, readLogBlockHeader(block).lastSequence];
    this.updateHeader({ status: blocks === 0 ? "empty" : "full", blocks, lastSequence });
  }
}

/** The order in which logs were written, and must be copied. */
export function oldestFirst(one: LogHeader, other: LogHeader): number {
  return one.startedAt - other.startedAt || one.firstBlockNumber - other.firstBlockNumber;
}
