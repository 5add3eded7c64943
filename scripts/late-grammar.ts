/** Stands in for a compiled grammar in the built command, which builds only the grammars that a job uses. */
import * as ohm from "ohm-js";
import type { ActionDict, Grammar, MatchResult, Semantics } from "ohm-js";

/** Ohm's types leave out what only its own bundles call. */
type WithRecipes = typeof ohm & { makeRecipe(recipe: unknown[]): Grammar };

export function lateGrammar(recipe: () => unknown[]): object {
  let grammar: Grammar | undefined;
  const built = (): Grammar => (grammar ??= (ohm as WithRecipes).makeRecipe(recipe()));

  function createSemantics(): object {
    const operations: [signature: string, actions: ActionDict<unknown>][] = [];
    let semantics: Semantics | undefined;
    const wrap = (match: MatchResult): unknown => {
      semantics ??= operations.reduce((each, operation) => each.addOperation(...operation), built().createSemantics());
      return semantics(match);
    };
    wrap.addOperation = (...operation: (typeof operations)[number]): object => {
      operations.push(operation);
      return wrap;
    };
    return wrap;
  }

  return { match: (text: string, rule?: string) => built().match(text, rule), createSemantics };
}
