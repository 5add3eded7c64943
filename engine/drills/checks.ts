/** Judges a site by its records, tapes and logs. Each check returns if it holds, and throws `NotYet` if not. */
import type { Database } from "../../adabas/database.js";
import { Dsim } from "../../adabas/delta/dsim.js";
import { isSameSession } from "../../adabas/log/blocks.js";
import { LogDataset } from "../../adabas/log/log-dataset.js";
import { describeBlocks, type Stretch } from "../../adabas/log/sequential-log.js";
import type { SaveHeader } from "../../adabas/save/header.js";
import { deltaSaveStatusOf } from "../../utilities/aos/status.js";
import { jobNumber } from "../jobs/queue.js";
import { RequestRefused } from "../refusal.js";
import type { Site } from "../site.js";
import type { Machine } from "../site/machine.js";
import { PRODUCTION } from "./decks.js";
import type { CheckRule } from "./format.js";
import {
  containerNamed,
  databaseAt,
  looking,
  NotYet,
  nucleusJobOf,
  readCommitted,
  requireRecords,
  soundMedia,
} from "./inspection.js";
import type { DrillRecord } from "./record.js";
import { REHEARSAL, rehearse } from "./rehearsal.js";
import type { DrillCheck } from "./results.js";

const SAVES_TRIED = 4;

export async function judge(site: Site, rule: CheckRule, record: DrillRecord): Promise<DrillCheck> {
  try {
    await apply(site, rule, record);
    return { name: rule.name, passed: true };
  } catch (error) {
    // Damage that reading meets arrives as a refusal.
    if (!(error instanceof NotYet || error instanceof RequestRefused)) throw error;
    return { name: rule.name, passed: false, detail: error.message };
  }
}

function demand(holds: boolean, otherwise: string): void {
  if (!holds) throw new NotYet(otherwise);
}

function apply(site: Site, rule: CheckRule, record: DrillRecord): Promise<void> {
  const prefix = ("database" in rule ? rule.database : undefined) ?? PRODUCTION;
  const ofDatabase = (look: (database: Database, machine: Machine) => void): Promise<void> =>
    looking(site, (machine) => look(databaseAt(machine, prefix), machine));
  switch (rule.check) {
    case "records":
      return requireRecords(site, prefix, record.remembered[rule.as] ?? {}, rule.files);
    case "sound":
      return readCommitted(site, prefix, requireSound);
    case "save":
      return requireSave(site, rule, record);
    case "delta-save-enabled":
      return ofDatabase((database) => {
        const { status, dlog } = deltaSaveStatusOf(database, true);
        demand(status === "enabled", `Delta Save is ${status}`);
        demand((dlog?.blocks ?? 0) >= rule.blocks, `the DLOG area has ${dlog?.blocks} blocks`);
      });
    case "dib-empty":
      return ofDatabase(({ dib }) => {
        const entries = dib.entries().map(({ utility, jobName }) => `${utility} of job ${jobName}`);
        demand(entries.length === 0, `the DIB lists ${entries.join(" and ")}`);
      });
    case "shadow":
      return ofDatabase(({ gcb }) =>
        demand(!gcb.updatedSinceRestore, "an update nucleus or utility has run on it since its restore"),
      );
    case "nucleus-active":
      return ofDatabase((database, machine) =>
        demand(nucleusJobOf(machine, database) !== undefined, "no nucleus is active"),
      );
    case "job":
      return looking(site, ({ jobs }) => {
        const job = jobs.list().findLast(({ id, name }) => name === rule.job && jobNumber(id) <= record.lastJob);
        const state = job?.retcode
          ? `ended with ${job.retcode}`
          : job
            ? `waits for ${job.waitingFor}`
            : "has been purged";
        demand((job?.retcode ?? job?.status) === rule.result, `${rule.job} ${state}`);
      });
    case "dsim-free":
      return looking(site, (machine) => {
        const { state } = new Dsim(containerNamed(machine, `${PRODUCTION}.DSIMR1`)).header;
        demand(state === "free", `the DSIM is ${state === "ready" ? "ready, and waits for a merge" : state}`);
      });
    case "logs-copied":
      return looking(site, (machine) => {
        const full = diskLogs(machine).filter(({ header }) => header.status === "full");
        demand(full.length === 0, `not copied: ${full.map(({ number }) => `PLOGR${number}`).join(" and ")}`);
      });
    case "logs-kept":
      return looking(site, (machine) => requireLogs(record.logs, loggedStretches(machine)));
  }
}

/** It does not say where: finding that is the learner's work. */
function requireSound(database: Database): void {
  demand(
    database.inconsistencies().length === 0,
    "its blocks contradict each other; ADADCK, ADAACK and ADAICK show where",
  );
}

function diskLogs(machine: Machine): LogDataset[] {
  const names = machine.storage.catalog.list(`${PRODUCTION}.PLOGR%`).map(({ name }) => name);
  return names.map((name) => new LogDataset(Number(name.at(-1)), containerNamed(machine, name)));
}

/** All of the protection log that the site has, copied or not. */
export function loggedStretches(machine: Machine): Stretch[] {
  const stretches = soundMedia(machine).logs.flatMap((log) => log.stretches);
  return stretches.map(({ session, firstBlock, lastBlock }) => ({ session, firstBlock, lastBlock }));
}

function requireLogs(wanted: readonly Stretch[], found: readonly Stretch[]): void {
  const ordered = found.toSorted((one, other) => one.firstBlock - other.firstBlock);
  for (const { session, firstBlock, lastBlock } of wanted) {
    let next = firstBlock;
    for (const each of ordered) {
      if (isSameSession(each.session, session) && each.firstBlock <= next) next = Math.max(next, each.lastBlock + 1);
    }
    if (next <= lastBlock) throw new NotYet(`lost for good: ${describeBlocks(session.plogNumber, next, lastBlock)}`);
  }
}

type SaveRule = Extract<CheckRule, { check: "save" }>;

const SAVE_KINDS: Record<SaveRule["kind"], { words: string; fits(header: SaveHeader): boolean }> = {
  full: { words: "save of the whole database", fits: ({ kind }) => kind === "database" },
  delta: { words: "delta save", fits: ({ kind }) => kind === "delta" },
  merged: {
    words: "full save merged with deltas",
    fits: ({ kind, lastDelta }) => kind === "database" && lastDelta > 0,
  },
  any: { words: "full or delta save", fits: ({ kind }) => kind === "database" || kind === "delta" },
};

async function requireSave(site: Site, rule: SaveRule, record: DrillRecord): Promise<void> {
  const media = await looking(site, soundMedia);
  const { words, fits } = SAVE_KINDS[rule.kind];
  const made = media.saves
    .filter(({ key, header }) => !record.saves.includes(key) && fits(header))
    .filter(({ key }, index, all) => all.findIndex((copy) => copy.key === key) === index);
  let fault = `there is no new, complete ${words}`;
  for (const save of made.slice(-SAVES_TRIED)) {
    try {
      demand(
        save.header.online === (rule.online ?? save.header.online),
        `it is an ${rule.online ? "offline" : "online"} save`,
      );
      const copy = await rehearse(site, save, media);
      return await requireRecords(copy, REHEARSAL, record.remembered[rule.as] ?? {}, rule.files).catch(
        (error: unknown) => {
          throw error instanceof NotYet ? new NotYet(`after a trial restore, ${error.message}`) : error;
        },
      );
    } catch (error) {
      if (!(error instanceof NotYet)) throw error;
      fault = `${save.data[0]?.dataset}: ${error.message}`;
    }
  }
  throw new NotYet(fault);
}
