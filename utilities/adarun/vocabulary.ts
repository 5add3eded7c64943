import { COMMON_PARAMETERS, type UtilityFunction } from "./define.js";
import { findParameter, flag, flattened, type ParameterTable, remembering, resolveName } from "./parameters.js";

/** What the statement reader must know of a utility. ADARUN's own cards are read with one too. */
export interface Language {
  readonly name: string;
  readonly functions: readonly UtilityFunction[];
  readonly refusedFunctions?: Readonly<Record<string, string>>;
}

/** "" for a function that has no word. */
export function wordOf(definition: UtilityFunction): string {
  return definition.name.split(" ")[1] ?? "";
}

export function selectorsOf(definition: UtilityFunction): string[] {
  return definition.name.split(" ").slice(2);
}

/** All that may stand in the function's statement. */
export const tableOf = remembering((definition: UtilityFunction): ParameterTable => {
  const words = selectorsOf(definition).map((word) => [word, flag(`chooses ${definition.name}`)] as const);
  const common = definition.name === "ADARUN" ? {} : COMMON_PARAMETERS;
  return { ...Object.fromEntries(words), ...definition.parameters, ...common };
});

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
    return resolveName(written, [
      ...this.language.functions.map((definition) => [wordOf(definition), definition.short] as const),
      ...Object.keys(this.language.refusedFunctions ?? {}).map((word) => [word, undefined] as const),
    ]);
  }

  /** Before any function word, all functions. */
  variants(word: string | undefined): UtilityFunction[] {
    return this.language.functions.filter((definition) => word === undefined || wordOf(definition) === word);
  }

  /** Whether some variant of the function has this keyword, with a value or standing alone. */
  knows(word: string | undefined, written: string, hasValue: boolean): boolean {
    return this.variants(word).some((definition) => {
      const form = findParameter(flattened(tableOf(definition)), written)?.[1].form;
      return form !== undefined && (form === "any" || (form !== "flag") === hasValue);
    });
  }

  /** Whether it is a word like the GCB of RESTORE GCB, after which a blank does not end the card. */
  isSelector(word: string | undefined, written: string): boolean {
    return this.variants(word).some((definition) => selectorsOf(definition).includes(written));
  }
}
