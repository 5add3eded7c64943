/** Turns the records of a save into sections and runs. No record leaves it before this or an earlier pass has checked it. */
import { DamagedData, Failure } from "../../datasets/failure.js";
import { RUN_BYTES } from "../../datasets/host/host.js";
import { itemIn, type ReadRows, type Row, rowOfOne } from "../../datasets/rows.js";
import { COMPONENTS } from "../blocks/geometry.js";
import { countFollowing, joinFollowing } from "./following.js";
import { decodeSectionEnd, decodeSectionStart, SECTION_BYTES, type SectionEnd, type SectionStart } from "./header.js";
import * as messages from "./messages.js";
import {
  addressOf,
  CHECKSUM_BYTES,
  decodeBlocks,
  FORMAT_VERSION,
  FRAME_BYTES,
  frameOf,
  hasRightChecksum,
  isSaveRecord,
  isWholeRecord,
  RECORD_TYPES,
  versionOf,
} from "./record.js";
import { type BlockRun, countOf, positionOf } from "./stream.js";

/** One data set or tape volume of the input. */
export interface SavePart {
  /** How messages speak of it. */
  readonly label: string;
  /** The logical file, for diagnostics. */
  readonly file?: string;
  readonly dataset?: string;
  readonly volume?: string;
  /** The same as `records`, if the site vouches for each one's checksum, since a save was written right there. */
  readonly sealedRows?: ReadRows;
  /** It may read into `scratch`, and then a record is valid until the next. */
  records(scratch?: Buffer): Iterable<Buffer>;
}

export interface ScannedBlocks {
  readonly kind: "blocks";
  readonly bytes: number;
  /** To be called once at the most, and before the scan goes on. */
  run(): BlockRun;
}

export type Scanned =
  | { readonly kind: "start"; readonly start: SectionStart; readonly description: Buffer; readonly part: SavePart }
  | ScannedBlocks
  | { readonly kind: "end"; readonly start: SectionStart; readonly end: SectionEnd };

interface OpenSection {
  readonly start: SectionStart;
  readonly tag: number;
  sequence: number;
  blocks: number;
  reached: number;
}

/**
 * A copy of a save may have its volume changes anywhere, so sections need not coincide with parts. `soundTags` has the
 * sections whose records an earlier scan found sound. The site's own checksums vouch that they are still the same.
 *
 * With `unchecked`, the records that follow another are judged by their frames alone. That is for a second pass
 * whose caller stores each block with the checksum that comes with it.
 */
export function* scanSave(
  parts: readonly SavePart[],
  soundTags: Set<number> = new Set(),
  unchecked = false,
): Iterable<Scanned> {
  const scanner = new Scanner(soundTags, unchecked);
  const scratch = Buffer.allocUnsafe(RUN_BYTES);
  for (const part of parts) {
    let number = 0;
    for (const row of part.sealedRows?.(scratch, unchecked) ?? rowsOfOne(part.records(scratch))) {
      for (let index = 0; index < row.count;) {
        const scanned = scanner.take(itemIn(row, index), part, number + index + 1);
        const following = scanned?.kind === "blocks" && row.count > 1 ? countFollowing(row, index) : 0;
        if (scanned?.kind === "blocks" && following > 0)
          yield scanner.takeFollowing(scanned.run(), row, index, following);
        else if (scanned) yield scanned;
        index += 1 + following;
      }
      number += row.count;
    }
  }
  scanner.requireClosed();
}

function* rowsOfOne(records: Iterable<Buffer>): Iterable<Row> {
  for (const record of records) yield rowOfOne(record);
}

class Scanner {
  private section: OpenSection | undefined;
  /** The beginnings of a header or block that is longer than a record. */
  private gathered: Buffer[] = [];
  private gatheredBytes = 0;
  private part: SavePart = { label: "the input", records: () => [] };
  private number = 0;

  constructor(
    private readonly soundTags: Set<number>,
    private readonly unchecked: boolean,
  ) {}

  take(record: Buffer, part: SavePart, number: number): Scanned | undefined {
    const isKnown = part.sealedRows ? !this.unchecked : this.section && this.soundTags.has(this.section.tag);
    const isSound = (isKnown && isWholeRecord(record)) || hasRightChecksum(record);
    if (isSound && frameOf(record).type === RECORD_TYPES.header) this.requireClosed();
    this.part = part;
    this.number = number;
    const details = { file: part.file };
    if (!isSaveRecord(record) && !isSound && !this.section && number === 1) {
      throw new Failure(messages.notASave(part.label, "it does not begin with a save's header"), details);
    }
    if (!isSound || !isSaveRecord(record)) throw this.damage("its checksum is wrong");
    if (versionOf(record) > FORMAT_VERSION) {
      throw new Failure(messages.newerSave(versionOf(record), FORMAT_VERSION), details);
    }

    const { type, sequence, tag } = frameOf(record);
    if (type === RECORD_TYPES.header) {
      const start = decodeSectionStart(record.subarray(FRAME_BYTES));
      this.section = { start, tag, sequence: 0, blocks: 0, reached: start.from };
    }
    const { section } = this;
    if (!section) throw this.damage("the header that belongs before it is missing");
    if (tag !== section.tag) throw this.damage("it comes from another save or volume");
    if (sequence !== ++section.sequence) throw this.damage(`it has number ${sequence}, not ${section.sequence}`);

    if (type === RECORD_TYPES.blocks) return this.takeBlocks(section, record);
    const contents = Buffer.from(record.subarray(FRAME_BYTES));
    if (type === RECORD_TYPES.end) return this.takeEnd(section, decodeSectionEnd(contents));
    const header = this.gather(contents, section.start.headerBytes);
    return header && { kind: "start", start: section.start, description: header.subarray(SECTION_BYTES), part };
  }

  /** `first` is the run of the record at `index`, which was the last to be taken. */
  takeFollowing(first: BlockRun, row: Row, index: number, records: number): Scanned {
    const section = this.section as OpenSection;
    const blocks = records * countOf(first);
    this.number += records;
    section.sequence += records;
    section.blocks += blocks;
    section.reached += blocks;
    return {
      kind: "blocks",
      bytes: (1 + records) * first.blocks.length,
      run: () => joinFollowing(first, row, index, records),
    };
  }

  requireClosed(): void {
    const { label, file } = this.part;
    if (this.section) throw new DamagedData(messages.truncatedSave(label, this.number), { file });
  }

  private takeBlocks(section: OpenSection, record: Buffer): Scanned | undefined {
    const address = addressOf(record);
    const { rabn, blockSize, offset } = address;
    const component = COMPONENTS[address.component];
    if (!component || offset !== this.gatheredBytes || positionOf(component, rabn) < section.reached) {
      throw this.damage("its blocks are out of order");
    }
    const isPiece = offset > 0 || record.length < FRAME_BYTES + CHECKSUM_BYTES + blockSize;
    const whole = isPiece ? this.gather(record.subarray(FRAME_BYTES), CHECKSUM_BYTES + blockSize) : record;
    if (!whole) return undefined;
    const run = decodeBlocks(whole, isPiece ? 0 : FRAME_BYTES, component, address);
    if (!run) throw this.damage("it does not hold whole blocks");
    section.blocks += countOf(run);
    section.reached = positionOf(component, rabn) + countOf(run);
    return { kind: "blocks", bytes: run.blocks.length, run: () => run };
  }

  private takeEnd({ start, tag, blocks, reached }: OpenSection, end: SectionEnd): Scanned {
    if (end.blocks !== blocks || end.to < reached || this.gatheredBytes > 0) {
      throw this.damage(`it closes ${end.blocks} blocks, but ${blocks} were read`);
    }
    this.section = undefined;
    this.soundTags.add(tag);
    return { kind: "end", start, end };
  }

  private gather(contents: Buffer, wantedBytes: number): Buffer | undefined {
    if (this.gatheredBytes === 0 && contents.length >= wantedBytes) return contents;
    this.gathered.push(Buffer.from(contents));
    this.gatheredBytes += contents.length;
    if (this.gatheredBytes < wantedBytes) return undefined;
    this.gatheredBytes = 0;
    return Buffer.concat(this.gathered.splice(0));
  }

  private damage(fault: string): DamagedData {
    return new DamagedData(messages.damagedSave(this.part.label, this.number, fault), { file: this.part.file });
  }
}
