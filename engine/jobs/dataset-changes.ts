/** The directives that change data sets and the catalog. */
import { readRecords, recordFormatOf, writeRecords } from "../../datasets/dataset-records.js";
import type { DiskDataset } from "../../datasets/disk.js";
import { Failure, type Message } from "../../datasets/failure.js";
import { RUN_BYTES } from "../../datasets/host/host.js";
import type { DatasetReference } from "../../jcl/bindings.js";
import type { Refusal, RequestOf } from "../../jcl/directives.js";
import { messages } from "../messages.js";
import type { Machine } from "../site/machine.js";
import { TEXT_FORMAT, textSink } from "../steps/dataset-records.js";
import type { QueuedJob } from "./job.js";
import { describeDisk, isCataloged, type Handlers } from "./queries.js";

export function refusal(refused: Refusal["refused"], { id, text, action }: Message, hint: string = action): Refusal {
  return { refused, id, text, hint };
}

function attempt<Result>(refused: Refusal["refused"], action: () => Result): Result | Refusal {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return refusal(error.details.abend?.code.endsWith("37") ? "noSpace" : refused, error.report, error.hint);
  }
}

export function datasetChanges(machine: Machine, job: QueuedJob): Handlers {
  const { storage } = machine;

  function change(
    reference: DatasetReference,
    action: (dataset: DiskDataset) => Refusal | undefined,
  ): Refusal | undefined {
    const dataset = storage.findDataset(reference.name, reference.volume);
    if (!dataset) return refusal("notFound", messages.datasetNotFound(reference.name, reference.volume));
    return attempt("invalid", () => action(dataset));
  }

  function inUse({ info }: DiskDataset): Refusal | undefined {
    const holder = machine.reservations.obstacle(info.name, true, job);
    return holder && refusal("invalid", messages.datasetInUse(info.name, holder.row.name));
  }

  return {
    create: (request) => create(machine, request),
    scratch: (reference) => change(reference, (dataset) => inUse(dataset) ?? void dataset.scratch()),
    rename: (request) => change(request, (dataset) => inUse(dataset) ?? rename(machine, dataset, request.newName)),
    catalog: (request) => attempt("invalid", () => catalog(machine, request)),
    uncatalog({ name }) {
      if (!storage.catalog.find(name)) return refusal("notFound", messages.datasetNotFound(name));
      return attempt("invalid", () => void storage.catalog.remove(name));
    },
    writeText: (request) =>
      change(request, (dataset) => {
        const lines = textSink(writeRecords(storage, dataset, { ...request, format: TEXT_FORMAT }), job.codePage);
        for (const line of request.lines) lines.write(line);
        return void lines.close();
      }),
    copyRecords: ({ from, to, append }) =>
      change(from, (source) =>
        change(to, (target) => {
          if (source.info.organization === "direct" && !target.info.organization)
            return void copyBlocks(source, target);
          const format = recordFormatOf(source) ?? TEXT_FORMAT;
          const sink = writeRecords(storage, target, { format, append });
          for (const record of readRecords(source)) sink.write(record);
          return void sink.close();
        }),
      ),
  };
}

/** The copy of a container is a container. Runs of zeros are not written, so it stays sparse. */
function copyBlocks(source: DiskDataset, target: DiskDataset): void {
  const [from, to] = [source.direct(), target.direct()];
  if (from.blockSize === undefined) return;
  to.format(from.blockSize, 0, from.formattedBlocks);
  const runBlocks = Math.ceil(RUN_BYTES / from.blockSize);
  const zeros = Buffer.alloc(runBlocks * from.blockSize);
  for (let block = 0; block < from.formattedBlocks; block += runBlocks) {
    const run = from.read(block, Math.min(runBlocks, from.formattedBlocks - block));
    if (!run.equals(zeros.subarray(0, run.length))) to.write(block, run);
  }
  to.sync();
}

function create({ storage, clock }: Machine, request: RequestOf<"create">): ReturnType<typeof describeDisk> | Refusal {
  for (const serial of request.volumes) {
    if (!storage.volumes.find(serial)) return refusal("noVolume", messages.volumeNotFound(serial));
    if (storage.volumes.open(serial, request.name)) {
      return refusal("duplicate", messages.duplicateDataset(request.name, `on volume ${serial}`));
    }
  }
  return attempt("noSpace", () => {
    const { info } = storage.volumes.create({ ...request, format: request.format ?? {}, created: clock.today() });
    return describeDisk(storage, info);
  });
}

function rename({ storage }: Machine, dataset: DiskDataset, newName: string): Refusal | undefined {
  const { name, volumes } = dataset.info;
  const cataloged = isCataloged(storage, dataset.info);
  if (cataloged && storage.catalog.find(newName))
    return refusal("duplicate", messages.duplicateDataset(newName, "in the catalog"));
  dataset.rename(newName);
  if (!cataloged) return undefined;
  storage.catalog.remove(name);
  storage.catalog.add({ kind: "dataset", name: newName, medium: "disk", volumes });
  return undefined;
}

export function catalog(
  { storage }: Machine,
  { replace, ...location }: RequestOf<"catalog">,
): { rolledOff: { name: string; scratched: boolean }[] } | Refusal {
  const entry = { kind: "dataset", ...location } as const;
  const present = storage.catalog.find(entry.name);
  if (present) {
    if (!replace || present.kind !== "dataset")
      return refusal("duplicate", messages.duplicateDataset(entry.name, "in the catalog"));
    storage.catalog.replace(entry);
    return { rolledOff: [] };
  }
  const rolledOff = storage.catalog.add(entry).map(({ name, medium, volumes }) => {
    const group = storage.catalog.find(name.slice(0, name.lastIndexOf(".")));
    const scratched = group?.kind === "generationGroup" && group.scratch && medium === "disk";
    if (scratched) storage.findDataset(name, volumes[0])?.scratch();
    return { name, scratched };
  });
  return { rolledOff };
}
