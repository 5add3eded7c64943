/**
 * Without a site, whose lock admits one process, a second process can check half of many decks. It gets the same
 * command line. A thread would start as slowly, and share the V8 flags that `short-run.ts` keeps changing.
 */
import { statSync } from "node:fs";
import type { CheckedFile, DeckSource } from "../../engine/index.js";
import { print } from "./terminal.js";

/** Fewer decks are checked before a second process has repaid its start. */
const LEAST_DECKS = 24;
const FIRST_DECK = "IRONDECK_HELPER_FIRST_DECK";

type Check = (decks: readonly DeckSource[]) => Promise<CheckedFile[]>;

interface Answer {
  /** A path such as /dev/stdin names another file in another process. */
  readonly sizes: string;
  readonly files: CheckedFile[];
}

/** With which deck this process's share begins. It is 0 unless the process is a helper. */
export const firstDeck = Number(process.env[FIRST_DECK] ?? 0);

const sizesOf = (decks: readonly DeckSource[]): string => decks.map(({ content }) => content.length).join();

/** Both processes read the deck, which a pipe would not allow. */
const isFile = ({ file }: DeckSource): boolean =>
  file !== "-" && statSync(file, { throwIfNoEntry: false })?.isFile() === true;

export async function checkWithHelper(decks: readonly DeckSource[], check: Check): Promise<CheckedFile[]> {
  const isWorthIt = decks.length >= LEAST_DECKS && (await import("node:os")).availableParallelism() > 1;
  if (!isWorthIt || !decks.every(isFile)) return check(decks);
  const half = Math.ceil(decks.length / 2);
  const { execFile } = await import("node:child_process");
  const options = { env: { ...process.env, [FIRST_DECK]: String(half) }, maxBuffer: Infinity };
  const answered = new Promise<string>((resolve) => {
    execFile(process.execPath, process.argv.slice(1), options, (_, output) => resolve(output)).stdin?.end();
  })
    .then((output) => JSON.parse(output) as Answer)
    .catch(() => undefined);
  const own = await check(decks.slice(0, half));
  // Whatever has kept the helper from answering, this process then meets itself, and reports.
  const answer = await answered;
  const rest = decks.slice(half);
  return [...own, ...(answer?.sizes === sizesOf(rest) ? answer.files : await check(rest))];
}

export async function answerAsHelper(decks: readonly DeckSource[], check: Check): Promise<void> {
  print([JSON.stringify({ sizes: sizesOf(decks), files: await check(decks) } satisfies Answer)]);
}
