import type { CodePage } from "../datasets/ebcdic.js";
import type { Place } from "../datasets/failure.js";
import type { Storage } from "../datasets/storage.js";
import type { Files } from "./files.js";
import type { Task } from "./task.js";

/** Ends the step with a user abend, such as U0035. The program has already said why. */
export class UserAbend extends Error {
  constructor(readonly code: number) {
    super(`user abend ${code}`);
  }
}

/** Advice beside the job. Without a place it points at the statement that binds `file`, or else at the step. */
export interface Advice {
  readonly severity: "note" | "warning" | "error";
  readonly message: string;
  readonly hint?: string;
  readonly id?: string;
  readonly place?: Place;
  readonly file?: string;
}

/** What a program may use while its step is only checked: nothing is run, and only in-stream cards can be read. */
export interface CheckContext {
  readonly system: "zos" | "bs2000" | "zvm" | "vse";
  /** The text of PARM, or "". */
  readonly parameter: string;
  /** Control cards are read as the real system reads them, without repairs. */
  readonly strict: boolean;
  readonly files: Pick<Files, "has" | "describe" | "require" | "readCards">;
  /** The site's ADARUN defaults. */
  readonly defaults: { readonly dbid: number; readonly device: string; readonly svc: number };
  advise(advice: Advice): void;
}

export interface Clock {
  /** Milliseconds since 1970; show it as UTC. It may leap forward between commands. */
  now(): number;
  /** Seconds for which the site's jobs have run in all. It stands still between commands, so timeouts use it. */
  runningSeconds(): number;
}

export interface Operator {
  /** Shows a line on the console and in the job's log. */
  tell(text: string): void;
  /** Commands sent to this job, oldest first. The program takes out those that it has obeyed. */
  readonly commands: string[];
}

/** Objects that active steps offer each other, as a nucleus offers itself to its users. They go when the step ends. */
export interface Services {
  offer(name: string, service: object): void;
  find(name: string): object | undefined;
  names(): string[];
}

export interface ProgramContext extends CheckContext {
  readonly job: { readonly id: string; readonly name: string; readonly step: string; readonly owner: string };
  readonly files: Files;
  /** In which the job's text is turned into bytes. */
  readonly codePage: CodePage;
  readonly clock: Clock;
  readonly operator: Operator;
  readonly services: Services;
  /** For system programs that work on the catalog and on volumes by name. */
  readonly storage: Pick<Storage, "volumes" | "catalog" | "tapes" | "findDataset" | "table">;
  /** Makes closed outputs and catalog changes durable, as a program must before it gives up their source. */
  commit(): void;
  /** The name of another active job that holds this data set, if there is one. */
  holderOf(dataset: string): string | undefined;
  /** Whether that job has not ended yet. */
  isJobActive(jobId: string): boolean;
  /** The bytes of a module, from the step's libraries or else the link list. */
  findModule(name: string): Buffer | undefined;
  /** Runs another program within this step, with more data sets bound by name. */
  call(program: string, parameter: string, files?: Readonly<Record<string, DynamicFile>>): Task<number>;
  /** Queues a deck through the internal reader, and gives the ids of its jobs. */
  submit(lines: readonly string[]): Task<string[]>;
  /** Says how far a long piece of work has come, for a progress bar. */
  progress(done: number, total: number): void;
}

/** A file that a program binds by itself, as TSO's ALLOCATE does. */
export type DynamicFile =
  | { readonly kind: "disk"; readonly name: string; readonly member?: string; readonly append?: boolean }
  | { readonly kind: "spool" | "dummy" };

/**
 * `run` returns the condition code. A `Failure` that it lets pass ends the step with a system abend and a diagnostic.
 * A canceled task is dropped where it stands, as on the real system: its `finally` blocks do not run.
 */
export interface Program {
  run(context: ProgramContext): Task<number>;
  /** Goes on, in a later command, from the state that a wait's `park` returned. */
  resume?(context: ProgramContext, state: unknown): Task<number>;
  /** Diagnoses the control cards and the files that they need, without running. */
  check?(context: CheckContext): Task<void>;
}
