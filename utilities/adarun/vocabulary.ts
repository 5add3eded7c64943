import { COMMON_PARAMETERS, type UtilityFunction } from "./define.js";
import { findParameter, flag, flattened, type ParameterTable, remembering, resolveName } from "./parameters.js";

/** What the statement reader must know of a utility. ADARUN's own cards are read with one too. */
export interface Language {
  readonly name: string;
  readonly functions: readonly UtilityFunction[];
  readonly refusedFunctions?: Readonly<Record<string, string>>;
}

/** "" for a function that has no word. */
export const wordOf = remembering((definition: UtilityFunction): string => definition.name.split(" ")[1] ?? "");

export const selectorsOf = remembering((definition: UtilityFunction): readonly string[] =>
  definition.name.split(" ").slice(2),
);

/** All that may stand in the function's statement. */
export const tableOf = remembering((definition: UtilityFunction): ParameterTable => {
  if (definition.name === "ADARUN") return definition.parameters;
  const words = selectorsOf(definition).map((word) => [word, flag(`chooses ${definition.name}`)] as const);
  return { ...Object.fromEntries(words), ...definition.parameters, ...COMMON_PARAMETERS };
});

const functionNamesOf = remembering(({ functions, refusedFunctions = {} }: Language) => [
  ...functions.map((definition) => ({ name: wordOf(definition), short: definition.short })),
  ...Object.keys(refusedFunctions).map((name) => ({ name })),
]);

/** A word is looked up in every function of the utility, and cards repeat their words. */
const answersOf = remembering((_language: Language) => new Map<string, boolean>());
const ANSWERS_KEPT = 1000;

/** Tells what a word means, which depends on the function that is being read. */
export class Vocabulary {
  constructor(readonly language: Language) {}

  get functionWords(): string[] {
    return [...new Set(this.language.functions.map(wordOf))].filter((word) => word !== "");
  }

  /** The word that is meant when the cards name no function. */
  get defaultWord(): string | undefined {
    const definition = this.language.functions.find((each) => each.wordOptional ?? wordOf(each) === "");
    return definition && wordOf(definition);
  }

  functionWord(written: string): string | undefined {
    return resolveName(written, functionNamesOf(this.language));
  }

  /** Before any function word, all functions. */
  variants(word: string | undefined): UtilityFunction[] {
    return this.language.functions.filter((definition) => word === undefined || wordOf(definition) === word);
  }

  /** Whether some variant of the function has this keyword, with a value or standing alone. */
  knows(word: string | undefined, written: string, hasValue: boolean): boolean {
    const answers = answersOf(this.language);
    const question = `${word} ${hasValue} ${written}`;
    const isKnown =
      answers.get(question) ??
      this.variants(word).some((definition) => {
        const form = findParameter(flattened(tableOf(definition)), written)?.[1].form;
        return form !== undefined && (form === "any" || (form !== "flag") === hasValue);
      });
    if (answers.size < ANSWERS_KEPT) answers.set(question, isKnown);
    return isKnown;
  }

  /** Whether it is a word like the GCB of RESTORE GCB, after which a blank does not end the card. */
  isSelector(word: string | undefined, written: string): boolean {
    return this.variants(word).some((definition) => selectorsOf(definition).includes(written));
  }
}
