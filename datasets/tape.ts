/** The tapes of a site, as the layers above see them. Every expected failure is thrown as a `Failure`. */
import type { RecordFormat, Sink } from "./formats.js";
import type { ReadRows } from "./rows.js";

export interface TapeFileInfo {
  /** The data set's position on this volume, from 1. */
  readonly fileNumber: number;
  /** The whole name where the site knows it, otherwise the label's 17 characters. */
  readonly name: string;
  readonly format: RecordFormat;
  readonly blocks: number;
  readonly created: string;
  readonly expires?: string;
  /** Which volume of the data set this is, from 1. */
  readonly volumeSequence: number;
  /** "continued": the data set goes on on another volume. "cut": the trailer labels are missing. */
  readonly ending: "complete" | "continued" | "cut";
}

export interface TapeInfo {
  readonly serial: string;
  readonly sizeBytes: number;
  readonly labelled: boolean;
  /** On a tape without labels, the stretches between tape marks, with "" for name and day. */
  readonly files: readonly TapeFileInfo[];
}

export interface TapePosition {
  /** The volumes in order. When writing, scratch tapes follow, and an unknown serial is created. */
  readonly serials: readonly string[];
  /** The data set's position on the first volume, from 1. With "none" or "bypass" it counts tape marks. */
  readonly fileNumber: number;
  readonly labels: "standard" | "none" | "bypass";
}

export interface TapeReadRequest extends TapePosition {
  /** If given, its last 17 characters must match the label. */
  readonly name?: string;
  /** The program copes with volumes that are left out. Otherwise a missing one is a failure. */
  readonly someVolumes?: boolean;
}

/** The part of a data set that lies on one tape. */
export interface TapeVolume {
  readonly serial: string;
  /** Whether each block was written on this very tape with a seal. The site's checksums then vouch for the seals. */
  readonly isSealed: boolean;
  /**
   * Their count is checked against the trailer labels. Buffers stay valid, but with a `scratch` to read into, only
   * until the next.
   */
  blocks(scratch?: Buffer): Iterable<Buffer>;
  /** The same blocks, many at a time. */
  readonly rows: ReadRows;
}

export interface TapeReader {
  /** From the labels; undefined without them. */
  readonly format: RecordFormat | undefined;
  readonly volumes: readonly TapeVolume[];
}

export interface TapeWriteRequest extends TapePosition {
  readonly name: string;
  readonly format: RecordFormat;
  readonly created: string;
  readonly expires?: string;
  readonly jobName: string;
  readonly stepName: string;
  /** Adds to the data set that is there. Otherwise it is replaced, and all files behind it are gone. */
  readonly append?: boolean;
  /** The most volumes that the data set may take. */
  readonly volumeLimit?: number;
}

/** Goes on to the next volume by itself when a block does not fit. */
export interface TapeWriter extends Sink {
  /** The volumes used so far; the last is being written. */
  readonly serials: readonly string[];
  /** Data bytes that still fit on this volume; Infinity where the site sets no limit. */
  readonly roomBytes: number;
  nextVolume(): void;
}

export interface TapeRack {
  /** Oldest write first. */
  list(): TapeInfo[];
  find(serial: string): TapeInfo | undefined;
  /** Writes a volume label on a new or used tape. Without a serial it takes the next of the scratch pool. */
  initialize(serial?: string, owner?: string): TapeInfo;
  remove(serial: string): void;
  read(request: TapeReadRequest): TapeReader;
  write(request: TapeWriteRequest): TapeWriter;
  /** The AWSTAPE image, in runs of about 1 MiB. */
  exportImage(serial: string): Iterable<Buffer>;
  /**
   * Takes the serial from the volume label unless one is given, and never replaces a tape unless told to.
   * A truncated or damaged image with a sound beginning is kept as it is: it fails when a job reads it.
   */
  importImage(image: Iterable<Buffer>, options?: { readonly serial?: string; readonly replace?: boolean }): TapeInfo;
  /** The data bytes that one volume takes; undefined for no limit. */
  capacityBytes: number | undefined;
}
