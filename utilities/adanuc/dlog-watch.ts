/**
 * Tells the operator how full the DLOG area is, and stands in for the exit DSFEX1: whatever its name, it submits a
 * delta save when the usage reaches a threshold. The job is the text of DSFJCL, or else one of our own making.
 */
import type { Gcb } from "../../adabas/blocks/gcb.js";
import { COMPONENTS } from "../../adabas/blocks/geometry.js";
import { dlogUsagePercent } from "../../adabas/delta/dlog.js";
import type { Nucleus } from "../../adabas/nucleus/nucleus.js";
import { Failure } from "../../datasets/failure.js";
import { containerName } from "../adarun/containers.js";
import type { StatementContext } from "../adarun/define.js";
import type { NucleusStep } from "../adarun/nucleus-link.js";
import type { Task } from "../task.js";
import { say, warn } from "./console.js";
import { deltaSaveStatus, NEARLY_FULL_PERCENT } from "./displays.js";
import { ddStatement, dsimBeside, timeQualifiers } from "./exits.js";
import * as messages from "./messages.js";

const JOB_FILE = "DSFJCL";
const DEFAULT_THRESHOLD = 75;
const TOLD_PERCENTS = [50, 75, NEARLY_FULL_PERCENT, 95];

/** Undefined while logging is off. */
function usageOf(gcb: Gcb): number | undefined {
  return gcb.deltaSave === "enabled" ? dlogUsagePercent(gcb) : undefined;
}

export function hasDlogNews({ state, database }: Nucleus): boolean {
  return state.deltaSave && !state.startedReadOnly && usageOf(database.gcb) !== state.dlogPercentSeen;
}

export function* watchDlog(step: NucleusStep, nucleus: Nucleus): Task<void> {
  if (!hasDlogNews(nucleus)) return;
  const { state } = nucleus;
  const { gcb } = nucleus.database;
  const [before, now] = [state.dlogPercentSeen, usageOf(gcb)];
  state.dlogPercentSeen = now;
  if (now === undefined) {
    if (dlogUsagePercent(gcb) === 100) warn(step, messages.dlogOverflow());
    return say(step, ...deltaSaveStatus(gcb));
  }
  const hasReached = (percent: number): boolean => (before ?? 0) < percent && percent <= now;
  if (TOLD_PERCENTS.some(hasReached)) say(step, ...deltaSaveStatus(gcb));

  const exit = step.adarun.DSFEX1;
  if (exit === undefined || state.onlineSave || state.ending) return;
  const { threshold, job } = exitJobOf(step);
  if (!hasReached(threshold)) return;
  const qualifiers = `${timeQualifiers(step.context.clock.now())}.N${String(gcb.deltaSaveNumber + 1).padStart(4, "0")}`;
  const lines = (job ?? ownJob(step, nucleus)).map((line) => line.replaceAll("%SAVE", qualifiers));
  say(step, messages.exitSubmitted(exit, (yield* step.context.submit(lines)).join(", ")));
}

/** DSFJCL may begin with the card THRESHOLD=n. */
export function exitJobOf({ context }: Pick<StatementContext, "context">): { threshold: number; job?: string[] } {
  const cards = context.files.has(JOB_FILE) ? context.files.readCards(JOB_FILE) : [];
  const [first] = cards;
  const given = /^THRESHOLD=(.*)$/.exec(first?.text ?? "")?.[1];
  if (given !== undefined && !/^[1-9]\d?$/.test(given)) {
    throw new Failure(messages.badSetUp(`THRESHOLD=${given} in ${JOB_FILE} is no percentage from 1 to 99`), {
      place: first,
    });
  }
  const job = cards.slice(given === undefined ? 0 : 1).map(({ text }) => text);
  return { threshold: Number(given ?? DEFAULT_THRESHOLD), job: job.length > 0 ? job : undefined };
}

function ownJob(step: NucleusStep, { database }: Nucleus): string[] {
  const { context, adarun } = step;
  const containers = COMPONENTS.flatMap((component) =>
    database.geometry[component].containers.map(({ number }) => containerName(context.files, component, number)),
  );
  const dsim = dsimBeside(step);
  return [
    "//DSFSAVE JOB",
    "//SAVE EXEC PGM=ADARUN",
    ...containers.flatMap((name) => ddStatement(name, context.files.openDirect(name).info)),
    ...(dsim ? ddStatement("DDDSIMR1", dsim) : []),
    `//DDSAVE1 DD DSN=ADABAS.DB${String(adarun.DBID).padStart(3, "0")}.DELTA.%SAVE,`,
    // The job can fail after the database has counted the save.
    "//  DISP=(NEW,CATLG,CATLG),UNIT=TAPE",
    "//DDPRINT DD SYSOUT=*",
    "//DDDRUCK DD SYSOUT=*",
    "//DDCARD DD *",
    `ADARUN PROG=ADASAV,DBID=${adarun.DBID},DEVICE=${adarun.DEVICE.name},DSF=YES`,
    "//DDKARTE DD *",
    "ADASAV SAVE DELTA",
  ];
}
