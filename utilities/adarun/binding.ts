/** Checks the entries of a statement against a parameter table, and builds the arguments of `run`. */
import { Failure, type Message, type Place } from "../../datasets/failure.js";
import type { Entry, ReadingOptions } from "./card-reader.js";
import * as messages from "./messages.js";
import { findParameter, flattened, type Parameter, type ParameterTable, remembering } from "./parameters.js";
import { likelyMeant, mendHint } from "./spelling.js";
import type { Value } from "./values.js";

export interface Binding {
  readonly parameters: Record<string, unknown>;
  readonly places: ReadonlyMap<string, Place>;
  readonly failures: readonly Failure[];
}

export interface BindingRules {
  /** The function's name, for messages. */
  readonly owner: string;
  readonly table: ParameterTable;
  readonly exactlyOne?: readonly (readonly string[])[];
  /** A keyword that comes again replaces its earlier value. */
  readonly lastWins?: boolean;
}

/** The entries of the statement itself, or of one group in it. */
interface Scope {
  readonly table: ParameterTable;
  readonly place: Place;
  readonly uses: Map<string, Use[]>;
}

interface Use extends Entry {
  readonly order: number;
  readonly members?: Scope;
}

export function bind(entries: readonly Entry[], place: Place, rules: BindingRules, options: ReadingOptions): Binding {
  const binder = new Binder(rules, options);
  const scope = binder.sort(settleStranded(entries, rules, options), place);
  const parameters = binder.argumentsOf(scope);
  binder.checkChoices(scope);
  const places = new Map([...scope.uses].map(([keyword, uses]) => [keyword, uses.at(-1)?.place ?? place]));
  return { parameters, places, failures: binder.failures };
}

/** An entry behind a blank is comment, unless the statement would be refused without it. */
function settleStranded(entries: readonly Entry[], rules: BindingRules, options: ReadingOptions): readonly Entry[] {
  if (!entries.some(({ stranded }) => stranded)) return entries;
  const table = flattened(rules.table);
  const keywordOf = (entry: Entry): string => findParameter(table, entry.keyword)?.[0] ?? entry.keyword;
  const given = new Set(entries.filter(({ stranded }) => !stranded).map(keywordOf));
  const isNeeded = (keyword: string): boolean => {
    const choices = rules.exactlyOne?.find((set) => set.includes(keyword)) ?? (table[keyword]?.required && [keyword]);
    return !options.strict && Array.isArray(choices) && !choices.some((choice: string) => given.has(choice));
  };
  let repairedLine: number | undefined;
  return entries.filter((entry) => {
    const { keyword, place } = entry;
    if (!entry.stranded) return true;
    if (isNeeded(keywordOf(entry))) {
      const message = `A comma is missing before ${keyword}; the card was read as if it were there.`;
      options.advise({ severity: "note", place, message });
      repairedLine = place.line;
    } else if (repairedLine !== place.line) {
      const message = `${keyword} follows a blank, so it is a comment and has no effect.`;
      options.advise({ severity: "warning", place, message, hint: "Join the parameters with commas and no blanks." });
    }
    return repairedLine === place.line;
  });
}

function asWritten(keyword: string, values: readonly Value[]): string {
  const quote = ({ form, text }: Value): string => (form === "word" ? text : `${form === "hex" ? "X" : ""}'${text}'`);
  return `${keyword}=${values.map(quote).join(",")}`;
}

/** The keywords in the table's order, and those of them that count even when they are left out. */
const keywordsOf = remembering((table: ParameterTable) => {
  const all = Object.keys(table);
  return { all, counting: all.filter((keyword) => table[keyword]?.required || table[keyword]?.fallback !== undefined) };
});

class Binder {
  readonly failures: Failure[] = [];
  /** Keywords that a misprint probably stands for, which are not reported as missing too. */
  private readonly misspelt = new Set<string | undefined>();

  constructor(
    private readonly rules: BindingRules,
    private readonly options: ReadingOptions,
  ) {}

  sort(entries: readonly Entry[], place: Place): Scope {
    const outer: Scope = { table: this.rules.table, place, uses: new Map() };
    let inner: Scope | undefined;
    for (const [order, entry] of entries.entries()) {
      const scope = inner && findParameter(inner.table, entry.keyword) ? inner : outer;
      const found = findParameter(scope.table, entry.keyword);
      if (!found) {
        this.refuseKeyword(entry);
        this.refuseMisspeltFlags(entry);
        continue;
      }
      const [keyword, parameter] = found;
      const grouped = entry.values?.find(({ form, text }) => form === "word" && text.startsWith("("));
      if (grouped && parameter.form !== "any") {
        this.fail(messages.cardSyntax(`${keyword} takes no parentheses`), grouped.place, "Take them out.");
        this.misspelt.add(keyword);
        continue;
      }
      const members = parameter.members && { table: parameter.members, place: entry.place, uses: new Map() };
      inner = members ?? inner;
      scope.uses.set(keyword, scope.uses.get(keyword) ?? []);
      scope.uses.get(keyword)?.push({ keyword, place: entry.place, values: entry.values, order, members });
    }
    return outer;
  }

  argumentsOf(scope: Scope): Record<string, unknown> {
    const result: Record<string, unknown> = {};
    const { all, counting } = keywordsOf(scope.table);
    const keywords = [...new Set([...counting, ...scope.uses.keys()])].sort((a, b) => all.indexOf(a) - all.indexOf(b));
    for (const keyword of keywords) {
      const parameter = scope.table[keyword] as Parameter;
      const uses = scope.uses.get(keyword);
      if (uses) result[keyword] = this.argumentOf(parameter, uses);
      else if (parameter.fallback !== undefined) result[keyword] = parameter.fallback;
      if (!uses && parameter.required && !this.misspelt.has(keyword)) {
        const hint = `Add ${keyword}: ${parameter.description}.`;
        this.fail(parameter.missing?.() ?? messages.missingParameter(this.rules.owner, keyword), scope.place, hint);
      }
    }
    return result;
  }

  checkChoices(scope: Scope): void {
    for (const choices of this.rules.exactlyOne ?? []) {
      const [first, second] = choices.flatMap((keyword) => scope.uses.get(keyword)?.[0] ?? []);
      if (!first && !choices.some((keyword) => this.misspelt.has(keyword))) {
        this.fail(messages.missingParameter(this.rules.owner, `one of ${choices.join(", ")}`), scope.place);
      } else if (first && second) {
        const rule = `only one of ${first.keyword} and ${second.keyword} may be given`;
        this.fail(messages.parametersConflict(rule), second.place);
      }
    }
  }

  private argumentOf(parameter: Parameter, uses: readonly Use[]): unknown {
    const [first, second] = uses;
    const last = uses.at(-1);
    if (!first || !last) return parameter.fallback;
    if (parameter.support === "refused") {
      return this.fail(messages.notEmulated(first.keyword, parameter.description), first.place);
    }
    if (parameter.form === "any") return true;
    if (parameter.form === "flag") {
      const valued = uses.find(({ values }) => values);
      return valued ? this.fail(messages.cardSyntax(`${valued.keyword} takes no value`), valued.place) : true;
    }
    if (parameter.form !== "value") {
      return uses.map((use) => ({
        value: this.valueOf(parameter, use),
        place: use.values?.[0]?.place ?? use.place,
        order: use.order,
        ...(use.members && this.argumentsOf(use.members)),
      }));
    }
    if (!second) return this.valueOf(parameter, first);
    if (parameter.type?.isList) {
      return this.valueOf(parameter, { ...first, values: uses.flatMap(({ values }) => values ?? []) });
    }
    if (!this.rules.lastWins) return this.fail(messages.repeatedParameter(second.keyword), second.place);
    const message = `${last.keyword} is given more than once; this last value counts.`;
    this.options.advise({ severity: "note", place: last.place, message });
    return uses.map((use) => this.valueOf(parameter, use)).at(-1);
  }

  private valueOf({ type, invalid }: Parameter, { keyword, values = [], place }: Use): unknown {
    const value = values.length > 0 ? type?.read(values) : undefined;
    if (value !== undefined || !type) return value;
    if (values.length === 0) return this.fail(messages.cardSyntax(`${keyword} needs a value: ${type.expects}`), place);
    // A word after a comma that is no keyword was taken for one more value.
    const extra = values.find((_, index) => index > 0 && type.read(values.slice(0, index + 1)) === undefined);
    if (extra?.form === "word" && /^[A-Z]{3}/i.test(extra.text) && type.read(values.slice(0, 1)) !== undefined) {
      if (!type.isList || !type.choices) return this.refuseKeyword({ keyword: extra.text, place: extra.place });
    }
    const written = asWritten(keyword, values);
    const meant = likelyMeant(values.at(-1)?.text ?? "", type.choices ?? []);
    const message = invalid?.(written) ?? messages.badValue(written, type.expects);
    return this.fail(message, values[0]?.place ?? place, meant && `Did you mean ${meant}?`);
  }

  private refuseKeyword({ keyword, place }: Entry): undefined {
    const { owner, table } = this.rules;
    const leader = Object.entries(table).find(([, { members }]) => members && findParameter(members, keyword));
    if (leader) return this.fail(messages.outsideGroup(keyword, leader[0]), place);
    const known = Object.entries(flattened(table)).filter(([, { support }]) => support !== "refused");
    const keywords = known.map(([name]) => name);
    this.misspelt.add(likelyMeant(keyword, keywords));
    const hint = keywords.includes(keyword) ? `Write ${keyword}=value.` : mendHint(keyword, keywords, "parameters");
    return this.fail(messages.unknownKeyword(owner, keyword), place, hint);
  }

  /** A misspelt flag behind a value reads as one more value, which an unknown keyword would hide. */
  private refuseMisspeltFlags({ values = [] }: Entry): void {
    const flags = Object.entries(flattened(this.rules.table)).flatMap(([name, { form }]) =>
      form === "flag" ? name : [],
    );
    for (const { form, text, place } of values.slice(1)) {
      if (form === "word" && text.length > 3 && likelyMeant(text, flags))
        this.refuseKeyword({ keyword: text, place, stranded: false });
    }
  }

  private fail(message: Message, place: Place, hint?: string): undefined {
    this.failures.push(new Failure(message, { place, hint }));
    return undefined;
  }
}
