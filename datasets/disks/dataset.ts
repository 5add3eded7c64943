/** A disk data set as a row of blocks, or as a library of such rows. */
import type { BlockWriting, DatasetAttributes, DatasetInfo, DirectAccess, DiskDataset, Space } from "../disk.js";
import { Failure, SystemAbend } from "../failure.js";
import type { Sink } from "../formats.js";
import { directoryFull, memberExists, memberNeeded, noSuchMember, notPartitioned } from "../messages.js";
import { inEbcdicOrder } from "../names.js";
import { UnclosedFile } from "../site/damage.js";
import { appendRun, readRuns, RunBuffer, type Run } from "../site/runs.js";
import { DirectBlocks } from "./direct.js";
import type { Content } from "./layout.js";
import type { DatasetState, OpenWriter } from "./state.js";

const WHOLE = "";
const LENGTH_BYTES = 2;
const ENTRIES_PER_DIRECTORY_BLOCK = 21;

export class StoredDataset implements DiskDataset {
  private readonly blocks: DirectBlocks;

  constructor(private readonly state: DatasetState) {
    this.blocks = new DirectBlocks(state);
  }

  get info(): DatasetInfo {
    return this.state.info;
  }

  update(changes: Partial<DatasetAttributes>): void {
    this.state.update(changes);
  }

  growBy(growth: Pick<Space, "unit" | "secondary"> | undefined): void {
    this.state.growth = growth && { unit: growth.unit, secondary: growth.secondary };
  }

  rename(name: string): void {
    const { disks, record, number } = this.state;
    this.state.touch();
    disks.checkNameIsFree(name, record.volumes);
    for (const serial of record.volumes) {
      disks.tableOfContents(serial).delete(record.name);
      disks.tableOfContents(serial).set(name, number);
    }
    record.name = name;
  }

  scratch(): void {
    const { disks, record, number, isScratched } = this.state;
    if (isScratched) return;
    this.state.discardData();
    disks.allocator.shrink(record, 0);
    for (const serial of record.volumes) disks.tableOfContents(serial).delete(record.name);
    disks.records.delete(number);
    this.state.isScratched = true;
  }

  releaseUnused(): void {
    this.state.touch();
    this.state.disks.allocator.releaseUnused(this.state.record);
  }

  readBlocks(member?: string, scratch?: Buffer): Iterable<Buffer> {
    const { state } = this;
    state.checkExists();
    if (member === undefined) {
      if (this.isLibrary) throw this.openFailure(memberNeeded(state.record.name), 0x14);
      if (state.record.direct) return this.blocks.everyBlock();
    }
    const writer = state.writers.get(member ?? WHOLE);
    writer?.flush();
    const content = member === undefined ? state.contents.get(WHOLE) : this.existing(member);
    const owner = member === undefined ? state.record.name : `${state.record.name}(${member})`;
    const runs = [...(content?.runs ?? [])];
    const isCut = Boolean(content?.unclosed) && !writer;
    return {
      [Symbol.iterator]: () => blocksIn(readRuns(state.disks.site, runs, owner, scratch), isCut ? owner : undefined),
    };
  }

  writeBlocks({ member, append = false, isLog = false }: BlockWriting = {}): Sink {
    const { state } = this;
    const key = member ?? WHOLE;
    if (member === undefined) this.prepareWhole(append, !isLog);
    else this.prepareMember(member);
    const previous = state.contents.get(key);
    const isReplacing = !append || !previous;
    if (isReplacing) {
      state.writers.get(key)?.abandon();
      state.contents.set(key, { runs: [] });
      if (member !== undefined && previous && !previous.unclosed && !isLog) state.formerMembers.set(member, previous);
    }
    // Sinks that are open on the same blocks share one writer, so that none undoes the other.
    const writer = (): OpenWriter => state.writers.get(key) ?? this.startWriter(key);
    writer();
    const sink: Sink = { write: (block) => writer().write(block), close: () => state.writers.get(key)?.close() };
    return member !== undefined && isReplacing ? this.keepingOnFailure(sink, member, previous) : sink;
  }

  /** The real system enters a member in the directory only at its close, so a failure leaves the old one there. */
  private keepingOnFailure(sink: Sink, member: string, previous: Content | undefined): Sink {
    const { writers, contents, record } = this.state;
    const { file } = record;
    let hasFailed = false;
    const attempt = (action: () => void): void => {
      try {
        if (!hasFailed) action();
      } catch (error) {
        hasFailed = true;
        writers.get(member)?.abandon();
        // A compression in the meantime has dropped the old blocks.
        if (previous && record.file === file) contents.set(member, previous);
        else contents.delete(member);
        throw error;
      }
    };
    return { write: (block) => attempt(() => sink.write(block)), close: () => attempt(() => sink.close()) };
  }

  members(): string[] {
    return this.isLibrary ? inEbcdicOrder(this.state.contents.keys()) : [];
  }

  hasMember(member: string): boolean {
    return this.isLibrary && this.state.contents.has(member);
  }

  removeMember(member: string): void {
    this.existing(member);
    this.state.touch();
    this.state.writers.get(member)?.abandon();
    this.state.contents.delete(member);
  }

  renameMember(member: string, newName: string): void {
    const content = this.existing(member);
    if (this.state.contents.has(newName)) throw new Failure(memberExists(this.state.record.name, newName));
    this.state.writers.get(member)?.flush();
    this.removeMember(member);
    this.state.contents.set(newName, content);
  }

  /** The members move to a new file, so the old one is whole until the commit. */
  compress(): void {
    const { state } = this;
    const { record, disks } = state;
    this.checkIsLibrary();
    state.save();
    if (record.file === undefined) return;
    const file = disks.site.create();
    const lengths: number[] = [];
    const start = ({ runs }: Content): number => runs[0]?.[1] ?? 0;
    const moves = [...state.contents.values(), ...state.formerMembers.values()]
      .sort((a, b) => start(a) - start(b))
      .map((content) => {
        const runs: Run[] = [];
        for (const run of readRuns(disks.site, content.runs, record.name)) {
          appendRun(disks.site, runs, file, run, record.name);
          for (const block of blocksIn([run])) lengths.push(block.length);
        }
        return { content, runs };
      });
    for (const { content, runs } of moves) content.runs = runs;
    disks.site.retire(record.file);
    record.file = file;
    state.rewind();
    for (const length of lengths) state.placeBlock(length);
  }

  /** Sequential blocks of one size become direct ones, since on a real disk there is no difference. */
  direct(): DirectAccess {
    const { record, contents, writers } = this.state;
    const { blockSize, recordLength = blockSize } = record.attributes.format;
    const content = contents.get(WHOLE);
    if (blockSize && recordLength === blockSize && content?.runs.length && !content.unclosed && writers.size === 0) {
      this.blocks.adopt(blockSize, this.readBlocks());
    }
    return this.blocks;
  }

  /** Reads all stored data, and so fails if some is damaged. */
  everyRun(): Iterable<Buffer> {
    const { record, contents, disks } = this.state;
    if (record.direct) return this.blocks.everyStoredRun();
    return readRuns(
      disks.site,
      [...contents.values()].flatMap(({ runs }) => runs),
      record.name,
    );
  }

  private get isLibrary(): boolean {
    return this.state.record.attributes.organization === "partitioned";
  }

  private openFailure(report: Failure["report"], reason: number): Failure {
    return new Failure(report, { abend: { code: "013", reason } });
  }

  private checkIsLibrary(): void {
    if (!this.isLibrary) throw this.openFailure(notPartitioned(this.state.record.name), 0x14);
  }

  private existing(member: string): Content {
    if (!this.mayBecomeLibrary) this.checkIsLibrary();
    const content = this.state.contents.get(member);
    if (!content) throw this.openFailure(noSuchMember(this.state.record.name, member), 0x18);
    return content;
  }

  private get mayBecomeLibrary(): boolean {
    const { attributes, space } = this.state.record;
    return attributes.organization === undefined && Boolean(space.elastic);
  }

  private prepareWhole(append: boolean, keepsFormer = false): void {
    const { state } = this;
    if (this.isLibrary) throw this.openFailure(memberNeeded(state.record.name), 0x14);
    if (!append || state.record.direct) state.discardData(keepsFormer);
    state.update(state.record.attributes.organization === "cluster" ? {} : { organization: "sequential" });
  }

  private prepareMember(member: string): void {
    const { record, contents } = this.state;
    this.state.update(this.mayBecomeLibrary ? { organization: "partitioned" } : {});
    this.checkIsLibrary();
    const blocks = record.space.elastic ? 0 : (record.space.directoryBlocks ?? 0);
    if (blocks > 0 && !contents.has(member) && contents.size + 1 >= blocks * ENTRIES_PER_DIRECTORY_BLOCK) {
      throw new SystemAbend(directoryFull(record.name, member, blocks), { abend: { code: "B14", reason: 0x0c } });
    }
  }

  private startWriter(key: string): BlockWriter {
    this.state.touch();
    if (key === WHOLE) this.prepareWhole(true);
    const content = this.state.contents.get(key) ?? { runs: [] };
    this.state.contents.set(key, content);
    const writer = new BlockWriter(this.state, key, content);
    this.state.writers.set(key, writer);
    return writer;
  }
}

function* blocksIn(runs: Iterable<Buffer>, unclosedName?: string): Generator<Buffer> {
  let count = 0;
  for (const run of runs) {
    for (let start = 0; start < run.length; count++) {
      const end = start + LENGTH_BYTES + run.readUInt16BE(start);
      yield run.subarray(start + LENGTH_BYTES, end);
      start = end;
    }
  }
  if (unclosedName !== undefined) throw new UnclosedFile(unclosedName, count);
}

class BlockWriter implements OpenWriter {
  private readonly header = Buffer.alloc(LENGTH_BYTES);
  private readonly buffer: RunBuffer;

  constructor(
    private readonly state: DatasetState,
    private readonly key: string,
    private readonly content: Content,
  ) {
    const { record, disks } = state;
    content.unclosed = true;
    this.buffer = new RunBuffer((run) =>
      appendRun(disks.site, content.runs, (record.file ??= disks.site.create()), run, record.name),
    );
  }

  write(block: Buffer): void {
    this.state.placeBlock(block.length);
    this.header.writeUInt16BE(block.length);
    this.buffer.add(this.header, block);
  }

  flush(): void {
    this.buffer.flush();
  }

  close(): void {
    this.state.touch();
    this.abandon();
    this.flush();
    if (!this.buffer.hasLostData) delete this.content.unclosed;
  }

  abandon(): void {
    this.state.writers.delete(this.key);
    this.state.formerMembers.delete(this.key);
    this.state.dropFormer();
  }
}
