/** IRONUSER's way to its nucleus. */
import { nucleusNotActive } from "../../adabas/nucleus/messages.js";
import type { Nucleus } from "../../adabas/nucleus/nucleus.js";
import { RESPONSE, Response } from "../../adabas/nucleus/responses.js";
import { ownIdentity } from "../../adabas/nucleus/state.js";
import { UserCalls } from "../../adabas/nucleus/user-calls.js";
import { findNucleus, type RunningNucleus } from "../adarun/nucleus-link.js";
import type { ProgramContext } from "../program.js";
import { waitFor, type Task } from "../task.js";

const RETRY_SECONDS = 1;

/** Plain data, from which a parked job goes on. */
export interface Progress {
  /** The index of the statement that is being carried out. */
  statement: number;
  dbid: number;
  password?: string;
  code?: number;
  /** The start of the nucleus in which the user ids are valid. */
  session?: number;
  user?: number;
  workload?: unknown;
  failed: boolean;
}

export class Connection {
  constructor(
    readonly context: ProgramContext,
    readonly progress: Progress,
    /** Under MODE=SINGLE. */
    private readonly own?: RunningNucleus,
  ) {}

  /** Undefined once the session that the user opened is over. */
  get liveNucleus(): Nucleus | undefined {
    const nucleus = (this.own ?? findNucleus(this.context, this.progress.dbid))?.nucleus;
    const { session } = this.progress;
    return nucleus && (session === undefined || session === ownIdentity(nucleus.state).startedAt) ? nucleus : undefined;
  }

  get nucleus(): Nucleus {
    const nucleus = this.liveNucleus;
    if (nucleus) return nucleus;
    throw new Response(RESPONSE.notActive, nucleusNotActive(this.progress.dbid));
  }

  /** A private nucleus cannot outlive the command, so neither can its user. */
  get park(): (() => Progress) | undefined {
    return this.own ? undefined : () => this.progress;
  }

  /** Opens the user if no OPEN has. */
  get calls(): UserCalls {
    this.progress.user ??= this.openUser();
    return new UserCalls(this.nucleus, this.progress.user);
  }

  openUser(): number {
    const { nucleus, progress, context } = this;
    progress.session = ownIdentity(nucleus.state).startedAt;
    return UserCalls.open(nucleus, {
      jobId: context.job.id,
      jobName: context.job.name,
      password: progress.password,
      code: progress.code,
    }).id;
  }

  /** Returns whether a transaction had to be backed out. */
  closeUser(id: number | undefined): boolean {
    const nucleus = this.liveNucleus;
    if (!nucleus || id === undefined) return false;
    const calls = new UserCalls(nucleus, id);
    const wasOpen = calls.isInTransaction;
    calls.close();
    return wasOpen;
  }

  /** Waits until the user may update the record, store or commit. */
  *awaitTurn(record?: { file: number; isn: number }): Task<UserCalls> {
    for (;;) {
      const { calls } = this;
      const obstacle = calls.obstacle(record);
      if (!obstacle) return calls;
      const until = (): boolean => !this.liveNucleus || calls.obstacle(record)?.kind !== obstacle.kind;
      // A hold or a synchronization ends in time, so the clock must run on. Full logs may take a later command.
      yield* waitFor({
        reason: obstacle.reason,
        until,
        ...(obstacle.kind === "log" ? { park: this.park } : { timeoutSeconds: RETRY_SECONDS }),
      });
    }
  }
}
