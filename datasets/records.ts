/**
 * Records in blocks. Callers see records without descriptors.
 *
 * A V block starts with a 4-byte descriptor, and so does each record or segment in it:
 *
 *   offset  bytes  field
 *        0      2  length, big-endian, the descriptor included
 *        2      1  in a spanned record's segment: 1 if more follows, plus 2 if it continues one; otherwise 0
 *        3      1  0
 */
import { Failure } from "./failure.js";
import type { RecordFormat, Sink } from "./formats.js";
import { LARGEST_BLOCK_SIZE, optimalBlockSize } from "./geometry.js";
import { badBlock, badFormat, wrongRecordLength } from "./messages.js";
import { lengthIn, type SealedRow, withPrefix, writeJoined, writeRow } from "./sealed.js";

export const DESCRIPTOR_BYTES = 4;
export const LARGEST_TAPE_BLOCK = 65_535;
const MORE_FOLLOWS = 1;
const CONTINUES = 2;

export type RecordKind = Pick<RecordFormat, "layout" | "blocked" | "spanned" | "control">;

/** Undefined if the text is no record format. T, track overflow, is accepted and means nothing here. */
export function parseRecfm(text: string): RecordKind | undefined {
  const match = /^(?:U|[FV](B?)(S?))T?([AM]?)$/.exec(text);
  if (!match) return undefined;
  const [, blocked, spanned, control] = match;
  return {
    layout: text.charAt(0) as RecordFormat["layout"],
    blocked: Boolean(blocked),
    ...(spanned ? { spanned: true } : {}),
    ...(control ? { control: control as "A" | "M" } : {}),
  };
}

/** "" if the layout is not known. */
export function recfmText({ layout, blocked, spanned, control }: Partial<RecordFormat>): string {
  return layout ? `${layout}${blocked ? "B" : ""}${spanned ? "S" : ""}${control ?? ""}` : "";
}

/** Fills in what follows from the rest. `deviceType` is a disk's, or "tape". A length or size of 0 counts as not given. */
export function completeFormat(partial: Partial<RecordFormat>, deviceType: string): RecordFormat {
  const givenSize = partial.blockSize ?? 0;
  const layout = partial.layout ?? (partial.recordLength ? "F" : "U");
  const overhead = layout === "V" ? DESCRIPTOR_BYTES : 0;
  const recordLength = layout === "U" ? 0 : partial.recordLength || givenSize - overhead;
  if (layout !== "U" && recordLength <= overhead) {
    throw conflict(`RECFM=${layout} needs an LRECL of at least ${overhead + 1}`);
  }
  const format = {
    layout,
    blocked: layout !== "U" && (partial.blocked ?? givenSize !== recordLength + overhead),
    ...(partial.spanned && layout !== "U" ? { spanned: true } : {}),
    ...(partial.control ? { control: partial.control } : {}),
    recordLength,
  };
  const complete = { ...format, blockSize: givenSize || optimalBlockSize(format, deviceType) };
  checkFormat(complete, deviceType === "tape" ? LARGEST_TAPE_BLOCK : LARGEST_BLOCK_SIZE);
  return complete;
}

function checkFormat({ layout, blocked, spanned, recordLength, blockSize }: RecordFormat, largest: number): void {
  if (blockSize > largest) throw conflict(`a block of ${blockSize} bytes is over the device's limit of ${largest}`);
  if (layout === "F" && blockSize % recordLength !== 0) {
    throw conflict(`BLKSIZE=${blockSize} is not a multiple of LRECL=${recordLength}`, 0x20);
  }
  if (layout === "F" && !blocked && blockSize !== recordLength) {
    throw conflict(`RECFM=F is unblocked, so BLKSIZE=${blockSize} must equal LRECL=${recordLength}`, 0x20);
  }
  const least = DESCRIPTOR_BYTES + (spanned ? DESCRIPTOR_BYTES + 1 : recordLength);
  if (layout === "V" && blockSize < least) {
    throw conflict(`variable records with LRECL=${recordLength} need a BLKSIZE of at least ${least}, not ${blockSize}`);
  }
}

function conflict(cause: string, reason = 0x34): Failure {
  return new Failure(badFormat(cause), { abend: { code: "013", reason } });
}

/** The records share memory with their blocks. */
export function deblock(format: RecordFormat, blocks: Iterable<Buffer>): Iterable<Buffer> {
  if (format.layout === "U") return blocks;
  return format.layout === "F" ? fixedRecords(format, blocks) : variableRecords(format, blocks);
}

function unreadable(format: RecordFormat, blockNumber: number, cause: string): Failure {
  return new Failure(badBlock(blockNumber, recfmText(format), cause), { abend: { code: "002", reason: 4 } });
}

function* fixedRecords(format: RecordFormat, blocks: Iterable<Buffer>): Iterable<Buffer> {
  const { recordLength } = format;
  let blockNumber = 0;
  for (const block of blocks) {
    blockNumber++;
    if (block.length % recordLength !== 0) {
      throw unreadable(format, blockNumber, `its ${block.length} bytes are not a multiple of LRECL=${recordLength}`);
    }
    for (let offset = 0; offset < block.length; offset += recordLength)
      yield block.subarray(offset, offset + recordLength);
  }
}

function* variableRecords(format: RecordFormat, blocks: Iterable<Buffer>): Iterable<Buffer> {
  let blockNumber = 0;
  let segments: Buffer[] = [];
  for (const block of blocks) {
    blockNumber++;
    if (block.length < DESCRIPTOR_BYTES || block.readUInt16BE(0) !== block.length) {
      throw unreadable(format, blockNumber, `it does not start with its length, ${block.length}`);
    }
    for (let offset = DESCRIPTOR_BYTES; offset < block.length;) {
      const length = offset + DESCRIPTOR_BYTES <= block.length ? block.readUInt16BE(offset) : 0;
      if (length < DESCRIPTOR_BYTES || offset + length > block.length) {
        throw unreadable(format, blockNumber, `the record descriptor at offset ${offset} is not valid`);
      }
      if (!format.spanned && length > format.recordLength) {
        throw unreadable(
          format,
          blockNumber,
          `a record of ${length} bytes is longer than LRECL=${format.recordLength}`,
        );
      }
      const flags = block.readUInt8(offset + 2);
      if ((flags !== 0 && !format.spanned) || Boolean(flags & CONTINUES) !== segments.length > 0) {
        throw unreadable(format, blockNumber, `the segment at offset ${offset} is out of place`);
      }
      const data = block.subarray(offset + DESCRIPTOR_BYTES, offset + length);
      offset += length;
      if (flags & MORE_FOLLOWS) segments.push(Buffer.from(data));
      else if (segments.length === 0) yield data;
      else {
        yield Buffer.concat([...segments, data]);
        segments = [];
      }
    }
  }
  if (segments.length > 0) throw unreadable(format, blockNumber, "the data ends within a spanned record");
}

export interface RecordSink extends Sink {
  /** Passes on the block being filled, however short, as before a commit or a change of volume. */
  flush(): void;
}

/** Closing it closes `blocks`, even if the last block cannot be written. */
export function blockInto(format: RecordFormat, blocks: Sink): RecordSink {
  return new Blocker(format, blocks);
}

class Blocker implements RecordSink {
  private readonly block: Buffer;
  private readonly emptyBytes: number;
  private usedBytes: number;

  constructor(
    private readonly format: RecordFormat,
    private readonly blocks: Sink,
  ) {
    this.block = Buffer.alloc(format.blockSize);
    this.usedBytes = this.emptyBytes = format.layout === "V" ? DESCRIPTOR_BYTES : 0;
  }

  write(record: Buffer): void {
    if (this.format.layout === "F") this.writeFixed(record);
    else if (this.format.layout === "V") this.writeVariable(record);
    else if (record.length > 0 && record.length <= this.block.length) this.blocks.write(record);
    else throw misfit(record, `1 to ${this.block.length}`);
  }

  /** The parts stay apart only in a record that is a block by itself. */
  writeSealed(row: SealedRow): void {
    const { block, format } = this;
    const length = lengthIn(row);
    if (format.layout === "U" && length <= block.length) return writeRow(this.blocks, row);
    const fits = length <= Math.min(format.recordLength - DESCRIPTOR_BYTES, this.roomBytes);
    if (format.layout !== "V" || format.blocked || !fits) return writeJoined(this, row);
    block.writeUInt16BE(length + 2 * DESCRIPTOR_BYTES, 0);
    block.writeUInt32BE((length + DESCRIPTOR_BYTES) * 0x10000, DESCRIPTOR_BYTES);
    writeRow(this.blocks, withPrefix(block.subarray(0, 2 * DESCRIPTOR_BYTES), row));
  }

  flush(): void {
    const length = this.usedBytes;
    if (length === this.emptyBytes) return;
    this.usedBytes = this.emptyBytes;
    if (this.format.layout === "V") this.block.writeUInt16BE(length, 0);
    this.blocks.write(this.block.subarray(0, length));
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.blocks.close();
    }
  }

  private writeFixed(record: Buffer): void {
    if (record.length !== this.format.recordLength) throw misfit(record, `${this.format.recordLength}`);
    if (!this.format.blocked) return this.blocks.write(record);
    this.block.set(record, this.usedBytes);
    this.usedBytes += record.length;
    if (this.usedBytes + record.length > this.block.length) this.flush();
  }

  private writeVariable(record: Buffer): void {
    const { recordLength, spanned, blocked } = this.format;
    const longest = recordLength - DESCRIPTOR_BYTES;
    if (record.length > longest) throw misfit(record, `at most ${longest}`);
    if (this.roomBytes < (spanned ? Math.min(1, record.length) : record.length)) this.flush();
    let rest = record;
    let flags = 0;
    while (rest.length > this.roomBytes) {
      const room = this.roomBytes;
      this.addSegment(rest.subarray(0, room), flags | MORE_FOLLOWS);
      this.flush();
      rest = rest.subarray(room);
      flags = CONTINUES;
    }
    this.addSegment(rest, flags);
    if (!blocked) this.flush();
  }

  private get roomBytes(): number {
    return this.block.length - this.usedBytes - DESCRIPTOR_BYTES;
  }

  private addSegment(data: Buffer, flags: number): void {
    const { block, usedBytes } = this;
    const length = data.length + DESCRIPTOR_BYTES;
    block.writeUInt32BE(length * 0x10000 + (flags << 8), usedBytes);
    block.set(data, usedBytes + DESCRIPTOR_BYTES);
    this.usedBytes += length;
  }
}

function misfit(record: Buffer, allowed: string): Failure {
  return new Failure(wrongRecordLength(record.length, allowed), { abend: { code: "002", reason: 0x18 } });
}
