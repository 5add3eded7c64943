import { expect, test } from "@jest/globals";
import { usedRanges } from "../../adabas/blocks/fcb.js";
import { fcbRabn } from "../../adabas/blocks/gcb.js";
import { adasav, defineOther, destroy, from, inDatabase, job, rawBytes, toTape } from "../adasav/support.js";
import { asUser, nucleusDeck, operate, startNucleus } from "../support/nucleus.js";
import { run, runWell, testSite } from "../support/site.js";
import {
  balance,
  cancelAt,
  contents,
  copyBlocksBack,
  copyLog,
  ITS_LOG,
  ONLINE_TAPE,
  resetDsim,
  saveWell,
  readSave,
  startUsers,
} from "./support.js";

const BOTH = [ONLINE_TAPE, ITS_LOG];
const FIRST_SAVE = [from("DDREST1", "ADABAS.DB010.FULL0001")];

/** No user committed after the scene's save, so the database is as at its SYN2. */
async function afterTheSave() {
  const site = await testSite("dsim-lost");
  await operate(site, "ADAEND");
  return { site, atSyn2: await contents(site) };
}

test("the online tape alone breaks the total, and with its log keeps it", async () => {
  const { site, atSyn2 } = await afterTheSave();
  const starter = await testSite("starter");
  expect(atSyn2.files[0]).not.toBe((await contents(starter)).files[0]);
  await copyBlocksBack(site, "ADABAS.DB010.FULL0002");
  expect(await balance(site)).not.toBe(await balance(starter));

  await destroy(site);
  expect((await adasav(site, "RESTONL", BOTH)).retcode).toBe("CC 0000");
  expect(await balance(site)).toBe(await balance(starter));
  expect(await contents(site)).toEqual(atSyn2);
  expect(await site.aos("status")).toMatchObject({ status: "enabled", fullSaveNumber: 2, dlog: { usedBlocks: 0 } });
  await startNucleus(site);
  expect((await asUser(site, ["OPEN DBID=10", "DELETE FILE=1,ISN=7", "ET"])).retcode).toBe("CC 0000");
});

test("a file that grows during the save comes back whole, also under another number and at other RABNs", async () => {
  const site = await testSite("starter");
  await startNucleus(site);
  // With all but a tenth of each block kept free, a few new records need a new block.
  await runWell(site, job("ADADBS", "MODFCB FILE=3,DATAPFAC=90", []));
  await startUsers(site, "FILE=3,SEED=3,USERS=2");
  await saveWell(site, "SAVE", "GROWN");
  await site.console("C USERS");
  await copyLog(site, "LOG");
  await operate(site, "ADAEND");
  const atSyn2 = await contents(site, [3]);
  const atSyn1 = usedRanges((await readSave(site, "GROWN")).files.get(3).fcb);
  expect(await inDatabase(site, (database) => usedRanges(database.readFcb(3)))).not.toEqual(atSyn1);
  await destroy(site);
  const concatenated = [from("DDREST1", "GROWN"), " DD DSN=LOG,DISP=OLD"];
  expect((await adasav(site, "RESTONL GCB,FILES=3", concatenated)).retcode).toBe("CC 0000");
  expect(await contents(site, [3])).toEqual(atSyn2);
  expect(await inDatabase(site, (database) => database.fileNumbers())).toEqual([3, 255]);
  await adasav(site, "RESTONL FMOVE=3,NEWFILES=9,DSRABN=5000", concatenated);
  expect(await contents(site, [9])).toEqual(atSyn2);
});

test("a file save between SYN4 and SYN5 is restored beside users of another file", async () => {
  const site = await testSite("starter");
  await startNucleus(site);
  await startUsers(site, "FILE=1,SEED=5,USERS=3");
  expect((await saveWell(site, "SAVE FILES=1,2", "PAIR")).output()).toMatch(/SYN4 block += \d+\nSYN5 block/);
  await site.console("C USERS");
  await copyLog(site, "LOG");
  const atSyn5 = await contents(site, [1, 2]);
  await asUser(site, ["OPEN DBID=10", "DELETE FILE=1,ISN=7", "DELETE FILE=2,ISN=7", "ET"]);
  const users = await startUsers(site, "FILE=3,SEED=5");

  const tape = from("DDREST1", "PAIR");
  expect((await adasav(site, "RESTONL FILES=1,OVERWRITE", [tape])).problems).toMatch(/file 1 may have changed/);
  expect((await adasav(site, "RESTONL FILES=2,OVERWRITE", [tape])).retcode).toBe("CC 0000");
  expect((await adasav(site, "RESTONL FILES=1,OVERWRITE", [tape, from("DDPLOG", "LOG")])).retcode).toBe("CC 0000");
  expect((await adasav(site, "RESTORE FILES=3,OVERWRITE", FIRST_SAVE)).problems).toMatch(/file 3.*USERS/);
  expect((await adasav(site, "RESTORE FILES=255,OVERWRITE", FIRST_SAVE)).problems).toMatch(/exclusive|is a user/);
  expect((await site.showJob(users.id)).jobs[0].status).toBe("ACTIVE");
  await site.console("C USERS");
  expect((await adasav(site, "RESTORE FILES=255,OVERWRITE", FIRST_SAVE)).retcode).toBe("CC 0000");
  await operate(site, "ADAEND");
  expect(await contents(site, [1, 2])).toEqual(atSyn5);
});

test("a full save beside a sequential log is restored from that log", async () => {
  const site = await testSite("loaded");
  await runWell(site, nucleusDeck("PLOGRQ=SEL", `//${toTape("DDSIBA", "SIBA")}`));
  await startUsers(site);
  await saveWell(site, "SAVE", "ONLINE");
  await site.console("C USERS");
  await operate(site, "ADAEND");
  const atSyn2 = await contents(site);
  await destroy(site);
  await runWell(site, job("ADASAV", "RESTONL", [from("DDREST1", "ONLINE"), from("DDPLOG", "SIBA")]));
  expect(await contents(site)).toEqual(atSyn2);
});

test("wrong inputs are refused, and change nothing", async () => {
  const site = await testSite("dsim-lost");
  await saveWell(site, "SAVE", "LATER");
  await copyLog(site, "LATER.LOG");
  await resetDsim(site);
  expect((await adasav(site, "RESTONL OVERWRITE", BOTH)).problems).toMatch(/active in job NUC010/);
  await operate(site, "ADAEND");
  const before = await rawBytes(site);
  const later = from("DDPLOG", "LATER.LOG");
  const cases: [string, string[], RegExp][] = [
    ["RESTORE OVERWRITE", BOTH, /Use RESTONL/],
    ["RESTORE FILES=1,OVERWRITE", BOTH, /Use RESTONL/],
    ["RESTONL OVERWRITE", [...FIRST_SAVE, ITS_LOG], /an offline save Use RESTORE/],
    ["RESTONL OVERWRITE", [ONLINE_TAPE], /lacks its protection log: PLOG 2/],
    ["RESTONL OVERWRITE", [ONLINE_TAPE, later], /start of an online save/],
    ["RESTONL OVERWRITE,PLOGNUM=2,SYN1=3", [from("DDREST1", "LATER"), ITS_LOG], /but the input is the save by/],
    ["RESTPLOG PLOGNUM=2,SYN1=3", [ITS_LOG], /waits for no log/],
  ];
  for (const [cards, files, cause] of cases) {
    expect(await adasav(site, cards, files)).toMatchObject({
      retcode: "ABEND U0035",
      problems: expect.stringMatching(cause),
    });
  }
  expect(await rawBytes(site)).toBe(before);
});

test("no restore makes a second database of an active nucleus's ID", async () => {
  const site = await testSite("dsim-lost");
  const other = await defineOther(site, "OTHER");
  const options = { on: other.on };
  expect((await adasav(site, "RESTONL OVERWRITE", BOTH, options)).problems).toMatch(/database 10 is active/);
  expect((await adasav(site, "RESTONL OVERWRITE,NEWDBID=11", BOTH, options)).problems).toMatch(/formatted blocks/);
});

// A small restore pauses once after its check, once after the save, and then within the log.
test("RESTPLOG finishes a RESTONL that was canceled in its log phase, and no earlier one", async () => {
  const { site, atSyn2 } = await afterTheSave();
  const restore = job("ADASAV", "RESTONL OVERWRITE,NEWDBNAME=AGAIN", BOTH);
  expect((await cancelAt(site, restore, 2)).retcode).toMatch(/S222|CANCELED/);
  expect((await adasav(site, "RESTPLOG PLOGNUM=2,SYN1=3", [ITS_LOG])).problems).toMatch(/waits for no log/);

  await cancelAt(site, restore, 3);
  expect((await contents(site)).files[0]).not.toBe(atSyn2.files[0]);
  expect((await run(site, nucleusDeck())).problems).toMatch(/has begun and not ended/);
  expect((await adasav(site, "RESTPLOG PLOGNUM=2,SYN1=4", [ITS_LOG])).problems).toMatch(/Write PLOGNUM=2, and 3/);
  expect((await adasav(site, "RESTPLOG PLOGNUM=2,SYN1=3", [ITS_LOG])).retcode).toBe("CC 0000");
  expect(await contents(site)).toEqual(atSyn2);
  expect(await inDatabase(site, ({ gcb }) => [gcb.name, gcb.restoreInProgress])).toEqual(["AGAIN", false]);
});

// After the check, a pause each for the Associator and Data Storage of file 1, and the first in its images.
const IN_LOG_PHASE = 4;

test("RESTPLOG finishes RESTONL FILES, but not FMOVE", async () => {
  const { site, atSyn2 } = await afterTheSave();
  const resetDib = () => runWell(site, job("ADADBS", "RESETDIB JOBNAME='SAVETEST'", []));
  await cancelAt(site, job("ADASAV", "RESTONL FMOVE=1,NEWFILES=8", BOTH), IN_LOG_PHASE);
  await resetDib();
  const moved = await adasav(site, "RESTPLOG PLOGNUM=2,SYN1=3,FILES=1,NEWFILES=8", [ITS_LOG]);
  expect(moved.problems).toMatch(/file 8 waits for no log/);
  await inDatabase(site, (database) => database.deleteFile(8));

  await cancelAt(site, job("ADASAV", "RESTONL FILES=1,OVERWRITE", BOTH), IN_LOG_PHASE);
  await resetDib();
  await expect(contents(site)).rejects.toThrow(/restore/);
  expect((await adasav(site, "RESTPLOG PLOGNUM=2,SYN1=3,FILES=1", [ITS_LOG])).retcode).toBe("CC 0000");
  expect(await contents(site)).toEqual(atSyn2);
});

test("SYN4 names the start of a file save to RESTONL FILES and to RESTPLOG", async () => {
  const site = await testSite("starter");
  await startNucleus(site);
  await startUsers(site);
  await saveWell(site, "SAVE FILES=1", "ONE");
  await site.console("C USERS");
  await copyLog(site, "LOG");
  await operate(site, "ADAEND");
  const atSyn5 = await contents(site);
  const { plogNumber, startBlock } = (await readSave(site, "ONE")).header;
  const [place, wrong] = [startBlock, 9999].map((block) => `PLOGNUM=${plogNumber},SYN4=${block}`);
  const [tape, log] = [from("DDREST1", "ONE"), from("DDPLOG", "LOG")];
  await inDatabase(site, (database) => database.deleteFile(1));
  expect((await adasav(site, `RESTONL FILES=1,${wrong}`, [tape, log])).problems).toMatch(/block 9999/);
  await runWell(site, job("ADASAV", `RESTONL FILES=1,${place}`, [tape, log]));
  expect(await contents(site)).toEqual(atSyn5);

  await cancelAt(site, job("ADASAV", "RESTONL FILES=1,OVERWRITE", [tape, log]), IN_LOG_PHASE);
  await runWell(site, job("ADADBS", "RESETDIB JOBNAME='SAVETEST'", []));
  await expect(contents(site)).rejects.toThrow(/restore/);
  expect((await adasav(site, `RESTPLOG ${place}`, [log])).problems).toMatch(/needs FILES/);
  expect((await adasav(site, `RESTPLOG FILES=1,${wrong}`, [log])).problems).toContain(`and ${startBlock} for`);
  await runWell(site, job("ADASAV", `RESTPLOG FILES=1,${place}`, [log]));
  expect(await contents(site)).toEqual(atSyn5);
});

test("a file whose FCB is damaged can be overwritten", async () => {
  const site = await testSite("starter");
  const before = await contents(site);
  await inDatabase(site, ({ store, gcb, controlBlockSize }) => {
    store.write("ASSO", fcbRabn(gcb, 2), Buffer.alloc(controlBlockSize, 0xff));
  });
  expect((await adasav(site, "RESTORE FILES=2", FIRST_SAVE)).problems).toMatch(/its FCB is damaged/);
  expect((await adasav(site, "RESTORE FILES=2,OVERWRITE", FIRST_SAVE)).retcode).toBe("CC 0000");
  expect(await contents(site)).toEqual(before);
});
