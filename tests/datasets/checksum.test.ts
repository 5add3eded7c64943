import { crc32 as nodeChecksum } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { crc32, crc32OfPart, RunningChecksum } from "../../datasets/checksum.js";
import { packSlots, unpackSlots } from "../../datasets/disks/slots.js";
import { shifted, shiftTable } from "../../datasets/joined-checksums.js";
import { Dice } from "../support/dice.js";
import { sampleBlocks } from "./support.js";

test("the checksum is Node's, before and after the change to the native library", () => {
  const dice = new Dice(1);
  for (let round = 0; round < 120; round++) {
    const bytes = Buffer.alloc(dice.below(2 ** 20), dice.word(97, "ABCDEFGH")).subarray(dice.below(9));
    const start = dice.below(2 ** 16) * 65_537;
    expect([crc32(bytes, start), crc32("Müller", start)]).toEqual([
      nodeChecksum(bytes, start),
      nodeChecksum("Müller", start),
    ]);
    const [from, to] = [5, Math.min(bytes.length, 6 + dice.below(200))];
    expect(crc32OfPart(bytes, from, to, start)).toBe(nodeChecksum(bytes.subarray(from, to), start) | 0);
  }
});

test("a running checksum is that of all its pieces together", () => {
  const dice = new Dice(2);
  const running = new RunningChecksum();
  let expected = 0;
  for (let round = 0; round < 3000; round++) {
    const piece = Buffer.alloc(dice.below(dice.pick([100, 100, 100, 50_000])), dice.word(7));
    running.add(piece);
    expected = nodeChecksum(piece, expected);
    if (round % 100 === 99) expect(running.value).toBe(expected);
  }
});

test("two checksums join to that of both stretches together", () => {
  const dice = new Dice(3);
  for (let round = 0; round < 300; round++) {
    const bytes = Buffer.alloc(dice.below(dice.pick([3, 300, 70_000])), dice.word(97));
    const start = dice.below(2 ** 16) * 65_537;
    expect((shifted(start, shiftTable(bytes.length)) ^ nodeChecksum(bytes)) >>> 0).toBe(nodeChecksum(bytes, start));
  }
});

describe.each([3, 200])("a read of %i slots", (count) => {
  const [BLOCK, SLOT, FIRST] = [40, 44, 1000];
  const blocks = sampleBlocks(count, BLOCK);
  const slotOf = (block: Buffer, index: number) => {
    const slot = Buffer.concat([block], SLOT);
    slot.writeUInt32BE(nodeChecksum(block, FIRST + index), BLOCK);
    return slot;
  };
  const unpack = (slots: Buffer[]) => {
    const bytes = Buffer.concat(slots);
    return unpackSlots(bytes, BLOCK, FIRST) ?? bytes.toString("latin1", 0, count * BLOCK);
  };
  const slots = blocks.map(slotOf);

  test("gives the blocks, and zeros for one that was never written", () => {
    expect(unpack(slots)).toBe(blocks.join(""));
    expect(unpack(slots.with(1, Buffer.alloc(SLOT)))).toBe(blocks.with(1, Buffer.alloc(BLOCK)).join(""));
  });

  test("can be packed again in another place, with the checksums that it found or with some of them", () => {
    const found = [];
    unpackSlots(Buffer.concat(slots), BLOCK, FIRST, found);
    expect(found).toEqual(count > 3 ? blocks.map((block) => nodeChecksum(block) | 0) : []);
    found[1] = 0;
    const packed = Buffer.alloc(count * SLOT);
    packSlots(packed, Buffer.concat(blocks), BLOCK, FIRST + 7, found);
    expect(packed).toEqual(Buffer.concat(blocks.map((block, index) => slotOf(block, index + 7))));
  });

  test("names the block with a flipped byte, wherever that is", () => {
    for (let at = 0; at < count * SLOT; at++) {
      const bytes = Buffer.concat(slots);
      bytes[at] ^= 1 << (at % 8);
      expect(unpack([bytes])).toBe(FIRST + Math.floor(at / SLOT));
    }
  });

  test("names a block that lies in another's place", () => {
    expect(unpack(slots.with(1, slots[2]).with(2, slots[1]))).toBe(FIRST + 1);
  });
});
