/** Opens a tape data set. What the labels can show is checked at once; damage shows when the reading reaches it. */
import { Failure } from "../failure.js";
import {
  noSuchTape,
  noSuchTapeFile,
  tapeDamaged,
  tapeLabelConflict,
  tapeVolumeMissing,
  wrongBlockCount,
  wrongTapeName,
} from "../messages.js";
import { itemsIn, type ReadRows, type Row } from "../rows.js";
import { UnclosedFile } from "../site/damage.js";
import type { TapeReader, TapeReadRequest, TapeVolume } from "../tape.js";
import { labelName } from "./labels.js";
import {
  abend,
  physicalFiles,
  rowsOf,
  SECTIONS_PER_FILE,
  type Section,
  type Shelf,
  type TapeFile,
  type TapeRecord,
} from "./layout.js";

export function openTapeReader(shelf: Shelf, request: TapeReadRequest): TapeReader {
  if (request.serials.length === 0)
    throw new Failure(noSuchTape("for this file: no volume is named"), abend("413", 0x34));
  if (request.labels !== "standard") {
    const volumes = request.serials.map((serial, index) =>
      unlabelledVolume(shelf, serial, index === 0 ? request.fileNumber : 1, request),
    );
    return { format: undefined, volumes };
  }
  const parts = labelledParts(shelf, request);
  if (!request.someVolumes) checkSequence(parts);
  return {
    format: parts[0]?.file.format,
    volumes: parts.map(({ tape, file }) =>
      volumeOf(tape.serial, dataOf(tape, file), (...how) => labelledRows(shelf, tape, file, ...how)),
    ),
  };
}

export function checkName(tape: TapeRecord, file: TapeFile, name: string): void {
  if (labelName(file.name) !== labelName(name)) {
    throw new Failure(wrongTapeName(tape.serial, file.fileNumber, file.name, name), abend("813", 4));
  }
}

export function damagedTape(serial: string, cause: string): Failure {
  return new Failure(tapeDamaged(serial, cause), abend("001", 4));
}

export function beyondEnd(tape: Pick<TapeRecord, "serial" | "damage">, fileNumber: number, count: number): Failure {
  if (tape.damage) return damagedTape(tape.serial, tape.damage.cause);
  return new Failure(noSuchTapeFile(tape.serial, fileNumber, count), abend("A13", 0x10));
}

export function labelConflict(tape: TapeRecord): Failure {
  return new Failure(tapeLabelConflict(tape.serial, tape.labelled), abend("613", 0x0c));
}

function mount(shelf: Shelf, serial: string): TapeRecord {
  const tape = shelf.current(serial);
  if (!tape) throw new Failure(noSuchTape(serial), abend("413", 4));
  return tape;
}

function unlabelledVolume(shelf: Shelf, serial: string, fileNumber: number, { labels }: TapeReadRequest): TapeVolume {
  const tape = mount(shelf, serial);
  if (labels === "none" && tape.labelled) throw labelConflict(tape);
  const files = physicalFiles(tape.sections);
  const section = files[fileNumber - 1];
  if (!section) throw beyondEnd(tape, fileNumber, files.length);
  return volumeOf(serial, section, function* (...how) {
    yield* rowsOf(shelf.site, serial, section, ...how);
    if (!section.marked) throw breakOff(tape, `File ${fileNumber}`, section.blocks);
  });
}

interface Part {
  readonly tape: TapeRecord;
  readonly file: TapeFile;
}

/** Volumes that are named after the data set's last are spares that it did not need. */
function labelledParts(shelf: Shelf, request: TapeReadRequest): Part[] {
  const parts: Part[] = [];
  for (const serial of request.serials) {
    const tape = mount(shelf, serial);
    if (!tape.labelled) throw labelConflict(tape);
    const fileNumber = parts.length === 0 ? request.fileNumber : 1;
    const file = tape.files[fileNumber - 1];
    if (!file) throw beyondEnd(tape, fileNumber, tape.files.length);
    checkName(tape, file, request.name ?? parts[0]?.file.name ?? file.name);
    parts.push({ tape, file });
    if (file.ending !== "continued") break;
  }
  return parts;
}

function checkSequence(parts: readonly Part[]): void {
  for (const [index, { tape, file }] of parts.entries()) {
    const missing = (cause: string): Failure => new Failure(tapeVolumeMissing(file.name, cause), abend("637", 4));
    if (file.volumeSequence !== index + 1) {
      throw missing(`${tape.serial} is its volume ${file.volumeSequence}, where volume ${index + 1} is needed`);
    }
    if (file.firstSerial !== parts[0]?.file.firstSerial)
      throw missing(`${tape.serial} belongs to the set that starts on ${file.firstSerial}`);
    if (index === parts.length - 1 && file.ending === "continued") throw missing(`it goes on after ${tape.serial}`);
  }
}

function dataOf(tape: TapeRecord, file: TapeFile): Section | undefined {
  return tape.sections[(file.fileNumber - 1) * SECTIONS_PER_FILE + 1];
}

function volumeOf(serial: string, data: Section | undefined, rows: TapeVolume["rows"]): TapeVolume {
  const isSealed = data !== undefined && data.sealedBlocks === data.blocks;
  return { serial, isSealed, rows, blocks: (scratch) => itemsIn(rows(scratch)) };
}

function* labelledRows(shelf: Shelf, tape: TapeRecord, file: TapeFile, ...how: Parameters<ReadRows>): Iterable<Row> {
  yield* rowsOf(shelf.site, tape.serial, dataOf(tape, file), ...how);
  if (file.ending === "cut") throw breakOff(tape, file.name, file.blocks);
  if (file.labelBlocks !== undefined && file.labelBlocks !== file.blocks) {
    throw new Failure(wrongBlockCount(tape.serial, file.name, file.blocks, file.labelBlocks), abend("237", 4));
  }
}

function breakOff(tape: TapeRecord, name: string, blocks: number): Failure {
  return tape.damage
    ? damagedTape(tape.serial, tape.damage.cause)
    : new UnclosedFile(`${name} on tape ${tape.serial}`, blocks);
}
