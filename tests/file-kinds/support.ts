import { createHash } from "node:crypto";
import { expect } from "@jest/globals";
import { decompressValues, firstValue } from "../../adabas/fields/index.js";
import { ebcdic } from "../../datasets/ebcdic.js";
import type { Site } from "../../engine/index.js";
import { newTape, utilityDeck } from "../adares/support.js";
import { inDatabase } from "../support/database.js";
import { containers, userDeck } from "../support/nucleus.js";
import { type Ran, run } from "../support/site.js";
import { getRecords, putRecords, well } from "../support/utility.js";

export { getRecords, inDatabase, newTape, putRecords, well };

export const old = (file: string, name: string) => `//${file} DD DSN=${name},DISP=SHR`;
export const fresh = (file: string, name: string) =>
  `//${file} DD DSN=${name},DISP=(NEW,CATLG),\n//  UNIT=SYSDA,SPACE=(CYL,(2,2))`;

export function utility(site: Site, program: string, cards: string | string[], ...files: string[]) {
  const database = containers("ASSOR1", "DATAR1", "WORKR1", "TEMPR1", "SORTR1");
  return run(site, utilityDeck(program, cards, [database, ...files], "DSF=YES"));
}

export async function refused(job: Promise<Ran>, why: string | RegExp) {
  const { retcode, problems } = await job;
  expect(`${retcode} ${problems}`).toMatch(why);
  expect(retcode).toBe("ABEND U0035");
}

/** Letters that never repeat in step with a block or a segment. */
export function letters(seed: number, length: number): string {
  const bytes = createHash("shake256", { outputLength: length }).update(`${seed}`).digest();
  return Buffer.from(bytes.map((byte) => 65 + (byte % 26))).toString();
}

export type Row = [key: string, name: string, text: string];

/** KY and NM are descriptors, and TX has the given option, LA or LB. */
export const definitions = (option: string) =>
  ["01,KY,4,A,DE,UQ", "01,NM,10,A,DE", `01,TX,0,A,${option},NU`].map((text) => `FNDEF='${text}'`);

export function uncompressed([key, name, text]: Row, option: string): Buffer {
  const prefix = Buffer.alloc(option === "LB" ? 4 : 2);
  prefix.writeUIntBE(prefix.length + text.length, 0, prefix.length);
  return Buffer.concat([ebcdic.encode(key, 4), ebcdic.encode(name, 10), prefix, ebcdic.encode(text)]);
}

/** For IRONUSER's DD(name). */
export function putValue(site: Site, name: string, text: string) {
  return putRecords(
    site,
    name,
    text.match(/.{1,20000}/g)!.map((part) => ebcdic.encode(part)),
  );
}

let serial = 0;

/** Gives the DD statement for DDEBAND. */
export async function compress(site: Site, rows: Row[], option = "LA", ...cards: string[]): Promise<string> {
  const name = `KINDS.N${++serial}`;
  await putRecords(
    site,
    `${name}.RAW`,
    rows.map((row) => uncompressed(row, option)),
  );
  const files = [old("DDEBAND", `${name}.RAW`), fresh("DDAUSBA", name), "//DDFEHL DD DUMMY"];
  await well(utility(site, "ADACMP", ["COMPRESS", ...definitions(option), ...cards], ...files));
  return old("DDEBAND", name);
}

export const SORTING = "TEMPSIZE=10,SORTSIZE=10";

export function load(site: Site, parameters: string, ...files: string[]) {
  const maxIsn = parameters.includes("MAXISN=") ? [] : ["MAXISN=500"];
  return utility(site, "ADALOD", [`LOAD ${parameters}`, ...maxIsn, `DSSIZE=5B,${SORTING}`], ...files);
}

export function user(site: Site, statements: string[], ...files: string[]) {
  return run(site, userDeck(statements).replace("//SYSIN", [...files, "//SYSIN"].join("\n")));
}

export async function responses(site: Site, statements: string[], ...files: string[]) {
  const printed = (await user(site, statements, ...files)).output("SYSPRINT");
  return [...printed.matchAll(/RESPONSE (\d+)/g)].map((match) => Number(match[1]));
}

/** Long texts are shortened to a digest, which keeps a failing test's output readable. */
export const brief = (rows: Row[]) =>
  rows.map(([key, name, text]) => [key, name, text.length, createHash("sha256").update(text).digest("hex")].join());

/** Also demands that the whole database is sound. */
export async function expectRows(site: Site, expected: Record<number, Row[]>) {
  await inDatabase(site, (database) => {
    for (const [number, rows] of Object.entries(expected)) {
      const file = database.file(Number(number)).requireReady();
      const found = [...file.recordsByIsn()].map(({ fields }) => {
        const values = decompressValues(file.fieldTable, fields);
        return ["KY", "NM", "TX"].map((name) => ebcdic.decode(firstValue(values, name))) as Row;
      });
      expect({ number, rows: brief(found) }).toEqual({ number, rows: brief(rows) });
    }
    expect(database.inconsistencies()).toEqual([]);
  });
}

export const fcbOf = (site: Site, number: number) => inDatabase(site, (database) => database.readFcb(number));

/** Builds a site once, and gives copies. */
export function fixture(build: () => Promise<Site>): () => Promise<Site> {
  let built: Promise<Site> | undefined;
  return async () => (await (built ??= build())).copy();
}
