/** Turns an operand field into plain data. */
import type { FailedMatchResult, Node } from "ohm-js";
import type { Place } from "../cards.js";
import { ShapeParser, written, writtenOffset, writtenText } from "../shapes.js";
import { invalid } from "./messages.js";
import grammar, { type VseOperandsActionDict } from "./operands.ohm-bundle.js";
import { type LocatedText, MAX_OPERANDS_LENGTH, placeAt } from "./statement-text.js";

export interface Operand {
  readonly keyword?: string;
  /** Without apostrophes; "" if the operand is left out. A list is given as it was written. */
  readonly text: string;
  readonly quoted: boolean;
  /** The elements of a list, or else the value alone. */
  readonly values: readonly string[];
  readonly place: Place;
}

export type Relation = "EQ" | "NE" | "GT" | "LT" | "GE" | "LE";

export type Test =
  | { readonly subject: "$ABEND" | "$CANCEL"; readonly relation?: undefined }
  | { readonly subject: string; readonly relation: Relation; readonly value: string };

export interface Condition {
  readonly tests: readonly Test[];
  readonly needsAll: boolean;
  /** Where ON goes; undefined for CONTINUE and for IF. */
  readonly target?: string;
}

type Value = Pick<Operand, "text" | "quoted" | "values">;
type ParsedOperand = Omit<Operand, "place"> & { readonly offset: number };

const RELATIONS: Readonly<Record<string, Relation>> = { "=": "EQ", ">": "GT", "<": "LT", ">=": "GE", "<=": "LE" };

const single = (text: string, quoted: boolean = false): Value => ({ text, quoted, values: [text] });
const unquoted = (text: string): string => text.slice(1, -1).replaceAll("''", "'");
const valueOf = (node: Node): Value => node.value() as Value;

const values: VseOperandsActionDict<Value> = {
  list(_open, first, _commas, rest, _close) {
    const texts = [first, ...rest.children].map((element) => valueOf(element).text);
    return { text: writtenText(this), quoted: false, values: texts };
  },
  quoted(_open, _content, _close) {
    return single(written(this, unquoted), true);
  },
  hexadecimal: (_open, digits, _close) => single(digits.sourceString),
  word(_characters) {
    return single(writtenText(this));
  },
  omitted: (_nothing) => single(""),
};

const operands: VseOperandsActionDict<ParsedOperand[]> = {
  operands: (first, _commas, rest) =>
    [first, ...rest.children].flatMap((operand) => operand.operands() as ParsedOperand[]),
  operand_keyword: (keyword, _equals, value) => [
    { ...valueOf(value), keyword: writtenText(keyword), offset: writtenOffset(keyword) },
  ],
  operand_positional: (value) => [{ ...valueOf(value), offset: writtenOffset(value) }],
};

const tests: VseOperandsActionDict<Test> = {
  test_event: (event) => ({ subject: event.sourceString as "$ABEND" | "$CANCEL" }),
  test_comparison(subject, comparator, value) {
    const sign = comparator.sourceString.trim();
    const relation = RELATIONS[sign] ?? (/^[A-Z]/.test(sign) ? (sign as Relation) : "NE");
    const text = value.ctorName === "quoted" ? unquoted(value.sourceString) : value.sourceString;
    return { subject: subject.sourceString.replace("&", ""), relation, value: text };
  },
};

const conditions: VseOperandsActionDict<Condition> = {
  ifOperands: (condition, _blanks, _then) => condition.condition() as Condition,
  onOperands: (condition, _blanks, action) => ({
    ...(condition.condition() as Condition),
    target: /^GOTO +(.*)/.exec(action.sourceString)?.[1],
  }),
  condition: (first, connective, second) => ({
    tests: [first, ...second.children].map((test) => test.test() as Test),
    needsAll: /AND|&/.test(connective.children[0]?.sourceString ?? ""),
  }),
};

const semantics = grammar
  .createSemantics()
  .addOperation("value", values)
  .addOperation("operands", operands)
  .addOperation("test", tests)
  .addOperation("condition", conditions);

/** A word before an equals sign is like the others only if it can be a keyword. */
const TOKENS = /X'[^']*'|([A-Z][A-Z\d]*(?==)|[^,()'= ]+(?=[,)]|$))|('[^']*')|[^,()'= ]+/g;
const fields = new ShapeParser(grammar, TOKENS, (match) => semantics(match).operands() as ParsedOperand[]);

export function parseOperands(field: LocatedText): Operand[] {
  if (field.text === "") return [];
  return fields
    .parseItems(textWithinLimit(field), (failure) => mismatch(field, failure))
    .flat()
    .map(({ keyword, text, quoted, values, offset }) => ({
      keyword,
      text,
      quoted,
      values,
      place: placeAt(field, offset),
    }));
}

export function parseCondition(field: LocatedText, operation: "IF" | "ON"): Condition {
  const match = grammar.match(textWithinLimit(field), operation === "IF" ? "ifOperands" : "onOperands");
  if (match.failed()) throw mismatch(field, match);
  return semantics(match).condition() as Condition;
}

function textWithinLimit(field: LocatedText): string {
  if (field.text.length <= MAX_OPERANDS_LENGTH) return field.text.trimEnd();
  throw invalid(placeAt(field, 0), `the operands are longer than the limit of ${MAX_OPERANDS_LENGTH} characters`);
}

function mismatch(field: LocatedText, result: FailedMatchResult): Error {
  const offset = result.getRightmostFailurePosition();
  const found =
    offset < field.text.length ? `"${field.text.charAt(offset)}" cannot stand here` : "the operands end too early";
  const expected = result.getExpectedText().replace("end of input", "a blank before the comment");
  return invalid(
    placeAt(field, offset),
    found,
    `type ${/apostrophe/.test(expected) ? "a closing apostrophe" : expected}`,
  );
}
