/**
 * A block of a log or of Work. On a sequential log each block, cut to its used bytes, is one variable record.
 *
 *   offset  bytes  field
 *        0      4  CRC-32 of bytes 4 up to usedBytes
 *        4     36  the header; see HEADER
 *       40    ...  segments, each: length of its bytes (2), X'80' first and X'40' last of a record (1), bytes
 *
 *   B1  Block numbers count from 1 in each session, and run on from one log data set to the next.
 *   B2  A record may span blocks, but not log data sets. A checkpoint starts a block, so a number names it.
 */
import { crc32 } from "../../datasets/checksum.js";
import { DamagedData } from "../../datasets/failure.js";
import { flag, readFields, text, time, unsigned, type ValuesOf, writeFields } from "../blocks/layout.js";
import { damagedLog, newerLog } from "./messages.js";

const EYE_CATCHER = "ILOG";
const FORMAT_VERSION = 1;

/** These are the same in all blocks of a session. */
const IDENTITY = {
  eyeCatcher: text(4, 4),
  version: unsigned(8, 2),
  dbid: unsigned(10, 2),
  plogNumber: unsigned(12, 2),
  /** When the session began. It tells apart two sessions that got one number, as they do after a restore. */
  startedAt: time(14),
};
const HEADER = {
  ...IDENTITY,
  blockNumber: unsigned(20, 4),
  usedBytes: unsigned(24, 2),
  /** Of the last record that ends in this block or an earlier one. */
  lastSequence: unsigned(26, 6),
  lastTime: time(32),
  /** The nucleus wrote it straight to a sequential log, and no ADARES COPY has handled it since. */
  uncopied: flag(38, 0x80),
};
const HEADER_BYTES = 40;
const SEGMENT_HEADER_BYTES = 3;
const [FIRST, LAST] = [0x80, 0x40];

export type LogIdentity = Pick<ValuesOf<typeof IDENTITY>, "dbid" | "plogNumber" | "startedAt">;
export type LogBlockHeader = Omit<ValuesOf<typeof HEADER>, "eyeCatcher" | "version">;

export function isLogBlock(block: Buffer): boolean {
  return block.length >= HEADER_BYTES && IDENTITY.eyeCatcher.read(block, IDENTITY.eyeCatcher.offset) === EYE_CATCHER;
}

export function readLogBlockHeader(block: Buffer): LogBlockHeader {
  if (!isLogBlock(block)) throw new DamagedData(damagedLog("a block is no log block"));
  const header = readFields(HEADER, block, 0);
  if (header.usedBytes > block.length || crc32(block.subarray(4, header.usedBytes)) !== block.readUInt32BE(0)) {
    throw new DamagedData(damagedLog(`block ${header.blockNumber} does not match its checksum`));
  }
  if (header.version > FORMAT_VERSION) throw new DamagedData(newerLog(header.version, FORMAT_VERSION));
  return header;
}

export function isSameSession(one: LogIdentity, other: LogIdentity): boolean {
  return one.dbid === other.dbid && one.plogNumber === other.plogNumber && one.startedAt === other.startedAt;
}

/** The block as ADARES COPY writes it. */
export function asCopied(block: Buffer): Buffer {
  if (!HEADER.uncopied.read(block, HEADER.uncopied.offset)) return block;
  const copy = Buffer.from(block.subarray(0, block.readUInt16BE(HEADER.usedBytes.offset)));
  HEADER.uncopied.write(copy, HEADER.uncopied.offset, false);
  copy.writeUInt32BE(crc32(copy.subarray(4)), 0);
  return copy;
}

/** Packs records into blocks. `emit` gets a whole block, which it must copy, and may get the last one again, fuller. */
export class BlockPacker {
  private readonly block: Buffer;
  private usedBytes = HEADER_BYTES;
  private emittedBytes = HEADER_BYTES;
  private lastTime = 0;

  constructor(
    blockSize: number,
    identity: LogIdentity,
    /** Of the block being filled. */
    public blockNumber: number,
    public lastSequence: number,
    private readonly emit: (block: Buffer, blockNumber: number, usedBytes: number) => void,
  ) {
    this.block = Buffer.alloc(blockSize);
    writeFields(IDENTITY, { ...identity, eyeCatcher: EYE_CATCHER, version: FORMAT_VERSION }, this.block);
  }

  markUncopied(): void {
    HEADER.uncopied.write(this.block, HEADER.uncopied.offset, true);
  }

  /** The number that a record would get if it started a block. */
  get freshBlockNumber(): number {
    return this.blockNumber + (this.usedBytes > HEADER_BYTES ? 1 : 0);
  }

  /** A record of this length ends in this block at the latest. */
  lastBlockFor(length: number): number {
    return this.freshBlockNumber + Math.ceil(length / (this.block.length - HEADER_BYTES - SEGMENT_HEADER_BYTES)) - 1;
  }

  add(record: Buffer, sequence: number = 0, time: number = 0): void {
    for (let from = 0; from < record.length;) {
      if (this.usedBytes + SEGMENT_HEADER_BYTES >= this.block.length) this.endBlock();
      const length = record.copy(this.block, this.usedBytes + SEGMENT_HEADER_BYTES, from);
      this.block.writeUInt16BE(length, this.usedBytes);
      this.block[this.usedBytes + 2] = (from === 0 ? FIRST : 0) | (from + length === record.length ? LAST : 0);
      this.usedBytes += SEGMENT_HEADER_BYTES + length;
      from += length;
    }
    this.lastSequence = sequence;
    this.lastTime = time;
  }

  /** Emits the block as far as it is filled, and goes on filling it. */
  emitPartial(): void {
    const { block, usedBytes } = this;
    if (usedBytes === this.emittedBytes) return;
    HEADER.blockNumber.write(block, HEADER.blockNumber.offset, this.blockNumber);
    HEADER.usedBytes.write(block, HEADER.usedBytes.offset, usedBytes);
    HEADER.lastSequence.write(block, HEADER.lastSequence.offset, this.lastSequence);
    HEADER.lastTime.write(block, HEADER.lastTime.offset, this.lastTime);
    block.writeUInt32BE(crc32(block.subarray(4, usedBytes)), 0);
    this.emit(block, this.blockNumber, usedBytes);
    this.emittedBytes = usedBytes;
  }

  endBlock(): void {
    if (this.usedBytes === HEADER_BYTES) return;
    this.emitPartial();
    this.block.fill(0, HEADER_BYTES, this.usedBytes);
    this.usedBytes = this.emittedBytes = HEADER_BYTES;
    this.blockNumber++;
  }
}

export interface PackedRecord {
  readonly bytes: Buffer;
  /** Of the block in which the record starts. */
  readonly header: LogBlockHeader;
}

/** A record whose beginning or end is not among the blocks is left out, as at the end of a log that was cut off. */
export function* unpack(blocks: Iterable<Buffer>): Iterable<PackedRecord> {
  let pending: { pieces: Buffer[]; header: LogBlockHeader } | undefined;
  let previous: LogBlockHeader | undefined;
  for (const block of blocks) {
    const header = readLogBlockHeader(block);
    if (!previous || !isSameSession(previous, header) || header.blockNumber !== previous.blockNumber + 1)
      pending = undefined;
    previous = header;
    for (let at = HEADER_BYTES; at + SEGMENT_HEADER_BYTES <= header.usedBytes;) {
      const flags = block.readUInt8(at + 2);
      const piece = block.subarray(at + SEGMENT_HEADER_BYTES, (at += SEGMENT_HEADER_BYTES + block.readUInt16BE(at)));
      if (flags & FIRST) pending = { pieces: [], header };
      pending?.pieces.push(piece);
      if (!pending || !(flags & LAST)) continue;
      yield { bytes: pending.pieces.length === 1 ? piece : Buffer.concat(pending.pieces), header: pending.header };
      pending = undefined;
    }
  }
}

const RUN_BLOCKS = 64;

/** The blocks of one session that follow each other from `position` on. Whatever comes next is from an earlier use. */
export function* consecutiveBlocks(
  read: (position: number, count: number) => Buffer,
  range: { readonly position: number; readonly count: number },
  identity: LogIdentity,
  firstBlockNumber: number,
): Iterable<Buffer> {
  for (let done = 0; done < range.count;) {
    const count = Math.min(RUN_BLOCKS, range.count - done);
    const run = read(range.position + done, count);
    const blockSize = run.length / count;
    for (let at = 0; at < run.length; at += blockSize, done++) {
      const block = run.subarray(at, at + blockSize);
      const header = isLogBlock(block) ? readLogBlockHeader(block) : undefined;
      if (!header || !isSameSession(header, identity) || header.blockNumber !== firstBlockNumber + done) return;
      yield block.subarray(0, header.usedBytes);
    }
  }
}
