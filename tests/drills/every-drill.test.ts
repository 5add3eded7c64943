import { beforeAll, describe, expect, test } from "@jest/globals";
import { check, listDrills, type DrillBriefing, type Site } from "../../engine/index.js";
import { DIALECT_NAMES } from "../../jcl/dialect.js";
import { newSite } from "../support/site.js";

const drills = await listDrills();
// The seeded drill has four cases, which seeds that follow each other go through.
const runs = drills.flatMap(({ name }) => (name === "surprise" ? [4, 5, 6, 7] : [0]).map((seed) => ({ name, seed })));

test("the drills go from easy to hard", () => {
  expect(drills.length).toBeGreaterThanOrEqual(15);
  expect(drills.map(({ level }) => level)).toEqual(drills.map(({ level }) => level).toSorted());
});

// A drill's set-up is the same in all dialects, so they take turns to start one.
const starts = runs.map((run, index) => ({ ...run, dialect: DIALECT_NAMES[index % DIALECT_NAMES.length] }));

describe.each(starts)("$name, seed $seed", ({ name, ...options }) => {
  let site: Site;
  let briefing: DrillBriefing;
  beforeAll(async () => {
    site = await newSite();
    briefing = await site.startDrill(name, options);
  });

  test("does not pass at the start", async () => {
    expect((await site.checkDrill()).passed).toBe(false);
    expect(briefing.starters.length).toBeGreaterThan(0);
  });

  test.each(DIALECT_NAMES)("passes after the solution in %s, and not after the mistake", async (dialect) => {
    for (const mistake of [false, true]) {
      const copy = await site.copy();
      const { steps, checks } = await copy.solveDrill({ dialect, mistake });
      expect(steps.filter(({ passed }) => !passed)).toEqual([]);
      expect(new Set(steps.flatMap(({ jobs }) => jobs.map((job) => job.dialect)))).toEqual(new Set([dialect]));
      const open = checks.filter(({ passed }) => !passed);
      if (mistake) expect(open).not.toEqual([]);
      else {
        expect(open).toEqual([]);
        const { files } = await check(
          steps.flatMap(({ deck }) => deck ?? []),
          { strict: true },
        );
        expect(files.flatMap(({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error"))).toEqual(
          [],
        );
      }
    }
  });
});
