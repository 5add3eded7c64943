import { beforeAll, expect, jest, test } from "@jest/globals";
import { passwordDigest } from "../../adabas/blocks/fcb.js";
import { SpaceTable } from "../../adabas/space/space-table.js";
import { SystemAbend } from "../../datasets/failure.js";
import { runWell, testSite } from "../support/site.js";
import {
  adasav,
  defineOther,
  deleteSomeRecords,
  from,
  inDatabase,
  job,
  rawBytes,
  recordsOf,
  save,
  stateOf,
  toTape,
} from "./support.js";

let saved, original, records;
beforeAll(async () => {
  saved = await testSite("loaded");
  // Deleting many records empties index blocks, whose chains must be moved too.
  await inDatabase(saved, (database) => {
    for (let isn = 100; isn < 480; isn++) database.file(2).delete(isn);
  });
  await save(saved);
  original = await stateOf(saved);
  records = await inDatabase(saved, (database) => [0, 1, 2, 3].map((number) => number && recordsOf(database, number)));
});

async function restore(site, cards, options?, files?) {
  const ran = await adasav(site, cards, files, options);
  expect([ran.retcode, ran.problems]).toEqual(["CC 0000", ""]);
}

/** `files` maps each number to the one that the file was saved under. */
function expectFiles(site, files, on?) {
  return inDatabase(
    site,
    (database) => {
      expect(database.inconsistencies()).toEqual([]);
      for (const [number, was] of Object.entries(files)) expect(recordsOf(database, Number(number))).toBe(records[was]);
      return Object.fromEntries(database.fileNumbers().map((number) => [number, database.readFcb(number).extents]));
    },
    on,
  );
}

async function expectRefused(site, cards, problem, options = {}, files?) {
  const before = await rawBytes(site, options.on);
  const ran = await adasav(site, cards, files, options);
  expect(ran.retcode).toBe("ABEND U0035");
  expect(ran.problems).toMatch(problem);
  expect(await rawBytes(site, options.on)).toBe(before);
}

test("RESTORE FILES puts back the named files' blocks, and leaves the others as they are", async () => {
  const site = await saved.copy();
  for (const number of [1, 2, 3]) await deleteSomeRecords(site, number);
  const changed = await stateOf(site);
  await restore(site, "RESTORE FILES=1-3,EXCLUDE=2,OVERWRITE");
  expect(await stateOf(site)).toEqual({ ...original, blocks: { ...original.blocks, 2: changed.blocks[2] } });
});

test("without OVERWRITE a file that is present is skipped, and the others are restored", async () => {
  const site = await saved.copy();
  await deleteSomeRecords(site, 1);
  await inDatabase(site, (database) => database.deleteFile(3));
  const changed = await stateOf(site);
  expect((await adasav(site, "RESTORE FILE=1,3")).retcode).toBe("CC 0004");
  expect((await stateOf(site)).blocks).toEqual({ ...original.blocks, 1: changed.blocks[1] });
});

test("SAVE FILES of a file that is not loaded points at the parameter", async () => {
  const { diagnostics } = await adasav(await saved.copy(), "SAVE FILES=1,9", [toTape("DDSAVE1", "NINE")]);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  expect(errors).toMatchObject([{ message: "file 9 is not loaded", column: "ADASAV SAVE F".length }]);
});

test("SAVE FILES holds only its files", async () => {
  const site = await saved.copy();
  await save(site, "SAVE FILES=3,UTYPE=EXU", "THREE");
  await deleteSomeRecords(site, 3);
  await expectRefused(site, "RESTORE FILES=1,OVERWRITE", /not on the save/, {}, [from("DDREST1", "THREE")]);
  await restore(site, "RESTORE FILES=3,OVERWRITE", {}, [from("DDREST1", "THREE")]);
  expect(await stateOf(site)).toEqual(original);
});

test("NEWFILES can swap two files, and EXCLUDE then takes new numbers", async () => {
  const site = await saved.copy();
  await restore(site, "RESTORE FILES=1,2,3,NEWFILES=2,1,9,EXCLUDE=9,OVERWRITE");
  expect(Object.keys(await expectFiles(site, { 1: 2, 2: 1, 3: 3 }))).toEqual(["1", "2", "3", "255"]);
});

test("a copy beside the original needs NOFORCE, since its RABNs are taken", async () => {
  const site = await saved.copy();
  await expectRefused(site, "RESTORE FILES=2,NEWFILES=7", /file 2 has its AC there/);
  await restore(site, "RESTORE FILES=2,NEWFILES=7,ALLOCATION=NOFORCE");
  await expectFiles(site, { 2: 2, 7: 2 });
});

test("FMOVE places and sizes each kind of extent, and the moved file can be updated", async () => {
  const site = await saved.copy();
  const cards = [
    "RESTORE FMOVE=1,2,FILES=3,OVERWRITE,ACRABN=,9000,DSRABN=5000,6000",
    "NIRABN=,9100,UIRABN=,9300,DSSIZE=2,90B,NISIZE=,120B,UISIZE=,33B",
    "MAXISN=,20000,ASSOVOLUME=ADA001,DATAVOLUME=',ADA002'",
  ];
  await restore(site, cards.join("\n"));
  const extents = await expectFiles(site, { 1: 1, 2: 2, 3: 3 });
  expect(extents[1].DS).toMatchObject([{ first: 5000, last: 5299 }]);
  // A 3390 Associator block has 2544 / 3 = 848 entries.
  expect(extents[2]).toMatchObject({
    AC: [{ first: 9000, last: 9023 }],
    NI: [{ first: 9100, last: 9219 }],
    UI: [{ first: 9300, last: 9332 }],
    DS: [{ first: 6000, last: 6089 }],
  });
  expect((await stateOf(site)).blocks[3]).toBe(original.blocks[3]);
  const lost = await inDatabase(await testSite("loaded"), (database) =>
    [...database.file(2).recordsByIsn()].slice(99, 479),
  );
  await inDatabase(site, (database) => lost.forEach(({ fields }) => database.file(2).store(fields)));
  await expectFiles(site, { 1: 1 });
});

test("files go into another database, but only on the same device type and RABNSIZE", async () => {
  const site = await saved.copy();
  const other = await defineOther(site, "OTHER");
  await restore(site, "RESTORE FMOVE=1,2,NEWFILES=11", other);
  await expectFiles(site, { 11: 1, 2: 2 }, "OTHER");
  await expectRefused(site, "RESTORE FMOVE=3,NEWFILES=21", /MAXFILES/, other);
  await expectRefused(site, "RESTORE FMOVE=255,NEWFILES=5", /file 19 is the checkpoint file/, other);
  await expectRefused(site, "RESTORE FMOVE=3", /device type 3390/, await defineOther(site, "OLD", { device: "3380" }));
  await expectRefused(site, "RESTORE FMOVE=3", /RABNSIZE=3/, await defineOther(site, "WIDE", { more: ",RABNSIZE=4" }));
});

test("a file on two device types keeps each block on its own when it moves", async () => {
  const site = await saved.copy();
  const fresh = (name, unit, volume) =>
    `DD${name} DD DSN=MIXED.${name},DISP=(NEW,CATLG),\n// UNIT=${unit},VOL=SER=${volume},SPACE=(CYL,10)`;
  const files = [
    ...["ASSOR1", "DATAR1", "WORKR1"].map((name) => fresh(name, 3390, "WORK01")),
    fresh("DATAR2", 3380, "OLD001"),
  ];
  const second = [from("DDDATAR2", "MIXED.DATAR2")];
  const on = { on: "MIXED" };
  const formats = "ASSOFRM SIZE=10\nDATAFRM SIZE=10\nWORKFRM SIZE=10\nDATAFRM SIZE=10,NUMBER=2,DEVICE=3380";
  await runWell(site, job("ADAFRM", formats, files));
  const define =
    "DEFINE ASSOSIZE=10,DATASIZE=10,10,DATADEV=3390,3380,WORKSIZE=10\nFILE=19,CHECKPOINT,MAXISN=100,DSSIZE=7B";
  await runWell(site, job("ADADEF", define, second, on));
  await restore(site, "RESTORE FMOVE=3", on, [from("DDREST1", "FULL"), ...second]);
  const expected = await inDatabase(
    site,
    (database) => {
      const file = database.file(3);
      const first = database.geometry.DATA.containers[1].first;
      database.freeSpace.take("DATA", { first, last: first + 9 });
      database.store.write("DATA", first, Buffer.alloc(4820).fill(4, 1, 2));
      database.spaceTable.note(first, database.store.read("DATA", first));
      file.setExtents("DS", [...file.fcb.extents.DS, { first, last: first + 9, firstUnused: first + 1 }]);
      return recordsOf(database, 3);
    },
    "MIXED",
  );
  await runWell(site, job("ADASAV", "SAVE", ["DDSAVE1 DD DSN=BOTH,DISP=(NEW,CATLG),UNIT=TAPE", ...second], on));
  const input = [from("DDREST1", "BOTH"), ...second];
  await restore(site, "RESTORE FMOVE=3,NEWFILES=4", on, input);
  await restore(site, "RESTORE FILES=3,NEWFILES=5,ALLOCATION=NOFORCE", on, input);
  expect(expected).toBe(records[3]);
  const extents = await expectFiles(site, { 4: 3, 5: 3 }, "MIXED");
  for (const number of [4, 5]) expect(extents[number].DS.at(-1).firstUnused - extents[number].DS.at(-1).first).toBe(1);
});

test.each([
  ["FILES=1,2,NEWFILES=2", /two files would get the number 2/],
  ["FILES=1,NEWFILES=5,6", /NEWFILES has 2 positions/],
  ["FILES=1,EXCLUDE=2", /EXCLUDE names file 2/],
  ["FILES=1,NEWFILES=5,EXCLUDE=1", /EXCLUDE names file 1/],
  ["FILES=1,NEWFILES=255", /cannot be overwritten by a user file/],
  ["FMOVE=1,DSSIZE=2B", /does not fit in 2/],
  ["FMOVE=1,DSSIZE=500", /no room in DATA/],
  ["FMOVE=1,MAXISN=999", /below 1000/],
  ["FMOVE=1,ACRABN=40", /the FCB blocks are there/],
  ["FMOVE=1,DSRABN=29990", /DATA ends at RABN 29990/],
  ["FMOVE=1,DATAVOLUME=WORK01", /holds no DATA container/],
])("RESTORE %s is refused, and changes nothing", async (cards, problem) => {
  await expectRefused(await saved.copy(), `RESTORE ${cards},OVERWRITE`, problem);
});

test("coupled, expanded, replicated and protected files have their rules", async () => {
  const site = await saved.copy();
  const change = (changes) =>
    inDatabase(site, (database) =>
      Object.entries(changes).forEach(([n, fcb]) => database.file(Number(n)).updateFcb(fcb)),
    );
  const coupled = (file) => ({ couplings: [{ file, descriptor: "AA" }] });
  await change({ 1: coupled(2), 2: coupled(1), 3: { replication: "active" } });
  await expectRefused(site, "RESTORE FILES=1,OVERWRITE", /file 1 is coupled to file 2/);
  await save(site, "SAVE", "KINDS");
  const kinds = [from("DDREST1", "KINDS")];
  await expectRefused(site, "RESTORE GCB,FILES=2,OVERWRITE", /file 2 is coupled to file 1/, {}, kinds);
  await expectRefused(site, "RESTORE FMOVE=1,2,NEWFILES=8,9", /it is coupled/, {}, kinds);
  await expectRefused(site, "RESTORE FMOVE=3,NEWFILES=8", /it is replicated/, {}, kinds);
  await restore(site, "RESTORE FILES=1,2,OVERWRITE");
  await change({
    1: { anchorFile: 1, nextComponentFile: 2 },
    2: { anchorFile: 1 },
    3: { password: passwordDigest("P3") },
  });
  await expectRefused(site, "RESTORE FILES=2,OVERWRITE", /expanded file with file 1/);
  await expectRefused(site, "RESTORE FILES=1-3,OVERWRITE,PASSWORD='P3'", /password was not given/);
  await expectRefused(site, "RESTORE FILES=1-3,OVERWRITE,PASSWORD=',,P3'", /only while the nucleus is active/);
});

test("a file whose restore was broken off is inaccessible until the restore is run again", async () => {
  const site = await saved.copy();
  const report = { id: "IRD529", text: "the power failed", meaning: "", action: "" };
  jest.spyOn(SpaceTable.prototype, "note").mockImplementationOnce(() => {
    throw new SystemAbend(report, { abend: { code: "001", reason: 0 } });
  });
  expect((await adasav(site, "RESTORE FMOVE=1,NEWFILES=4")).retcode).toBe("ABEND S001");
  await expect(inDatabase(site, (database) => recordsOf(database, 4))).rejects.toThrow("restore status");
  expect((await adasav(site, "RESTORE FMOVE=1,NEWFILES=4")).problems).toMatch(/DIB entry/);
  await inDatabase(site, (database) => database.dib.clear());
  await restore(site, "RESTORE FMOVE=1,NEWFILES=4");
  await expectFiles(site, { 1: 1, 4: 1 });
});
