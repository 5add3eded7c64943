import { crc32 as nodeChecksum } from "node:zlib";
import { expect, test } from "@jest/globals";
import { crc32, RunningChecksum } from "../../datasets/checksum.js";
import { Dice } from "../support/dice.js";

test("the checksum is Node's, before and after the change to the native library", () => {
  const dice = new Dice(1);
  for (let round = 0; round < 120; round++) {
    const bytes = Buffer.alloc(dice.below(2 ** 20), dice.word(97, "ABCDEFGH")).subarray(dice.below(9));
    const start = dice.below(2 ** 16) * 65_537;
    expect([crc32(bytes, start), crc32("Müller", start)]).toEqual([
      nodeChecksum(bytes, start),
      nodeChecksum("Müller", start),
    ]);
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
