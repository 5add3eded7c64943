/** Reads a utility's cards into requests: a function with its arguments, or the errors that stand in its way. */
import { Failure, type Place } from "../../datasets/failure.js";
import type { Card } from "../files.js";
import { bind } from "./binding.js";
import { type ReadingOptions, readStatements, type Statement } from "./card-reader.js";
import type { Utility, UtilityFunction } from "./define.js";
import * as messages from "./messages.js";
import { findParameter, flattened } from "./parameters.js";
import { mendHint } from "./spelling.js";
import { selectorsOf, tableOf, Vocabulary } from "./vocabulary.js";

export interface Request {
  /** Undefined if the cards do not say which; there is a failure then. */
  readonly definition?: UtilityFunction;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly failures: readonly Failure[];
  readonly test: boolean;
  /** Where NOUSERABEND stands, if it is given. */
  readonly noUserAbend?: Place;
  placeOf(keyword?: string): Place;
}

export function readRequests(
  cards: readonly Card[],
  utility: Utility,
  start: Place,
  options: ReadingOptions,
): Request[] {
  const freeForm = utility.readFreeForm?.(cards, start);
  if (freeForm) return [{ ...freeForm, definition: utility.functions[0], failures: [], placeOf: () => start }];
  const vocabulary = new Vocabulary(utility);
  const [first, ...more] = readStatements(cards, vocabulary, start, options);
  if (!first) throw new Error("the card reader gave no statement");
  if (utility.severalFunctions) return [first, ...more].map((each) => requestOf(each, utility, vocabulary, options));
  for (const { word = "", place } of more) {
    const message = utility.secondFunction?.() ?? messages.secondFunction(utility.name, word);
    first.failures.push(new Failure(message, { place }));
  }
  return [requestOf(first, utility, vocabulary, options)];
}

function requestOf(statement: Statement, utility: Utility, vocabulary: Vocabulary, options: ReadingOptions): Request {
  const { entries, place } = statement;
  const given = (word: string): Place | undefined =>
    entries.find(({ keyword, stranded }) => keyword === word && !stranded)?.place;
  const switches = { test: given("TEST") !== undefined, noUserAbend: given("NOUSERABEND") };
  const definition = chooseVariant(statement, vocabulary, options.strict);
  if (!definition) {
    const isExplained = statement.word === undefined && statement.failures.length > 0;
    const failures = isExplained ? statement.failures : [whyNoFunction(statement, utility, vocabulary)];
    return { ...switches, parameters: {}, failures, placeOf: () => place };
  }
  const rules = { owner: definition.name, table: tableOf(definition), exactlyOne: definition.exactlyOne };
  const binding = bind(entries, place, rules, options);
  // What a broken card held is unknown, so nothing counts as missing after one.
  const isSure = (failure: Failure): boolean => statement.failures.length === 0 || failure.details.place !== place;
  const failures = [...statement.failures, ...binding.failures.filter(isSure)];
  const placeOf = (keyword: string = ""): Place => binding.places.get(keyword) ?? place;
  return { definition, parameters: binding.parameters, failures, placeOf, ...switches };
}

function chooseVariant(statement: Statement, vocabulary: Vocabulary, strict: boolean): UtilityFunction | undefined {
  const word = statement.word ?? vocabulary.defaultWord;
  if (word === undefined) return undefined;
  const choose = (entries: Statement["entries"]): UtilityFunction | undefined => {
    const candidates = vocabulary.variants(word).map((definition) => {
      const table = flattened(tableOf(definition));
      const keywords = entries.map(({ keyword }) => findParameter(table, keyword)?.[0]);
      const selectors = selectorsOf(definition);
      const fits = selectors.every((selector) => keywords.includes(selector));
      return { definition, fits, selectors: selectors.length, known: keywords.filter(Boolean).length };
    });
    const fitting = candidates.filter(({ fits }) => fits);
    return fitting.sort((a, b) => b.selectors - a.selectors || b.known - a.known)[0]?.definition;
  };
  const read = statement.entries.filter(({ stranded }) => !stranded);
  return choose(read) ?? (strict ? undefined : choose(statement.entries));
}

function whyNoFunction({ word, place, entries }: Statement, utility: Utility, vocabulary: Vocabulary): Failure {
  if (word !== undefined) {
    const reason = utility.refusedFunctions?.[word];
    if (reason) return new Failure(messages.notEmulated(`${utility.name} ${word}`, reason), { place });
    const choices = vocabulary.variants(word).map((definition) => selectorsOf(definition).join(" "));
    return new Failure(messages.missingParameter(`${utility.name} ${word}`, `one of ${choices.join(", ")}`), { place });
  }
  const words = vocabulary.functionWords;
  const stray = entries.find(({ keyword, values }) => !values && !vocabulary.knows(undefined, keyword, false));
  const ours = stray ? messages.unknownFunction(utility.name, stray.keyword) : messages.noFunction(utility.name);
  const hint = mendHint(stray?.keyword ?? "", words, "functions");
  return new Failure(utility.noFunction?.() ?? ours, { place: stray?.place ?? place, hint });
}
