import { createHash } from "node:crypto";
import { usedRanges } from "../../adabas/blocks/fcb.js";
import type { Database } from "../../adabas/database.js";
import type { Site } from "../../engine/index.js";
import { HOME, inDatabase } from "../support/database.js";
import { onDisk, run, runWell } from "../support/site.js";
import { adarunJob } from "../support/utility.js";

export { HOME, inDatabase };

export function job(program: string, cards: string, files: string[], { on = HOME, adarun = "" } = {}): string {
  const containers = ["ASSOR1", "DATAR1", "WORKR1"]
    .filter((name) => !files.some((file) => file.startsWith(`DD${name}`)))
    .map((name) => `DD${name} DD DSN=${on}.${name},DISP=SHR`);
  const statements = [...containers, ...files].map((file) => `//${file}`);
  return adarunJob("SAVETEST", program, cards.split("\n"), statements, adarun);
}

export const toTape = (name: string, dataset: string) => `${name} DD DSN=${dataset},DISP=(NEW,CATLG),UNIT=TAPE`;
export const from = (name: string, dataset: string) => `${name} DD DSN=${dataset},DISP=OLD`;

export function adasav(site: Site, cards: string, files = [from("DDREST1", "FULL")], options = {}) {
  return run(site, job("ADASAV", cards, files, options));
}

export function save(site: Site, cards = "SAVE", dataset = "FULL", options = {}) {
  return runWell(site, job("ADASAV", cards, [toTape("DDSAVE1", dataset)], options));
}

/** Formats the containers of database 10 again, so that nothing of it is left. */
export function destroy(site: Site) {
  return runWell(site, job("ADAFRM", "ASSOFRM SIZE=100\nDATAFRM SIZE=200", []));
}

/** Makes a small, empty database 20 whose data sets begin with `on`. */
export async function defineOther(site: Site, on: string, { device = "3390", maxFiles = 20, more = "" } = {}) {
  const volume = device === "3390" ? "WORK01" : "OLD001";
  const files = ["ASSOR1", "DATAR1", "WORKR1"].map(
    (name) => `DD${name} DD DSN=${on}.${name},DISP=(NEW,CATLG),\n// UNIT=${device},VOL=SER=${volume},SPACE=(CYL,10)`,
  );
  const options = { on, adarun: `,DBID=20,DEVICE=${device}` };
  await runWell(site, job("ADAFRM", "ASSOFRM SIZE=10\nDATAFRM SIZE=10\nWORKFRM SIZE=10", files, options));
  const cards = `DEFINE ASSOSIZE=10,DATASIZE=10,WORKSIZE=10,MAXFILES=${maxFiles}${more}\nFILE=19,CHECKPOINT,MAXISN=100,DSSIZE=7B`;
  await runWell(site, job("ADADEF", cards, [], options));
  return options;
}

function digest(parts: Iterable<Buffer | string>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** A file's records as its address converter and each of its indexes lead to them, wherever they lie. */
export function recordsOf(database: Database, number: number): string {
  const file = database.file(number).requireReady();
  const orders = [file.recordsByIsn(), ...file.fieldTable.descriptors.map(({ name }) => file.logicalRecords(name))];
  return digest(orders.flatMap((records) => [...records].flatMap(({ isn, fields }) => [`${isn}:`, fields])));
}

/** A file's used blocks with their RABNs. */
export function blocksOf(database: Database, number: number): string {
  const ranges = usedRanges(database.readFcb(number));
  return digest(
    ranges.flatMap(({ component, first, last }) => [
      `${first}`,
      database.store.read(component, first, last - first + 1),
    ]),
  );
}

export function stateOf(site: Site, on = HOME) {
  return inDatabase(
    site,
    (database) => {
      const numbers = database.fileNumbers().filter((number) => number !== database.gcb.checkpointFile);
      const each = (read: typeof blocksOf) =>
        Object.fromEntries(numbers.map((number) => [number, read(database, number)]));
      return { numbers, blocks: each(blocksOf), faults: database.inconsistencies() };
    },
    on,
  );
}

/** The first blocks of both containers, which is where the test databases have all that they hold. */
export function rawBytes(site: Site, on = HOME): Promise<string> {
  return onDisk(site, (storage) =>
    digest(
      ["ASSOR1", "DATAR1"].map((name) => {
        const dataset = storage.findDataset(`${on}.${name}`).direct();
        return dataset.read(0, Math.min(dataset.formattedBlocks, name === "ASSOR1" ? 2000 : 600));
      }),
    ),
  );
}

export function deleteSomeRecords(site: Site, number: number) {
  return inDatabase(site, (database) => [2, 3, 50].forEach((isn) => database.file(number).delete(isn)));
}
