/** Cuts cards into statements and in-stream data by their columns, as JES2 and the converter do. */
import { type Card, type Place, placeIn } from "../../cards.js";
import { unquote } from "../spelling.js";

export const LAST_COLUMN = 71;
export const RESUME_OFFSET = 15;
const WITHOUT_OPERANDS = new Set(["ELSE", "ENDIF", "PEND", "ENDCNTL"]);
const JES2_STATEMENT = /^\/\*(\$|(JOBPARM|MESSAGE|NETACCT|NOTIFY|OUTPUT|PRIORITY|ROUTE|SETUP|XEQ|XMIT)( |$))/;

/** The operands on one card, which is number `index` of the deck. */
export interface Field {
  readonly index: number;
  readonly card: Card;
  readonly start: number;
  readonly end: number;
  /** It begins inside apostrophes. */
  readonly quoted: boolean;
}

export interface Statement {
  readonly kind: "statement";
  readonly name: string;
  readonly operation: string;
  readonly card: Card;
  readonly operationStart: number;
  readonly fields: readonly Field[];
  /** With continuations, and the comments between them. */
  readonly cards: readonly Card[];
  /** What was still open when the cards stopped continuing it. */
  readonly unfinished?: { readonly open: "comma" | "apostrophe" | "condition" };
  readonly data?: readonly Card[];
  readonly generated?: boolean;
}

export type Item = Statement | { readonly kind: "comment" | "jes2" | "null"; readonly card: Card };

/** Text that knows where each of its characters was typed. */
export interface SourceText {
  readonly text: string;
  placeAt(offset: number): Place;
}

export function isComment(card: Card | undefined): boolean {
  return card?.text.startsWith("//*") ?? false;
}

export function isNull(card: Card): boolean {
  return /^\/\/ *$/.test(card.text.slice(0, LAST_COLUMN + 1));
}

/** The offset at which a card with a blank name field resumes, or -1. */
export function resumeOffset(card: Card | undefined): number {
  return /^\/\/ +(?=\S)/.exec(card?.text.slice(0, LAST_COLUMN) ?? "")?.[0].length ?? -1;
}

/** Operands end at the first blank outside apostrophes. */
export function operandEnd(text: string, start: number, quoted: boolean): { end: number; quoted: boolean } {
  if (!quoted && !text.includes("'", start)) {
    const blank = text.indexOf(" ", start);
    return { end: blank < 0 ? Math.max(start, text.length) : blank, quoted };
  }
  let end = start;
  for (; end < text.length && (quoted || text[end] !== " "); end++) if (text[end] === "'") quoted = !quoted;
  return { end, quoted };
}

export function fieldText({ card, start, end }: Field): string {
  return card.text.slice(start, end).padEnd(end - start);
}

export function readStatement(cards: readonly Card[], first: number): Statement {
  const card = cards[first] as Card;
  const head = /^\/\/([^ ]*)( *)(IF(?=\()|[^ ]*) */.exec(card.text.slice(0, LAST_COLUMN)) ?? [""];
  const { 1: name = "", 2: gap = "", 3: operation = "" } = head;
  const verb = operation.toUpperCase();
  const isCondition = verb === "IF";
  const fields: Field[] = [];
  let unfinished: Statement["unfinished"];
  let index = first;
  let start = head[0].length;
  let quoted = false;

  while (!WITHOUT_OPERANDS.has(verb)) {
    const current = cards[index] as Card;
    const text = current.text.slice(0, LAST_COLUMN);
    let open: "comma" | "apostrophe" | "condition" | undefined;
    let end: number;
    if (isCondition) {
      const then = /(?<=[ )])THEN( |$)/i.exec(text.slice(start - 1));
      end = then ? start + then.index + 3 : text.trimEnd().length;
      open = then ? undefined : "condition";
    } else {
      const scanned = operandEnd(text, start, quoted);
      end = scanned.quoted ? LAST_COLUMN : scanned.end;
      open = scanned.quoted ? "apostrophe" : end > start && text[end - 1] === "," ? "comma" : undefined;
    }
    fields.push({ index, card: current, start, end: Math.max(start, end), quoted });
    if (!open) break;

    let next = index + 1;
    while (isComment(cards[next])) next++;
    const resume = resumeOffset(cards[next]);
    quoted = open === "apostrophe";
    if (!continues(open, resume, cards[next])) {
      unfinished = { open };
      break;
    }
    [index, start] = [next, quoted ? RESUME_OFFSET : resume];
  }

  // A mark in column 72 behind complete operands continues the comment.
  while (!unfinished && (cards[index]?.text[LAST_COLUMN] ?? " ") !== " " && resumeOffset(cards[index + 1]) > 0) index++;
  const operationStart = 2 + name.length + gap.length;
  return {
    kind: "statement",
    name,
    operation,
    card,
    operationStart,
    fields,
    cards: cards.slice(first, index + 1),
    unfinished,
    data: undefined,
    generated: false,
  };
}

function continues(open: string, resume: number, next: Card | undefined): boolean {
  if (resume < 0) return false;
  if (open === "apostrophe") return resume >= RESUME_OFFSET;
  // One that resumes too far right is taken in too, so that conversion reports one error for it.
  return !/^\/\/ +(DD|EXEC|SET|IF|ELSE|ENDIF|PEND|INCLUDE)( |$)/.test(next?.text ?? "");
}

export function operandsOf({ fields, operation }: Statement): SourceText {
  const separator = operation === "IF" ? " " : "";
  return {
    text: fields.length === 1 ? fieldText(fields[0] as Field) : fields.map(fieldText).join(separator),
    placeAt(offset) {
      const first = fields[0];
      if (first && offset < first.end - first.start) return placeIn(first.card, first.start + offset);
      for (const field of fields) {
        const length = field.end - field.start + separator.length;
        if (offset < length || field === fields.at(-1)) return placeIn(field.card, field.start + offset);
        offset -= length;
      }
      throw new Error("a statement without operands has no place in them");
    },
  };
}

export interface DataRule {
  readonly delimiter: string;
  readonly endsAtStatement: boolean;
}

export const PLAIN_DATA: DataRule = { delimiter: "/*", endsAtStatement: true };

/** How the in-stream data behind a statement ends; undefined if it has none. */
export function dataRule(statement: Statement): DataRule | undefined {
  const first = statement.fields[0];
  const kind = first && /^(\*|DATA)(,|$)/i.exec(fieldText(first))?.[1];
  if (!kind || statement.operation.toUpperCase() !== "DD") return undefined;
  const { text } = operandsOf(statement);
  const delimiter = unquote(/,DLM=('(?:[^']|'')+'|[^,]+)/i.exec(text)?.[1] ?? "/*").replaceAll("&&", "&");
  return { delimiter, endsAtStatement: kind === "*" };
}

/** Where the data that begins at `start` ends, and where statements resume. */
export function dataExtent(cards: readonly Card[], start: number, rule: DataRule): { end: number; next: number } {
  for (let end = start; end < cards.length; end++) {
    const { text } = cards[end] as Card;
    if (text.startsWith(rule.delimiter)) {
      return { end, next: rule.delimiter === "/*" && JES2_STATEMENT.test(text) ? end : end + 1 };
    }
    if (rule.endsAtStatement && text.startsWith("//")) return { end, next: end };
  }
  return { end: cards.length, next: cards.length };
}

/** The item that begins at `index` (none for a lone delimiter), and the index of the card behind it. */
export function readItem(cards: readonly Card[], index: number): { item?: Item; next: number } {
  const card = cards[index] as Card;
  if (isComment(card)) return { item: { kind: "comment", card }, next: index + 1 };
  if (isNull(card)) return { item: { kind: "null", card }, next: index + 1 };
  if (card.text.startsWith("/*"))
    return { item: JES2_STATEMENT.test(card.text) ? { kind: "jes2", card } : undefined, next: index + 1 };

  if (card.text.startsWith("//")) return withData(readStatement(cards, index), cards, index);
  const statement = readStatement([{ ...card, text: "//SYSIN     DD *               GENERATED STATEMENT" }], 0);
  return withData(Object.assign(statement, { generated: true }), cards, index);
}

/** Gives the statement that begins at `index` its in-stream data, and tells the index of the card behind them. */
export function withData(statement: Statement, cards: readonly Card[], index: number): { item: Item; next: number } {
  const start = statement.generated ? index : index + statement.cards.length;
  const rule = dataRule(statement);
  if (!rule) return { item: statement, next: start };
  const { end, next } = dataExtent(cards, start, rule);
  return { item: Object.assign(statement, { data: cards.slice(start, end) }), next };
}

export function scan(cards: readonly Card[]): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < cards.length;) {
    const { item, next } = readItem(cards, index);
    if (item) items.push(item);
    index = next;
  }
  return items;
}
