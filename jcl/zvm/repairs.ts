/** Mends what printing does to CMS commands. Blanks take the place of what goes, so that columns stay true. */
import { placeIn, type Card, type Diagnostic } from "../cards.js";
import type { JoinedCard } from "./command.js";
import { DATADEF_KEYWORDS } from "./commands/datadef.js";
import { LIMITS } from "./limits.js";

const DATADEF = /^\s*DATADEF\b/i;
const DATADEF_OPERAND = new RegExp(`^\\s*((${DATADEF_KEYWORDS.join("|")})\\s*=|DUMMY\\s*$)`, "i");
const COMMAND_WITH_OPTIONS = /^\s*(FI|FILE|FILEDEF|COPY|COPYFILE)\s/i;
const OPTIONS = /^\s*(\(|(RECFM|LRECL|BLOCK|BLKSIZE|DISP)\s)/i;
const ELLIPSIS = String.raw`(?:\. ?\. ?\.|…)`;

/** Each repair is of an ellipsis, or of a blank beside a period. */
const MAY_NEED_REPAIR = /\.[\s.]|\s\.|…/;
const DATADEF_REPAIRS: readonly { pattern: RegExp; mend(text: string): string; note: string }[] = [
  {
    pattern: new RegExp(String.raw`(?<=,\s*)UNIT\s*=\s*${ELLIPSIS}`, "gi"),
    mend: () => "UNIT=181",
    note: "UNIT is left open; tape unit 181 is used",
  },
  {
    pattern: new RegExp(String.raw`,\s*VOL\s*=\s*${ELLIPSIS}`, "gi"),
    mend: () => "",
    note: "VOL is left open; the data set is found by its name, or goes on any free volume",
  },
  {
    pattern: new RegExp(String.raw`,\s*${ELLIPSIS}(?=\s*(?:,|$))|(?<=[\w)] *)${ELLIPSIS}(?=\s*$)`, "g"),
    mend: () => "",
    note: "The ellipsis stands for the site's defaults and was left out",
  },
  {
    pattern: /(?<=\bDSN\s*=\s*)(?=[^,]*(?:\s\.|\.\s))[\w$#@+-]+(?: *\. *[\w$#@+-]+)+/gi,
    mend: (name) => name.replaceAll(" ", ""),
    note: "Blanks around the period of a name were removed",
  },
];

function note(card: Card, offset: number, message: string): Diagnostic {
  return { ...placeIn(card, offset), severity: "note", message };
}

/** What goes between a command and the next line if that line is the rest of it. */
function jointBetween(command: string, next: string): string | undefined {
  if (command.length + next.length > LIMITS.statementLength || command.startsWith("*")) return undefined;
  if (!DATADEF.test(command)) return COMMAND_WITH_OPTIONS.test(command) && OPTIONS.test(next) ? " " : undefined;
  const open = /[,=(]$/.test(command);
  if (DATADEF_OPERAND.test(next)) return open ? "" : ",";
  if (/^\s*,/.test(next)) return "";
  const inValue = /[=(]$/.test(command) || /\([^)]*,$/.test(command);
  return (inValue && !DATADEF.test(next)) || (open && new RegExp(`^\\s*${ELLIPSIS}`).test(next)) ? "" : undefined;
}

function joinWrapped(cards: readonly Card[], notes: Diagnostic[]): JoinedCard[] {
  const joined: JoinedCard[] = [];
  for (const card of cards) {
    const last = joined.at(-1);
    const joint = last && jointBetween(last.text.trimEnd(), card.text);
    if (!last || joint === undefined) {
      joined.push(card);
      continue;
    }
    const text = last.text.trimEnd() + joint + card.text.trim();
    joined[joined.length - 1] = { ...last, text, lines: [...(last.lines ?? [last]), card] };
    notes.push(note(card, 0, `This line was joined to the command on line ${last.line}; CMS has no continuation`));
  }
  return joined;
}

function repairDatadef(card: JoinedCard, notes: Diagnostic[]): JoinedCard {
  let { text } = card;
  if (!MAY_NEED_REPAIR.test(text)) return { ...card, text: text.trimEnd() };
  for (const repair of DATADEF_REPAIRS) {
    text = text.replace(repair.pattern, (found: string, offset: number) => {
      const mended = repair.mend(found);
      if (mended !== found) notes.push(note(card, card.lines ? 0 : offset, repair.note));
      return mended.padEnd(found.length);
    });
  }
  return { ...card, text: text.trimEnd() };
}

export function repairCommands(cards: readonly Card[], notes: Diagnostic[]): Card[] {
  const omission = new RegExp(`^\\s*${ELLIPSIS}\\s*$`);
  return joinWrapped(cards, notes).flatMap((card) => {
    if (card.text.length > LIMITS.statementLength) return [card];
    if (!omission.test(card.text)) return [DATADEF.test(card.text) ? repairDatadef(card, notes) : card];
    notes.push(note(card, 0, "A line that holds only an ellipsis was left out"));
    return [];
  });
}
