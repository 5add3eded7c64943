import { directoryLocation, memoryLocation } from "../datasets/location.js";
import type { SiteLocation } from "../datasets/storage.js";
import type { AosFunction, AosOptions } from "./commands/aos.js";
import {
  catalogTape,
  listDatasets,
  tapeNamed,
  tapeSummary,
  volumeSerial,
  volumeSummary,
} from "./commands/inventory.js";
import { submit, type DeckOptions, type DeckSource, type SubmitOptions } from "./commands/submit.js";
import type { GetOptions, PutOptions } from "./commands/transfer.js";
import type * as Drills from "./drills/results.js";
import type { ExplainResult } from "./explain/results.js";
import { jobId, jobNumber } from "./jobs/queue.js";
import type { RecoveryOptions, RecoveryPlan, Rehearsal } from "./recovery/results.js";
import { RequestRefused } from "./refusal.js";
import type * as Results from "./results.js";
import type { ReplayOptions, ReplayResult } from "./runbooks/results.js";
import { withMachine, withSnapshots, withStorage } from "./site/access.js";
import { checkInitOptions, createSite, type InitOptions } from "./site/creation.js";
import { Machine, type Progress } from "./site/machine.js";
import type { UserProgram } from "./steps/user-program.js";

/** A deck's text, a named deck, or several of them. */
export type Decks = string | DeckSource | readonly (string | DeckSource)[];

/** For the commands that run jobs. */
export interface RunOptions {
  /** Cancels the jobs that are at work. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

function sourcesOf(decks: Decks): DeckSource[] {
  return [decks].flat().map((deck) => (typeof deck === "string" ? { file: "deck", content: deck } : deck));
}

/** Reads and expands decks and their control cards without a site. Nothing runs. */
export async function check(decks: Decks, options: DeckOptions = {}): Promise<{ files: Results.CheckedFile[] }> {
  return (await import("./commands/check.js")).check(sourcesOf(decks), options);
}

/** Says what a message id, abend, return code, response code, DD name, utility, function or parameter means. */
export async function explain(code: string): Promise<ExplainResult> {
  return (await import("./explain/index.js")).explain(code);
}

/** The drills that come with the package, from easy to hard. */
export async function listDrills(): Promise<Drills.DrillSummary[]> {
  return (await import("./drills/index.js")).listDrills();
}

/**
 * A virtual mainframe. Each method is one command: it waits for the site's lock, does its work, makes it durable and
 * lets go, so any number of objects and processes may share a site. A request that cannot be met throws `RequestRefused`.
 */
export class Site {
  private readonly programs = new Map<string, UserProgram>();

  /** Use `Site.at` or `Site.inMemory`. */
  constructor(location: never);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- the declarations show only the first
  constructor(location: SiteLocation);
  constructor(/** @internal */ readonly location: SiteLocation) {}

  /** The site in a directory. If there is none, `init` makes it, and any other command makes the starter scene. */
  static at(directory: string): Site {
    return new Site(directoryLocation(directory));
  }

  /** As `at`, for a site that lasts as long as this object. */
  static async inMemory(): Promise<Site> {
    return new Site(await memoryLocation());
  }

  exists(): boolean {
    return this.location.holdsSite();
  }

  /** Makes the site. It never overwrites one. */
  async init(options: InitOptions = {}): Promise<this> {
    checkInitOptions(options);
    await withStorage(this.location, async (storage) => {
      const surroundings = { programs: this.programs };
      if (!Machine.open(storage, surroundings)) return createSite(storage, options, surroundings);
      throw new RequestRefused(`there is a site in ${this.location.description} already`, {
        hint: "Choose another folder with --site, or remove this one yourself.",
      });
    });
    return this;
  }

  /** An independent copy in memory, on which jobs can be tried. */
  async copy(): Promise<Site> {
    const copy = new Site(await this.location.copyToMemory());
    for (const [name, program] of this.programs) copy.registerProgram(name, program);
    return copy;
  }

  /** Lets the jobs that this object runs name a program of your own. */
  registerProgram(name: string, program: UserProgram): void {
    if (!/^[A-Z@#$][A-Z0-9@#$]{0,7}$/.test(name)) {
      throw new RequestRefused(`${name} is no program name`, {
        hint: "A name has 1 to 8 capitals and digits, and starts with a letter.",
      });
    }
    this.programs.set(name, program);
  }

  /** Returns when the jobs have ended, or can go on only through a later command. */
  submit(decks: Decks, options: SubmitOptions & RunOptions = {}): Promise<Results.SubmitResult> {
    return this.use((machine) => submit(machine, sourcesOf(decks), options), options);
  }

  /** As the function `check`, with this site's procedures and data sets if it exists. */
  async check(decks: Decks, options: DeckOptions = {}): Promise<{ files: Results.CheckedFile[] }> {
    if (!this.exists()) return check(decks, options);
    const command = await import("./commands/check.js");
    return withStorage(this.location, (storage) =>
      command.check(sourcesOf(decks), options, Machine.open(storage, { programs: this.programs })),
    );
  }

  async console(command: string, options: RunOptions = {}): Promise<Results.ConsoleResult> {
    const { consoleCommand } = await import("./commands/console.js");
    return this.use((machine) => consoleCommand(machine, command), options);
  }

  /** The Delta Save menu of the Adabas Online System. Every function but status works through the active nucleus. */
  async aos(name: AosFunction, options: AosOptions & RunOptions = {}): Promise<Results.AosResult> {
    const { aos } = await import("./commands/aos.js");
    return this.use((machine) => aos(machine, name, options), options);
  }

  /** Where there is no site yet, it is made with the runbook's scene. */
  async replay(
    runbookFile: string,
    options: ReplayOptions & RunOptions & Pick<InitOptions, "clock"> = {},
  ): Promise<ReplayResult> {
    const { readRunbook, replay } = await import("./runbooks/replay.js");
    const runbook = readRunbook(runbookFile);
    if (!this.exists()) await this.init({ scene: runbook.scene, clock: options.clock });
    return this.use((machine) => replay(machine, runbook, options), options);
  }

  /** Reads the saves and logs, says how far they lead, and writes the job that goes there. It changes nothing. */
  async planRecovery(options: RecoveryOptions = {}): Promise<RecoveryPlan> {
    const { planRecovery } = await import("./recovery/plan.js");
    return this.use(async (machine) => (await planRecovery(machine, options)).plan);
  }

  /** Wipes the database in a copy of the site, runs the plan's job there, and checks what it brings back. */
  async rehearseRecovery(options: RecoveryOptions & RunOptions = {}): Promise<Rehearsal> {
    const { rehearse } = await import("./recovery/rehearsal.js");
    await this.use(() => undefined);
    return (await this.copy()).use((machine) => rehearse(machine, options), options);
  }

  listJobs(): Promise<Results.JobSummary[]> {
    return this.use((machine) => machine.jobs.list());
  }

  /** By id, such as JOB00012 or 12, or the newest job of a name. */
  showJob(idOrName: string): Promise<Results.JobsResult> {
    return this.use(({ jobs }) => {
      const named = (): string => jobs.list().findLast(({ name }) => name === idOrName.toUpperCase())?.id ?? "";
      const job = jobs.find(jobId(jobNumber(idOrName))) ?? jobs.find(named());
      if (!job) throw new RequestRefused(`there is no job ${idOrName}`, { hint: "See `irondeck jobs list`." });
      return { jobs: [job.result()], diagnostics: job.diagnostics() };
    });
  }

  /** As the function `explain`, and for a job's id what happened in it. It makes no site. */
  async explain(code: string): Promise<ExplainResult> {
    return (await import("./explain/index.js")).explain(code, this.location);
  }

  /** In a pattern `%` is one character, `*` part of a qualifier and `**` any qualifiers. */
  listDatasets(pattern?: string): Promise<Results.DatasetSummary[]> {
    return this.use(({ storage }) => listDatasets(storage, pattern));
  }

  /** Hands over the content of `NAME` or `NAME(MEMBER)` in pieces. Text is UTF-8, a line for each record. */
  async streamDataset(name: string, write: (piece: Uint8Array) => void, options: GetOptions = {}): Promise<void> {
    const { getDataset } = await import("./commands/transfer.js");
    return this.use((machine) => {
      for (const piece of getDataset(machine, name, options)) write(piece);
    });
  }

  async getDataset(name: string, options: GetOptions = {}): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    await this.streamDataset(name, (piece) => pieces.push(piece), options);
    return Buffer.concat(pieces);
  }

  /** Creates or replaces a data set or member. */
  async putDataset(name: string, content: string | Uint8Array, options: PutOptions = {}): Promise<{ records: number }> {
    const { putDataset } = await import("./commands/transfer.js");
    return this.change((machine) => ({ records: putDataset(machine, name, content, options) }));
  }

  listVolumes(): Promise<Results.VolumeSummary[]> {
    return this.use(({ storage }) => storage.volumes.list().map(volumeSummary));
  }

  /** Only jobs that name the new volume use it. */
  addVolume(volser: string, model: string = "3390-3"): Promise<Results.VolumeSummary> {
    return this.change(({ storage }) =>
      volumeSummary(storage.volumes.add(volumeSerial(volser), model.toUpperCase(), { isPublic: false })),
    );
  }

  listTapes(): Promise<Results.TapeSummary[]> {
    return this.use(({ storage }) => storage.tapes.list().map(tapeSummary));
  }

  /** Hands over the tape's AWSTAPE image in pieces. */
  exportTape(volserOrDataset: string, write: (piece: Uint8Array) => void): Promise<Results.TapeSummary> {
    return this.use(({ storage }) => {
      const tape = tapeNamed(storage, volserOrDataset);
      for (const piece of storage.tapes.exportImage(tape.serial)) write(piece);
      return tapeSummary(tape);
    });
  }

  /** `volser` puts the tape in the rack under another serial. `catalog` enters its files under the names on their labels. */
  importTape(
    image: Uint8Array | Iterable<Uint8Array>,
    options: { readonly volser?: string; readonly replace?: boolean; readonly catalog?: boolean } = {},
  ): Promise<Results.TapeSummary> {
    function* pieces(): Iterable<Buffer> {
      for (const piece of ArrayBuffer.isView(image) ? [image] : image)
        yield Buffer.from(piece.buffer, piece.byteOffset, piece.byteLength);
    }
    return this.change(({ storage }) => {
      const serial = options.volser === undefined ? undefined : volumeSerial(options.volser);
      const tape = storage.tapes.importImage(pieces(), { serial, replace: options.replace });
      if (options.catalog) catalogTape(storage, tape);
      return tapeSummary(tape);
    });
  }

  /** Keeps the site's present state, with its active jobs. A name has 1 to 40 letters, digits, dots and dashes. */
  async saveSnapshot(name: string): Promise<Results.Snapshot> {
    if (!/^[\w.-]{1,40}$/.test(name)) {
      throw new RequestRefused(`${name} is no name for a snapshot`, {
        hint: "Use 1 to 40 letters, digits, dots and dashes.",
      });
    }
    const time = await this.use(({ clock }) => clock.iso());
    return withSnapshots(this.location, (snapshots) => snapshots.save(name, time));
  }

  listSnapshots(): Promise<Results.Snapshot[]> {
    return withSnapshots(this.location, (snapshots) => snapshots.list());
  }

  /** All that has happened since is lost. The snapshots stay. */
  restoreSnapshot(name: string): Promise<void> {
    return withSnapshots(this.location, (snapshots) => snapshots.restore(name));
  }

  deleteSnapshot(name: string): Promise<void> {
    return withSnapshots(this.location, (snapshots) => snapshots.remove(name));
  }

  /** By its name or folder. It replaces an untouched scene or an earlier drill, and refuses a site with other work. */
  async startDrill(nameOrPath: string, options: Drills.DrillOptions = {}): Promise<Drills.DrillBriefing> {
    return (await import("./drills/index.js")).startDrill(this, nameOrPath, options);
  }

  async showDrill(): Promise<Drills.DrillBriefing> {
    return (await import("./drills/index.js")).showDrill(this);
  }

  async checkDrill(): Promise<Drills.DrillVerdict> {
    return (await import("./drills/index.js")).checkDrill(this);
  }

  /** Each call gives one hint more. */
  async hintDrill(): Promise<Drills.DrillHints> {
    return (await import("./drills/index.js")).hintDrill(this);
  }

  /** Runs the model solution from the drill's start. An attempt is kept as a snapshot. */
  async solveDrill(options: Drills.SolveOptions = {}): Promise<Drills.DrillSolution> {
    return (await import("./drills/index.js")).solveDrill(this, options);
  }

  /** Reads all that the site and its snapshots hold against their checksums. It changes nothing. */
  async verify(): Promise<Results.VerifyResult> {
    const { verify } = await import("./commands/verify.js");
    return verify(this.location);
  }

  private use<Result>(
    action: (machine: Machine) => Result | Promise<Result>,
    { signal, onProgress }: RunOptions = {},
  ): Promise<Result> {
    return withMachine(this.location, { programs: this.programs, signal, onProgress }, action);
  }

  private change<Result>(action: (machine: Machine) => Result): Promise<Result> {
    return this.use((machine) => {
      const result = action(machine);
      machine.configure({ ownData: true });
      machine.commit();
      return result;
    });
  }
}
