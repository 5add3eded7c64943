/** The runbooks of examples/install, whole and with one step of the chapter "Installation Procedure" left out. */
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "@jest/globals";
import { parse, stringify } from "yaml";
import { bytesOf, newSite, onDisk, TEST_CLOCK, testSite } from "../support/site.js";

const folder = mkdtempSync(join(tmpdir(), "irondeck-install-"));
cpSync(new URL("../../examples/install", import.meta.url), folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

async function replayWhole(system) {
  const site = await newSite();
  const result = await site.replay(join(folder, `${system}.yaml`), { clock: TEST_CLOCK });
  const tapes = await onDisk(site, ({ tapes }) =>
    tapes.list().map(({ serial }) => [serial, Buffer.concat([...tapes.exportImage(serial)]).toString("base64")]),
  );
  const logs = [];
  for (const { id } of await site.listJobs()) logs.push(await site.showJob(id));
  return { site, result, tapes, logs };
}

/** Gives the step that fails, with all that it said. */
async function replayChanged(system, change) {
  const runbook = parse(readFileSync(join(folder, `${system}.yaml`), "utf8"));
  const file = join(folder, "changed.yaml");
  writeFileSync(file, stringify({ ...runbook, ...change(runbook) }));
  const site = await testSite("bare");
  const { steps } = await site.replay(file);
  const failed = steps.find(({ passed }) => !passed);
  const errors = failed?.diagnostics.filter(({ severity }) => severity !== "note").map(({ message }) => message) ?? [];
  return { site, title: failed?.title, said: [...errors, ...(failed?.shown ?? [])].join("\n") };
}

const without =
  (start) =>
  ({ steps }) => ({ steps: steps.filter(({ title }) => !title.startsWith(start)) });

describe.each(["zos", "vse", "bs2000", "zvm"])("%s", (system) => {
  test("the runbook restores every record, and gives the same tapes and logs twice", async () => {
    const [first, second] = [await replayWhole(system), await replayWhole(system)];
    expect(first.result.steps.filter(({ passed }) => !passed)).toEqual([]);
    const restored = await bytesOf(first.site, "ADABAS.DB010.AFTER");
    expect(restored.length).toBeGreaterThan(200);
    expect(restored).toEqual(await bytesOf(first.site, "ADABAS.DB010.BEFORE"));
    expect(first.tapes.length).toBeGreaterThan(4);
    expect(second.tapes).toEqual(first.tapes);
    expect(second.logs).toEqual(first.logs);
  });

  test("the job of step 4 is submitted, and saves, once the threshold is reached", async () => {
    const cards = readFileSync(join(folder, system, "exit.cards"), "utf8");
    writeFileSync(join(folder, "eager.cards"), cards.replace("THRESHOLD=75", "THRESHOLD=1"));
    const { site } = await replayChanged(system, ({ steps }) => {
      const index = (start) => steps.findIndex(({ title }) => title.startsWith(start));
      const restart = [
        steps[index("End the nucleus")],
        { ...steps[index("Step 4")], put: "eager.cards" },
        steps[index("Step 5")],
      ];
      return { steps: [...steps.slice(0, index("Users change")), ...restart] };
    });
    const { jobs } = await site.showJob((await site.listJobs()).at(-1)!.id);
    expect(jobs[0].retcode).toBe("CC 0000");
    expect(jobs[0].spool.map(({ text }) => text).join("")).toContain("ADASAV SAVE DELTA");
  });

  test.each([
    ["Adabas", without("Install Adabas"), /Build database/, /ADARUN is not in|ADABAS\.(ADA824\.LOAD|MOD)|ADAV8LIB/],
    ["step 1", without("Step 1"), /Step 5/, /ADADSFN was not found.*Delta Save/],
    ["step 2", without("Step 2"), /Step 7: a full save/, /DSIMR1/],
    ["step 3", () => ({ set: { DSF: "NO" } }), /Step 6/, /DSF=YES/],
    ["step 5", without("Step 5"), /Step 6/, /nucleus/],
    ["step 6", without("Step 6"), /Step 7: merge/, /without a DSID/],
    ["step 7", without("Step 7"), /online delta save/, /disabled|full save/],
  ])("without %s, a later step fails and says why", async (_name, change, title, said) => {
    const { site, ...failure } = await replayChanged(system, change);
    expect(failure).toEqual({
      title: expect.stringMatching(title),
      said: expect.stringMatching(said),
    });
  });
});
