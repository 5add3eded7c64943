/**
 * Work: a header in RABN 1, then two areas of log blocks that take turns. Each flush starts a generation in the other
 * area, so the header switches from one whole state to the next. An entry is a tag byte and a log record.
 *
 *   tag 1  image    a changed block, ahead of its write to the database
 *   tag 2  open     an update of a transaction that was open at the flush
 *   tag 3  queued   a record that the protection log had not yet received
 *   tag 4  new      an update, commit or backout since the flush
 */
import type { DirectAccess } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import { bufferOf } from "../../datasets/host/host.js";
import { LARGEST_BLOCK_SIZE } from "../../datasets/geometry.js";
import { flag, readFields, text, time, unsigned, type ValuesOf, writeFields } from "../blocks/layout.js";
import { BlockPacker, consecutiveBlocks, type LogIdentity, unpack } from "../log/blocks.js";
import { workOverflow } from "./messages.js";

const HEADER = {
  /** 0 on a Work that was formatted or reset. */
  dbid: unsigned(0x00, 2),
  plogNumber: unsigned(0x02, 2),
  /** Of the nucleus, which is later than its session's start if it goes on with that of a failed one. */
  startedAt: time(0x04),
  generation: unsigned(0x0c, 4),
  /** Work's own block numbers run on through a session, so that an earlier generation's blocks never pass for new. */
  firstBlockNumber: unsigned(0x10, 4),
  imagesPending: flag(0x14, 0x80),
  sessionEnded: flag(0x14, 0x40),
  /** The text of the session's first SYNC, until the protection log is known to have that. */
  opening: text(0x18, 80),
};

export type WorkHeader = ValuesOf<typeof HEADER>;

const TAGS = [undefined, "image", "open", "queued", "new"] as const;
export type WorkTag = NonNullable<(typeof TAGS)[number]>;
export interface WorkEntry {
  readonly tag: WorkTag;
  readonly record: Buffer;
}

export class Work {
  header: WorkHeader;
  private readonly areaBlocks: number;
  private readonly scratch = Buffer.allocUnsafe(LARGEST_BLOCK_SIZE);
  private packer: BlockPacker | undefined;

  constructor(
    readonly access: DirectAccess,
    /** The physical block of RABN 1, and the number of RABNs. */
    private readonly start: number,
    rabns: number,
  ) {
    this.header = readFields(HEADER, access.read(start, 1), 1);
    this.areaBlocks = Math.floor((rabns - 1) / 2);
  }

  get areaBytes(): number {
    return this.areaBlocks * (this.access.blockSize ?? 0);
  }

  /** The share of the area that this generation has used. */
  get usage(): number {
    return this.packer ? (this.packer.blockNumber - this.header.firstBlockNumber) / this.areaBlocks : 0;
  }

  /** Of the generation that the header names. */
  *entries(): Iterable<WorkEntry> {
    for (const { bytes } of unpack(this.blocks())) {
      const tag = TAGS[bytes.readUInt8(0)];
      if (tag) yield { tag, record: bytes.subarray(1) };
    }
  }

  /** Adds to the generation that an earlier command left. */
  reopen(): void {
    this.packer = this.packerFor(this.header, this.header.firstBlockNumber + [...this.blocks()].length);
  }

  append(tag: WorkTag, record: Buffer): void {
    if (!this.packer) throw new Error("Work has no generation to add to");
    const entry = bufferOf(1 + record.length, this.scratch);
    entry[0] = TAGS.indexOf(tag);
    record.copy(entry, 1);
    this.packer.add(entry);
  }

  /** A block that is durable is never written again, so a torn write cannot harm an earlier commit. */
  force(): void {
    this.packer?.endBlock();
    this.access.sync();
  }

  startGeneration(
    session: LogIdentity & Pick<WorkHeader, "sessionEnded" | "opening">,
    entries: Iterable<WorkEntry>,
  ): void {
    const firstBlockNumber = (this.packer?.blockNumber ?? 0) + 1;
    const header = { ...session, generation: this.header.generation + 1, firstBlockNumber, imagesPending: true };
    this.packer = this.packerFor(header, firstBlockNumber);
    for (const { tag, record } of entries) this.append(tag, record);
    this.force();
    this.writeHeader(header);
  }

  noteImagesWritten(): void {
    this.writeHeader({ ...this.header, imagesPending: false });
  }

  noteOpeningLogged(): void {
    this.writeHeader({ ...this.header, opening: "" });
  }

  private blocks(): Iterable<Buffer> {
    const { header } = this;
    const range = { position: this.areaStart(header), count: this.areaBlocks };
    return consecutiveBlocks(
      (position, count) => this.access.read(position, count),
      range,
      header,
      header.firstBlockNumber,
    );
  }

  private areaStart({ generation }: WorkHeader): number {
    return this.start + 1 + (generation % 2) * this.areaBlocks;
  }

  private packerFor(header: WorkHeader, blockNumber: number): BlockPacker {
    return new BlockPacker(this.access.blockSize ?? 0, header, blockNumber, 0, (block, number) => {
      const index = number - header.firstBlockNumber;
      if (index >= this.areaBlocks) throw new Failure(workOverflow());
      this.access.write(this.areaStart(header) + index, block);
    });
  }

  private writeHeader(header: WorkHeader): void {
    const block = Buffer.alloc(this.access.blockSize ?? 0);
    writeFields(HEADER, header, block);
    this.access.write(this.start, block);
    this.access.sync();
    this.header = header;
  }
}
