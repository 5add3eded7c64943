/**
 * Restores a whole database into formatted containers. The order of writes:
 *
 *   R1  The saved GCB, marked `restoreInProgress`, and an empty DIB. From now on the database is inaccessible.
 *   R2  Every other block that is wanted.
 *   R3  The files that are not wanted are deleted, and the save is noted.
 *   R4  `finishDatabaseRestore` takes the mark off, after the caller has reset Work and the logs, and applied the
 *       block images of an online save.
 *
 * Each step is durable before the next begins, so a restore that is interrupted can only be run again.
 */
import { DIB_RABNS, encodeGcb, fdtRabns, FILE_DIRECTORY_RABN, type Gcb } from "../blocks/gcb.js";
import { usedRanges } from "../blocks/fcb.js";
import { type ComponentRange, geometryOf } from "../blocks/geometry.js";
import { NO_PENDING_LOG } from "../blocks/pending-log.js";
import type { BlockStore } from "../blocks/store.js";
import { Database } from "../database.js";
import { markSaved } from "./contents.js";
import type { SavedFile } from "./header.js";
import { type BlockRun, joinRuns, type Need, runsWithin, type SaveImage, singleBlocks, type Steps } from "./stream.js";

/** All control blocks but the GCB and the DIB, which a restore writes by itself. */
export function controlRanges(gcb: Gcb): ComponentRange[] {
  const ranges = [
    { first: FILE_DIRECTORY_RABN, last: FILE_DIRECTORY_RABN },
    { first: DIB_RABNS.last + 1, last: fdtRabns(gcb, gcb.maxFiles).last },
    ...gcb.spaceTable,
  ];
  return ranges.map((range) => ({ component: "ASSO", ...range }));
}

/** R1. `store` has the layout of the saved database. */
export function beginDatabaseRestore(store: BlockStore, { gcb }: SaveImage): Database {
  const blockSize = geometryOf(gcb.containers).ASSO.blockSize(1);
  store.write("ASSO", 1, encodeGcb({ ...gcb, restoreInProgress: true }, blockSize));
  const database = new Database(store);
  database.dib.clear();
  store.sync();
  return database;
}

/** R2 and R3. With `needs`, it verifies the input on the way. */
export function* restoreDatabaseBlocks(
  database: Database,
  image: Omit<SaveImage, "verify">,
  files: readonly SavedFile[],
  needs?: readonly Need[],
): Steps {
  const control = new Set(controlRanges(image.gcb));
  const ranges = [...control, ...files.flatMap(({ fcb }) => usedRanges(fcb))];
  const write = ({ component, rabn, blocks, checksums }: BlockRun): void =>
    database.store.write(component, rabn, blocks, checksums);
  // A bulk write can be torn, and a restart reads control blocks. So those are written one by one.
  function* blocksOfFiles(): Iterable<BlockRun> {
    for (const [run, range] of runsWithin(image.runs(needs, true), ranges)) {
      if (!control.has(range)) yield run;
      else singleBlocks(run).forEach(write);
    }
  }
  for (const run of joinRuns(blocksOfFiles(), database.geometry)) {
    write(run);
    yield run.blocks.length;
  }
  database.dropCaches();
  const wanted = new Set(files.map(({ fcb }) => fcb.number));
  for (const number of database.fileNumbers()) if (!wanted.has(number)) database.deleteFile(number);
  markSaved(database, image);
  // The DLOG's contents are not saved, so logging goes on only where the database is just what its DSID says.
  const isWhole = image.header.fullSaveNumber !== 0 && wanted.size === image.files.size;
  if (!isWhole && database.gcb.deltaSave === "enabled")
    database.updateGcb({ deltaSave: "disabled", dlogUsedBlocks: 0 });
  database.store.sync();
}

/** R4. */
export function finishDatabaseRestore(database: Database, identity: Pick<Gcb, "dbid" | "name">): void {
  database.updateGcb({
    ...identity,
    restoreInProgress: false,
    deltaRestoreGoal: 0,
    ...NO_PENDING_LOG,
    updatedSinceRestore: false,
    onlineSaveActive: false,
  });
  database.store.sync();
}
