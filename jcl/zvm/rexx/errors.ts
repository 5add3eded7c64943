import type { Place } from "../../cards.js";
import { CommandFailure } from "../messages.js";

/** The error numbers of the REXX language. */
const NUMBERS = {
  unmatched: 6,
  noWhen: 7,
  unexpectedThen: 8,
  unexpectedWhen: 9,
  unmatchedEnd: 10,
  incomplete: 14,
  noLabel: 16,
  noThen: 18,
  wholeNumber: 26,
  leave: 28,
  name: 31,
  logical: 34,
  expression: 35,
  call: 40,
  arithmetic: 41,
  overflow: 42,
  noRoutine: 43,
  noResult: 44,
  unsupported: 48,
} as const;

const FIRST_CODE = 20000;

/** Ends the EXEC with 20000 plus the error's number. */
export class RexxError extends CommandFailure {
  readonly number: number;

  constructor(
    readonly reason: keyof typeof NUMBERS,
    text: string,
    hint?: string,
    place?: Place,
  ) {
    super(reason === "unsupported" ? reason : "rexx", `REXX error ${NUMBERS[reason]}: ${text}`, hint, place);
    this.number = NUMBERS[reason];
    this.code = FIRST_CODE + this.number;
  }
}

export function outsideSubset(what: string, place?: Place): RexxError {
  const hint = "irondeck runs the part of REXX that wraps a utility run; the z/VM page of the manual lists it.";
  return new RexxError("unsupported", `${what} is not supported`, hint, place);
}
