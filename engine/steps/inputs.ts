import { mergeFormats, readRecords, recordFormatOf } from "../../datasets/dataset-records.js";
import { Failure } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import { RUN_BYTES } from "../../datasets/host/host.js";
import { completeFormat, deblock, DESCRIPTOR_BYTES } from "../../datasets/records.js";
import { type ReadRows, withoutPrefixes } from "../../datasets/rows.js";
import type { TapeVolume } from "../../datasets/tape.js";
import type { Binding, Target } from "../../jcl/bindings.js";
import type { Card, Input, InputOptions, InputPart } from "../../utilities/files.js";
import { messages } from "../messages.js";
import { CARD_FORMAT, recordsAsCards } from "./dataset-records.js";
import { openDisk } from "./disk-files.js";
import type { StepScope } from "./scope.js";
import { readTape } from "./tape-files.js";

interface Source {
  readonly format: RecordFormat | undefined;
  readonly parts: readonly Omit<InputPart, "position">[];
  /** In-stream data keeps its places in the deck. */
  readonly cards?: readonly Card[];
}

export function openInput(scope: StepScope, bindings: readonly Binding[], options: InputOptions): Input {
  const sources = openSources(scope, bindings, options);
  const parts = sources.flatMap((source, position) => source.parts.map((part) => ({ ...part, position })));
  return {
    format: sources[0]?.format ?? declaredFormat(bindings[0]?.targets[0]),
    parts,
    records: () => recordsOf(parts),
    passingRecords: () => recordsOf(parts, Buffer.allocUnsafe(RUN_BYTES)),
  };
}

function recordsOf(parts: readonly InputPart[], scratch?: Buffer): Iterable<Buffer> {
  return inTurn(parts, (part) => part.records(scratch));
}

function inTurn<Part, Item>(parts: readonly Part[], read: (part: Part) => Iterable<Item>): Iterable<Item> {
  function* all(): Iterable<Item> {
    for (const part of parts) yield* read(part);
  }
  return parts.length === 1 && parts[0] ? read(parts[0]) : all();
}

export function readCards(scope: StepScope, bindings: readonly Binding[]): Card[] {
  return openSources(scope, bindings, {}).flatMap(
    ({ cards, parts }) =>
      cards?.map((card) => ({ ...card, text: card.text.trimEnd() })) ??
      parts.flatMap((part) => recordsAsCards(part.records(), scope.job.codePage, part.dataset)),
  );
}

function declaredFormat(target: Target | undefined): RecordFormat | undefined {
  const format = target?.format;
  return format?.layout && (format.recordLength ?? format.blockSize) ? completeFormat(format, "3390") : undefined;
}

/** Reading stops at a dummy, whatever follows it. */
function openSources(scope: StepScope, bindings: readonly Binding[], options: InputOptions): Source[] {
  const sources: Source[] = [];
  for (const binding of bindings) {
    for (const target of binding.targets) {
      const source = concerning(binding, () => openSource(scope, binding, target, options));
      if (!source) return sources;
      const parts = source.parts.map(({ records, sealedRows, ...part }) => ({
        ...part,
        records: (scratch?: Buffer) => guarded(binding, () => records(scratch)),
        sealedRows: sealedRows && ((...how: Parameters<ReadRows>) => guarded(binding, () => sealedRows(...how))),
      }));
      sources.push({ ...source, parts });
    }
  }
  return sources;
}

function openSource(scope: StepScope, binding: Binding, target: Target, options: InputOptions): Source | undefined {
  switch (target.kind) {
    case "dummy":
      return undefined;
    case "cards": {
      const width = target.cards.reduce(
        (most, card) => Math.max(most, card.text.trimEnd().length),
        target.format?.recordLength ?? CARD_FORMAT.recordLength,
      );
      const records = (): Buffer[] => target.cards.map((card) => scope.job.codePage.encode(card.text, width));
      const format = { ...CARD_FORMAT, recordLength: width, blockSize: width };
      return { format, parts: [{ dataset: binding.name, volume: "", records }], cards: target.cards };
    }
    case "disk": {
      const dataset = openDisk(scope, binding, target, false);
      const { name, volumes } = dataset.info;
      const records = (scratch?: Buffer): Iterable<Buffer> =>
        readRecords(dataset, target.member, target.format, scratch);
      // A missing member is found at open, not at the first read.
      dataset.readBlocks(target.member)[Symbol.iterator]().next();
      const part = { dataset: target.member ? `${name}(${target.member})` : name, volume: volumes[0] ?? "", records };
      return { format: recordFormatOf(dataset, target.format), parts: [part] };
    }
    case "tape": {
      const tape = readTape(scope, binding, target, options);
      if (!tape) return undefined;
      const format = completeFormat(mergeFormats({ layout: "U" }, tape.format, target.format), "tape");
      const dataset = target.name ?? binding.name;
      // A spanned record may go on on the next volume, so such a file is one part.
      const groups = format.spanned ? [tape.volumes] : tape.volumes.map((volume) => [volume]);
      const parts = groups.map((volumes) => ({
        dataset,
        volume: volumes[0]?.serial ?? "",
        sealedRows: sealedRowsOf(volumes, format, tape.format),
        records: (scratch?: Buffer) =>
          deblock(
            format,
            inTurn(volumes, (volume) => volume.blocks(scratch)),
          ),
      }));
      return { format, parts };
    }
    default:
      throw wrongMedium(binding, target, "something to read");
  }
}

/** A sealed block holds one record. Only the labels can tell whether it is being read as it was written. */
function sealedRowsOf(
  volumes: readonly TapeVolume[],
  format: RecordFormat,
  labelled?: RecordFormat,
): InputPart["sealedRows"] {
  const isAsWritten = format.layout === labelled?.layout && format.recordLength >= labelled.recordLength;
  if (!isAsWritten || !volumes.every(({ isSealed }) => isSealed)) return undefined;
  const descriptorBytes = format.layout === "V" ? 2 * DESCRIPTOR_BYTES : 0;
  return (...how) =>
    withoutPrefixes(
      inTurn(volumes, (volume) => volume.rows(...how)),
      descriptorBytes,
    );
}

const MEDIA: Record<Target["kind"], string> = {
  disk: "a disk data set",
  tape: "a tape",
  cards: "in-stream data",
  spool: "the spool",
  internalReader: "the internal reader",
  dummy: "a dummy",
  volume: "a whole volume",
};

export function wrongMedium(binding: Binding, target: Target, need: string): Failure {
  return new Failure(messages.wrongMedium(binding.name, MEDIA[target.kind], need), {
    file: binding.name,
    abend: { code: "013", reason: 0 },
  });
}

/** Makes a failure of the layers below name the file, so that its diagnostic points at the statement. */
export function naming(binding: Binding, error: unknown): unknown {
  if (!(error instanceof Failure) || error.details.file !== undefined) return error;
  // The same object, so that a program can still tell its kind.
  return Object.assign(error, { details: { ...error.details, file: binding.name } });
}

export function concerning<Result>(binding: Binding, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw naming(binding, error);
  }
}

function* guarded<Item>(binding: Binding, records: () => Iterable<Item>): Iterable<Item> {
  try {
    yield* records();
  } catch (error) {
    throw naming(binding, error);
  }
}
