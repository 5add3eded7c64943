/** Makes one job of a pasted deck: its commands, then a listing of each file that it supplies. */
import { placeIn, type Card, type Diagnostic } from "../cards.js";
import type { DeckJob, SplitOptions } from "../dialect.js";
import { FENCE, languageOf, separateListings, type Listing } from "./listings.js";
import { repairCommands } from "./repairs.js";

const NAME = String.raw`([A-Z0-9$#@_+-]{1,8})`;
const CARD_FILE = String.raw`(?:DDCARD|DDKARTE|SYSIN)`;
/** Only cards and EXECs are looked for beside the deck: other files there may be old output, or not text. */
const FILE_MENTIONS = [
  { clue: "", source: String.raw`\b${NAME}[ .]+(CONTROL|EXEC)\b` },
  { clue: "DSN", source: String.raw`\b${CARD_FILE}\b.*?\bDSN *= *${NAME} *\. *${NAME}(?![\w.])` },
  { clue: "DISK", source: String.raw`\b${CARD_FILE} +DISK +${NAME} +${NAME}` },
  { clue: "EXEC", source: String.raw`\bEXEC +${NAME}(?![\w.])` },
  { clue: "", source: String.raw`^ *['"]?${NAME}(?=['"]|$| +[^ =])` },
].map(({ clue, source }) => ({ clue, pattern: new RegExp(source, "g") }));
const MOST_LOOKUPS = 500;

function repairProgram(cards: readonly Card[], notes: Diagnostic[]): Card[] {
  return languageOf(cards) === "rexx" ? [...cards] : repairCommands(cards, notes);
}

function mentionsIn(text: string): RegExpExecArray[] {
  const mentions = [];
  for (const { clue, pattern } of FILE_MENTIONS) {
    if (text.includes(clue)) for (let found; (found = pattern.exec(text));) mentions.push(found);
  }
  return mentions;
}

/** The files beside the deck that it, or an EXEC it supplies, names without listing them. */
function companionsOf(programs: Card[][], listed: Listing[], options: SplitOptions, notes: Diagnostic[]): Listing[] {
  const seen = new Set(listed.map(({ file }) => `${file.name}.${file.type}`));
  const found: Listing[] = [];
  for (const program of programs) {
    for (const card of program.filter(({ text }) => text.length < 500 && !/^\s*\*/.test(text))) {
      for (const { 1: name = "", 2: type = "EXEC", index } of mentionsIn(card.text.toUpperCase())) {
        const fileName = `${name}.${type}`;
        if (seen.has(fileName) || seen.size > MOST_LOOKUPS) continue;
        seen.add(fileName);
        const text = options.companion(fileName) ?? options.companion(fileName.toLowerCase());
        if (!text) continue;
        const cards = type === "EXEC" ? repairProgram(text, notes) : text;
        if (type === "EXEC") programs.push(cards);
        const heading = { ...placeIn(card, index), text: `Contents of ${name} ${type} A1:` };
        found.push({ file: { name, type, mode: "A" }, heading, cards });
        const message = `${fileName} beside the deck supplies the CMS file ${name} ${type} A1`;
        notes.push({ ...placeIn(card, index), severity: "note", message });
      }
    }
  }
  return found;
}

export function split(cards: readonly Card[], options: SplitOptions): { jobs: DeckJob[]; diagnostics: Diagnostic[] } {
  const name = options.defaultJobName;
  if (options.strict) return { jobs: [{ name, cards }], diagnostics: [] };

  const notes: Diagnostic[] = [];
  const fence = cards.find(({ text }) => FENCE.test(text));
  if (fence) notes.push({ ...placeIn(fence), severity: "note", message: "Markdown fences were left out" });
  const separated = separateListings(cards.filter(({ text }) => !FENCE.test(text)));
  const commands = repairProgram(separated.commands, notes);
  const listings = separated.listings.map((listing) => {
    const { file, heading } = listing;
    const message = `The lines that follow supply the CMS file ${file.name} ${file.type} A1`;
    notes.push({ ...placeIn(heading), severity: "note", message });
    return file.type === "EXEC" ? { ...listing, cards: repairProgram(listing.cards, notes) } : listing;
  });
  const programs = [commands, ...listings.filter(({ file }) => file.type === "EXEC").map((each) => each.cards)];
  const supplied = [...listings, ...companionsOf(programs, listings, options, notes)];
  const jobCards = [...commands, ...supplied.flatMap((listing) => [listing.heading, ...listing.cards])];
  return { jobs: [{ name, cards: jobCards }], diagnostics: notes };
}
