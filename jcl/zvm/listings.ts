/** A printed deck is commands, then a listing of each file that they read. */
import type { Card } from "../cards.js";
import type { FileId } from "./files.js";

const HEADING =
  /^[\s#*_`>]*contents\s+of\s+(?:the\s+)?(?:file\s+)?[`"']?([\w$#@+-]{1,8})[\s.]+([\w$#@+-]{1,8})(?:\s+[a-z][0-6]?)?[\s:*_`"']*$/i;
export const FENCE = /^\s*(```+|~~~+)[\w-]*\s*$/;

export interface Listing {
  readonly file: FileId;
  readonly heading: Card;
  readonly cards: Card[];
}

export function headingOf(card: Card): FileId | undefined {
  // One asterisk opens a CMS comment; two are Markdown's bold type.
  const match =
    card.text.length > 100 || !card.text.toUpperCase().includes("CONTENTS") || /^\s*\*\s/.test(card.text)
      ? null
      : HEADING.exec(card.text);
  if (!match?.[1] || !match[2]) return undefined;
  return { name: match[1].toUpperCase(), type: match[2].toUpperCase(), mode: "A" };
}

export function separateListings(cards: readonly Card[]): { commands: Card[]; listings: Listing[] } {
  const commands: Card[] = [];
  const listings: Listing[] = [];
  for (const card of cards) {
    const file = headingOf(card);
    if (file) listings.push({ file, heading: card, cards: [] });
    else (listings.at(-1)?.cards ?? commands).push(card);
  }
  return { commands, listings };
}

/** "commands" is a plain list, with no statement of any EXEC language. */
export function languageOf(cards: readonly Card[]): "rexx" | "exec2" | "exec" | "commands" {
  const first = cards.find(({ text }) => text.trim() !== "" && !FENCE.test(text))?.text ?? "";
  if (/^\s*\/\*/.test(first)) return "rexx";
  if (/^\s*&TRACE\b/i.test(first)) return "exec2";
  return cards.some(({ text }) => /^\s*(&|-\w)/.test(text)) ? "exec" : "commands";
}
