/** The options that several commands share, and what they stand for. */
import type { Argv, InferredOptionTypes, Options } from "yargs";
import {
  deckFromFile,
  RequestRefused,
  Site,
  type DeckOptions,
  type DeckSource,
  type RunOptions,
} from "../../engine/index.js";
import { readStandardInput } from "./files.js";
import { progressBar } from "./progress.js";
import { print, printJson } from "./terminal.js";

export interface Common {
  readonly site: string | undefined;
  readonly json: boolean | undefined;
}

/** Adds a command, with its subcommands, to the command line. */
export type Command = (commandLine: Argv<Common>) => Argv<Common>;

/** A command that takes decks. `run` gets its options, from yargs or from `readPlainLine`. */
export interface DeckCommand {
  readonly name: string;
  readonly describe: string;
  readonly options: Record<string, Options>;
  readonly run: (given: object) => Promise<void>;
}

export function deckCommand<const Table extends Record<string, Options>>(
  name: string,
  describe: string,
  options: Table,
  run: (given: InferredOptionTypes<Table> & Common & { readonly decks: string[] }) => Promise<void>,
): DeckCommand {
  return { name, describe, options, run: run as DeckCommand["run"] };
}

export const EXIT = { failed: 1, refused: 2 };

/** An option that may be given several times, one value each time. */
export const repeated = { type: "string", array: true, nargs: 1 } as const;
export const text = {
  type: "string",
  requiresArg: true,
  coerce: (value: string | string[]): string => [value].flat().at(-1) ?? "",
} as const;

export const commonOptions = {
  site: { ...text, describe: "The site's folder; else IRONDECK_SITE, else ./.irondeck" },
  json: { type: "boolean", describe: "Print one JSON object" },
} as const;
export const setOption = { ...repeated, describe: "Fill a placeholder: NAME=VALUE" } as const;
export const codePageOption = {
  type: "string",
  choices: ["037", "273", "500", "1047", "1140"],
  describe: "The EBCDIC code page",
} as const;
export const memoryOption = { type: "boolean", describe: "Use a new site in memory, and keep nothing" } as const;
export const clockOption = {
  ...text,
  describe: "Start the site's clock at this ISO time, so that runs repeat exactly",
} as const;

export const deckOptions = {
  set: setOption,
  dialect: { choices: ["zos", "bs2000", "zvm", "vse"], describe: "The deck's system, if it cannot be detected" },
  strict: { type: "boolean", describe: "Make no repairs to pasted text" },
  codepage: codePageOption,
} as const satisfies Record<string, Options>;

export function siteDirectory({ site }: Common): string {
  return site ?? (process.env["IRONDECK_SITE"] || ".irondeck");
}

export function siteAt(options: Common): Site {
  return Site.at(siteDirectory(options));
}

export function chosenSite(options: Common & { readonly memory?: boolean }): Promise<Site> {
  return options.memory ? Site.inMemory() : Promise.resolve(siteAt(options));
}

export function pairs(option: string, given: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(
    given.map((pair) => {
      const equals = pair.indexOf("=");
      if (equals < 1) throw new RequestRefused(`--${option} ${pair} is not of the form NAME=VALUE`);
      return [pair.slice(0, equals), pair.slice(equals + 1)];
    }),
  );
}

/** A time without a zone is UTC, as the site's clock shows it. */
export function clockTime(given: string | undefined): Date | undefined {
  if (given === undefined) return undefined;
  const [, time, zone] = /^\d{4}-\d\d-\d\d([T ][\d:.]+)?(Z|[+-]\d\d:?\d\d)?$/.exec(given) ?? [];
  return new Date(/^\d{4}-/.test(given) ? given + (time && !zone ? "Z" : "") : NaN);
}

export function readDecks(paths: readonly string[]): DeckSource[] {
  return paths.map((path) => (path === "-" ? { file: "-", content: readStandardInput() } : deckFromFile(path)));
}

export function deckOptionsFrom(
  given: { set?: string[]; codepage?: DeckOptions["codePage"] } & Pick<DeckOptions, "dialect" | "strict">,
): DeckOptions {
  return { set: pairs("set", given.set), dialect: given.dialect, strict: given.strict, codePage: given.codepage };
}

/** Runs jobs with a progress bar. The first Ctrl-C cancels them; a second ends the process. */
export async function running<Result>(action: (options: RunOptions) => Promise<Result>): Promise<Result> {
  // The engine reads nothing else of a signal, and Node would first have to load AbortController.
  const signal = { aborted: false };
  const interrupt = (): void => void (signal.aborted = true);
  process.once("SIGINT", interrupt);
  try {
    return await action({ signal: signal as AbortSignal, onProgress: progressBar?.showShare });
  } finally {
    process.off("SIGINT", interrupt);
  }
}

export function output({ json }: Common, result: unknown, lines: () => string[]): void {
  if (json) printJson(result);
  else print(lines());
}
