/**
 * Setting up yargs takes a tenth of a short job. The commands that take decks are typed most, so a line of theirs
 * that leaves no doubt is read here, by the same table of options. Any other, and so each error, is left to yargs.
 */
import type { Options } from "yargs";

const isValue = (word: string | undefined): word is string => /^(?!-|["']|help$|true$|false$)./.test(word ?? "");

/** Knows decks, `--flag` and `--option value`. Returns what yargs would, or undefined. */
export function readPlainLine(words: readonly string[], options: Record<string, Options>): object | undefined {
  const decks: string[] = [];
  const given: Record<string, true | string | string[]> = { decks };
  const rest = words.values();
  for (const word of rest) {
    if (isValue(word)) {
      decks.push(word);
      continue;
    }
    const name = (word as string).slice(2);
    const option = word === `--${name}` && Object.hasOwn(options, name) ? options[name] : undefined;
    if (!option || (name in given && !option.array)) return undefined;
    if (option.type === "boolean") {
      given[name] = true;
      continue;
    }
    const { value } = rest.next();
    if (!isValue(value) || option.choices?.includes(value) === false) return undefined;
    given[name] = option.array ? [...((given[name] as string[] | undefined) ?? []), value] : value;
  }
  return decks.length > 0 ? given : undefined;
}
