/** The layout of a saved file: tabs, control characters, sequence numbers and typographic characters. */
import type { Card, Diagnostic, Place } from "../cards.js";
import { COLOUR_CODE } from "./decode.js";
import { noteAll, problem } from "./messages.js";

/** A card whose role is not known yet. `text` is how it reads as a statement, and `asData` how it reads as data. */
export interface Line extends Card {
  readonly asData: string;
  /** The offset of the first typographic character that `text` has in plain form. */
  readonly typography?: number;
}

const TAB_WIDTH = 8;
const STATEMENT_COLUMNS = 72;
const SEQUENCE_NUMBER = /^[A-Z0-9]{4}\d{4}$|^ +\d+$/;

export function layOut(
  texts: readonly string[],
  file: string,
  strict: boolean,
): { lines: Line[]; diagnostics: Diagnostic[] } {
  const controls: Diagnostic[] = [];
  const coloured: Place[] = [];
  const lines = texts.map((original, index): Line => {
    if (!/[^ -~]/.test(original)) {
      const text = original.trimEnd();
      return { file, line: index + 1, column: 1, text, asData: text };
    }
    const place = { file, line: index + 1, column: 1 };
    const saved = original.replace(COLOUR_CODE, "");
    if (saved !== original) coloured.push(place);
    const control = /(?![\t\f])\p{Cc}/u.exec(saved);
    if (control && controls.length < 10) {
      const message = `the control character ${codePointOf(control[0])} is read as a blank`;
      controls.push(problem("control", { ...place, column: control.index + 1 }, message, { severity: "warning" }));
    }
    const asData = trimBlanks(expandTabs(saved.replaceAll("\f", "")).replace(/\p{Cc}/gu, " "));
    const typography = strict ? -1 : asData.search(/[^ -~]/);
    const text = typography < 0 ? asData : plain(asData);
    return { ...place, text, asData, ...(text === asData ? {} : { typography }) };
  });
  return { lines, diagnostics: [...controls, ...noteAll(coloured, "a terminal's colour codes are left out")] };
}

export function codePointOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Columns 73 to 80 are a sequence number if a blank sets them off, or if most of the deck is numbered. */
export function withoutSequenceNumbers(lines: readonly Line[]): readonly Line[] {
  const isNumbered = ({ text }: Line): boolean =>
    text.length === 80 && SEQUENCE_NUMBER.test(text.slice(STATEMENT_COLUMNS));
  if (!lines.some(isNumbered)) return lines;
  const mostly = lines.filter(isNumbered).length * 2 > lines.filter(({ text }) => text !== "").length;
  return lines.map((line) =>
    isNumbered(line) && (mostly || line.text.slice(STATEMENT_COLUMNS - 2, STATEMENT_COLUMNS).includes(" "))
      ? { ...line, text: line.text.slice(0, STATEMENT_COLUMNS).trimEnd() }
      : line,
  );
}

export function indentationOf(text: string): number {
  return text.length - text.trimStart().length;
}

export function shiftLeft(line: Line, columns: number): Line {
  if (columns === 0) return line;
  const { text, asData, column } = line;
  return { ...line, text: text.slice(columns), asData: asData.slice(columns), column: column + columns };
}

/** Changes a card's text, and keeps a continuation mark in column 72. */
export function rewrite(text: string, change: (content: string) => string): string {
  const marked = text.length === STATEMENT_COLUMNS && text[STATEMENT_COLUMNS - 2] === " ";
  if (!marked) return change(text).trimEnd();
  const content = change(text.slice(0, -1)).trimEnd();
  return content.padEnd(STATEMENT_COLUMNS - 1) + text.slice(-1);
}

function plain(text: string): string {
  return text
    .replace(/[‘’‚‛′´]/g, "'")
    .replace(/[“”„‟″]/g, '"')
    .replace(/\p{Zs}/gu, " ")
    .replace(/[‐-―−]/g, "-")
    .replaceAll("…", "...")
    .replace(/\p{Cf}/gu, "")
    .trimEnd();
}

function trimBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

/** Tab stops are 8 apart, unless that would push a statement out of the columns in which it must lie. */
function expandTabs(text: string): string {
  if (!text.includes("\t")) return text;
  const expanded = text
    .split("\t")
    .reduce((left, right) => left + " ".repeat(TAB_WIDTH - (left.length % TAB_WIDTH)) + right);
  const width = expanded.trimEnd().length;
  const spills = width > STATEMENT_COLUMNS && width !== 80;
  const misplaced = /^\s*\//.test(expanded) && (spills || /^\s*\/\/ {14}/.test(expanded));
  return misplaced ? text.replace(/ ?\t+/g, " ") : expanded;
}
