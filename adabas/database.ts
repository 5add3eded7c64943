/**
 * A database over any `BlockStore`. Every change is written to the store before its call returns. The decoded GCB,
 * FCBs and FDTs are remembered; whoever changes their blocks by another way calls `dropCaches`.
 */
import { Failure } from "../datasets/failure.js";
import { LARGEST_BLOCK_SIZE } from "../datasets/geometry.js";
import { Dib } from "./blocks/dib.js";
import { allocatedRanges, decodeFcb, encodeFcb, type Fcb } from "./blocks/fcb.js";
import { decodeGcb, encodeGcb, fcbRabn, FDT_BLOCKS, fdtRabns, FILE_DIRECTORY_RABN, type Gcb } from "./blocks/gcb.js";
import {
  blocksIn,
  type Component,
  COMPONENTS,
  type ComponentRange,
  type DatabaseGeometry,
  geometryOf,
  type RabnRange,
} from "./blocks/geometry.js";
import { BlockDamage } from "./blocks/layout.js";
import { StagedStore } from "./blocks/staged-store.js";
import type { BlockStore } from "./blocks/store.js";
import { type Inconsistency, inconsistencies } from "./checks/index.js";
import { decodeFieldTable, encodeFieldTable, type FieldTable } from "./fields/index.js";
import { AdabasFile } from "./files/file.js";
import { controlBlockFull, fileNotLoaded, fileNumberTooHigh } from "./messages.js";
import { FreeSpace } from "./space/free-space.js";
import { SpaceTable } from "./space/space-table.js";

/** The file directory, RABN 3, has one of these bytes at the offset of each file number. */
const DIRECTORY = { unused: 0, loaded: 1, fieldTableKept: 2 } as const;

/** The GCB names the one file of each of these kinds. */
const SYSTEM_FILES = { checkpoint: "checkpointFile", security: "securityFile", trigger: "triggerFile" } as const;

export function systemFileOf(gcb: Gcb, kind: Fcb["kind"]): number {
  return kind === "checkpoint" || kind === "security" || kind === "trigger" ? gcb[SYSTEM_FILES[kind]] : 0;
}

const PEEKED = Buffer.allocUnsafe(LARGEST_BLOCK_SIZE);

export class Database {
  /** Within `mustSucceed`. */
  takesAnyRoom = false;
  readonly store: BlockStore;
  readonly dib: Dib;
  readonly freeSpace = new FreeSpace(this);
  readonly spaceTable = new SpaceTable(this);
  private readonly staged: StagedStore;
  private readonly files = new Map<number, AdabasFile>();
  private control: { gcb: Gcb; geometry: DatabaseGeometry } | undefined;

  constructor(store: BlockStore) {
    this.store = this.staged = new StagedStore(store, (component, rabn) => this.geometry[component].blockSize(rabn));
    this.dib = new Dib(this.store);
  }

  get gcb(): Gcb {
    return (this.control ?? this.readControl()).gcb;
  }

  get geometry(): DatabaseGeometry {
    return (this.control ?? this.readControl()).geometry;
  }

  /** Of the first Associator container, which holds all the control blocks. */
  get controlBlockSize(): number {
    return this.geometry.ASSO.blockSize(1);
  }

  /** Reads the GCB afresh first, since other jobs change it too. */
  updateGcb(changes: Partial<Gcb>): void {
    const gcb = { ...this.readControl().gcb, ...changes };
    this.store.write("ASSO", 1, encodeGcb(gcb, this.controlBlockSize));
    this.control = { gcb, geometry: geometryOf(gcb.containers) };
  }

  /** An Associator block in a buffer that the next `peek` uses again. */
  peek(rabn: number): Buffer {
    return this.store.read("ASSO", rabn, 1, PEEKED);
  }

  dropCaches(): void {
    this.control = undefined;
    for (const file of this.files.values()) file.dropCaches();
  }

  /** If the operation throws, no block is changed. Its writes are held in memory, so it must be small. */
  atomically<Result>(operation: () => Result): Result {
    try {
      return this.staged.atomically(operation);
    } catch (error) {
      this.dropCaches();
      throw error;
    }
  }

  /** For a backout or an autorestart, which cannot be refused: in a full database it may use any room in a file. */
  mustSucceed(operation: () => void): void {
    this.takesAnyRoom = true;
    try {
      operation();
    } finally {
      this.takesAnyRoom = false;
    }
  }

  /** Within `atomically`: the size of the blocks that the operation has changed so far. */
  get stagedBytes(): number {
    return this.staged.heldBytes;
  }

  fileNumbers(): number[] {
    return this.numbersWith(DIRECTORY.loaded);
  }

  hasFile(number: number): boolean {
    return this.directoryEntry(number) === DIRECTORY.loaded;
  }

  /** A loaded file, or one that was deleted with KEEPFDT. */
  hasFieldTable(number: number): boolean {
    return this.directoryEntry(number) !== DIRECTORY.unused;
  }

  /** Fails if the file is not loaded. It may be in a utility's status: see `requireReady`. */
  file(number: number): AdabasFile {
    const file = this.files.get(number) ?? new AdabasFile(this, number);
    this.files.set(file.fcb.number, file);
    return file;
  }

  /** From the block, not the cache. */
  readFcb(number: number): Fcb {
    if (!this.hasFile(number)) throw new Failure(fileNotLoaded(number));
    const rabn = fcbRabn(this.gcb, number);
    const fcb = decodeFcb(this.store.read("ASSO", rabn), rabn);
    if (fcb.number !== number) throw new BlockDamage("ASSO", rabn, 0x10, `it is not the FCB of file ${number}`);
    return fcb;
  }

  readFieldTable(number: number): FieldTable {
    if (!this.hasFieldTable(number)) throw new Failure(fileNotLoaded(number));
    const { first } = fdtRabns(this.gcb, number);
    const blocks = this.store.read("ASSO", first, FDT_BLOCKS);
    try {
      return decodeFieldTable(blocks);
    } catch (error) {
      throw error instanceof Failure ? new BlockDamage("ASSO", first, 0, error.message) : error;
    }
  }

  writeFieldTable(number: number, table: FieldTable): void {
    const bytes = encodeFieldTable(table);
    const blocks = Buffer.alloc(FDT_BLOCKS * this.controlBlockSize);
    if (bytes.copy(blocks) < bytes.length) {
      throw new Failure(controlBlockFull(`the FDT of file ${number}`, `the definitions take ${bytes.length} bytes`));
    }
    this.store.write("ASSO", fdtRabns(this.gcb, number).first, blocks);
    this.files.get(number)?.dropCaches();
  }

  /** Writes a file's FCB and FDT and enters it in the directory. The caller has taken its extents from free space. */
  installFile(fcb: Fcb, table: FieldTable): AdabasFile {
    this.requireFileNumber(fcb.number);
    this.atomically(() => {
      this.writeFieldTable(fcb.number, table);
      this.store.write("ASSO", fcbRabn(this.gcb, fcb.number), encodeFcb(fcb, this.controlBlockSize));
      this.setDirectoryEntry(fcb.number, DIRECTORY.loaded);
      for (const [kind, field] of Object.entries(SYSTEM_FILES)) {
        if (kind === fcb.kind) this.updateGcb({ [field]: fcb.number });
      }
    });
    return this.file(fcb.number);
  }

  /** Frees the file's space and its number. */
  deleteFile(number: number, { keepFieldTable = false } = {}): void {
    const ranges = allocatedRanges(this.readFcb(number));
    this.atomically(() => {
      for (const component of COMPONENTS) {
        this.freeSpace.release(component, ...ranges.filter((range) => range.component === component));
      }
      this.forgetFile(number, { keepFieldTable });
    });
  }

  /** Frees the number without reading the FCB, and so leaves the file's space taken. */
  forgetFile(number: number, { keepFieldTable = false } = {}): void {
    const rabn = fcbRabn(this.gcb, number);
    this.setDirectoryEntry(number, keepFieldTable ? DIRECTORY.fieldTableKept : DIRECTORY.unused);
    this.zero("ASSO", { first: rabn, last: rabn });
    for (const field of Object.values(SYSTEM_FILES)) if (this.gcb[field] === number) this.updateGcb({ [field]: 0 });
    this.files.get(number)?.dropCaches();
  }

  requireFileNumber(number: number): void {
    if (number < 1 || number > this.gcb.maxFiles) throw new Failure(fileNumberTooHigh(number, this.gcb.maxFiles));
  }

  /** What every save of the database copies, ascending: RABNs 1 to 30, the FCBs and FDTs in use, and the DSST. */
  administrationRanges(): ComponentRange[] {
    const { gcb } = this;
    const withFieldTable = [...this.fileNumbers(), ...this.numbersWith(DIRECTORY.fieldTableKept)];
    const ranges: RabnRange[] = [
      { first: 1, last: gcb.firstFcbRabn - 1 },
      ...this.fileNumbers().map((number) => ({ first: fcbRabn(gcb, number), last: fcbRabn(gcb, number) })),
      ...withFieldTable.map((number) => fdtRabns(gcb, number)),
      ...gcb.spaceTable,
    ];
    return ranges.sort((a, b) => a.first - b.first).map((range) => ({ component: "ASSO", ...range }));
  }

  zero(component: Component, range: RabnRange): void {
    const geometry = this.geometry[component];
    for (const run of geometry.runs(range)) {
      this.store.write(component, run.first, Buffer.alloc(blocksIn(run) * geometry.blockSize(run.first)));
    }
  }

  /** Cross-checks free space, extents, address converters, the DSST, the records and the index. */
  inconsistencies(): Inconsistency[] {
    return [...inconsistencies(this)].filter((finding) => finding !== undefined);
  }

  private readControl(): { gcb: Gcb; geometry: DatabaseGeometry } {
    const gcb = decodeGcb(this.store.read("ASSO", 1, 2));
    return (this.control = { gcb, geometry: geometryOf(gcb.containers) });
  }

  private numbersWith(entry: number): number[] {
    const directory = this.store.read("ASSO", FILE_DIRECTORY_RABN);
    const numbers = Array.from({ length: this.gcb.maxFiles }, (_, index) => index + 1);
    return numbers.filter((number) => directory[number] === entry);
  }

  private directoryEntry(number: number): number {
    if (number < 1 || number > this.gcb.maxFiles) return DIRECTORY.unused;
    return this.peek(FILE_DIRECTORY_RABN).readUInt8(number);
  }

  private setDirectoryEntry(number: number, entry: number): void {
    const directory = this.store.read("ASSO", FILE_DIRECTORY_RABN);
    directory[number] = entry;
    this.store.write("ASSO", FILE_DIRECTORY_RABN, directory);
  }
}
