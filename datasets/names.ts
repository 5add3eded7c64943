import { ebcdic } from "./ebcdic.js";
import { Failure } from "./failure.js";
import { badSerial } from "./messages.js";

export function checkSerial(serial: string): void {
  if (!/^[A-Z0-9@#$-]{1,6}$/.test(serial)) throw new Failure(badSerial(serial));
}

/** Letters come before digits. */
export function inEbcdicOrder(names: Iterable<string>): string[] {
  const all = [...names];
  const keys = ebcdic.encodeListing(all.join("")).toString("latin1");
  let offset = 0;
  return all
    .map((name) => ({ name, key: keys.slice(offset, (offset += name.length)) }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ name }) => name);
}

/** `%` is one character, `*` part of a qualifier, and `**` any qualifiers, or none. */
export function matchesPattern(name: string, pattern: string): boolean {
  if (!beginsAlike(name, pattern)) return false;
  const matchesQualifier = (qualifier: string, mask: string): boolean =>
    matchesSequence([...qualifier], [...mask], "*", (character, wanted) => wanted === "%" || wanted === character);
  // `ABC**` reaches into later qualifiers too.
  const masks = pattern.split(".").flatMap((mask) => (mask !== "**" && mask.endsWith("**") ? [mask, "**"] : [mask]));
  return matchesSequence(name.split("."), masks, "**", matchesQualifier);
}

/** Rules out most names of a long list at little cost. */
function beginsAlike(name: string, pattern: string): boolean {
  for (let index = 0; index < name.length && index < pattern.length; index++) {
    if (pattern[index] === "*" || pattern[index] === "%") break;
    if (pattern[index] !== name[index]) return false;
  }
  return true;
}

/** Falls back only to the latest wildcard, so no pattern takes more than quadratic time. */
function matchesSequence(
  items: readonly string[],
  masks: readonly string[],
  wildcard: string,
  matches: (item: string, mask: string) => boolean,
): boolean {
  let [item, mask] = [0, 0];
  let retry: { item: number; mask: number } | undefined;
  while (item < items.length) {
    const wanted = masks[mask];
    if (wanted === wildcard) retry = { item, mask: ++mask };
    else if (wanted !== undefined && matches(items[item] ?? "", wanted)) [item, mask] = [item + 1, mask + 1];
    else if (retry) [item, mask] = [++retry.item, retry.mask];
    else return false;
  }
  return masks.slice(mask).every((rest) => rest === wildcard);
}
