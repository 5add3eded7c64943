/** Faults that show on a statement's cards, before its operands are parsed. */
import { type Card, placeIn } from "../../cards.js";
import { JclError } from "../messages.js";
import { type Field, isComment, LAST_COLUMN, RESUME_OFFSET, resumeOffset, type Statement } from "../reading/scanner.js";
import { likelyWord, NAME } from "../spelling.js";
import type { Report } from "./report.js";

// prettier-ignore
const OPERATIONS = ["JOB", "EXEC", "DD", "PROC", "PEND", "SET", "IF", "ELSE", "ENDIF", "INCLUDE", "JCLLIB", "OUTPUT", "EXPORT", "COMMAND"];
const LOST_PARAMETER = /^(,[A-Z]|[A-Z][A-Z0-9.]*=\S|\.[A-Z@#$][A-Z0-9@#$]*([.,(]| *$))/;

export function checkName({ name, operation, card }: Statement): void {
  if (name === "" || NAME.test(name)) return;
  const parts = operation === "DD" || operation === "OUTPUT" ? name.split(".") : [name];
  if (parts.length === 2 && parts.every((part) => NAME.test(part))) return;
  const hint = /[a-z]/.test(name) ? `Type ${name.toUpperCase()}.` : undefined;
  throw new JclError("label", placeIn(card, 2), `${name} is not a valid name for a ${operation} statement`, hint);
}

export function unknownOperation(
  { name, operation, card, operationStart }: Statement,
  previous: Card | undefined,
): JclError {
  const place = placeIn(card, operationStart);
  if (name.includes("=")) {
    return new JclError(
      "operation",
      placeIn(card, 2),
      "operands begin in column 3, where the name belongs",
      `Type // ${name}`,
    );
  }
  if (name === "" && /[=,]/.test(operation)) {
    const hint = previous ? `End the operands on line ${previous.line} with a comma.` : undefined;
    return new JclError(
      "operation",
      place,
      "this card looks like a continuation, but the statement above it is complete",
      hint,
    );
  }
  if (OPERATIONS.includes(name)) {
    return new JclError(
      "operation",
      placeIn(card, 2),
      `${name} stands in the name field`,
      `Type // ${name}, with a blank.`,
    );
  }
  const likely = likelyWord(operation, OPERATIONS);
  const message = operation === "" ? "the statement has no operation" : `${operation} is not a JCL statement`;
  const hint = likely
    ? `Type ${likely} instead.`
    : "Type an operation such as EXEC or DD behind the name, or //* for a comment.";
  return new JclError("operation", place, message, hint);
}

function overflow({ card, end }: Field): string {
  const beyond = /^\S*/.exec(card.text.slice(LAST_COLUMN))?.[0] ?? "";
  // A continuation mark or a sequence number is meant to be there.
  const isMark = /^\S?\w{0,7}\d{2}$/.test(beyond) && card.text.trimEnd().length === 80;
  const isContinued = beyond.length === 1 && card.text[LAST_COLUMN - 1] === ",";
  return end < LAST_COLUMN || isMark || isContinued ? "" : beyond;
}

export function checkContinuation({ unfinished, fields }: Statement): void {
  if (fields.length <= 1 && !unfinished) return;
  const late = fields.slice(1).find(({ start }) => start > RESUME_OFFSET);
  if (late) {
    const message = "the continuation resumes after column 16";
    throw new JclError("continuation", placeIn(late.card, late.start), message, "Move it left, to columns 4 to 16.");
  }
  const field = fields.at(-1);
  if (!unfinished || !field) return;
  const { open } = unfinished;
  const end = placeIn(field.card, Math.min(field.end, field.card.text.length) - 1);
  if (open === "condition")
    throw new JclError("continuation", end, "the IF statement has no THEN", "End the condition with a blank and THEN.");
  if (open === "apostrophe") {
    const hint = "Close it by column 71, or fill the card to column 71 and resume in column 16 of the next.";
    throw new JclError("continuation", end, "the text in apostrophes is not closed", hint);
  }
  const message = "the operands end with a comma, but the next card does not continue them";
  const hasMore = LOST_PARAMETER.test(field.card.text.slice(field.end).trimStart());
  const hint = hasMore
    ? "Remove the blank behind the comma."
    : "Remove the comma, or go on with // and a blank on the next card.";
  throw new JclError("continuation", end, message, hint);
}

/** Warns of text that z/OS passes over and the user surely meant. */
export function warnOfLostText(statement: Statement, report: Report): void {
  if (statement.generated) {
    const stray = statement.data?.find(({ text }) => text.trim() !== "");
    if (stray && /^\s*(\/ ?\/|\/[A-Z]+ +(DD|EXEC) |,?(DSN|DISP|UNIT|SPACE|DCB|VOL)=)/.test(stray.text)) {
      report.warn(
        placeIn(stray),
        "this card does not begin with //, so it is data for a generated SYSIN",
        "Put // in columns 1 and 2.",
      );
    }
    return;
  }
  for (const field of statement.operation === "IF" ? [] : statement.fields) {
    const { card, end } = field;
    if (end >= card.text.length) continue;
    const rest = card.text.slice(end, LAST_COLUMN).trimStart();
    const lost = overflow(field);
    if (lost) {
      const hint = "Break the statement after a comma, and go on with // and a blank on the next card.";
      report.warn(placeIn(card, LAST_COLUMN), `operands end at column 71, so ${lost} is not read`, hint);
    } else if (
      LOST_PARAMETER.test(rest) ||
      (statement.operation === "EXEC" && /PARM= \S/.test(card.text.slice(end - 5, end + 2)))
    ) {
      const message = `a blank ends the operands, so ${rest.split(" ")[0]} is only a comment`;
      const hint =
        /^[,.]/.test(rest) || /[,=]/.test(card.text[end - 1] ?? "")
          ? "Remove the blank."
          : "Put a comma in place of the blank.";
      report.warn(placeIn(card, card.text.indexOf(rest, end)), message, hint);
    } else if (rest === "" && /^ +,?[A-Z]+=/.test(card.text.slice(Math.max(end, LAST_COLUMN - 1)))) {
      report.warn(
        placeIn(card, LAST_COLUMN),
        "the parameter past column 71 is not read",
        "Move it to a continuation card.",
      );
    }
  }
  if (statement.cards.length === 1) return;
  const lastLine = statement.fields.at(-1)?.card.line ?? statement.card.line;
  for (const card of statement.cards) {
    if (card.line > lastLine && !isComment(card) && /^\/\/ +([A-Z]+=|(DD|EXEC|SET|IF|ELSE|ENDIF)\b)/.test(card.text)) {
      const message = "column 72 of the card above is not blank, so this card only continues its comment";
      report.warn(placeIn(card, resumeOffset(card)), message, "End the card above by column 71.");
    }
  }
}
