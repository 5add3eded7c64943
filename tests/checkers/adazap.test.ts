import { expect, test } from "@jest/globals";
import { listCheckpoints } from "../../adabas/checkpoints.js";
import { NO_UTILITY_CHANGES, utilityChangedRanges } from "../../adabas/delta/utility-changes.js";
import { startNucleus } from "../support/nucleus.js";
import { onDisk, testSite } from "../support/site.js";
import { blocksOf, changedBetween, demo, inDemo, job, listing, well, zap } from "./support.js";

const CODE = "ADAZAP MCODE=SESAME";

test("it displays whole lines around the bytes, and keeps the master code out of the listing", async () => {
  const text = await listing(job(await testSite("loaded"), [CODE, "ASSO OFFSET=X'12',LENGTH=16"], demo("ASSOR1")));
  expect(text.match(/^[0-9A-F]{4}(?= {2})/gm)).toEqual(["0010", "0020"]);
  expect(text).toContain("*IRONDECK-DEMO   *");
  expect(text).not.toContain("SESAME");
});

test("REP replaces the start of what VER has verified, and a SYNP 3F checkpoint tells of it", async () => {
  const site = await testSite("loaded");
  await well(job(site, [CODE, "ASSO RABN=31,VER=X'D7C5D6',REP=X'E2'", "WORK RABN=9,OFFSET=2,VER=X'00',REP=X'AB'"]));
  await inDemo(site, (database) => {
    expect(database.file(1).fcb.name).toBe("SEOPLE");
    expect([...listCheckpoints(database)].at(-2)).toMatchObject({
      name: "SYNP",
      type: 0x3f,
      detail: expect.stringContaining("VER=X'D7C5D6',REP=X'E2'"),
    });
  });
  // The first track of Work, nine blocks, has no RABNs.
  expect(await onDisk(site, (storage) => storage.findDataset("ADABAS.DB010.WORKR1").direct().read(17, 1)[2])).toBe(
    0xab,
  );
});

test.each([
  [[CODE, "ASSO RABN=31,VER=X'D7C6',REP=X'0000'"], /holds X'D7C5' and not X'D7C6'/],
  [["ADAZAP ASSO RABN=31,VER=X'D7',REP=X'00'"], /needs MCODE/],
  [[CODE, "ASSO RABN=31,VER=X'D7',REP=X'0000'"], /at least as long/],
  [[CODE, "ASSO RABN=31,REP=X'00'"], /REP needs a VER/],
  [[CODE, "ASSO VER=X'00',LENGTH=1"], /only one of LENGTH and VER/],
  [[CODE, "DATA OFFSET=5063,VER=X'0000',REP=X'0101'"], /do not lie within the block/],
  [[CODE, "DATA RABN=99999"], /DATA has no RABN 99999/],
])("%j changes nothing", async (cards, reason) => {
  const site = await testSite("loaded");
  const before = await blocksOf(site);
  const ran = await job(site, cards);
  expect([ran.retcode, ran.problems]).toEqual(["ABEND U0035", expect.stringMatching(reason)]);
  expect(changedBetween(before, await blocksOf(site))).toEqual([]);
});

test("it does not run beside a nucleus", async () => {
  const site = await testSite("loaded");
  await startNucleus(site);
  expect((await job(site, [CODE, "ASSO LENGTH=4"])).problems).toMatch(/nucleus of database 10 is active/);
});

test("the block, and no other, is entered for the next delta save", async () => {
  const site = await testSite("loaded");
  const { rabn } = await inDemo(
    site,
    (database) => (database.file(1).updateFcb(NO_UTILITY_CHANGES), database.file(1).read(500)),
  );
  await zap(site, { component: "DATA", rabn, offset: 5000, bytes: Buffer.of(1) });
  expect(await inDemo(site, (database) => utilityChangedRanges(database.file(1).fcb))).toEqual([
    { component: "DATA", kind: "DS", first: rabn, last: rabn },
  ]);
});

test("a zap that destroys the GCB can be taken back", async () => {
  const site = await testSite("loaded");
  expect((await job(site, [CODE, "ASSO OFFSET=X'20',VER=X'C9',REP=X'00'"])).retcode).toBe("CC 0004");
  expect((await job(site, "ADADCK DSCHECK")).problems).toMatch(/holds no database/);
  await job(site, [CODE, "ASSO OFFSET=X'20',VER=X'00',REP=X'C9'"]);
  expect(await listing(job(site, "ADADCK DSCHECK"))).toContain("File 1: Data Storage checked, no errors");
});

test.each(["ASSO", "DATA", "WORK"])("what is zapped into %s can be displayed", async (kind) => {
  const place = "RABN=3000,OFFSET=33";
  const site = await testSite("loaded");
  await well(job(site, `ADAZAP ${kind} MCODE=X,${place},VER=X'0000',REP=X'C1C2'`));
  expect(await listing(job(site, [CODE, `${kind} ${place},LENGTH=2`]))).toMatch(/^0020 {2}00C1C200 /m);
});
