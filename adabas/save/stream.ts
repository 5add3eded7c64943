/** A save as an ordered stream of blocks: all of ASSO by RABN, then all of DATA. Saves write one; restores read one. */
import type { BlockChecksums } from "../../datasets/disk.js";
import { RUN_BYTES, SCRATCH_BYTES } from "../../datasets/host/host.js";
import { BULK_BYTES } from "../../datasets/site/block-journal.js";
import { type Component, COMPONENTS, type ComponentRange, type DatabaseGeometry } from "../blocks/geometry.js";
import type { PendingLog } from "../blocks/pending-log.js";
import type { Database } from "../database.js";
import type { SaveDescription } from "./header.js";

/**
 * Whole blocks of one size, from `rabn` on. Whoever takes a run may change its bytes, and has them until the next.
 * One that is read from a save may cross into the next container, until `runsWithin` has cut it by extents.
 */
export interface BlockRun {
  readonly component: Component;
  readonly rabn: number;
  readonly blockSize: number;
  readonly blocks: Buffer;
  readonly checksums?: BlockChecksums;
}

/** Long work. It gives the bytes moved at each step, so that the caller can spend time and let other jobs run. */
export type Steps<Result = void> = Generator<number, Result, void>;

/** Blocks that a restore cannot do without, and what they are, for the message. */
export interface Need {
  readonly what: string;
  readonly ranges: readonly ComponentRange[] | "all";
}

/** The block images of an online save, which replace blocks of its runs. */
export interface LogPhase {
  readonly mark: PendingLog;
  /** Ascending, with no block twice. */
  runs(): Iterable<BlockRun>;
}

/** What a restore reads: one save, or several merged. `gcb` and `files` describe the state that `runs` lead to. */
export interface SaveImage extends SaveDescription {
  readonly log?: LogPhase;
  /** Reads all input without writing. It throws unless the input is sound and covers these needs. */
  verify(needs: readonly Need[]): Steps;
  /**
   * Ascending, with no block twice. Each call starts from the beginning. By its end it has thrown what `verify` would.
   * A caller that `keepsChecksums` with their blocks lets it skip the summing of blocks that `verify` has found sound.
   */
  runs(needs?: readonly Need[], keepsChecksums?: boolean): Iterable<BlockRun>;
}

/** What is left of it after lending is still a bulk write. */
const LONG_RUN_BYTES = 3 * BULK_BYTES;
const RABNS_PER_COMPONENT = 2 ** 32;
export const END_OF_SAVE = 2 * RABNS_PER_COMPONENT;

/** One number that rises along the stream. */
export function positionOf(component: Component, rabn: number): number {
  return (component === "ASSO" ? 0 : RABNS_PER_COMPONENT) + rabn;
}

/** Positions from `from` up to, but without, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function spanOf({ component, first, last }: ComponentRange): Span {
  return { from: positionOf(component, first), to: positionOf(component, last + 1) };
}

export function overlap(one: Span, other: Span): number {
  return Math.max(0, Math.min(one.to, other.to) - Math.max(one.from, other.from));
}

export function countOf(run: BlockRun): number {
  return run.blocks.length / run.blockSize;
}

/** The blocks of a run from index `start` up to, but without, `end`. They share its memory. */
export function sliceRun(run: BlockRun, start: number, end: number = countOf(run)): BlockRun {
  const { component, blockSize } = run;
  if (start === 0 && end * blockSize === run.blocks.length) return run;
  const blocks = run.blocks.subarray(start * blockSize, end * blockSize);
  return { component, rabn: run.rabn + start, blockSize, blocks, checksums: run.checksums?.slice(start, end) };
}

export function singleBlocks(run: BlockRun): BlockRun[] {
  return Array.from({ length: countOf(run) }, (_, index) => sliceRun(run, index, index + 1));
}

export function inStreamOrder<Range extends ComponentRange>(ranges: readonly Range[]): Range[] {
  return ranges.toSorted((a, b) => positionOf(a.component, a.first) - positionOf(b.component, b.first));
}

/** Reads each run only when it is asked for. An online save takes short runs, so that users get in between. */
export function* readRuns(
  database: Database,
  ranges: readonly ComponentRange[],
  runBytes?: number,
): Iterable<BlockRun> {
  const scratch = Buffer.allocUnsafe(SCRATCH_BYTES);
  for (const { component, ...range } of inStreamOrder(ranges)) {
    const geometry = database.geometry[component];
    for (const { first, last } of geometry.runs(range, runBytes)) {
      const checksums: BlockChecksums = [];
      const blocks = database.store.read(component, first, last - first + 1, scratch, checksums);
      yield { component, rabn: first, blockSize: geometry.blockSize(first), blocks, checksums };
    }
  }
}

/** The parts of the stream that lie in these ranges, which may not overlap, each with its range. */
export function* runsWithin<Range extends ComponentRange>(
  runs: Iterable<BlockRun>,
  ranges: readonly Range[],
): Iterable<[BlockRun, Range]> {
  const ahead = inStreamOrder(ranges).reverse();
  for (const run of runs) {
    const from = positionOf(run.component, run.rabn);
    const to = from + countOf(run);
    for (let range = ahead.at(-1); range; range = ahead.at(-1)) {
      const span = spanOf(range);
      if (overlap(span, { from, to }) > 0) {
        yield [sliceRun(run, Math.max(0, span.from - from), Math.min(span.to, to) - from), range];
      }
      if (span.to > to) break;
      ahead.pop();
    }
  }
}

/**
 * Joins short runs that follow each other in one container, since bulk writes are much quicker than small ones.
 * A long run is not copied, except for as much as makes the short ones before it a bulk write.
 */
export function* joinRuns(runs: Iterable<BlockRun>, geometry: DatabaseGeometry): Iterable<BlockRun> {
  const buffer = Buffer.allocUnsafe(RUN_BYTES);
  const starts = new Set(
    COMPONENTS.flatMap((component) => geometry[component].containers.map(({ first }) => positionOf(component, first))),
  );
  let first: BlockRun | undefined;
  let bytes = 0;
  let checksums: BlockChecksums = [];
  const add = (run: BlockRun): void => {
    first ??= run;
    for (let index = 0, count = countOf(run); index < count; index++) checksums.push(run.checksums?.[index] ?? 0);
    buffer.set(run.blocks, bytes);
    bytes += run.blocks.length;
  };
  const take = (start: BlockRun): BlockRun => {
    const joined = { ...start, blocks: buffer.subarray(0, bytes), checksums };
    [first, bytes, checksums] = [undefined, 0, []];
    return joined;
  };
  for (const run of runs) {
    const { component, rabn, blockSize, blocks } = run;
    const follows =
      first?.component === component &&
      first.blockSize === blockSize &&
      rabn === first.rabn + bytes / blockSize &&
      !starts.has(positionOf(component, rabn));
    if (first && (!follows || bytes + LONG_RUN_BYTES > buffer.length)) yield take(first);
    if (blocks.length < LONG_RUN_BYTES) add(run);
    else if (!first) yield run;
    else {
      const lent = Math.max(0, Math.ceil((BULK_BYTES - bytes) / blockSize));
      add(sliceRun(run, 0, lent));
      yield take(first);
      yield sliceRun(run, lent);
    }
  }
  if (first) yield take(first);
}
