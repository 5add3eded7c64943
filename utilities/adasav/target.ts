/** Checks the data sets that a restore of the whole database is about to overwrite. */
import { COMPONENTS } from "../../adabas/blocks/geometry.js";
import type { Gcb } from "../../adabas/blocks/gcb.js";
import type { ContainerStore } from "../../adabas/blocks/store.js";
import { Database } from "../../adabas/database.js";
import { dibConflict } from "../../adabas/messages.js";
import type { ContainerKind } from "../../datasets/devices.js";
import type { DirectAccess } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import { containerName, openContainer, openContainers } from "../adarun/containers.js";
import { notFormatted, nucleusIsActive } from "../adarun/database-messages.js";
import { activeNucleus, findGcb } from "../adarun/database.js";
import type { UtilityRun } from "../adarun/index.js";
import { findNucleus } from "../adarun/nucleus-link.js";
import type { Task } from "../task.js";
import { databaseExists } from "./messages.js";
import type { DatabaseRestoreArguments } from "./parameters.js";

const MOST_LOGS = 8;

/** Fails unless the containers have the saved layout. */
export function openTarget({ context, adarun }: UtilityRun, gcb: Gcb): ContainerStore {
  const { files } = context;
  const store = openContainers(files, gcb.containers);
  openContainer(files, "ASSO", 1, { device: adarun.DEVICE, blocks: 0 });
  for (const component of COMPONENTS) {
    for (const container of store.geometry[component].containers) {
      const spare = store.sets[component].datasetOf(container).formattedBlocks - container.blocks;
      if (spare === 0) continue;
      const file = containerName(files, component, container.number);
      const message = `${file} is ${spare} blocks larger than in the saved database, which will not use them.`;
      context.advise({ severity: "note", file, message });
    }
  }
  return store;
}

/** Not even on other containers: the restored database would be a second one of that ID. */
export function requireNoNucleus({ context }: UtilityRun, dbid: number): void {
  const nucleus = findNucleus(context, dbid)?.nucleus.state.jobName;
  if (nucleus === undefined) return;
  const hint = `End it with F ${nucleus},ADAEND. A copy in other containers can instead get an unused ID with NEWDBID.`;
  throw new Failure(nucleusIsActive(dbid, nucleus), { hint });
}

/** What a damaged database would say is unknown, and must not keep it from being restored. */
function unlessDamaged<Value>(read: () => Value): Value | "damaged" {
  try {
    return read();
  } catch (error) {
    if (error instanceof Failure) return "damaged";
    throw error;
  }
}

/** An unfinished restore is no database, and the DIB entry of a job that has ended protects nothing. */
export function requireOverwritable(run: UtilityRun, store: ContainerStore, overwrite: boolean): void {
  const gcb = unlessDamaged(() => findGcb(run));
  if (gcb === undefined) return;
  const present = new Database(store);
  const user = unlessDamaged(() => ({
    nucleus: activeNucleus(run, present),
    entry: present.dib.entries().find(({ jobId }) => jobId !== run.context.job.id && run.context.isJobActive(jobId)),
  }));
  if (user !== "damaged") {
    const { nucleus, entry } = user;
    if (nucleus) throw new Failure(nucleusIsActive(gcb === "damaged" ? run.adarun.DBID : gcb.dbid, nucleus));
    if (entry) throw new Failure(dibConflict("the database", entry.utility, entry.jobName, entry.ident));
  }
  if (overwrite || (gcb !== "damaged" && gcb.restoreInProgress)) return;
  const what = gcb === "damaged" ? "a damaged database" : `database ${gcb.dbid} (${gcb.name})`;
  throw new Failure(databaseExists(what), { place: run.placeOf() });
}

/** The target's data sets, if nothing has been written to any of them since it was formatted. */
export function blankDatasets(store: ContainerStore): DirectAccess[] | undefined {
  const datasets = COMPONENTS.flatMap((component) =>
    store.geometry[component].containers.map((container) => store.sets[component].datasetOf(container)),
  );
  return datasets.every((dataset) => dataset.isBlank()) ? datasets : undefined;
}

/** If the work fails, makes these data sets blank again. The Associator's come first, and with them the GCB goes. */
export function* blankOnFailure(datasets: readonly DirectAccess[], work: Task<void>): Task<void> {
  try {
    yield* work;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    for (const dataset of datasets) {
      dataset.reset(0, dataset.formattedBlocks);
      dataset.sync();
    }
    throw error;
  }
}

export interface Reset {
  readonly file: string;
  readonly kind: ContainerKind;
  readonly dataset: DirectAccess;
}

/** The Work and log data sets that the job names. What they hold belongs to the database that is being replaced. */
export function openResets({ context, adarun }: UtilityRun, { PLOGDEV, CLOGDEV }: DatabaseRestoreArguments): Reset[] {
  const { files } = context;
  const devices = { WORK: undefined, PLOG: PLOGDEV ?? adarun.DEVICE, CLOG: CLOGDEV ?? adarun.DEVICE };
  return (["WORK", "PLOG", "CLOG"] as const).flatMap((kind) =>
    Array.from({ length: MOST_LOGS }, (_, index) => index + 1).flatMap((number) => {
      const file = containerName(files, kind, number);
      if ((files.describe(file)?.medium ?? "dummy") === "dummy") return [];
      const device = devices[kind];
      const dataset = device ? openContainer(files, kind, number, { device, blocks: 1 }) : files.openDirect(file);
      if (dataset.formattedBlocks === 0) throw new Failure(notFormatted(file, dataset.info.name), { file });
      return [{ file, kind, dataset }];
    }),
  );
}

export function reset({ file, kind, dataset }: Reset, { context, printer }: UtilityRun): void {
  if (kind === "PLOG" && dataset.read(0, 1).some((byte) => byte !== 0)) {
    const message = `${file} had been written to, and is now reset. Whatever was not copied from it is lost.`;
    context.advise({ severity: "warning", file, message, hint: "Copy the protection logs before a restore." });
  }
  dataset.reset(0, dataset.formattedBlocks);
  dataset.sync();
  printer.print(`${file} (${dataset.info.name}) has been reset`);
}
