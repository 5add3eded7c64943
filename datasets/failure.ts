/** What `explain` says about a message id. */
export interface Explanation {
  readonly id: string;
  readonly meaning: string;
  readonly action: string;
}

export interface Message extends Explanation {
  readonly text: string;
}

export type MessageDefinition<Values extends unknown[]> = ((...values: Values) => Message) & Explanation;

/** An entry of a folder's `messages.ts`: a fixed id, a text that quotes the values, and the explanation. */
export function defineMessage<Values extends unknown[]>(
  id: string,
  text: (...values: Values) => string,
  explanation: Omit<Explanation, "id">,
): MessageDefinition<Values> {
  const create = (...values: Values): Message => ({ id, text: text(...values), ...explanation });
  create.id = id;
  create.meaning = explanation.meaning;
  create.action = explanation.action;
  return create;
}

/** A position in the user's deck. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface FailureDetails {
  /** What to type or do in this very case. Without it, the message's general action is shown. */
  readonly hint?: string;
  readonly place?: Place;
  /** The logical file concerned. Without a place, the diagnostic points at the statement that binds it. */
  readonly file?: string;
  /** The system abend that ends the step if the program does not handle the failure, such as "813" reason 4. */
  readonly abend?: { readonly code: string; readonly reason: number };
}

/** An expected failure: bad input, a wrong procedure, a damaged tape. Any other error is a bug in the emulator. */
export class Failure extends Error {
  constructor(
    readonly report: Message,
    readonly details: FailureDetails = {},
  ) {
    super(report.text);
  }

  get hint(): string {
    return this.details.hint ?? this.report.action;
  }
}

/** A failure for which the system ends the step at once, such as a space abend. Programs let it pass. */
export class SystemAbend extends Failure {}

/** Stored data that is not as it was written. An Adabas utility ends with a dump for it, abend 34 instead of 35. */
export class DamagedData extends Failure {}
