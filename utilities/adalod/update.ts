/**
 * UPDATE first collects and sorts the descriptor values of the file as it will be, so that bad input changes nothing.
 * Then it writes: the FCB in load status; the deletions; the new records; the whole index; the FCB without the status.
 */
import { paddedSize, RECORD_HEADER_BYTES } from "../../adabas/blocks/data-block.js";
import { CHANGED_BY_UTILITY, highestPossibleIsn, unusedExtent } from "../../adabas/blocks/fcb.js";
import { totalBlocks } from "../../adabas/blocks/geometry.js";
import { Database } from "../../adabas/database.js";
import { RecordingStore } from "../../adabas/delta/recording-store.js";
import { listUtilityChanges } from "../../adabas/delta/utility-changes.js";
import { blocksForIsns } from "../../adabas/files/create.js";
import type { AdabasFile } from "../../adabas/files/file.js";
import { suitsData } from "../../adabas/files/growth.js";
import { lobFileOf } from "../../adabas/files/large-objects.js";
import { FileLoader } from "../../adabas/files/loader.js";
import { clearIndex } from "../../adabas/index/rebuilding.js";
import { noSpace } from "../../adabas/messages.js";
import { type ValueSort, WorkFileFull } from "../../adabas/sort/value-sort.js";
import { allocate, suitableRanges } from "../../adabas/space/allocation.js";
import { Failure } from "../../datasets/failure.js";
import { Pace } from "../adacmp/pace.js";
import { extentTable } from "../adarep/space-tables.js";
import { containerNeeds } from "../adarun/containers.js";
import { usingDatabase } from "../adarun/database.js";
import { defineFunction, labelled, type UtilityRun } from "../adarun/index.js";
import { parametersConflict } from "../adarun/messages.js";
import type { Task } from "../task.js";
import { Additions } from "./additions.js";
import { ISN_LIST_UNIT, type IsnSet, isnsToDelete } from "./deletions.js";
import { placedRequest } from "./file-parameters.js";
import { buildIndex, openValueSort, rehearseIndex } from "./indexing.js";
import * as messages from "./messages.js";
import { refuseSystemFile, warningOfStatus, writeSynp } from "./privileged.js";
import { withParts } from "./relatives.js";
import { UPDATE_PARAMETERS, type UpdateArguments, validateUpdate } from "./update-parameters.js";

const UPDATE_CHECKPOINT = 0x35;
const RESTORE_HINT =
  "An update is not backed out. Restore the file from a save, mend the cause, and run the job again.";

interface Update {
  readonly given: UpdateArguments;
  readonly deleted: IsnSet;
  readonly additions: Additions;
  readonly values: ValueSort;
  readonly run: UtilityRun;
}

export const update = defineFunction({
  name: "ADALOD UPDATE",
  description: "adds records to a file and deletes records from it, and builds its index anew",
  parameters: UPDATE_PARAMETERS,
  validate: validateUpdate,
  files: ({ DDISN }, { context }) => ({
    ...containerNeeds(context.files, "ASSO", "DATA", "TEMP", "SORT"),
    ...(DDISN && { DDISN: { kind: "input", tapeUnit: ISN_LIST_UNIT } }),
  }),
  run: (given, run) =>
    usingDatabase(run, { lock: "EXF", files: withParts(given.FILE, run), updates: true }, function* (database) {
      const file = database.file(given.FILE).requireReady().requirePassword(given.PASSWORD);
      if (given.CODE !== undefined) file.requireCode(given.CODE);
      refuseSystemFile(file, "ADALOD UPDATE", run);
      const additions = new Additions(file, given, run);
      const { DELISN, DDISN, MAXISN, MAXISN2, NUMREC } = given;
      if (!additions.hasInput && !DELISN && !DDISN && !MAXISN && !MAXISN2 && NUMREC !== 0) {
        throw new Failure(messages.nothingToUpdate(), { place: run.placeOf() });
      }
      const work = { given, additions, deleted: isnsToDelete(given, run), values: openValueSort(given, run), run };
      yield* rehearse(file, work);
      const counts = yield* warningOfStatus([file], RESTORE_HINT, run, write(file, work));
      writeSynp(run, database, UPDATE_CHECKPOINT, `ADALOD UPDATE FILE=${given.FILE}`);
      report(file, counts, work);
    }),
});

function descriptorsOf({ fieldTable }: AdabasFile): string[] {
  return fieldTable.descriptors.map(({ name }) => name);
}

function* rehearse(file: AdabasFile, { given, deleted, additions, values, run }: Update): Task<void> {
  const pace = new Pace();
  let read = 0;
  let growth = 0;
  const collect = (isn: number, fields: Buffer): void => {
    values.addRecord(file.fieldTable, fields, isn);
  };
  try {
    for (const { isn, fields } of file.physicalRecords()) {
      if (deleted.has(isn)) growth -= RECORD_HEADER_BYTES + file.records.bodyLength(fields);
      else collect(isn, fields);
      if (pace.add(fields.length)) yield* pace.spend();
    }
    for (const { isn, fields } of additions.checked(deleted, Math.max(file.maxIsn, given.MAXISN ?? 0))) {
      read++;
      growth += RECORD_HEADER_BYTES + file.records.bodyLength(fields);
      collect(isn, fields);
      if (pace.add(fields.length)) yield* pace.spend();
    }
    values.flush();
  } catch (error) {
    if (!(error instanceof WorkFileFull)) throw error;
    const hint = "The file is unchanged. TEMP must hold the values of all its records: raise TEMPSIZE.";
    throw new Failure(messages.tempTooSmall(error.blocks, read), { place: run.placeOf("TEMPSIZE"), hint });
  }
  yield* pace.spend();
  requireDataRoom(file, growth);
  const sizer = yield* rehearseIndex(file, { table: file.fieldTable, names: descriptorsOf(file), values }, run);
  sizer.requireRoom(true);
}

/** Fails only if the new bytes are sure not to fit. */
function requireDataRoom(file: AdabasFile, growth: number): void {
  const { database, fcb } = file;
  const blockSize = database.geometry.DATA.blockSize(fcb.extents.DS[0]?.first ?? 1);
  let bytes = growth;
  for (const { block } of file.data.blocks()) bytes += block.readUInt16BE(0);
  const missing = Math.ceil(bytes / paddedSize(blockSize, fcb.dataPadding)) - totalBlocks(fcb.extents.DS);
  const free = totalBlocks(suitableRanges(database, "DATA", suitsData(file)));
  if (growth > 0 && missing > free) throw new Failure(noSpace("DATA", `more DS of file ${fcb.number}`, missing, free));
}

function* write(file: AdabasFile, work: Update): Task<{ deleted: number; added: number }> {
  const { database } = file;
  const { utilityChangedData, utilityChangedAddresses, reuseDataBlocks } = file.fcb;
  database.atomically(() => {
    enlarge(file, "AC", work);
    enlarge(file, "AC2", work);
    // Until the changed blocks are listed, the whole file counts as changed.
    file.updateFcb({ status: "load", ...CHANGED_BY_UTILITY, reuseDataBlocks: work.given.DSREUSE ?? reuseDataBlocks });
    lobFileOf(file)?.updateFcb(CHANGED_BY_UTILITY);
  });
  database.store.sync();

  const recorder = new RecordingStore(database.store, database.geometry);
  const recorded = new Database(recorder).file(file.number);
  const counts = { deleted: yield* deleteRecords(recorded, work.deleted), added: yield* addRecords(recorded, work) };
  database.dropCaches();
  clearIndex(file);
  yield* buildIndex(file, descriptorsOf(file), work.values, work.run);
  database.store.sync();
  database.atomically(() => {
    file.updateFcb({ status: "ready", utilityChangedData, utilityChangedAddresses, reuseDataBlocks, isnSearchFrom: 0 });
    listUtilityChanges(file, recorder.written);
  });
  return counts;
}

function enlarge(file: AdabasFile, kind: "AC" | "AC2", { given, run }: Update): void {
  const [keyword, at, { maxIsn }] =
    kind === "AC"
      ? (["MAXISN", given.ACRABN, file.addresses] as const)
      : (["MAXISN2", given.AC2RABN, file.secondaryAddresses] as const);
  const wanted = given[keyword];
  if (wanted === undefined) return;
  const { database, fcb } = file;
  const place = run.placeOf(keyword);
  const conflict = (rule: string): Failure =>
    new Failure(parametersConflict(`${keyword}=${wanted}: ${rule}`), { place });
  if (kind === "AC2" && !fcb.spanned) throw conflict(`file ${fcb.number} has no spanned records`);
  if (wanted > highestPossibleIsn(fcb.isnSize)) throw conflict(`that is too high for ISNSIZE=${fcb.isnSize}`);
  if (wanted <= maxIsn) return run.warn(messages.maxIsnNotHigher(keyword, wanted, maxIsn), { place });
  if (fcb.fixedAddressConverter && kind === "AC") throw conflict(`file ${fcb.number} was loaded with NOACEXTENSION`);
  // Slot 0, which `blocksForIsns` counts, lies in the first extent.
  const slots = wanted - maxIsn - Math.sign(fcb.extents[kind].length);
  const request = {
    ...placedRequest(run, "ASSO", { amount: 1, unit: "blocks" }, at, given),
    blocks: blocksForIsns(database, slots),
  };
  const ranges = allocate(database, "ASSO", request, `more ${kind} of file ${fcb.number}`);
  file.setExtents(kind, [...fcb.extents[kind], ...ranges.map(unusedExtent)]);
}

function* deleteRecords(file: AdabasFile, { ranges }: IsnSet): Task<number> {
  const pace = new Pace();
  let count = 0;
  for (const { from, to } of ranges) {
    for (const { isn, rabn } of file.addresses.entries(from, Math.min(to, file.topIsn))) {
      file.records.remove(file.data.read(rabn, isn));
      file.addresses.set(isn, 0);
      count++;
      if (pace.add(RECORD_HEADER_BYTES)) yield* pace.spend();
    }
  }
  file.updateFcb({ recordCount: Math.max(0, file.fcb.recordCount - count) });
  yield* pace.spend();
  return count;
}

/** Records go one by one into the room that used blocks have, and from the first that finds none, in bulk into new blocks. */
function* addRecords(file: AdabasFile, { additions }: Update): Task<number> {
  const pace = new Pace();
  let loader: FileLoader | undefined;
  let count = 0;
  for (const { isn, fields } of additions.again()) {
    if (!loader && file.data.blockWithRoom(RECORD_HEADER_BYTES + fields.length) !== undefined) {
      file.addresses.set(isn, file.records.add(isn, fields));
      const { recordCount, firstUnusedIsn } = file.fcb;
      file.updateFcb({ recordCount: recordCount + 1, firstUnusedIsn: Math.max(firstUnusedIsn, isn + 1) });
    } else {
      (loader ??= new FileLoader(file)).add(fields, isn);
    }
    count++;
    if (pace.add(fields.length)) yield* pace.spend();
  }
  loader?.finish();
  yield* pace.spend();
  return count;
}

function report(file: AdabasFile, counts: { deleted: number; added: number }, { deleted, values, run }: Update): void {
  run.printer.print(
    `Updated file ${file.number} (${file.fcb.name})`,
    "",
    ...extentTable(file),
    "",
    ...labelled([
      ["Records deleted", counts.deleted],
      ["ISNs without a record", deleted.size - counts.deleted || undefined],
      ["Records added", counts.added],
      ["Records in the file", file.fcb.recordCount],
      ["Top ISN", file.topIsn],
      ["Highest ISN expected", file.maxIsn],
      ["TEMP blocks used", values.tempBlocks],
      ["SORT blocks used", values.sortBlocks],
    ]),
  );
}
