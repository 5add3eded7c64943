/** The built-in functions that wrappers use. */
import { allowLength } from "../exec-call.js";
import type { Machine } from "../machine.js";
import { outsideSubset, RexxError } from "./errors.js";
import { fromLogical, numberOf, quoted, toNumber } from "./operators.js";

export interface FunctionContext {
  readonly machine: Machine;
  readonly environment: string;
  /** Of the running routine. */
  readonly routineArguments: readonly (string | undefined)[];
  /** The site's clock, for DATE and TIME. */
  readonly now: number;
}

/** The arguments of one call, counted from 0. */
class Arguments {
  constructor(
    private readonly name: string,
    readonly values: readonly (string | undefined)[],
    readonly context: FunctionContext,
  ) {}

  text(index: number, standard?: string): string {
    const value = this.values[index] ?? standard;
    if (value === undefined) throw new RexxError("call", `${this.name} needs argument ${index + 1}`);
    return value;
  }

  words(index: number): string[] {
    return this.text(index).match(/[^ ]+/g) ?? [];
  }

  whole(index: number, lowest: number, standard?: number): number {
    if (this.values[index] === undefined && standard !== undefined) return standard;
    const number = numberOf(this.text(index));
    if (number !== undefined && Number.isInteger(number) && number >= lowest) return number;
    const text = `argument ${index + 1} of ${this.name} must be a whole number from ${lowest}`;
    throw new RexxError("call", `${text}, not ${quoted(this.text(index))}`);
  }

  /** A number of characters that the function is about to build. */
  size(index: number, standard?: number, each: number = 1): number {
    const size = this.whole(index, 0, standard);
    allowLength(this.context.machine, size * each);
    return size;
  }

  pad(index: number): string {
    const pad = this.text(index, " ");
    if (pad.length !== 1) throw new RexxError("call", `argument ${index + 1} of ${this.name} must be one character`);
    return pad;
  }

  /** An option counts by its first letter. */
  choose<Choice>(index: number, standard: string, choices: Readonly<Record<string, Choice>>): Choice {
    const option = this.text(index, standard);
    const choice = choices[option.charAt(0).toUpperCase()];
    if (choice === undefined) throw outsideSubset(`Option ${quoted(option)} of ${this.name}`);
    return choice;
  }
}

function date(call: Arguments): string {
  const now = new Date(call.context.now);
  const [year = "", month = "", day = ""] = now.toISOString().slice(0, 10).split("-");
  const named = (part: Intl.DateTimeFormatOptions): string => now.toLocaleString("en-US", { ...part, timeZone: "UTC" });
  const dayOfYear = Math.floor((now.getTime() - Date.UTC(Number(year), 0, 0)) / 86_400_000);
  const short = year.slice(2);
  return call.choose(0, "N", {
    D: () => String(dayOfYear),
    E: () => `${day}/${month}/${short}`,
    J: () => short + String(dayOfYear).padStart(3, "0"),
    M: () => named({ month: "long" }),
    N: () => `${Number(day)} ${now.toUTCString().slice(8, 11)} ${year}`,
    O: () => `${short}/${month}/${day}`,
    S: () => year + month + day,
    U: () => `${month}/${day}/${short}`,
    W: () => named({ weekday: "long" }),
  })();
}

function time(call: Arguments): string | number {
  const seconds = Math.floor(call.context.now / 1000) % 86_400;
  const normal = new Date(call.context.now).toISOString().slice(11, 19);
  const choices = { H: Math.floor(seconds / 3600), M: Math.floor(seconds / 60), N: normal, S: seconds };
  return call.choose<string | number>(0, "N", choices);
}

function datatype(call: Arguments): string {
  const text = call.text(0);
  const number = numberOf(text);
  if (call.values[1] === undefined) return number === undefined ? "CHAR" : "NUM";
  const letters = { A: /^[A-Z\d]+$/i, L: /^[a-z]+$/, M: /^[A-Z]+$/i, U: /^[A-Z]+$/, X: /^[\dA-F ]*$/i };
  const tests = Object.fromEntries(Object.entries(letters).map(([option, pattern]) => [option, pattern.test(text)]));
  return fromLogical(call.choose(1, "", { ...tests, N: number !== undefined, W: Number.isInteger(number) }));
}

function strip(call: Arguments): string {
  const [text, pad] = [call.text(0), call.pad(2)];
  const sides = call.choose(1, "B", { B: "LT", L: "L", T: "T" });
  let [start, end] = [0, text.length];
  while (sides.includes("L") && start < end && text[start] === pad) start++;
  while (sides.includes("T") && start < end && text[end - 1] === pad) end--;
  return text.slice(start, end);
}

function translate(call: Arguments): string {
  if (call.values.length === 1) return call.text(0).toUpperCase();
  const [output, input, pad] = [call.text(1, ""), call.text(2), call.pad(3)];
  const table = new Map([...input].map((character, index) => [character, output[index] ?? pad] as const).reverse());
  return [...call.text(0)].map((character) => table.get(character) ?? character).join("");
}

function argument(call: Arguments): string | number {
  const { routineArguments } = call.context;
  if (call.values.length === 0) return routineArguments.length;
  const value = routineArguments[call.whole(0, 1) - 1];
  if (call.values[1] === undefined) return value ?? "";
  return fromLogical(call.choose(1, "", { E: value !== undefined, O: value === undefined }));
}

function substring(call: Arguments): string {
  const rest = call.text(0).slice(call.whole(1, 1) - 1);
  const length = call.size(2, rest.length);
  return rest.slice(0, length).padEnd(length, call.pad(3));
}

function wordPosition(call: Arguments): number {
  const [phrase, skipped] = [call.words(0).join(" "), call.whole(2, 1, 1) - 1];
  const text = ` ${call.words(1).slice(skipped).join(" ")} `;
  const found = phrase === "" ? -1 : text.indexOf(` ${phrase} `);
  return found < 0 ? 0 : skipped + text.slice(0, found).split(" ").length;
}

function numbers(call: Arguments): number[] {
  return [call.text(0), ...call.values.slice(1)].map((value) => toNumber(value ?? ""));
}

/** Each with the most arguments that it takes. */
const FUNCTIONS: Readonly<Record<string, readonly [number, (call: Arguments) => string | number]>> = {
  ABBREV: [
    3,
    (call) => fromLogical(call.text(0).startsWith(call.text(1)) && call.text(1).length >= call.whole(2, 0, 0)),
  ],
  ABS: [1, (call) => Math.abs(toNumber(call.text(0)))],
  ADDRESS: [0, (call) => call.context.environment],
  ARG: [2, argument],
  COPIES: [2, (call) => call.text(0).repeat(call.size(1, undefined, call.text(0).length || 1))],
  DATATYPE: [2, datatype],
  DATE: [1, date],
  LASTPOS: [2, (call) => (call.text(0) === "" ? 0 : call.text(1).lastIndexOf(call.text(0)) + 1)],
  LEFT: [3, (call) => call.text(0).slice(0, call.size(1)).padEnd(call.size(1), call.pad(2))],
  LENGTH: [1, (call) => call.text(0).length],
  MAX: [20, (call) => Math.max(...numbers(call))],
  MIN: [20, (call) => Math.min(...numbers(call))],
  POS: [3, (call) => (call.text(0) === "" ? 0 : call.text(1).indexOf(call.text(0), call.whole(2, 1, 1) - 1) + 1)],
  QUEUED: [0, (call) => call.context.machine.stack.length],
  RIGHT: [
    3,
    (call) => (call.size(1) === 0 ? "" : call.text(0).padStart(call.size(1), call.pad(2)).slice(-call.size(1))),
  ],
  SPACE: [3, (call) => call.words(0).join(call.pad(2).repeat(call.size(1, 1, call.words(0).length || 1)))],
  STRIP: [3, strip],
  SUBSTR: [4, substring],
  SUBWORD: [
    3,
    (call) =>
      call
        .words(0)
        .slice(call.whole(1, 1) - 1)
        .slice(0, call.whole(2, 0, Infinity))
        .join(" "),
  ],
  TIME: [1, time],
  TRANSLATE: [4, translate],
  USERID: [0, (call) => call.context.machine.identity.name],
  WORD: [2, (call) => call.words(0)[call.whole(1, 1) - 1] ?? ""],
  WORDPOS: [3, wordPosition],
  WORDS: [1, (call) => call.words(0).length],
};

/** Undefined if there is no such function. */
export function callBuiltIn(
  name: string,
  values: readonly (string | undefined)[],
  context: FunctionContext,
): string | undefined {
  const entry = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
  if (!entry) return undefined;
  const [most, compute] = entry;
  if (values.length > most) throw new RexxError("call", `${name} takes at most ${most} arguments here`);
  // Functions work through their arguments a character at a time, which costs far more than joining them.
  for (const value of values) context.machine.count("charactersComputed", undefined, (value?.length ?? 0) * 5);
  return String(compute(new Arguments(name, values, context)));
}
