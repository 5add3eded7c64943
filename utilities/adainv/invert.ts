/**
 * INVERT first collects and sorts the values, so that a descriptor that cannot be made changes nothing. Then it writes:
 * the FCB in invert status; the new trees; and last the FDT with the FCB. A run that was cut off can be repeated.
 */
import { unexplainedIndexBlocks } from "../../adabas/checks/inverted-lists.js";
import { definitionText, type FieldTable, withoutDescriptors } from "../../adabas/fields/index.js";
import type { AdabasFile } from "../../adabas/files/file.js";
import { nameOfCode } from "../../adabas/index/index-block.js";
import { IndexSpace } from "../../adabas/index/index-space.js";
import type { ValueSort } from "../../adabas/sort/value-sort.js";
import { Pace } from "../adacmp/pace.js";
import { buildIndex, openValueSort, rehearseIndex } from "../adalod/indexing.js";
import { hasDataStorage, refuseSystemFile, warningOfStatus, writeSynp } from "../adalod/privileged.js";
import { containerName, containerNeeds } from "../adarun/containers.js";
import { nucleusOn, usingDatabase } from "../adarun/database.js";
import { defineFunction, ruledTable, type UtilityRun } from "../adarun/index.js";
import type { Task } from "../task.js";
import { INVERT_PARAMETERS, invertedTable, validateInvert } from "./definitions.js";

const INVERT_CHECKPOINT = 0x11;
const RERUN_HINT = "Mend the cause and run the same ADAINV job again, or restore the file from a save.";

export const invert = defineFunction({
  name: "ADAINV INVERT",
  description: "adds descriptors to a loaded file",
  parameters: INVERT_PARAMETERS,
  validate: validateInvert,
  files: (_, { context }) => containerNeeds(context.files, "ASSO", "TEMP", "SORT"),
  run: (given, run) =>
    usingDatabase(run, { lock: "EXF", files: [given.FILE], updates: true, associatorOnly: true }, function* (database) {
      const file = database.file(given.FILE).requirePassword(given.PASSWORD).requireCode(given.CODE);
      if (file.fcb.status !== "invert") file.requireReady();
      refuseSystemFile(file, "ADAINV INVERT", run);
      const table = invertedTable(file.fieldTable, given);
      const old = file.fieldTable.descriptors.map(({ name }) => name);
      const names = table.descriptors.map(({ name }) => name).filter((name) => !old.includes(name));
      const values = openValueSort(given, run);
      yield* collect(readable(file, run), withoutDescriptors(table, old), values);
      (yield* rehearseIndex(file, { table, names, values }, run)).requireRoom(false);

      if (file.fcb.status === "invert") dropUnfinishedTrees(file, old);
      file.updateFcb({ status: "invert", changedSinceSave: true, utilityChangedIndex: true });
      database.store.sync();
      yield* warningOfStatus([file], RERUN_HINT, run, buildIndex(file, names, values, run));
      database.store.sync();
      database.atomically(() => {
        database.writeFieldTable(file.number, table);
        file.updateFcb({ status: "ready" });
      });
      writeSynp(run, database, INVERT_CHECKPOINT, `ADAINV INVERT FILE=${file.number} ${names.join()}`);
      const entries = [...table.fields, ...table.derived].filter(({ name }) => names.includes(name));
      const rows = entries.map((entry) => [entry.name, definitionText(entry), values.sizeOf(entry.name).entries]);
      run.printer.print(
        `New descriptors of file ${file.number}:`,
        ...ruledTable(["Name", "Definition", "Entries"], rows),
      );
    }),
});

/** A job without Data Storage reads the records through the nucleus. */
function readable(file: AdabasFile, run: UtilityRun): AdabasFile {
  const { context } = run;
  const nucleus = hasDataStorage(run) ? undefined : nucleusOn(run, file.database);
  if (!nucleus) context.files.require(containerName(context.files, "DATA"), { kind: "direct" });
  return nucleus?.database.file(file.number) ?? file;
}

function* collect(file: AdabasFile, table: FieldTable, values: ValueSort): Task<void> {
  const pace = new Pace();
  for (const { isn, fields } of file.physicalRecords()) {
    values.addRecord(table, fields, isn);
    if (pace.add(fields.length)) yield* pace.spend();
  }
  values.flush();
  yield* pace.spend();
}

/** The blocks that an earlier run left behind count as released. */
function dropUnfinishedTrees(file: AdabasFile, descriptors: readonly string[]): void {
  const space = new IndexSpace(file);
  for (const code of space.roots().keys()) if (!descriptors.includes(nameOfCode(code))) space.setTop(code, undefined);
  const trees = descriptors.map((name) => {
    let blocks = 0;
    for (const walk = file.index(name).blocks()[Symbol.iterator](); !walk.next().done;) blocks++;
    return { blocks };
  });
  file.updateFcb({ releasedIndexBlocks: file.fcb.releasedIndexBlocks + unexplainedIndexBlocks(file, trees) });
}
