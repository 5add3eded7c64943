/** Moves data between the host and data sets. Text is translated; binary variable records keep their descriptors. */
import { mergeFormats, readRecords, recordFormatOf, writeRecords } from "../../datasets/dataset-records.js";
import type { DiskDataset } from "../../datasets/disk.js";
import { codePageNamed, type CodePage } from "../../datasets/ebcdic.js";
import { Failure } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import { RUN_BYTES } from "../../datasets/host/host.js";
import { completeFormat, deblock, DESCRIPTOR_BYTES, parseRecfm } from "../../datasets/records.js";
import type { Storage } from "../../datasets/storage.js";
import { decodeText, UnreadableText } from "../../jcl/reader/index.js";
import { messages } from "../messages.js";
import { RequestRefused } from "../refusal.js";
import type { CodePageName } from "../results.js";
import type { Machine } from "../site/machine.js";
import { textSink } from "../steps/dataset-records.js";

export interface GetOptions {
  readonly binary?: boolean;
  readonly codePage?: CodePageName;
}

export interface PutOptions extends GetOptions {
  /** For a new data set FB, and for an old one its own. */
  readonly recfm?: string;
  readonly lrecl?: number;
}

const QUALIFIER = "[A-Z@#$][A-Z0-9@#$-]{0,7}";
const NAME_WITH_MEMBER = new RegExp(
  `^(?=[^(]{1,44}(?:\\(|$))(${QUALIFIER}(?:\\.${QUALIFIER})*)(?:\\(([^()\\s]{1,64})\\))?$`,
);
const DIRECTORY_BLOCKS = 45;
const MOST_TEXT_MIB = 128;
const MOST_BINARY_MIB = 2048;

/** Other systems allow names that z/OS does not, so only a new name has to be a z/OS one. */
export function splitName(typed: string): { name: string; member?: string } {
  const [, name = "", member] = /^([^()]*)(?:\((.*)\))?$/s.exec(typed.toUpperCase().replace(/^'(.*)'$/, "$1")) ?? [];
  return { name, member };
}

export function* getDataset(machine: Machine, typed: string, options: GetOptions): Iterable<Buffer> {
  const { format, records } = openSource(machine.storage, typed);
  const codePage = codePageNamed(options.codePage ?? machine.settings.codePage);
  let run: Buffer[] = [];
  let runBytes = 0;
  for (const record of records) {
    if (!options.binary) run.push(Buffer.from(`${codePage.decode(record).replace(/ +$/, "")}\n`));
    else run.push(...(format?.layout === "V" ? [descriptorOf(record), record] : [record]));
    runBytes += record.length;
    if (runBytes < RUN_BYTES) continue;
    yield Buffer.concat(run);
    [run, runBytes] = [[], 0];
  }
  yield Buffer.concat(run);
}

function descriptorOf(record: Buffer): Buffer {
  const descriptor = Buffer.alloc(DESCRIPTOR_BYTES);
  descriptor.writeUInt16BE(record.length + DESCRIPTOR_BYTES);
  return descriptor;
}

export function openSource(
  storage: Storage,
  typed: string,
  volume?: string,
): { format?: RecordFormat; records: Iterable<Buffer> } {
  const { name, member } = splitName(typed);
  const entry = storage.catalog.resolve(name);
  if (entry?.kind === "generationGroup" && member !== undefined && /^(0|-\d+)$/.test(member)) {
    const generation = entry.generations.at(Number(member) - 1);
    if (generation) return openSource(storage, generation);
  }
  if (entry?.kind === "dataset" && entry.medium === "tape") {
    const tape = storage.tapes.read({
      serials: entry.volumes,
      fileNumber: entry.fileNumber ?? 1,
      labels: "standard",
      name: entry.name,
    });
    const blocks = (function* (): Iterable<Buffer> {
      for (const volume of tape.volumes) yield* volume.blocks();
    })();
    return { format: tape.format, records: tape.format ? deblock(tape.format, blocks) : blocks };
  }
  const dataset = storage.findDataset(name, volume);
  if (!dataset) throw new Failure(messages.datasetNotFound(name, volume));
  if (dataset.info.organization === "direct") return { records: directBlocks(dataset) };
  return { format: recordFormatOf(dataset), records: readRecords(dataset, member) };
}

function* directBlocks(dataset: DiskDataset): Iterable<Buffer> {
  const access = dataset.direct();
  for (let block = 0; block < access.formattedBlocks; block++) yield access.read(block, 1);
}

/** Returns the number of records. Nothing changes unless all of them fit. */
export function putDataset(machine: Machine, typed: string, content: Uint8Array | string, options: PutOptions): number {
  requirePuttable(content.length, options);
  const bytes = (): Buffer =>
    typeof content === "string"
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  return putRecords(machine, typed, options, (format, codePage) =>
    options.binary ? binaryRecords(bytes(), format) : textRecords(content, format, codePage),
  );
}

/** All of the content is in memory while it is checked. */
export function requirePuttable(bytes: number, { binary }: PutOptions): void {
  const most = binary ? MOST_BINARY_MIB : MOST_TEXT_MIB;
  if (bytes <= most * 2 ** 20) return;
  throw new RequestRefused(`the ${binary ? "data" : "text"} is larger than the limit of ${most} MiB`, {
    hint: "Put it in parts, and concatenate the data sets in the job that reads them.",
  });
}

/** `recordsFor` is called twice, to measure and to write, so that the records need not all be in memory. */
export function putRecords(
  machine: Machine,
  typed: string,
  options: PutOptions & { readonly volume?: string },
  recordsFor: (format: RecordFormat, codePage: CodePage) => Iterable<Buffer>,
): number {
  const { storage } = machine;
  const { name, member } = splitName(typed);
  const holder = machine.reservations.obstacle(name, member === undefined);
  if (holder) throw new Failure(messages.datasetInUse(name, holder.row.name));
  const existing = storage.findDataset(name, options.volume);
  if (!existing && options.volume) throw new Failure(messages.datasetNotFound(name, options.volume));
  if (existing?.info.organization === "direct") {
    throw new RequestRefused(`${name} is a formatted container`, { hint: "Only utilities write its blocks." });
  }
  const codePage = codePageNamed(options.codePage ?? machine.settings.codePage);
  const override = requestedFormat(options);
  const merged = mergeFormats({ layout: "F", blocked: true }, existing?.info.format, override);
  const format = completeFormat(
    { ...merged, recordLength: merged.recordLength ?? { F: 80, V: 32756, U: 0 }[merged.layout ?? "F"] },
    "3390",
  );

  const amount = { records: 0, bytes: 0 };
  for (const record of recordsFor(format, codePage)) {
    amount.records++;
    amount.bytes += record.length + DESCRIPTOR_BYTES;
  }
  const dataset = existing ?? create(machine, typed, format, amount);
  const sink = writeRecords(storage, dataset, { member, format, override });
  for (const record of recordsFor(format, codePage)) sink.write(record);
  sink.close();
  return amount.records;
}

export function requestedFormat({ recfm, lrecl }: PutOptions): Partial<RecordFormat> {
  const kind = recfm === undefined ? {} : parseRecfm(recfm.toUpperCase());
  if (!kind) throw new RequestRefused(`${recfm} is no record format`, { hint: "Use F, FB, V, VB or U." });
  if (lrecl !== undefined && !(Number.isInteger(lrecl) && lrecl >= 0))
    throw new RequestRefused("the record length must be a whole number");
  return { ...kind, recordLength: lrecl };
}

export function checkedNewName(typed: string): { name: string; member?: string } {
  const [, name, member] = NAME_WITH_MEMBER.exec(typed.toUpperCase()) ?? [];
  if (name === undefined) {
    throw new RequestRefused(`${typed} is no data set name`, {
      hint: "A name has up to 44 characters, in qualifiers of 1 to 8 that start with a letter: MY.INPUT or MY.LIB(MEMBER).",
    });
  }
  return { name, member };
}

function create(
  { storage, clock }: Machine,
  typed: string,
  format: RecordFormat,
  { records, bytes }: { records: number; bytes: number },
): DiskDataset {
  const { name, member } = checkedNewName(typed);
  if (storage.catalog.find(name))
    throw new Failure(messages.duplicateDataset(name, "in the catalog, and is not on disk"));
  const blocks = format.blocked ? Math.ceil(bytes / format.blockSize) : records;
  const size = { unit: format.blockSize, primary: blocks + 1, secondary: Math.ceil(blocks / 4) + 30, elastic: true };
  const space = member === undefined ? size : { ...size, primary: blocks + 30, directoryBlocks: DIRECTORY_BLOCKS };
  const organization = member === undefined ? "sequential" : "partitioned";
  const dataset = storage.volumes.create({ name, volumes: [], space, organization, format, created: clock.today() });
  storage.catalog.add({ kind: "dataset", name, medium: "disk", volumes: dataset.info.volumes });
  return dataset;
}

function linesOf(content: Uint8Array | string, codePage: CodePage): string[] {
  try {
    return decodeText(content, codePage);
  } catch (error) {
    if (!(error instanceof UnreadableText)) throw error;
    throw new RequestRefused(error.message, { hint: "Use --binary for a file that is not text." });
  }
}

export function* textRecords(content: Uint8Array | string, format: RecordFormat, codePage: CodePage): Iterable<Buffer> {
  const records: Buffer[] = [];
  const sink = textSink({ format, write: (record) => records.push(record), close: () => undefined }, codePage);
  for (const [index, line] of linesOf(content, codePage).entries()) {
    const lacking = line.match(/[^ -~]/gu)?.find((character) => !codePage.has(character));
    if (lacking !== undefined) {
      throw new RequestRefused(
        `line ${index + 1} has the character ${lacking}, which code page ${codePage.name} lacks`,
        {
          hint: "Change the character, choose another --codepage, or use --binary.",
        },
      );
    }
    sink.write(line);
    yield* records.splice(0);
  }
}

function* binaryRecords(bytes: Buffer, { layout, recordLength, blockSize }: RecordFormat): Iterable<Buffer> {
  let number = 1;
  const refuse = (problem: string, hint: string): never => {
    throw new RequestRefused(`record ${number} ${problem}`, { hint });
  };
  for (let offset = 0; offset < bytes.length; number++) {
    const left = bytes.length - offset;
    if (layout === "F" && left < recordLength)
      refuse(`has only ${left} of its ${recordLength} bytes`, "Give the right --lrecl.");
    const described = left < DESCRIPTOR_BYTES ? 0 : bytes.readUInt16BE(offset);
    if (layout === "V" && (described < DESCRIPTOR_BYTES || described > Math.min(left, recordLength))) {
      refuse(
        `has the length ${described} in its descriptor, where ${DESCRIPTOR_BYTES} to ${Math.min(left, recordLength)} would fit`,
        "Each record starts with two bytes of length, counting themselves, and two zero bytes. Check --lrecl too.",
      );
    }
    const length = { F: recordLength, V: described, U: blockSize }[layout];
    yield bytes.subarray(offset + (layout === "V" ? DESCRIPTOR_BYTES : 0), offset + length);
    offset += length;
  }
}
