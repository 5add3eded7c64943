/** The disks of a site, as the layers above see them. Every expected failure is thrown as a `Failure`. */
import type { RecordFormat, Sink } from "./formats.js";

export interface VolumeInfo {
  readonly serial: string;
  /** A row of the model table, such as "3390-3" or "3380-K". */
  readonly model: string;
  /** "3390" or "3380". */
  readonly deviceType: string;
  /** The device number that job logs show, four hex digits. */
  readonly address: string;
  readonly cylinders: number;
  readonly tracksPerCylinder: number;
  readonly freeTracks: number;
  readonly largestFreeTracks: number;
  /** Whether a request that names no volume may be placed here. */
  readonly isPublic: boolean;
}

export interface Extent {
  readonly volume: string;
  readonly firstTrack: number;
  readonly tracks: number;
}

export interface Space {
  /** A number is a block length in bytes. Pages are BS2000's 2,048 bytes. */
  readonly unit: "tracks" | "cylinders" | "pages" | number;
  readonly primary: number;
  readonly secondary: number;
  readonly directoryBlocks?: number;
  /** The primary amount must be one extent. Otherwise it may take up to five. */
  readonly contiguous?: boolean;
  /** An amount in blocks is rounded up to whole cylinders. */
  readonly round?: boolean;
  /** Exact places, as VSE's EXTENT and z/OS's ABSTR give them. They replace `primary`. */
  readonly at?: readonly Extent[];
  /** The data set grows while its volume has room, with no limit on extents, as BS2000 and CMS files do. */
  readonly elastic?: boolean;
}

/** A data set without an organization takes one from its first use. */
export type Organization = "sequential" | "partitioned" | "direct" | "cluster";

export interface DatasetAttributes {
  readonly organization?: Organization;
  /** Job control may give part of it; the first program that writes completes it. */
  readonly format: Partial<RecordFormat>;
  /** Days are ISO dates, such as "2026-12-21". */
  readonly created: string;
  readonly expires?: string;
  /** Only in a key-sequenced cluster. */
  readonly key?: { readonly length: number; readonly offset: number };
  /** A cluster that may be emptied and loaded anew. */
  readonly reusable?: boolean;
}

export interface NewDataset extends DatasetAttributes {
  readonly name: string;
  /** The first takes the primary space and the others take what overflows. Empty: any public volume with room. */
  readonly volumes: readonly string[];
  /** Limits the choice of a volume to "3390" or "3380". */
  readonly deviceType?: string;
  readonly space: Space;
}

export interface DatasetInfo extends DatasetAttributes {
  readonly name: string;
  readonly volumes: readonly string[];
  readonly space: Space;
  readonly extents: readonly Extent[];
  readonly allocatedTracks: number;
  readonly usedTracks: number;
}

export interface Volumes {
  add(serial: string, model: string, options?: { readonly isPublic?: boolean }): VolumeInfo;
  list(): VolumeInfo[];
  find(serial: string): VolumeInfo | undefined;
  /** The volume's table of contents, by name. */
  contents(serial: string): DatasetInfo[];
  /** Takes the space and enters the data set in the table of contents. It does not catalog it. */
  create(request: NewDataset): DiskDataset;
  /** Every call for one data set gives the same object, so jobs that share it see each other's writes. */
  open(serial: string, name: string): DiskDataset | undefined;
}

export interface BlockWriting {
  readonly member?: string;
  readonly append?: boolean;
  /** Each commit keeps the blocks so far, as a log needs. Otherwise what is replaced outlasts a crash until the close. */
  readonly isLog?: boolean;
}

export interface DiskDataset {
  readonly info: DatasetInfo;
  update(changes: Partial<DatasetAttributes>): void;
  rename(name: string): void;
  /** Frees the space. The host file goes only after the next commit. */
  scratch(): void;
  /** Sets a secondary amount in place of its own, or with undefined takes it back. It is not stored. */
  growBy(growth: Pick<Space, "unit" | "secondary"> | undefined): void;
  /** Gives back the unused tracks at the end. */
  releaseUnused(): void;

  /** The buffers stay valid after later reads, unless the caller brings a `scratch` to read into. */
  readBlocks(member?: string, scratch?: Buffer): Iterable<Buffer>;
  /** Fills tracks by their true capacity, takes secondary extents, and throws the space abends as `SystemAbend`. */
  writeBlocks(options?: BlockWriting): Sink;

  /** In EBCDIC order. A member's name is any text: VSE and BS2000 libraries use longer ones than z/OS allows. */
  members(): string[];
  hasMember(member: string): boolean;
  removeMember(member: string): void;
  renameMember(member: string, newName: string): void;
  /** Regains the space of replaced and removed members. */
  compress(): void;

  direct(): DirectAccess;
}

/**
 * The CRC-32 of each block of a run, as a signed number, so that blocks in transit are not summed again. A read may
 * fill it in, and a write relies on it. An element of 0, or none, means unknown: whoever changes a block must set that.
 */
export type BlockChecksums = number[];

/** Equal blocks, numbered from 0, as Adabas containers hold them. Formatting costs no time or host space. */
export interface DirectAccess {
  /** Undefined, with a count of 0, until the data set is formatted. */
  readonly blockSize: number | undefined;
  readonly formattedBlocks: number;
  /** The data set's name and volumes, for reports. */
  readonly info: DatasetInfo;
  /**
   * Makes these blocks zeros, taking secondary extents if it must. From block 0 it is a new format, which drops
   * all else; from a later block it needs the present block size and may leave no gap.
   */
  format(blockSize: number, firstBlock: number, count: number): void;
  /** Whether nothing has been written since it was formatted. */
  isBlank(): boolean;
  /** Makes formatted blocks zeros and leaves the others alone. */
  reset(firstBlock: number, count: number): void;
  /** `count` whole blocks. If they fit in `scratch`, with `CHECK_BYTES` more each, they are valid until its next use. */
  read(firstBlock: number, count: number, scratch?: Buffer, checksums?: BlockChecksums): Buffer;
  /** `blocks` is a whole number of blocks. */
  write(firstBlock: number, blocks: Buffer, checksums?: BlockChecksums): void;
  /** Returns when all earlier writes, to any direct data set, are on the host's disk. */
  sync(): void;
  /** A crash leaves all that the action writes to direct data sets, up to some megabytes, or none of it. */
  together<Result>(action: () => Result): Result;
  /** The volume that holds a block. */
  volumeOf(block: number): string;
}
