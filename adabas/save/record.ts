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
 *       28      4    offset into that block; 0 unless a block is longer than a record
 *       32    ...  contents
 */
import { crc32 } from "../../datasets/checksum.js";
import type { Seal } from "../../datasets/formats.js";

export const FORMAT_VERSION = 1;
export const FRAME_BYTES = 32;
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

/** Builds the record in `buffer`, and gives that part of it. */
export function encodeRecord(buffer: Buffer, frame: Frame, contents: Buffer, address = NO_ADDRESS): Buffer {
  const record = buffer.subarray(0, FRAME_BYTES + contents.length);
  record.writeUInt32BE(EYE_CATCHER, 0);
  record.writeUInt8(FORMAT_VERSION, 8);
  record.writeUInt8(frame.type, 9);
  record.writeUInt16BE(record.length, 10);
  record.writeUInt32BE(frame.sequence, 12);
  record.writeUInt32BE(frame.tag, 16);
  record.writeUInt8(address.component, 20);
  record.writeUIntBE(address.blockSize, 21, 3);
  record.writeUInt32BE(address.rabn, 24);
  record.writeUInt32BE(address.offset, 28);
  record.set(contents, FRAME_BYTES);
  record.writeUInt32BE(crc32(record.subarray(8)), 4);
  return record;
}

export function sealOf(record: Buffer): Seal {
  return { checksum: record.readUInt32BE(4), coveredBytes: record.length - 8 };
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
