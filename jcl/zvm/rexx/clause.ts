import type { Node } from "ohm-js";
import { ShapeParser, written, writtenText } from "../../shapes.js";
import grammar from "./clause.ohm-bundle.js";
import { outsideSubset, RexxError } from "./errors.js";
import type { ClauseText } from "./scanner.js";
import type { Clause, Expression, Link, Loop, Pattern } from "./syntax.js";

/** Loosest first. */
const PRECEDENCE = [/^(\||&&)$/, /^&$/, /[=<>]/, /^(\|\|| )$/, /^[+-]$/, /^(\*|\/\/?|%)$/, /^\*\*$/];
const REFUSED =
  /^(INTERPRET|OPTIONS|CALL +O(?:N|FF)|(?:SIGNAL|ADDRESS|TRACE) +VALUE|NUMERIC +(?:FORM|FUZZ))(?![\w.]| *[=:])/i;
const EMPTY: Expression = { kind: "literal", value: "" };

function byPrecedence(first: Expression, links: readonly Link[], level: number = 0): Expression {
  const loosest = PRECEDENCE[level];
  if (links.length === 0 || !loosest) return first;
  const groups = [{ operator: "", first, links: [] as Link[] }];
  for (const link of links) {
    if (loosest.test(link.operator)) groups.push({ operator: link.operator, first: link.operand, links: [] });
    else groups.at(-1)?.links.push(link);
  }
  const [head, ...rest] = groups.map((group) => ({
    operator: group.operator,
    operand: byPrecedence(group.first, group.links, level + 1),
  }));
  const operand = head?.operand ?? first;
  return rest.length === 0 ? operand : { kind: "chain", first: operand, links: rest };
}

/** A symbol in capitals, or a string without its quotes. */
function contentOf(text: string): string {
  const quote = text.charAt(0);
  return quote === "'" || quote === '"' ? text.slice(1, -1).replaceAll(quote + quote, quote) : text.toUpperCase();
}

const textOf = (node: Node): string => written(node, contentOf);
const nameOf = (node: Node): string => written(node, (text) => contentOf(text).toUpperCase());

function operatorOf(node: Node): string {
  return node.sourceString.replace(/[¬^!]/, "\\");
}

function optional(node: Node): Expression | undefined {
  return node.children[0]?.read();
}

function each<Item>(node: Node): Item[] {
  return node.children.map((child) => child.read());
}

type Part = Clause | Expression | Link | Loop | Pattern | string | readonly unknown[] | undefined;

const semantics = grammar.createSemantics().addOperation<Part>("read", {
  clause_quoted: (_quote, value) => ({ kind: "command", value: value.read() }),
  clause_label: (name, _gap, _colon) => ({ kind: "label", name: textOf(name) }),
  clause_assignment: (name, _gap1, _equals, _gap2, value) => ({
    kind: "assignment",
    name: textOf(name),
    value: optional(value),
  }),
  clause_test: (keyword, _gap, condition) => ({ kind: "test", keyword: textOf(keyword), condition: condition.read() }),
  clause_do(_do, _gap, repetitor, parts) {
    const loop = repetitor.children[0]?.read() as Loop | undefined;
    if (!loop && parts.children.length === 0) return { kind: "do" };
    const named = Object.fromEntries(each<[string, Expression]>(parts));
    return { kind: "do", loop: { ...loop, parts: { ...loop?.parts, ...named } } };
  },
  clause_call: (_call, _gap1, name, _gap2, values) => ({ kind: "call", name: textOf(name), values: values.read() }),
  clause_parse: (_parse, _gap1, upper, _gap2, source, template) => ({
    kind: "parse",
    upper: upper.children.length > 0,
    source: source.read(),
    template: template.read(),
  }),
  clause_shortParse: (source, template) => ({
    kind: "parse",
    upper: true,
    source: textOf(source),
    template: template.read(),
  }),
  clause_address: (_address, _gap1, name, _gap2, value) => ({
    kind: "address",
    environment: name.children[0] && nameOf(name.children[0]),
    value: optional(value),
  }),
  clause_valued: (keyword, _gap, value) => ({ kind: "valued", keyword: textOf(keyword), value: optional(value) }),
  clause_worded: (keyword, _gaps, words) => ({
    kind: "worded",
    keyword: textOf(keyword),
    words: words.children.map(nameOf),
  }),
  clause_command: (value) => ({ kind: "command", value: value.read() }),

  repetitor_controlled: (name, _gap1, _equals, _gap2, from) => ({
    variable: textOf(name),
    parts: { FROM: from.read() },
  }),
  repetitor_forever: (_forever) => ({ parts: {} }),
  repetitor_counted: (count) => ({ parts: { FOR: count.read() } }),
  loopPart: (_gap1, keyword, _gap2, value) => [keyword.sourceString, value.read()],

  source_variable: (_var, _gap, name) => ({ kind: "symbol", name: textOf(name) }),
  source_value: (_value, _gap1, value, _gap2, _with) => optional(value) ?? EMPTY,
  source_named: (name) => textOf(name),
  template: (_gaps, patterns) => each<Pattern>(patterns),
  pattern_position(_sign, _digits) {
    return { kind: "position", text: writtenText(this) };
  },
  pattern_variable: (_open, _gap1, name, _gap2, _close) => ({ kind: "variable", text: textOf(name) }),
  pattern_literal: (text) => ({ kind: "literal", text: textOf(text) }),
  pattern_target: (name) => ({ kind: "target", text: textOf(name) }),

  expression: (first, links) => byPrecedence(first.read(), each<Link>(links)),
  link_operator: (_gap1, operator, _gap2, term) => ({ operator: operatorOf(operator), operand: term.read() }),
  link_adjacent(_gap, term) {
    return { operator: /^\s/.test(this.sourceString) ? " " : "||", operand: term.read() };
  },
  term(prefixes, _gaps, primary) {
    const operators = prefixes.children.map(operatorOf).reverse();
    return operators.length === 0 ? primary.read() : { kind: "prefixed", operators, operand: primary.read() };
  },
  primary_call: (name, _open, _gap1, values, _gap2, _close) => ({
    kind: "call",
    name: textOf(name),
    values: values.read(),
  }),
  primary_group: (_open, _gap1, value, _gap2, _close) => value.read(),
  primary_coded(_string, _radix) {
    return written(this, (text) => {
      throw outsideSubset(`The hexadecimal or binary string ${text}`);
    });
  },
  primary_string: (text) => ({ kind: "literal", value: textOf(text) }),
  primary_symbol: (name) => ({ kind: "symbol", name: textOf(name) }),
  arguments(list) {
    const values = each<Expression | undefined>(list.asIteration());
    return values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
  },
  argument: (_gap1, value, _gap2) => optional(value),
});

/** The symbols that the grammar tells from others: its keywords, the letters that end a coded string, and numbers. */
const KEYWORDS = `IF WHEN DO CALL PARSE ARG PULL ADDRESS SAY EXIT RETURN QUEUE PUSH THEN ELSE END SELECT OTHERWISE NOP
  LEAVE ITERATE SIGNAL TRACE PROCEDURE DROP UPPER NUMERIC FOREVER TO BY FOR WHILE UNTIL VAR VALUE WITH X B \\d+`;
const SYMBOL_PART = "[A-Z\\d._?@#$]";
const TOKENS = new RegExp(
  `(?:${KEYWORDS.replace(/\s+/g, "|")})(?!${SYMBOL_PART})|(${SYMBOL_PART}+)|('[^']*'|"[^"]*")`,
  "g",
);
const clauses = new ShapeParser(grammar, TOKENS, (match) => semantics(match).read() as Clause);

function mismatch({ text, places }: ClauseText, offset: number): RexxError {
  const found = offset < text.length ? `"${text.charAt(offset)}" is unexpected here` : "the clause is incomplete";
  const hint = /^(DATADEF|FILEDEF|EXECIO|COPYFILE|ERASE)\b/i.test(text)
    ? `Put the command in quotes: '${text}'`
    : "Check its operators and parentheses. A command goes in quotes.";
  return new RexxError("expression", found, hint, places[offset] ?? places.at(-1));
}

export function parseClause(clause: ClauseText): Clause {
  const { text, places } = clause;
  try {
    const refused = REFUSED.exec(text)?.[1];
    if (refused) throw outsideSubset(refused.toUpperCase());
    return clauses.parse(text, (failure) => mismatch(clause, failure.getRightmostFailurePosition()));
  } catch (error) {
    if (!(error instanceof RexxError)) throw error;
    return { kind: "invalid", error: Object.assign(error, { place: error.place ?? places[0] }) };
  }
}
