import { readFileSync } from "node:fs";
import { expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { packagePath } from "../../engine/host-files.js";
import * as sdf from "../../jcl/bs2000/syntax/parse.js";
import { ShapeParser } from "../../jcl/shapes.js";
import * as vse from "../../jcl/vse/syntax.js";
import * as zos from "../../jcl/zos/reading/operands.js";
import { parseCommand } from "../../jcl/zvm/command.js";
import { parseDatadef } from "../../jcl/zvm/commands/datadef-syntax.js";
import { parseClause } from "../../jcl/zvm/rexx/clause.js";

const placeAt = (offset: number) => ({ file: "deck", line: 1, column: offset + 1 });
const placesOf = (text: string) => Array.from(text, (_, offset) => placeAt(offset));
const cardOf = (text: string) => ({ ...placeAt(0), text });
const lineOf = (text: string) => ({ text, card: cardOf(text) });

const WORDS = ["A", "X", "B", "C", "DSN", "LINK-NAME", "MY.FILE", "12", "3A", "&V", "*STD", "$#@", "low", "Größe", "?"];
const STRINGS = ["''", "'A'", "'IT''S'", "'A,B=(C'", "X'0F'", "X'GG'", "C'T'", '"note"', `"it's"`];
const SIGNS = [",", ",", "=", "=", "(", ")", " ", " ", "'", "\t", "\u00a0", ".", "!", "+", "||", ":"];
const REXX_GRAMMAR = readFileSync(packagePath("jcl", "zvm", "rexx", "clause.ohm"), "utf8");
const KEYWORDS = [...new Set(REXX_GRAMMAR.match(/(?<=")[A-Z]{2,}(?=")/g))];

/** Mostly words and signs in turn, so that many texts are well formed. */
function texts(words: string[], signs: string[]) {
  const piece = fc.tuple(fc.constantFrom(...words, ...STRINGS), fc.constantFrom(...signs, ...SIGNS, ""));
  return fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.flat().slice(0, -1).join(""));
}

const operands = texts(WORDS, [",", ",", ",", "=", "=", "="]);
const value = fc.constantFrom("", ...WORDS, ...STRINGS);
const joined = (item) => fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join());
const nested = fc.oneof(
  value,
  joined(value).map((list) => `(${list})`),
);
const lists = fc.oneof(operands, joined(fc.tuple(fc.constantFrom("", "KEY="), nested).map((parts) => parts.join(""))));
const LANGUAGES = [
  ["z/OS operands", lists, (text) => zos.parseOperands({ text, placeAt })],
  ["VSE operands", lists, (text) => vse.parseOperands({ text, places: placesOf(text) })],
  ["SDF operands", lists, (text) => sdf.parseOperands({ text, placeAt })],
  ["SDF operands after blanks", lists, (text) => sdf.parseOperands({ text: `  ${text}`, placeAt })],
  ["CMS commands", operands, (text) => parseCommand(lineOf(text))],
  ["DATADEF", operands, (text) => parseDatadef(lineOf(`DATADEF DD,${text}`))],
  [
    "REXX clauses",
    texts([...WORDS, ...KEYWORDS], Array(30).fill(" ")),
    (text) => parseClause({ text, places: placesOf(text), card: cardOf(text) }),
  ],
] as const;

function outcome(parse: () => unknown) {
  try {
    return { parsed: parse() };
  } catch (error) {
    if (error instanceof TypeError) throw error;
    return { refused: { ...error, message: error.message } };
  }
}

function withoutShapes<Result>(action: () => Result): Result {
  const spy = jest.spyOn(ShapeParser.prototype, "treeOfShape").mockReturnValue(undefined);
  try {
    return action();
  } finally {
    spy.mockRestore();
  }
}

test.each(LANGUAGES)("the shape of %s parses as the text itself does", (_, arbitrary, parse) => {
  const samples = fc.sample(arbitrary, { seed: 9, numRuns: 1000 });
  const outcomes = () => samples.map((text) => ({ text, ...outcome(() => parse(text)) }));
  const expected = withoutShapes(outcomes);
  outcomes().forEach((actual, index) => expect(actual).toEqual(expected[index]));
  expect(expected.filter(({ parsed }) => parsed && parsed.kind !== "invalid").length).toBeGreaterThan(150);
});

test.each(KEYWORDS)("REXX's %s stays a keyword in a shape", (keyword) => {
  const texts = ["%", "% V", "DO % V", "DO I = 1 % 3", "PARSE % V W", "PARSE % ARG V", "PARSE VALUE V % W"];
  const outcomes = () => texts.map((text) => LANGUAGES[6][2](text.replace("%", keyword)));
  expect(outcomes()).toEqual(withoutShapes(outcomes));
});
