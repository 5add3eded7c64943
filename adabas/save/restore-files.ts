/**
 * Restores files into an existing database. The order of writes:
 *
 *   F1  The files to be overwritten are deleted, space is taken, and the new FCBs are written in restore status.
 *       If any part of this is refused, no block changes.
 *   F2  The blocks, with their RABNs mended if the file moves, and the DSST entries of its Data Storage.
 *       Then likewise the block images of an online save.
 *   F3  The status becomes ready.
 *
 * Each step is durable before the next begins, so the files are inaccessible until a restore has run to its end.
 */
import { Failure } from "../../datasets/failure.js";
import { CHANGED_BY_UTILITY, EXTENT_KINDS, type Fcb } from "../blocks/fcb.js";
import { geometryOf } from "../blocks/geometry.js";
import { NO_PENDING_LOG } from "../blocks/pending-log.js";
import type { Database } from "../database.js";
import { Relocation } from "../files/relocation.js";
import { deleteFiles, presentFcb } from "./damaged-files.js";
import type { SavedFile } from "./header.js";
import { writeFileBlocks } from "./log-phase.js";
import { differentDevices } from "./messages.js";
import { placeFiles, type Placement, type Ranges } from "./placement.js";
import { requireRenumberable, requireSuitableKind, requireWholeGroups } from "./selection.js";
import { joinRuns, type SaveImage, type Steps } from "./stream.js";

export interface FileRestore extends SavedFile, Placement {
  /** The number that it is to have. A file of that number is overwritten. */
  readonly number: number;
}

class Rehearsed extends Error {}

/** Throws whatever would stop `restoreFileBlocks` in the database, and changes no block. `force` is ALLOCATION=FORCE. */
export function requireRestorable(
  database: Database,
  image: SaveImage,
  files: readonly FileRestore[],
  force: boolean,
): void {
  for (const { fcb, number } of files) {
    database.requireFileNumber(number);
    if (number !== fcb.number) requireRenumberable(fcb);
    requireSuitableKind(database, fcb, number);
    if (image.gcb.rabnSize !== database.gcb.rabnSize) {
      const why = `was saved with RABNSIZE=${image.gcb.rabnSize}, and this database has ${database.gcb.rabnSize}`;
      throw new Failure(differentDevices(fcb.number, why));
    }
  }
  requireWholeGroups(files.map(({ fcb }) => fcb));
  const present = files.map(({ number }) => presentFcb(database, number));
  if (!present.includes("damaged")) requireWholeGroups(present.filter((fcb) => typeof fcb === "object"));
  try {
    database.atomically(() => {
      installFiles(database, image, files, force);
      throw new Rehearsed();
    });
  } catch (error) {
    if (!(error instanceof Rehearsed)) throw error;
  }
}

/** The caller has verified the input. */
export function* restoreFileBlocks(
  database: Database,
  image: SaveImage,
  files: readonly FileRestore[],
  force: boolean,
): Steps {
  const relocations = database.atomically(() => installFiles(database, image, files, force));
  database.store.sync();

  const targets = files.map(({ fcb }, index) => ({ fcb, relocation: relocations[index] }));
  yield* writeFileBlocks(database, joinRuns(image.runs(), geometryOf(image.gcb.containers)), targets);
  if (image.log) {
    database.dropCaches();
    const inPlace = files.filter(({ wishes }, index) => !wishes && !relocations[index]);
    for (const { number } of inPlace) database.file(number).updateFcb(image.log.mark);
    database.store.sync();
    yield* writeFileBlocks(database, image.log.runs(), targets);
  }

  database.dropCaches();
  for (const { number } of files) database.file(number).updateFcb({ ...NO_PENDING_LOG, status: "ready" });
  database.store.sync();
}

/** Gives a relocation for each file that does not keep its RABNs. */
function installFiles(
  database: Database,
  image: SaveImage,
  files: readonly FileRestore[],
  force: boolean,
): (Relocation | undefined)[] {
  deleteFiles(
    database,
    files.map(({ number }) => number),
  );
  const placed = placeFiles(database, geometryOf(image.gcb.containers), files, force);
  return files.map(({ fcb, fieldTable, number }, index) => {
    const ranges = placed[index] as Ranges;
    const relocation = isInPlace(fcb, ranges) ? undefined : new Relocation(fcb, ranges, image.gcb.rabnSize);
    const lobPartner = files.find((file) => file.fcb.number === fcb.lobPartner)?.number ?? 0;
    const changes = { ...CHANGED_BY_UTILITY, number, lobPartner, status: "restore" } as const;
    database.installFile({ ...(relocation?.fcb ?? fcb), ...changes }, fieldTable);
    return relocation;
  });
}

function isInPlace({ extents }: Fcb, ranges: Ranges): boolean {
  const ends = (of: Ranges[keyof Ranges] | Fcb["extents"]["AC"]): string =>
    of.map(({ first, last }) => `${first}-${last}`).join();
  return EXTENT_KINDS.every((kind) => ends(extents[kind]) === ends(ranges[kind]));
}
