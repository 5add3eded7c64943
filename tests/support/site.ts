import type { Storage } from "../../datasets/storage.js";
import {
  Site,
  type Decks,
  type InitOptions,
  type Job,
  type SubmitOptions,
  type SubmitResult,
} from "../../engine/index.js";
import { withStorage } from "../../engine/site/access.js";

export const TEST_CLOCK = new Date("2026-03-10T08:00:00Z");

const through = process.env["THROUGH"] === "command" ? await import("./command-site.js") : undefined;

/** A place for a site: in memory, or with THROUGH=command on disk and behind the built command. */
export async function newSite(): Promise<Site> {
  return through ? new through.CommandSite() : Site.inMemory();
}

const built = new Map<string, Promise<Site>>();

/** A site of its own. Each scene is built once for a test file, and then copied. */
export async function testSite(scene = "empty", options: InitOptions = {}): Promise<Site> {
  const key = JSON.stringify([scene, options]);
  if (!built.has(key))
    built.set(
      key,
      newSite().then((site) => site.init({ scene, clock: TEST_CLOCK, ...options })),
    );
  return (await built.get(key)!).copy();
}

/** A template tag that drops the first line break and the indentation that all lines share. */
export function deck(strings: TemplateStringsArray, ...values: unknown[]): string {
  const written = strings.join("\0").replace(/^\n/, "").trimEnd().split("\n");
  const indentation = Math.min(...written.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  let next = 0;
  return `${written.map((line) => line.slice(indentation)).join("\n")}\n`.replaceAll("\0", () =>
    String(values[next++]),
  );
}

export interface Ran extends Job, Pick<SubmitResult, "jobs" | "diagnostics" | "console"> {
  /** The text of every spool file of that name, or of all. */
  output(ddname?: string): string;
  /** The messages and hints of all errors and warnings. */
  problems: string;
}

/** Submits decks and gives the first job, with the whole result beside it. */
export async function run(site: Site, decks: Decks, options: SubmitOptions = {}): Promise<Ran> {
  const result = await site.submit(decks, options);
  const job = result.jobs[0]!;
  const problems = result.diagnostics.filter(({ severity }) => severity !== "note");
  return {
    ...job,
    ...result,
    output: (ddname) =>
      job.spool.flatMap((file) => (ddname === undefined || file.ddname === ddname ? [file.text] : [])).join(""),
    problems: problems.map(({ message, hint }) => `${message} ${hint ?? ""}`).join("\n"),
  };
}

/** As `run`, for a job that must end with code 0 or stay active. Otherwise it throws, with the job's output. */
export async function runWell(site: Site, decks: Decks, options: SubmitOptions = {}): Promise<Ran> {
  const ran = await run(site, decks, options);
  const failed = ran.jobs.find(({ retcode }) => retcode !== null && retcode !== "CC 0000");
  if (failed) throw new Error(`${failed.name} gave ${failed.retcode}\n${ran.problems}\n${ran.output().slice(-3000)}`);
  return ran;
}

/** Looks at, or tampers with, what has reached the site's disks. */
export function onDisk<Result>(site: Site, action: (storage: Storage) => Result): Promise<Result> {
  return withStorage(site.location, (storage) => {
    const result = action(storage);
    storage.commit();
    return result;
  });
}

export async function textOf(site: Site, dataset: string): Promise<string> {
  return Buffer.from(await site.getDataset(dataset)).toString();
}

export async function bytesOf(site: Site, dataset: string): Promise<Buffer> {
  return Buffer.from(await site.getDataset(dataset, { binary: true }));
}
