/** What a save of a database holds, how it is shared among drives, and what it leaves noted in the database. */
import { CHANGED_BY_UTILITY, type Fcb, usedRanges } from "../blocks/fcb.js";
import { encodeGcb, type Gcb } from "../blocks/gcb.js";
import { blocksIn, type ComponentRange, type DatabaseGeometry, geometryOf, totalBlocks } from "../blocks/geometry.js";
import type { Database } from "../database.js";
import { changedRanges } from "../delta/changes.js";
import { NO_UTILITY_CHANGES } from "../delta/utility-changes.js";
import type { BlockImage } from "../log/records.js";
import type { SaveDescription, SaveHeader } from "./header.js";
import {
  type BlockRun,
  countOf,
  END_OF_SAVE,
  inStreamOrder,
  overlap,
  positionOf,
  type Span,
  spanOf,
} from "./stream.js";

export interface SaveContents extends SaveDescription {
  readonly ranges: readonly ComponentRange[];
}

/** A save of files has their used blocks. Every other kind has the administration blocks too, and a delta only what changed. */
export function contentsOf(database: Database, header: SaveHeader, numbers: readonly number[]): SaveContents {
  const saved = numbers
    .toSorted((a, b) => a - b)
    .map((number) => ({ fcb: database.readFcb(number), fieldTable: database.readFieldTable(number) }));
  const administration = header.kind === "files" ? [] : database.administrationRanges();
  const fcbs = saved.map(({ fcb }) => fcb);
  const ofFiles = header.kind === "delta" ? changedRanges(database, fcbs) : fcbs.flatMap(usedRanges);
  const ranges = inStreamOrder([...administration, ...ofFiles]);
  return {
    header,
    gcb: gcbAfter(database.gcb, header),
    files: new Map(saved.map((file) => [file.fcb.number, file])),
    ranges,
  };
}

export function bytesIn(geometry: DatabaseGeometry, ranges: readonly ComponentRange[]): number {
  return ranges.reduce((sum, range) => sum + blocksIn(range) * geometry[range.component].blockSize(range.first), 0);
}

/** Where each of so many pieces ends, if all are to hold about as many bytes. `ranges` are in stream order. */
export function evenCuts(geometry: DatabaseGeometry, ranges: readonly ComponentRange[], pieces: number): number[] {
  const share = bytesIn(geometry, ranges) / pieces;
  const cuts: number[] = [];
  let before = 0;
  for (const range of ranges) {
    const blockSize = geometry[range.component].blockSize(range.first);
    const after = before + blocksIn(range) * blockSize;
    while (cuts.length < pieces - 1 && (cuts.length + 1) * share < after) {
      cuts.push(positionOf(range.component, range.first + Math.ceil(((cuts.length + 1) * share - before) / blockSize)));
    }
    before = after;
  }
  return Array.from({ length: pieces }, (_, index) => cuts[index] ?? END_OF_SAVE);
}

/** The files that a section holds whole, and those of which it holds a part. An empty file is on every section. */
export function filesOn({ files }: SaveDescription, section: Span): { whole: number[]; parts: number[] } {
  const found = { whole: [] as number[], parts: [] as number[] };
  for (const [number, { fcb }] of files) {
    const ranges = usedRanges(fcb);
    const blocks = ranges.reduce((sum, range) => sum + overlap(spanOf(range), section), 0);
    if (blocks === totalBlocks(ranges)) found.whole.push(number);
    else if (blocks > 0) found.parts.push(number);
  }
  return found;
}

/** The GCB of a database that is as this save has it. A save with a DSID starts Delta Save logging afresh. */
export function gcbAfter(gcb: Gcb, header: SaveHeader): Gcb {
  if (header.fullSaveNumber === 0) return { ...gcb, onlineSaveActive: false };
  return {
    ...gcb,
    onlineSaveActive: false,
    deltaSave: "enabled",
    dlogUsedBlocks: 0,
    fullSaveNumber: header.fullSaveNumber,
    fullSaveAt: header.fullSaveTime,
    deltaSaveNumber: header.lastDelta,
    deltaSaveAt: header.lastDelta === 0 ? 0 : header.dsidTime,
  };
}

export function gcbImages(gcb: Gcb): BlockImage[] {
  const blockSize = geometryOf(gcb.containers).ASSO.blockSize(1);
  const blocks = encodeGcb(gcb, blockSize);
  return [1, 2].map((rabn) => {
    const block = blocks.subarray((rabn - 1) * blockSize, rabn * blockSize);
    return { kind: "image", component: "ASSO", rabn, block };
  });
}

/** The runs, in which these Associator blocks replace their own. */
export function* withImages(runs: Iterable<BlockRun>, images: readonly BlockImage[]): Iterable<BlockRun> {
  const blocks = new Map(images.map(({ rabn, block }) => [rabn, block]));
  const highest = images.reduce((most, { rabn }) => Math.max(most, rabn), 0);
  for (const run of runs) {
    const count = run.component === "ASSO" ? Math.min(countOf(run), highest - run.rabn + 1) : 0;
    for (let index = 0; index < count; index++) blocks.get(run.rabn + index)?.copy(run.blocks, index * run.blockSize);
    if (count > 0) run.checksums?.fill(0, 0, count);
    yield run;
  }
}

/** Notes that the database is as this save has it. A delta is no base for SAVE INCREMENTAL. */
export function markSaved(database: Database, { header, files }: SaveDescription): void {
  const hasDsid = header.fullSaveNumber !== 0;
  // The GCB goes first: a mark that outlives a crash only makes the next delta larger.
  if (hasDsid) database.updateGcb(gcbAfter(database.gcb, header));
  const unchanged: Partial<Fcb> = {
    ...(header.kind !== "delta" && { changedSinceSave: false }),
    ...(hasDsid && NO_UTILITY_CHANGES),
  };
  for (const number of files.keys()) if (database.hasFile(number)) database.file(number).updateFcb(unchanged);
}

/** `markSaved` for the database that was saved. The next delta must take what this save lacks. */
export function noteSave(database: Database, save: SaveDescription): void {
  if (save.header.fullSaveNumber === 0) return markSaved(database, save);
  const leftOut = database.fileNumbers().filter((number) => !save.files.has(number));
  for (const number of leftOut) database.file(number).updateFcb(CHANGED_BY_UTILITY);
  markSaved(database, save);
  // The closing checkpoint of an online save is stored before the DLOG area is emptied.
  const { checkpointFile } = database.gcb;
  if (database.hasFile(checkpointFile)) database.file(checkpointFile).updateFcb(CHANGED_BY_UTILITY);
  database.updateGcb({ updatedSinceRestore: true });
}
