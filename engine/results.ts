/** What the library returns and `--json` prints. Fields are added over time, and never removed or changed. */
import type { DeltaSaveStatus } from "../utilities/aos/results.js";

export type DialectName = "zos" | "bs2000" | "zvm" | "vse";
export type CodePageName = "037" | "273" | "500" | "1047" | "1140";

export interface Diagnostic {
  readonly severity: "note" | "warning" | "error";
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
  /** What to type or do instead. */
  readonly hint?: string;
  /** The id of the message that the job printed for it. */
  readonly id?: string;
}

export interface Step {
  readonly name: string;
  /** The step within a procedure, where `name` is the step that called it. */
  readonly procedureStep?: string;
  readonly program: string;
  /** As a job's, or "FLUSH" for a step that did not run. */
  readonly retcode: string | null;
}

export interface SpoolFile {
  readonly step: string;
  readonly procedureStep?: string;
  readonly ddname: string;
  readonly text: string;
}

export interface JobSummary {
  readonly id: string;
  readonly name: string;
  readonly owner: string;
  readonly dialect: DialectName;
  readonly status: "INPUT" | "ACTIVE" | "OUTPUT";
  /** "CC nnnn", "ABEND Unnnn", "ABEND Sxxx", "JCL ERROR" or "CANCELED"; null until the job has ended. */
  readonly retcode: string | null;
  /** On the site's clock, in ISO form. */
  readonly submitted: string;
  /** Likewise, once the job has got so far. */
  readonly started?: string;
  readonly ended?: string;
  /** What a job that has not ended waits for. */
  readonly waitingFor?: string;
  readonly steps: readonly Step[];
}

export interface Job extends JobSummary {
  readonly spool: readonly SpoolFile[];
}

export interface JobsResult {
  readonly jobs: readonly Job[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface ConsoleLine {
  readonly time: string;
  /** The job that wrote the line, unless the system did. */
  readonly jobId?: string;
  readonly text: string;
}

export interface SubmitResult extends JobsResult {
  /** What appeared on the console meanwhile, from any job. */
  readonly console: readonly ConsoleLine[];
}

export interface ConsoleResult {
  readonly accepted: boolean;
  readonly console: readonly ConsoleLine[];
}

/** After an `aos` function. */
export interface AosResult extends DeltaSaveStatus {
  readonly dbid: number;
  /** The name of its job, or null while it is down. */
  readonly nucleus: string | null;
  readonly console: readonly ConsoleLine[];
}

export interface CheckedFile {
  readonly file: string;
  readonly dialect: DialectName | null;
  readonly jobs: readonly { readonly name: string; readonly steps: readonly Omit<Step, "retcode">[] }[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface DatasetSummary {
  readonly name: string;
  readonly kind: "disk" | "tape" | "alias" | "generationGroup";
  /** What an alias stands for. */
  readonly target?: string;
  readonly volumes: readonly string[];
  /** PS, PO, DA or VS. */
  readonly dsorg?: string;
  readonly recfm?: string;
  readonly lrecl?: number;
  readonly blksize?: number;
  readonly tracks?: number;
  readonly usedTracks?: number;
  readonly extents?: number;
}

export interface VolumeSummary {
  readonly volser: string;
  readonly model: string;
  readonly cylinders: number;
  readonly tracks: number;
  readonly freeTracks: number;
  readonly largestFreeTracks: number;
}

export interface TapeSummary {
  readonly volser: string;
  readonly bytes: number;
  readonly files: readonly {
    readonly number: number;
    readonly name: string;
    readonly recfm: string;
    readonly lrecl: number;
    readonly blksize: number;
    readonly blocks: number;
    readonly created: string;
    /** "continued" on another volume, or "cut" short without trailer labels. */
    readonly ending: "complete" | "continued" | "cut";
  }[];
}

export interface Snapshot {
  readonly name: string;
  /** On the site's clock, in ISO form. */
  readonly time: string;
  /** What it takes on the host. */
  readonly bytes: number;
}

export interface VerifyResult {
  /** One for each damaged data set, tape, job log or snapshot; none if the site is sound. */
  readonly damage: readonly { readonly id: string; readonly message: string; readonly hint: string }[];
}

/** Whether a job is still at work, or has ended with a code of 4 or less. */
export function succeeded(job: Pick<JobSummary, "retcode">): boolean {
  return job.retcode === null || /^CC 000[0-4]$/.test(job.retcode);
}
