import type { Database } from "../../adabas/database.js";
import { Dsim } from "../../adabas/delta/dsim.js";
import { decompressValues, firstValue, valueToInteger } from "../../adabas/fields/index.js";
import { SaveReader } from "../../adabas/save/reader.js";
import type { Site } from "../../engine/index.js";
import { from, inDatabase, job, recordsOf, toTape } from "../adasav/support.js";
import { asUser, operate } from "../support/nucleus.js";
import { onDisk, run, runWell } from "../support/site.js";
import { getRecords } from "../support/utility.js";

export const DSF = { adarun: ",DSF=YES" };
export const shared = (name: string) => `DD${name} DD DSN=ADABAS.DB010.${name},DISP=SHR`;
export const DSIM = shared("DSIMR1");
export const ONLINE_TAPE = from("DDREST1", "ADABAS.DB010.FULL0002");
export const ITS_LOG = from("DDPLOG", "ADABAS.DB010.PLOG0310");

export function saveDeck(cards: string, dataset: string, files = [DSIM]) {
  return job("ADASAV", cards, [toTape("DDSAVE1", dataset), ...files], DSF);
}

export const trySave = (site: Site, cards: string, dataset = "TRIED", files = [DSIM]) =>
  run(site, saveDeck(cards, dataset, files));
export const saveWell = (site: Site, cards: string, dataset: string) => runWell(site, saveDeck(cards, dataset));

/** Switches the log and copies it, which also completes the DSIM. */
export async function copyLog(site: Site, dataset: string) {
  await operate(site, "FEOFPL");
  const files = [shared("PLOGR1"), shared("PLOGR2"), DSIM, toTape("DDSIAUS1", dataset)];
  await runWell(site, job("ADARES", "PLCOPY", files, DSF));
}

export const resetDsim = (site: Site) => runWell(site, job("ADAFRM", "DSIMRESET FROMRABN=1,SIZE=1B", [DSIM]));

export const dsimHeader = (site: Site) =>
  onDisk(site, (storage) => new Dsim(storage.findDataset("ADABAS.DB010.DSIMR1").direct()).header);

/** Users who work whenever the clock runs, until `C USERS`. */
export const startUsers = (site: Site, workload = "FILE=1,SEED=7,USERS=4,BALANCE=AC") =>
  asUser(site, ["OPEN DBID=10", `WORKLOAD ${workload}`], "USERS");

export function totalOf(database: Database, records: Iterable<{ fields: Buffer }>): bigint {
  const table = database.file(1).fieldTable;
  const field = table.fields.find(({ name }) => name === "AC");
  let total = 0n;
  for (const { fields } of records) total += valueToInteger(field, firstValue(decompressValues(table, fields), "AC"));
  return total;
}

export const balance = (site: Site) =>
  inDatabase(site, (database) => totalOf(database, database.file(1).recordsByIsn()));

/** The records and index entries of these files, and all that is wrong with the database. */
export const contents = (site: Site, numbers = [1, 2, 3]) =>
  inDatabase(site, (database) => ({
    files: numbers.map((number) => recordsOf(database, number)),
    faults: database.inconsistencies(),
  }));

export async function readSave(site: Site, dataset: string): Promise<SaveReader> {
  const records = await getRecords(site, dataset);
  return new SaveReader([{ label: dataset, records: () => records }], "DDREST1");
}

/** Lays the blocks of saves over the containers, with none of ADASAV's checks. */
export async function copyBlocksBack(site: Site, ...datasets: string[]) {
  for (const dataset of datasets) {
    const save = await readSave(site, dataset);
    await inDatabase(site, ({ store }) => {
      for (const { component, rabn, blocks } of save.runs()) store.write(component, rabn, blocks);
    });
  }
}

export async function blockCount(site: Site, dataset: string): Promise<number> {
  return [...(await readSave(site, dataset)).runs()].reduce((sum, run) => sum + run.blocks.length / run.blockSize, 0);
}

/** Runs a job, and cancels it at its nth pause. */
export function cancelAt(site: Site, deck: string, pauses: number) {
  const controller = new AbortController();
  const onProgress = () => void (--pauses === 0 && controller.abort());
  return run(site, deck, { signal: controller.signal, onProgress });
}
