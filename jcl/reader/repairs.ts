/** The repairs that are the same in every dialect. None of them touches plain in-stream data. */
import { type Card, type Diagnostic, placeIn } from "../cards.js";
import type { CardRole, Dialect, DialectName } from "../dialect.js";
import { indentationOf, type Line, rewrite, shiftLeft } from "./lines.js";
import { note, noteAll } from "./messages.js";

export interface RoledCard {
  readonly card: Card;
  readonly role: CardRole;
}

const ARROW = /(?<!\S)(<={2,}|<-{2,}|<- |[←⇐⟵⟸])/;
const STATEMENT_LOOK: Record<DialectName, RegExp | undefined> = {
  zos: /^\/\/(\*|\S* +(JOB|EXEC|DD|PROC|PEND|SET|IF|ELSE|ENDIF|JCLLIB|INCLUDE|OUTPUT|EXPORT)( |$)| +[A-Z.]+=|$)|^\/\*$/i,
  vse: /^\/\/ +[A-Z]+( |$)|^\/ ?[&*+]$|^\/\. |^\* \$\$ /i,
  bs2000: /^\/ *[.A-Z(]/i,
  zvm: undefined,
};

export function withRoles(lines: readonly Line[], dialect: Dialect): { line: Line; role: CardRole }[] {
  const roles = dialect.classify(lines.map((line) => cardOf(line, line.text)));
  return lines.map((line, index) => ({ line, role: roles[index] ?? { kind: "data" } }));
}

export function cardOf({ file, line, column }: Card, text: string): Card {
  return { file, line, column, text };
}

/** Moves indented statements to column 1. Within data that a delimiter closes they are data. */
export function alignStatements(lines: readonly Line[], dialect: Dialect, notes: Diagnostic[]): readonly Line[] {
  const look = STATEMENT_LOOK[dialect.name];
  const isIndented = ({ text }: Line): boolean => text.startsWith(" ") && look?.test(text.trimStart()) === true;
  if (!lines.some(isIndented)) return lines;

  let closed = false;
  const aligned = withRoles(lines, dialect)
    .reverse()
    .map(({ line, role }) => {
      if (role.kind !== "data" && line.text !== "") closed = line.text.startsWith("/*");
      return isIndented(line) && !(closed && role.kind === "data") ? shiftLeft(line, indentationOf(line.text)) : line;
    })
    .reverse();
  const result = withRoles(aligned, dialect).map(({ line, role }, index) =>
    role.kind === "data" ? (lines[index] ?? line) : line,
  );
  const moved = result.filter((line, index) => line !== lines[index]);
  notes.push(...noteAll(moved, "an indented statement is moved to column 1"));
  return result;
}

/** Takes each line as data or as a statement, and drops blank lines and arrow comments from the latter. */
export function repairLines(lines: readonly { line: Line; role: CardRole }[], notes: Diagnostic[]): Card[] {
  const dataBlanks = blankLinesInData(lines);
  const cards: Card[] = [];
  const blanks: Card[] = [];
  const typographic: Line[] = [];
  for (const { line, role } of lines) {
    if (line.text === "" && !dataBlanks.has(line)) blanks.push(line);
    else if (role.kind === "data") cards.push(cardOf(line, line.asData));
    else {
      if (line.typography !== undefined && role.kind !== "comment") typographic.push(line);
      const text = role.kind === "comment" ? line.text : withoutArrow(line, notes);
      if (text !== "") cards.push(cardOf(line, text));
    }
  }
  notes.push(...noteAll(blanks, "a blank line is left out"));
  const places = typographic.map((line) => ({ ...line, column: (line.typography ?? 0) + 1 }));
  notes.push(...noteAll(places, "curly quotes, no-break spaces and the like are read as their plain forms"));
  return cards;
}

/** Blank lines are data only where there is other data beside them, or a DD statement asks for data. */
function blankLinesInData(lines: readonly { line: Line; role: CardRole }[]): Set<Line> {
  const kept = new Set<Line>();
  if (lines.every(({ line }) => line.text !== "")) return kept;
  let pending: Line[] = [];
  let inData = false;
  for (const { line, role } of lines) {
    if (role.kind !== "data") {
      pending = [];
      inData = /^\/\/\S* +DD +(\*|DATA)/i.test(line.text);
      continue;
    }
    if (line.text === "") pending.push(line);
    else inData = true;
    if (inData) for (const blank of pending.splice(0)) kept.add(blank);
  }
  return kept;
}

function withoutArrow(line: Line, notes: Diagnostic[]): string {
  const arrow = ARROW.exec(line.text);
  if (!arrow || line.text.slice(0, arrow.index).split("'").length % 2 === 0) return line.text;
  notes.push(note(placeIn(line, arrow.index), "the arrow and the remark after it are left out"));
  return rewrite(line.text, (content) => content.slice(0, arrow.index));
}
