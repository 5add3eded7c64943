/** Opens a nucleus on a step's containers: a new session, or one that an earlier command left. */
import { dlogRabns } from "../../adabas/blocks/gcb.js";
import { skippedBlocks } from "../../adabas/blocks/geometry.js";
import type { BlockStore } from "../../adabas/blocks/store.js";
import { Database } from "../../adabas/database.js";
import { removeDlog } from "../../adabas/delta/dlog.js";
import { Nucleus } from "../../adabas/nucleus/nucleus.js";
import { beginSession, prepareRestart, resumeSession } from "../../adabas/nucleus/restart.js";
import { type NucleusState, ownIdentity } from "../../adabas/nucleus/state.js";
import { Work } from "../../adabas/nucleus/work.js";
import { findDeviceType } from "../../datasets/devices.js";
import { Failure } from "../../datasets/failure.js";
import { openContainer, openContainers } from "../adarun/containers.js";
import { autorestartPending } from "../adarun/database-messages.js";
import { activeNucleus, openDatabase, requireGcb } from "../adarun/database.js";
import { findNucleus, type NucleusStep } from "../adarun/nucleus-link.js";
import { say, warn } from "./console.js";
import { deltaSaveStatus } from "./displays.js";
import { openLog, planOf, sequentialEnd, spareLogs } from "./logs.js";
import * as messages from "./messages.js";

const HIGHEST_SESSION = 0xffff;

function openDisk(step: NucleusStep): BlockStore {
  return openContainers(step.context.files, requireGcb(step).containers);
}

function openWork(step: NucleusStep): Work {
  const { workDevice, workBlocks } = requireGcb(step);
  const device = findDeviceType(workDevice) ?? step.adarun.DEVICE;
  const skipped = skippedBlocks(device, "WORK", 1);
  return new Work(
    openContainer(step.context.files, "WORK", 1, { device, blocks: workBlocks }),
    skipped,
    workBlocks - skipped,
  );
}

function assemble(step: NucleusStep, state: NucleusState, work: Work | undefined): Nucleus {
  const log = openLog(step, "PLOG", state.identity, state.protectionLog, state.protectionLogs);
  const commandLog = openLog(step, "CLOG", ownIdentity(state), state.commandLog);
  return new Nucleus({ disk: openDisk(step), work, log, commandLog, clock: step.context.clock }, state);
}

export function resumeNucleus(step: NucleusStep, state: NucleusState): Nucleus {
  const nucleus = assemble(step, state, state.startedReadOnly ? undefined : openWork(step));
  resumeSession(nucleus);
  return nucleus;
}

export function startNucleus(step: NucleusStep): Nucleus {
  const { context, adarun } = step;
  say(step, messages.starting());
  admit(step, openDatabase(step));
  const work = adarun.READONLY ? undefined : openWork(step);
  const autorestart = work !== undefined && prepareRestart(openDisk(step), work);
  const isUnopened = autorestart && work.header.opening !== "";
  const nucleus = assemble(step, newState(step, new Database(openDisk(step)), isUnopened), work);
  const { identity } = nucleus.state;
  const dropsDlog = !adarun.READONLY && adarun.DSF === false && dlogRabns(nucleus.database.gcb) !== undefined;

  const claim = (database: Database): void => {
    if (adarun.IGNDIB) database.dib.remove(({ jobId }) => !context.isJobActive(jobId));
    database.dib.updateState({
      nucleusActive: true,
      nucleusReadOnly: adarun.READONLY,
      autorestartPending: !adarun.READONLY,
      nucleusJobName: context.job.name,
      nucleusJobId: context.job.id,
      nucleusStartedAt: ownIdentity(nucleus.state).startedAt,
    });
    if (!adarun.READONLY)
      database.updateGcb({
        plogNumber: identity.plogNumber,
        sessionStartedAt: identity.startedAt,
        updatedSinceRestore: true,
        onlineSaveActive: false,
      });
    if (dropsDlog) removeDlog(database);
  };
  const former = autorestart ? { datasets: spareLogs(step), sequential: sequentialEnd(step) } : undefined;
  const restarted = beginSession(nucleus, claim, former);

  if (restarted) say(step, messages.autorestartDone(restarted.redoneUpdates, restarted.backedOutTransactions));
  if (dropsDlog) warn(step, messages.dlogRemoved());
  announce(step, nucleus);
  return nucleus;
}

function admit(step: NucleusStep, database: Database): void {
  const { context, adarun } = step;
  const other = activeNucleus(step, database) ?? findNucleus(context, adarun.DBID)?.nucleus.state.jobName;
  if (other !== undefined) throw new Failure(messages.alreadyActive(adarun.DBID, other));
  // A utility that began without a nucleus does not know of one, so any live entry counts.
  const holder = database.dib
    .entries()
    .find(
      ({ jobId, files, lock }) => context.isJobActive(jobId) || (files === "all" && lock !== "ACC" && !adarun.IGNDIB),
    );
  if (holder) throw new Failure(messages.utilityInDib(holder.utility, holder.jobName));
  if (adarun.READONLY && database.dib.state.autorestartPending) throw new Failure(autorestartPending(adarun.DBID));
  if (adarun.DSF === undefined && dlogRabns(database.gcb)) {
    const hint =
      "Add DSF=YES to the ADARUN cards. DSF=NO would remove the DLOG area, and end the chain of delta saves.";
    throw new Failure(
      messages.badSetUp("the database has a DLOG area, so the ADARUN parameter DSF may not be left out"),
      { hint, file: "DDCARD" },
    );
  }
}

/** `isUnopened`: the last session failed before its log had its first SYNC. A nucleus that logs goes on with it. */
function newState({ context, adarun }: NucleusStep, { gcb }: Database, isUnopened: boolean): NucleusState {
  const { TT, TNAA, TNAE, TNAX, READONLY, UTIONLY } = adarun;
  const { logging, numbers, device } = planOf("PLOG", adarun, context.files);
  const goesOn = isUnopened && logging !== "none" && adarun.PLOGRQ !== "SEL";
  const plogNumber = READONLY || goesOn ? gcb.plogNumber : (gcb.plogNumber % HIGHEST_SESSION) + 1;
  const now = context.clock.now();
  return {
    identity: { dbid: gcb.dbid, plogNumber, startedAt: goesOn ? gcb.sessionStartedAt : now },
    ...(goesOn && { restartedAt: now }),
    jobId: context.job.id,
    jobName: context.job.name,
    settings: { TT, TNAA, TNAE, TNAX, READONLY, UTIONLY },
    startedReadOnly: READONLY,
    deltaSave: adarun.DSF === true,
    logsOnlySaves: adarun.PLOGRQ === "SEL",
    logging,
    protectionLogs: numbers.map((number) => ({ number, device: device.name })),
    users: [],
    lastUserId: 0,
    fileLocks: {},
    sequence: 0,
    counts: { commands: 0, commits: 0, backouts: 0, logSwitches: 0 },
  };
}

function announce(step: NucleusStep, { state, database }: Nucleus): void {
  const log =
    state.logging === "none"
      ? "WITHOUT PROTECTION LOG"
      : `WITH PROTECTION LOG ${String(state.identity.plogNumber).padStart(5, "0")}`;
  say(
    step,
    messages.active("A D A B A S  V8.2.4  IS ACTIVE"),
    messages.active(`MODE = ${step.adarun.MODE}${state.startedReadOnly ? ", READ-ONLY" : ""}; NO RECOVERY LOG`),
    messages.logging(`NUCLEUS RUN ${log}`),
    ...(state.deltaSave ? [messages.deltaSaveMode(), ...deltaSaveStatus(database.gcb)] : []),
  );
}

/** The session must be quiet, and its log not blocked. */
export function endSession(step: NucleusStep, nucleus: Nucleus): void {
  for (const { id } of nucleus.state.users) nucleus.removeUser(id);
  nucleus.checkpoint({ name: "SYNS", type: 0x5b, detail: "SESSION END" });
  nucleus.close();
  say(step, messages.ended(nucleus.state.identity.plogNumber));
}
