import type { Card, Diagnostic } from "./cards.js";
import type { Interpretation } from "./directives.js";

export const DIALECT_NAMES = ["zos", "bs2000", "zvm", "vse"] as const;
export type DialectName = (typeof DIALECT_NAMES)[number];

/** What a pasted line is, which decides how the reader treats its blanks, ellipses and placeholders. */
export interface CardRole {
  /** "control" is a program's control card, such as ADARUN's or LIBR's; "data" is any other in-stream data. */
  readonly kind: "statement" | "control" | "data" | "comment";
  /** The offset at which a comment begins on a statement. */
  readonly commentStart?: number;
}

export interface SplitOptions {
  /** Make no repairs. */
  readonly strict: boolean;
  /** A name for a job that has none, made from the deck's file name: 1 to 8 capitals and digits. */
  readonly defaultJobName: string;
  /** The cards of a file in the deck's own folder, with placeholders filled; undefined if there is none. */
  companion(fileName: string): Card[] | undefined;
}

/** One job of a deck, as plain JSON data. */
export interface DeckJob {
  readonly name: string;
  /** After repairs. The interpreter needs nothing else. */
  readonly cards: readonly Card[];
  /** The job waits in the queue until the operator releases it. */
  readonly held?: boolean;
}

export interface JobIdentity {
  /** Such as JOB00012. */
  readonly id: string;
  readonly name: string;
  readonly owner: string;
  readonly strict: boolean;
  /** JCL symbols that came with the submission. Only z/OS has them. */
  readonly symbols?: Readonly<Record<string, string>>;
}

/** What a program wants a missing file to be. */
export interface FileNeed {
  readonly kind: "cards" | "print" | "input" | "output" | "direct";
  /** The logical unit that VSE uses if the file is on tape. */
  readonly tapeUnit?: number;
}

export interface Explanation {
  readonly id: string;
  readonly meaning: string;
  readonly action: string;
}

export interface Dialect {
  readonly name: DialectName;

  /** One role for each card. The cards are as pasted, without indentation common to the deck. */
  classify(cards: readonly Card[]): CardRole[];
  /** Makes this dialect's repairs, with a note for each, and cuts the deck into jobs. Errors are left to the jobs. */
  split(cards: readonly Card[], options: SplitOptions): { jobs: DeckJob[]; diagnostics: Diagnostic[] };
  /** Runs the job, and returns its result: "CC nnnn", "ABEND Unnnn", "ABEND Sxxx", "JCL ERROR" or "CANCELED". */
  interpret(job: DeckJob, identity: JobIdentity): Interpretation<string>;
  /**
   * Diagnoses every error in one pass and yields `run` once for each step, whatever its conditions; the engine then
   * checks the step's control cards. It may ask questions but changes nothing. What is not found is a warning.
   */
  check(job: DeckJob, identity: JobIdentity): Interpretation<void>;

  /** How this system spells a program's logical name: DDSAVE1 is SAVE1 on VSE. */
  fileName(logicalName: string): string;
  /** Where files are concatenated through their names: that of the one at `position`, which is 1 for the second. */
  concatenatedName?(fileName: string, position: number): string;
  /** The statements that would bind a missing file, for a hint. `fileName` is in this system's spelling. */
  statementFor(fileName: string, need: FileNeed): string;
  /** The console message that asks for a tape. Without a serial it asks for a scratch tape. */
  mountMessage(mount: { drive: string; serial?: string; jobName: string; stepName: string; dataset?: string }): string;
  /** Where and how the job's log shows a console message of one of its programs. */
  consoleLine(identity: JobIdentity, time: number, text: string): { file: string; line: string };
  /** The step name under which the spool lists the job's own files. */
  readonly logStep: string;
  /** Every message id that this dialect prints. */
  readonly explanations: readonly Explanation[];
  /** The id of the message for what the real system has and irondeck lacks. */
  readonly notEmulatedId: string;
}
