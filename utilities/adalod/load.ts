/**
 * LOAD writes in this order: the FCB in load status; Data Storage and the address converter; the index; and, once
 * those are durable, the FCB without the status. So a load that is cut off anywhere never passes for a whole file.
 */
import { type CompressedFile, readCompressedFile } from "../../adabas/fields/index.js";
import { joinExpandedFile } from "../../adabas/files/expanded.js";
import type { AdabasFile } from "../../adabas/files/file.js";
import { LOB_FIELD_TABLE } from "../../adabas/files/large-objects.js";
import { FileLoader } from "../../adabas/files/loader.js";
import { SECURITY_FIELD_TABLE } from "../../adabas/security.js";
import { type ValueSort, WorkFileFull } from "../../adabas/sort/value-sort.js";
import { Failure } from "../../datasets/failure.js";
import { extentTable, unusedStorage } from "../adarep/space-tables.js";
import { containerNeeds } from "../adarun/containers.js";
import { usingDatabase, writeCheckpoint } from "../adarun/database.js";
import { defineFunction, labelled, type UtilityRun } from "../adarun/index.js";
import { type Task, transfer } from "../task.js";
import { INPUT_UNIT } from "./additions.js";
import { Placement } from "./file-parameters.js";
import { allocateEstimates, buildIndex, openValueSort, trimEstimate } from "./indexing.js";
import { LOAD_PARAMETERS, type LoadArguments, validateLoad } from "./load-parameters.js";
import { tempTooSmall } from "./messages.js";
import { newFile } from "./new-file.js";
import { warningOfStatus } from "./privileged.js";
import { filesOfLoad } from "./relatives.js";

const LOAD_CHECKPOINT = 0x30;
const RESTART_HINT = "Mend the cause and add RESTART, or delete the file with ADADBS DELETE.";
const BYTES_PER_TURN = 1 << 18;

export const load = defineFunction({
  name: "ADALOD LOAD",
  description: "makes a file from the output of ADACMP or ADAULD",
  parameters: LOAD_PARAMETERS,
  validate: validateLoad,
  files: ({ LOB, SECURITY }, { context }) => ({
    ...containerNeeds(context.files, "ASSO", "DATA", "TEMP", "SORT"),
    ...(!LOB && !SECURITY && { DDEBAND: { kind: "input", tapeUnit: INPUT_UNIT } }),
  }),
  run: (given, run) =>
    usingDatabase(run, { lock: "EXF", files: filesOfLoad(given, run), updates: true }, function* (database) {
      const values = openValueSort(given, run);
      const input = openInput(given, run);
      const { dbid, name } = database.gcb;
      run.printer.print(`Loading file ${given.FILE} (${given.NAME ?? ""}) into database ${dbid} (${name})`, "");
      run.printer.print("Available space:", ...unusedStorage(database), "");
      const file = newFile(database, input.header, given, run);
      database.store.sync();

      const recordsRead = yield* warningOfStatus([file], RESTART_HINT, run, fill(file, input, values, given, run));
      database.store.sync();
      database.atomically(() => {
        if (given.ANCHOR) joinExpandedFile(file, database.file(given.ANCHOR));
        file.updateFcb({ status: "ready" });
      });
      writeCheckpoint(run, database, { name: "SYNP", type: LOAD_CHECKPOINT, detail: `ADALOD LOAD FILE=${given.FILE}` });
      report(file, values, recordsRead, run);
    }),
});

/** A LOB file has no input, and the security file needs none: their definitions are fixed. */
function openInput({ LOB, SECURITY }: LoadArguments, { context: { files } }: UtilityRun): CompressedFile {
  const hasInput = files.has("DDEBAND") && files.describe("DDEBAND")?.medium !== "dummy";
  const table = LOB ? LOB_FIELD_TABLE : SECURITY && !hasInput ? SECURITY_FIELD_TABLE : undefined;
  if (table) return { header: { table, hasIsns: false, spanned: false, ciphered: false }, records: [] };
  return readCompressedFile(files.openInput("DDEBAND", { tapeUnit: INPUT_UNIT }).passingRecords());
}

function* fill(
  file: AdabasFile,
  input: CompressedFile,
  values: ValueSort,
  given: LoadArguments,
  run: UtilityRun,
): Task<number> {
  const recordsRead = yield* loadRecords(file, input, values, given, run);
  const estimated = allocateEstimates(file, values, new Placement(given, file.database, run), run);
  const descriptors = file.fieldTable.descriptors.map(({ name }) => name);
  yield* buildIndex(file, descriptors, values, run);
  for (const kind of estimated) trimEstimate(file, kind);
  return recordsRead;
}

function* loadRecords(
  file: AdabasFile,
  input: CompressedFile,
  values: ValueSort,
  { SKIPREC, NUMREC = Infinity, USERISN, MAXISN }: LoadArguments,
  { context, placeOf }: UtilityRun,
): Task<number> {
  const loader = new FileLoader(file);
  let read = 0;
  let moved = 0;
  try {
    for (const record of input.records) {
      if (loader.records === NUMREC) break;
      if (++read <= SKIPREC) continue;
      const isn = loader.add(record.fields, USERISN ? record.isn : undefined);
      values.addRecord(file.fieldTable, record.fields, isn);
      moved += record.fields.length;
      if (moved < BYTES_PER_TURN) continue;
      context.progress(loader.records, Math.max(loader.records, Math.min(NUMREC, MAXISN)));
      yield* transfer(moved);
      moved = 0;
    }
    values.flush();
  } catch (error) {
    if (!(error instanceof WorkFileFull)) throw error;
    throw new Failure(tempTooSmall(error.blocks, read), { place: placeOf("TEMPSIZE") });
  }
  loader.finish();
  yield* transfer(moved);
  return read;
}

function report(file: AdabasFile, values: ValueSort, recordsRead: number, { printer }: UtilityRun): void {
  printer.print(
    "",
    ...labelled([
      ["Top ISN", file.topIsn],
      ["Highest ISN expected", file.maxIsn],
    ]),
    "",
    ...extentTable(file),
    "",
    ...labelled([
      ["Records read", recordsRead],
      ["Records loaded", file.fcb.recordCount],
      ["Descriptors", file.fieldTable.descriptors.length],
      ["TEMP blocks used", values.tempBlocks],
      ["SORT blocks used", values.sortBlocks],
    ]),
  );
}
