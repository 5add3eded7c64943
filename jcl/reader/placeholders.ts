/** Fills a manual's placeholders: `ADAvrs`, `SIZE=...`, `<HLQ>`, `${hlq}` and `{hlq}`. */
import { type Card, type Diagnostic, type Place, placeIn } from "../cards.js";
import type { ReadOptions, UnfilledPlaceholder } from "./deck.js";
import { commentStartOf, isTypedInLowerCase, maskQuotes } from "./letter-case.js";
import { rewrite } from "./lines.js";
import { note, problem } from "./messages.js";
import { cardOf, type RoledCard } from "./repairs.js";

const NAME = String.raw`[A-Za-z_][\w.-]{0,63}`;
const BRACKETED = String.raw`<${NAME}>|\{\{ ?${NAME} ?\}\}|\$?\{${NAME}\}`;
const ELLIPSIS = String.raw`(?<![\w-])(?<key>[A-Za-z][\w-]{0,31}) ?= ?\.(?: ?\.){2,}`;
const RUN = String.raw`(?:(?<![\w#])#)?(?:v\.r(?![a-z])|[a-z]+)`;
const PLACEHOLDER = new RegExp(`(?<bracketed>${BRACKETED})|${ELLIPSIS}|${RUN}`, "g");
const ALL_BRACKETED = new RegExp(BRACKETED, "g");
const MIGHT_HAVE_ONE = /[a-z<{]|= ?\./;
const SPLIT_NAME = /(?<![^ ,'(])([^ ,'(]{0,60}[A-Z0-9.-]) (v\.r|[a-z]+)(?![a-z])( ?\.(?=[A-Z]))?/g;
/** These stand only inside names, so a blank before one is a slip of the typesetter. */
const NAME_PARTS = ["v", "vrs", "v.r", "yyyyy"];
/** The dialects choose a unit and a volume themselves. */
const LEFT_TO_THE_SITE = ["UNIT", "SER", "VOL", "VOLUME"];
const MAX_VALUE_LENGTH = 255;
const MAX_LISTED = 50;

export class Placeholders {
  private readonly given: ReadonlyMap<string, string>;
  private readonly known: ReadonlyMap<string, string>;
  private readonly unfilled = new Map<string, { spelling: string; places: Place[] }>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly options: ReadOptions,
    private readonly notes: Diagnostic[],
  ) {
    this.given = new Map(Object.entries(options.set));
    this.known = new Map(Object.entries(options.known));
  }

  faultyValues(): Diagnostic[] {
    const place = { file: this.options.file, line: 1, column: 1 };
    return [...this.given]
      .filter(([, value]) => value.length > MAX_VALUE_LENGTH || /[^ -~\xa0-\uffff]/.test(value))
      .map(([name]) =>
        problem(
          "badValue",
          place,
          `the value for ${name} has a control character or over ${MAX_VALUE_LENGTH} characters`,
        ),
      );
  }

  /** Drops the blank in `ADABAS.ADA vrs.LOAD`, which would turn the rest of the name into a comment. */
  joinNames(roled: RoledCard): Card {
    const { card, role } = roled;
    if (role.kind === "data" || role.kind === "comment" || !/ [a-z]/.test(card.text)) return card;
    const commentStart = commentStartOf(roled);
    const text = rewrite(card.text, (content) =>
      content.replace(SPLIT_NAME, (whole, before: string, name: string, period: string | undefined, at: number) => {
        const inName = /[=.]/.test(before) || /^(AD[AE]V?|ADABASV|DB)$/.test(before);
        const fits = NAME_PARTS.includes(name) || (period !== undefined && this.valueOf(name, before) !== undefined);
        if (!inName || !fits || at >= commentStart) return whole;
        this.notes.push(
          note(placeIn(card, at + before.length), `the blank before the placeholder ${name} is left out`),
        );
        return before + name + (period ? "." : "");
      }),
    );
    return text === card.text ? card : cardOf(card, text);
  }

  fill(cards: readonly RoledCard[]): Card[] {
    const surveyed = this.survey(cards);
    const statements = surveyed.filter(({ role }) => role.kind === "statement" || role.kind === "control");
    const deckInLowerCase = statements.filter(({ lowerCase }) => lowerCase).length * 2 > statements.length;
    return surveyed.map(({ card, role, masked, lowerCase }) => {
      if (role.kind === "comment" || !MIGHT_HAVE_ONE.test(card.text)) return card;
      if (role.kind === "data") return this.given.size > 0 ? this.fillData(card) : card;
      return this.fillStatement(card, masked, lowerCase || deckInLowerCase);
    });
  }

  withoutValue(): UnfilledPlaceholder[] {
    return [...this.unfilled].map(([name, found]) => ({ name, ...found }));
  }

  /** One error for all that are still unfilled. */
  error(): Diagnostic | undefined {
    const entries = [...this.unfilled];
    const first = entries[0]?.[1].places[0];
    if (!first) return undefined;
    const listed = entries.slice(0, MAX_LISTED);
    const list = listed.map(
      ([name, { spelling, places }]) => `${spelling} (${this.linesOf(places)}, --set ${name}=VALUE)`,
    );
    if (entries.length > listed.length) list.push(`and ${entries.length - listed.length} more`);
    const subject = entries.length === 1 ? "a placeholder has" : `${entries.length} placeholders have`;
    const hasWord = listed.some(([, { spelling }]) => /^[a-z]+$/.test(spelling));
    const otherwise = hasWord ? "; or, where a word is meant as it stands, type it in capitals" : "";
    const hint = `add ${listed.map(([name]) => `--set ${name}=VALUE`).join(" ")}${otherwise}`;
    return problem("unfilled", first, `${subject} no value: ${list.join("; ")}`, { hint });
  }

  private linesOf(places: readonly Place[]): string {
    const lines = [...new Set(places.map(({ line }) => line))];
    const file = places[0]?.file === this.options.file ? "" : `${places[0]?.file} `;
    return `${file}line${lines.length > 1 ? "s" : ""} ${lines.slice(0, 8).join(", ")}${lines.length > 8 ? " and more" : ""}`;
  }

  /** `masked` is the card up to its comment, with quoted text hidden. */
  private survey(cards: readonly RoledCard[]): (RoledCard & { masked: string; lowerCase: boolean })[] {
    let open = false;
    return cards.map((roled) => {
      const { card, role } = roled;
      if (role.kind === "data" || role.kind === "comment") return { card, role, masked: "", lowerCase: false };
      const quotes = maskQuotes(card.text.slice(0, commentStartOf(roled)), open && /^(\/\/?)? /.test(card.text));
      open = quotes.open;
      if (!/[a-z]/.test(quotes.masked)) return { card, role, masked: quotes.masked, lowerCase: false };
      const bare = quotes.masked
        .replace(ALL_BRACKETED, "0")
        .replace(/[a-z]+/g, (run) => (this.given.has(run) || this.known.has(run) ? "0" : run));
      return { card, role, masked: quotes.masked, lowerCase: isTypedInLowerCase(bare) };
    });
  }

  private fillStatement(card: Card, masked: string, lowerCase: boolean): Card {
    const replace = (found: Found): string | undefined => {
      if (found.offset >= masked.length || (found.kind === "run" && lowerCase)) return undefined;
      const value = this.valueFor(found, card.text);
      const quoted = masked[found.offset] === "'";
      const optional = quoted || (found.kind === "ellipsis" && LEFT_TO_THE_SITE.includes(found.name));
      if (value === undefined && !optional) this.recordUnfilled(found, card);
      if (value !== undefined && found.kind === "run") this.noteSiteValue(found, value, card);
      return value;
    };
    return cardOf(
      card,
      rewrite(card.text, (content) => substitute(content, replace)),
    );
  }

  private fillData(card: Card): Card {
    return cardOf(
      card,
      substitute(card.text, (found) => this.givenFor(found)),
    );
  }

  private givenFor({ kind, name, spelling }: Found): string | undefined {
    if (kind === "run") return this.given.get(spelling) ?? this.given.get(name);
    const spellings = [name, spelling, name.toUpperCase(), name.toLowerCase()];
    if (name === "SER") spellings.push("VOL=SER", "VOL", "VOLSER");
    const value = spellings.map((key) => this.given.get(key)).find((given) => given !== undefined);
    // On the command line, --set VOL=SER=X arrives as VOL with the value SER=X.
    return name === "SER" ? value?.replace(/^SER=/, "") : value;
  }

  private valueFor(found: Found, text: string): string | undefined {
    const given = this.givenFor(found);
    if (given !== undefined || found.kind === "ellipsis") return given;
    return this.valueOf(found.name, text.slice(Math.max(0, found.offset - 8), found.offset));
  }

  private valueOf(name: string, before: string): string | undefined {
    const applies = name !== "xxx" || /SVC ?=? ?$/.test(before);
    return this.given.get(name) ?? (applies ? this.known.get(name) : undefined);
  }

  private noteSiteValue({ name, offset }: Found, value: string, card: Card): void {
    if (this.given.has(name) || this.noted.has(name)) return;
    this.noted.add(name);
    this.notes.push(note(placeIn(card, offset), `the placeholder ${name} is filled with the site's value, ${value}`));
  }

  private recordUnfilled({ name, spelling, offset }: Found, card: Card): void {
    const entry = this.unfilled.get(name) ?? { spelling, places: [] };
    entry.places.push(placeIn(card, offset));
    this.unfilled.set(name, entry);
  }
}

interface Found {
  readonly kind: "bracketed" | "ellipsis" | "run";
  readonly name: string;
  readonly spelling: string;
  readonly offset: number;
}

function substitute(text: string, valueFor: (found: Found) => string | undefined): string {
  return text.replace(
    PLACEHOLDER,
    (spelling, bracketed: string | undefined, key: string | undefined, offset: number) => {
      if (key !== undefined) {
        const value = valueFor({ kind: "ellipsis", name: key.toUpperCase(), spelling: `${key}=...`, offset });
        return value === undefined ? spelling : `${key}=${value}`;
      }
      const name = spelling.replace(/[#<>${} ]/g, "");
      return valueFor({ kind: bracketed ? "bracketed" : "run", name, spelling, offset }) ?? spelling;
    },
  );
}
