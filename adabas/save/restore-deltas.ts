/**
 * Restores a database from a full save and its deltas, one after the other, so that a restart can leave out those that
 * are done. It takes the place of R2 and R3 of restore-database.ts. After each save but the last, once its blocks are
 * durable, the GCB gets that save's DSID, and in `deltaRestoreGoal` the delta number that the restore is heading for.
 *
 *   P1  A GCB with `restoreInProgress` and a goal: all saves up to its DSID are restored, and some blocks of later ones.
 *   P2  Only blocks in use at the goal are written, so a restart must go at least that far.
 */
import { encodeGcb, type Gcb } from "../blocks/gcb.js";
import { geometryOf } from "../blocks/geometry.js";
import type { BlockStore } from "../blocks/store.js";
import { Database } from "../database.js";
import { EMPTY_HEADER, type SaveHeader } from "./header.js";
import type { Overlay } from "./overlay.js";
import { restoreDatabaseBlocks } from "./restore-database.js";
import { type BlockRun, joinRuns, type Steps } from "./stream.js";

/** The DSID of the save that a restored database stands at, as that of a merged full save. */
export function restoredHeader({ fullSaveNumber, deltaSaveNumber, fullSaveAt, deltaSaveAt }: Gcb): SaveHeader {
  const dsidTime = deltaSaveNumber === 0 ? fullSaveAt : deltaSaveAt;
  return { ...EMPTY_HEADER, fullSaveNumber, lastDelta: deltaSaveNumber, fullSaveTime: fullSaveAt, dsidTime };
}

function progress(reached: SaveHeader, goal: SaveHeader): Partial<Gcb> {
  return {
    restoreInProgress: true,
    deltaRestoreGoal: goal.lastDelta,
    fullSaveNumber: reached.fullSaveNumber,
    fullSaveAt: reached.fullSaveTime,
    deltaSaveNumber: reached.lastDelta,
    deltaSaveAt: reached.lastDelta === 0 ? 0 : reached.dsidTime,
  };
}

/** R1 for containers that hold the database as `present` describes it. It keeps its ID and name. */
export function resumeDatabaseRestore(store: BlockStore, { gcb, header }: Overlay, present: Gcb): Database {
  const { dbid, name } = present;
  const marked = { ...gcb, dbid, name, ...progress(restoredHeader(present), header) };
  store.write("ASSO", 1, encodeGcb(marked, geometryOf(gcb.containers).ASSO.blockSize(1)));
  const database = new Database(store);
  database.dib.clear();
  store.sync();
  return database;
}

export interface Stage {
  readonly header: SaveHeader;
  /** How many layers of the overlay this save and its DSIM are. */
  readonly layers: number;
  /** Called when the save is durably restored, unless it is the last. */
  done(): void;
}

/** The work for each save. The caller does each to its end before it asks for the next. */
export function* restoreInStages(database: Database, overlay: Overlay, stages: readonly Stage[]): Iterable<Steps> {
  const { header, gcb, files } = overlay;
  let start = 0;
  for (const stage of stages) {
    const runs = overlay.runsOf(start, (start += stage.layers));
    if (stage === stages.at(-1)) {
      yield restoreDatabaseBlocks(database, { header, gcb, files, runs: () => runs }, [...files.values()]);
      return;
    }
    // These hold no control blocks, which come with the last save alone.
    yield writeRuns(database.store, joinRuns(runs, database.geometry));
    database.updateGcb(progress(stage.header, header));
    database.store.sync();
    stage.done();
  }
}

function* writeRuns(store: BlockStore, runs: Iterable<BlockRun>): Steps {
  for (const { component, rabn, blocks, checksums } of runs) {
    store.write(component, rabn, blocks, checksums);
    yield blocks.length;
  }
  store.sync();
}
