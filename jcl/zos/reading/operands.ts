/** Turns an operand field, or the condition of an IF, into plain data. */
import type { Place } from "../../cards.js";
import { ShapeParser } from "../../shapes.js";
import { LIMITS } from "../limits.js";
import { JclError } from "../messages.js";
import grammar from "./operands.ohm-bundle.js";
import type { SourceText } from "./scanner.js";

/** `VOL=SER=A` and `VOL=(SER=A)` alike have the keyword VOL and one item, whose keyword is SER. */
export interface Operand {
  readonly keyword?: string;
  /** As typed, behind the keyword's equals sign. */
  readonly text: string;
  readonly items?: readonly Operand[];
  readonly place: Place;
  readonly valuePlace: Place;
}

export type Expression =
  | { readonly kind: "not"; readonly operand: Expression }
  | { readonly kind: "chain"; readonly terms: readonly Expression[]; readonly operators: readonly ("AND" | "OR")[] }
  | {
      readonly kind: "test";
      readonly subject: string;
      readonly comparison?: string;
      readonly constant?: string;
      readonly offset: number;
    };

interface Parsed {
  readonly hasKeyword: boolean;
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
  readonly items?: readonly Parsed[];
}

const semantics = grammar.createSemantics();

semantics.addOperation<Parsed[]>("items", {
  operands: (first, _commas, rest) => [first, ...rest.children].map((operand) => operand.operand() as Parsed),
  list: (_open, operands, _close) => operands.items() as Parsed[],
});

semantics.addOperation<Parsed>("operand", {
  operand(keywords, _equals, pieces) {
    const { startIdx, endIdx: end } = this.source;
    const valueStart = (keywords.children.at(-1)?.source.endIdx ?? startIdx - 1) + 1;
    const isList = pieces.numChildren === 1 && pieces.child(0).ctorName === "list";
    const items = isList ? (pieces.child(0).items() as Parsed[]) : undefined;
    return keywords.children.reduceRight<Parsed>(
      (inner, { source }) => ({
        hasKeyword: true,
        start: source.startIdx,
        valueStart: source.endIdx + 1,
        end,
        items: inner.hasKeyword ? [inner] : inner.items,
      }),
      { hasKeyword: false, start: valueStart, valueStart, end, items },
    );
  },
});

semantics.addOperation<Expression>("expression", {
  Condition: (expression, _then) => expression.expression() as Expression,
  Expression: (first, operators, rest) => ({
    kind: "chain",
    terms: [first, ...rest.children].map((term) => term.expression() as Expression),
    operators: operators.children.map(({ sourceString }) => (["&", "AND"].includes(sourceString) ? "AND" : "OR")),
  }),
  Term_not(nots, factor) {
    const operand = factor.expression() as Expression;
    return nots.numChildren % 2 === 1 ? { kind: "not", operand } : operand;
  },
  Factor_group: (_open, expression, _close) => expression.expression() as Expression,
  Factor_comparison: (subject, comparison, constant) => ({
    kind: "test",
    subject: subject.sourceString,
    comparison: comparison.sourceString.replace(/^[\^!]/, "¬"),
    constant: constant.sourceString,
    offset: subject.source.startIdx,
  }),
  Factor_bare: (subject) => ({ kind: "test", subject: subject.sourceString, offset: subject.source.startIdx }),
});

const fields = new ShapeParser(grammar, /([@-Z0-9.#$a-z]+)/g, (match) => semantics(match).items() as Parsed[]);

export function parseOperands(source: SourceText): Operand[] {
  const { text } = source;
  if (text === "") return [];
  checkSize(source);
  const locate = (operand: Parsed, offsets: readonly number[]): Operand => {
    const start = offsets[operand.start] as number;
    const valueStart = offsets[operand.valueStart] as number;
    return {
      keyword: operand.hasKeyword ? text.slice(start, valueStart - 1) : undefined,
      text: text.slice(valueStart, offsets[operand.end]),
      items: operand.items?.map((item) => locate(item, offsets)),
      place: source.placeAt(start),
      valuePlace: source.placeAt(valueStart),
    };
  };
  return fields
    .matchItems(text, (failure) => unbalanced(source, failure.getRightmostFailurePosition()))
    .flatMap(({ tree, offsets }) => tree.map((operand) => locate(operand, offsets)));
}

export function parseCondition(source: SourceText): Expression {
  checkSize(source);
  const result = grammar.match(source.text, "Condition");
  if (!result.failed()) return semantics(result).expression() as Expression;
  const place = source.placeAt(result.getRightmostFailurePosition());
  const message = `the condition is not well formed: expected ${result.getExpectedText()}`;
  throw new JclError("syntax", place, message, "Write it like IF (RC > 4 | STEP1.ABEND) THEN.");
}

function unbalanced(source: SourceText, offset: number): JclError {
  const place = source.placeAt(offset);
  if (source.text[offset] === ")") {
    return new JclError("syntax", place, "this parenthesis closes nothing", "Remove it, or add the ( that it closes.");
  }
  const [missing, character] = source.text.split("'").length % 2 === 0 ? ["apostrophe", "'"] : ["parenthesis", ")"];
  const hint = `Add ${character} here. Operands end at the first blank, and at column 71.`;
  return new JclError("syntax", place, `a closing ${missing} is missing`, hint);
}

function pastLimit(source: SourceText, what: string): JclError {
  return new JclError("limit", source.placeAt(0), `the statement is past the limit of ${what}`, "Shorten it.");
}

export function checkLength(source: SourceText): void {
  if (source.text.length > LIMITS.statementCharacters)
    throw pastLimit(source, `${LIMITS.statementCharacters} characters`);
}

function checkSize(source: SourceText): void {
  checkLength(source);
  const { text } = source;
  if (text.length <= LIMITS.parenthesisNesting || text.split(/[(=]/).length <= LIMITS.parenthesisNesting) return;
  let depth = 0;
  let chained = 0;
  for (const character of text.replace(/'[^']*'/g, "")) {
    if (character === "(") depth++;
    else if (character === ")") depth--;
    else if (character === "=") chained++;
    else if (character === "," || character === " ") chained = 0;
    if (Math.max(depth, chained) > LIMITS.parenthesisNesting)
      throw pastLimit(source, `${LIMITS.parenthesisNesting} nested values`);
  }
}
