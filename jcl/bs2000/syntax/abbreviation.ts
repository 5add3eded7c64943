import { distance } from "fastest-levenshtein";

/** Whole parts drop from the right of a name, and characters from the right of each part that is left. */
export function abbreviates(typed: string, name: string): boolean {
  if (typed[0] !== name[0]) return false;
  const parts = name.split("-");
  return typed.split("-").every((part, index) => part !== "" && parts[index]?.startsWith(part));
}

export interface Named {
  readonly name: string;
  /** Spellings that stand for this name even where they would fit another. */
  readonly aliases?: readonly string[];
}

/** What the typed text may stand for. An exact match beats longer names. */
export function candidatesFor<Item extends Named>(typed: string, items: readonly Item[]): Item[] {
  const exact = items.filter(({ name, aliases }) => name === typed || aliases?.includes(typed));
  return exact.length > 0 ? exact : items.filter(({ name }) => abbreviates(typed, name));
}

/** The name of which the typed text is most likely a misspelt form or abbreviation. */
export function likelyName(typed: string, names: readonly string[]): string | undefined {
  const upper = typed.toUpperCase().slice(0, 60);
  const lengths = upper.split("-").map((part) => part.length);
  const shortened = (name: string): string =>
    lengths.map((length, index) => name.split("-")[index]?.slice(0, length) ?? "").join("-");
  const [best] = names
    .map((name) => ({ name, edits: Math.min(distance(upper, name), distance(upper, shortened(name)) + 0.5) }))
    .sort((one, other) => one.edits - other.edits);
  return best && best.edits <= Math.min(3, upper.length / 2.5) ? best.name : undefined;
}
