/** Which logs a nucleus writes, by its parameters and job control. */
import type { LogIdentity } from "../../adabas/log/blocks.js";
import { LogDataset } from "../../adabas/log/log-dataset.js";
import { type LogEnd, type LogMedium, type LogPosition, LogWriter } from "../../adabas/log/log-writer.js";
import type { NucleusState } from "../../adabas/nucleus/state.js";
import { type DeviceType, findDeviceType } from "../../datasets/devices.js";
import { Failure } from "../../datasets/failure.js";
import type { Table } from "../../datasets/storage.js";
import type { AdarunParameters } from "../adarun/adarun-parameters.js";
import { openContainer } from "../adarun/containers.js";
import type { FileNeeds, StatementContext } from "../adarun/define.js";
import type { NucleusStep } from "../adarun/nucleus-link.js";
import * as messages from "./messages.js";

type LogKind = "PLOG" | "CLOG";

interface LogPlan {
  readonly logging: NucleusState["logging"];
  readonly numbers: readonly number[];
  readonly device: DeviceType;
  readonly blocks: number;
}

const SEQUENTIAL = { PLOG: "DDSIBA", CLOG: "DDLOG" };
/** The VSE unit of a sequential log on tape. */
const TAPE_UNITS = { PLOG: 14, CLOG: 12 };
const MOST_LOGS = 8;
const DESCRIPTORS_BYTES = 8;

export function planOf(kind: LogKind, adarun: AdarunParameters, files: StatementContext["context"]["files"]): LogPlan {
  const { count, size, device, dualSize, dualDevice } =
    kind === "PLOG"
      ? {
          count: adarun.NPLOG,
          size: adarun.PLOGSIZE,
          device: adarun.PLOGDEV,
          dualSize: adarun.DUALPLS,
          dualDevice: adarun.DUALPLD,
        }
      : {
          count: adarun.NCLOG,
          size: adarun.CLOGSIZE,
          device: adarun.CLOGDEV,
          dualSize: adarun.DUALCLS,
          dualDevice: adarun.DUALCLD,
        };
  const numbers = (length: number): number[] => Array.from({ length }, (_, index) => index + 1);
  const none = { numbers: [], device: adarun.DEVICE, blocks: 0 };
  if (kind === "PLOG" && adarun.READONLY) return { logging: "none", ...none };
  if (size !== undefined)
    return { logging: "multiple", numbers: numbers(count || 2), device: device ?? adarun.DEVICE, blocks: size };
  if (dualSize !== undefined)
    return { logging: "dual", numbers: numbers(2), device: dualDevice ?? adarun.DEVICE, blocks: dualSize };
  const sequential = files.describe(SEQUENTIAL[kind]);
  return { logging: sequential && sequential.medium !== "dummy" ? "sequential" : "none", ...none };
}

export function logNeeds({ adarun, context }: Pick<StatementContext, "adarun" | "context">): FileNeeds {
  const names = (["PLOG", "CLOG"] as const).flatMap((kind) =>
    planOf(kind, adarun, context.files).numbers.map((number) => `DD${kind}R${number}`),
  );
  return Object.fromEntries(names.map((name) => [name, { kind: "direct" }]));
}

export function checkLogParameters({ adarun, context, placeOf }: StatementContext): void {
  const { logging } = planOf("PLOG", adarun, context.files);
  const refuse = (keyword: string, rule: string): never => {
    throw new Failure(messages.badSetUp(rule), { place: placeOf(keyword) });
  };
  if (adarun.NPLOG > 0 && adarun.PLOGSIZE === undefined)
    refuse("NPLOG", "NPLOG needs PLOGSIZE, the number of blocks in each log");
  if (adarun.NCLOG > 0 && adarun.CLOGSIZE === undefined)
    refuse("NCLOG", "NCLOG needs CLOGSIZE, the number of blocks in each log");
  if (adarun.READONLY) return;
  // A private nucleus does without a log unless one is demanded.
  const demanded = adarun.PLOGRQ !== "NO" && (adarun.MODE === "MULTI" || adarun.given.has("PLOGRQ"));
  if (demanded && logging === "none")
    throw new Failure(messages.logRequired(adarun.PLOGRQ), { place: placeOf("PLOGRQ") });
  if (adarun.PLOGRQ === "FORCE" && !(adarun.UEX2 ?? adarun.UEX12)) refuse("PLOGRQ", "PLOGRQ=FORCE needs UEX2 or UEX12");
}

export function openLogDataset(
  { context, adarun }: NucleusStep,
  kind: LogKind,
  number: number,
  device: DeviceType,
): LogDataset {
  const { blocks } = planOf(kind, adarun, context.files);
  const dataset = new LogDataset(number, openContainer(context.files, kind, number, { device, blocks }), blocks);
  const { status, dbid } = dataset.header;
  const file = `DD${kind}R${number}`;
  if (status !== "empty" && dbid !== adarun.DBID) throw new Failure(messages.foreignLog(file, dbid), { file });
  return dataset;
}

/** The formatted protection logs in the job beyond NPLOG that this database has written to. */
export function spareLogs({ context: { files }, adarun }: NucleusStep): LogDataset[] {
  const { logging, numbers } = planOf("PLOG", adarun, files);
  const spare = Array.from({ length: logging === "multiple" ? MOST_LOGS : 0 }, (_, index) => index + 1)
    .filter((number) => !numbers.includes(number) && files.has(`DDPLOGR${number}`))
    .map((number) => new LogDataset(number, files.openDirect(`DDPLOGR${number}`)));
  return spare.filter((dataset) => dataset.sizeBlocks > 0 && dataset.header.dbid === adarun.DBID);
}

/**
 * An autorestart cannot read a sequential log back. So the site notes each one's end, under the name of the Associator,
 * and the commit that makes the log durable makes the note durable too.
 */
function sequentialEnds({ context }: NucleusStep): { ends: Table<LogEnd>; key: string } {
  const { name, volumes } = context.files.openDirect("DDASSOR1").info;
  return { ends: context.storage.table("sequential-logs"), key: `${name} ${volumes[0]}` };
}

/** Of the last sequential protection log that the database wrote. */
export function sequentialEnd(step: NucleusStep): LogEnd | undefined {
  const { ends, key } = sequentialEnds(step);
  return ends.get(key);
}

export function openLog(
  step: NucleusStep,
  kind: LogKind,
  identity: LogIdentity,
  position: LogPosition | undefined,
  inUse?: NucleusState["protectionLogs"],
): LogWriter | undefined {
  const { context, adarun } = step;
  const plan = planOf(kind, adarun, context.files);
  if (plan.logging === "none") return undefined;
  let medium: LogMedium;
  if (plan.logging === "sequential") {
    const { blockSize } = adarun.DEVICE.blocks[kind];
    const format = {
      layout: "V",
      blocked: false,
      recordLength: blockSize + DESCRIPTORS_BYTES / 2,
      blockSize: blockSize + DESCRIPTORS_BYTES,
    } as const;
    const sink = context.files.openOutput(SEQUENTIAL[kind], {
      format,
      insist: true,
      isLog: true,
      tapeUnit: TAPE_UNITS[kind],
    });
    const { ends, key } = sequentialEnds(step);
    const write = (block: Buffer, end: LogEnd): void => {
      sink.write(block);
      if (kind === "PLOG") ends.set(key, end);
    };
    medium = { kind: "sequential", blockSize, write, makeDurable: () => context.commit() };
  } else {
    const logs = inUse ?? plan.numbers.map((number) => ({ number, device: plan.device.name }));
    const datasets = logs.map(({ number, device }) =>
      openLogDataset(step, kind, number, findDeviceType(device) ?? plan.device),
    );
    medium = { kind: "datasets", datasets, overwrite: kind === "CLOG" };
  }
  return new LogWriter(medium, identity, () => context.clock.now(), position);
}
