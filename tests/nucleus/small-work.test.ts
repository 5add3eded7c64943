/** No command of a user takes the nucleus down, however small Work, the logs and the free space are. */
import { expect, test } from "@jest/globals";
import { Archive, concatenation, contents } from "../adares/support.js";
import { compress, expectRows, fixture, inDatabase, letters, load, old, putValue } from "../file-kinds/support.js";
import { responses, type Row, user, utility, well } from "../file-kinds/support.js";
import { beside, saveDeck } from "../merge/support.js";
import { operate, startNucleus, userDeck } from "../support/nucleus.js";
import { run, runWell, testSite } from "../support/site.js";
import { jobNamed } from "./support.js";

const ROWS: Row[] = [["A", "SHORT", "X"]];
const [FITTING, HUGE] = [letters(1, 100_000), letters(2, 900_000)];
const VALUES = [old("FITTING", "VALUE.FITTING"), old("HUGE", "VALUE.HUGE")];

/** Work has the 300 RABNs that ADADEF demands: two areas of some 850 KB. File 12 has the LOB file 13. */
const smallSite = fixture(async () => {
  const site = await testSite("loaded");
  await well(utility(site, "ADADEF", "NEWWORK WORKSIZE=309B"));
  await well(load(site, "FILE=13,LOB,BASEFILE=12"));
  await well(load(site, "FILE=12,LOBFILE=13", await compress(site, ROWS, "LB")));
  await putValue(site, "VALUE.FITTING", FITTING);
  await putValue(site, "VALUE.HUGE", HUGE);
  return site;
});

async function activeSite(parameters?: string) {
  const site = await smallSite();
  await startNucleus(site, parameters);
  return site;
}

async function expectNormalEnd(site) {
  await operate(site, "ADAEND");
  expect((await jobNamed(site, "NUC010")).retcode).toBe("CC 0000");
}

const deletes = (file: number, count: number) =>
  Array.from({ length: count }, (_, index) => `DELETE FILE=${file},ISN=${index + 1}`);

test("a distant ISN is stored, though its address converter blocks would fill Work three times", async () => {
  const site = await activeSite();
  await well(utility(site, "ADADBS", "ALLOCATE FILE=3,ACSIZE=1200B"));
  const extents = () => inDatabase(site, (database) => database.readFcb(3).extents);
  await well(user(site, ["STORE FILE=3,AA='NEAR'", "ET"]));
  const before = await extents();
  expect(await responses(site, ["STORE FILE=3,ISN=1000000,AA='NEAR'"])).toEqual([198]);
  expect(await responses(site, ["STORE FILE=3,ISN=17000000,AA='FAR'"])).toEqual([113]);
  expect(await extents()).toEqual(before);
  await well(user(site, ["STORE FILE=3,ISN=1000000,AA='FAR'", "ET"]));
  await site.console("C NUC010");
  await startNucleus(site);
  expect((await user(site, ["FIND FILE=3,AA='FAR'"])).output("SYSPRINT")).toContain("1000000");
  expect((await contents(site)).faults).toEqual([]);
});

test("a value that is too large for Work gets response 9, and one that fits is stored and backed out", async () => {
  const site = await activeSite();
  const update = (name: string) => `UPDATE FILE=12,ISN=1,TX=DD(${name})`;
  expect(await responses(site, ["STORE FILE=12,KY=B", update("HUGE")], ...VALUES)).toEqual([0, 9]);
  await expectRows(site, { 12: ROWS });
  const again = Array.from({ length: 4 }, () => [update("FITTING"), "BT", "DELETE FILE=12,ISN=1", "BT"]).flat();
  await well(user(site, [update("FITTING"), "ET", ...again], ...VALUES));
  await expectNormalEnd(site);
  await expectRows(site, { 12: [["A", "SHORT", FITTING]] });
});

test("a value that is larger than a protection log gets response 9", async () => {
  const site = await activeSite("DUALPLS=16");
  const job = await user(site, ["UPDATE FILE=12,ISN=1,TX=DD(FITTING)", "ET"], ...VALUES);
  expect(job.problems).toMatch(/response 9.*larger than a protection log/);
  await expectNormalEnd(site);
  await expectRows(site, { 12: ROWS });
});

test("a transaction that outgrows Work is backed out whole", async () => {
  const site = await activeSite();
  const before = await contents(site);
  const updates = Array.from(
    { length: 1500 },
    (_, index) => `UPDATE FILE=2,ISN=${1 + (index % 500)},AJ='${"R".repeat(30)}'`,
  );
  const job = await user(site, [...updates, "ET"]);
  expect(job.problems).toMatch(/response 9.*outgrown Work/);
  await expectNormalEnd(site);
  expect(await contents(site)).toEqual(before);
});

test("an autorestart backs out a transaction that nearly fills its share of Work", async () => {
  const site = await activeSite();
  const before = await contents(site);
  await runWell(site, userDeck([...deletes(1, 1000), "WAIT"]));
  await site.console("C NUC010");
  await startNucleus(site);
  expect(await contents(site)).toEqual(before);
});

/** File 1 can get no new Data Storage block. */
async function fullSite(reuse: "ON" | "OFF") {
  const site = await activeSite();
  const [{ last, firstUnused }] = await inDatabase(site, (database) => database.readFcb(1).extents.DS);
  await well(
    utility(site, "ADADBS", [`DEALLOCATE FILE=1,DSSIZE=${last - firstUnused + 1}B`, `DSREUSE FILE=1,MODE=${reuse}`]),
  );
  for (const range of await inDatabase(site, ({ freeSpace }) => freeSpace.ranges("DATA"))) {
    await well(
      utility(site, "ADADBS", `ALLOCATE FILE=2,DSSIZE=${range.last - range.first + 1}B,STARTRABN=${range.first}`),
    );
  }
  return site;
}

const stores = (count: number) =>
  Array.from({ length: count }, (_, index) => `STORE FILE=1,AA='N${index}',AB='${"X".repeat(20)}'`);

test("in a full database, no user gets the room that another's backout needs", async () => {
  const site = await fullSite("ON");
  const records = () => inDatabase(site, (database) => database.readFcb(1).recordCount);
  await runWell(site, userDeck([...deletes(1, 300), "WAIT"], "HOLDER"));
  const committedStores = stores(900).flatMap((store, index) => (index % 100 === 99 ? [store, "ET"] : store));
  const answers = await responses(site, committedStores);
  await site.console("C HOLDER");
  expect((await jobNamed(site, "NUC010")).status).toBe("ACTIVE");
  expect([answers, await records()]).toEqual([[77], 1000]);
  await well(user(site, [...deletes(1, 100), "ET"]));
  await well(user(site, committedStores.slice(0, 101)));
});

test("Work holds a backout during an online save, though every log fills up", async () => {
  const site = await activeSite("DUALPLS=30");
  const scattered = Array.from({ length: 400 }, (_, index) => 1 + ((index * 137) % 500)).flatMap((isn) => [
    `DELETE FILE=1,ISN=${2 * isn}`,
    `DELETE FILE=2,ISN=${isn}`,
  ]);
  await runWell(site, userDeck([...scattered, "WAIT"]));
  await run(site, saveDeck("ONLINE", "SAVE TTSYN=1"));
  expect(await jobNamed(site, "NUC010")).toMatchObject({
    status: "ACTIVE",
    waitingFor: expect.stringMatching("PLCOPY"),
  });
  expect(await inDatabase(site, (database) => database.readFcb(1).recordCount)).toBe(1000);
});

test("a backout in a full database uses the room that its deletions left, though DSREUSE is OFF", async () => {
  const site = await fullSite("OFF");
  const before = await contents(site);
  await well(user(site, [...deletes(1, 300), "BT"]));
  expect(await contents(site)).toEqual(before);
  expect((await responses(site, [...deletes(1, 300), ...stores(300)])).at(-1)).toBe(77);
  await expectNormalEnd(site);
  expect(await contents(site)).toEqual(before);
});

test("a distant ISN during an online save is on the log, or is backed out if the logs fill up", async () => {
  const store = userDeck(["STORE FILE=3,ISN=1000000,AA='FAR'", "ET"]);
  const site = await activeSite();
  await runWell(site, beside(saveDeck("ONLINE", "SAVE"), store));
  await expectNormalEnd(site);
  const archive = new Archive(site);
  await archive.copyAll();
  const atSyn2 = await contents(site);
  await well(
    utility(site, "ADASAV", "RESTONL OVERWRITE", old("DDREST1", "ONLINE"), concatenation("DDPLOG", archive.names)),
  );
  expect(await contents(site)).toEqual(atSyn2);

  const cramped = await activeSite("DUALPLS=50");
  expect((await run(cramped, beside(saveDeck("ONLINE", "SAVE"), store))).problems).toMatch(
    /response 9.*logs filled up/,
  );
  expect((await jobNamed(cramped, "NUC010")).status).toBe("ACTIVE");
});
