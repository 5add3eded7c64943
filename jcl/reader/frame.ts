/** Removes what a page puts around a deck: a Markdown fence, a title and a margin. */
import type { Diagnostic } from "../cards.js";
import type { DialectName } from "../dialect.js";
import { couldOpenDeck } from "./detect.js";
import { indentationOf, type Line, shiftLeft } from "./lines.js";
import { note } from "./messages.js";

const FENCE = /^\s*(`{3,}|~{3,})\s*[\w+-]*$/;
const LISTING_HEADING = /^[\s#*_]*Contents of \S+ \S+ [A-Z]\d?\b/i;
const MAX_TITLE_LINES = 5;

/** A fence after the first statement is data, unless it is the only one and ends the file. */
export function withoutFence(lines: readonly Line[], notes: Diagnostic[]): readonly Line[] {
  const first = lines.findIndex(({ text }) => (text.includes("```") || text.includes("~~~")) && FENCE.test(text));
  const opening = lines[first];
  if (!opening) return lines;
  if (lines.slice(0, first).some(({ text }) => /^\s*(\/|\* \$\$|DATADEF|FILEDEF)/i.test(text))) {
    if (lines.slice(first + 1).some(({ text }) => text !== "")) return lines;
    notes.push(note(opening, "the Markdown fence is left out"));
    return lines.slice(0, first);
  }
  notes.push(note(opening, "the Markdown fence and the text outside it are left out"));
  let inside = false;
  return lines.filter(({ text }) => {
    // Between fences, this heading names the CMS file that the next block holds.
    if (!FENCE.test(text)) return inside || LISTING_HEADING.test(text);
    inside = !inside;
    return false;
  });
}

export function withoutTitle(lines: readonly Line[], dialect: DialectName, notes: Diagnostic[]): readonly Line[] {
  const start = lines.findIndex(({ text }) => couldOpenDeck(text, dialect));
  const title = lines.slice(0, Math.max(start, 0)).filter(({ text }) => text !== "");
  if (!title[0] || title.length > MAX_TITLE_LINES) return lines;
  notes.push(note(title[0], "the text before the first statement is taken for a title and left out"));
  return lines.slice(start);
}

/** A selection with the mouse often begins at the first character, so the first line may lack the margin. */
export function withoutMargin(lines: readonly Line[], notes: Diagnostic[]): readonly Line[] {
  if (lines.filter(({ text }) => text !== "" && indentationOf(text) === 0).length > 1) return lines;
  const [first, ...rest] = lines.filter(({ text }) => text !== "");
  if (!first) return lines;
  const ofRest = rest.reduce((least, { text }) => Math.min(least, indentationOf(text)), Infinity);
  const restHasStatement = rest.some(({ text }) => indentationOf(text) === ofRest && text[ofRest] === "/");
  const margin = restHasStatement ? ofRest : Math.min(ofRest, indentationOf(first.text));
  if (margin === 0) return lines;
  notes.push(note(first, `the deck is indented; its first ${margin} column${margin > 1 ? "s are" : " is"} left out`));
  return lines.map((line) => shiftLeft(line, line === first ? Math.min(margin, indentationOf(line.text)) : margin));
}
