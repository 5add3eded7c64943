/** SAVE, SAVE FILES and SAVE DELTA: what each takes, and whether it runs offline or online. */
import type { Fcb } from "../../adabas/blocks/fcb.js";
import type { Database } from "../../adabas/database.js";
import { fileNotLoaded } from "../../adabas/messages.js";
import { Failure } from "../../datasets/failure.js";
import { containerNeeds } from "../adarun/containers.js";
import { nucleusOn, openDatabase } from "../adarun/database.js";
import {
  defineFunction,
  deviceType,
  fileList,
  type FileNeeds,
  oneOf,
  optional,
  required,
  type StatementContext,
  type UtilityRun,
} from "../adarun/index.js";
import { notInstalled } from "../aos/messages.js";
import type { Task } from "../task.js";
import { deltaSaveNeeded } from "./messages.js";
import { saveOffline } from "./offline-save.js";
import { deltaNeedsDsfMode, loggingDisabled } from "./online-messages.js";
import { saveOnline } from "./online-save.js";
import {
  FILES_SHORT,
  OUTPUT_PARAMETERS,
  type OutputArguments,
  PASSWORD,
  requirePositions,
  SAVE_PARAMETERS,
} from "./parameters.js";
import type { SaveRequest } from "./save-steps.js";
import { adviseOfSplitGroups } from "./split-groups.js";
import { outputFiles, validateOutputs } from "./tapes.js";

const DSIMDEV = optional(deviceType, "device type of the DSIM of an online save; ADARUN DEVICE by default");

export const save = defineFunction({
  name: "ADASAV SAVE",
  description: "Saves every block in use.",
  parameters: { ...SAVE_PARAMETERS, DSIMDEV },
  validate: validateOutputs,
  files: filesNeeded,
  run(parameters, run) {
    const isWanted = (fcb: Fcb): boolean =>
      !parameters.INCREMENTAL || fcb.changedSinceSave || fcb.kind === "checkpoint" || fcb.kind === "security";
    const choose = (database: Database): Fcb[] => {
      if (database.gcb.deltaSave !== "not installed" && !run.adarun.DSF) {
        throw new Failure(deltaSaveNeeded(), { file: "DDCARD" });
      }
      return allFiles(database).filter(isWanted);
    };
    return runSave(
      { kind: parameters.INCREMENTAL ? "incremental" : "database", files: "all", parameters, choose },
      run,
    );
  },
});

export const saveFiles = defineFunction({
  name: "ADASAV SAVE FILES",
  description: "Saves the used blocks of some files.",
  parameters: {
    FILES: required(fileList, "the files to save", FILES_SHORT),
    ...SAVE_PARAMETERS,
    PASSWORD,
    UTYPE: optional(oneOf("EXU"), "lock the files against updates, so that the save counts as offline"),
  },
  validate(parameters, statement) {
    validateOutputs(parameters, statement);
    requirePositions("PASSWORD", parameters.PASSWORD, parameters.FILES.length, statement);
  },
  files: filesNeeded,
  run(parameters, run) {
    const { FILES: files, INCREMENTAL, UTYPE } = parameters;
    const choose = (database: Database): Fcb[] => {
      const missing = files.find((number) => !database.hasFile(number));
      if (missing !== undefined) throw new Failure(fileNotLoaded(missing), { place: run.placeOf("FILES") });
      const fcbs = files
        .map((number, index) => database.file(number).requirePassword(parameters.PASSWORD?.[index]).fcb)
        .filter((fcb) => !INCREMENTAL || fcb.changedSinceSave);
      adviseOfSplitGroups(fcbs, run);
      return fcbs;
    };
    return runSave({ kind: "files", files, parameters, choose }, run, UTYPE === "EXU");
  },
});

export const saveDelta = defineFunction({
  name: "ADASAV SAVE DELTA",
  description: "Saves the blocks that have changed since the last full or delta save.",
  parameters: { ...OUTPUT_PARAMETERS, TTSYN: SAVE_PARAMETERS.TTSYN, DSIMDEV },
  validate: validateOutputs,
  files: filesNeeded,
  run(parameters, run) {
    const choose = (database: Database): Fcb[] => {
      const { dbid, deltaSave, fullSaveNumber } = database.gcb;
      if (!run.adarun.DSF) throw new Failure(deltaNeedsDsfMode(), { file: "DDCARD" });
      if (deltaSave === "not installed") throw new Failure(notInstalled(dbid), { place: run.placeOf() });
      if (deltaSave === "disabled") throw new Failure(loggingDisabled(dbid, fullSaveNumber), { place: run.placeOf() });
      return allFiles(database);
    };
    return runSave({ kind: "delta", files: "all", parameters, choose }, run);
  },
});

function filesNeeded(parameters: OutputArguments, { context }: StatementContext): FileNeeds {
  return { ...containerNeeds(context.files, "ASSO", "DATA"), ...outputFiles(parameters) };
}

function allFiles(database: Database): Fcb[] {
  return database.fileNumbers().map((number) => database.readFcb(number));
}

/** Nobody can update beside a nucleus that was started read-only, nor files that the save holds exclusively. */
function* runSave(request: SaveRequest, run: UtilityRun, isExclusive: boolean = false): Task<void> {
  const database = openDatabase(run);
  const nucleus = nucleusOn(run, database);
  if (nucleus && !nucleus.state.startedReadOnly && !isExclusive) yield* saveOnline(nucleus, database, request, run);
  else yield* saveOffline(database, request, run);
}
