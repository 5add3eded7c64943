import type { ReplayedStep } from "../../../engine/index.js";
import { writingTo } from "../files.js";
import {
  chosenSite,
  clockOption,
  clockTime,
  EXIT,
  memoryOption,
  output,
  pairs,
  running,
  setOption,
  text,
  type Command,
} from "../options.js";
import { showDiagnostics } from "../show-diagnostics.js";
import { showJob } from "../show-jobs.js";
import { paint, plain, print, table } from "../terminal.js";

function showStep({ number, title, passed, expected, actual, shown, jobs, diagnostics }: ReplayedStep): string[] {
  const result = passed ? paint.green(actual) : paint.red(`${actual}, but ${expected} was expected`);
  const details = passed ? [] : [...jobs.flatMap(showJob), ...showDiagnostics(diagnostics)];
  const lines = [...shown.map((line) => paint.dim(plain(line))), ...details];
  return [`${String(number).padStart(3)}. ${plain(title)}: ${result}`, ...lines.map((line) => `       ${line}`)];
}

export const replayCommand: Command = (commandLine) =>
  commandLine.command(
    "replay <runbook>",
    "Run a runbook's steps, and stop at the first surprise",
    (command) =>
      command.positional("runbook", { type: "string", demandOption: true }).options({
        set: setOption,
        from: { type: "number", requiresArg: true, describe: "Go on from the step of this number" },
        changes: { type: "boolean", describe: "Print what changed on the site" },
        junit: { ...text, describe: "Write a JUnit report to this file" },
        clock: clockOption,
        memory: memoryOption,
      }),
    async (given) => {
      const site = await chosenSite(given);
      const options = {
        set: pairs("set", given.set),
        from: given.from,
        changes: given.changes,
        clock: clockTime(given.clock),
      };
      const result = await running((run) => {
        const onStep = (step: ReplayedStep): void => {
          if (!given.json) print(showStep(step));
        };
        return site.replay(given.runbook, { ...options, ...run, onStep });
      });
      if (given.junit !== undefined) {
        const { junitReport } = await import("../junit.js");
        await writingTo(given.junit, async (write) => write(Buffer.from(junitReport(given.runbook, result))));
      }
      const stop = result.steps.at(-1)?.number;
      output(given, result, () => [
        ...(result.changes
          ? table(
              ["CHANGE", "KIND", "NAME"],
              result.changes.map(({ change, kind, name }) => [change, kind, name]),
            )
          : []),
        result.passed
          ? "Every step gave the expected result."
          : `Stopped at step ${stop}. To go on from there, add --from ${stop}.`,
      ]);
      if (!result.passed) process.exitCode = EXIT.failed;
    },
  );
