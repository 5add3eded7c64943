/** ADAULD SAVETAPE: the file comes from a save, or under Delta Save from a full save and its deltas. */
import { usedRanges } from "../../adabas/blocks/fcb.js";
import { geometryOf } from "../../adabas/blocks/geometry.js";
import { lobFileNamed } from "../../adabas/files/messages.js";
import { bytesIn } from "../../adabas/save/contents.js";
import { savedDatabase } from "../../adabas/save/saved-database.js";
import { needOf, savedFile } from "../../adabas/save/selection.js";
import type { SaveImage } from "../../adabas/save/stream.js";
import { Failure } from "../../datasets/failure.js";
import { blocksOf, openContainer } from "../adarun/containers.js";
import {
  type Arguments,
  defineFunction,
  deviceType,
  optional,
  refused,
  size,
  type StatementContext,
  type UtilityRun,
} from "../adarun/index.js";
import { missingParameter } from "../adarun/messages.js";
import {
  DELTA_INPUT_PARAMETERS,
  inputTable,
  isSupplied,
  openInputs,
  overlayOf,
  requireDeltaSaveMode,
  requireOwnDatabase,
} from "../adasav/delta-inputs.js";
import { wrongKindOfSave } from "../adasav/messages.js";
import { linkInputs } from "../adasav/original-dsim.js";
import { conflict } from "../adasav/parameters.js";
import { describeSave } from "../adasav/protocol.js";
import { SAVE_TAPE_PARAMETERS, validateSaveTape } from "../adasav/save-tape-parameters.js";
import { atItsEnd, openSaveTape } from "../adasav/save-tape.js";
import { perform } from "../adasav/tapes.js";
import { tapeOptions } from "../product/tape-table.js";
import type { Task } from "../task.js";
import { outputNeeds, PARAMETERS } from "./parameters.js";
import { unloadFile } from "./unload.js";

const SAVE_UNIT = 13;
const LOG_UNIT = 14;
const IN_PHYSICAL_ORDER = refused("a save is read in the order of its blocks");

const FROM_SAVE_PARAMETERS = {
  ...PARAMETERS,
  ...SAVE_TAPE_PARAMETERS,
  ...DELTA_INPUT_PARAMETERS,
  TEMPSIZE: optional(size, "size that DDTEMPR1 must have for an online save on DDSAVE; nothing is written to it"),
  TEMPDEV: optional(deviceType, "its device type, if it is not ADARUN's"),
  SORTSEQ: IN_PHYSICAL_ORDER,
  SELCRIT: IN_PHYSICAL_ORDER,
  SELVAL: IN_PHYSICAL_ORDER,
  MU: IN_PHYSICAL_ORDER,
  NU: IN_PHYSICAL_ORDER,
};
type FromSaveArguments = Arguments<typeof FROM_SAVE_PARAMETERS>;

export const unloadFromSave = defineFunction({
  name: "ADAULD UNLOAD SAVETAPE",
  description: "Unloads a file from a save, with no database at hand",
  wordOptional: true,
  parameters: FROM_SAVE_PARAMETERS,
  validate: validateSaveTape,
  files: (parameters, statement) => ({
    ...outputNeeds(parameters),
    ...(readsDeltas(statement)
      ? { DDFULL: { kind: "input", tapeUnit: tapeOptions(statement.context, "DDFULL").tapeUnit } }
      : { DDSAVE: { kind: "input", tapeUnit: SAVE_UNIT } }),
  }),
  *run(parameters, run) {
    const image = readsDeltas(run) ? yield* fromDeltas(parameters, run) : fromOneSave(parameters, run);
    run.printer.print(...describeSave(image), "");
    const saved = savedFile(image, parameters.FILE);
    const file = savedDatabase(image).file(parameters.FILE).requirePassword(parameters.PASSWORD);
    const { kind, lobPartner } = saved.fcb;
    if (kind === "lob") throw new Failure(lobFileNamed(file.number, lobPartner), { place: run.placeOf("FILE") });
    const needed = image.files.has(lobPartner) ? [saved, savedFile(image, lobPartner)] : [saved];
    const totalBytes = bytesIn(
      geometryOf(image.gcb.containers),
      needed.flatMap(({ fcb }) => usedRanges(fcb)),
    );
    yield* perform(image.verify(needed.map(needOf)), run.context, totalBytes);
    yield* unloadFile(file, { ...parameters, MU: false, NU: false }, run);
  },
});

function readsDeltas(statement: StatementContext): boolean {
  return isSupplied(statement, "DDFULL") || isSupplied(statement, "DDDEL1");
}

function refuseAny(
  keywords: readonly (keyof FromSaveArguments)[],
  input: string,
  given: FromSaveArguments,
  run: UtilityRun,
): void {
  const keyword = keywords.find((each) => given[each]);
  if (keyword) throw conflict(`${keyword} is for ${input}`, keyword, run);
}

function* fromDeltas(parameters: FromSaveArguments, run: UtilityRun): Task<SaveImage> {
  requireDeltaSaveMode("ADAULD with DDFULL", run);
  refuseAny(["PLOGNUM", "SYN1", "SYN4"], "an online save on DDSAVE, with DDPLOG", parameters, run);
  const inputs = openInputs(parameters, { full: ["DDFULL"] }, run);
  const [full] = inputs;
  if (full?.file !== "DDFULL") throw new Failure(wrongKindOfSave("ADAULD", "no full save"), { file: "DDFULL" });
  requireOwnDatabase(full, run);
  const links = yield* linkInputs(inputs, parameters, run);
  run.printer.print(...inputTable(links));
  return overlayOf(links, run);
}

function fromOneSave(parameters: FromSaveArguments, run: UtilityRun): SaveImage {
  refuseAny(["PATTERN", "DSIMDEV", "DSIMWAIT"], "a full save on DDFULL and its deltas", parameters, run);
  const save = openSaveTape("ADAULD", SAVE_UNIT, run);
  if (save.header.kind === "delta") {
    const hint = "Give its full save as DDFULL and the deltas as DDDEL1 and on, with ADARUN DSF=YES.";
    throw new Failure(wrongKindOfSave("ADAULD", "a delta save"), { file: "DDSAVE", hint });
  }
  if (!save.header.online) return save;
  const image = atItsEnd(save, parameters, LOG_UNIT, run);
  const { TEMPSIZE, TEMPDEV: device = run.adarun.DEVICE } = parameters;
  if (!TEMPSIZE) throw new Failure(missingParameter("ADAULD of an online save", "TEMPSIZE"), { place: run.placeOf() });
  openContainer(run.context.files, "TEMP", 1, { device, blocks: blocksOf(TEMPSIZE, device, "TEMP") });
  return image;
}
