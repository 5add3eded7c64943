/** Work that is cut off, and the restart procedure that the docs give for it. */
import { deepStrictEqual, ok } from "node:assert";
import { Nucleus } from "../../adabas/nucleus/nucleus.js";
import type { Diagnostic, JobSummary, Site } from "../../engine/index.js";
import { copyStep, DATABASE, input, job, linesOnDisk, NUCLEUS, output, step, userStep } from "../model/machine-room.js";
import { onDisk, run, runWell, textOf } from "../support/site.js";
import {
  endNucleus,
  expectCommits,
  expectDatabase,
  expectRecovery,
  inLedger,
  isNucleusUp,
  linesAfter,
  namesOf,
  PAST,
  resetDib,
  restartNucleus,
  restoredCopy,
  restoreStep,
  saveJob,
  stores,
  transactions,
} from "./ledger.js";

/** What the user learnt before the accident. */
export interface Witness {
  jobs: JobSummary[];
  diagnostics: Diagnostic[];
  commits: number;
}

export interface Scenario {
  prepare?(site: Site): Promise<unknown>;
  work(site: Site, witness: Witness): Promise<unknown>;
  /** Throws unless it reaches the right database. */
  restart(site: Site, witness: Witness): Promise<unknown>;
}

const submitting = (deck: string) => async (site: Site, witness: Witness) =>
  Object.assign(witness, await site.submit(deck));
const hasEnded = ({ jobs }: Witness) => jobs[0]?.retcode === "CC 0000";
const gcbOf = (site: Site) => inLedger(site, ({ gcb }) => gcb);

/** A save that was reported or counted must be whole. Any other is whole, or refused. */
async function expectWholeOrRefused(site: Site, saves: string[], count: number, mustBeWhole: boolean) {
  const { copy, isRestored, problems } = await restoredCopy(site, saves);
  if (isRestored) await expectDatabase(copy, count);
  else ok(!mustBeWhole && problems !== "", `the save cannot be restored: ${problems}`);
}

function offlineSave(card: string, earlier: string[], isCounted: (gcb) => boolean): Scenario {
  return {
    work: submitting(saveJob(card, "M.NEW")),
    async restart(site, witness) {
      const counted = isCounted(await gcbOf(site));
      ok(counted || !hasEnded(witness), "the database does not know of a save that ended");
      await expectWholeOrRefused(site, [...earlier, "M.NEW"], PAST.now, counted);
      await resetDib(site);
      await runWell(site, saveJob(card, "M.AGAIN"));
      const chain = earlier.length > 0 && counted ? [...earlier, "M.NEW"] : earlier;
      await expectRecovery(site, [...chain, "M.AGAIN"], PAST.now);
    },
  };
}

const onlineSave: Scenario = {
  prepare: (site) => runWell(site, NUCLEUS),
  work: submitting(saveJob("SAVE", "M.NEW")),
  async restart(site) {
    if (!(await isNucleusUp(site))) await runWell(site, NUCLEUS);
    // The save is the session's first user. A new session has neither its dump status nor its element.
    for (const command of ["RDUMPST", "STOPU=1"]) await run(site, job("CLEAN", step("ADADBS", [`OPERCOM ${command}`])));
    await resetDib(site);
    await runWell(site, job("RESET", step("ADAFRM", ["DSIMRESET FROMRABN=1,SIZE=1B"], ["DSIMR1"])));
    await runWell(site, saveJob("SAVE", "M.AGAIN"));
    await site.console("F NUC,FEOFPL");
    const files = ["ASSOR1", "DSIMR1", input("DDFULL", "M.AGAIN"), output("DDSAVE1", "M.MERGED")];
    await runWell(site, job("MERGE", step("ADASAV", ["MERGE"], files)));
    await expectRecovery(site, ["M.MERGED"], PAST.now);
  },
};

function databaseRestore(card: string, saves: string[], count: number): Scenario {
  const deck = job("WORK", restoreStep(card, saves));
  return {
    work: submitting(deck),
    async restart(site, witness) {
      if (!(await gcbOf(site)).restoreInProgress) {
        const isOld = (await linesOnDisk(site)).length === linesAfter(PAST.now).length;
        await expectDatabase(site, isOld && !hasEnded(witness) ? PAST.now : count);
      }
      if (!hasEnded(witness)) await runWell(site, deck);
      await expectDatabase(site, count);
    },
  };
}

function fileRestore(card: string): Scenario {
  const deck = job("WORK", restoreStep(card, ["M.FULL"]));
  return {
    work: submitting(deck),
    async restart(site, witness) {
      const { status, recordCount } = await inLedger(site, (database) => database.readFcb(1));
      if (status === "ready") await expectDatabase(site, recordCount === PAST.now ? PAST.now : PAST.full, PAST.now);
      await resetDib(site);
      if (!hasEnded(witness)) await runWell(site, deck);
      await expectDatabase(site, PAST.full, PAST.now);
    },
  };
}

const mergeJob = (name: string) =>
  job(
    "WORK",
    step(
      "ADASAV",
      ["MERGE"],
      ["ASSOR1", input("DDFULL", "M.FULL"), input("DDDEL1", "M.DELTA"), output("DDSAVE1", name)],
    ),
  );

const merge: Scenario = {
  work: submitting(mergeJob("M.NEW")),
  async restart(site, witness) {
    await expectWholeOrRefused(site, ["M.NEW"], PAST.delta, hasEnded(witness));
    await runWell(site, mergeJob("M.AGAIN"));
    await expectRecovery(site, ["M.AGAIN"], PAST.delta);
    await expectDatabase(site, PAST.now);
  },
};

const logCopy: Scenario = {
  work: submitting(job("WORK", copyStep("M.NEW"))),
  async restart(site) {
    const { retcode } = await run(site, job("AGAIN", copyStep("M.AGAIN")));
    ok(retcode === "CC 0000" || retcode === "CC 0004", `PLCOPY gave ${retcode}`);
    await expectRecovery(site, ["M.FULL", "M.DELTA"], PAST.now, [retcode === "CC 0000" ? "M.AGAIN" : "M.NEW"]);
  },
};

const loadJob = (...more: string[]) =>
  job(
    "WORK",
    step(
      "ADALOD",
      ["LOAD FILE=2,MAXISN=100,DSSIZE=1B,USERISN=YES", "TEMPSIZE=1,SORTSIZE=1", ...more],
      [...DATABASE, "TEMPR1", "SORTR1", input("DDEBAND", "M.UNLOAD")],
    ),
  );

const load: Scenario = {
  prepare: (site) =>
    runWell(
      site,
      job(
        "UNLOAD",
        step("ADAULD", ["UNLOAD FILE=2,SORTSEQ=ISN"], [...DATABASE, output("DDOUT1", "M.UNLOAD")]),
        step("ADADBS", ["DELETE FILE=2"], DATABASE, ",MODE=SINGLE"),
      ),
    ),
  work: submitting(loadJob()),
  async restart(site, witness) {
    const status = await inLedger(site, (database) => database.hasFile(2) && database.readFcb(2).status);
    ok(status === "ready" || !hasEnded(witness), "a load that ended is lost");
    await resetDib(site);
    if (status !== "ready") await runWell(site, status ? loadJob("RESTART") : loadJob());
    await expectDatabase(site, PAST.now);
  },
};

/** A job's listing dies with the process, so the ETs that the nucleus confirmed are counted here. */
async function countingCommits(witness: Witness, action: () => Promise<unknown>) {
  const { commit } = Nucleus.prototype;
  Nucleus.prototype.commit = function (user) {
    commit.call(this, user);
    witness.commits++;
  };
  await action().finally(() => (Nucleus.prototype.commit = commit));
}

const USERS = job("WORK", userStep([...transactions(PAST.now + 1, PAST.now + 3), ...stores(PAST.now + 9)]));

const commits: Scenario = {
  prepare: (site) => runWell(site, NUCLEUS),
  work: (site, witness) => countingCommits(witness, () => submitting(USERS)(site, witness)),
  restart: (site, witness) => restartNucleus(site, PAST.now + witness.commits),
};

const sessionEnd: Scenario = {
  prepare: (site) => runWell(site, [NUCLEUS, USERS]),
  work: (site) => site.console("F NUC,ADAEND"),
  restart: (site) => restartNucleus(site, PAST.now + 3),
};

const autorestart: Scenario = {
  async prepare(site) {
    await runWell(site, [NUCLEUS, USERS.replace("/*", "WAIT\n/*")]);
    for (const command of ["C NUC", "C WORK"]) await site.console(command);
  },
  work: submitting(NUCLEUS),
  restart: (site) => restartNucleus(site, PAST.now + 3),
};

const sequentialNucleus = (log: string) => job("NUC", step("ADANUC", [], [...DATABASE, output("DDSIBA", log)]));

const sequentialLog: Scenario = {
  prepare: (site) => runWell(site, job("COPY", copyStep("M.LAST"))),
  work: (site, witness) =>
    countingCommits(witness, () => submitting(`${sequentialNucleus("M.SIBA1")}\n${USERS}`)(site, witness)),
  async restart(site, witness) {
    for (const { id, status } of await site.listJobs()) if (status !== "OUTPUT") await site.console(`C ${id}`);
    await runWell(site, sequentialNucleus("M.SIBA2"));
    await endNucleus(site);
    const files = ["ASSOR1", "DSIMR1", input("DDSIIN", "M.SIBA1"), output("DDSIAUS1", "M.CLOSED")];
    // A log without a block cannot be copied, and must not be needed.
    const { retcode } = await run(site, job("CLOSE", step("ADARES", ["COPY"], files)));
    const logs = ["M.LAST", ...(retcode === "CC 0000" ? ["M.CLOSED"] : []), "M.SIBA2"];
    const count = await expectCommits(site, PAST.now + witness.commits);
    await expectRecovery(site, ["M.FULL", "M.DELTA"], count, logs).catch((error) => {
      // A log whose own write the host refused has lost blocks, and then REGENERATE must say so.
      const hadWriteError = witness.jobs[0]?.retcode === "ABEND S001";
      if (!(hadWriteError && /the input lacks|not in the input/.test(error.message))) throw error;
    });
  },
};

const REPLACEMENT = job(
  "WORK",
  "//S EXEC PGM=IEBGENER",
  "//SYSPRINT DD DUMMY",
  "//SYSIN DD DUMMY",
  "//SYSUT1 DD DSN=M.OLD,DISP=(OLD,DELETE,KEEP)",
  "//SYSUT2 DD DSN=M.NEW,DISP=(NEW,CATLG,DELETE),SPACE=(TRK,1)",
);

const catalogUpdate: Scenario = {
  prepare: (site) => site.putDataset("M.OLD", "MOVE THIS\n"),
  work: submitting(REPLACEMENT),
  async restart(site, witness) {
    const isMove = (name: string) => name === "M.OLD" || name === "M.NEW";
    const cataloged = (await namesOf(site, "M")).filter(isMove);
    const stored = await onDisk(site, ({ volumes }) =>
      volumes.list().flatMap(({ serial }) => volumes.contents(serial)),
    );
    deepStrictEqual(stored.map(({ name }) => name).filter(isMove), cataloged);
    deepStrictEqual(cataloged, [hasEnded(witness) ? "M.NEW" : cataloged[0]]);
    if (cataloged[0] === "M.OLD") await runWell(site, REPLACEMENT);
    deepStrictEqual(await textOf(site, "M.NEW"), "MOVE THIS\n");
  },
};

export const SCENARIOS: Record<string, Scenario> = {
  SAVE: offlineSave("SAVE", [], (gcb) => gcb.fullSaveNumber === 2),
  "SAVE DELTA": offlineSave("SAVE DELTA", ["M.FULL", "M.DELTA"], (gcb) => gcb.deltaSaveNumber === 2),
  "online SAVE": onlineSave,
  RESTORE: databaseRestore("RESTORE OVERWRITE", ["M.FULL"], PAST.full),
  "RESTORE DELTA": databaseRestore("RESTORE DELTA,OVERWRITE", ["M.FULL", "M.DELTA"], PAST.delta),
  "RESTORE FILES": fileRestore("RESTORE FILES=1,OVERWRITE"),
  "RESTORE FMOVE": fileRestore("RESTORE FMOVE=1,DSRABN=100,OVERWRITE"),
  MERGE: merge,
  PLCOPY: logCopy,
  ADALOD: load,
  commits,
  ADAEND: sessionEnd,
  autorestart,
  "sequential log": sequentialLog,
  "catalog update": catalogUpdate,
};
