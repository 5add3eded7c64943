/** The sequential files of ADASAV. */
import { unfitOutput } from "../../adabas/save/messages.js";
import { SaveReader } from "../../adabas/save/reader.js";
import type { SavePart } from "../../adabas/save/scanner.js";
import type { Steps } from "../../adabas/save/stream.js";
import type { SaveOutput } from "../../adabas/save/writer.js";
import { Failure } from "../../datasets/failure.js";
import { DESCRIPTOR_BYTES } from "../../datasets/records.js";
import { writeRow } from "../../datasets/sealed.js";
import type { FileNeeds, StatementContext } from "../adarun/index.js";
import type { Files, InputOptions } from "../files.js";
import type { ProgramContext } from "../program.js";
import { type Task, transfer } from "../task.js";
import { sameOutput } from "./messages.js";
import { conflict, type OutputArguments } from "./parameters.js";

/** The VSE unit of number 1 is one more. */
const TAPE_UNITS = { DDSAVE: 10, DDREST: 10, DDDUAL: 20 };
const TAPE_BLOCK_BYTES = 32_760;
/** Half a track of a 3390. */
const DISK_BLOCK_BYTES = 27_998;
const PAUSE_BYTES = 1 << 20;
/** The log phase of a restore is short, and can be interrupted only where it pauses. */
export const LOG_PAUSE_BYTES = 1 << 15;

export function numberedFiles(stem: keyof typeof TAPE_UNITS, count: number): FileNeeds {
  const kind = stem === "DDSAVE" || stem === "DDDUAL" ? "output" : "input";
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  return Object.fromEntries(numbers.map((number) => [stem + number, { kind, tapeUnit: TAPE_UNITS[stem] + number }]));
}

export function outputFiles({ DRIVES, TWOCOPIES }: OutputArguments): FileNeeds {
  return { ...numberedFiles("DDSAVE", DRIVES), ...numberedFiles("DDDUAL", TWOCOPIES ? DRIVES : 0) };
}

export function validateOutputs(parameters: OutputArguments, statement: StatementContext): void {
  const { DRIVES, PERDRIVE } = parameters;
  if (PERDRIVE && PERDRIVE.length !== DRIVES) {
    throw conflict(`PERDRIVE has ${PERDRIVE.length} counts, but DRIVES is ${DRIVES}`, "PERDRIVE", statement);
  }
}

/** Two outputs that shared a data set or a tape would overwrite each other. */
export function requireSeparate(files: Files, outputs: readonly string[], others: readonly string[]): void {
  const taken = new Map<string, string>();
  for (const name of [...others, ...outputs]) {
    const { medium, dataset, member, volumes = [] } = files.describe(name) ?? {};
    const onDisk = dataset && `data set ${dataset}${member ? `(${member})` : ""} on ${volumes[0] ?? "disk"}`;
    const places = medium === "tape" ? volumes.map((volume) => `tape ${volume}`) : medium === "disk" ? [onDisk] : [];
    for (const place of places.filter((each) => each !== undefined)) {
      const other = taken.get(place);
      if (other && outputs.includes(name)) throw new Failure(sameOutput(name, other, place), { file: name });
      taken.set(place, name);
    }
  }
}

/** The copies of each drive. */
export function openOutputs(files: Files, parameters: OutputArguments): SaveOutput[][] {
  const needs = Object.entries(outputFiles(parameters));
  const outputs = needs.map(([name, { tapeUnit }]) => openOutput(files, name, tapeUnit));
  const { DRIVES } = parameters;
  return Array.from({ length: DRIVES }, (_, drive) => outputs.filter((_, index) => index % DRIVES === drive));
}

function openOutput(files: Files, name: string, tapeUnit: number | undefined): SaveOutput {
  const described = files.describe(name);
  if (described?.medium === "spool") throw new Failure(unfitOutput(`${name} is printed output`), { file: name });
  const blockSize = described?.format.blockSize || (described?.medium === "disk" ? DISK_BLOCK_BYTES : TAPE_BLOCK_BYTES);
  const format = { layout: "V", blocked: false, recordLength: blockSize - DESCRIPTOR_BYTES } as const;
  const output = files.openOutput(name, { format, tapeUnit });
  const { layout, recordLength } = output.format;
  if (layout === "F") throw new Failure(unfitOutput(`${name} has records of fixed length`), { file: name });
  return {
    longestRecord: layout === "U" ? output.format.blockSize : recordLength - DESCRIPTOR_BYTES,
    get volume() {
      return output.volume;
    },
    get roomBytes() {
      return output.roomBytes;
    },
    write: (record) => output.write(record),
    writeSealed: (row) => writeRow(output, row),
    nextVolume: () => output.nextVolume(),
    close: () => output.close(),
  };
}

/** The data sets and volumes of these files, one after the other. */
export function openParts(files: Files, needs: Readonly<Record<string, InputOptions>>): SavePart[] {
  return Object.entries(needs).flatMap(([file, options]) =>
    files.openInput(file, { ...options, someVolumes: true }).parts.map((part) => ({
      label: `${file} (${[part.dataset, part.volume].filter(Boolean).join(" on ")})`,
      file,
      dataset: part.dataset,
      volume: part.volume,
      sealedRows: part.sealedRows,
      records: (scratch) => part.records(scratch),
    })),
  );
}

export function openRestoreInput(files: Files, drives: number): SaveReader {
  return new SaveReader(openParts(files, numberedFiles("DDREST", drives)), "DDREST1");
}

/** Does long work, and gives other jobs a turn whenever `pauseBytes` have been moved. */
export function* perform<Result>(
  steps: Steps<Result>,
  context: Pick<ProgramContext, "progress">,
  totalBytes: number,
  pauseBytes: number = PAUSE_BYTES,
): Task<Result> {
  let moved = 0;
  let paidFor = 0;
  for (;;) {
    const step = steps.next();
    if (!step.done) moved += step.value;
    if (step.done || moved - paidFor >= pauseBytes) {
      context.progress(Math.min(moved, totalBytes), totalBytes);
      yield* transfer(moved - paidFor);
      paidFor = moved;
    }
    if (step.done) return step.value;
  }
}
