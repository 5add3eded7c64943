/** Reads a deck as a user saved or pasted it, and hands its cards to the right dialect. */
import type { Card, Diagnostic } from "../cards.js";
import type { CardRole, Dialect } from "../dialect.js";
import { loadDialect } from "../dialects.js";
import { foreignCharacters } from "./code-page.js";
import type { Deck, ReadOptions } from "./deck.js";
import { decodeDeck, isEncodingGuessed } from "./decode.js";
import { detectDialect } from "./detect.js";
import { withoutFence, withoutMargin, withoutTitle } from "./frame.js";
import { layOut, type Line, withoutSequenceNumbers } from "./lines.js";
import { note, problem, UnreadableText } from "./messages.js";
import { Placeholders } from "./placeholders.js";
import { alignStatements, cardOf, repairLines, type RoledCard, withRoles } from "./repairs.js";

export { decodeText } from "./decode.js";
export { UnreadableText } from "./messages.js";

type Classifier = Dialect["classify"];

export async function readDeck(source: Uint8Array | string, options: ReadOptions): Promise<Deck> {
  const diagnostics: Diagnostic[] = [];
  const start = { file: options.file, line: 1, column: 1 };
  let name = options.dialect;
  const refused = (...errors: Diagnostic[]): Deck => ({
    dialect: name,
    jobs: [],
    diagnostics: inDeckOrder([...diagnostics, ...errors]),
  });

  const placeholders = new Placeholders(options, diagnostics);
  const faultyValues = placeholders.faultyValues();
  if (faultyValues.length > 0) return refused(...faultyValues);
  const saved = readLines(source, options.file, options, diagnostics);
  if (!saved) return refused();
  const unfenced = options.strict ? saved : withoutFence(saved, diagnostics);
  if (unfenced.every(({ text }) => text === "")) return refused(problem("empty", start, "the deck is empty"));
  name ??= detectDialect(unfenced.map(({ text }) => text));
  if (!name) return refused(problem("noDialect", start, "no line looks like job control of any of the four systems"));

  const dialect = rememberingRoles(await loadDialect(name));
  const cards = finish(tidy(unfenced, dialect, options, diagnostics), (all) => dialect.classify(all));
  const split = dialect.split(cards, {
    strict: options.strict,
    defaultJobName: jobNameFor(options.file),
    companion,
  });
  const unfilled = placeholders.error();
  if (unfilled) return { ...refused(unfilled), unfilled: placeholders.withoutValue() };
  const all = inDeckOrder([...diagnostics, ...split.diagnostics]);
  if (all.some(({ severity }) => severity === "error")) return { dialect: name, jobs: [], diagnostics: all };
  if (split.jobs.length === 0) return refused(...split.diagnostics, problem("empty", start, "the deck holds no job"));
  return { dialect: name, jobs: split.jobs, diagnostics: all };

  function finish(tidied: readonly Card[], classify: Classifier): Card[] {
    let roled = classified(tidied, classify);
    if (!options.strict) {
      const joined = roled.map((each) => placeholders.joinNames(each));
      if (joined.some((card, index) => card !== tidied[index])) roled = classified(joined, classify);
    }
    const filled = placeholders.fill(roled);
    if (filled.some(({ text }) => /[^ -~]/.test(text))) {
      diagnostics.push(...foreignCharacters(classified(filled, classify), options.codePage));
    }
    return filled;
  }

  function companion(fileName: string): Card[] | undefined {
    const content = /^[\w$#@+-]+(\.[\w$#@+-]+)*$/.test(fileName) ? options.companion?.(fileName) : undefined;
    const file = options.file.replace(/[^\\/]*$/, () => fileName);
    const read = content && readLines(content, file, options, diagnostics);
    if (!read) return undefined;
    const lines = withoutSequenceNumbers(read);
    const control = lines.some(({ text }) => /^ *ADA[A-Z]{3} /i.test(text));
    const role: CardRole = { kind: control ? "control" : "data" };
    const tidied = cardsOf(
      lines.map((line) => ({ line, role })),
      options,
      diagnostics,
    );
    return finish(tidied, (all) => all.map(() => role));
  }
}

/** The cards are classified before and after each kind of repair, and most decks need none. */
function rememberingRoles(dialect: Dialect): Dialect {
  let last: { cards: readonly Card[]; roles: CardRole[] } | undefined;
  const classify = (cards: readonly Card[]): CardRole[] => {
    if (last?.cards.length !== cards.length || last.cards.some(({ text }, index) => text !== cards[index]?.text))
      last = { cards, roles: dialect.classify(cards) };
    return last.roles;
  };
  return { ...dialect, classify };
}

function readLines(
  source: Uint8Array | string,
  file: string,
  options: ReadOptions,
  diagnostics: Diagnostic[],
): Line[] | undefined {
  try {
    const laidOut = layOut(decodeDeck(source, options.codePage), file, options.strict);
    diagnostics.push(...laidOut.diagnostics);
    const foreign = isEncodingGuessed(source) && laidOut.lines.find(({ asData }) => /[^ -~]/.test(asData));
    if (foreign) {
      const message =
        "the file is not UTF-8, so it is read as Windows-1252; if this line looks wrong, save it as UTF-8";
      diagnostics.push(note(foreign, message));
    }
    return laidOut.lines;
  } catch (error) {
    if (!(error instanceof UnreadableText)) throw error;
    diagnostics.push(problem(error.reason, { file, line: error.line, column: 1 }, error.message));
    return undefined;
  }
}

function tidy(saved: readonly Line[], dialect: Dialect, options: ReadOptions, notes: Diagnostic[]): Card[] {
  let lines: readonly Line[] = withoutSequenceNumbers(saved);
  if (!options.strict) {
    lines = withoutSequenceNumbers(withoutMargin(withoutTitle(lines, dialect.name, notes), notes));
    lines = alignStatements(lines, dialect, notes);
  }
  const end = lines.findLastIndex(({ text }) => text !== "") + 1;
  return cardsOf(withRoles(lines.slice(0, end), dialect), options, notes);
}

function cardsOf(lines: { line: Line; role: CardRole }[], options: ReadOptions, notes: Diagnostic[]): Card[] {
  if (!options.strict) return repairLines(lines, notes);
  return lines.map(({ line, role }) => cardOf(line, role.kind === "data" ? line.asData : line.text));
}

function classified(cards: readonly Card[], classify: Classifier): RoledCard[] {
  const roles = classify(cards);
  return cards.map((card, index) => ({ card, role: roles[index] ?? { kind: "data" } }));
}

function jobNameFor(file: string): string {
  const stem = (file.split(/[\\/]/).at(-1) ?? "").replace(/\.[^.]*$/, "").toUpperCase();
  const name = stem.replace(/[^A-Z0-9]/g, "").replace(/^\d+/, "");
  return name.slice(0, 8) || "DECK";
}

function inDeckOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.sort((a, b) => a.line - b.line || a.column - b.column);
}
