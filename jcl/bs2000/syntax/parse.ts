/** Turns text into plain trees with the grammar. */
import type { FailedMatchResult, Node } from "ohm-js";
import { ShapeParser, written, writtenOffset, writtenText } from "../../shapes.js";
import { syntaxError } from "../messages.js";
import { enforce } from "../limits.js";
import grammar, { type SdfActionDict } from "./sdf.ohm-bundle.js";
import { masked, parentheses, type SourceText } from "./source-text.js";

export interface ValueSyntax {
  /** Without apostrophes; empty before a bare parenthesis. */
  readonly text: string;
  readonly quoted: boolean;
  readonly inner?: readonly OperandSyntax[];
  /** As typed. */
  readonly source: string;
  readonly offset: number;
}

export interface OperandSyntax {
  readonly name?: string;
  readonly value?: ValueSyntax;
  readonly offset: number;
}

export type Expression =
  | { readonly kind: "literal"; readonly value: string | number }
  | { readonly kind: "variable"; readonly name: string; readonly offset: number }
  | { readonly kind: "call"; readonly name: string; readonly argument?: Expression; readonly offset: number }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
      readonly offset: number;
    };

type Tree = OperandSyntax[] | OperandSyntax | ValueSyntax | Expression;

const unquote = (text: string): string => text.replace(/^C?'|'$/g, "").replaceAll("''", "'");
const optional = <Result>(node: Node): Result | undefined => node.children[0]?.tree();
const origin = (node: Node): { source: string; offset: number } => ({
  source: writtenText(node),
  offset: writtenOffset(node),
});

function binary(left: Node, operator: Node, right: Node): Expression {
  const offset = operator.source.startIdx;
  return { kind: "binary", operator: operator.sourceString, left: left.tree(), right: right.tree(), offset };
}

const actions: SdfActionDict<Tree> = {
  Operands: (first, _commas, rest) => [first, ...rest.children].map((operand): OperandSyntax => operand.tree()),
  Operand_keyword: (name, _equals, value) => ({
    name: writtenText(name),
    value: optional<ValueSyntax>(value),
    offset: writtenOffset(name),
  }),
  Operand_positional(node) {
    const value = optional<ValueSyntax>(node);
    return { value, offset: value?.offset ?? writtenOffset(this) };
  },
  Value_structure(word, _open, operands, _close) {
    const text = word.children.map(writtenText)[0] ?? "";
    return { text, quoted: false, inner: operands.tree(), ...origin(this) };
  },
  Value_string: (string) => ({ text: written(string, unquote), quoted: true, ...origin(string) }),
  Value_word: (word) => ({ text: writtenText(word), quoted: false, ...origin(word) }),

  Expression_binary: binary,
  Conjunction_binary: binary,
  Comparison_binary: binary,
  Sum_binary: binary,
  Product_binary: binary,
  Negation_not: (not, operand) => ({
    kind: "call",
    name: "NOT",
    argument: operand.tree(),
    offset: not.source.startIdx,
  }),
  Term_group: (_open, expression, _close) => expression.tree(),
  Term_string: (string) => ({ kind: "literal", value: unquote(string.sourceString) }),
  Term_number: (number) => ({ kind: "literal", value: Number(number.sourceString) }),
  Term_call: (name, _open, argument, _close) => ({
    kind: "call",
    name: name.sourceString,
    argument: optional<Expression>(argument),
    offset: name.source.startIdx,
  }),
  Term_variable: (name) => ({ kind: "variable", name: name.sourceString, offset: name.source.startIdx }),
};

const semantics = grammar.createSemantics().addOperation<Tree>("tree", actions);

/** A word that an equals sign may follow is like the others only if it can be a name. */
const TOKENS = /X'[^']*'|"[^"]*"|([A-Z][A-Z\d#@$-]*(?==)|[^,=()'"\0- ]+(?=[,()]|$))|('[^']*')|[^,=()'" ]+/g;
const operandLists = new ShapeParser(grammar, TOKENS, (match) => semantics(match).tree() as OperandSyntax[]);

/** Loops come by the same expression again and again. */
const expressions = new Map<string, Expression>();
const EXPRESSIONS_KEPT = 2000;

export function parseOperands(source: SourceText): readonly OperandSyntax[] {
  if (masked(source.text).trim() === "") return [];
  const text = textWithinLimits(source);
  const blanks = /^ *(?=[^ ,])/.exec(text)?.[0].length;
  return operandLists.parseItems(text, (failure) => mismatch(source, failure, "Operands"), blanks).flat();
}

export function parseExpression(source: SourceText): Expression {
  const known = expressions.get(source.text);
  if (known) return known;
  enforce("expressionLength", masked(source.text).replace(/[' ]/g, "").length, source.placeAt(0));
  const match = grammar.match(textWithinLimits(source), "Expression");
  if (match.failed()) throw mismatch(source, match, "Expression");
  const expression: Expression = semantics(match).tree();
  if (expressions.size >= EXPRESSIONS_KEPT) expressions.clear();
  expressions.set(source.text, expression);
  return expression;
}

function textWithinLimits(source: SourceText): string {
  const place = source.placeAt(0);
  enforce("commandLength", source.text.length, place);
  if (source.text.includes("(")) enforce("parentheses", parentheses(source.text).deepest, place);
  return source.text;
}

function mismatch(source: SourceText, match: FailedMatchResult, rule: string): Error {
  const offset = match.getRightmostFailurePosition();
  const { open } = parentheses(source.text);
  if (source.text.replace(/'[^']*'|"[^"]*"/g, "").includes("'")) {
    const place = source.placeAt(source.text.lastIndexOf("'"));
    return syntaxError(place, "An apostrophe opens a text that is not closed.", "End the text with an apostrophe.");
  }
  const place = source.placeAt(offset);
  if (open > 0) return syntaxError(place, "A parenthesis is not closed.", `Add ${")".repeat(open)} where it ends.`);
  if (open < 0) return syntaxError(place, "A parenthesis is closed that was not opened.", "Remove it, or add its (.");
  const rest = source.text.slice(offset, offset + 30).trim();
  return syntaxError(
    place,
    rest === "" ? "The command ends too early." : `The command cannot be read from ${rest} on.`,
    rule === "Operands"
      ? "Separate operands with commas, and put text that has blanks in apostrophes."
      : "An expression has 'texts', numbers and variables, joined by + - * // = <> < > NOT AND OR.",
  );
}
