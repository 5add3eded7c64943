/** Whenever a nucleus fails, the last save and the logs give every committed transaction. */
import { expect, jest, test } from "@jest/globals";
import { LogDataset } from "../../adabas/log/log-dataset.js";
import { Nucleus } from "../../adabas/nucleus/nucleus.js";
import type { Site } from "../../engine/index.js";
import { Archive, concatenation, newTape, recover, restore, save, utilityDeck } from "../adares/support.js";
import { inDatabase } from "../adasav/support.js";
import { asUser, containers, operate, startNucleus } from "../support/nucleus.js";
import { runWell, testSite } from "../support/site.js";

const SMALL_LOGS = "DUALPLS=16";
const deletes = (first: number, count: number) =>
  Array.from({ length: count }, (_, index) => `DELETE FILE=1,ISN=${first + index}`);

async function savedSite() {
  const site = await testSite("loaded");
  await save(site, "FULL");
  return site;
}

/** The process dies as soon as the user's transaction is committed. */
async function dieAtCommit(site: Site, statements: string[]) {
  const { commit } = Nucleus.prototype;
  jest.spyOn(Nucleus.prototype, "commit").mockImplementation(function (this: Nucleus, user) {
    commit.call(this, user);
    throw new Error("gone");
  });
  await expect(asUser(site, statements).finally(() => jest.restoreAllMocks())).rejects.toThrow("gone");
}

async function regenerated(original: Site, lastSession: number, logs: string[]) {
  const site = await original.copy();
  await restore(site, "FULL");
  await startNucleus(site, "PLOGRQ=NO");
  const { problems } = await recover(site, `REGENERATE FROMPLOG=1,TOPLOG=${lastSession}`, logs);
  return { problems, deleted: await deletedIsns(site) };
}

const deletedIsns = (site: Site) =>
  inDatabase(site, (database) => Array.from(database.file(1).addresses.entries(1, 1000, true), ({ isn }) => isn));

async function expectRegeneration(site: Site, deleted: number[], lastSession: number, logs: string[]) {
  expect(await deletedIsns(site)).toEqual(deleted);
  expect(await regenerated(site, lastSession, logs)).toEqual({ problems: "", deleted });
}

test("a session that fails before a log is free goes on under its number", async () => {
  const site = await savedSite();
  await startNucleus(site, SMALL_LOGS);
  await asUser(site, [...deletes(1, 1), "ET"]);
  await operate(site, "FEOFPL");
  await asUser(site, [...deletes(2, 1), "ET", ...deletes(3, 1), "WAIT"]);
  for (let failures = 0; failures < 3; failures++) {
    await site.console("C NUC010");
    expect((await startNucleus(site, SMALL_LOGS)).output("DDPRINT")).toContain("PROTECTION LOG 00002");
  }
  const archive = new Archive(site);
  await archive.copyAll();
  await asUser(site, [...deletes(4, 1), "ET"]);
  await site.console("C NUC010");
  expect((await startNucleus(site, SMALL_LOGS)).output("DDPRINT")).toContain("PROTECTION LOG 00003");
  await operate(site, "ADAEND");
  await archive.copyAll();
  await expectRegeneration(site, [1, 2, 4], 3, archive.names);
  expect((await regenerated(site, 3, archive.names.toSpliced(2, 1))).problems).toContain("PLOG 2 is not in the input");
});

test("so does one whose backouts fill the last free log ahead of its SYNC", async () => {
  const site = await savedSite();
  const archive = new Archive(site);
  await startNucleus(site);
  await asUser(site, [
    ...deletes(1, 1),
    "ET",
    ...Array(700).fill("UPDATE FILE=1,ISN=2,AC=1"),
    ...deletes(3, 1),
    "WAIT",
  ]);
  await site.console("C NUC010");
  expect((await startNucleus(site, SMALL_LOGS)).waitingFor).toContain("PLCOPY");
  await site.console("C NUC010");
  await archive.copyAll();
  await startNucleus(site);
  await operate(site, "ADAEND");
  await archive.copyAll();
  await expectRegeneration(site, [1], 2, archive.names);
});

test("a session without a log is not hidden by the next", async () => {
  const site = await savedSite();
  await startNucleus(site, "PLOGRQ=NO");
  await asUser(site, [...deletes(1, 1), "ET"]);
  await site.console("C NUC010");
  expect((await startNucleus(site)).output("DDPRINT")).toContain("PROTECTION LOG 00002");
});

test("an autorestart gives a sequential log what the last one lacked, and nothing twice", async () => {
  const site = await savedSite();
  const start = (number: number) => startNucleus(site, "PLOGRQ=YES", newTape("DDSIBA", `SIBA${number}`));
  await start(1);
  await asUser(site, [...deletes(1, 1), "ET"]);
  await dieAtCommit(site, [...deletes(2, 1), "ET"]);
  await start(2);
  await asUser(site, [...deletes(3, 1), "ET"]);
  await site.console("C NUC010");
  await start(3);
  await operate(site, "ADAEND");
  for (const number of [1, 2]) {
    const files = [
      containers("ASSOR1"),
      concatenation("DDSIIN", [`SIBA${number}`]),
      newTape("DDSIAUS1", `COPY${number}`),
    ];
    await runWell(site, utilityDeck("ADARES", "COPY", files));
  }
  await expectRegeneration(site, [1, 2, 3], 3, ["COPY1", "COPY2", "SIBA3"]);
});

test("the exit's copy stays cataloged when the process dies just after the log was emptied", async () => {
  const site = await savedSite();
  await startNucleus(site, `${SMALL_LOGS},UEX2=USEREX2`);
  await asUser(site, [...deletes(1, 1), "ET"]);
  const { updateHeader } = LogDataset.prototype;
  jest.spyOn(LogDataset.prototype, "updateHeader").mockImplementation(function (this: LogDataset, changes) {
    updateHeader.call(this, changes);
    if (changes.status === "empty") throw new Error("gone");
  });
  await expect(operate(site, "ADAEND").finally(() => jest.restoreAllMocks())).rejects.toThrow("gone");
  await site.listJobs();
  const copies = (await site.listDatasets("ADABAS.DB010.PLOG.**")).map(({ name }) => name);
  await expectRegeneration(site, [1], 1, copies);
});
