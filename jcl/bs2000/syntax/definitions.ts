/** The vocabulary in which the command tables are written. */
import type { Named } from "./abbreviation.js";

/** A value that the user chooses, such as a file name. */
export interface FreeValue {
  readonly description: string;
  accepts(text: string): boolean;
  /** It may be followed by a parenthesis, which the command reads by itself. */
  readonly open?: boolean;
}

/** A keyword value, without its asterisk. With operands, it opens a structure. */
export interface Keyword extends Named {
  readonly operands?: readonly OperandDefinition[];
}

export interface OperandDefinition extends Named {
  /** The first keyword is the default, and the first structure may be opened by a bare parenthesis. */
  readonly keywords: readonly Keyword[];
  readonly free?: FreeValue;
  readonly required?: boolean;
  readonly list?: boolean;
  readonly unsupported?: boolean;
  /** The SDF operand that an ISP operand stands for. */
  readonly key?: string;
}

export interface CommandDefinition extends Named {
  /** Absent where the rest of the command is free text or an expression. */
  readonly operands?: readonly OperandDefinition[];
  /** ISP names have fixed short forms and do not abbreviate. */
  readonly isp?: boolean;
  /** The SDF command whose work it does. */
  readonly sameAs?: string;
  readonly onlyInSProcedure?: boolean;
}

const matching = (description: string, pattern: RegExp): FreeValue => ({
  description,
  accepts: (text) => pattern.test(text),
});

export const numberUpTo = (most: number, least = 0): FreeValue => ({
  description: `a number from ${least} to ${most}`,
  accepts: (text) => /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most,
});

export const fileName = matching(
  "a file name of up to 54 characters, such as ADABAS.SAVE.FULL",
  /^(?=.{1,54}$)(?=.*[A-Z])(:[A-Z0-9]{1,4}:)?(\$\.)?[A-Z0-9$#@][A-Z0-9$#@-]*(\.[A-Z0-9$#@][A-Z0-9$#@-]*)*$/,
);
export const filePattern = matching(
  "a file name, which may end in a period or have the wildcards * and /",
  /^(?=.{1,80}$)(?!\*[A-Z])(:[A-Z0-9]{1,4}:)?[A-Z0-9$#@*/][A-Z0-9$#@*/.-]*$/,
);
export const fileOrElement: FreeValue = { ...fileName, open: true };
export const elementName = matching("the name of a library element", /^[A-Z0-9$#@][A-Z0-9$#@._-]{0,63}$/);
export const shortName = matching("a name of 1 to 8 letters and digits", /^[A-Z0-9$#@][A-Z0-9$#@-]{0,7}$/);
export const ispLabel = matching("a period and a label, such as .END", /^\.[A-Z0-9$#@-]{1,8}$/);
export const volumeSerial = matching("a volume serial of 1 to 6 characters", /^[A-Z0-9$#@][A-Z0-9$#@.]{0,5}$/);
export const deviceType = matching("a device type, such as TAPE-C4 or D3435", /^[A-Z0-9][A-Z0-9-]{0,9}$/);
export const anything: FreeValue = { description: "a value", accepts: () => true, open: true };

type Alternative = string | Keyword | FreeValue;

/** A string among the alternatives is one or more keywords, separated by blanks. */
export function operand(name: string, ...alternatives: readonly Alternative[]): OperandDefinition {
  const keywords: Keyword[] = [];
  let free: FreeValue | undefined;
  for (const each of alternatives) {
    if (typeof each === "string") keywords.push(...each.split(" ").map((keyword) => ({ name: keyword })));
    else if ("name" in each) keywords.push(each);
    else free ??= each;
  }
  return { name, keywords, free };
}

export const structure = (name: string, ...operands: OperandDefinition[]): Keyword => ({ name, operands });
export const required = (definition: OperandDefinition): OperandDefinition => ({ ...definition, required: true });
export const listOf = (definition: OperandDefinition): OperandDefinition => ({ ...definition, list: true });
export const standingFor = (key: string, definition: OperandDefinition): OperandDefinition => ({ ...definition, key });

/** Operands that are accepted and have no meaning here. The manual page lists them. */
export const ignored = (names: string): OperandDefinition[] =>
  names.split(" ").map((name) => ({ name, keywords: [], free: anything }));

/** Operands that are refused by name. */
export const unsupported = (names: string): OperandDefinition[] =>
  names.split(" ").map((name) => ({ name, keywords: [], unsupported: true }));

export const command = (name: string, ...operands: OperandDefinition[]): CommandDefinition => ({ name, operands });
