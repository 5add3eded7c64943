import { basename, dirname, join, resolve } from "node:path";
import { listDrills } from "../../../engine/index.js";
import type { DrillBriefing, DrillSolution, DrillVerdict } from "../../../engine/index.js";
import { deckOptions, EXIT, output, siteAt, text, type Command, type Common } from "../options.js";
import { showDiagnostics } from "../show-diagnostics.js";
import { paint, plain, table, wrapped } from "../terminal.js";

const dialect = { ...deckOptions.dialect, describe: "The system that the decks are written for" } as const;
const out = { ...text, describe: "The folder for the decks; else ./drill-NAME" } as const;

function folderFor(nameOrPath: string): string {
  const path = resolve(nameOrPath);
  return `drill-${basename(path.endsWith(".yaml") ? dirname(path) : path)}`;
}

/** As the user must type it, so that it reaches the same site. */
function typed({ site }: Common, command: string): string {
  return plain(`irondeck ${command}${site === undefined ? "" : ` --site ${site}`}`);
}

function showEarlier(name: string | undefined): string[] {
  return name === undefined ? [] : [paint.dim(plain(`Your earlier attempt is kept as the snapshot ${name}.`)), ""];
}

function showBriefing(briefing: DrillBriefing, given: Common): string[] {
  const { title, seed, situation, goal, starters } = briefing;
  const width = Math.max(0, ...starters.map(({ file }) => file.length)) + 2;
  const blanks = starters.some(({ content }) => /<[A-Z0-9]+>/.test(content));
  const commands = [
    ["submit DECK", blanks ? "runs a deck; fill in its <BLANKS>, or add --set BLANK=VALUE" : "runs a deck"],
    ["tapes list", "shows the tapes; `jobs list` shows what has run"],
    ["explain JOBID", "says why a job failed; it takes any message or term too"],
    ["drill check", "says what holds, and what does not yet"],
    ["drill hint", "gives the next hint; `drill show` repeats this page"],
  ] as const;
  return [
    ...showEarlier(briefing.earlierAttempt),
    paint.bold(plain(title + (seed === null ? "" : ` (--seed ${seed})`))),
    "",
    ...wrapped(situation.replaceAll("\n", "\n\n")),
    "",
    ...wrapped(goal, "Goal: "),
    "",
    ...(starters.length > 0 ? [paint.bold("Decks to edit, copy or leave aside")] : []),
    ...starters.flatMap(({ file, purpose = "", kept }) =>
      wrapped(
        purpose + (kept ? " (You have edited this file, so it was left as it is.)" : ""),
        `  ${file.padEnd(width)}`,
      ),
    ),
    "",
    paint.bold("Commands"),
    ...commands.flatMap(([command, use]) =>
      wrapped(use, `  ${typed(given, command).padEnd(typed(given, "").length + 15)}`),
    ),
  ];
}

function showChecks({ checks }: DrillVerdict): string[] {
  return checks.flatMap(({ name, passed, detail }) => [
    `${passed ? paint.green("holds  ") : paint.red("not yet")}  ${plain(name)}`,
    ...(detail === undefined ? [] : wrapped(detail, " ".repeat(11)).map((line) => paint.dim(line))),
  ]);
}

function showSolution(solution: DrillSolution, given: Common): string[] {
  return [
    ...showEarlier(solution.earlierAttempt),
    ...solution.steps.flatMap(({ title, command, passed, result, diagnostics }, index) => [
      ...wrapped(title ?? "", `${String(index + 1).padStart(2)}. `),
      `      ${typed(given, command)}: ${(passed ? paint.green : paint.red)(result)}`,
      ...showDiagnostics(diagnostics.filter(({ severity }) => severity !== "note")).map((line) => `      ${line}`),
    ]),
    "",
    ...wrapped(solution.explanation.replaceAll("\n", "\n\n")),
    "",
    ...showChecks(solution),
    "",
    "To try it yourself, give the command that started the drill again.",
  ];
}

export const drillCommand: Command = (commandLine) =>
  commandLine.command(
    ["drill", "drills"],
    "Practise backup and recovery on a site where something has happened",
    (drill) =>
      drill
        .command(
          "list",
          "List the drills, from easy to hard",
          (command) => command,
          async (given) => {
            const drills = await listDrills();
            const rows = drills.map(({ name, level, title }) => [name, level, title]);
            output(given, { drills }, () => [
              ...table(["NAME", "LEVEL", "TITLE"], rows),
              "",
              `Begin with: ${typed(given, `drill start ${drills[0]?.name}`)}`,
            ]);
          },
        )
        .command(
          "start <name>",
          "Set the site up for a drill, or for the one in a folder, and write its starter decks",
          (command) =>
            command.positional("name", { type: "string", demandOption: true }).options({
              dialect,
              out,
              seed: { type: "number", requiresArg: true, describe: "Repeat a drill that draws its disaster" },
            }),
          async (given) => {
            const options = { dialect: given.dialect, seed: given.seed, folder: given.out ?? folderFor(given.name) };
            const briefing = await siteAt(given).startDrill(given.name, options);
            const unused =
              given.seed !== undefined && briefing.seed === null
                ? ["", "This drill draws nothing, so the seed has no effect."]
                : [];
            output(given, briefing, () => [...showBriefing(briefing, given), ...unused]);
          },
        )
        .command(
          "show",
          "Tell the situation and the goal again",
          (command) => command,
          async (given) => {
            const briefing = await siteAt(given).showDrill();
            output(given, briefing, () => showBriefing(briefing, given));
          },
        )
        .command(
          "check",
          "Say what holds on the site, and what does not yet",
          (command) => command,
          async (given) => {
            const verdict = await siteAt(given).checkDrill();
            const next = verdict.passed
              ? `Done. \`${typed(given, "drill list")}\` shows the other drills.`
              : `Not done yet. \`${typed(given, "drill hint")}\` helps.`;
            output(given, verdict, () => [...showChecks(verdict), "", next]);
            if (!verdict.passed) process.exitCode = EXIT.failed;
          },
        )
        .command(
          "hint",
          "Give the next hint",
          (command) => command,
          async (given) => {
            const result = await siteAt(given).hintDrill();
            output(given, result, () => [
              ...result.hints.flatMap((hint, index) => [...wrapped(hint, `${index + 1}. `), ""]),
              result.remaining > 0
                ? `Hints left: ${result.remaining}.`
                : `There are no more hints. \`${typed(given, "drill solve")}\` runs a model solution.`,
            ]);
          },
        )
        .command(
          "solve",
          "Run a model solution from the drill's start, and explain it",
          (command) =>
            command.options({
              dialect,
              out,
              mistake: { type: "boolean", describe: "Run a plausible wrong solution instead" },
            }),
          async (given) => {
            const site = siteAt(given);
            const folder = join(
              given.out ?? folderFor((await site.showDrill()).name),
              given.mistake ? "mistake" : "solution",
            );
            const solution = await site.solveDrill({ dialect: given.dialect, mistake: given.mistake, folder });
            output(given, solution, () => showSolution(solution, given));
            if (!solution.passed) process.exitCode = EXIT.failed;
          },
        )
        .demandCommand(1, "drill needs a subcommand: list, start, show, check, hint or solve"),
  );
