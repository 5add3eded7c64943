import { describe, expect, test } from "@jest/globals";
import { listCheckpoints } from "../../adabas/checkpoints.js";
import { onDisk, testSite } from "../support/site.js";
import {
  CHECKPOINT_CARD,
  CONTAINERS,
  definedSite,
  formattedSite,
  fresh,
  inDatabase,
  old,
  utility,
  well,
} from "./support.js";

const shapeOf = (site, name: string) =>
  onDisk(site, (storage) => {
    const { formattedBlocks, blockSize } = storage.findDataset(`T.${name}`)!.direct();
    return [formattedBlocks, blockSize];
  });

describe("the figures of the manuals", () => {
  test("ASSO 100 and DATA 200 on a 3390 have 26,982 and 29,990 RABNs", async () => {
    const site = await testSite("empty");
    const files = { ...fresh("ASSOR1", 100), ...fresh("DATAR1", 200), ...fresh("WORKR1", 40) };
    const format = await well(
      utility(site, "ADAFRM", ["ASSOFRM SIZE=100", "DATAFRM SIZE=200", "WORKFRM SIZE=40"], files),
    );
    expect(format.output("DDDRUCK").match(/(?<=^RABNs += )\d+/gm)).toEqual(["26982", "29990", "5391"]);
    const containers = old("ASSOR1", "DATAR1", "WORKR1");
    await well(utility(site, "ADADEF", ["DEFINE ASSOSIZE=100,DATASIZE=200,WORKSIZE=40", CHECKPOINT_CARD], containers));
    expect(await inDatabase(site, ({ geometry }) => [geometry.ASSO.lastRabn, geometry.DATA.lastRabn])).toEqual([
      26982, 29990,
    ]);
    const report = (await well(utility(site, "ADAREP", ["NOFILE"], containers))).output("DDDRUCK");
    expect(report).toMatch(/ASSOR1 I 3390 I +100 I +26982 I[^]*DATAR1 I 3390 I +200 I +29990 I/);
  });

  test("ASSO of 880 cylinders on a 3380 has 250,781 RABNs, beside containers of other types", async () => {
    const site = await testSite("empty");
    const files = {
      ...fresh("ASSOR1", 880, "OLD001"),
      ...fresh("DATAR1", 1, "OLD001"),
      ...fresh("DATAR2", 2),
      ...fresh("WORKR1", 3),
    };
    const formats = [
      "ASSOFRM SIZE=880",
      "DATAFRM SIZE=1",
      "DATAFRM SIZE=2,NUMBER=2,DEVICE=8391",
      "WORKFRM SIZE=3,DEVICE=3390",
    ];
    await well(utility(site, "ADAFRM", formats, files, ",DEVICE=3380"));
    const cards = ["DEFINE ASSOSIZE=880,DATASIZE=1,2,DATADEV=3380,8391,WORKDEV=3390", `${CHECKPOINT_CARD},DSDEV=8391`];
    const containers = old("ASSOR1", "DATAR1", "DATAR2", "WORKR1");
    await well(utility(site, "ADADEF", cards, containers, ",DEVICE=3380"));
    const report = (await well(utility(site, "ADAREP", [], containers, ",DEVICE=3380"))).output("DDDRUCK");
    expect(report).toMatch(/ASSOR1 I 3380 I +880 I 250781 I/);
    expect(report).toMatch(/DATAR2 I 8391 I +2 I +150 I +127 I +276 I +10796 I/);
    const found = (database) => [database.freeSpace.ranges("ASSO").at(-1).last, database.file(19).read(1).rabn];
    expect(await inDatabase(site, found)).toEqual([250781, 127]);
  });
});

describe("ADAFRM", () => {
  test("a reset clears its blocks and no others, and warns if they were in use", async () => {
    const site = await definedSite();
    await inDatabase(site, ({ store }) => store.write("DATA", 5, Buffer.alloc(4 * 5064, 1)));
    const job = await well(utility(site, "ADAFRM", ["DATARESET FROMRABN=5,SIZE=1B", "DATARESET FROMRABN=7,SIZE=1B"]));
    expect(await inDatabase(site, ({ store }) => [5, 6, 7, 8].map((rabn) => store.read("DATA", rabn)[9]))).toEqual([
      0, 1, 0, 1,
    ]);
    expect(job.problems.match(/RABNs \d+ to \d+ are not all free/g)).toEqual(["RABNs 5 to 5 are not all free"]);
  });

  test("FROMRABN=NEXT formats what an increase added", async () => {
    const site = await definedSite();
    await inDatabase(site, (database) => {
      const { ASSO, DATA } = database.gcb.containers;
      database.updateGcb({ containers: { ASSO, DATA: [{ ...DATA[0], blocks: 1650 }] } });
      database.freeSpace.release("DATA", { first: 1491, last: 1640 });
    });
    await well(utility(site, "ADAFRM", ["DATAFRM FROMRABN=NEXT,SIZE=1"]));
    expect(await shapeOf(site, "DATAR1")).toEqual([1650, 5064]);
    expect(await inDatabase(site, (database) => [...listCheckpoints(database)].length)).toBe(1);
  });

  test("FROMRABN lengthens TEMP, and clears a log's header alone", async () => {
    const site = await definedSite();
    await well(utility(site, "ADAFRM", ["PLOGFRM SIZE=1,NUMBER=2"], fresh("PLOGR2", 1)));
    const log = (storage) => storage.findDataset("T.PLOGR2").direct();
    await onDisk(site, (storage) => log(storage).write(0, Buffer.alloc(2 * 5724, 7)));
    const cards = ["TEMPFRM FROMRABN=901,SIZE=10B", "PLOGFRM FROMRABN=1,NUMBER=2,SIZE=1B"];
    await well(utility(site, "ADAFRM", cards, old("TEMPR1", "PLOGR2")));
    expect([await shapeOf(site, "TEMPR1"), await shapeOf(site, "PLOGR2")]).toEqual([
      [910, 8904],
      [135, 5724],
    ]);
    expect(await onDisk(site, (storage) => [0, 1].map((block) => log(storage).read(block, 1)[0]))).toEqual([0, 7]);
  });

  test.each([
    ["SIZE=1", "ERROR-121", CONTAINERS],
    ["SORTFRM SIZE=1,NUMBER=3", "ERROR-122", CONTAINERS],
    ["ASSORESET FROMRABN=30,SIZE=5B", "ERROR-124", CONTAINERS],
    ["DATARESET FROMRABN=1,SIZE=1B", "ERROR-125", ["DATAR1"]],
    ["DATAFRM FROMRABN=NEXT,SIZE=1", "ERROR-126", CONTAINERS],
    ["TEMPFRM FROMRABN=950,SIZE=1", "ERROR-127", CONTAINERS],
    ["DATARESET FROMRABN=1,SIZE=1491B", "ERROR-127", CONTAINERS],
    ["TEMPFRM FROMRABN=1,SIZE=1,DEVICE=8381", "IRD416", CONTAINERS],
  ])("%s ends with %s and harms nothing", async (card, id, files) => {
    const site = await definedSite();
    const job = await utility(site, "ADAFRM", [card], old(...files));
    expect([job.retcode, job.output("DDDRUCK")]).toEqual(["ABEND U0035", expect.stringContaining(id)]);
    expect(await inDatabase(site, (database) => database.inconsistencies())).toEqual([]);
  });
});

describe("ADADEF", () => {
  const SIZES = "DEFINE ASSOSIZE=10,DATASIZE=10";

  test("OVERWRITE makes a new database with the parameters given", async () => {
    const site = await definedSite();
    const cards = [
      `${SIZES},OVERWRITE,DBIDENT=77,DBNAME=NEW`,
      "RABNSIZE=4,MAXFILES=9",
      "FILE=2,CHECKPOINT,NAME=CP",
      "MAXISN=5000,DSSIZE=1,DSRABN=11",
    ];
    await well(utility(site, "ADADEF", cards));
    await inDatabase(site, (database) => {
      expect(database.gcb).toMatchObject({ dbid: 77, name: "NEW", rabnSize: 4, maxFiles: 9, checkpointFile: 2 });
      expect(database.fileNumbers()).toEqual([2]);
      expect(database.file(2).fcb).toMatchObject({ name: "CP", extents: { DS: [{ first: 11, last: 160 }] } });
      expect(database.inconsistencies()).toEqual([]);
    });
  });

  test.each([
    [[SIZES, CHECKPOINT_CARD], "IRD425"],
    [[`${SIZES},DBIDENT=70000`, CHECKPOINT_CARD], "ERROR-122"],
    [[SIZES], "ERROR-123"],
    [[SIZES, CHECKPOINT_CARD, CHECKPOINT_CARD], "ERROR-124"],
    [[`${SIZES},WORKSIZE=308B`, CHECKPOINT_CARD], "ERROR-125"],
    [["DEFINE ASSOSIZE=11,DATASIZE=10,OVERWRITE", CHECKPOINT_CARD], "IRD417"],
    [[`${SIZES},OVERWRITE,MAXFILES=2000`, CHECKPOINT_CARD], "IRD408"],
    [[`${SIZES},OVERWRITE,DBNAME=LOST`, "FILE=1,CHECKPOINT,MAXISN=9,DSSIZE=11"], "IRD395"],
  ])("%j ends with %s and leaves the old database", async (cards, id) => {
    const site = await definedSite();
    const job = await utility(site, "ADADEF", cards);
    expect([job.retcode, job.output("DDDRUCK")]).toEqual(["ABEND U0035", expect.stringContaining(id)]);
    expect(await inDatabase(site, (database) => [database.fileNumbers(), database.inconsistencies()])).toEqual([
      [19],
      [],
    ]);
  });

  test("NEWWORK records the new Work, but not while an autorestart is pending", async () => {
    const site = await definedSite();
    await well(utility(site, "ADADEF", ["NEWWORK WORKSIZE=5"]));
    await inDatabase(site, (database) => database.dib.updateState({ autorestartPending: true }));
    expect((await utility(site, "ADADEF", ["NEWWORK WORKSIZE=6"])).problems).toContain("autorestart pending");
    expect(await inDatabase(site, (database) => database.gcb.workBlocks)).toBe(5 * 15 * 9);
  });
});

describe("opening a database", () => {
  test.each([
    [",DBID=11", {}, "belongs to database 10"],
    [",DEVICE=3380", {}, "those of device type 3390"],
    ["", fresh("ASSOR9", 1), "is not formatted"],
    ["", old("TEMPR1"), "blocks of 8904 bytes"],
  ])("ADARUN%s with %j says that it %s", async (adarun, associator, words) => {
    const ASSOR1 = Object.values(associator)[0] ?? old("ASSOR1").ASSOR1;
    const job = await utility(await definedSite(), "ADAREP", [], { ASSOR1 }, adarun);
    expect([job.retcode, job.problems]).toEqual(["ABEND U0035", expect.stringContaining(words)]);
  });

  test("formatted containers hold no database yet", async () => {
    expect((await utility(await formattedSite(), "ADAREP", [])).problems).toContain("holds no database");
  });
});
