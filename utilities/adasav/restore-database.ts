/** RESTORE and RESTORE GCB: identify the save, check the target, verify the input, copy the blocks, report. */
import { usedRanges } from "../../adabas/blocks/fcb.js";
import type { BlockStore } from "../../adabas/blocks/store.js";
import type { Database } from "../../adabas/database.js";
import { bytesIn } from "../../adabas/save/contents.js";
import type { SavedFile } from "../../adabas/save/header.js";
import { applyLogToDatabase } from "../../adabas/save/log-phase.js";
import {
  beginDatabaseRestore,
  controlRanges,
  finishDatabaseRestore,
  restoreDatabaseBlocks,
} from "../../adabas/save/restore-database.js";
import { needOf, requireWholeGroups, savedFile } from "../../adabas/save/selection.js";
import type { Need, SaveImage, Steps } from "../../adabas/save/stream.js";
import { Failure } from "../../datasets/failure.js";
import { containerNeeds } from "../adarun/containers.js";
import {
  defineFunction,
  fileList,
  type FileNeeds,
  labelled,
  optional,
  type StatementContext,
  type UtilityRun,
} from "../adarun/index.js";
import type { Task } from "../task.js";
import { requireOfflineSave } from "./input-kinds.js";
import * as messages from "./messages.js";
import { DATABASE_RESTORE_PARAMETERS, type DatabaseRestoreArguments, FILES_SHORT } from "./parameters.js";
import { describeSave, fileTable } from "./protocol.js";
import { LOG_PAUSE_BYTES, numberedFiles, openRestoreInput, perform } from "./tapes.js";
import {
  blankDatasets,
  blankOnFailure,
  openResets,
  openTarget,
  requireNoNucleus,
  requireOverwritable,
  reset,
} from "./target.js";

/** Below this, reading the input twice costs too little to matter. */
const ONE_PASS_BYTES = 32 * 2 ** 20;

export const restore = defineFunction({
  name: "ADASAV RESTORE",
  description: "Restores the whole database from an offline save.",
  parameters: DATABASE_RESTORE_PARAMETERS,
  files: restoreNeeds,
  *run(parameters, run) {
    const image = openRestoreInput(run.context.files, parameters.DRIVES);
    requireOfflineSave("RESTORE", image.header, ["database"]);
    yield* restoreDatabase(image, parameters, run);
  },
});

export const restoreGcb = defineFunction({
  name: "ADASAV RESTORE GCB",
  description: "Restores the database with only its checkpoint and security files and those in FILES.",
  parameters: { ...DATABASE_RESTORE_PARAMETERS, FILES: optional(fileList, "the other files to restore", FILES_SHORT) },
  files: restoreNeeds,
  *run(parameters, run) {
    const image = openRestoreInput(run.context.files, parameters.DRIVES);
    requireOfflineSave("RESTORE GCB", image.header, ["database", "incremental"]);
    yield* restoreDatabase(image, { ...parameters, only: parameters.FILES ?? [] }, run);
  },
});

export function restoreNeeds({ DRIVES }: { readonly DRIVES: number }, { context }: StatementContext): FileNeeds {
  return { ...containerNeeds(context.files, "ASSO", "DATA"), ...numberedFiles("DDREST", DRIVES) };
}

/** Other ways to take the first steps of a restore; see adabas/save/restore-database.ts. */
export interface RestoreCourse {
  begin?(store: BlockStore): Database;
  copy?(database: Database): Iterable<Steps>;
}

/**
 * Nothing is written until all that can be checked has been. Blank containers have nothing to lose, so a large restore
 * into them checks its input while it copies, and leaves them blank if that fails.
 */
export function* restoreDatabase(
  image: SaveImage,
  parameters: DatabaseRestoreArguments,
  run: UtilityRun,
  course?: RestoreCourse,
): Task<void> {
  const { context, adarun, printer } = run;
  const { gcb } = image;
  printer.print(...describeSave(image));
  if (gcb.dbid !== adarun.DBID) {
    const hint = `Check that this is the right save. If so, write ADARUN DBID=${gcb.dbid}, and NEWDBID for another ID.`;
    throw new Failure(messages.otherDatabase(gcb.dbid, adarun.DBID), { file: "DDREST1", hint });
  }
  const files = chooseFiles(image, parameters, run);
  requireNoNucleus(run, parameters.NEWDBID ?? gcb.dbid);
  const store = openTarget(run, gcb);
  const resets = openResets(run, parameters);
  requireOverwritable(run, store, parameters.OVERWRITE);

  const needs: Need[] = parameters.only
    ? [{ what: "the control blocks", ranges: controlRanges(gcb) }, ...files.map(needOf)]
    : [{ what: "a restore of the whole database", ranges: "all" }];
  const totalBytes = bytesIn(
    store.geometry,
    [...image.files.values()].flatMap(({ fcb }) => usedRanges(fcb)),
  );
  const blank = !course && !image.log && totalBytes >= ONE_PASS_BYTES ? blankDatasets(store) : undefined;
  if (!blank) yield* perform(image.verify(needs), context, totalBytes);

  // Other jobs have had turns meanwhile.
  requireOverwritable(run, store, parameters.OVERWRITE);
  const database = course?.begin?.(store) ?? beginDatabaseRestore(store, image);
  const { name: jobName, id: jobId } = context.job;
  database.dib.enter({ lock: "EXF", files: "all", utility: "ADASAV", jobName, jobId, startedAt: context.clock.now() });
  for (const steps of course?.copy?.(database) ?? [restoreDatabaseBlocks(database, image, files, blank && needs)]) {
    yield* blankOnFailure(blank ?? [], perform(steps, context, totalBytes));
  }
  printer.print(...fileTable("Files restored", files), "");
  for (const each of resets) reset(each, run);
  const identity = { dbid: parameters.NEWDBID ?? gcb.dbid, name: parameters.NEWDBNAME ?? gcb.name };
  if (image.log) {
    // RESTPLOG is not told the new identity.
    database.updateGcb(identity);
    yield* perform(applyLogToDatabase(database, image.log), context, totalBytes, LOG_PAUSE_BYTES);
  }
  database.dib.clear();
  finishDatabaseRestore(database, identity);
  printer.print(...labelled([["Database restored", `${identity.dbid} (${identity.name})`]]));
}

function chooseFiles(image: SaveImage, { only, EXCLUDE = [] }: DatabaseRestoreArguments, run: UtilityRun): SavedFile[] {
  const isEssential = ({ fcb }: SavedFile): boolean => fcb.kind === "checkpoint" || fcb.kind === "security";
  for (const number of only ?? []) savedFile(image, number);
  const essential = EXCLUDE.map((number) => savedFile(image, number)).find(isEssential)?.fcb;
  if (essential) {
    throw new Failure(messages.cannotExclude(essential.number, essential.kind), { place: run.placeOf("EXCLUDE") });
  }
  const isWanted = (number: number): boolean => (only?.includes(number) ?? true) && !EXCLUDE.includes(number);
  const files = [...image.files.values()].filter((file) => isEssential(file) || isWanted(file.fcb.number));
  if (only ?? EXCLUDE.length > 0) requireWholeGroups(files.map(({ fcb }) => fcb));
  return files;
}
