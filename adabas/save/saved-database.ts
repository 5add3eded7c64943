/** A save seen as a database, for the utilities that read one without restoring it. */
import { DIB_RABNS, encodeGcb, FILE_DIRECTORY_RABN, FIRST_FCB_RABN } from "../blocks/gcb.js";
import { type Component, type DatabaseGeometry, geometryOf, holds } from "../blocks/geometry.js";
import type { BlockStore } from "../blocks/store.js";
import { Database } from "../database.js";
import { type BlockRun, countOf, joinRuns, positionOf, type SaveImage, singleBlocks, sliceRun } from "./stream.js";

const RUNS_REMEMBERED = 32;

/** Blocks that the save does not have read as zeros, so the caller verifies those that it needs. */
export function savedDatabase(image: SaveImage): Database {
  const store = new SaveStore(image);
  const blockSize = store.geometry.ASSO.blockSize(1);
  const database = new Database(store);
  // From the description, since a save of files has no control blocks, and a later volume has none either.
  store.write("ASSO", 1, encodeGcb(image.gcb, blockSize));
  store.write("ASSO", FILE_DIRECTORY_RABN, Buffer.alloc(blockSize));
  database.dib.clear();
  for (const { fcb, fieldTable } of image.files.values()) database.installFile(fcb, fieldTable);
  return database;
}

/** Reads forward, as a tape does; a block that lies behind makes it start again. Writes stay in memory. */
class SaveStore implements BlockStore {
  readonly geometry: DatabaseGeometry;
  private readonly kept = new Map<number, Buffer>();
  private rest: Iterator<BlockRun> | undefined;
  private run: BlockRun | undefined;
  private passed = 0;
  /** Spanned records and LOB values are read back and forth. Once that begins, the latest runs are remembered. */
  private remembered: BlockRun[] | undefined;
  private previous: BlockRun | undefined;

  constructor(private readonly image: SaveImage) {
    this.geometry = geometryOf(image.gcb.containers);
  }

  read(component: Component, rabn: number, count = 1): Buffer {
    const blockSize = this.geometry[component].blockSize(rabn);
    const blocks = Buffer.alloc(count * blockSize);
    for (let index = 0; index < count; index++) {
      const position = positionOf(component, rabn + index);
      (this.kept.get(position) ?? this.fetch(position))?.copy(blocks, index * blockSize);
    }
    return blocks;
  }

  write(component: Component, rabn: number, blocks: Buffer): void {
    const run = { component, rabn, blockSize: this.geometry[component].blockSize(rabn), blocks: Buffer.from(blocks) };
    for (const block of singleBlocks(run)) this.kept.set(positionOf(component, block.rabn), block.blocks);
  }

  sync(): void {}

  private fetch(position: number): Buffer | undefined {
    // The DIB on a save shows the job that made it.
    if (holds(DIB_RABNS, position)) return undefined;
    const known = this.remembered?.find((run) => blockIn(run, position));
    if (known) return blockIn(this.remember(known), position);
    if (!this.rest || position < this.passed) {
      if (this.rest) this.remembered ??= [];
      this.rest = joinRuns(this.image.runs(), this.geometry)[Symbol.iterator]();
      this.run = this.rest.next().value as BlockRun | undefined;
      this.passed = 0;
    }
    for (; this.run; this.run = this.rest.next().value as BlockRun | undefined) {
      const from = positionOf(this.run.component, this.run.rabn);
      if (position < from) return undefined;
      if (position < from + countOf(this.run)) {
        const { blocks } = sliceRun(this.run, position - from, position - from + 1);
        if (position < FIRST_FCB_RABN) this.kept.set(position, Buffer.from(blocks));
        if (this.previous) this.remember(this.previous);
        if (this.remembered) this.remember(copyOf(this.run));
        return blocks;
      }
      this.passed = from + countOf(this.run);
      this.previous = this.remembered && copyOf(this.run);
    }
    return undefined;
  }

  private remember(run: BlockRun): BlockRun {
    this.remembered = [run, ...(this.remembered ?? []).filter((other) => other !== run)].slice(0, RUNS_REMEMBERED);
    return run;
  }
}

function copyOf(run: BlockRun): BlockRun {
  return { ...run, blocks: Buffer.from(run.blocks) };
}

function blockIn(run: BlockRun, position: number): Buffer | undefined {
  const index = position - positionOf(run.component, run.rabn);
  return index >= 0 && index < countOf(run) ? sliceRun(run, index, index + 1).blocks : undefined;
}
