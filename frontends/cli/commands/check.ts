import type { CheckedFile, DeckSource } from "../../../engine/index.js";
import { answerAsHelper, checkWithHelper, firstDeck } from "../check-helper.js";
import { deckCommand, deckOptions, deckOptionsFrom, EXIT, output, readDecks, siteAt } from "../options.js";
import { showDiagnostics } from "../show-diagnostics.js";
import { plain } from "../terminal.js";

export const checkCommand = deckCommand(
  "check",
  "Find the errors in decks without running them",
  deckOptions,
  async (given) => {
    const sources = readDecks(given.decks.slice(firstDeck));
    const [site, options] = [siteAt(given), deckOptionsFrom(given)];
    const check = async (decks: readonly DeckSource[]): Promise<CheckedFile[]> =>
      (await site.check(decks, options)).files;
    if (firstDeck > 0) return answerAsHelper(sources, check);
    const result = { files: await (site.exists() ? check(sources) : checkWithHelper(sources, check)) };
    const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
    output(given, result, () =>
      result.files.flatMap(({ file, dialect, jobs, diagnostics }) => {
        const counts = [
          count(jobs.length, "job"),
          count(jobs.flatMap((job) => job.steps).length, "step"),
          ...["error", "warning"].map((kind) =>
            count(diagnostics.filter(({ severity }) => severity === kind).length, kind),
          ),
        ];
        return [
          ...showDiagnostics(diagnostics, sources),
          `${plain(file)} (${dialect ?? "unknown dialect"}): ${counts.join(", ")}`,
        ];
      }),
    );
    if (result.files.some((file) => file.diagnostics.some(({ severity }) => severity === "error")))
      process.exitCode = EXIT.failed;
  },
);
