/** Every tape file and disk data set of a site, whether the catalog has it or not. */
import { readRecords } from "../../datasets/dataset-records.js";
import type { DiskDataset } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import { deblock } from "../../datasets/records.js";
import type { Storage } from "../../datasets/storage.js";
import type { TapeFileInfo } from "../../datasets/tape.js";
import { volumesFrom } from "../steps/tape-volumes.js";
import type { StoredData } from "./results.js";

export interface Sequential {
  readonly place: StoredData;
  records(): Iterable<Buffer>;
}

/** Damage is something to report here, and no reason to stop. */
export function attempt<Value>(read: () => Value): Value | Failure {
  try {
    return read();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

export function readable<Value>(read: () => Value): Value | undefined {
  const value = attempt(read);
  return value instanceof Failure ? undefined : value;
}

export function diskDatasets({ volumes }: Storage): DiskDataset[] {
  return volumes
    .list()
    .flatMap(({ serial }) =>
      volumes.contents(serial).flatMap((info) => (info.volumes[0] === serial && volumes.open(serial, info.name)) || []),
    );
}

export function placeOnDisk({ info }: Pick<DiskDataset, "info">): StoredData {
  return { dataset: info.name, medium: "disk", volumes: info.volumes, fileNumber: 1 };
}

export function sequentialData(storage: Storage): Sequential[] {
  const onDisk = diskDatasets(storage)
    .filter(({ info }) => info.organization === "sequential")
    .map((dataset) => ({ place: placeOnDisk(dataset), records: () => readRecords(dataset) }));
  const tapes = storage.tapes.list().filter(({ labelled }) => labelled);
  const onTape = tapes.flatMap(({ serial, files }) =>
    files
      .filter(({ volumeSequence }) => volumeSequence === 1)
      .map((file) => tapeFile(storage, file, volumesFrom(storage, serial, file))),
  );
  return [...onDisk, ...onTape];
}

function tapeFile({ tapes }: Storage, { name, fileNumber, format }: TapeFileInfo, serials: string[]): Sequential {
  function* blocks(): Iterable<Buffer> {
    for (const volume of tapes.read({ serials, fileNumber, labels: "standard" }).volumes) yield* volume.blocks();
  }
  return {
    place: { dataset: name, medium: "tape", volumes: serials, fileNumber },
    records: () => deblock(format, blocks()),
  };
}
