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
import type { Sealed } from "../../datasets/formats.js";
import { joinChecksums, shifted, shiftTable } from "../../datasets/joined-checksums.js";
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

/** A record in two parts, so that its blocks need not be copied behind their frame. */
export interface RecordParts {
  readonly start: Buffer;
  readonly end: Sealed;
}

/** The start is built in `buffer`. */
export function encodeRecord(buffer: Buffer, frame: Frame, contents: Buffer, address = NO_ADDRESS): RecordParts {
  return framed(buffer, FRAME_BYTES, { bytes: contents, checksum: crc32(contents) }, frame, address);
}

/**
 * For `count` blocks of the run, from `address` on. The record's checksum is joined from theirs, so it vouches for them
 * as they were first read.
 */
export function encodeBlocks(
  buffer: Buffer,
  frame: Frame,
  run: BlockRun,
  address: BlockAddress,
  count: number,
): RecordParts {
  const { blockSize } = run;
  const first = address.rabn - run.rabn;
  const table = shiftTable(blockSize);
  let joined = 0;
  for (let index = 0; index < count; index++) {
    const checksum = checksumOf(run, first + index);
    buffer.writeInt32BE(checksum, FRAME_BYTES + index * CHECKSUM_BYTES);
    joined = shifted(joined, table) ^ checksum;
  }
  const end = { bytes: run.blocks.subarray(first * blockSize, (first + count) * blockSize), checksum: joined };
  return framed(buffer, FRAME_BYTES + count * CHECKSUM_BYTES, end, frame, address);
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

function framed(buffer: Buffer, startBytes: number, end: Sealed, frame: Frame, address: BlockAddress): RecordParts {
  buffer.writeUInt32BE(EYE_CATCHER, 0);
  buffer.writeUInt8(FORMAT_VERSION, 8);
  buffer.writeUInt8(frame.type, 9);
  buffer.writeUInt16BE(startBytes + end.bytes.length, 10);
  buffer.writeUInt32BE(frame.sequence, 12);
  buffer.writeUInt32BE(frame.tag, 16);
  buffer.writeUInt8(address.component, 20);
  buffer.writeUIntBE(address.blockSize, 21, 3);
  buffer.writeUInt32BE(address.rabn, 24);
  buffer.writeUInt32BE(address.offset, 28);
  buffer.writeUInt32BE(joinChecksums(crc32OfPart(buffer, 8, startBytes), end.checksum, end.bytes.length), 4);
  return { start: buffer.subarray(0, startBytes), end };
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
