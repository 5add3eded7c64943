import { createHash } from "node:crypto";
import { expect } from "@jest/globals";
import type { Fcb } from "../../adabas/blocks/fcb.js";
import { defineFields } from "../../adabas/fields/definitions.js";
import { compressValues, encodeValue, findField } from "../../adabas/fields/index.js";
import { createFile } from "../../adabas/files/create.js";
import { ebcdic } from "../../datasets/ebcdic.js";
import type { Site } from "../../engine/index.js";
import { utilityDeck } from "../adares/support.js";
import { inDatabase } from "../support/database.js";
import { asUser, containers, operate, startNucleus, userDeck } from "../support/nucleus.js";
import { type Ran, run, runWell, testSite } from "../support/site.js";

export const DATABASE = containers("ASSOR1", "DATAR1", "WORKR1");

export function dbs(site: Site, cards: string | string[], statements: string[] = [], adarun = "") {
  return run(site, utilityDeck("ADADBS", cards, statements, adarun));
}

export function dbsWell(site: Site, cards: string | string[], statements: string[] = [], adarun = "") {
  return runWell(site, utilityDeck("ADADBS", cards, statements, adarun));
}

export { inDatabase };

export const fcbOf = (site: Site, file: number) => inDatabase(site, (database) => database.readFcb(file));
export const faults = (site: Site) => inDatabase(site, (database) => database.inconsistencies());
export const freeSpace = (site: Site, component: "ASSO" | "DATA") =>
  inDatabase(site, (database) => database.freeSpace.ranges(component));

/** Makes a file one of a special kind, as far as its FCB goes. */
export const mark = (site: Site, file: number, changes: Partial<Fcb>) =>
  inDatabase(site, (database) => database.file(file).updateFcb(changes));

let running: Promise<Site> | undefined;

/** The demo files under an active nucleus. `prepare` works on the disks before it starts. */
export async function activeSite(prepare?: (site: Site) => Promise<unknown>, parameters?: string, statements?: string) {
  const start = async () => {
    const site = await testSite("loaded");
    await prepare?.(site);
    await startNucleus(site, parameters, statements);
    return site;
  };
  return prepare || parameters ? start() : (await (running ??= start())).copy();
}

export const endNucleus = (site: Site) => operate(site, "ADAEND");

/** Of the control blocks but the DIB, and so of every FCB and FDT, the free space and the number of checkpoints. */
export function controlDigest(site: Site) {
  return inDatabase(site, (database) => {
    const hash = createHash("sha1").update(database.store.read("ASSO", 1, 3));
    return hash.update(database.store.read("ASSO", 8, database.gcb.spaceTable[0].first - 8)).digest("hex");
  });
}

export async function expectRefusal(site: Site, cards: string | string[], message: RegExp): Promise<Ran> {
  const before = await controlDigest(site);
  const job = await dbs(site, cards);
  expect(job.problems).toMatch(message);
  expect(job.retcode).toBe("ABEND U0035");
  expect(await controlDigest(site)).toBe(before);
  return job;
}

export async function user(site: Site, ...statements: string[]): Promise<string> {
  return (await asUser(site, statements)).output("SYSPRINT");
}

/** Stores a person, and tells where the nucleus has put the record. */
export async function storePerson(site: Site, account: string, file = 1) {
  const stored = await user(site, `STORE FILE=${file},AA='${account}',AB='NEW'`, "ET");
  const isn = Number(/ISN[ =]+(\d+)/.exec(stored)![1]);
  return { isn, rabn: await inDatabase(site, (database) => database.file(file).addresses.get(isn)) };
}

export function recordsOf(site: Site, file: number) {
  return inDatabase(site, (database) =>
    Array.from(database.file(file).recordsByIsn(), ({ isn, fields }) => `${isn} ${fields.toString("hex")}`),
  );
}

export async function report(site: Site, cards = "REPORT") {
  return (await runWell(site, utilityDeck("ADAREP", cards, [containers("ASSOR1", "DATAR1")]))).output("DDDRUCK");
}

/** A file of three records, in each of which a text field holds its name and the ISN: AA1, AB1 and so on. */
export function addFile(site: Site, number: number, definitions: string[], settings: Partial<Fcb> = {}) {
  const { table } = defineFields(definitions.map((text) => ({ keyword: "FNDEF", text })));
  return inDatabase(site, (database) => {
    const space = { AC: { blocks: 1 }, UI: { blocks: 2 }, NI: { blocks: 5 }, DS: { blocks: 5 } };
    const file = createFile(database, { number, fieldTable: table, space, settings });
    const texts = table.fields.filter(({ format }) => format === "A").map(({ name }) => findField(table, name)!);
    for (const isn of [1, 2, 3]) {
      const values = texts.map((field) => [field.name, [[encodeValue(field, ebcdic.encode(`${field.name}${isn}`))]]]);
      file.store(compressValues(table, new Map(values as [string, Buffer[][]][])));
    }
  });
}

/** Leaves job HOLDER in the middle of a transaction. The result lets it go on with `after`. */
export async function openTransaction(site: Site, before: string[], after: string[]) {
  await runWell(site, userDeck([...before, "WAIT", ...after], "HOLDER"));
  return () => site.console("F HOLDER,GO");
}

export const numbers = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

export const newDisk = (file: string, cylinders: number, volume = "WORK01") =>
  `//DD${file} DD DSN=ADABAS.DB010.${file},DISP=(NEW,CATLG),\n//  UNIT=SYSALLDA,VOL=SER=${volume},SPACE=(CYL,${cylinders})`;

export function format(site: Site, cards: string | string[], ...statements: string[]) {
  return runWell(site, utilityDeck("ADAFRM", cards, statements));
}

/** Formats PLOGR3 and the like, and gives their DD statements. */
export async function moreLogs(site: Site, ...logs: number[]) {
  for (const log of logs) await format(site, `PLOGFRM SIZE=1,NUMBER=${log}`, newDisk(`PLOGR${log}`, 1));
  return containers(...logs.map((log) => `PLOGR${log}`));
}
