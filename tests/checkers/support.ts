import type { Component } from "../../adabas/blocks/geometry.js";
import type { Site } from "../../engine/index.js";
import { utility, well } from "../database-utilities/support.js";
import { inDatabase as inDemo } from "../support/database.js";

export { inDemo, well };

/** Containers of database 10, as `utility` takes them. */
export const demo = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, `DSN=ADABAS.DB010.${name},DISP=SHR`]));

export const DEMO = demo("ASSOR1", "DATAR1", "WORKR1", "TEMPR1", "SORTR1");

/** Runs a utility on database 10. The first card begins with its name. */
export function job(site: Site, cards: string | string[], files = DEMO) {
  const all = [cards].flat();
  return utility(site, all[0].slice(0, 6), all, files);
}

export const listing = async (ran: ReturnType<typeof job>) => (await well(ran)).output("DDDRUCK");

export interface Zap {
  component: Component;
  rabn: number;
  offset: number;
  bytes: Buffer;
}

export function bytesOf(value: number, length: number) {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntBE(value, 0, length);
  return bytes;
}

/** Replaces bytes with ADAZAP, and returns the zap that undoes it. */
export async function zap(site: Site, { component, rabn, offset, bytes }: Zap): Promise<Zap> {
  const old = await inDemo(site, ({ store }) => store.read(component, rabn).subarray(offset, offset + bytes.length));
  const data = `VER=X'${old.toString("hex")}',REP=X'${bytes.toString("hex")}'`;
  await well(job(site, ["ADAZAP MCODE=TEACHER", `${component} RABN=${rabn},OFFSET=${offset}`, data]));
  return { component, rabn, offset, bytes: old };
}

/** These blocks hold all that the demo files have. */
export function blocksOf(site: Site) {
  return inDemo(site, ({ store }) => ({ ASSO: store.read("ASSO", 1, 1800), DATA: store.read("DATA", 1, 800) }));
}

/** As "ASSO 31". The GCB and the DIB are left out, since every utility that locks a file signs in there. */
export function changedBetween(before, after): string[] {
  return Object.entries({ ASSO: 2544, DATA: 5064 }).flatMap(([component, size]) =>
    Array.from({ length: before[component].length / size }, (_, index) => index + 1)
      .filter((rabn) => component === "DATA" || ![1, 4].includes(rabn))
      .filter((rabn) =>
        before[component].compare(after[component], (rabn - 1) * size, rabn * size, (rabn - 1) * size, rabn * size),
      )
      .map((rabn) => `${component} ${rabn}`),
  );
}

export const errorIds = (text: string) => [...new Set(text.match(/^(ERROR-|IRD)\d{3}/gm))].sort();

export const recordsOf = (site: Site, file: number) =>
  inDemo(
    site,
    (database) =>
      new Map([...database.file(file).recordsByIsn()].map(({ isn, fields }) => [isn, fields.toString("hex")])),
  );
