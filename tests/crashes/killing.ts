/** Kills the built command at random moments of its work, and checks after each what the site has kept. */
import { deepStrictEqual, ok } from "node:assert";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Site, type JobSummary } from "../../engine/index.js";
import { job, NUCLEUS, step, userStep } from "../model/machine-room.js";
import { Dice } from "../support/dice.js";
import type { Tally } from "../support/seeds.js";
import { runWell } from "../support/site.js";
import { startCommand } from "./child.js";
import { buildLedger, expectDatabase, inLedger, isNucleusUp, PAST, restartNucleus, transactions } from "./ledger.js";

const STEPS = 4;
const TRANSACTIONS_PER_STEP = 3;

/** Users commit the transactions after `count`, and each log switch has the exit's job copy a log. */
function workAfter(count: number): string {
  const steps = Array.from({ length: STEPS }, (_, index) => {
    const first = count + index * TRANSACTIONS_PER_STEP + 1;
    return userStep(transactions(first, first + TRANSACTIONS_PER_STEP - 1));
  });
  return [job("WORK", ...steps), job("SWITCH", step("ADADBS", ["OPERCOM FEOFPL"]))].join("\n");
}

/** Empty unless the whole report got out. */
function reportedJobs(stdout: string): JobSummary[] {
  return stdout.endsWith("\n}\n") ? JSON.parse(stdout).jobs.filter(({ status }) => status === "OUTPUT") : [];
}

async function killRepeatedly(folder: string, dice: Dice, kills: number, tally: Tally) {
  const note = (kind: string, times = 1) => (tally[kind] = (tally[kind] ?? 0) + times);
  const reported: JobSummary[] = [];
  let [count, isUp, knownJobs] = [PAST.now, false, (await Site.at(folder).listJobs()).length];
  // The first command runs to its end, so there are reported jobs to lose. The moments are drawn from the time that
  // the last whole command took, or from more after each kill, so they follow the machine's speed.
  let spanMilliseconds: number | undefined;
  for (let killed = 0; killed < kills;) {
    const command = startCommand(folder, ["submit", "-"], [...(isUp ? [] : [NUCLEUS]), workAfter(count)].join("\n"));
    await command.untilItHasTheSite();
    const start = performance.now();
    const timer =
      spanMilliseconds && setTimeout(() => command.signal("SIGKILL"), (spanMilliseconds * dice.below(1000)) / 1000);
    const { status, stdout, stderr } = await command.ended;
    clearTimeout(timer);
    ok(status === null || status === 0, `the command ended with ${status}: ${stderr}`);
    spanMilliseconds = status === null ? spanMilliseconds! * 1.05 : performance.now() - start;
    if (status === null) killed++;
    note(status === null ? "kills" : "commands that ended first");
    reported.push(...reportedJobs(stdout));
    ok(reported.length > 0, `no job was reported: ${stdout}`);

    // A copy is inspected, so that the next child meets the site as this one left it.
    const copy = await Site.at(folder).copy();
    const jobs = await copy.listJobs();
    for (const { id, retcode } of reported) deepStrictEqual(jobs.find((each) => each.id === id)?.retcode, retcode);
    const steps = jobs.slice(knownJobs).find(({ name }) => name === "WORK")?.steps ?? [];
    const confirmed = count + TRANSACTIONS_PER_STEP * steps.filter(({ retcode }) => retcode === "CC 0000").length;
    if (jobs.slice(knownJobs).some(({ retcode }) => retcode === "ABEND S222")) note("kills that cut a job off");
    // Jobs that had not begun are still in the queue, and run with the next command.
    const waiting = jobs.filter(({ status }) => status === "INPUT");
    for (const site of waiting.length > 0 ? [copy, Site.at(folder)] : [])
      for (const { id } of waiting) await site.console(`C ${id}`);
    [isUp, knownJobs] = [await isNucleusUp(copy), jobs.length];
    if (!isUp) await runWell(copy, NUCLEUS);
    const found = await inLedger(copy, (database) => database.readFcb(1).recordCount);
    ok(found >= confirmed, `${found} transactions are there, and ${confirmed} were committed`);
    await expectDatabase(copy, found);
    if (status === null) note("transactions committed by killed commands", found - count);
    count = found;
  }
  deepStrictEqual(await Site.at(folder).verify(), { damage: [] });
  return count;
}

/** Gives the function that runs one seed. `cleanUp` removes its folders. */
export async function prepareKills() {
  const root = mkdtempSync(join(tmpdir(), "irondeck-"));
  const cleanUp = () => rmSync(root, { recursive: true, force: true });
  await buildLedger(Site.at(join(root, "start")));
  const runSeed = async (seed: number, kills: number, tally: Tally) => {
    const folder = join(root, `${seed}`);
    cpSync(join(root, "start"), folder, { recursive: true });
    await killRepeatedly(folder, new Dice(seed), kills, tally)
      .then((count) => restartNucleus(Site.at(folder), count))
      .catch((cause) => {
        throw new Error(`kills of seed ${seed}: ${cause.message}`, { cause });
      });
    rmSync(folder, { recursive: true });
  };
  return { runSeed, cleanUp };
}
