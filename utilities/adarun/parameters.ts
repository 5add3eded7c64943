/** The rows of a function's parameter table. The table drives the checks, the types of `run` and the docs. */
import type { Message, Place } from "../../datasets/failure.js";
import { anyValues, type ValueType } from "./values.js";

export interface ParameterOptions {
  /** Other spellings. If one is the start of the keyword, so is every longer start. */
  readonly short?: string | readonly string[];
  /** The utility's own message for a value that does not fit. */
  readonly invalid?: (written: string) => Message;
  /** The utility's own message for a required parameter that is left out. */
  readonly missing?: () => Message;
}

export interface Parameter<Argument = unknown> extends ParameterOptions {
  readonly description: string;
  readonly support: "honoured" | "no meaning" | "refused";
  /** "any" stands with or without a value. */
  readonly form: "flag" | "value" | "repeated" | "group" | "any";
  readonly type?: ValueType<unknown>;
  readonly required?: boolean;
  /** The argument when the parameter is left out. */
  readonly fallback?: Argument;
  readonly members?: ParameterTable;
}

export type ParameterTable = Readonly<Record<string, Parameter>>;

export type Arguments<Table extends ParameterTable> = {
  readonly [Keyword in keyof Table]: Table[Keyword] extends Parameter<infer Argument> ? Argument : never;
};

/** One use of a repeated keyword. `order` rises through the statement, across keywords. */
export interface Occurrence<Type> {
  readonly value: Type;
  /** Of the value's first character, which may be its apostrophe. */
  readonly place: Place;
  readonly order: number;
}

export function required<Type>(
  type: ValueType<Type>,
  description: string,
  options?: ParameterOptions,
): Parameter<Type> {
  return { support: "honoured", form: "value", required: true, type, description, ...options };
}

export function optional<Type>(
  type: ValueType<Type>,
  description: string,
  options?: ParameterOptions,
): Parameter<Type | undefined> {
  return { support: "honoured", form: "value", type, description, ...options };
}

export function withDefault<Type>(
  type: ValueType<Type>,
  fallback: NoInfer<Type>,
  description: string,
  options?: ParameterOptions,
): Parameter<Type> {
  return { support: "honoured", form: "value", type, fallback, description, ...options };
}

export function flag(description: string, options?: ParameterOptions): Parameter<boolean> {
  return { support: "honoured", form: "flag", fallback: false, description, ...options };
}

/** A keyword that may come many times, as FNDEF does. */
export function repeated<Type>(
  type: ValueType<Type>,
  description: string,
  options?: ParameterOptions & { readonly required?: boolean },
): Parameter<readonly Occurrence<Type>[]> {
  return { support: "honoured", form: "repeated", type, fallback: [], description, ...options };
}

/** A repeated keyword, such as ADADEF's FILE, to whose latest use the `members` that follow belong. */
export function group<Type, Members extends ParameterTable>(
  type: ValueType<Type>,
  description: string,
  members: Members,
  options?: ParameterOptions & { readonly required?: boolean },
): Parameter<readonly (Occurrence<Type> & Arguments<Members>)[]> {
  return { support: "honoured", form: "group", type, members, fallback: [], description, ...options };
}

/** Accepted, though it changes nothing here. With a type, its value is still checked. */
export function noMeaning(
  description: string,
  type?: ValueType<unknown>,
  options?: ParameterOptions,
): Parameter<unknown> {
  return { support: "no meaning", form: type ? "value" : "any", type: type ?? anyValues, description, ...options };
}

/** Ends the run with an error that gives `reason`, such as "clusters are not emulated". */
export function refused(reason: string, options?: ParameterOptions): Parameter<undefined> {
  return { support: "refused", form: "any", description: reason, ...options };
}

/** Which of `names` is meant by `written`. A full name wins over another's short form. */
export function resolveName(
  written: string,
  names: readonly ({ readonly name: string } & Pick<ParameterOptions, "short">)[],
): string | undefined {
  const isShortFor = (name: string, short: string): boolean =>
    written === short || (written.startsWith(short) && name.startsWith(written));
  const found =
    names.find(({ name }) => name === written) ??
    names.find(({ name, short }) =>
      typeof short === "string" ? isShortFor(name, short) : short?.some((form) => isShortFor(name, form)),
    );
  return found?.name;
}

/** For what is worked out from a table or a function's definition, since those never change and each card asks. */
export function remembering<Key extends object, Result>(derive: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) results.set(key, (result = derive(key)));
    return result;
  };
}

const shortFormsIn = remembering((table: ParameterTable) =>
  Object.keys(table)
    .filter((name) => table[name]?.short)
    .map((name) => ({ name, short: table[name]?.short })),
);

export function findParameter(table: ParameterTable, written: string): [string, Parameter] | undefined {
  const keyword = Object.hasOwn(table, written) ? written : resolveName(written, shortFormsIn(table));
  return keyword === undefined ? undefined : [keyword, table[keyword] as Parameter];
}

/** The table with the members of its groups beside them. */
export const flattened = remembering((table: ParameterTable): ParameterTable => {
  const groups = Object.values(table).filter(({ members }) => members);
  return groups.length === 0 ? table : Object.assign({}, ...groups.map(({ members }) => members), table);
});
