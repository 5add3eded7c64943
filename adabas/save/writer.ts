/**
 * Writes a stream of blocks as a save. The stream is cut into pieces, one for each drive, and a piece into sections,
 * one for each volume. A section is whole only with its end record, so a save that stops early passes for none.
 */
import { crc32 } from "../../datasets/checksum.js";
import { Failure } from "../../datasets/failure.js";
import type { Sink } from "../../datasets/formats.js";
import { type SealedRow, writeRow } from "../../datasets/sealed.js";
import { COMPONENTS } from "../blocks/geometry.js";
import { changedFileBits, encodeDescription, encodeHeader, encodeSectionEnd, type SaveDescription } from "./header.js";
import { unfitOutput } from "./messages.js";
import {
  type BlockAddress,
  CHECKSUM_BYTES,
  encodeBlocks,
  encodeRecord,
  type Frame,
  FRAME_BYTES,
  longContents,
  LONGEST_RECORD,
  RECORD_TYPES,
} from "./record.js";
import { type BlockRun, countOf, END_OF_SAVE, positionOf, sliceRun, type Span } from "./stream.js";
import { WholeRecords } from "./whole-records.js";

/** One output data set. */
export interface SaveOutput extends Sink {
  readonly longestRecord: number;
  readonly volume: string;
  /** Bytes that still fit on this volume. */
  readonly roomBytes: number;
  nextVolume(): void;
}

export interface Piece {
  /** The copies, which get the same records. */
  readonly outputs: readonly SaveOutput[];
  /** The position at which the next piece begins; `END_OF_SAVE` in the last. */
  readonly to: number;
}

export interface WrittenSection extends Span {
  readonly piece: number;
  readonly volume: number;
  /** The volume serial of each copy. */
  readonly serials: readonly string[];
  readonly blocks: number;
}

const SHORTEST_RECORD = 256;
/** The frame, and the descriptors of a variable record and its block. */
const OVERHEAD_BYTES = FRAME_BYTES + 8;
const END_RESERVE_BYTES = 128;

export class SaveWriter {
  readonly sections: WrittenSection[] = [];
  private readonly description: Buffer;
  private readonly contentBytes: number;
  private section = { piece: 1, volume: 1, from: 0, tag: 0, sequence: 0, blocks: 0 };
  private reached = 0;
  private readonly wholeRecords = new WholeRecords((run) => this.writeRun(run));

  constructor(
    description: SaveDescription,
    private readonly pieces: readonly Piece[],
  ) {
    const lengths = pieces.flatMap(({ outputs }) => outputs.map(({ longestRecord }) => longestRecord));
    const longest = Math.min(LONGEST_RECORD, ...lengths);
    if (longest < SHORTEST_RECORD) throw new Failure(unfitOutput(`its records hold only ${longest} bytes`));
    this.contentBytes = longest - FRAME_BYTES;
    this.description = encodeDescription(description);
    this.begin(1, 1, 0);
  }

  write(run: BlockRun): void {
    const start = positionOf(run.component, run.rabn);
    if (start < this.reached) throw new Error(`${run.component} RABN ${run.rabn} is out of order in a save`);
    this.reached = start + countOf(run);
    this.wholeRecords.add(run, this.blocksPerRecord(run));
  }

  /** Closes all outputs. `endBlock` is the PLOG block of an online save's SYN2 or SYN5. */
  finish(endBlock: number = 0, changedFiles: readonly number[] = []): readonly WrittenSection[] {
    this.wholeRecords.flush();
    while (this.section.piece < this.pieces.length) this.nextPiece();
    this.end(END_OF_SAVE, true, endBlock, changedFiles);
    return this.sections;
  }

  private get piece(): Piece {
    return this.pieces[this.section.piece - 1] as Piece;
  }

  private get roomBytes(): number {
    return (
      this.piece.outputs.reduce((least, { roomBytes }) => Math.min(least, roomBytes), Infinity) - END_RESERVE_BYTES
    );
  }

  private blocksThatFit(blockSize: number): number {
    const bytes = CHECKSUM_BYTES + blockSize;
    return Math.floor((this.roomBytes - Math.ceil(bytes / this.contentBytes) * OVERHEAD_BYTES) / bytes);
  }

  private blocksPerRecord({ blockSize }: BlockRun): number {
    return Math.max(1, Math.floor(this.contentBytes / (CHECKSUM_BYTES + blockSize)));
  }

  private writeRun(run: BlockRun): void {
    const start = positionOf(run.component, run.rabn);
    const count = countOf(run);
    const perRecord = this.blocksPerRecord(run);
    for (let done = 0; done < count;) {
      while (start + done >= this.piece.to) this.nextPiece();
      const fitting = this.blocksThatFit(run.blockSize);
      if (fitting < 1) this.nextVolume(start + done);
      else {
        const wanted = Math.min(count, this.piece.to - start) - done;
        // Near a volume's end the room is asked for anew after each record.
        const records = fitting >= 2 * wanted ? Math.max(1, Math.floor(wanted / perRecord)) : 1;
        const blocksEach = Math.min(perRecord, fitting, wanted);
        this.writeBlocks(run, done, records, blocksEach);
        done += records * blocksEach;
      }
    }
  }

  private writeBlocks(run: BlockRun, start: number, records: number, perRecord: number): void {
    const { blockSize } = run;
    const address = { component: COMPONENTS.indexOf(run.component), blockSize, rabn: run.rabn + start, offset: 0 };
    if (CHECKSUM_BYTES + blockSize <= this.contentBytes) {
      this.send(encodeBlocks(this.nextFrame(RECORD_TYPES.blocks), run, address, records, perRecord));
    } else {
      for (let index = 0; index < records; index++) {
        this.writeLongBlock(sliceRun(run, start + index, start + index + 1), {
          ...address,
          rabn: address.rabn + index,
        });
      }
    }
    this.section.blocks += records * perRecord;
  }

  private writeLongBlock(block: BlockRun, address: BlockAddress): void {
    const contents = longContents(block);
    for (let offset = 0; offset < contents.length; offset += this.contentBytes) {
      this.put(RECORD_TYPES.blocks, contents.subarray(offset, offset + this.contentBytes), { ...address, offset });
    }
  }

  private nextPiece(): void {
    const { to } = this.piece;
    this.end(to, true);
    this.begin(this.section.piece + 1, 1, to);
  }

  private nextVolume(from: number): void {
    const { piece, volume, blocks } = this.section;
    if (volume > 1 && blocks === 0) throw new Failure(unfitOutput("a new volume has no room for even one block"));
    this.end(from, false);
    for (const output of this.piece.outputs) output.nextVolume();
    this.begin(piece, volume + 1, from);
  }

  private begin(piece: number, volume: number, from: number): void {
    const header = encodeHeader({ piece, pieces: this.pieces.length, volume, from }, this.description);
    this.section = { piece, volume, from, tag: crc32(header), sequence: 0, blocks: 0 };
    for (let at = 0; at < header.length; at += this.contentBytes) {
      this.put(at === 0 ? RECORD_TYPES.header : RECORD_TYPES.moreHeader, header.subarray(at, at + this.contentBytes));
    }
  }

  private end(to: number, endsPiece: boolean, endBlock: number = 0, changed: readonly number[] = []): void {
    const { piece, volume, from, blocks } = this.section;
    const { outputs } = this.piece;
    this.put(
      RECORD_TYPES.end,
      encodeSectionEnd({ to, endsPiece, blocks, endBlock, changedFiles: changedFileBits(changed) }),
    );
    this.sections.push({ piece, volume, from, to, blocks, serials: outputs.map((output) => output.volume) });
    if (endsPiece) for (const output of outputs) output.close();
  }

  private put(type: number, contents: Buffer, address?: BlockAddress): void {
    this.send(encodeRecord(this.nextFrame(type), contents, address));
  }

  private nextFrame(type: number): Frame {
    return { type, sequence: this.section.sequence + 1, tag: this.section.tag };
  }

  private send(records: SealedRow): void {
    this.section.sequence += records.seals.length;
    for (const output of this.piece.outputs) writeRow(output, records);
  }
}
