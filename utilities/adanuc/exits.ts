/**
 * User exits 2 and 12. An exit's module is machine code, which is not run: whatever its name, it does what the sample
 * exits do, and submits a job that copies the log. The job is the text of COPYJCL, or else one of our own making.
 */
import type { LogDataset } from "../../adabas/log/log-dataset.js";
import type { Nucleus } from "../../adabas/nucleus/nucleus.js";
import { type NucleusState, ownIdentity } from "../../adabas/nucleus/state.js";
import type { NucleusStep, RunningNucleus } from "../adarun/nucleus-link.js";
import type { DatasetInfo } from "../../datasets/disk.js";
import type { Task } from "../task.js";
import { say } from "./console.js";
import { planOf } from "./logs.js";
import * as messages from "./messages.js";

type LogKind = "PLOG" | "CLOG";

const JOB_FILES = { PLOG: "COPYJCL", CLOG: "CLOGJCL" };

export function* announceFullLogs(step: NucleusStep, { parts, state }: Nucleus): Task<void> {
  for (const [kind, log] of [
    ["PLOG", parts.log],
    ["CLOG", parts.commandLog],
  ] as const) {
    for (const dataset of log?.filled.splice(0) ?? []) {
      if (kind === "PLOG") state.counts.logSwitches++;
      say(step, messages.logFull(`${kind}R${dataset.number}`));
      yield* callExit(step, state, kind, dataset, log?.datasets ?? []);
    }
  }
}

/** After a copy that leaves more to copy, unless a job that the exit submitted is still to do that. */
export function* recallExit({ step, nucleus }: RunningNucleus, kind: LogKind, copyJobId: string): Task<void> {
  const { parts, state } = nucleus;
  const { datasets = [], filled = [] } = (kind === "PLOG" ? parts.log : parts.commandLog) ?? {};
  const waiting = datasets.filter((dataset) => dataset.header.status === "full" && !filled.includes(dataset));
  const others = [...(state.exitCalls?.[kind]?.jobIds ?? []), ...waiting.map(({ header }) => header.copyingJobId)];
  const copying = new Set(others.filter((id) => id !== "" && id !== copyJobId && step.context.isJobActive(id)));
  if (waiting[0] && waiting.length > copying.size) yield* callExit(step, state, kind, waiting[0], datasets);
}

function* callExit(
  step: NucleusStep,
  state: NucleusState,
  kind: LogKind,
  full: LogDataset,
  datasets: readonly LogDataset[],
): Task<void> {
  const { context, adarun } = step;
  const exit = adarun.UEX2 ?? adarun.UEX12;
  if (exit === undefined) return;
  const given = context.files.has(JOB_FILES[kind])
    ? context.files.readCards(JOB_FILES[kind]).map(({ text }) => text)
    : undefined;
  const { jobIds = [], qualifiers: previous = "" } = state.exitCalls?.[kind] ?? {};
  const isOld = full.header.startedAt !== ownIdentity(state).startedAt;
  const last = [previous, ...(isOld ? qualifiersInUse(step, datasets) : [])].reduce((a, b) => (a > b ? a : b));
  // A job takes the oldest log, whichever it was submitted for, so the names must rise even when one is asked for again.
  const qualifiers = qualifiersOf(full) > last ? qualifiersOf(full) : following(last);
  const calls = { jobIds: jobIds.filter((id) => context.isJobActive(id)), qualifiers };
  state.exitCalls = { ...state.exitCalls, [kind]: calls };
  const lines = (given ?? ownJob(step, kind, datasets)).map((line) => line.replaceAll("%LOG", qualifiers));
  const submitted = yield* context.submit(lines);
  calls.jobIds.push(...submitted);
  say(step, messages.exitSubmitted(exit, submitted.join(", ")));
}

/**
 * Those that an earlier nucleus may have given out for the waiting logs. Its jobs may have left a part of a log under
 * one, or, after another's failure, an older log than the name says.
 */
function qualifiersInUse({ context }: NucleusStep, datasets: readonly LogDataset[]): string[] {
  const sessions = datasets
    .filter(({ header }) => header.status === "full")
    .map(({ header }) => timeQualifiers(header.startedAt));
  return sessions
    .flatMap((session) => context.storage.catalog.list(`**.${session}.B%%%%%%%`))
    .map(({ name }) => name.split(".").slice(-3).join("."));
}

function following(qualifiers: string): string {
  return qualifiers.replace(/\d+$/, (block) => String(Number(block) + 1).padStart(block.length, "0"));
}

/** Unique for each log that a database ever fills, and in their order. */
function qualifiersOf({ header }: LogDataset): string {
  return `${timeQualifiers(header.startedAt)}.B${String(header.firstBlockNumber).padStart(7, "0").slice(-7)}`;
}

export function timeQualifiers(time: number): string {
  const digits = new Date(time).toISOString().replace(/\D/g, "");
  return `D${digits.slice(2, 8)}.T${digits.slice(8, 14)}`;
}

export function ddStatement(name: string, { name: dataset, volumes }: DatasetInfo): string[] {
  return [`//${name} DD DSN=${dataset},`, `//  DISP=SHR,UNIT=SYSALLDA,VOL=SER=${volumes[0]}`];
}

/** The nucleus job's DDDSIMR1, or else the data set DSIMR1 that is cataloged beside its Associator. */
export function dsimBeside({ context: { files, storage } }: NucleusStep): DatasetInfo | undefined {
  if (files.has("DDDSIMR1")) return files.openDirect("DDDSIMR1").info;
  return storage.findDataset(`${files.openDirect("DDASSOR1").info.name.replace(/\.[^.]*$/, "")}.DSIMR1`)?.info;
}

function ownJob(step: NucleusStep, kind: LogKind, datasets: readonly LogDataset[]): string[] {
  const { adarun } = step;
  const { files } = step.context;
  const dbid = String(adarun.DBID).padStart(3, "0");
  const prefix = `ADABAS.DB${dbid}`;
  const associator = files.openDirect("DDASSOR1").info;
  const dsim = kind === "PLOG" && adarun.DSF ? dsimBeside(step) : undefined;
  const name = kind === "PLOG" ? "PLCOPY" : "CLCOPY";
  return [
    `//${name} JOB`,
    "//COPY EXEC PGM=ADARUN",
    ...ddStatement("DDASSOR1", associator),
    ...datasets.flatMap(({ number, access }) => ddStatement(`DD${kind}R${number}`, access.info)),
    ...(dsim ? ddStatement("DDDSIMR1", dsim) : []),
    `//DDSIAUS1 DD DSN=${prefix}.${kind}.%LOG,`,
    // The job can fail after it has emptied the log.
    "//  DISP=(NEW,CATLG,CATLG),UNIT=TAPE",
    "//DDPRINT DD SYSOUT=*",
    "//DDDRUCK DD SYSOUT=*",
    "//DDCARD DD *",
    `ADARUN PROG=ADARES,DBID=${adarun.DBID},DEVICE=${adarun.DEVICE.name}${dsim ? ",DSF=YES" : ""}`,
    "//DDKARTE DD *",
    `ADARES ${name} ${kind}DEV=${planOf(kind, adarun, files).device.name}`,
  ];
}
