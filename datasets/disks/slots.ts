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
import type { BlockChecksums } from "../disk.js";
import { isZero } from "../host/host.js";
import { shifted, shiftTable } from "../joined-checksums.js";
import { pieceOf, wordsOf } from "../rows.js";

export const CHECK_BYTES = 4;
/** Fewer blocks do not repay the table that joining their checksums takes. */
const MANY_BLOCKS = 64;

/** Fills `slots` from the start of `blocks`, of which the first has the number `first`. */
export function packSlots(
  slots: Buffer,
  blocks: Buffer,
  blockSize: number,
  first: number,
  known?: BlockChecksums,
): void {
  const slotBytes = blockSize + CHECK_BYTES;
  const count = slots.length / slotBytes;
  const table = known && shiftTable(blockSize);
  const words = wordsOf(slots);
  // `pieceOf` would ask for these at every block.
  const { buffer, byteOffset } = blocks;
  for (let index = 0; index < count; index++) {
    const block = new Uint8Array(buffer, byteOffset + index * blockSize, blockSize);
    const checksum = known?.[index];
    slots.set(block, index * slotBytes);
    const check = table && checksum ? shifted(first + index, table) ^ checksum : crc32(block, first + index) | 0;
    words.setInt32(index * slotBytes + blockSize, check);
  }
}

/** Moves the blocks together at the start of `slots`. Gives the number of the first that fails its checksum, if any. */
export function unpackSlots(
  slots: Buffer,
  blockSize: number,
  first: number,
  found?: BlockChecksums,
): number | undefined {
  const checks: number[] = [];
  const words = wordsOf(slots);
  for (let start = 0; start < slots.length; start += blockSize + CHECK_BYTES) {
    if (start > 0) slots.copyWithin(checks.length * blockSize, start, start + blockSize);
    checks.push(words.getInt32(start + blockSize));
  }
  // One long checksum is quicker than many short ones. It cannot judge blocks that were never written.
  if (checks.length >= MANY_BLOCKS && !checks.includes(0)) {
    const expected = joinChecks(checks, blockSize, first, found);
    if (crc32(slots.subarray(0, checks.length * blockSize)) === expected) return undefined;
  }
  const damaged = checks.findIndex((check, index) => {
    const block = pieceOf(slots, blockSize, index);
    return !(check === 0 && isZero(block)) && check >>> 0 !== crc32(block, first + index);
  });
  return damaged < 0 ? undefined : first + damaged;
}

/** The CRC-32 that the blocks should have together. */
function joinChecks(checks: readonly number[], blockSize: number, first: number, found: BlockChecksums = []): number {
  const table = shiftTable(blockSize);
  let joined = 0;
  for (let index = 0; index < checks.length; index++) {
    // Joining the block's number in once more takes it out.
    const checksum = shifted(first + index, table) ^ (checks[index] as number);
    found[index] = checksum;
    joined = shifted(joined, table) ^ checksum;
  }
  return joined >>> 0;
}
