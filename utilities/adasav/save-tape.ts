/** What ADAULD and ADAREP read under SAVETAPE: a save on DDSAVE, with the log of an online one on DDPLOG. */
import { saveLayer } from "../../adabas/save/layers.js";
import { Overlay } from "../../adabas/save/overlay.js";
import { SaveReader } from "../../adabas/save/reader.js";
import { Failure } from "../../datasets/failure.js";
import type { UtilityRun } from "../adarun/index.js";
import { requireOwnDatabase } from "./delta-inputs.js";
import { imagesFor } from "./log-input.js";
import { wrongKindOfSave } from "./messages.js";
import type { SaveTapeArguments } from "./save-tape-parameters.js";
import { openParts } from "./tapes.js";

export function openSaveTape(name: string, tapeUnit: number, run: UtilityRun): SaveReader {
  const file = "DDSAVE";
  const save = new SaveReader(openParts(run.context.files, { [file]: { tapeUnit } }), file);
  if (save.header.kind === "unloaded DSIM") {
    throw new Failure(wrongKindOfSave(name, "an unloaded DSIM"), { file, hint: "Supply the save that it belongs to." });
  }
  requireOwnDatabase({ label: file, file, save }, run);
  return save;
}

/** The online save as it stood at its closing checkpoint. */
export function atItsEnd(save: SaveReader, given: SaveTapeArguments, tapeUnit: number, run: UtilityRun): Overlay {
  const log = openParts(run.context.files, { DDPLOG: { tapeUnit } });
  return new Overlay([saveLayer(save), imagesFor(save, log, given, run)], { header: save.header });
}
