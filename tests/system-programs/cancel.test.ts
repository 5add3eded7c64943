import { expect, test } from "@jest/globals";
import type { Site } from "../../engine/index.js";
import { run } from "../support/site.js";
import { fresh, freshLibrary, jobOf, libraryOf, linesOf, old, siteWith, step } from "./support.js";

/** The signal is raised at the host's first turn within the job's step. */
async function canceled(site: Site, job: string) {
  // The first use of a program gives the host a turn of its own.
  expect((await run(await site.copy(), job)).retcode).toBe("CC 0000");
  const controller = new AbortController();
  site.registerProgram("ARM", () => void setImmediate(() => controller.abort()));
  const options = { signal: controller.signal, strict: false };
  const ran = await run(site, job.replace("//STEP ", "//ARM EXEC PGM=ARM\n//STEP "), options);
  expect([ran.retcode, ran.steps[1]!.retcode]).toEqual(["CANCELED", "ABEND S222"]);
}

const MEMBERS = { "T.LIB(A)": ["1", "2"], "T.LIB(B)": ["3"], "T.LIB(C)": ["4"] };

test("a canceled IEBCOPY stops behind a whole member", async () => {
  const site = await siteWith(MEMBERS);
  await canceled(site, jobOf("IEBCOPY", { SYSUT1: old("T.LIB"), SYSUT2: freshLibrary("T.NEW") }, []));
  expect(await libraryOf(site, "T.NEW")).toEqual({ A: "1 2" });
});

test("a canceled unload cannot be loaded", async () => {
  const site = await siteWith(MEMBERS);
  await canceled(site, jobOf("IEBCOPY", { SYSUT1: old("T.LIB"), SYSUT2: fresh("T.FLAT") }, []));
  const load = await step(site, "IEBCOPY", { SYSUT1: old("T.FLAT"), SYSUT2: freshLibrary("T.NEW") });
  expect([load.retcode, load.problems]).toEqual(["CC 0008", expect.stringContaining("incomplete")]);
});

test("a cluster keeps its old records when REPRO is canceled", async () => {
  const many = Array.from({ length: 5000 }, (_, index) => String(10_000 + index));
  const site = await siteWith({ "T.FEW": ["00001", "99999"], "T.MANY": many });
  const repro = (from: string, to: string) => ` REPRO INDATASET(${from}) OUTDATASET(${to})`;
  await step(site, "IDCAMS", {}, " DEF CL(NAME(T.K) KEYS(5 0) RECSZ(80 80) CYL(2 2))", repro("T.FEW", "T.K"));
  await canceled(site, jobOf("IDCAMS", {}, [repro("T.MANY", "T.K")]));
  expect(await linesOf(site, "T.K")).toEqual(["00001", "99999"]);
});
