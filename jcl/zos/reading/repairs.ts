/** Mends pasted statements, but only text that z/OS would reject. Each repair leaves a note. */
import { type Card, type Diagnostic, type Place, placeIn } from "../../cards.js";
import {
  type Field,
  fieldText,
  isComment,
  isNull,
  operandEnd,
  operandsOf,
  readItem,
  readStatement,
  resumeOffset,
  type Statement,
  withData,
} from "./scanner.js";

/** More than any pasted statement needs, and few enough to keep the time linear. */
const REPAIRS_PER_STATEMENT = 64;
const OPERAND_START = /^([A-Z][A-Z0-9.@#$]* *=|\.\.\.|[('0-9]|[A-Z]+[,)])/i;

interface Repair {
  readonly index: number;
  readonly card: Card;
  readonly place: Place;
  readonly message: string;
}

/** Whether a line without slashes reads as more operands. */
export function isWrappedLine(card: Card | undefined): boolean {
  return card !== undefined && OPERAND_START.test(card.text.trimStart());
}

export function repair(pasted: readonly Card[]): { cards: Card[]; notes: Diagnostic[] } {
  const cards = [...pasted];
  const notes: Diagnostic[] = [];
  const note = (place: Place, message: string): void => {
    const last = notes.at(-1);
    if (last?.line !== place.line || last.message !== message) notes.push({ ...place, severity: "note", message });
  };
  let folded = false;

  for (let index = 0; index < cards.length;) {
    const card = cards[index] as Card;
    let statement: Statement | undefined;
    if (/^(\/\/)? *\.\.\. *$/.test(card.text)) {
      cards[index] = { ...card, text: "//* ..." };
      note(placeIn(card), "the ellipsis between statements was passed over");
    } else if (/^\/\*(jobparm|message|route|notify|setup|output|priority|xeq) /.test(card.text)) {
      cards[index] = { ...card, text: card.text.toUpperCase() };
      note(placeIn(card), "the lower-case JES2 statement was read as upper case");
    } else if (card.text.startsWith("//") && !isComment(card) && !isNull(card)) {
      statement = readStatement(cards, index);
      for (let count = 0; count < REPAIRS_PER_STATEMENT; count++) {
        const found = closeBlank(statement, cards) ?? joinWrappedLine(statement, cards);
        if (!found) break;
        cards[found.index] = found.card;
        note(found.place, found.message);
        statement = readStatement(cards, index);
      }
      const lowerCase = fold(statement, index, cards);
      if (lowerCase && !folded) {
        note(lowerCase, "lower-case statements were read as upper case from here on, except for quoted text and data");
        folded = true;
      }
      noteEllipses(statement, note);
      // Folding has changed the cards.
      if (lowerCase) statement = undefined;
    }
    index = (statement ? withData(statement, cards, index) : readItem(cards, index)).next;
  }
  return { cards, notes };
}

function closeBlank(statement: Statement, cards: readonly Card[]): Repair | undefined {
  const field = statement.fields.at(-1);
  if (!field || field.end >= field.card.text.length) return undefined;
  const operation = statement.operation.toUpperCase();
  if (!["JOB", "EXEC", "DD", "PROC", "SET", "JCLLIB", "INCLUDE", "OUTPUT"].includes(operation)) return;
  const { card, end, index } = field;
  const rest = card.text.slice(end).trimStart();
  if (rest === "" || card.text.length - rest.length > 71) return undefined;

  const operands = operandsOf(statement).text.replace(/'[^']*'/g, "''");
  const isOpen = operands.split("(").length > operands.split(")").length;
  const word = rest.slice(0, operandEnd(rest, 0, false).end);
  // Where symbols get values or parameters are overridden, KEY= is complete.
  const takesNull =
    ["SET", "PROC"].includes(operation) ||
    statement.name.includes(".") ||
    (operation === "EXEC" && !/^(PGM|PROC)=$/i.test(operands));
  const rejected = operands.endsWith(",")
    ? OPERAND_START.test(rest) || (isOpen && /^[,)]/.test(rest))
    : isOpen ||
      (rest.startsWith("=") && /(^|[,=])[A-Z.]+$/i.test(operands)) ||
      (!takesNull && operands.endsWith("=") && (word === rest.trimEnd() || /[,.(*]/.test(word))) ||
      /DSN(AME)?=[^,&]*[^.,]\.$/i.test(operands) ||
      (/^[,.]/.test(word) && /,( |$)/.test(rest) && isOrphanedContinuation(cards[index + 1]));
  if (!rejected || (isOpen && !/[,=(.]$/.test(operands) && !/^[,=.)]/.test(rest))) return undefined;
  const message = "a stray blank within the operands was removed";
  return { index, card: { ...card, text: card.text.slice(0, end) + rest }, place: placeIn(card, end), message };
}

function isOrphanedContinuation(card: Card | undefined): boolean {
  return resumeOffset(card) > 0 && /^\/\/ +[A-Z]+=/i.test(card?.text ?? "");
}

function joinWrappedLine(statement: Statement, cards: readonly Card[]): Repair | undefined {
  const field = statement.fields.at(-1);
  if (!field || statement.unfinished?.open !== "comma") return undefined;
  const index = field.index + 1;
  const card = cards[index];
  if (!card || !isWrappedLine(card)) return undefined;
  const text = card.text.trimStart();
  const place = placeIn(card, card.text.length - text.length);
  const message = "the line was read as a continuation of the statement above it";
  return { index, card: { ...place, column: place.column - 3, text: `// ${text}` }, place, message };
}

/** Folds the name, the operation and the operands outside apostrophes. Returns where it first had to. */
function fold(statement: Statement, first: number, cards: Card[]): Place | undefined {
  if (!statement.cards.some(({ text }) => /[a-z]/.test(text))) return undefined;
  const headEnd = statement.operationStart + statement.operation.length;
  const head: Field = { index: first, card: statement.card, start: 0, end: headEnd, quoted: false };
  let place: Place | undefined;
  for (const { index, start, end, quoted } of [head, ...statement.fields]) {
    const card = cards[index] as Card;
    const typed = card.text.slice(start, end);
    if (!/[a-z]/.test(typed)) continue;
    const upper = typed
      .split("'")
      .map((part, position) => (position % 2 === Number(quoted) ? foldOutsideDelimiter(part) : part))
      .join("'");
    if (upper === typed) continue;
    cards[index] = { ...card, text: card.text.slice(0, start) + upper + card.text.slice(end) };
    place ??= placeIn(card, start + typed.search(/[a-z]/));
  }
  return place;
}

/** A delimiter must go on matching the data, which is not folded. */
function foldOutsideDelimiter(text: string): string {
  return text.replace(/(dlm=)([^,]*)|[a-z]/gi, (found, keyword?: string, value?: string) =>
    keyword ? `DLM=${value}` : found.toUpperCase(),
  );
}

/** The ellipses stay on the cards; conversion puts the site's defaults in their place. */
function noteEllipses(statement: Statement, note: (place: Place, message: string) => void): void {
  for (const field of statement.fields) {
    if (!field.card.text.includes("...")) continue;
    const text = fieldText(field).replace(/'[^']*'?/g, (quoted) => "'".repeat(quoted.length));
    for (const { index, 1: keyword } of text.matchAll(
      /(?<=^|[,(=])(UNIT=|SER=)?(?<!(?<!UNIT|SER)=)\.\.\.(?=$|[,)])/gi,
    )) {
      const subject = keyword ? `${keyword.toUpperCase()}...` : "the ellipsis";
      note(placeIn(field.card, field.start + index), `${subject} was read as the site's defaults`);
    }
  }
}
