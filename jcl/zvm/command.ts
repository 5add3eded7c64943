import { closest, distance } from "fastest-levenshtein";
import type { Node } from "ohm-js";
import { placeIn, type Card, type Place } from "../cards.js";
import { ShapeParser, written } from "../shapes.js";
import grammar from "./command.ohm-bundle.js";
import { CommandFailure } from "./messages.js";

/** A card that repairs joined from several lines. */
export interface JoinedCard extends Card {
  readonly lines?: readonly Card[];
}

/** A command as CMS receives it, and the line that it came from. An EXEC's variables make the two differ. */
export interface CommandLine {
  readonly text: string;
  readonly card: JoinedCard;
}

export interface Word {
  /** In capitals. */
  readonly text: string;
  readonly offset: number;
  readonly place: Place;
}

export interface Command {
  readonly line: CommandLine;
  readonly verb: Word;
  readonly operands: readonly Word[];
  readonly options: readonly Word[];
}

export function startOf(card: Card): Place {
  return placeIn(card, Math.max(0, card.text.search(/\S/)));
}

/** Where the user typed the text at `offset`, as nearly as can be told. */
export function placeOf({ text, card }: CommandLine, offset: number): Place {
  if (text === card.text && !card.lines) return placeIn(card, offset);
  const word = /^[^\s,=()]+/.exec(text.slice(offset))?.[0].toUpperCase();
  for (const line of word ? (card.lines ?? [card]) : []) {
    const index = line.text.toUpperCase().indexOf(word ?? "");
    if (index >= 0) return placeIn(line, index);
  }
  return startOf(card);
}

/** A word before it has its place. */
export type TypedWord = Pick<Word, "text" | "offset">;

export const typedWord = (node: Node): TypedWord => written(node, (text, offset) => ({ text, offset }));

export function wordOf(line: CommandLine, { text, offset }: TypedWord): Word {
  return { text: text.toUpperCase(), offset, place: placeOf(line, offset) };
}

const semantics = grammar.createSemantics().addOperation<Node[][]>("words", {
  Command: (words, options) => [words.children, ...(options.children[0]?.words() ?? [[]])],
  Options: (_open, words, _close, _ignored) => [words.children],
});

const commands = new ShapeParser(grammar, /([!-'*-~]+)/g, (match) =>
  (semantics(match).words() as Node[][]).map((nodes) => nodes.map(typedWord)),
);

export function parseCommand(line: CommandLine): Command {
  const groups = commands.parse(line.text, (failure) => {
    const place = placeOf(line, failure.getRightmostFailurePosition());
    return new CommandFailure(
      "operand",
      "Misplaced parenthesis",
      "One ( opens the options, after the operands.",
      place,
    );
  });
  const [[verb, ...operands] = [], options = []] = groups.map((words) => words.map((word) => wordOf(line, word)));
  if (!verb) throw new Error("the grammar requires a verb");
  return { line, verb, operands, options };
}

/** Names are spelt as IBM's manuals do: the capitals are the shortest form, so "FIledef" takes FI and FILE. */
export function abbreviates(word: string | undefined, spelling: string): boolean {
  if (word === undefined) return false;
  const shortest = spelling.search(/[a-z]|$/);
  return word.length >= shortest && spelling.toUpperCase().startsWith(word);
}

export function fullName(word: string | undefined, spellings: readonly string[]): string | undefined {
  return spellings.find((spelling) => abbreviates(word, spelling))?.toUpperCase();
}

export function likelyName(word: string, names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  const name = closest(
    word,
    names.map((each) => each.toUpperCase()),
  );
  return distance(word, name) <= (word.length > 4 ? 2 : 1) ? name : undefined;
}

export function badOperand(word: Word | undefined, usage: string): CommandFailure {
  const text = word ? `Invalid operand ${word.text}` : "An operand is missing";
  return new CommandFailure("operand", text, `Type ${usage}`, word?.place);
}

export function unsupported(what: string, hint: string, word?: Word): CommandFailure {
  return new CommandFailure("unsupported", `${what} is not supported`, hint, word?.place);
}

export function refuseExtraOperands(command: Command, most: number, usage: string): void {
  if (command.operands.length > most) throw badOperand(command.operands[most], usage);
}

/** The options by full name. A flag maps to its own word, and one of `valued` to the word after it. */
export function readOptions(
  { options, verb }: Pick<Command, "options" | "verb">,
  flags: readonly string[],
  valued: readonly string[] = [],
): Map<string, Word> {
  const found = new Map<string, Word>();
  const words = options.values();
  for (const word of words) {
    const known = [...flags, ...valued];
    const name = fullName(word.text, known);
    if (!name) {
      const likely = likelyName(word.text, known);
      const choices = known.length > 0 ? `The options are ${known.join(", ").toUpperCase()}.` : "It takes no options.";
      const text = `Option ${word.text} of ${verb.text} is unknown or not supported`;
      throw new CommandFailure("operand", text, likely ? `Type ${likely}.` : choices, word.place);
    }
    const value = fullName(word.text, flags) ? word : words.next().value;
    if (!value) throw new CommandFailure("operand", `${name} needs a value`, `Type ${name} value.`, word.place);
    found.set(name, value);
  }
  return found;
}

export function wholeNumber(word: Word, what: string, lowest: number, highest: number): number {
  const value = /^\d+$/.test(word.text) ? Number(word.text) : NaN;
  if (value >= lowest && value <= highest) return value;
  const hint = `Give ${what} a whole number from ${lowest} to ${highest}.`;
  throw new CommandFailure("operand", `Invalid ${what} ${word.text}`, hint, word.place);
}

/** A device address with at least three digits, or undefined if the text is none. */
export function deviceAddress(text: string): string | undefined {
  const tape = /^TAP([0-9A-F])$/.exec(text)?.[1];
  if (tape) return `${tape < "8" ? "18" : "28"}${tape}`;
  return /^[0-9A-F]{1,4}$/.test(text) ? text.replace(/^0+/, "").padStart(3, "0") : undefined;
}

export function addressOperand(word: Word | undefined, usage: string): string {
  const address = word && deviceAddress(word.text);
  if (!address) throw badOperand(word, usage);
  return address;
}
