import { RequestRefused, succeeded } from "../../../engine/index.js";
import {
  chosenSite,
  deckCommand,
  deckOptions,
  deckOptionsFrom,
  EXIT,
  memoryOption,
  output,
  pairs,
  readDecks,
  repeated,
  running,
} from "../options.js";
import { showDiagnostics } from "../show-diagnostics.js";
import { showConsole, showJob, showSpool } from "../show-jobs.js";
import { paint } from "../terminal.js";

const HIGHEST_CODE = 4095;

function assumptions(given: string[] | undefined): Record<string, number> {
  const entries = Object.entries(pairs("assume", given)).map(([program, code]) => {
    if (/^\d+$/.test(code) && Number(code) <= HIGHEST_CODE) return [program.toUpperCase(), Number(code)] as const;
    throw new RequestRefused(`--assume ${program}=${code} needs a condition code from 0 to ${HIGHEST_CODE}`);
  });
  return Object.fromEntries(entries);
}

export const submitCommand = deckCommand(
  "submit",
  "Run decks",
  {
    ...deckOptions,
    assume: { ...repeated, describe: "Assume that a program ends with a code: PGM=RC" },
    print: { type: "boolean", describe: "Print the spool too" },
    memory: memoryOption,
  },
  async (given) => {
    const sources = readDecks(given.decks);
    const options = { ...deckOptionsFrom(given), assume: assumptions(given.assume) };
    const site = await chosenSite(given);
    const result = await running((run) => site.submit(sources, { ...options, ...run }));
    const own = new Set(result.jobs.flatMap((job) => (job.status === "OUTPUT" ? [job.id] : [])));
    const failed = result.jobs.find((job) => !succeeded(job));
    output(given, result, () => [
      ...(given.print ? result.jobs.flatMap(showSpool) : []),
      ...showConsole(result.console.filter(({ jobId }) => jobId !== undefined && !own.has(jobId))),
      ...result.jobs.flatMap(showJob),
      ...showDiagnostics(result.diagnostics, sources),
      ...(given.print || given.memory ? [] : [paint.dim(`The output: irondeck jobs show ${result.jobs.at(-1)?.id}`)]),
      ...(failed && !given.memory ? [paint.dim(`Why it failed: irondeck explain ${failed.id}`)] : []),
    ]);
    if (failed) process.exitCode = EXIT.failed;
  },
);
