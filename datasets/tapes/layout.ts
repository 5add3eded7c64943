/**
 * What the tables hold about a tape; these shapes are part of the site's format. The AWSTAPE image is kept in sections,
 * one for each stretch between tape marks. Writing at some place drops the later sections from the list and leaves
 * their bytes alone, so the committed tape is whole until the next commit.
 */
import type { Failure } from "../failure.js";
import { itemsIn, type ReadRows, type Row } from "../rows.js";
import { readRuns, type Run } from "../site/runs.js";
import type { SiteFiles } from "../site/site-files.js";
import type { Table } from "../storage.js";
import type { TapeFileInfo } from "../tape.js";
import { rowsInChunks } from "./aws.js";
import { parseHeader, parseTrailer, serialInLabel, UNDESCRIBED, type FileLabels } from "./labels.js";

/** Header labels, data and trailer labels. */
export const SECTIONS_PER_FILE = 3;
const MOST_LABELS = 32;

export interface Section {
  /** Whole chunks, without the tape mark. */
  readonly runs: Run[];
  blocks: number;
  /** How many of them came with a seal from the program that wrote them. */
  sealedBlocks?: number;
  dataBytes: number;
  lastChunkLength: number;
  /** Whether a tape mark follows. Only the last section can lack it. */
  marked: boolean;
}

export interface TapeFile extends TapeFileInfo, FileLabels {
  /** What the trailer label counts. */
  readonly labelBlocks?: number;
}

export interface TapeRecord {
  readonly serial: string;
  /** Orders the tapes by their last write. */
  readonly written: number;
  readonly labelled: boolean;
  readonly sections: readonly Section[];
  readonly files: readonly TapeFile[];
  /** Of an imported image: what is wrong after the last section, and the bytes from there on. */
  readonly damage?: { readonly cause: string; readonly runs: Run[] };
}

/** What readers and writers need of the rack. */
export interface Shelf {
  readonly site: SiteFiles;
  readonly records: Table<TapeRecord>;
  readonly capacityBytes: number | undefined;
  /** The writer of each tape that is being written. */
  readonly mounted: Map<string, { save(): void; abandon(): void }>;
  /** With all that its writer has written. */
  current(serial: string): TapeRecord | undefined;
  /** Also gives up the data files that the tape no longer uses. */
  store(tape: Omit<TapeRecord, "written">): TapeRecord;
  scratchSerial(): string;
}

export function runsOf(tape: Pick<TapeRecord, "sections" | "damage"> | undefined): Run[] {
  return [...(tape?.sections ?? []).flatMap(({ runs }) => runs), ...(tape?.damage?.runs ?? [])];
}

export function rowsOf(
  site: SiteFiles,
  serial: string,
  section: Section | undefined,
  ...how: Parameters<ReadRows>
): Generator<Row> {
  return rowsInChunks(readRuns(site, section?.runs ?? [], `Tape ${serial}`, ...how));
}

export function labelsIn(site: SiteFiles, serial: string, section: Section | undefined): Buffer[] {
  const labels: Buffer[] = [];
  for (const block of itemsIn(rowsOf(site, serial, section))) if (labels.push(block) === MOST_LABELS) break;
  return labels;
}

/** The sections that hold a file for someone who counts tape marks. The last of two marks in a row only ends the tape. */
export function physicalFiles(sections: readonly Section[]): readonly Section[] {
  const last = sections.at(-1);
  return sections.length > 1 && last?.marked && last.blocks === 0 ? sections.slice(0, -1) : sections;
}

/** Finds the files of a tape by its labels, or else by its tape marks. */
export function survey(
  site: SiteFiles,
  serial: string,
  sections: readonly Section[],
): Pick<TapeRecord, "labelled" | "files"> {
  if (serialInLabel(labelsIn(site, serial, sections[0])[0]) === undefined) {
    const files = physicalFiles(sections).map(({ blocks, marked }, index): TapeFile => {
      const place = { fileNumber: index + 1, fileSequence: index + 1, firstSerial: serial, volumeSequence: 1 };
      return { ...place, name: "", created: "", format: UNDESCRIBED, blocks, ending: marked ? "complete" : "cut" };
    });
    return { labelled: false, files };
  }
  const files: TapeFile[] = [];
  for (let index = 0; index < sections.length; index += SECTIONS_PER_FILE) {
    const [headers, data, trailers] = sections.slice(index, index + SECTIONS_PER_FILE);
    const header = parseHeader(labelsIn(site, serial, headers));
    if (!header) break;
    const trailer = trailers?.marked ? parseTrailer(labelsIn(site, serial, trailers)) : undefined;
    const ending = trailer ? (trailer.continued ? "continued" : "complete") : "cut";
    files.push({
      ...header,
      fileNumber: files.length + 1,
      blocks: data?.blocks ?? 0,
      ending,
      labelBlocks: trailer?.blocks,
    });
    if (ending !== "complete") break;
  }
  return { labelled: true, files };
}

export function abend(code: string, reason: number): Failure["details"] {
  return { abend: { code, reason } };
}
