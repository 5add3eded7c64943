import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { RequestRefused } from "../../engine/index.js";
import { EXIT, text, type Command } from "./options.js";
import { showDiagnostics } from "./show-diagnostics.js";
import { showStatus } from "./standard-streams.js";
import { plain, printJson } from "./terminal.js";

/** In the order of the help. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  init: async () => (await import("./commands/init.js")).initCommand,
  submit: async () => (await import("./commands/submit.js")).submitCommand,
  check: async () => (await import("./commands/submit.js")).checkCommand,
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

function report(error: unknown, json: boolean): void {
  const refusal = error instanceof RequestRefused ? error : undefined;
  const message = refusal?.message ?? `internal error: ${error instanceof Error ? error.message : String(error)}`;
  const hint = refusal ? refusal.hint : "This is a bug in irondeck. IRONDECK_DEBUG=1 shows where it is.";
  const diagnostics = refusal?.diagnostics ?? [];
  process.exitCode = refusal ? EXIT.refused : EXIT.failed;
  if (json) printJson({ error: { message, hint }, jobs: [], diagnostics });
  const lines = [
    ...(json ? [] : showDiagnostics(diagnostics)),
    plain(`irondeck: ${message}`),
    ...(hint ? [plain(hint)] : []),
  ];
  showStatus("");
  process.stderr.write(`${lines.join("\n")}\n`);
  if (!refusal && process.env["IRONDECK_DEBUG"]) console.error(error);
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

async function main(words: string[]): Promise<void> {
  const commandLine = yargs(words.map((word) => (word === "-" ? DASH : word)))
    .middleware(restoreDashes)
    .scriptName("irondeck")
    .detectLocale(false)
    .parserConfiguration({ "parse-numbers": false, "parse-positional-numbers": false, "dot-notation": false })
    .options({
      site: { ...text, describe: "The site's folder; else IRONDECK_SITE, else ./.irondeck" },
      json: { type: "boolean", describe: "Print one JSON object" },
    })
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
  try {
    const commands = await commandsFor(words);
    await commands.reduce((line, add) => add(line), commandLine).parseAsync();
  } catch (error) {
    report(error, words.includes("--json"));
  }
  showStatus("");
}

// Each error in a deck is thrown, and recording its stack would cost more than finding it.
if (!process.env["IRONDECK_DEBUG"]) Error.stackTraceLimit = 0;
void main(process.argv.slice(2));
