import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { Background } from "../../datasets/host/background.js";
import { directoryHost } from "../../datasets/host/directory.js";
import { SCRATCH_BYTES } from "../../datasets/host/host.js";
import { directoryLocation } from "../../datasets/location.js";
import { describeBackground } from "../support/background.js";
import { scratchFolder } from "../support/command.js";
import { Dice } from "../support/dice.js";
import { create, failureOf, fill, sampleBlocks, session } from "./support.js";

const EACH = 600_000;
const READS = 40;
const folder = scratchFolder();
const content = randomBytes(READS * EACH + 1000);
const scratch = Buffer.alloc(EACH);
let file;

/** As the callers do it. */
function read(position: number, own = scratch) {
  const early = file.readEarlier(own, position);
  return { bytes: early ?? own.subarray(0, file.read(own, position)), isEarly: early !== undefined };
}

/** Checks every read, and counts those that were made ahead. */
function readRow(first: number, end: number, expected = content) {
  let early = 0;
  for (let index = first; index < end; index++) {
    const { bytes, isEarly } = read(index * EACH);
    expect(bytes.equals(expected.subarray(index * EACH, (index + 1) * EACH))).toBe(true);
    if (isEarly) early++;
  }
  return early;
}

beforeEach(() => {
  fs.writeFileSync(join(folder, "row"), content);
  file = directoryHost(folder).open("row");
});
afterEach(() => {
  jest.restoreAllMocks();
  file.close();
});

describeBackground("a long row of reads", () => {
  test("is read ahead, but for its start", () => {
    expect(readRow(0, 10)).toBe(0);
    expect(readRow(10, READS)).toBeGreaterThan(25);
  });

  test("ends where the file ends", () => {
    readRow(0, READS);
    expect(read(READS * EACH).bytes).toEqual(content.subarray(-1000));
    expect(read((READS + 1) * EACH).bytes).toHaveLength(0);
  });

  test("is read in the ordinary way if that fails", () => {
    const { start } = Background.prototype;
    jest.spyOn(Background.prototype, "start").mockImplementation(function (direction, _, bytes, position) {
      return start.call(this, direction, 2 ** 30, bytes, position);
    });
    expect(readRow(0, READS)).toBe(0);
  });

  test("sees what is written just ahead of it", () => {
    readRow(0, 20);
    const changed = Buffer.from(content).fill("NEW", 21 * EACH, 21 * EACH + 3);
    file.write(Buffer.from("NEW"), 21 * EACH);
    expect(readRow(20, READS, changed)).toBeGreaterThan(0);
  });

  test("sees that the file is cut just ahead of it", () => {
    readRow(0, 20);
    file.truncate(21 * EACH + 5);
    expect(readRow(20, 24, content.subarray(0, 21 * EACH + 5))).toBe(0);
  });

  test("leaves a reader's bytes alone while another reads on", () => {
    readRow(0, 20);
    const { bytes, isEarly } = read(20 * EACH);
    const other = Buffer.alloc(EACH);
    for (let index = 21; index < READS; index++) read(index * EACH, other);
    expect(isEarly).toBe(true);
    expect(bytes.equals(content.subarray(20 * EACH, 21 * EACH))).toBe(true);
  });

  test.each([1, 2, 3])("cannot be told from ordinary reads (seed %i)", (seed) => {
    const dice = new Dice(seed);
    const model = Buffer.from(content);
    let [position, own, early] = [0, scratch, 0];
    for (let step = 0; step < 600; step++) {
      const action = dice.below(80);
      if (action === 0 || position > model.length) position = dice.below(5 * EACH);
      else if (action === 1) own = dice.pick([scratch, scratch.subarray(7), Buffer.alloc(EACH)]);
      else if (action === 2) {
        const at = Math.min(position + dice.below(3 * EACH), model.length - 100);
        file.write(model.subarray(at, at + 100).fill(step), at);
      }
      const { bytes, isEarly } = read(position, own);
      expect(bytes.equals(model.subarray(position, position + own.length))).toBe(true);
      // Callers unpack in place.
      bytes.fill(0);
      position += own.length;
      if (isEarly) early++;
    }
    expect(early).toBeGreaterThan(100);
  });
});

describeBackground("a large data set", () => {
  const [BLOCK_BYTES, BLOCKS, BLOCKS_EACH] = [4096, 6000, 200];
  const blocks = sampleBlocks(BLOCKS, BLOCK_BYTES);
  const sequential = {
    write: (dataset) => fill(dataset.writeBlocks(), blocks),
    read: (dataset, own) => dataset.readBlocks(undefined, own),
  };
  const direct = {
    write(dataset) {
      dataset.direct().format(BLOCK_BYTES, 0, BLOCKS);
      dataset.direct().write(0, Buffer.concat(blocks));
    },
    *read(dataset, own) {
      for (let first = 0; first < BLOCKS; first += BLOCKS_EACH) yield dataset.direct().read(first, BLOCKS_EACH, own);
    },
  };

  test.each(Object.entries({ sequential, direct }))("is read ahead whole, and still checked: %s", async (_, kind) => {
    const site = scratchFolder();
    const location = directoryLocation(site);
    await session(location, (storage) => {
      storage.volumes.add("VOL001", "3390-1");
      kind.write(create(storage, "LARGE", { primary: 600 }));
    });
    const own = Buffer.alloc(SCRATCH_BYTES);
    const piecesIn = (storage) =>
      Array.from(kind.read(storage.volumes.open("VOL001", "LARGE"), own), (bytes) => ({
        copy: Buffer.from(bytes),
        isEarly: bytes.buffer !== own.buffer,
      }));
    const pieces = await session(location, piecesIn);
    expect(Buffer.concat(pieces.map(({ copy }) => copy)).equals(Buffer.concat(blocks))).toBe(true);
    expect(pieces[Math.floor(pieces.length * 0.8)].isEarly).toBe(true);

    const paths = fs.readdirSync(join(site, "data")).map((name) => join(site, "data", name));
    const path = paths.find((path) => fs.statSync(path).size >= BLOCKS * BLOCK_BYTES);
    const stored = fs.readFileSync(path);
    stored[Math.floor(stored.length * 0.8)] ^= 1;
    fs.writeFileSync(path, stored);
    const failure = await session(location, (storage) => failureOf(() => piecesIn(storage)));
    expect(failure.message).toMatch(/LARGE.*checksum/);
  });
});
