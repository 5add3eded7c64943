/** Reads a save and prints its report. It is loaded only under SAVETAPE, as most reports read no save. */
import { GCB_RABNS } from "../../adabas/blocks/gcb.js";
import type { SaveReader } from "../../adabas/save/reader.js";
import { savedDatabase } from "../../adabas/save/saved-database.js";
import type { UtilityRun } from "../adarun/index.js";
import { logOfSaveMissing, notFromSave } from "../adasav/delta-input-messages.js";
import { isSupplied } from "../adasav/delta-inputs.js";
import { describeSave } from "../adasav/protocol.js";
import { atItsEnd, openSaveTape } from "../adasav/save-tape.js";
import { perform } from "../adasav/tapes.js";
import { type Task, work } from "../task.js";
import { SAVE_UNIT, type FromSaveArguments } from "./from-save.js";
import { printReport } from "./report.js";

const LOG_UNIT = 11;
const NOT_ON_A_SAVE = { CPLIST: "checkpoints", CPEXLIST: "checkpoints", LIMCOUNT: "the number of records" } as const;

export function* printSaveReport(given: FromSaveArguments, run: UtilityRun): Task<void> {
  const save = openSaveTape("ADAREP", SAVE_UNIT, run);
  const { online, kind } = save.header;
  if (kind !== "files") yield* requireFirstVolume(save, run);
  run.printer.print("Report from a save:", ...describeSave(save), "");
  const hasLog = isSupplied(run, "DDPLOG");
  if (online && !hasLog) run.warn(logOfSaveMissing(kind === "files" ? "SYN4" : "SYN1"), { file: "DDSAVE" });
  for (const [keyword, what] of Object.entries(NOT_ON_A_SAVE)) {
    if (given[keyword as keyof typeof NOT_ON_A_SAVE]) run.warn(notFromSave(what), { place: run.placeOf(keyword) });
  }
  const image = online && hasLog ? atItsEnd(save, given, LOG_UNIT, run) : save;
  // A save of files has no free space table.
  const NOPHLIST = given.NOPHLIST || kind === "files";
  const possible = { ...given, NOPHLIST, NOCOUNT: true, CPLIST: false, CPEXLIST: false, LIMCOUNT: undefined };
  printReport(savedDatabase(image), possible, () => "", run);
  yield* work(1);
}

/** Only a save that does not begin with the GCB is read on, to name the volume that it lacks. */
function* requireFirstVolume(save: SaveReader, { context }: UtilityRun): Task<void> {
  const [first] = save.runs();
  if (first?.component === "ASSO" && first.rabn === GCB_RABNS.first) return;
  yield* perform(
    save.verify([{ what: "the control blocks", ranges: [{ component: "ASSO", ...GCB_RABNS }] }]),
    context,
    0,
  );
}
