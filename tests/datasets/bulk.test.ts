/** Long files are moved in the background, and checksummed by another library than short ones. */
import { closeSync, openSync, readdirSync, readFileSync, statSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { crc32 as nodeChecksum } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { crc32 } from "../../datasets/checksum.js";
import { beginTransfer, type Host, type HostFile, RUN_BYTES, sharedRunBuffer } from "../../datasets/host/host.js";
import { memoryHost } from "../../datasets/host/memory.js";
import { beginOnThread } from "../../datasets/host/transfer-thread.js";
import { directoryLocation, locationOn } from "../../datasets/location.js";
import type { Storage } from "../../datasets/storage.js";
import { scratchFolder } from "../support/command.js";
import { Dice } from "../support/dice.js";
import { faultyHost } from "../support/faulty-host.js";
import { abendOf, failureOf, fill, sampleBlocks, session, tapeRequest } from "./support.js";

const BLOCKS = sampleBlocks(1200, 32_000);

/** Stops at the first block that differs. */
function countSoundBlocks(storage: Storage, seen = { blocks: 0 }) {
  const [volume] = storage.tapes.read({ serials: ["TAPE01"], fileNumber: 1, labels: "standard" }).volumes;
  for (const block of volume.blocks(Buffer.alloc(RUN_BYTES))) {
    if (!block.equals(BLOCKS[seen.blocks])) break;
    seen.blocks++;
  }
  return seen.blocks;
}

const writeTape = (storage: Storage) => fill(storage.tapes.write(tapeRequest("LONG")), BLOCKS);

let readOnly: number;
beforeAll(async () => {
  const path = join(scratchFolder(), "file");
  writeFileSync(path, "");
  readOnly = openSync(path, "r");
  while (!beginOnThread(readOnly, { kind: "read", buffer: sharedRunBuffer(), position: 0 })?.()) await setTimeout(10);
});
afterAll(() => closeSync(readOnly));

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

test("the thread's failure reaches whoever began the transfer", () => {
  const pending = beginOnThread(readOnly, { kind: "write", buffer: sharedRunBuffer(), position: 0 })!;
  expect(pending).toThrow(expect.objectContaining({ code: "EBADF" }));
});

test("a long tape comes back whole, and a flipped byte stops it before that run", async () => {
  const folder = scratchFolder();
  const location = directoryLocation(folder);
  await session(location, writeTape);
  expect(await session(location, (storage) => [countSoundBlocks(storage), storage.verify()])).toEqual([1200, []]);

  const files = readdirSync(join(folder, "data")).map((name) => join(folder, "data", name));
  const path = files.find((file) => statSync(file).size > RUN_BYTES)!;
  const damagedBlock = 1000;
  const position = readFileSync(path).indexOf(`<0:${damagedBlock}>`);
  const descriptor = openSync(path, "r+");
  writeSync(descriptor, "?", position);
  closeSync(descriptor);
  const seen = { blocks: 0 };
  await session(location, (storage) => {
    expect(failureOf(() => countSoundBlocks(storage, seen)).message).toContain("fails its checksum");
  });
  expect(seen.blocks).toBeLessThanOrEqual(damagedBlock);
  expect(seen.blocks).toBeGreaterThan(damagedBlock - RUN_BYTES / 32_000);
});

/** Does each background transfer as late as it may. */
function withLateTransfers(host: Host, onBegin: () => void): Host {
  const wrap = (file: HostFile): HostFile => ({
    ...file,
    begin(transfer) {
      onBegin();
      return () => beginTransfer(file, transfer)();
    },
  });
  return { ...host, create: (name) => wrap(host.create(name)) };
}

test.each([1, 5])("a tape whose background write %i fails never passes for a whole one", async (failing) => {
  const host = faultyHost(await memoryHost());
  let begun = 0;
  const location = locationOn(
    withLateTransfers(host, () => {
      if (++begun === failing) host.failFrom = host.failTo = host.changes + 1;
    }),
  );
  await session(location, (storage) => {
    const writer = storage.tapes.write(tapeRequest("LONG"));
    expect(abendOf(() => fill(writer, BLOCKS))).toBe("001-01");
    writer.close();
  });
  await session(location, (storage) => {
    expect(storage.tapes.find("TAPE01")!.files[0].ending).toBe("cut");
    expect(storage.verify()).toEqual([]);
  });
});
