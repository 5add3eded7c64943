/** Most records of a save just go on where the one before them ends. Taking those together is much quicker. */
import { type Row, wordsOf } from "../../datasets/rows.js";
import { addressOf, CHECKSUM_BYTES, FRAME_BYTES } from "./record.js";
import type { BlockRun } from "./stream.js";

/** The offsets of the only words in which their frames differ. */
const [CHECKSUM, SEQUENCE, RABN] = [4, 12, 24];

/** How many records behind the one at `index`, which holds blocks, follow in that way. */
export function countFollowing({ bytes, start, length, stride, count }: Row, index: number): number {
  const first = start + index * stride;
  const blocks = (length - FRAME_BYTES) / (CHECKSUM_BYTES + addressOf(bytes.subarray(first)).blockSize);
  const words = wordsOf(bytes);
  let following = 0;
  for (let at = first + stride; index + following + 1 < count && Number.isInteger(blocks); at += stride, following++) {
    for (let field = 0; field < FRAME_BYTES; field += 4) {
      const step = field === SEQUENCE ? 1 : field === RABN ? blocks : 0;
      if (field !== CHECKSUM && words.getUint32(at + field) !== words.getUint32(at - stride + field) + step)
        return following;
    }
  }
  return following;
}

/** Moves the blocks of so many following records up to those of `first`, over their frames. */
export function joinFollowing(
  first: BlockRun,
  { bytes, start, length, stride }: Row,
  index: number,
  records: number,
): BlockRun {
  const blockBytes = first.blocks.length;
  const firstEnd = start + index * stride + length;
  const checksums = first.checksums?.slice() ?? [];
  const words = wordsOf(bytes);
  for (let done = 0, end = firstEnd + stride; done < records; done++, end += stride) {
    for (let at = end - length + FRAME_BYTES; at < end - blockBytes; at += CHECKSUM_BYTES) {
      checksums.push(words.getInt32(at));
    }
    bytes.copyWithin(firstEnd + done * blockBytes, end - blockBytes, end);
  }
  const { component, rabn, blockSize } = first;
  const blocks = bytes.subarray(firstEnd - blockBytes, firstEnd + records * blockBytes);
  return { component, rabn, blockSize, blocks, checksums };
}
