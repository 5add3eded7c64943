/** What a step's logical file names are bound to. All of it is plain JSON data. */
import type { Card, Place } from "./cards.js";

/** As much of a DCB as job control gives. */
export interface FormatRequest {
  readonly layout?: "F" | "V" | "U";
  readonly blocked?: boolean;
  readonly spanned?: boolean;
  readonly control?: "A" | "M";
  readonly recordLength?: number;
  readonly blockSize?: number;
}

export interface SpaceRequest {
  /** A number is a block length in bytes. Pages are BS2000's 2,048 bytes. */
  readonly unit: "tracks" | "cylinders" | "pages" | number;
  readonly primary: number;
  readonly secondary: number;
  readonly directoryBlocks?: number;
  readonly contiguous?: boolean;
  readonly round?: boolean;
  /** Exact places, as VSE's EXTENT and z/OS's ABSTR give them. They replace `primary`. */
  readonly at?: readonly { readonly volume: string; readonly firstTrack: number; readonly tracks: number }[];
  /** The data set grows while its volume has room, as BS2000 and CMS files do. */
  readonly elastic?: boolean;
}

export interface Creation {
  /** Empty: any public volume with room. */
  readonly volumes: readonly string[];
  /** "3390" or "3380". */
  readonly deviceType?: string;
  readonly space: SpaceRequest;
  readonly organization?: "sequential" | "partitioned" | "direct";
  /** An ISO date. */
  readonly expires?: string;
}

/** On the volume if one is named, else through the catalog. An alias is followed either way. */
export interface DatasetReference {
  readonly name: string;
  readonly volume?: string;
}

export interface DiskTarget extends DatasetReference {
  readonly kind: "disk";
  readonly member?: string;
  readonly append?: boolean;
  readonly releaseUnused?: boolean;
  /** A secondary amount that takes the place of the data set's own while this binding has it open. */
  readonly growth?: Pick<SpaceRequest, "unit" | "secondary">;
  /** Where files come into being at open: how to create and catalog it if a program writes it and it is missing. */
  readonly createAtOpen?: Creation;
  /** Opening it fails while another job holds the name in a conflicting way. For systems that lock at open. */
  readonly lockAtOpen?: "shared" | "exclusive";
}

export interface TapeTarget {
  readonly kind: "tape";
  /** Checked against the label on input if given. */
  readonly name?: string;
  /**
   * If empty: the tape on the drive; failing that, a scratch tape for output, and for input the tape that the
   * catalog names or the newest one in the rack with this name.
   */
  readonly serials: readonly string[];
  /** Job control cannot name a file's later volumes, so the operator finds them. */
  readonly namesFirstVolume?: boolean;
  /** If absent: where the drive stands, or 1. */
  readonly fileNumber?: number;
  readonly labels: "standard" | "none" | "bypass";
  /** The address of the drive, where job control names one. */
  readonly drive?: string;
  /** The drive is the one assigned to the logical unit that the program uses for this file. */
  readonly driveFromUnit?: boolean;
  readonly append?: boolean;
  readonly volumeLimit?: number;
  readonly expires?: string;
  /** Enter the written file in the shared catalog when it is closed, replacing an older tape entry. */
  readonly catalogAtClose?: boolean;
}

export type Target = (
  | DiskTarget
  | TapeTarget
  | { readonly kind: "cards"; readonly cards: readonly Card[] }
  /** `name` is what the spool lists it under, if not the binding's name. */
  | { readonly kind: "spool"; readonly name?: string }
  /** What is written here is submitted as a deck when the file is closed. */
  | { readonly kind: "internalReader" }
  | { readonly kind: "dummy" }
  /** A whole volume, for programs that work on its table of contents. */
  | { readonly kind: "volume"; readonly serial: string }
) & { readonly format?: FormatRequest };

export interface Binding {
  /** As job control spells it: DDSAVE1 on z/OS, SAVE1 on VSE. */
  readonly name: string;
  /** More than one is a concatenation. */
  readonly targets: readonly Target[];
  readonly place: Place;
  /** The most records that may be written, as OUTLIM sets it. */
  readonly recordLimit?: number;
  /** Why the file cannot be opened, on systems that look at its statements only then. */
  readonly fault?: { readonly id: string; readonly text: string; readonly meaning: string; readonly action: string };
}

/** What a logical unit is assigned to. An ignored unit makes its file a dummy. */
export type UnitAssignment = { readonly kind: "tape"; readonly drive: string } | { readonly kind: "ignore" | "other" };

/** A place to look for a module NAME: the member `prefix + NAME + suffix` of a library. */
export interface LibraryReference extends DatasetReference {
  readonly prefix?: string;
  readonly suffix?: string;
}

export interface StepRequest {
  readonly name: string;
  /** The step within a procedure, if `name` is the step that called it. */
  readonly procedureStep?: string;
  readonly program: string;
  readonly parameter?: string;
  readonly place: Place;
  readonly bindings: readonly Binding[];
  /** In a check: a procedure that was not found may bind more files, so none is reported as missing. */
  readonly partlyKnown?: boolean;
  /** By unit number: 11 is SYS011. */
  readonly units?: Readonly<Record<number, UnitAssignment>>;
  /** Searched in order, ahead of the site's link list. */
  readonly libraries: readonly LibraryReference[];
  /** After this many seconds on the site's clock the step abends S322. */
  readonly timeLimitSeconds?: number;
}

export type StepEnding =
  | { readonly kind: "code"; readonly code: number }
  | { readonly kind: "userAbend"; readonly code: number }
  /** `code` is three hex digits. `file` is the binding concerned, and `message` our own "IRDnnn text" line. */
  | {
      readonly kind: "systemAbend";
      readonly code: string;
      readonly reason: number;
      readonly file?: string;
      readonly message: string;
    }
  /** By the operator, or by the death of the process. Nothing more of the job runs. */
  | { readonly kind: "canceled" };

export interface StepOutcome {
  readonly ending: StepEnding;
  /** The step's result as users see it: "CC 0004", "ABEND U0035", "ABEND S806". */
  readonly retcode: string;
  /** The tapes that the program opened, by binding name, with the volumes it used. */
  readonly tapes: Readonly<
    Record<string, { readonly serials: readonly string[]; readonly fileNumber: number; readonly written: boolean }>
  >;
}
