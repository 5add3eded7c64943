/** COPY: of a sequential log, with the rebuilding of the DSIM, or of a save. The input is checked before the first write. */
import { asCopied, isLogBlock, type LogIdentity, readLogBlockHeader } from "../../adabas/log/blocks.js";
import { checkpointNotOnLog, logGap } from "../../adabas/log/messages.js";
import {
  blocksWhere,
  describeStretches,
  findSaves,
  firstGap,
  type LoggedSave,
  placedRecords,
  requireSave,
  requireUnbroken,
  type Stretch,
  surveyLog,
} from "../../adabas/log/sequential-log.js";
import { SaveReader } from "../../adabas/save/reader.js";
import { isSaveRecord } from "../../adabas/save/record.js";
import { DamagedData, Failure } from "../../datasets/failure.js";
import { notClosed } from "../../datasets/messages.js";
import { containerNeeds } from "../adarun/containers.js";
import { type Arguments, defineFunction, flag, optional, rabn, type UtilityRun } from "../adarun/index.js";
import { describeSave } from "../adasav/protocol.js";
import { openParts, perform } from "../adasav/tapes.js";
import type { Input } from "../files.js";
import type { Task } from "../task.js";
import { DSIM_PARAMETERS, dsimFiles, openDsim, rebuildDsim, requireDeltaSave, requireRebuildable } from "./dsim.js";
import * as messages from "./messages.js";
import { isDummy, outputFiles, TWOCOPIES, writeCopies, type WrittenVolume } from "./outputs.js";
import { aboutFile, INPUT, SESSION_PARAMETERS, sessionRange, validateSessions } from "./parameters.js";
import { recordVolumes, stretchTable, UTICPLIST, utilityCheckpointTable } from "./protocol.js";

const PARAMETERS = {
  ...SESSION_PARAMETERS,
  SYN1: optional(rabn, "block of the SYN1 of the online save for which the DSIM is rebuilt"),
  ...DSIM_PARAMETERS,
  TWOCOPIES,
  NONUC: flag("copy a damaged log as far as it can be read"),
  UTICPLIST,
};
type CopyArguments = Arguments<typeof PARAMETERS>;
type Read = () => Iterable<Buffer>;

export const copy = defineFunction({
  name: "ADARES COPY",
  description: "Copies a sequential protection log or a save; under DSF=YES it rebuilds the DSIM.",
  parameters: PARAMETERS,
  validate(parameters, statement) {
    const { SYN1, DSIMSIZE, DSIMDEV } = parameters;
    validateSessions(parameters, statement);
    requireDeltaSave({ SYN1, DSIMSIZE, DSIMDEV }, statement);
  },
  files: (parameters, statement) => ({
    ...containerNeeds(statement.context.files, "ASSO"),
    DDSIIN: INPUT,
    ...outputFiles(parameters.TWOCOPIES),
    ...dsimFiles(statement),
  }),
  run(parameters, run) {
    const input = run.context.files.openInput("DDSIIN", { ...INPUT, someVolumes: true });
    const read: Read = () => upToNucleusFailure(input);
    const [first] = read();
    if (first && isSaveRecord(first)) return copySave(read, parameters, run);
    if (first && isLogBlock(first)) return copyLog(read, parameters, run);
    const fault = first ? "is neither a log nor a save" : "is empty";
    throw new Failure(messages.wrongInput("DDSIIN", fault), { file: "DDSIIN" });
  },
});

/** The log of a nucleus that died has no proper end, and giving it one is what COPY is for. */
function* upToNucleusFailure({ parts }: Input): Iterable<Buffer> {
  for (const part of parts) {
    let last: Buffer | undefined;
    try {
      for (last of part.records()) yield last;
    } catch (error) {
      const breaksOff = error instanceof Failure && error.report.id === notClosed.id;
      if (!(breaksOff && last && isLogBlock(last) && readLogBlockHeader(last).uncopied)) throw error;
    }
  }
}

function* copySave(read: Read, parameters: CopyArguments, run: UtilityRun): Task<void> {
  const keyword = (["PLOGNUM", "FROMPLOG", "SYN1"] as const).find((each) => parameters[each] !== undefined);
  if (keyword) {
    throw new Failure(messages.wrongInput("DDSIIN", `is a save, and ${keyword} is for a log`), { file: "DDSIIN" });
  }
  const save = new SaveReader(openParts(run.context.files, { DDSIIN: INPUT }), "DDSIIN");
  yield* perform(save.verify([]), run.context, 0);
  const volumes = yield* write(read, parameters, run);
  run.printer.print("A save was copied.", "", ...describeSave(save));
  yield* recordVolumes(run, "COPY", volumes, `the save by ${save.header.jobId}`);
}

function* copyLog(readAll: Read, parameters: CopyArguments, run: UtilityRun): Task<void> {
  const readable = parameters.NONUC ? upToDamage(readAll, run) : readAll;
  const range = sessionRange(parameters);
  const isWanted = ({ plogNumber }: LogIdentity): boolean => plogNumber >= range.from && plogNumber <= range.to;
  const all = aboutFile("DDSIIN", () => surveyLog(readable(), run.adarun.DBID));
  const stretches = all.filter(({ session }) => isWanted(session));
  const absent = [parameters.PLOGNUM, parameters.FROMPLOG, parameters.TOPLOG].find(
    (number) => number !== undefined && !all.some(({ session }) => session.plogNumber === number),
  );
  if (absent) throw new Failure(checkpointNotOnLog(`PLOG ${absent}`, describeStretches(all)), { file: "DDSIIN" });
  aboutFile("DDSIIN", () => requireUnbroken(stretches, { gapsAllowed: true }));
  const gap = firstGap(stretches);
  if (gap) run.warn(logGap(gap), { file: "DDSIIN" });
  function* read(): Iterable<Buffer> {
    for (const block of blocksWhere(readable(), isWanted)) yield asCopied(block);
  }

  const dsim = openDsim(parameters, run);
  const save = dsim && aboutFile("DDSIIN", () => saveToRebuild(read, stretches, parameters, run));
  if (save) aboutFile("DDDSIMR1", () => requireRebuildable(dsim, save));
  const volumes = yield* write(read, parameters, run);
  run.printer.print(...stretchTable("Copied from DDSIIN", stretches));
  if (parameters.UTICPLIST) run.printer.print(...utilityCheckpointTable(read()));
  if (save) rebuildDsim(dsim, save, read(), run);
  else if (dsim) run.printer.print("", "The input holds no complete online save, so the DSIM was left as it is.");
  yield* recordVolumes(run, "COPY", volumes, describeStretches(stretches));
}

function write(read: Read, parameters: CopyArguments, run: UtilityRun): Task<WrittenVolume[]> {
  let [longestRecord, totalBytes] = [0, 0];
  for (const { length } of read()) [longestRecord, totalBytes] = [Math.max(longestRecord, length), totalBytes + length];
  const inputs = ["DDSIIN", "DDASSOR1", "DDDSIMR1"];
  return writeCopies(run, read(), { twoCopies: parameters.TWOCOPIES, inputs, longestRecord, totalBytes });
}

function upToDamage(read: Read, run: UtilityRun): Read {
  let sound = 0;
  try {
    for (const block of read()) {
      readLogBlockHeader(block);
      sound++;
    }
    return read;
  } catch (error) {
    if (!(error instanceof DamagedData) || sound === 0) throw error;
    run.warn(messages.copyCutShort(sound, error.message), { file: "DDSIIN" });
  }
  return function* () {
    let left = sound;
    for (const block of read()) {
      yield block;
      if (--left === 0) return;
    }
  };
}

/** The one that SYN1 names, or else the last complete one. A run that is plainly meant as a rebuild needs one. */
function saveToRebuild(
  read: Read,
  stretches: readonly Stretch[],
  { SYN1, DSIMSIZE }: CopyArguments,
  { context }: UtilityRun,
): LoggedSave | undefined {
  const saves = findSaves(placedRecords(read())).filter(({ name }) => name === "SYN1");
  const named = saves.filter(({ startBlock }) => startBlock === (SYN1 ?? startBlock));
  const complete = named.findLast(({ endBlock }) => endBlock !== 0);
  if (!complete && SYN1 === undefined && !DSIMSIZE && !isDummy(context.files, "DDSIAUS1")) return undefined;
  const save = complete ?? named.at(-1);
  if (save) return requireSave(read, save);
  const held = describeStretches(stretches);
  throw new Failure(SYN1 ? checkpointNotOnLog(`a SYN1 at block ${SYN1}`, held) : messages.noSaveToRebuild(held));
}
