import { readRecords, writeRecords, type FormattedSink } from "../../datasets/dataset-records.js";
import type { DiskDataset } from "../../datasets/disk.js";
import { Failure, SystemAbend } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import type { ProgramContext } from "../program.js";
import { catalogedDataset, checkNotHeld } from "../system/entries.js";
import { recordRefused, wrongKind } from "../system/messages.js";
import { datasetOf, eachRecord, formatForCopy, longestRecord } from "../system/records.js";
import { breathe, RECORDS_PER_BREATH, transfer, type Task } from "../task.js";
import { Parameters, type Planner } from "./session.js";
import {
  planReference,
  planSource,
  resolved,
  SOURCE_KEYWORDS,
  UNSUPPORTED_SELECTIONS,
  type Reference,
  type Source,
} from "./source.js";

const KEYWORDS = [
  ...SOURCE_KEYWORDS,
  "OUTFILE OFILE",
  "OUTDATASET ODS",
  "REPLACE REP",
  "NOREPLACE NREP",
  "REUSE RUS",
  "NOREUSE NRUS",
  "ERRORLIMIT ELIMIT",
];
const CARDS = { layout: "F", blocked: true, recordLength: 80 } as const;

interface Copy {
  readonly context: ProgramContext;
  readonly source: Source;
  readonly replace: boolean;
  readonly keepsRecords: boolean;
  written: number;
  /** Reports a record that is left out, and says whether the copy goes on. */
  refuse(number: number, cause: string): boolean;
}

export const planRepro: Planner = (command, prefix) => {
  const unsupported = [...UNSUPPORTED_SELECTIONS, "MERGECAT MRGC", "ENCIPHER ENCPHR", "DECIPHER DECPHR"];
  const parameters = new Parameters(command, command.parameters, { known: KEYWORDS, unsupported });
  const openSource = planSource(parameters, prefix);
  const reference = planReference(parameters, "OUT", prefix);
  const replace = parameters.oneOf("REPLACE", "NOREPLACE") === "REPLACE";
  const reuse = parameters.oneOf("REUSE", "NOREUSE") === "REUSE";
  const errorLimit = parameters.number("ERRORLIMIT", 1) ?? 4;
  return function* (session) {
    const { context, listing } = session;
    const source = openSource(session);
    const target = resolved(reference, session);
    const dataset = "file" in target ? datasetOf(context, target.file) : catalogedDataset(context, target.name);
    if (dataset && !("file" in target)) checkNotHeld(context, dataset.info.name);
    const cluster = dataset?.info.organization === "cluster" ? dataset.info : undefined;
    if (cluster && reuse && !cluster.reusable && cluster.usedTracks > 0)
      throw new Failure(wrongKind(cluster.name, "empty, nor defined with REUSE"));
    let errors = 0;
    const refuse = (number: number, cause: string): boolean => {
      listing.problem(
        new Failure(recordRefused(source.skipped + number, cause)),
        ++errors < errorLimit ? 8 : 12,
        command,
      );
      return errors < errorLimit;
    };
    const copy = { context, source, replace, keepsRecords: cluster !== undefined && !reuse, written: 0, refuse };
    yield* dataset && cluster?.key
      ? mergeByKey(copy, dataset, cluster.key)
      : copyInOrder(copy, openTarget(copy, target, dataset));
    listing.print(`NUMBER OF RECORDS PROCESSED WAS ${copy.written}`);
  };
};

function openTarget(
  { context, source, keepsRecords }: Copy,
  target: Reference,
  dataset: DiskDataset | undefined,
): FormattedSink {
  const given = "file" in target ? context.files.describe(target.file)?.format : dataset?.info.format;
  const format = formatForCopy(source.format ?? CARDS, given ?? {});
  if ("file" in target && dataset?.info.organization !== "cluster")
    return context.files.openOutput(target.file, { format });
  if (!dataset) throw new Error("a cataloged output was not found before its open");
  const { member, append } = "file" in target ? { member: undefined, append: false } : target;
  return writeRecords(context.storage, dataset, { member, append: keepsRecords || append, format });
}

function lengthFault(record: Buffer, format: RecordFormat): string | undefined {
  const longest = longestRecord(format);
  if (format.layout === "F" ? record.length === longest : record.length <= longest) return undefined;
  return `it has ${record.length} bytes, and the output takes ${format.layout === "F" ? "exactly" : "at most"} ${longest}`;
}

function* copyInOrder(copy: Copy, sink: FormattedSink): Task<void> {
  try {
    yield* eachRecord(copy.source.records, (record, number) => {
      const fault = lengthFault(record, sink.format);
      if (fault) return copy.refuse(number, fault);
      sink.write(record);
      return ++copy.written;
    });
  } finally {
    sink.close();
  }
}

/**
 * Writes the cluster anew from its old records and the input. No other job gets a turn meanwhile, so nothing is
 * committed and the old records can still be read: after a failure or a cancel, they all stay.
 */
function* mergeByKey(copy: Copy, cluster: DiskDataset, key: { length: number; offset: number }): Task<void> {
  const { storage } = copy.context;
  const keyOf = (record: Buffer): Buffer => record.subarray(key.offset, key.offset + key.length);
  const oldBlocks = cluster.readBlocks();
  const oldRecords = (copy.keepsRecords ? readRecords(cluster) : [])[Symbol.iterator]();
  let old = oldRecords.next();
  const sink = writeRecords(storage, cluster, { format: {} });
  const keepOldBefore = (bound: Buffer): void => {
    for (; !old.done && keyOf(old.value).compare(bound) < 0; old = oldRecords.next()) sink.write(old.value);
  };
  let previous: Buffer | undefined;
  let number = 0;
  let bytes = 0;
  const insert = (record: Buffer): string | undefined => {
    const fault =
      keyOf(record).length < key.length ? "it is too short to hold the key" : lengthFault(record, sink.format);
    if (fault) return fault;
    const order = previous ? keyOf(record).compare(previous) : 1;
    if (order <= 0) return order < 0 ? "its key is lower than the one before" : "its key is that of the record before";
    keepOldBefore((previous = keyOf(record)));
    if (!old.done && keyOf(old.value).equals(previous)) {
      if (!copy.replace) return "the cluster has a record with its key";
      old = oldRecords.next();
    }
    sink.write(record);
    bytes += record.length;
    copy.written++;
    return undefined;
  };
  let isWhole = false;
  try {
    for (const record of copy.source.records) {
      const fault = insert(record);
      number++;
      if (fault && !copy.refuse(number, fault)) break;
      if (number % RECORDS_PER_BREATH === 0) yield* breathe();
    }
    for (let kept = 1; !old.done; old = oldRecords.next(), kept++) {
      sink.write(old.value);
      if (kept % RECORDS_PER_BREATH === 0) yield* breathe();
    }
    sink.close();
    isWhole = true;
  } catch (error) {
    // A full cluster gives a condition code, where a full sequential data set abends.
    throw error instanceof SystemAbend && error.details.abend?.code.endsWith("37") ? new Failure(error.report) : error;
  } finally {
    if (!isWhole) {
      const restored = cluster.writeBlocks();
      for (const block of oldBlocks) restored.write(block);
      restored.close();
    }
  }
  yield* transfer(bytes);
}
