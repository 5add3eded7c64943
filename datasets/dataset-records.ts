/** Disk data sets as records. */
import type { BlockWriting, DiskDataset } from "./disk.js";
import { Failure } from "./failure.js";
import type { RecordFormat, Sink } from "./formats.js";
import { keyOutOfOrder } from "./messages.js";
import { blockInto, completeFormat, deblock } from "./records.js";
import type { Storage } from "./storage.js";

export interface FormattedSink extends Sink {
  readonly format: RecordFormat;
}

/** Later formats win. A layout brings its own blocking and lengths, unless the earlier format has the same layout. */
export function mergeFormats(...formats: readonly (Partial<RecordFormat> | undefined)[]): Partial<RecordFormat> {
  let merged: Partial<RecordFormat> = {};
  for (const format of formats) {
    const given: Partial<RecordFormat> = Object.fromEntries(
      Object.entries(format ?? {}).filter(([, value]) => value !== undefined),
    );
    const { recordLength, blockSize } = merged;
    const keepsBlockSize =
      (given.recordLength ?? recordLength) === recordLength && (given.layout ?? merged.layout) === merged.layout;
    merged = given.layout ? { recordLength, ...given } : { ...merged, ...given };
    merged = { ...merged, blockSize: given.blockSize ?? (keepsBlockSize ? blockSize : undefined) };
  }
  return merged;
}

/** Undefined for a data set that nothing has described. */
export function recordFormatOf(dataset: DiskDataset, given?: Partial<RecordFormat>): RecordFormat | undefined {
  const format = mergeFormats(dataset.info.format, given);
  const described = format.layout !== undefined && (format.recordLength ?? format.blockSize) !== undefined;
  return described ? completeFormat(format, "3390") : undefined;
}

export function readRecords(
  dataset: DiskDataset,
  member?: string,
  given?: Partial<RecordFormat>,
  scratch?: Buffer,
): Iterable<Buffer> {
  const format = recordFormatOf(dataset, given);
  const blocks = dataset.readBlocks(member, scratch);
  return format ? deblock(format, blocks) : blocks;
}

export interface WriteOptions extends BlockWriting {
  /** For what the data set leaves open. */
  readonly format: Partial<RecordFormat>;
  /** Wins over the data set's own format. */
  readonly override?: Partial<RecordFormat>;
}

export function writeRecords(
  storage: Pick<Storage, "volumes">,
  dataset: DiskDataset,
  options: WriteOptions,
): FormattedSink {
  const { member, append, isLog } = options;
  const deviceType = storage.volumes.find(dataset.info.volumes[0] ?? "")?.deviceType ?? "3390";
  const keepsRecords = append === true && dataset.info.usedTracks > 0;
  const merged = mergeFormats(options.format, dataset.info.format, keepsRecords ? undefined : options.override);
  const format = completeFormat(merged, deviceType);
  const blocks = dataset.writeBlocks({ member, append, isLog });
  dataset.update({ format });
  const records = blockInto(format, blocks);
  const { key } = dataset.info;
  const write: Sink["write"] = key ? inKeyOrder(dataset, key, records) : (record) => records.write(record);
  return { format, write, close: () => records.close() };
}

/** Keeps a key-sequenced cluster in order, whichever program writes it. */
function inKeyOrder(dataset: DiskDataset, key: { length: number; offset: number }, records: Sink): Sink["write"] {
  const keyOf = (record: Buffer): Buffer => record.subarray(key.offset, key.offset + key.length);
  let previous: Buffer = Buffer.alloc(0);
  for (const record of readRecords(dataset)) previous = keyOf(record);
  return (record) => {
    if (keyOf(record).length < key.length || keyOf(record).compare(previous) <= 0) {
      throw new Failure(keyOutOfOrder(dataset.info.name, keyOf(record).toString("hex").toUpperCase()));
    }
    previous = Buffer.from(keyOf(record));
    records.write(record);
  };
}
