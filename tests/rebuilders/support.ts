import { expect } from "@jest/globals";
import { listCheckpoints } from "../../adabas/checkpoints.js";
import { NO_UTILITY_CHANGES } from "../../adabas/delta/utility-changes.js";
import type { Site } from "../../engine/index.js";
import { blocksOf, changedBetween, DEMO, inDemo, job } from "../checkers/support.js";
import { testSite } from "../support/site.js";

export const SORT = "TEMPSIZE=10,SORTSIZE=10";

/** The demo database as a save leaves it: no file is marked as changed. */
export async function savedSite() {
  const site = await testSite("loaded");
  await inDemo(site, (database) =>
    database.fileNumbers().forEach((number) => database.file(number).updateFcb(NO_UTILITY_CHANGES)),
  );
  return site;
}

export const fcbOf = (site: Site, file: number) => inDemo(site, (database) => database.file(file).fcb);

/** The database is consistent, nothing is locked, and the last checkpoint is the utility's. */
export function expectSound(site: Site, detail: string) {
  return inDemo(site, (database) => {
    expect(database.inconsistencies()).toEqual([]);
    expect(database.dib.entries()).toEqual([]);
    expect([...listCheckpoints(database)].at(-1)).toMatchObject({
      name: "SYNP",
      detail: expect.stringContaining(detail),
    });
  });
}

export async function expectRefusal(site: Site, cards: string | string[], reason: RegExp, files = DEMO) {
  const before = await blocksOf(site);
  const ran = await job(site, cards, files);
  expect([ran.retcode, ran.problems]).toEqual([
    expect.stringMatching(/^ABEND U003[45]/),
    expect.stringMatching(reason),
  ]);
  expect(changedBetween(before, await blocksOf(site))).toEqual([]);
}
