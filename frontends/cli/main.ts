import { RequestRefused } from "../../engine/index.js";
import { commonOptions, EXIT, type DeckCommand } from "./options.js";
import { readPlainLine } from "./plain-line.js";
import { showDiagnostics } from "./show-diagnostics.js";
import { showStatus } from "./standard-streams.js";
import { loadColors, plain, printJson } from "./terminal.js";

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

async function deckCommandNamed(name: string | undefined): Promise<DeckCommand | undefined> {
  if (name === "submit") return (await import("./commands/submit.js")).submitCommand;
  return name === "check" ? (await import("./commands/check.js")).checkCommand : undefined;
}

async function run(words: string[]): Promise<void> {
  const command = await deckCommandNamed(words[0]);
  const given = command && readPlainLine(words.slice(1), { ...commonOptions, ...command.options });
  if (given) await command.run(given);
  else await (await import("./command-line.js")).runCommandLine(words);
}

async function main(words: string[]): Promise<void> {
  try {
    await loadColors();
    await run(words);
  } catch (error) {
    report(error, words.includes("--json"));
  }
  showStatus("");
}

// Each error in a deck is thrown, and recording its stack would cost more than finding it.
if (!process.env["IRONDECK_DEBUG"]) Error.stackTraceLimit = 0;
void main(process.argv.slice(2));
