import fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { directoryHost } from "../../datasets/host/directory.js";
import { WriteRing } from "../../datasets/host/write-ring.js";
import { describeBackground } from "../support/background.js";
import { scratchFolder } from "../support/command.js";
import { Dice } from "../support/dice.js";

const MIB = 2 ** 20;
const { openSync, writeSync } = fs;
const folder = scratchFolder();
const host = directoryHost(folder);
const piece = (bytes: number, name: unknown) => Buffer.alloc(bytes, `<${name}>`);
const holds = (name: string, expected: Buffer) => fs.readFileSync(join(folder, name)).equals(expected);
const noSpace = () => Object.assign(new Error("no space left on device"), { code: "ENOSPC" });

/** Counts the bytes that are written in the ordinary way, and refuses them while `isFull`. */
function watchWrites() {
  const watch = { bytes: 0, isFull: false };
  jest.spyOn(fs, "writeSync").mockImplementation((descriptor, bytes, start, length, position) => {
    if (watch.isFull) throw noSpace();
    watch.bytes += length;
    return writeSync(descriptor, bytes, start, length, position);
  });
  return watch;
}

/** The background gets a descriptor opened with these flags, whatever the file system makes of O_DIRECT. */
function giveBackground(flags: "r" | "r+") {
  jest
    .spyOn(fs, "openSync")
    .mockImplementation((path, asked) => openSync(path, typeof asked === "number" ? flags : asked));
}

function writeRow(name: string, mebibytes: number) {
  const file = host.create(name);
  const pieces = Array.from({ length: mebibytes }, (_, index) => piece(MIB + 7, index));
  for (const bytes of pieces) file.write(bytes, file.size());
  return { file, expected: Buffer.concat(pieces) };
}

function ownBytesOfRow(mebibytes = 30): number {
  const watch = watchWrites();
  const { file, expected } = writeRow("row", mebibytes);
  file.close();
  expect(holds("row", expected)).toBe(true);
  return watch.bytes;
}

/** Otherwise a busy machine would make a row too slow for the background. */
const stopClock = () => jest.spyOn(Date, "now").mockReturnValue(0);

beforeEach(() => void stopClock());
afterEach(() => jest.restoreAllMocks());

describeBackground("a long row of writes", () => {
  test("is written in the background, but for its start and its end", () => {
    giveBackground("r+");
    expect(ownBytesOfRow()).toBeLessThan(19 * MIB);
  });

  test("is written in the ordinary way if that fails", () => {
    giveBackground("r");
    expect(ownBytesOfRow()).toBeGreaterThan(30 * MIB);
  });

  test("stays with its caller on a disk that is nearly full", () => {
    giveBackground("r+");
    jest.spyOn(fs, "statfsSync").mockReturnValue({ bavail: 100, bsize: MIB });
    expect(ownBytesOfRow()).toBeGreaterThan(30 * MIB);
  });

  test("stays with its caller if it grows slowly", () => {
    giveBackground("r+");
    let now = 0;
    jest.spyOn(Date, "now").mockImplementation(() => (now += 1000));
    expect(ownBytesOfRow()).toBeGreaterThan(30 * MIB);
  });

  test.each([
    [2, "stays in the background", [16, 19]],
    [100, "comes back to its caller", [60, 80]],
  ])("on a disk that keeps it waiting %i ms for each chunk %s", (milliseconds, _, [least, most]) => {
    giveBackground("r+");
    let now = 0;
    jest.spyOn(Date, "now").mockImplementation(() => now);
    const { finish } = WriteRing.prototype;
    jest.spyOn(WriteRing.prototype, "finish").mockImplementation(function (chunk) {
      now += milliseconds;
      return finish.call(this, chunk);
    });
    const own = ownBytesOfRow(80);
    expect(own).toBeGreaterThanOrEqual(least * MIB);
    expect(own).toBeLessThan(most * MIB);
  });

  test.each(["sync", "close"])("that is lost at %s keeps its file from being read or synced until it is new", (end) => {
    giveBackground("r");
    const watch = watchWrites();
    const { file } = writeRow("lost", 21);
    watch.isFull = true;
    if (end === "sync") expect(() => file.sync()).toThrow("no space");
    file.close();
    watch.isFull = false;
    const again = host.open("lost");
    expect(() => again.sync()).toThrow("no space");
    expect(() => again.read(Buffer.alloc(1), 0)).toThrow("no space");
    again.close();

    const anew = writeRow("lost", 20);
    anew.file.sync();
    anew.file.close();
    expect(holds("lost", anew.expected)).toBe(true);
  });

  test.each([1, 2, 3])("cannot be told from ordinary writes, in two files at once (seed %i)", (seed) => {
    const dice = new Dice(seed);
    const files = ["one", "two"].map((name) => {
      return { name, file: host.create(name), model: Buffer.alloc(400 * MIB), size: 0, position: 0 };
    });
    for (let step = 0; step < 500; step++) {
      const each = dice.pick(files);
      const { file, model } = each;
      const action = dice.below(150);
      const anywhere = dice.below(each.size + 5000);
      if (action === 0) each.position = anywhere;
      else if (action === 1) {
        file.truncate((each.size = anywhere));
        model.fill(0, anywhere, anywhere + 200 * MIB);
      } else if (action === 2) {
        const start = Math.max(0, each.position - MIB);
        const found = Buffer.alloc(2 * MIB);
        file.read(found, start);
        expect(found.equals(model.subarray(start, start + 2 * MIB))).toBe(true);
      } else {
        const bytes = piece(1 + dice.below(dice.pick([5000, MIB, 3 * MIB])), step);
        file.write(bytes, each.position);
        each.position += bytes.copy(model, each.position);
        each.size = Math.max(each.size, each.position);
        bytes.fill(0);
      }
      expect(file.size()).toBe(each.size);
    }
    for (const { name, file, model, size } of files) {
      file.sync();
      expect(holds(name, model.subarray(0, size))).toBe(true);
      file.close();
    }
  });
});
