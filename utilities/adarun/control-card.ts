import type { Node } from "ohm-js";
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

/** A stretch of a card's shape. */
interface Span {
  readonly start: number;
  readonly end: number;
}

type ValueShape = Span & Pick<Value, "form">;

type EntryShape =
  | { readonly kind: "ellipsis" | "comma" }
  | { readonly kind: "assignment"; readonly spaced: boolean; readonly value?: ValueShape }
  | { readonly kind: "bare"; readonly value: ValueShape };

type PieceShape = EntryShape & { readonly start: number; readonly afterBlank: boolean };

interface CardShape {
  readonly pieces: readonly PieceShape[];
  readonly rest: number;
}

const valueShape = (form: Value["form"], { source }: Node): ValueShape => ({
  form,
  start: source.startIdx,
  end: source.endIdx,
});

const actions: ControlCardActionDict<unknown> = {
  card(pieces, rest): CardShape {
    return {
      pieces: pieces.children.map((piece) => piece.read() as PieceShape),
      rest: rest.children[0]?.source.startIdx ?? this.source.endIdx,
    };
  },
  piece: (blanks, entry): PieceShape =>
    Object.assign(entry.read() as EntryShape, { start: entry.source.startIdx, afterBlank: blanks.numChildren > 0 }),
  ellipsis: (_dots): EntryShape => ({ kind: "ellipsis" }),
  comma: (_comma): EntryShape => ({ kind: "comma" }),
  assignment(_keyword, blanks, equals, _blanks, operand): EntryShape {
    const value = operand.children[0]?.read() as ValueShape | undefined;
    const spaced = blanks.numChildren > 0 || (value !== undefined && value.start > equals.source.endIdx);
    return { kind: "assignment", spaced, value };
  },
  bare: (value): EntryShape => ({ kind: "bare", value: value.read() as ValueShape }),
  value: (value) => valueShape(value.ctorName as Value["form"], value),
  group(_open, _items, _close): ValueShape {
    return valueShape("word", this);
  },
};

const semantics = grammar.createSemantics().addOperation("read", actions);

/**
 * Matching is the slowest part of reading a card. The grammar treats all words alike, but for the X of a hexadecimal
 * value, so it gets each as one letter. That leaves few and short shapes, and each is matched once.
 */
const TOKENS = /[\w@#$*-]+|[^]/g;
const WORDS_BUT_X = /[\w@#$*-]{2,}|[^\WXx]/g;
const shapes = new Map<string, CardShape>();
const SHAPES_KEPT = 1024;

function shapeOf(text: string): CardShape {
  const key = text.replace(WORDS_BUT_X, "A");
  const shape = shapes.get(key) ?? (semantics(grammar.match(key)).read() as CardShape);
  if (shapes.size >= SHAPES_KEPT) shapes.clear();
  shapes.set(key, shape);
  return shape;
}

/** Parses `text` from `start` on. Any text matches, since a comment may hold anything. */
export function parseCard(text: string, start: number): ParsedCard {
  const tokens = text.slice(start).match(TOKENS);
  if (!tokens) return { pieces: [], restOffset: text.length };
  const offsets = [start];
  tokens.forEach((token) => offsets.push((offsets.at(-1) as number) + token.length));
  const written = (value: ValueShape): Written => {
    const offset = offsets[value.start] as number;
    return { form: value.form, text: contentOf(value.form, text.slice(offset, offsets[value.end])), offset };
  };
  const pieceOf = (piece: PieceShape): Piece => {
    const { kind, afterBlank } = piece;
    const offset = offsets[piece.start] as number;
    if (kind === "bare") return { kind, offset, afterBlank, value: written(piece.value) };
    if (kind !== "assignment") return { kind, offset, afterBlank };
    const keyword = tokens[piece.start] as string;
    return { kind, offset, afterBlank, keyword, spaced: piece.spaced, value: piece.value && written(piece.value) };
  };
  const { pieces, rest } = shapeOf(text.slice(start));
  return { pieces: pieces.map(pieceOf), restOffset: offsets[rest] as number };
}

function contentOf(form: Value["form"], source: string): string {
  if (form === "hex") return source.slice(2, -1);
  return form === "quoted" ? source.slice(1, -1).replaceAll("''", "'") : source;
}

export function placeOn(card: Card, offset: number): Place {
  return { file: card.file, line: card.line, column: card.column + offset };
}
