import type { Place } from "../../datasets/failure.js";
import type { Card } from "../files.js";
import grammar, { type ControlCardActionDict } from "./control-card.ohm-bundle.js";
import type { Value } from "./values.js";

type Written = Pick<Value, "form" | "text"> & { readonly offset: number };

type Entry =
  | { readonly kind: "ellipsis" | "comma" }
  | { readonly kind: "assignment"; readonly keyword: string; readonly spaced: boolean; readonly value?: Written }
  | { readonly kind: "bare"; readonly value: Written };

/** `offset` is where the entry begins in the card's text. */
export type Piece = Entry & { readonly offset: number; readonly afterBlank: boolean };

export interface ParsedCard {
  readonly pieces: readonly Piece[];
  /** Where the text that is no entry begins, or the length of the text. */
  readonly restOffset: number;
}

const actions: ControlCardActionDict<unknown> = {
  card: (pieces, rest): ParsedCard => ({
    pieces: pieces.children.map((piece) => piece.read() as Piece),
    restOffset: rest.children[0]?.source.startIdx ?? Infinity,
  }),
  piece: (blanks, entry): Piece =>
    Object.assign(entry.read() as Entry, { offset: entry.source.startIdx, afterBlank: blanks.numChildren > 0 }),
  ellipsis: (_dots): Entry => ({ kind: "ellipsis" }),
  comma: (_comma): Entry => ({ kind: "comma" }),
  assignment(keyword, blanks, equals, _blanks, operand): Entry {
    const value = operand.children[0]?.read() as Written | undefined;
    const spaced = blanks.numChildren > 0 || (value !== undefined && value.offset > equals.source.endIdx);
    return { kind: "assignment", keyword: keyword.sourceString, spaced, value };
  },
  bare: (value): Entry => ({ kind: "bare", value: value.read() as Written }),
  hex(_x, _open, _digits, _close): Written {
    return { form: "hex", text: this.sourceString.slice(2, -1), offset: this.source.startIdx };
  },
  quoted(_open, _characters, _close): Written {
    return { form: "quoted", text: this.sourceString.slice(1, -1).replaceAll("''", "'"), offset: this.source.startIdx };
  },
  group(_open, _items, _close): Written {
    return { form: "word", text: this.sourceString, offset: this.source.startIdx };
  },
  word(_characters): Written {
    return { form: "word", text: this.sourceString, offset: this.source.startIdx };
  },
};

const semantics = grammar.createSemantics().addOperation("read", actions);

/** The steps of a deck repeat their cards, and matching is the slowest part of reading one. */
const parsedBefore = new Map<string, ParsedCard>();
const REMEMBERED_CARDS = 1024;

/** Parses `text` from `start` on. Any text matches, since a comment may hold anything. */
export function parseCard(text: string, start: number): ParsedCard {
  if (start >= text.length) return { pieces: [], restOffset: text.length };
  const blanked = text.slice(start).padStart(text.length);
  const parsed = parsedBefore.get(blanked) ?? (semantics(grammar.match(blanked)).read() as ParsedCard);
  if (parsedBefore.size >= REMEMBERED_CARDS) parsedBefore.clear();
  parsedBefore.set(blanked, parsed);
  return { pieces: parsed.pieces, restOffset: Math.min(parsed.restOffset, text.length) };
}

export function placeOn(card: Card, offset: number): Place {
  return { file: card.file, line: card.line, column: card.column + offset };
}
