import type { Storage } from "../../datasets/storage.js";
import { JobQueue } from "../jobs/queue.js";
import { Reservations } from "../jobs/reservations.js";
import type { ConsoleLine } from "../results.js";
import type { UserProgram } from "../steps/user-program.js";
import { SiteClock, type ClockState } from "./clock.js";
import type { Settings } from "./settings.js";

export interface Progress {
  readonly jobName: string;
  readonly step: string;
  readonly done: number;
  readonly total: number;
}

/** What the caller brings to one command. */
export interface Surroundings {
  readonly programs: ReadonlyMap<string, UserProgram>;
  /** Cancels the jobs that are at work. */
  readonly signal?: Pick<AbortSignal, "aborted">;
  readonly onProgress?: (progress: Progress) => void;
  /** Is called now and then while jobs run, at a moment when none is in the middle of its turn. */
  readonly betweenTurns?: () => Promise<void>;
}

interface SiteRecord {
  settings: Settings;
  readonly clock: ClockState;
}

/** Each log file holds the console lines of this many jobs, so that recent lines can be read without the old. */
const JOBS_PER_CONSOLE_LOG = 100;

/** A site that is open, under its lock, for the length of one command. */
export class Machine {
  readonly clock: SiteClock;
  readonly jobs: JobQueue;
  readonly reservations: Reservations;
  readonly services = new Map<string, object>();
  /** The console lines of this command. */
  readonly console: ConsoleLine[] = [];
  /** True while a scheduler runs the jobs. */
  jobsAwake = false;
  private storedConsoleLines = 0;

  constructor(
    readonly storage: Storage,
    private readonly record: SiteRecord,
    readonly surroundings: Surroundings,
  ) {
    this.clock = new SiteClock(record.clock);
    this.jobs = new JobQueue(storage, this.clock);
    this.reservations = new Reservations(this.jobs, storage.catalog);
  }

  /** Undefined if the storage holds no site yet. */
  static open(storage: Storage, surroundings: Surroundings): Machine | undefined {
    const record = storage.table<SiteRecord>("site").get("site");
    return record && new Machine(storage, structuredClone(record), surroundings);
  }

  get settings(): Settings {
    return this.record.settings;
  }

  configure(changes: Partial<Settings>): void {
    this.record.settings = { ...this.record.settings, ...changes };
  }

  tell(text: string, jobId?: string): void {
    this.console.push({ time: this.clock.iso(), ...(jobId && { jobId }), text });
  }

  /** The console lines of at least the last hundred jobs. */
  recentConsole(): ConsoleLine[] {
    const page = this.consolePage();
    const stored = [page - 1, page].flatMap((number) => this.storage.log<ConsoleLine[]>(`console-${number}`).read());
    return [...stored.flat(), ...this.console.slice(this.storedConsoleLines)];
  }

  commit(): void {
    if (this.console.length > this.storedConsoleLines) {
      this.storage.log(`console-${this.consolePage()}`).append(this.console.slice(this.storedConsoleLines));
      this.storedConsoleLines = this.console.length;
    }
    this.jobs.store();
    this.storage.table<SiteRecord>("site").set("site", structuredClone(this.record));
    this.storage.commit();
  }

  private consolePage(): number {
    return 1 + Math.floor(this.jobs.lastNumber / JOBS_PER_CONSOLE_LOG);
  }
}
