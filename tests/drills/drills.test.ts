import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { Site } from "../../engine/index.js";
import { irondeck, scratchFolder } from "../support/command.js";
import { onDisk, runWell, testSite, textOf } from "../support/site.js";

const EXAMPLE = /```yaml\n(version: 1\n.*?)```/s.exec(readFileSync("docs/drills.md", "utf8"))![1]!;
const NOTHING = "//MINE JOB\n//STEP EXEC PGM=IEFBR14\n";

function drillFolder(text = EXAMPLE, decks: Record<string, string> = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ "drill.yaml": text, ...decks }))
    writeFileSync(join(folder, name), content);
  return folder;
}

async function started(name: string) {
  const site = await Site.inMemory();
  const { starters } = await site.startDrill(name);
  const submit = (job: string, set: Record<string, string> = {}) =>
    runWell(
      site,
      starters.find(({ file }) => file === `${job}.jcl`)!,
      { set },
    );
  return { site, submit };
}

test("a save that takes several tapes passes a check", async () => {
  const { site, submit } = await started("first-save");
  await site.console("F NUC010,ADAEND");
  await onDisk(site, ({ tapes }) => (tapes.capacityBytes = 256 * 1024));
  await submit("save", { SAVE: "MY.SAVE", FUNCTION: "SAVE" });
  expect((await site.listDatasets("MY.SAVE"))[0].volumes.length).toBeGreaterThan(1);
  expect((await site.checkDrill()).checks.filter(({ passed }) => !passed)).toEqual([]);
});

describe("starting", () => {
  test.each([
    ["a job", () => testSite("empty"), (site: Site) => site.submit(NOTHING)],
    ["a data set", () => testSite("empty"), (site: Site) => site.putDataset("MY.DATA", "MINE\n")],
    [
      "a data set put into a drill",
      async () => (await started("first-save")).site,
      (site: Site) => site.putDataset("MY.DATA", "MINE\n"),
    ],
  ])("refuses a site with %s of the user's, and changes nothing", async (_, make, work) => {
    const site = await make();
    await work(site);
    const before = [await site.listJobs(), await site.listDatasets()];
    await expect(site.startDrill("lost-disk")).rejects.toMatchObject({ hint: expect.stringContaining("--site") });
    expect([await site.listJobs(), await site.listDatasets()]).toEqual(before);
  });

  test("replaces an untouched scene, and keeps an attempt at a drill as a snapshot", async () => {
    const site = await testSite("empty");
    expect((await site.startDrill("first-save")).earlierAttempt).toBeUndefined();
    await site.submit(
      "//MINE JOB\n//COPY EXEC PGM=IEBGENER\n//SYSPRINT DD SYSOUT=*\n//SYSIN DD DUMMY\n//SYSUT2 DD DSN=MY.NOTE,DISP=(NEW,CATLG),SPACE=(TRK,1)\n//SYSUT1 DD *\nKEEP ME\n",
    );
    const { earlierAttempt } = await site.startDrill("lost-disk");
    expect(await site.listDatasets("MY.**")).toEqual([]);
    expect((await site.listSnapshots()).map(({ name }) => name)).toEqual([earlierAttempt]);
    await site.restoreSnapshot(earlierAttempt!);
    expect(await textOf(site, "MY.NOTE")).toBe("KEEP ME\n");
    expect((await site.showDrill()).name).toBe("first-save");
  });

  test("with one seed gives the same site, and with another a different one", async () => {
    const log = async (seed: number) => {
      const site = await Site.inMemory();
      await site.startDrill("surprise", { seed });
      return Buffer.from(await site.getDataset("DB010.PLOG.TUE1", { binary: true })).toString("hex");
    };
    const first = await log(42);
    expect(await log(42)).toBe(first);
    expect(await log(46)).not.toBe(first);
  });

  test("an unknown drill names the nearest", async () => {
    await expect((await Site.inMemory()).startDrill("lost-dsik")).rejects.toMatchObject({
      hint: expect.stringContaining("lost-disk"),
    });
  });
});

describe("checking", () => {
  test("passes another right way: forward from the save to the checkpoint", async () => {
    const { site, submit } = await started("bad-batch");
    const block = /SYNC .* 18:00:\d\d I +2 I +(\d+)/.exec((await submit("report")).output())![1];
    await site.console("F NUC010,ADAEND");
    await submit("plcopy", { LOG: "MY.LOG" });
    await submit("restore", { SAVE: "DB010.FULL.SUN", FUNCTION: "RESTORE OVERWRITE" });
    await submit("nuc010");
    expect((await site.checkDrill()).passed).toBe(false);
    const regen = (await site.showDrill()).starters
      .find(({ file }) => file === "regen.jcl")!
      .content.replace(/.*<LOG2>.*\n/, "");
    await runWell(site, regen, { set: { LOG1: "MY.LOG", FUNCTION: `REGENERATE PLOGNUM=2,TOCP=SYNC,TOBLK=${block}` } });
    expect((await site.checkDrill()).passed).toBe(true);
  });

  test("passes a save in two pieces on disk, and changes nothing", async () => {
    const { site } = await started("first-save");
    await site.console("F NUC010,ADAEND");
    const pieces = [1, 2].map(
      (number) => `//DDSAVE${number} DD DSN=MY.PART${number},DISP=(NEW,CATLG),SPACE=(CYL,(5,5))\n`,
    );
    const deck = (await site.showDrill()).starters[0]!.content.replace(/\/\/DDSAVE1.*\n/, pieces.join(""));
    await runWell(site, deck, { set: { FUNCTION: "SAVE DRIVES=2" } });
    const before = [await site.listJobs(), await site.listDatasets()];
    expect((await site.checkDrill()).passed).toBe(true);
    expect([await site.listJobs(), await site.listDatasets()]).toEqual(before);
  });

  test("counts an update only once it is committed", async () => {
    const { site } = await started("one-file");
    await site.solveDrill();
    await runWell(
      site,
      "//OPEN JOB\n//USER EXEC PGM=IRONUSER\n//SYSPRINT DD SYSOUT=*\n//SYSIN DD *\nUPDATE FILE=3,ISN=7,AB='CHANGED'\nWAIT\nET\n",
    );
    expect((await site.checkDrill()).passed).toBe(true);
    await site.console("F OPEN,GO");
    expect((await site.checkDrill()).checks[0]).toMatchObject({
      passed: false,
      detail: expect.stringContaining("file 3"),
    });
  });

  test("without a drill is refused, and makes no site", async () => {
    const site = await Site.inMemory();
    await expect(site.checkDrill()).rejects.toThrow("no drill has been started");
    expect(site.exists()).toBe(false);
  });
});

test("solve starts again from a spoilt attempt, and hints come one at a time", async () => {
  const { site } = await started("logs-full");
  expect(await site.hintDrill()).toMatchObject({ hints: [expect.any(String)], remaining: 2 });
  expect((await site.solveDrill({ mistake: true })).passed).toBe(false);
  expect(await site.solveDrill()).toMatchObject({ passed: true, earlierAttempt: "logs-full-attempt-1" });
  for (const remaining of [1, 0, 0]) expect((await site.hintDrill()).remaining).toBe(remaining);
});

describe("a teacher's folder", () => {
  test("the manual's example works, even when its folder is gone", async () => {
    const [site, folder] = [await Site.inMemory(), drillFolder()];
    await site.startDrill(folder, { dialect: "vse" });
    rmSync(folder, { recursive: true });
    expect((await site.checkDrill()).passed).toBe(false);
    expect((await site.solveDrill()).passed).toBe(true);
  });

  test("a plain deck wins for its own dialect only", async () => {
    const folder = drillFolder(EXAMPLE, { "restore.job": "// JOB MINE\n/&\n" });
    const starter = async (dialect: "vse" | "zos") =>
      (await (await Site.inMemory()).startDrill(folder, { dialect })).starters[0]!.content;
    expect(await starter("vse")).toBe("// JOB MINE\n/&\n");
    expect(await starter("zos")).toContain("EXEC PGM=ADARUN");
  });

  test.each([
    ["version: 1", "version: 2", 1, "version 1"],
    ["goal:", "level: 9\ngoal:", 4, "level"],
    ["starters: [restore]", "starters: [restor]", 5, "no job restor"],
    ["remember: before", "forget: before", 8, "a step needs one of"],
    ["as: before", "as: earlier", 11, "remember: earlier"],
    ["check: records", "check: record", 11, "check"],
    ["REFRESH FILE=3", "REFRESH FILE=9", 9, "this step gave ABEND U0035"],
    ["hints: [", "hints: a: [", 12, ""],
  ])("with %s made %j is refused at line %i", async (right, wrong, line, words) => {
    const [site, folder] = [await Site.inMemory(), drillFolder(EXAMPLE.replace(right, wrong))];
    const refusal = await site.startDrill(folder).catch((error) => error);
    expect(refusal.diagnostics[0]).toMatchObject({
      file: join(folder, "drill.yaml"),
      line,
      message: expect.stringContaining(words),
    });
    expect(site.exists()).toBe(false);
  });
});

test("the command writes starters, keeps edited ones, and tells the verdict in its exit code", () => {
  const folder = scratchFolder();
  const deck = join(folder, "drill-first-save", "save.exec");
  const start = ["drill", "start", "first-save", "--dialect", "zvm"];
  expect(irondeck(folder, ["drill", "list", "--json"]).json().drills[0]).toMatchObject({
    name: "first-save",
    title: expect.any(String),
  });
  expect(irondeck(folder, start).stdout).toContain("Goal:");
  const edited = readFileSync(deck, "utf8").replace("<SAVE>", "MY.SAVE").replace("<FUNCTION>", "SAVE");
  writeFileSync(deck, edited);
  expect(irondeck(folder, [...start, "--json"]).json().starters[0].kept).toBe(true);
  expect(readFileSync(deck, "utf8")).toBe(edited);
  expect(irondeck(folder, ["drill", "check"]).status).toBe(1);
  irondeck(folder, ["console", "F NUC010,ADAEND"]);
  expect(irondeck(folder, ["submit", deck, "--json"]).json().diagnostics).toEqual([]);
  const checked = irondeck(folder, ["drill", "check", "--json"]);
  expect([checked.status, checked.json().passed]).toEqual([0, true]);
  expect(irondeck(folder, ["drill", "solve"]).status).toBe(0);
  expect(existsSync(join(folder, "drill-first-save", "solution", "save.exec"))).toBe(true);
});
