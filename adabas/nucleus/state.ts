/** What a nucleus knows beside the blocks and Work. It is plain data, kept with the job between commands. */
import type { LogIdentity } from "../log/blocks.js";
import type { LogPosition } from "../log/log-writer.js";

/** TT and the idle limits count in these. */
export const SECONDS_PER_TIMER_UNIT = 1.048576;

/** An element of the user queue. Times are running seconds. */
export interface User {
  readonly id: number;
  readonly jobId: string;
  readonly jobName: string;
  /** A utility's element stays when its job is canceled, until STOPU. */
  readonly utility?: string;
  readonly password?: string;
  /** The cipher code. */
  readonly code?: number;
  readonly accessed: number[];
  readonly updated: number[];
  lastCommandAt: number;
  transactionBeganAt?: number;
  /** Why the nucleus backed the user out. The next command gets it as response 9. */
  backedOut?: string;
}

export interface Settings {
  TT: number;
  TNAA: number;
  TNAE: number;
  TNAX: number;
  READONLY: boolean;
  UTIONLY: boolean;
}

/** LOCKF bars everyone, LOCKU all but utilities, LOCKX all but exclusive users; ALOCKF lets present users finish. */
export type FileLock = "LOCKF" | "LOCKU" | "LOCKX" | "ALOCKF";

export interface OnlineSave {
  readonly jobId: string;
  readonly files: readonly number[] | "all";
  /** The files that have been updated since it began. */
  readonly changedFiles?: number[];
}

export interface NucleusState {
  readonly identity: LogIdentity;
  /** When this nucleus started, if it goes on with the session of one that failed. */
  readonly restartedAt?: number;
  readonly jobId: string;
  readonly jobName: string;
  readonly settings: Settings;
  /** Started with READONLY=YES: it has no Work and no log, and cannot be made to update. */
  readonly startedReadOnly: boolean;
  /** ADARUN DSF=YES. */
  readonly deltaSave: boolean;
  /** PLOGRQ=SEL: only online saves are logged. */
  readonly logsOnlySaves: boolean;
  readonly logging: "none" | "sequential" | "dual" | "multiple";
  /** The protection log data sets in use, which ADDPLOG and DELPLOG change. */
  protectionLogs: { readonly number: number; readonly device: string }[];
  users: User[];
  lastUserId: number;
  readonly fileLocks: Record<number, FileLock>;
  /** New transactions wait, and those still open at the deadline are backed out. */
  synchronization?: { readonly deadline: number };
  /** The online dump status: changed blocks go to the protection log. */
  onlineSave?: OnlineSave;
  ending?: "ADAEND" | "HALT" | "CANCEL";
  /** SYNCC was given, and its checkpoint waits for the synchronization. */
  checkpointWanted?: boolean;
  /** Whether the operator has been told that every log is full. */
  toldOfFullLogs?: boolean;
  /** For each kind of log: the copy jobs that the user exit has submitted, and the last name that it gave a copy. */
  exitCalls?: Partial<Record<"PLOG" | "CLOG", { readonly jobIds: string[]; readonly qualifiers: string }>>;
  /** The usage of the DLOG area when the nucleus last looked; undefined while logging is off. */
  dlogPercentSeen?: number;
  sequence: number;
  protectionLog?: LogPosition;
  commandLog?: LogPosition;
  readonly counts: { commands: number; commits: number; backouts: number; logSwitches: number };
}

/** Tells the nucleus from a failed one of the same session. Work, the command log and user ids go by it. */
export function ownIdentity({ identity, restartedAt }: NucleusState): LogIdentity {
  return restartedAt === undefined ? identity : { ...identity, startedAt: restartedAt };
}
