/**
 * The DSIM data set: the images of the blocks that changed during one online save.
 *
 *   free --online save: `acquire`--> being built --PLCOPY or COPY: `complete`--> ready --MERGE: `reset`--> free
 *
 * Block 1 is the header; see HEADER. Zeros there mean free. From block 2 on the images follow each other in the order
 * of the protection log, without regard to the ends of blocks:
 *
 *   offset  bytes  field
 *        0      4  CRC-32 of the rest of the entry
 *        4      1  1 for the Associator, 2 for Data Storage
 *        5      4  RABN
 *        9      2  length of the image
 *       11    ...  the image
 *
 *   D1  Images count only once the header counts them, and it is written after they are durable. So an `add` that is
 *       cut off leaves the DSIM as it was.
 */
import { crc32 } from "../../datasets/checksum.js";
import type { DirectAccess } from "../../datasets/disk.js";
import { DamagedData, Failure } from "../../datasets/failure.js";
import { RUN_BYTES } from "../../datasets/host/host.js";
import { type Component, COMPONENTS } from "../blocks/geometry.js";
import { choice, emptyFields, readFields, text, time, unsigned, type ValuesOf, writeFields } from "../blocks/layout.js";
import type { BlockImage } from "../log/records.js";
import { damagedDsim, dsimInUse, newerDsim } from "./dsim-messages.js";

const EYE_CATCHER = "IDSM";
const FORMAT_VERSION = 1;
const HEADER_BYTES = 0x80;
const FRAME = {
  eyeCatcher: text(0x00, 4),
  version: unsigned(0x04, 2),
  /** CRC-32 of bytes X'0C' to X'7F'. */
  checksum: unsigned(0x08, 4),
};
const CHECKED_FROM = 0x0c;

const HEADER = {
  state: choice(0x0c, ["free", "being built", "ready"]),
  /** Why a DSIM that is being built will never be ready without ADARES COPY. */
  fault: choice(0x0d, ["none", "overflow", "log missed", "save failed"]),
  dbid: unsigned(0x0e, 2),
  /** The session, and the PLOG blocks of SYN1 and SYN2. */
  plogNumber: unsigned(0x10, 2),
  startedAt: time(0x12),
  startBlock: unsigned(0x18, 4),
  endBlock: unsigned(0x1c, 4),
  /** The DSID, as in a save's header; zeros after ADARES COPY. */
  fullSaveNumber: unsigned(0x20, 4),
  firstDelta: unsigned(0x24, 4),
  lastDelta: unsigned(0x28, 4),
  dsidTime: time(0x2c),
  fullSaveTime: time(0x32),
  previousSaveTime: time(0x38),
  /** The job that acquired it. */
  jobName: text(0x40, 8),
  jobId: text(0x48, 8),
  /** The first PLOG block that has not been searched for images. */
  nextBlock: unsigned(0x50, 4),
  images: unsigned(0x54, 4),
  imageBytes: unsigned(0x58, 6),
};

export type DsimHeader = ValuesOf<typeof HEADER>;
type Needed = "dbid" | "plogNumber" | "startedAt" | "startBlock" | "jobName" | "jobId";
type Dsid = "fullSaveNumber" | "firstDelta" | "lastDelta" | "dsidTime" | "fullSaveTime" | "previousSaveTime";
export type DsimOwner = Pick<DsimHeader, Needed> & Partial<Pick<DsimHeader, Dsid>>;

const ENTRY_HEADER_BYTES = 11;
/** How many different blocks one pass over the DSIM puts in order. */
const BLOCKS_PER_PASS = 200_000;

export class Dsim {
  private readonly blockSize: number;

  constructor(
    /** It must be formatted. */
    readonly access: DirectAccess,
    /** The blocks to fill, with the header. */
    readonly sizeBlocks: number = access.formattedBlocks,
  ) {
    this.blockSize = access.blockSize ?? 0;
  }

  get name(): string {
    return this.access.info.name;
  }

  /** Read anew each time, since other jobs share the data set. */
  get header(): DsimHeader {
    const block = this.access.read(0, 1).subarray(0, HEADER_BYTES);
    if (block.every((byte) => byte === 0)) return emptyFields(HEADER);
    const { eyeCatcher, version, checksum } = readFields(FRAME, block, 1);
    if (eyeCatcher !== EYE_CATCHER) throw this.damage("block 1 is no DSIM header");
    if (version > FORMAT_VERSION) throw new Failure(newerDsim(version, FORMAT_VERSION));
    if (checksum !== crc32(block.subarray(CHECKED_FROM))) throw this.damage("the header does not match its checksum");
    return readFields(HEADER, block, 1);
  }

  /** With the header. */
  get usedBlocks(): number {
    return 1 + Math.ceil(this.header.imageBytes / this.blockSize);
  }

  requireFree(): void {
    const { header } = this;
    if (header.state !== "free") throw new Failure(dsimInUse(this.name, header.state, describeOnlineSave(header)));
  }

  acquire(owner: DsimOwner): void {
    this.requireFree();
    const cleared = { state: "being built", fault: "none", endBlock: 0, images: 0, imageBytes: 0 } as const;
    this.update({ ...owner, ...cleared, nextBlock: owner.startBlock });
  }

  /** `nextBlock` is the PLOG block after those that gave the images. Returns false, and notes it, on an overflow. */
  add(images: Iterable<BlockImage>, nextBlock: number): boolean {
    const { blockSize, access } = this;
    let { images: count, imageBytes } = this.header;
    let position = 1 + Math.floor(imageBytes / blockSize);
    let filled = imageBytes % blockSize;
    const run = Buffer.alloc(RUN_BYTES + 2 ** 17);
    if (filled > 0) access.read(position, 1).copy(run);
    for (const image of images) {
      imageBytes += ENTRY_HEADER_BYTES + image.block.length;
      if (imageBytes > (this.sizeBlocks - 1) * blockSize) {
        this.abandon("overflow");
        return false;
      }
      filled += writeEntry(image, run, filled);
      count++;
      if (filled < RUN_BYTES) continue;
      const wholeBytes = filled - (filled % blockSize);
      access.write(position, run.subarray(0, wholeBytes));
      run.copyWithin(0, wholeBytes, filled);
      position += wholeBytes / blockSize;
      filled -= wholeBytes;
    }
    const lastBytes = Math.ceil(filled / blockSize) * blockSize;
    if (filled > 0) access.write(position, run.fill(0, filled, lastBytes).subarray(0, lastBytes));
    this.update({ images: count, imageBytes, nextBlock });
    return true;
  }

  /** `endBlock` holds the SYN2. */
  complete(endBlock: number): void {
    this.update({ state: "ready", endBlock });
  }

  abandon(fault: Exclude<DsimHeader["fault"], "none">): void {
    this.update({ fault });
  }

  reset(): void {
    this.access.reset(0, 1);
    this.access.sync();
  }

  /** All images, in the order of the log. It checks each, so one pass proves the DSIM sound. */
  *images(): Iterable<BlockImage> {
    for (const { image } of this.entries()) yield image;
  }

  /** The last image of each block of a component, by ascending RABN. */
  *latestImages(component: Component, blocksPerPass = BLOCKS_PER_PASS): Iterable<BlockImage> {
    for (let from = 0; from !== Infinity;) {
      const places = new Map<number, { offset: number; length: number }>();
      const ascending = (): number[] => [...places.keys()].sort((one, other) => one - other);
      let limit = Infinity;
      for (const { image, offset } of this.entries()) {
        if (image.component !== component || image.rabn < from || image.rabn >= limit) continue;
        places.set(image.rabn, { offset, length: image.block.length });
        if (places.size < 2 * blocksPerPass) continue;
        const postponed = ascending().slice(blocksPerPass);
        for (const rabn of postponed) places.delete(rabn);
        limit = postponed[0] as number;
      }
      for (const [rabn, { offset, length }] of [...places].sort(([one], [other]) => one - other)) {
        yield { kind: "image", component, rabn, block: this.readBytes(offset + ENTRY_HEADER_BYTES, length) };
      }
      from = limit;
    }
  }

  private *entries(): Iterable<{ image: BlockImage; offset: number }> {
    const { imageBytes } = this.header;
    if (this.usedBlocks > this.access.formattedBlocks) throw this.damage("it is smaller than its header says");
    let [run, runOffset]: [Buffer, number] = [Buffer.alloc(0), 0];
    const bytesAt = (offset: number, length: number): Buffer => {
      if (offset + length > runOffset + run.length) {
        [run, runOffset] = [this.readBytes(offset, Math.min(RUN_BYTES, imageBytes - offset)), offset];
      }
      return run.subarray(offset - runOffset, offset - runOffset + length);
    };
    for (let offset = 0; offset < imageBytes;) {
      const start = bytesAt(offset, ENTRY_HEADER_BYTES);
      const isWhole = start.length === ENTRY_HEADER_BYTES;
      const entry = isWhole ? bytesAt(offset, ENTRY_HEADER_BYTES + start.readUInt16BE(9)) : start;
      const component = isWhole ? COMPONENTS[entry.readUInt8(4) - 1] : undefined;
      if (!component || crc32(entry.subarray(4)) !== entry.readUInt32BE(0)) {
        const block = 2 + Math.floor(offset / this.blockSize);
        throw this.damage(`an image that starts in block ${block} does not match its checksum`);
      }
      const block = entry.subarray(ENTRY_HEADER_BYTES);
      yield { image: { kind: "image", component, rabn: entry.readUInt32BE(5), block }, offset };
      offset += entry.length;
    }
  }

  private readBytes(offset: number, length: number): Buffer {
    const skipped = offset % this.blockSize;
    const blocks = Math.ceil((skipped + length) / this.blockSize);
    return this.access.read(1 + Math.floor(offset / this.blockSize), blocks).subarray(skipped, skipped + length);
  }

  private update(changes: Partial<DsimHeader>): void {
    const block = Buffer.alloc(this.blockSize);
    writeFields(HEADER, { ...this.header, ...changes }, block);
    const checksum = crc32(block.subarray(CHECKED_FROM, HEADER_BYTES));
    writeFields(FRAME, { eyeCatcher: EYE_CATCHER, version: FORMAT_VERSION, checksum }, block);
    this.access.sync();
    this.access.write(0, block);
    this.access.sync();
  }

  private damage(fault: string): DamagedData {
    return new DamagedData(damagedDsim(this.name, fault));
  }
}

function writeEntry({ component, rabn, block }: BlockImage, target: Buffer, at: number): number {
  const length = ENTRY_HEADER_BYTES + block.length;
  target[at + 4] = 1 + COMPONENTS.indexOf(component);
  target.writeUInt32BE(rabn, at + 5);
  target.writeUInt16BE(block.length, at + 9);
  block.copy(target, at + ENTRY_HEADER_BYTES);
  target.writeUInt32BE(crc32(target.subarray(at + 4, at + length)), at);
  return length;
}

export function describeOnlineSave(save: Pick<DsimHeader, "dbid" | "plogNumber" | "startBlock">): string {
  return `the online save of database ${save.dbid} with SYN1 at block ${save.startBlock} of PLOG ${save.plogNumber}`;
}
