import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { RequestRefused } from "../../engine/index.js";
import { commonOptions, type Command, type DeckCommand } from "./options.js";

const DECKS = { type: "string", array: true, demandOption: true, describe: "Files; - is standard input" } as const;

export function forYargs({ name, describe, options, run }: DeckCommand): Command {
  return (commandLine) =>
    commandLine.command(
      `${name} <decks..>`,
      describe,
      (command) => command.positional("decks", DECKS).options(options),
      run,
    );
}

/** In the order of the help. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  init: async () => (await import("./commands/init.js")).initCommand,
  submit: async () => forYargs((await import("./commands/submit.js")).submitCommand),
  check: async () => forYargs((await import("./commands/check.js")).checkCommand),
  replay: async () => (await import("./commands/replay.js")).replayCommand,
  jobs: async () => (await import("./commands/jobs.js")).jobsCommand,
  console: async () => (await import("./commands/jobs.js")).consoleCommand,
  aos: async () => (await import("./commands/aos.js")).aosCommand,
  datasets: async () => (await import("./commands/datasets.js")).datasetsCommand,
  volumes: async () => (await import("./commands/volumes.js")).volumesCommand,
  tapes: async () => (await import("./commands/tapes.js")).tapesCommand,
  snapshots: async () => (await import("./commands/snapshots.js")).snapshotsCommand,
  drill: async () => (await import("./commands/drill.js")).drillCommand,
  verify: async () => (await import("./commands/verify.js")).verifyCommand,
  recovery: async () => (await import("./commands/recovery.js")).recoveryCommand,
  explain: async () => (await import("./commands/explain.js")).explainCommand,
  serve: async () => (await import("./commands/serve.js")).serveCommand,
};

/** yargs needs to know the other commands only for its help, and to suggest one. */
function commandsFor([first = ""]: string[]): Promise<Command[]> {
  const named = Object.entries(COMMANDS).filter(([name]) => name === first || !Object.hasOwn(COMMANDS, first));
  return Promise.all(named.map(([, load]) => load()));
}

/** yargs drops a lone "-", so it travels as a character that no argument can hold. */
const DASH = "\0";

function restoreDashes(given: Record<string, unknown>): void {
  const restore = (value: unknown): unknown => (value === DASH ? "-" : value);
  for (const [key, value] of Object.entries(given))
    given[key] = Array.isArray(value) ? value.map(restore) : restore(value);
}

/** yargs lays out a command's help whenever the command runs, in case its handler asks for it. None of ours does. */
function skipHelpInAdvance(commandLine: object): void {
  const internals = commandLine as { getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } } };
  internals.getInternalMethods().getUsageInstance().cacheHelpMessage = () => undefined;
}

export async function runCommandLine(words: string[]): Promise<void> {
  const commandLine = yargs(words.map((word) => (word === "-" ? DASH : word)))
    .middleware(restoreDashes)
    .scriptName("irondeck")
    .detectLocale(false)
    .parserConfiguration({ "parse-numbers": false, "parse-positional-numbers": false, "dot-notation": false })
    .options(commonOptions)
    .version(manifest.version)
    .strict()
    .recommendCommands()
    .demandCommand(1, "a command is needed")
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      throw message
        ? new RequestRefused(message, { hint: "irondeck --help lists the commands and their options." })
        : error;
    });
  skipHelpInAdvance(commandLine);
  const commands = await commandsFor(words);
  await commands.reduce((line, add) => add(line), commandLine).parseAsync();
}
