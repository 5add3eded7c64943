/** The state of Delta Save in one database, from its nucleus or from its Associator. */
import { decodeGcb, dlogRabns, type Gcb, isGcb } from "../../adabas/blocks/gcb.js";
import { blocksIn, geometryOf, skippedBlocks } from "../../adabas/blocks/geometry.js";
import { ContainerStore } from "../../adabas/blocks/store.js";
import { Database } from "../../adabas/database.js";
import { countChangedBlocks } from "../../adabas/delta/changes.js";
import { dlogUsagePercent } from "../../adabas/delta/dlog.js";
import { utilityChangedRanges } from "../../adabas/delta/utility-changes.js";
import { DEVICE_TYPES } from "../../datasets/devices.js";
import type { DirectAccess } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import type { Storage } from "../../datasets/storage.js";
import { databaseNotFound } from "./messages.js";
import type { DeltaSaveStatus } from "./results.js";

/** `hasAllContainers` is false if only the first Associator data set can be read. */
export function deltaSaveStatusOf(database: Database, hasAllContainers: boolean): DeltaSaveStatus {
  const { gcb } = database;
  const area = dlogRabns(gcb);
  const isLogging = gcb.deltaSave === "enabled";
  const fcbs = isLogging ? database.fileNumbers().map((number) => database.readFcb(number)) : [];
  const canCount = isLogging && (hasAllContainers || database.geometry.ASSO.containerOf(gcb.dlogLastRabn).number === 1);
  const isoTime = (time: number): string | null => (time === 0 ? null : new Date(time).toISOString());
  const usage = { usedBlocks: gcb.dlogUsedBlocks, usagePercent: dlogUsagePercent(gcb) };
  return {
    status: gcb.deltaSave,
    dlog: area ? { blocks: blocksIn(area), firstRabn: area.first, lastRabn: area.last, ...usage } : null,
    fullSaveNumber: gcb.fullSaveNumber,
    fullSaveTime: isoTime(gcb.fullSaveAt),
    deltaSaveNumber: gcb.deltaSaveNumber,
    deltaSaveTime: isoTime(gcb.deltaSaveAt),
    changedBlocks: canCount ? countChangedBlocks(database, fcbs) : null,
    filesChangedByUtilities: fcbs.filter((fcb) => utilityChangedRanges(fcb).length > 0).map(({ number }) => number),
  };
}

/** Looks for the database's first Associator data set in the catalog. An original is preferred to its shadows. */
export function findAssociator(storage: Storage, dbid: number, named: string | undefined): Database {
  const onDisk = storage.catalog.list().filter((entry) => entry.kind === "dataset" && entry.medium === "disk");
  const found = (named === undefined ? onDisk.map(({ name }) => name) : [named]).flatMap((name) => {
    const dataset = storage.findDataset(name);
    const access = dataset?.info.organization === "direct" ? dataset.direct() : undefined;
    const gcb = access && gcbIn(access);
    return access && gcb?.dbid === dbid && !gcb.restoreInProgress ? [{ name, access, gcb }] : [];
  });
  const originals = found.filter(({ gcb }) => gcb.updatedSinceRestore);
  const [only, ...others] = originals.length === 1 ? originals : found;
  if (only && others.length === 0) {
    return new Database(new ContainerStore(geometryOf(only.gcb.containers), () => only.access));
  }
  const names = found.map(({ name }) => name);
  throw new Failure(databaseNotFound(dbid, names));
}

export function gcbIn(access: DirectAccess): Gcb | undefined {
  const fitting = DEVICE_TYPES.filter(({ blocks }) => blocks.ASSO.blockSize === access.blockSize);
  const blocks = fitting
    .map((device) => skippedBlocks(device, "ASSO", 1))
    .filter((first) => first + 2 <= access.formattedBlocks)
    .map((first) => access.read(first, 2))
    .find(isGcb);
  return blocks && decodeGcb(blocks);
}
