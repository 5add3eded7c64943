/** A tiny database with a past, whose transaction n stores record n in both files, and an operator's jobs for it. */
import { deepStrictEqual, ok } from "node:assert";
import type { Site } from "../../engine/index.js";
import { blocksOn } from "../adares/support.js";
import { inDatabase } from "../adasav/support.js";
import {
  copyStep,
  DATABASE,
  FORMAT,
  input,
  job,
  linesOnDisk,
  NUCLEUS,
  output,
  startingSite,
  step,
  userStep,
} from "../model/machine-room.js";
import { changed, emptyState, FILES, linesOf } from "../model/model.js";
import { run, runWell } from "../support/site.js";

/** How many transactions the full save, the delta and the disks hold. The last session's log is not yet copied. */
export const PAST = { full: 24, delta: 28, now: 32, lastSession: 3 };
export const EARLIER_DATA = ["M.FULL", "M.DELTA", "M.EMPTY", "M.TEXT"];

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const rowOf = (number: number) => ({
  AA: [...String(number).padStart(6, "0")].map((digit) => "ABCDEFGHIJ"[Number(digit)]).join(""),
  AB: "AJS"[number % 3],
  AC: number % 7,
  AD: ["K"],
  AE: "Z".repeat(250),
});

export function stores(number: number): string[] {
  const { AA, AB, AC, AD, AE } = rowOf(number);
  return FILES.map(
    (file) => `STORE FILE=${file},ISN=${number},AA='${AA}',AB='${AB}',AC=${AC},AD(1)='${AD}',AE='${AE}'`,
  );
}

export const transactions = (first: number, last: number) =>
  range(first, last).flatMap((number) => [...stores(number), "ET"]);

export function linesAfter(inFile1: number, inFile2 = inFile1): string[] {
  const changes = [inFile1, inFile2].flatMap((count, index) =>
    range(1, count).map((isn) => ({ file: FILES[index], isn, row: rowOf(isn) })),
  );
  return linesOf(changed(emptyState(), changes));
}

export const inLedger: typeof inDatabase = (site, action) => inDatabase(site, action, "M");

/** Every record and index entry, and that no block is lost or taken twice. */
export async function expectDatabase(site: Site, inFile1: number, inFile2 = inFile1) {
  deepStrictEqual(await linesOnDisk(site), linesAfter(inFile1, inFile2));
  deepStrictEqual(await inLedger(site, (database) => database.inconsistencies()), []);
}

export const saveJob = (card: string, name: string) =>
  job("WORK", step("ADASAV", [card], [...DATABASE, "DSIMR1", output("DDSAVE1", name)]));

export const restoreStep = (card: string, [full, ...deltas]: string[]) =>
  step(
    "ADASAV",
    [card],
    [...DATABASE, input("DDREST1", full), ...deltas.map((name, index) => input(`DDDEL${index + 1}`, name))],
  );

/** On a copy of the site, whose database is formatted first. */
export async function restoredCopy(site: Site, saves: string[]) {
  const copy = await site.copy();
  await endNucleus(copy);
  const restore = restoreStep(saves.length > 1 ? "RESTORE DELTA" : "RESTORE", saves);
  const { retcode, problems } = await run(copy, job("PROOF", step("ADAFRM", FORMAT, DATABASE), restore));
  return { copy, isRestored: retcode === "CC 0000", problems };
}

/** With `logs`, the sessions since the delta are regenerated too. */
export async function expectRecovery(site: Site, saves: string[], count: number, logs: string[] = []) {
  const lastSession = await inLedger(site, ({ gcb }) => gcb.plogNumber);
  const { copy, isRestored, problems } = await restoredCopy(site, saves);
  if (!isRestored) throw new Error(`${saves} cannot be restored: ${problems}`);
  if (logs.length > 0) {
    const files = ["ASSOR1", "DATAR1", ...logs.map((name, index) => input(index === 0 ? "DDSIIN" : "", name))];
    const card = `REGENERATE FROMPLOG=${PAST.lastSession},TOPLOG=${lastSession}`;
    await runWell(copy, [NUCLEUS.replace(",UEX2=USEREX2", ""), job("REGEN", step("ADARES", [card], files))]);
  }
  await expectDatabase(copy, count);
}

export async function isNucleusUp(site: Site) {
  return (await site.listJobs()).some(({ name, status }) => name === "NUC" && status === "ACTIVE");
}

export async function endNucleus(site: Site) {
  if (await isNucleusUp(site)) await site.console("F NUC,ADAEND");
}

export async function resetDib(site: Site) {
  if (await inLedger(site, ({ dib }) => dib.entries().length > 0))
    await runWell(site, job("RESET", step("ADADBS", ["RESETDIB JOBNAME='WORK'"], DATABASE)));
}

export const namesOf = async (site: Site, pattern: string) =>
  (await site.listDatasets(pattern)).map(({ name }) => name);

/** The disks have every confirmed transaction and at most one more. Returns how many. */
export async function expectCommits(site: Site, least: number) {
  const count = await inLedger(site, (database) => database.readFcb(1).recordCount);
  ok(count === least || count === least + 1, `${count} transactions are there, and ${least} were confirmed`);
  await expectDatabase(site, count);
  return count;
}

/** After a session of its own, the log copies must give what the disks have. */
export async function restartNucleus(site: Site, least: number) {
  const staleLogs = (await namesOf(site, "M.LOG")).slice(0, PAST.lastSession - 1);
  if (!(await isNucleusUp(site))) await runWell(site, NUCLEUS);
  await endNucleus(site);
  const count = await expectCommits(site, least);
  const logs = (await logCopies(site)).filter((name) => !staleLogs.includes(name));
  await expectRecovery(site, ["M.FULL", "M.DELTA"], count, logs);
}

/** What an operator does after copy jobs have failed: copy what still waits, and take one whole copy of each log. */
async function logCopies(site: Site) {
  for (const name of ["M.LOG.LAST1", "M.LOG.LAST2"])
    if ((await run(site, job("COPY", copyStep(name)))).retcode !== "CC 0000") break;
  const whole = (await site.listTapes()).flatMap(({ files }) => files.filter(({ ending }) => ending === "complete"));
  const byFirstBlock = new Map<string, string>();
  for (const name of await namesOf(site, "M.LOG")) {
    const [first] = whole.some((file) => name.endsWith(file.name)) ? await blocksOn(site, name) : [];
    if (first) byFirstBlock.set(first.toString("hex"), name);
  }
  return [...byFirstBlock.values()];
}

export async function buildLedger(place: Site): Promise<Site> {
  const site = await startingSite(place);
  const session = async (first: number, last: number, ...nucleus: string[]) => {
    await runWell(site, [...nucleus, job("USER", userStep(transactions(first, last)))]);
    await endNucleus(site);
  };
  await session(1, PAST.full);
  await runWell(site, saveJob("SAVE", "M.FULL"));
  await session(PAST.full + 1, PAST.delta, NUCLEUS);
  await runWell(site, saveJob("SAVE DELTA", "M.DELTA"));
  await session(PAST.delta + 1, PAST.now, NUCLEUS.replace(",UEX2=USEREX2", ""));
  await site.putDataset("M.TEXT", "KEEP THIS\n");
  return site;
}
