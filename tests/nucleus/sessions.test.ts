import { expect, test } from "@jest/globals";
import { listCheckpoints } from "../../adabas/checkpoints.js";
import { unpack } from "../../adabas/log/blocks.js";
import { LogDataset } from "../../adabas/log/log-dataset.js";
import { decodeRecord } from "../../adabas/log/records.js";
import type { Site } from "../../engine/index.js";
import { adasav, from, inDatabase, job, save } from "../adasav/support.js";
import { asUser, nucleusDeck, operate, startNucleus } from "../support/nucleus.js";
import { onDisk, run, runWell, testSite } from "../support/site.js";
import { jobNamed, totalOf, valueOf } from "./support.js";

function logOf(site: Site, number: number) {
  return onDisk(site, (storage) => {
    const dataset = new LogDataset(number, storage.findDataset(`ADABAS.DB010.PLOGR${number}`)!.direct());
    return { ...dataset.header, records: [...unpack(dataset.blocks())].map(({ bytes }) => decodeRecord(bytes)) };
  });
}

const emptyLog = (site: Site, number: number) =>
  onDisk(site, (storage) =>
    new LogDataset(number, storage.findDataset(`ADABAS.DB010.PLOGR${number}`)!.direct()).updateHeader({
      status: "empty",
    }),
  );

test.each(["C NUC010", "F NUC010,CANCEL"])(
  "after %s, the next start keeps what was committed and no more",
  async (command) => {
    const site = await testSite("loaded");
    await startNucleus(site);
    await asUser(site, ["DELETE FILE=1,ISN=1", "ET", "DELETE FILE=1,ISN=2", "WAIT"]);
    await site.console(command);
    expect((await jobNamed(site, "NUC010")).retcode).toBe(command === "C NUC010" ? "CANCELED" : "ABEND U0026");
    expect(await inDatabase(site, (database) => database.file(1).read(2))).toBeUndefined();
    expect((await run(site, job("ADASAV", "SAVE", ["DDSAVE1 DD DUMMY"]))).problems).toContain("autorestart");
    expect((await run(site, nucleusDeck("READONLY=YES"))).retcode).toBe("ABEND U0020");

    expect((await startNucleus(site)).output("DDPRINT")).toContain("1 open transactions were backed out");
    expect([await valueOf(site, 1, "AA"), await valueOf(site, 2, "AA")]).toEqual(["RESPONSE 113", "'00000002'"]);
    expect((await logOf(site, 2)).records).toMatchObject([
      { kind: "update", isn: 2, undoes: true },
      { kind: "backout" },
      { name: "SYNC" },
    ]);
  },
);

test("when the process dies between two flushes, Work has the committed transactions", async () => {
  const site = await testSite("loaded");
  await startNucleus(site);
  site.registerProgram("DIE", () => {
    throw new Error("gone");
  });
  const statements = "DELETE FILE=1,ISN=1\nET\nDELETE FILE=1,ISN=2\nET";
  await expect(
    site.submit(`//J JOB\n//A EXEC PGM=IRONUSER\n//SYSIN DD *\n${statements}\n//B EXEC PGM=DIE`),
  ).rejects.toThrow("gone");
  expect((await jobNamed(site, "NUC010")).retcode).toBe("ABEND S222");
  expect(await inDatabase(site, (database) => database.file(1).fcb.recordCount)).toBe(1000);

  await startNucleus(site);
  expect(await totalOf(site)).toContain("RECORDS=998 ");
  const logged = [...(await logOf(site, 1)).records, ...(await logOf(site, 2)).records];
  expect(logged.filter(({ kind }) => kind === "commit")).toHaveLength(2);
});

test("a session's log and checkpoints run from SYNC to SYNS", async () => {
  const site = await testSite("loaded");
  await startNucleus(site);
  await asUser(site, ["UPDATE FILE=1,ISN=5,AB='LOGGED'", "ET"]);
  await operate(site, "SYNCC");
  await operate(site, "ADAEND");
  const log = await logOf(site, 1);
  expect(log).toMatchObject({ status: "full", dbid: 10, plogNumber: 1 });
  expect(log.records.filter((record) => !("name" in record && record.name === "SYNP"))).toMatchObject([
    { name: "SYNC" },
    { file: 1, isn: 5 },
    { kind: "commit" },
    { name: "SYNC" },
    { name: "SYNS", type: 0x5b },
  ]);
  const checkpoints = await inDatabase(site, (database) => [...listCheckpoints(database)].slice(-3));
  // Each checkpoint starts a block, and the commit lies in the SYNC's.
  const [first] = checkpoints.map(({ block }) => block);
  expect(checkpoints.map(({ block }) => block - first!)).toEqual([0, 2, 3]);
  expect((await jobNamed(site, "NUC010")).retcode).toBe("CC 0000");
});

test("when every log is full, users wait until one is emptied", async () => {
  const site = await testSite("loaded");
  await startNucleus(site, "DUALPLS=16");
  const total = await totalOf(site);
  const bank = await asUser(site, "WORKLOAD FILE=1,TRANSACTIONS=560,BALANCE=AC", "BANK");
  expect(bank.waitingFor).toContain("PLCOPY");
  expect(bank.console.map(({ text }) => text).join()).toContain("IRD547");
  expect(await operate(site, "FEOFPL")).toContain("ADAN46");

  const logged = (await logOf(site, 1)).records;
  await emptyLog(site, 1);
  await operate(site, "DSTAT");
  expect((await jobNamed(site, "BANK")).retcode).toBe("CC 0000");
  expect(await totalOf(site)).toBe(total);
  logged.push(...(await logOf(site, 2)).records, ...(await logOf(site, 1)).records);
  expect(logged.map(({ sequence }) => sequence)).toEqual(logged.map((_, index) => index + 1));
  expect(logged.filter(({ kind }) => kind === "commit")).toHaveLength(560);
});

test("an exit submits the job in COPYJCL at a switch", async () => {
  const site = await testSite("loaded");
  await startNucleus(
    site,
    "NPLOG=2,PLOGSIZE=100,UEX12=UX12SAMP",
    "//COPYJCL DD DATA\n//MINE JOB\n//S EXEC PGM=IEFBR14\n//N DD DSN=MY.%LOG,DISP=(,CATLG),SPACE=(TRK,1)\n/*",
  );
  await operate(site, "FEOFPL");
  expect((await site.listDatasets("MY")).map(({ name }) => name)).toEqual([
    expect.stringMatching(/^MY\.D260310\.T\d{6}\.B0000001$/),
  ]);
});

test("the names of copies go on rising after an earlier nucleus's copy job was lost", async () => {
  const site = await testSite("loaded");
  const copyJob =
    "//COPYJCL DD DATA\n//MINE JOB\n//S EXEC PGM=IEFBR14\n//N DD DSN=MY.%LOG,DISP=(,CATLG),SPACE=(TRK,1)\n/*";
  const start = () => run(site, nucleusDeck("NPLOG=2,PLOGSIZE=100,UEX12=UX12SAMP", copyJob));
  const names = async () => (await site.listDatasets("MY")).map(({ name }) => name);
  await start();
  await operate(site, "FEOFPL");
  await operate(site, "ADAEND");
  // As if jobs had died, and one with a later name had then taken the oldest log.
  const [, second] = await names();
  const ahead = second.replace(/\d{7}$/, "0000009");
  const files = [`//OLD DD DSN=${second},DISP=(OLD,DELETE)`, `//NEW DD DSN=${ahead},DISP=(,CATLG),SPACE=(TRK,1)`];
  await runWell(site, ["//RENAME JOB", "//S EXEC PGM=IEFBR14", ...files].join("\n"));
  await emptyLog(site, 1);
  await start();
  expect((await names()).slice(1)).toEqual([ahead, ahead.replace(/09$/, "10")]);
});

test.each([
  ["PLOGRQ=YES", "PLOGRQ=NO"],
  ["DUALPLS=9999", "9999"],
  ["NPLOG=3,PLOGSIZE=100", "DDPLOGR3"],
  ["NPLOG=2", "PLOGSIZE"],
  ["DUALPLS=100,PLOGRQ=FORCE", "UEX2"],
])("with %s the nucleus does not start, and says why", async (parameters, cause) => {
  const site = await testSite("loaded");
  const nucleus = await run(site, nucleusDeck(parameters));
  expect([nucleus.retcode, nucleus.problems]).toEqual(["ABEND U0020", expect.stringContaining(cause)]);
  expect(await inDatabase(site, (database) => database.gcb.plogNumber)).toBe(0);
});

test("after a restore that did not reset Work, the start fails until it is", async () => {
  const site = await testSite("loaded");
  await save(site);
  await startNucleus(site, "PLOGRQ=NO");
  await operate(site, "ADAEND");
  await runWell(site, job("ADASAV", "RESTORE OVERWRITE", [from("DDREST1", "FULL")]).replace(/^\/\/DDWORKR1.*\n/m, ""));
  expect((await run(site, nucleusDeck())).output("DDPRINT")).toContain("PARM ERROR 72");
  await runWell(site, job("ADAFRM", "WORKRESET FROMRABN=1,SIZE=1B", []));
  expect((await startNucleus(site)).status).toBe("ACTIVE");
});

test("a file is restored beside users of another, and not under its own", async () => {
  const site = await testSite("loaded");
  await save(site);
  await startNucleus(site);
  await asUser(site, ["DELETE FILE=1,ISN=1", "ET"]);
  await asUser(site, "WORKLOAD FILE=2,USERS=2", "ORDERS");
  expect((await adasav(site, "RESTORE FILES=2,OVERWRITE")).problems).toContain("in use by job ORDERS");
  expect((await adasav(site, "RESTORE FILES=1,OVERWRITE")).retcode).toBe("CC 0000");
  expect(await valueOf(site, 1, "AA")).toBe("'00000001'");
  await operate(site, "ADAEND");
  expect(await inDatabase(site, (database) => database.inconsistencies())).toEqual([]);
});

test("locks, limits and stops from the console have their effect", async () => {
  const site = await testSite("loaded");
  await startNucleus(site);
  await asUser(site, ["DELETE FILE=1,ISN=1", "WAIT"], "HOLDER");
  expect(await operate(site, "DUQ")).toMatch(/JOBNAME=HOLDER .*IN A TRANSACTION/);
  await operate(site, "LOCKF=1");
  expect(await valueOf(site, 1, "AA")).toBe("RESPONSE 17");
  await operate(site, "UNLOCKF=1");
  expect(await valueOf(site, 1, "AA")).toBe("'00000001'");
  await operate(site, "UTIONLY=YES");
  expect(await valueOf(site, 1, "AA")).toBe("RESPONSE 148");
  await operate(site, "TNAA=7");
  expect(await operate(site, "DPARM")).toMatch(/TNAA += 7/);
  expect((await site.console("F NUC010,ADEND")).accepted).toBe(false);
  expect((await site.console("/INTR NUC010,HALT")).accepted).toBe(true);
  expect((await jobNamed(site, "NUC010")).retcode).toBe("CC 0000");
});
