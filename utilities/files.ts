/**
 * A step's files, under the logical names of z/OS whatever the job's dialect. Opening a name that job control did
 * not bind throws a `MissingFile`, whose hint is the statement to add in the job's own dialect.
 */
import type { DirectAccess, DiskDataset } from "../datasets/disk.js";
import { Failure, type Place } from "../datasets/failure.js";
import type { RecordFormat, Sink } from "../datasets/formats.js";
import type { ReadRows } from "../datasets/rows.js";

export class MissingFile extends Failure {}

/** A line of text input. `column` is where the first character of `text` stands in the user's deck. */
export interface Card extends Place {
  readonly text: string;
}

export interface FileNeed {
  readonly kind: "cards" | "print" | "input" | "output" | "direct";
  /** The logical unit that VSE uses if the file is on tape: 11 for SYS011. */
  readonly tapeUnit?: number;
}

export interface FileDescription {
  readonly medium: "disk" | "tape" | "cards" | "spool" | "dummy" | "volume";
  /** The logical name as the job's system spells it. */
  readonly spelling: string;
  readonly dataset?: string;
  readonly member?: string;
  readonly volumes: readonly string[];
  /** What job control and, on disk, the data set say. */
  readonly format: Partial<RecordFormat>;
  /** Where job control binds it. */
  readonly place: Place;
}

/** One data set of a concatenation, or one volume of a tape data set. */
export interface InputPart {
  /** Which data set of the concatenation it belongs to, from 0. */
  readonly position: number;
  readonly dataset: string;
  readonly volume: string;
  /** The same as `records`, if the site vouches that they are the very ones which a program wrote with seals. */
  readonly sealedRows?: ReadRows;
  /** Without descriptors. The buffers stay valid, but with a `scratch` to read into, only until the next. */
  records(scratch?: Buffer): Iterable<Buffer>;
}

export interface Input {
  /** Of the first data set; undefined for a dummy, or for a data set that nothing has described. */
  readonly format: RecordFormat | undefined;
  readonly parts: readonly InputPart[];
  /** The records of all parts. Each call starts from the beginning. */
  records(): Iterable<Buffer>;
  /** The same, but each is valid only until the next. That is quicker, and leaves no garbage. */
  passingRecords(): Iterable<Buffer>;
}

/** What becomes of a tape when its file is closed. "leave" keeps it on its drive, standing behind the file. */
export type TapeEnding = "rewind" | "leave" | "unload";

export interface InputOptions {
  readonly tapeUnit?: number;
  readonly afterwards?: TapeEnding;
  /** The program copes with tape volumes that are left out. */
  readonly someVolumes?: boolean;
}

export interface OutputOptions {
  /** Job control and the data set's own attributes win over it, and a missing block size is chosen to suit the device. */
  readonly format: Omit<RecordFormat, "blockSize"> & { readonly blockSize?: number };
  /** The program needs this very format, whatever job control says. */
  readonly insist?: boolean;
  /** Each commit keeps the records so far, even where they replace a data set's. */
  readonly isLog?: boolean;
  readonly tapeUnit?: number;
  readonly afterwards?: TapeEnding;
}

/** Takes records without descriptors. The system closes what the program leaves open. */
export interface Output extends Sink {
  readonly format: RecordFormat;
  /** The volume being written. */
  readonly volume: string;
  /** Data bytes that still fit on this tape volume; Infinity on other media, or where the site sets no limit. */
  readonly roomBytes: number;
  /** Ends this tape volume and goes on with the next. */
  nextVolume(): void;
}

/** Lines go to the spool, and also into the data set if job control names one. */
export interface Printer {
  print(...lines: string[]): void;
}

export interface Files {
  has(name: string): boolean;
  /** Of the first data set of a concatenation. */
  describe(name: string): FileDescription | undefined;
  /** Throws the `MissingFile` that an open would, so that a program can check before its first write. */
  require(name: string, need: FileNeed): void;
  /** Without trailing blanks. */
  readCards(name: string): Card[];
  openInput(name: string, options?: InputOptions): Input;
  openOutput(name: string, options: OutputOptions): Output;
  openPrinter(name: string): Printer;
  /** `create` is for formatting: it makes the data set on systems whose files come into being at open. */
  openDirect(name: string, options?: { readonly create?: boolean }): DirectAccess;
  /** The disk data sets of a concatenation, for programs that work on libraries. */
  openDatasets(name: string, options?: { readonly create?: boolean }): DiskDataset[];
}
