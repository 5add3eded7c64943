/** A direct data set is one sparse host file of slots, written in place by way of the block journal. */
import type { BlockChecksums, DatasetInfo, DirectAccess } from "../disk.js";
import { Failure, SystemAbend } from "../failure.js";
import { blocksPerTrack, geometryOf } from "../geometry.js";
import { bufferOf, isZero, RUN_BYTES, SCRATCH_BYTES } from "../host/host.js";
import { badBlockLength, memberNeeded, notFormatted, otherBlockSize, tooSmallToFormat } from "../messages.js";
import { BULK_BYTES } from "../site/block-journal.js";
import { damage } from "../site/damage.js";
import { dataFileName } from "../site/site-files.js";
import { tracksIn } from "./layout.js";
import { CHECK_BYTES, packSlots, unpackSlots } from "./slots.js";
import type { DatasetState } from "./state.js";

/** Shared by all data sets, since no use of it outlasts a call. */
let slots: Buffer | undefined;

export class DirectBlocks implements DirectAccess {
  constructor(private readonly state: DatasetState) {}

  get blockSize(): number | undefined {
    return this.state.record.direct?.blockSize;
  }

  get formattedBlocks(): number {
    return this.state.record.direct?.blocks ?? 0;
  }

  get info(): DatasetInfo {
    return this.state.info;
  }

  format(blockSize: number, firstBlock: number, count: number): void {
    const { state } = this;
    const { record } = state;
    const { organization } = record.attributes;
    if (organization === "partitioned") throw new Failure(memberNeeded(record.name));
    if (firstBlock > 0) this.checkRange(firstBlock - 1, 1);
    if (firstBlock > 0 && blockSize !== this.blockSize)
      throw new Failure(otherBlockSize(record.name, this.blockSize ?? 0, blockSize));
    const blocks = Math.max(firstBlock + count, firstBlock > 0 ? this.formattedBlocks : 0);
    const tracks = this.takeTracks(blockSize, blocks);
    if (firstBlock > 0) this.clear(firstBlock, count);
    else {
      const file = state.disks.site.create();
      state.discardData();
      record.file = file;
    }
    record.direct = { blockSize, blocks };
    record.usedTracks = tracks;
    state.update({
      organization: organization === "cluster" ? organization : "direct",
      format: { layout: "F", blocked: false, recordLength: blockSize, blockSize },
    });
  }

  /** Takes over the data set's sequential blocks, if they all have this size. It reads them twice. */
  adopt(blockSize: number, blocks: Iterable<Buffer>): void {
    const { record, contents, disks } = this.state;
    let count = 0;
    for (const block of blocks) {
      if (block.length !== blockSize) return;
      count++;
    }
    const sequential = record.file;
    Object.assign(record, { file: disks.site.create(), direct: { blockSize, blocks: count } });
    let unused = record.file;
    try {
      let number = 0;
      for (const block of blocks) this.write(number++, block);
      unused = sequential;
      contents.clear();
      this.state.update({ organization: "direct" });
    } catch (error) {
      Object.assign(record, { file: sequential, direct: undefined });
      throw error;
    } finally {
      if (unused !== undefined) disks.site.retire(unused);
    }
  }

  isBlank(): boolean {
    const { record, disks } = this.state;
    return !disks.site.blocks.holdsSlotsOf(this.file) && disks.site.forReading(this.file, record.name).size() === 0;
  }

  reset(firstBlock: number, count: number): void {
    this.checkRange(firstBlock, count);
    this.clear(firstBlock, count);
  }

  read(firstBlock: number, count: number, scratch?: Buffer, checksums?: BlockChecksums): Buffer {
    const blockSize = this.checkRange(firstBlock, count);
    const own = bufferOf(count * this.slotBytes, scratch);
    const run = count > 0 ? this.readSlots(own, firstBlock * this.slotBytes) : own;
    const damaged = unpackSlots(run, blockSize, firstBlock, checksums);
    if (damaged !== undefined) throw this.damaged(damaged);
    return run.subarray(0, count * blockSize);
  }

  write(firstBlock: number, blocks: Buffer, checksums?: BlockChecksums): void {
    const blockSize = this.checkRange(firstBlock, 0);
    const count = blocks.length / blockSize;
    this.checkRange(firstBlock, count);
    this.eachRun(firstBlock, count, (run, first, position) => {
      const done = first - firstBlock;
      packSlots(run, blocks.subarray(done * blockSize), blockSize, first, checksums?.slice(done));
      this.writeSlots(run, position);
    });
  }

  sync(): void {
    this.state.disks.site.blocks.sync();
  }

  together<Result>(action: () => Result): Result {
    return this.state.disks.site.blocks.together(action);
  }

  volumeOf(block: number): string {
    const { extents, volumes, deviceType } = this.state.record;
    let track = this.blockSize ? Math.floor(block / blocksPerTrack(deviceType, this.blockSize)) : 0;
    const extent = extents.find(({ tracks }) => (track -= tracks) < 0) ?? extents.at(-1);
    return extent?.volume ?? volumes[0] ?? "";
  }

  *everyBlock(): Iterable<Buffer> {
    const blockSize = this.checkRange(0, 0);
    for (const run of this.runsUpTo(this.formattedBlocks)) {
      for (let start = 0; start < run.length; start += blockSize) yield run.subarray(start, start + blockSize);
    }
  }

  everyStoredRun(): Iterable<Buffer> {
    const size = this.state.disks.site.forReading(this.file, this.state.record.name).size();
    return this.runsUpTo(Math.min(this.formattedBlocks, Math.ceil(size / this.slotBytes)));
  }

  private *runsUpTo(end: number): Iterable<Buffer> {
    const perRun = Math.floor(RUN_BYTES / this.slotBytes);
    for (let first = 0; first < end; first += perRun) yield this.read(first, Math.min(perRun, end - first));
  }

  private get slotBytes(): number {
    return (this.blockSize ?? 0) + CHECK_BYTES;
  }

  private get file(): number {
    const { record } = this.state;
    if (record.file === undefined) throw new Error(`the formatted data set ${record.name} has no file`);
    return record.file;
  }

  /** The slots need not lie in `own`. */
  private readSlots(own: Buffer, position: number): Buffer {
    const { record, disks } = this.state;
    const file = disks.site.forReading(this.file, record.name);
    const run = file.readEarlier?.(own, position) ?? own.fill(0, file.read(own, position));
    disks.site.blocks.overlay(this.file, position, run, this.slotBytes);
    return run;
  }

  private writeSlots(run: Buffer, position: number): void {
    this.state.disks.site.blocks.write(this.file, position, run, this.slotBytes, this.state.record.name);
  }

  /** Gives the block size. */
  private checkRange(firstBlock: number, count: number): number {
    const { direct, name } = this.state.record;
    if (!Number.isInteger(firstBlock) || !Number.isInteger(count) || firstBlock < 0 || count < 0) {
      throw new Error(`${count} blocks from block ${firstBlock} of ${name} is no range of whole blocks`);
    }
    this.state.checkExists();
    if (!direct || firstBlock + count > direct.blocks) {
      throw new Failure(notFormatted(name, firstBlock + count, this.formattedBlocks));
    }
    return direct.blockSize;
  }

  private eachRun(
    firstBlock: number,
    count: number,
    visit: (run: Buffer, first: number, position: number) => void,
  ): void {
    const { slotBytes } = this;
    const perRun = Math.floor(SCRATCH_BYTES / slotBytes);
    slots ??= Buffer.allocUnsafe(SCRATCH_BYTES);
    for (let done = 0; done < count; done += perRun) {
      visit(
        slots.subarray(0, Math.min(perRun, count - done) * slotBytes),
        firstBlock + done,
        (firstBlock + done) * slotBytes,
      );
    }
  }

  /** Holes stay holes. */
  private clear(firstBlock: number, count: number): void {
    const { slotBytes, state } = this;
    if (count * slotBytes >= BULK_BYTES) {
      const file = state.disks.site.blocks.settled(this.file, state.record.name);
      if (firstBlock * slotBytes >= file.size()) return;
      if ((firstBlock + count) * slotBytes >= file.size()) return file.truncate(firstBlock * slotBytes);
    }
    this.eachRun(firstBlock, count, (run, _first, position) => {
      if (!isZero(this.readSlots(run, position))) this.writeSlots(run.fill(0), position);
    });
  }

  private takeTracks(blockSize: number, blocks: number): number {
    const { record, disks } = this.state;
    const perTrack = blocksPerTrack(record.deviceType, blockSize);
    if (blockSize < 1 || perTrack === 0) throw new Failure(badBlockLength(record.name, blockSize));
    const tracks = Math.ceil(blocks / perTrack);
    this.state.touch();
    try {
      disks.allocator.extend(record, tracks, this.state.growth);
    } catch (error) {
      if (!(error instanceof SystemAbend)) throw error;
      const cylinders = Math.ceil(tracks / geometryOf(record.deviceType).tracksPerCylinder);
      const needed = `${tracks} tracks (${cylinders} cylinders) of a ${record.deviceType}`;
      throw new SystemAbend(
        tooSmallToFormat(record.name, blocks, blockSize, needed, tracksIn(record.extents)),
        error.details,
      );
    }
    return tracks;
  }

  private damaged(block: number): Failure {
    const { name, file = 0 } = this.state.record;
    return damage(`Block ${block + 1} of ${name}`, dataFileName(file), "fails its checksum there");
  }
}
