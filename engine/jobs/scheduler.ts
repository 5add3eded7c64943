/**
 * Lets the active jobs take turns on the site's clock.
 *
 *   S1  The job that is due first runs next; among equals, the one that has waited longest.
 *   S2  A background timeout comes due only while some job in the foreground has work or a timeout ahead.
 *   S3  A user's job starts when nothing else can go on. A job that a job submitted starts at once.
 *       A timeout counts as going on, unless its wait `admitsJobs`.
 *   S4  When nothing can go on or start, a wait that cannot be parked abends S522, and all others are parked.
 */
import { loadDialect } from "../../jcl/dialects.js";
import type { Pause, Task } from "../../utilities/task.js";
import type { Machine } from "../site/machine.js";
import { runJob } from "./interpreter.js";
import type { QueuedJob } from "./job.js";

interface Runner {
  readonly job: QueuedJob;
  readonly task: Task<void>;
  wait?: Extract<Pause, { kind: "wait" }>;
  /** In running seconds; Infinity for a wait without a timeout. */
  due: number;
  /** The job's last wait was a background one, so the work that follows it does not move other background jobs. */
  background: boolean;
}

/** How long jobs may run before signals and timers get a turn. */
const HOST_TURN_MILLISECONDS = 50;

export class Scheduler {
  private runners: Runner[] = [];
  private lastHostTurn = Date.now();

  constructor(private readonly machine: Machine) {}

  /** Ends the jobs that an earlier process left in the middle of their work. */
  async recover(): Promise<void> {
    for (const job of this.machine.jobs.unfinished()) {
      if (job.row.status !== "ACTIVE" || job.row.parked) continue;
      job.interruption = "canceled";
      const runner = await this.start(job, true);
      while (this.runners.includes(runner)) await this.giveTurn(runner);
    }
  }

  /** Brings the parked jobs back to where they waited, oldest first. */
  async resume(): Promise<void> {
    const parked = this.machine.jobs.unfinished().filter((job) => job.row.parked);
    if (parked.length === 0) return;
    for (const job of parked) job.row.parked = false;
    this.machine.commit();
    for (const job of parked) await this.giveTurn(await this.start(job));
  }

  /** Runs until every job has ended or can go on only through a later command. */
  async run(): Promise<void> {
    for (;;) {
      await this.giveHostTurn();
      const submitted = this.queued().find((job) => job.row.parent);
      const runner = submitted ? await this.start(submitted) : (this.nextDue() ?? (await this.startOrEndWait()));
      if (!runner) return;
      await this.giveTurn(runner);
    }
  }

  /** The youngest first, so that a nucleus is still there when its users are parked. */
  park(): void {
    for (const { job, wait } of this.runners.toSorted((a, b) => b.job.row.id.localeCompare(a.job.row.id))) {
      wait?.park?.();
      job.row.parked = true;
      job.row.waitingFor = wait?.reason;
    }
    this.runners = [];
    this.machine.services.clear();
    this.machine.commit();
  }

  private queued(): QueuedJob[] {
    return this.machine.jobs.unfinished().filter((job) => job.row.status === "INPUT" && !job.row.held);
  }

  private async start(job: QueuedJob, cutOff: boolean = false): Promise<Runner> {
    const task = runJob(this.machine, job, await loadDialect(job.row.dialect), cutOff);
    const runner: Runner = { job, task, due: 0, background: false };
    this.runners.push(runner);
    return runner;
  }

  private async startOrEndWait(): Promise<Runner | undefined> {
    const [next] = this.queued();
    if (next) return this.start(next);
    const stuck = this.runners.findLast((runner) => runner.wait && !runner.wait.park);
    if (stuck) stuck.job.interruption = "endlessWait";
    return stuck;
  }

  private nextDue(): Runner | undefined {
    const now = this.machine.clock.runningSeconds();
    const standsBack = (runner: Runner): boolean => runner.wait?.admitsJobs === true && this.queued().length > 0;
    const foregroundAhead = this.runners.some(
      (runner) => !runner.background && runner.due < Infinity && !standsBack(runner),
    );
    let next: Runner | undefined;
    let nextDue = Infinity;
    for (const runner of this.runners) {
      const woken = runner.job.interruption !== undefined || runner.wait?.until() === true;
      if (!woken && (runner.wait?.background ? !foregroundAhead : standsBack(runner))) continue;
      const due = woken ? now : Math.max(now, runner.due);
      if (due < nextDue) [next, nextDue] = [runner, due];
    }
    if (next) this.machine.clock.runTo(nextDue);
    return next;
  }

  private async giveTurn(runner: Runner): Promise<void> {
    let turn = runner.task.next();
    while (!turn.done && turn.value.kind === "host") {
      await turn.value.promise;
      if (turn.value.unwinds) {
        runner.wait = undefined;
        this.cancelIfAborted();
      }
      turn = runner.task.next();
    }
    this.runners.splice(this.runners.indexOf(runner), 1);
    if (turn.done) return;
    const pause = turn.value;
    const now = this.machine.clock.runningSeconds();
    if (pause.kind === "wait") {
      runner.wait = pause;
      runner.due = now + (pause.timeoutSeconds ?? Infinity);
      runner.background = pause.background === true;
    } else if (pause.kind === "work") {
      runner.wait = undefined;
      runner.due = now + pause.seconds;
    }
    this.runners.push(runner);
  }

  private async giveHostTurn(): Promise<void> {
    if (Date.now() - this.lastHostTurn >= HOST_TURN_MILLISECONDS) {
      await new Promise((resolve) => setImmediate(resolve));
      await this.machine.surroundings.betweenTurns?.();
      this.lastHostTurn = Date.now();
    }
    this.cancelIfAborted();
  }

  private cancelIfAborted(): void {
    if (!this.machine.surroundings.signal?.aborted) return;
    for (const job of this.machine.jobs.added) {
      const idle = this.runners.some((runner) => runner.job === job && runner.wait?.park);
      if (!idle && job.row.status !== "OUTPUT") cancel(job);
    }
    // A job of an earlier command may be at work too, once the console has released it.
    for (const { job, wait, background } of this.runners) if (!wait && !background && job.row.step) cancel(job);
  }
}

export function cancel(job: QueuedJob): void {
  if (job.row.status === "ACTIVE") job.interruption = "canceled";
  else Object.assign(job.row, { status: "OUTPUT", retcode: "CANCELED", held: undefined, waitingFor: undefined });
}
