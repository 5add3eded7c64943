/**
 * The frame of every record of a save. The layout is this emulator's own. Integers are unsigned and big-endian.
 * The first nine bytes stay as they are in all versions, so that a newer save is told from a damaged one.
 *
 *   offset  bytes  field
 *        0      4  "ISAV" in EBCDIC
 *        4      4  CRC-32 of bytes 8 up to the end of the record
 *        8      1  format version
 *        9      1  type: 1 header, 2 more of the header, 3 blocks, 4 end of the section
 *       10      2  length of the record
 *       12      4  sequence number within the section, from 1
 *       16      4  the section's tag, which is the CRC-32 of its whole header
 *       20      1  in type 3: component, 0 for ASSO and 1 for DATA
 *       21      3    block size
 *       24      4    first RABN
 *       28      4    offset into the contents; 0 unless one block and its CRC-32 take several records
 *       32    ...  contents; in type 3 the CRC-32 of each block (4), and then the blocks
 */
import { crc32, crc32OfPart } from "../../datasets/checksum.js";
import type { BlockChecksums } from "../../datasets/disk.js";
import { shifted, shiftTable } from "../../datasets/joined-checksums.js";
import { wordsOf } from "../../datasets/rows.js";
import { NO_PREFIX, type SealedRow } from "../../datasets/sealed.js";
import type { Component } from "../blocks/geometry.js";
import type { BlockRun } from "./stream.js";

export const FORMAT_VERSION = 1;
export const FRAME_BYTES = 32;
export const CHECKSUM_BYTES = 4;
export const LONGEST_RECORD = 32_760;
export const RECORD_TYPES = { header: 1, moreHeader: 2, blocks: 3, end: 4 } as const;

const EYE_CATCHER = 0xc9e2c1e5;

export interface Frame {
  readonly type: number;
  readonly sequence: number;
  readonly tag: number;
}

export interface BlockAddress {
  readonly component: number;
  readonly blockSize: number;
  readonly rabn: number;
  readonly offset: number;
}

const NO_ADDRESS: BlockAddress = { component: 0, blockSize: 0, rabn: 0, offset: 0 };

/** Its contents are not copied behind its frame. */
export function encodeRecord(frame: Frame, contents: Buffer, address = NO_ADDRESS): SealedRow {
  const starts = Buffer.allocUnsafe(FRAME_BYTES);
  const seal = crc32(contents) | 0;
  putFrame(wordsOf(starts), 0, FRAME_BYTES + contents.length, frame, address, 0, 0);
  starts.writeInt32BE(shifted(crc32OfPart(starts, 8, FRAME_BYTES), shiftTable(contents.length)) ^ seal, 4);
  return { prefix: NO_PREFIX, starts, ends: contents, seals: [seal] };
}

/**
 * So many records that follow each other, each for `perRecord` blocks of the run, from `address` on. Their checksums are
 * joined from those of the blocks, so they vouch for the blocks as they were first read.
 */
export function encodeBlocks(
  frame: Frame,
  run: BlockRun,
  address: BlockAddress,
  records: number,
  perRecord: number,
): SealedRow {
  const { blockSize } = run;
  const [startBytes, endBytes] = [FRAME_BYTES + perRecord * CHECKSUM_BYTES, perRecord * blockSize];
  const [blockTable, endTable] = [shiftTable(blockSize), shiftTable(endBytes)];
  const starts = Buffer.allocUnsafe(records * startBytes);
  const words = wordsOf(starts);
  const first = address.rabn - run.rabn;
  const seals: number[] = [];
  for (let record = 0, at = 0; record < records; record++, at += startBytes) {
    putFrame(words, at, startBytes + endBytes, frame, address, record, record * perRecord);
    let seal = 0;
    for (let index = 0; index < perRecord; index++) {
      const checksum = checksumOf(run, first + record * perRecord + index);
      words.setInt32(at + FRAME_BYTES + index * CHECKSUM_BYTES, checksum);
      seal = shifted(seal, blockTable) ^ checksum;
    }
    words.setInt32(at + 4, shifted(crc32OfPart(starts, at + 8, at + startBytes), endTable) ^ seal);
    seals.push(seal);
  }
  const ends = run.blocks.subarray(first * blockSize, first * blockSize + records * endBytes);
  return { prefix: NO_PREFIX, starts, ends, seals };
}

/** The contents for one block that is too long for a record. */
export function longContents(run: BlockRun): Buffer {
  const contents = Buffer.allocUnsafe(CHECKSUM_BYTES + run.blockSize);
  contents.set(run.blocks, contents.writeInt32BE(checksumOf(run, 0)));
  return contents;
}

/** The contents begin at `start`. Undefined unless they are whole blocks. */
export function decodeBlocks(
  bytes: Buffer,
  start: number,
  component: Component,
  { rabn, blockSize }: BlockAddress,
): BlockRun | undefined {
  const count = (bytes.length - start) / (CHECKSUM_BYTES + blockSize);
  if (!Number.isInteger(count) || blockSize === 0) return undefined;
  const checksums: BlockChecksums = [];
  for (let index = 0; index < count; index++) checksums.push(bytes.readInt32BE(start + index * CHECKSUM_BYTES));
  return { component, rabn, blockSize, blocks: bytes.subarray(start + count * CHECKSUM_BYTES), checksums };
}

function checksumOf({ blocks, blockSize, checksums }: BlockRun, index: number): number {
  return checksums?.[index] || crc32(blocks.subarray(index * blockSize, (index + 1) * blockSize)) | 0;
}

/** All but the checksum, for the record that lies so many records and blocks behind `frame` and `address`. */
function putFrame(
  words: DataView,
  at: number,
  length: number,
  frame: Frame,
  address: BlockAddress,
  records: number,
  blocks: number,
): void {
  words.setUint32(at, EYE_CATCHER);
  words.setUint8(at + 8, FORMAT_VERSION);
  words.setUint8(at + 9, frame.type);
  words.setUint16(at + 10, length);
  words.setUint32(at + 12, frame.sequence + records);
  words.setUint32(at + 16, frame.tag);
  words.setUint32(at + 20, (address.component << 24) | address.blockSize);
  words.setUint32(at + 24, address.rabn + blocks);
  words.setUint32(at + 28, address.offset);
}

/** Whether job control has cut the blocks into the records that were written. */
export function isWholeRecord(record: Buffer): boolean {
  return isSaveRecord(record) && record.readUInt16BE(10) === record.length;
}

/** Tells a save from other data, such as a protection log behind it. */
export function isSaveRecord(record: Buffer): boolean {
  return record.length >= FRAME_BYTES && record.readUInt32BE(0) === EYE_CATCHER;
}

export function hasRightChecksum(record: Buffer): boolean {
  return record.length >= FRAME_BYTES && record.readUInt32BE(4) === crc32(record.subarray(8));
}

export function versionOf(record: Buffer): number {
  return record.readUInt8(8);
}

export function frameOf(record: Buffer): Frame {
  return { type: record.readUInt8(9), sequence: record.readUInt32BE(12), tag: record.readUInt32BE(16) };
}

export function addressOf(record: Buffer): BlockAddress {
  return {
    component: record.readUInt8(20),
    blockSize: record.readUIntBE(21, 3),
    rabn: record.readUInt32BE(24),
    offset: record.readUInt32BE(28),
  };
}
