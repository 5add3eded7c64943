/**
 * The host file of a direct data set is a row of equal slots:
 *
 *      offset      bytes  field
 *           0  blockSize  the block
 *   blockSize          4  its CRC-32, started from the block's number so that a misplaced block shows; big-endian
 *
 * A slot of zeros, or one beyond the file's end, is a formatted block that was never written.
 */
import { crc32 } from "../checksum.js";
import { isZero } from "../host/host.js";
import { joinChecksums } from "../joined-checksums.js";

export const CHECK_BYTES = 4;
/** Fewer blocks do not repay the table that joining their checksums takes. */
const MANY_BLOCKS = 64;

/** Fills `slots` from the start of `blocks`, of which the first has the number `first`. */
export function packSlots(slots: Buffer, blocks: Buffer, blockSize: number, first: number): void {
  const count = slots.length / (blockSize + CHECK_BYTES);
  for (let index = 0; index < count; index++) {
    const block = blockOf(blocks, blockSize, index);
    const start = index * (blockSize + CHECK_BYTES);
    slots.set(block, start);
    slots.writeUInt32BE(crc32(block, first + index), start + blockSize);
  }
}

/** Moves the blocks together at the start of `slots`. Gives the number of the first that fails its checksum, if any. */
export function unpackSlots(slots: Buffer, blockSize: number, first: number): number | undefined {
  const checks: number[] = [];
  for (let start = 0; start < slots.length; start += blockSize + CHECK_BYTES) {
    if (start > 0) slots.copyWithin(checks.length * blockSize, start, start + blockSize);
    checks.push(slots.readUInt32BE(start + blockSize));
  }
  if (checks.length >= MANY_BLOCKS && areSoundTogether(slots, blockSize, first, checks)) return undefined;
  const damaged = checks.findIndex((check, index) => {
    const block = blockOf(slots, blockSize, index);
    return !(check === 0 && isZero(block)) && check !== crc32(block, first + index);
  });
  return damaged < 0 ? undefined : first + damaged;
}

/** One long checksum is quicker than many short ones. It cannot judge blocks that were never written. */
function areSoundTogether(blocks: Buffer, blockSize: number, first: number, checks: readonly number[]): boolean {
  if (checks.includes(0)) return false;
  // Joining the block's number in once more takes it out.
  const expected = checks.reduce(
    (before, check, index) => joinChecksums(before ^ (first + index), check, blockSize),
    0,
  );
  return crc32(blocks.subarray(0, checks.length * blockSize)) === expected;
}

/** Quicker than `subarray`, which counts at one call for each block. */
function blockOf(blocks: Buffer, blockSize: number, index: number): Uint8Array {
  return new Uint8Array(blocks.buffer, blocks.byteOffset + index * blockSize, blockSize);
}
