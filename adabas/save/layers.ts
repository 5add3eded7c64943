/** Sources of blocks that lie on top of each other, and the merge that takes each block from the topmost. */
import { COMPONENTS } from "../blocks/geometry.js";
import type { Dsim } from "../delta/dsim.js";
import type { BlockImage } from "../log/records.js";
import type { SaveDescription } from "./header.js";
import { type BlockRun, countOf, type Need, positionOf, sliceRun, type Span } from "./stream.js";

export interface Layer {
  /** Of a save. Bare block images have none, and amend the description of the save below them. */
  readonly description?: SaveDescription;
  /** Ascending, with no block twice. By its end it has thrown if it is unsound, or lacks a volume for these needs. */
  runs(needs?: readonly Need[]): Iterable<BlockRun>;
}

const BYTES_PER_PASS = 32 << 20;

export function saveLayer(save: SaveDescription & Pick<Layer, "runs">): Layer {
  return { description: save.header.kind === "unloaded DSIM" ? undefined : save, runs: (needs) => save.runs(needs) };
}

export function dsimLayer(dsim: Dsim): Layer {
  return {
    *runs() {
      for (const component of COMPONENTS) for (const image of dsim.latestImages(component)) yield runOf(image);
    },
  };
}

/** `read` gives the images in the order of their log, from the start at each call. Many images take several passes. */
export function imageLayer(read: () => Iterable<BlockImage>, bytesPerPass: number = BYTES_PER_PASS): Layer {
  return {
    *runs() {
      for (let from = 0; from !== Infinity;) {
        const { images, limit } = lowestImages(read(), from, bytesPerPass);
        for (const image of images) yield runOf(image);
        from = limit;
      }
    },
  };
}

/** The last image of each block from position `from` up to a `limit` that keeps them within twice `mostBytes`. */
function lowestImages(
  all: Iterable<BlockImage>,
  from: number,
  mostBytes: number,
): { images: BlockImage[]; limit: number } {
  const kept = new Map<number, BlockImage>();
  const ascending = (): [number, BlockImage][] => [...kept].sort(([one], [other]) => one - other);
  let [limit, bytes] = [Infinity, 0];
  for (const image of all) {
    const position = positionOf(image.component, image.rabn);
    if (position < from || position >= limit) continue;
    if (!kept.has(position)) bytes += image.block.length;
    // A copy, since a part of a buffer would keep all of it alive.
    kept.set(position, { ...image, block: Buffer.from(image.block) });
    if (bytes < 2 * mostBytes) continue;
    for (const [highest, { block }] of ascending().slice(1).reverse()) {
      if (bytes <= mostBytes) break;
      kept.delete(highest);
      bytes -= block.length;
      limit = highest;
    }
  }
  return { images: ascending().map(([, image]) => image), limit };
}

function runOf({ component, rabn, block }: BlockImage): BlockRun {
  return { component, rabn, blockSize: block.length, blocks: block };
}

/** A stream's run that reaches beyond what has been merged. Both positions are infinite at the stream's end. */
class Cursor {
  from = 0;
  to = 0;
  private run: BlockRun | undefined;

  constructor(private readonly rest: Iterator<BlockRun>) {}

  skipTo(position: number): void {
    while (this.to <= position) {
      const next = this.rest.next();
      this.run = next.done ? undefined : next.value;
      this.from = this.run ? positionOf(this.run.component, this.run.rabn) : Infinity;
      this.to = this.run ? this.from + countOf(this.run) : Infinity;
    }
  }

  get blockSize(): number | undefined {
    return this.run?.blockSize;
  }

  slice(from: number, to: number): BlockRun {
    const run = this.run as BlockRun;
    return from === this.from && to === this.to ? run : sliceRun(run, from - this.from, to - this.from);
  }
}

/** The rest of a stream's run, into which the blocks of later streams are being copied. */
interface OpenRun extends Span {
  readonly cursor: Cursor;
  readonly run: BlockRun;
}

function copyInto({ blocks, blockSize, checksums }: BlockRun, start: number, later: BlockRun): void {
  blocks.set(later.blocks, start * blockSize);
  for (let index = 0, count = countOf(later); checksums && index < count; index++) {
    checksums[start + index] = later.checksums?.[index] ?? 0;
  }
}

/**
 * Each block from the last stream that has it. It holds one run of each stream. Later blocks are copied into the run
 * that they interrupt, since whoever takes the result is much quicker with long runs.
 */
export function* mergeRuns(streams: readonly Iterable<BlockRun>[]): Iterable<BlockRun> {
  const latestFirst = streams.map((stream) => new Cursor(stream[Symbol.iterator]())).reverse();
  let open: OpenRun | undefined;
  for (let reached = 0; ;) {
    let winner: Cursor | undefined;
    let [from, to] = [Infinity, Infinity];
    for (const cursor of latestFirst) {
      cursor.skipTo(reached);
      const start = Math.max(cursor.from, reached);
      if (start >= from) continue;
      // An earlier stream counts only up to where a later one sets in.
      to = Math.min(cursor.to, from);
      from = start;
      winner = cursor;
    }
    if (!winner) return;
    if (open && open.run.blockSize !== winner.blockSize) {
      yield sliceRun(open.run, 0, from - open.from);
      open = undefined;
    }
    open ??= { cursor: winner, run: winner.slice(from, winner.to), from, to: winner.to };
    reached = Math.min(to, open.to);
    if (winner !== open.cursor) copyInto(open.run, from - open.from, winner.slice(from, reached));
    if (reached < open.to) continue;
    yield open.run;
    open = undefined;
  }
}
