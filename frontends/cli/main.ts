import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { RequestRefused } from "../../engine/index.js";
import { aosCommand } from "./commands/aos.js";
import { datasetsCommand } from "./commands/datasets.js";
import { drillCommand } from "./commands/drill.js";
import { explainCommand } from "./commands/explain.js";
import { initCommand } from "./commands/init.js";
import { consoleCommand, jobsCommand } from "./commands/jobs.js";
import { recoveryCommand } from "./commands/recovery.js";
import { replayCommand } from "./commands/replay.js";
import { serveCommand } from "./commands/serve.js";
import { checkCommand, submitCommand } from "./commands/submit.js";
import { snapshotsCommand } from "./commands/snapshots.js";
import { tapesCommand } from "./commands/tapes.js";
import { verifyCommand } from "./commands/verify.js";
import { volumesCommand } from "./commands/volumes.js";
import { EXIT, text } from "./options.js";
import { showDiagnostics } from "./show-diagnostics.js";
import { plain, printJson } from "./terminal.js";

const COMMANDS = [
  initCommand,
  submitCommand,
  checkCommand,
  replayCommand,
  jobsCommand,
  consoleCommand,
  aosCommand,
  datasetsCommand,
  volumesCommand,
  tapesCommand,
  snapshotsCommand,
  drillCommand,
  verifyCommand,
  recoveryCommand,
  explainCommand,
  serveCommand,
];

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
    await COMMANDS.reduce((line, add) => add(line), commandLine).parseAsync();
  } catch (error) {
    report(error, words.includes("--json"));
  }
}

void main(process.argv.slice(2));
