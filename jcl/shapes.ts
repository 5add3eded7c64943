/**
 * Matching is the slowest part of reading a deck. A grammar treats most words alike, and all strings, so it is given
 * the text's shape: `DSN=MY.FILE,LABEL='X 1'` becomes `A=A,A=''`. Shapes are few and short, and each is matched once.
 */
import type { FailedMatchResult, Grammar, MatchResult, Node } from "ohm-js";

/** A shape's tree, and where each character of the shape, and its end, lie in the text. */
export interface Shaped<Tree> {
  readonly tree: Tree;
  readonly offsets: readonly number[];
}

type Gap = (text: string, offsets: readonly number[]) => unknown;
type Mismatch = (failure: FailedMatchResult) => Error;

const SHAPES_KEPT = 2000;

/** For an action. It leaves a gap in the tree, which `parse` fills with what `read` makes of the node's real text. */
export function written<Value>({ source }: Node, read: (text: string, offset: number) => Value): Value {
  const { startIdx: start, endIdx: end } = source;
  const gap: Gap = (text, offsets) => read(text.slice(offsets[start], offsets[end]), offsets[start] as number);
  return gap as Value;
}

export const writtenText = (node: Node): string => written(node, (text) => text);
export const writtenOffset = (node: Node): number => written(node, (_, offset) => offset);

function filled(part: unknown, text: string, offsets: readonly number[]): unknown {
  if (typeof part === "function") return (part as Gap)(text, offsets);
  if (typeof part !== "object" || part === null) return part;
  if (Array.isArray(part)) return part.map((item) => filled(item, text, offsets));
  const copy: Record<string, unknown> = { ...part };
  for (const key in copy) copy[key] = filled(copy[key], text, offsets);
  return copy;
}

/** Where the items of a list end. Blanks and comments may belong to either neighbour, so a list with them stays whole. */
function itemEnds(shape: string, start: number): number[] {
  const ends: number[] = [];
  let depth = 0;
  let isQuoted = false;
  for (let index = start; index < shape.length; index++) {
    const character = shape.charAt(index);
    if (character === "'") isQuoted = !isQuoted;
    else if (character <= " " || character === '"') return [shape.length];
    else if (isQuoted) continue;
    else if (character === "(") depth++;
    else if (character === ")") depth--;
    else if (character === "," && depth === 0) ends.push(index);
  }
  return [...ends, shape.length];
}

export class ShapeParser<Tree> {
  private readonly trees = new Map<string, Tree>();

  /** `tokens` is global. Its first group is a word, its second a string, and whatever else it matches stays as it is. */
  constructor(
    private readonly grammar: Grammar,
    private readonly tokens: RegExp,
    private readonly treeOf: (match: MatchResult) => Tree,
  ) {}

  parse(text: string, mismatch: Mismatch): Tree {
    const shaped = this.shapeOf(text);
    const known = this.treeOfShape(shaped.shape);
    const { tree, offsets } = known === undefined ? this.matchAsWritten(text, mismatch) : { ...shaped, tree: known };
    return filled(tree, text, offsets) as Tree;
  }

  /** As `matchItems`, with the gaps filled. */
  parseItems(text: string, mismatch: Mismatch, first: number = 0): Tree[] {
    return this.matchItems(text, mismatch, first).map(({ tree, offsets }) => filled(tree, text, offsets) as Tree);
  }

  /**
   * For a grammar of lists with commas. Items recur far more often than lists, so each is matched as a list of one.
   * What stands before `first` must be blanks that the grammar skips.
   */
  matchItems(text: string, mismatch: Mismatch, first: number = 0): Shaped<Tree>[] {
    const { shape, offsets } = this.shapeOf(text);
    const items: Shaped<Tree>[] = [];
    let start = first;
    for (const end of itemEnds(shape, first)) {
      const tree = this.treeOfShape(shape.slice(start, end));
      if (tree === undefined) return [this.matchAsWritten(text, mismatch)];
      items.push({ tree, offsets: offsets.slice(start, end + 1) });
      start = end + 1;
    }
    return items;
  }

  private treeOfShape(shape: string): Tree | undefined {
    let tree = this.trees.get(shape);
    if (tree === undefined) {
      const match = this.grammar.match(shape);
      if (match.failed()) return undefined;
      if (this.trees.size >= SHAPES_KEPT) this.trees.clear();
      this.trees.set(shape, (tree = this.treeOf(match)));
    }
    return tree;
  }

  /** An error is told in terms of what the user wrote. */
  private matchAsWritten(text: string, mismatch: Mismatch): Shaped<Tree> {
    const match = this.grammar.match(text);
    if (match.failed()) throw mismatch(match);
    return { tree: this.treeOf(match), offsets: Array.from({ length: text.length + 1 }, (_, offset) => offset) };
  }

  private shapeOf(text: string): { shape: string; offsets: number[] } {
    const offsets: number[] = [];
    let shape = "";
    let done = 0;
    for (let token; (token = this.tokens.exec(text));) {
      if (token[1] === undefined && token[2] === undefined) continue;
      const start = token.index;
      shape += text.slice(done, start) + (token[1] ? "A" : text.charAt(start).repeat(2));
      while (done <= start) offsets.push(done++);
      done = this.tokens.lastIndex;
      if (token[2]) offsets.push(done - 1);
    }
    shape += text.slice(done);
    while (done <= text.length) offsets.push(done++);
    return { shape, offsets };
  }
}
