import { crc32 } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { ebcdic } from "../../datasets/ebcdic.js";
import { Failure } from "../../datasets/failure.js";
import type { Storage } from "../../datasets/storage.js";
import {
  abendOf,
  failureOf,
  fill,
  LOCATIONS,
  openWithVolumes,
  readTape,
  sampleBlocks,
  session,
  tapeRequest,
  texts,
} from "./support.js";

const imageOf = (storage: Storage, serial = "TAPE01") => Buffer.concat([...storage.tapes.exportImage(serial)]);

/** An independent reading of an image: labels as text, other blocks by length, tape marks as stars. */
function contentsOf(image: Buffer): string[] {
  const items = [];
  for (let offset = 0, previous = 0; offset < image.length; offset += 6 + previous) {
    expect(image.readUInt16LE(offset + 2)).toBe(previous);
    previous = image.readUInt16LE(offset);
    expect(image[offset + 4]).toBe(previous === 0 ? 0x40 : 0xa0);
    items.push(
      previous === 80 ? ebcdic.decode(image.subarray(offset + 6, offset + 86)).trimEnd() : String(previous || "*"),
    );
  }
  return items;
}

async function twoFiles() {
  const storage = await openWithVolumes();
  fill(storage.tapes.write(tapeRequest("FIRST")), sampleBlocks(3, 800));
  fill(storage.tapes.write(tapeRequest("SECOND", { fileNumber: 2 })), sampleBlocks(2, 800, 2));
  return storage;
}

describe.each(LOCATIONS)("on %s", (_name, newLocation) => {
  test("a file replaces the one at its place and all behind it", async () => {
    const location = await newLocation();
    const write = (storage: Storage, fileNumber: number, seed: number) =>
      fill(storage.tapes.write(tapeRequest(`F${seed}`, { fileNumber })), sampleBlocks(50, 32000, seed));
    await session(location, (storage) => [1, 2, 3].forEach((number) => write(storage, number, number)));
    await session(location, (storage) => write(storage, 2, 9));
    await session(location, (storage) => {
      expect(storage.tapes.find("TAPE01")!.files.map(({ name }) => name)).toEqual(["F1", "F9"]);
      expect(readTape(storage)).toEqual(texts(sampleBlocks(50, 32000, 1)));
      expect(readTape(storage, { fileNumber: 2 })).toEqual(texts(sampleBlocks(50, 32000, 9)));
    });
  });

  test("a file that is open at a commit is cut, until it is continued and closed", async () => {
    const location = await newLocation();
    const blocks = sampleBlocks(3, 800);
    await session(location, (storage) => storage.tapes.write(tapeRequest("LOG")).write(blocks[0]!));
    await session(location, (storage) => {
      expect(storage.tapes.find("TAPE01")!.files).toMatchObject([{ ending: "cut", blocks: 1 }]);
      expect(failureOf(() => readTape(storage)).report.id).toBe("IRD071");
    });
    for (const block of blocks.slice(1))
      await session(location, (storage) => fill(storage.tapes.write(tapeRequest("LOG", { append: true })), [block]));
    await session(location, (storage) => {
      expect(readTape(storage)).toEqual(texts(blocks));
      expect(
        contentsOf(imageOf(storage))
          .map((item) => item.slice(0, 4))
          .join(" "),
      ).toBe("VOL1 HDR1 HDR2 * 800 800 800 * EOF1 EOF2 * *");
    });
  });
});

test("the labels are IBM's standard labels", async () => {
  const storage = await openWithVolumes();
  expect(storage.tapes.initialize("VOL001", "OWNER").sizeBytes).toBe(178);
  fill(
    storage.tapes.write(tapeRequest("PAY.MASTER", { serials: ["VOL001"], jobName: "PAYJOB", stepName: "STEP1" })),
    sampleBlocks(3, 800),
  );
  expect(contentsOf(imageOf(storage, "VOL001"))).toEqual([
    `${"VOL1VOL001".padEnd(41)}OWNER`,
    "HDR1PAY.MASTER       VOL00100010001      0263550000000000000IRONDECK        0000",
    "HDR2F008000008000PAYJOB  /STEP1       B",
    ...["*", "800", "800", "800", "*"],
    "EOF1PAY.MASTER       VOL00100010001      0263550000000000003IRONDECK        0000",
    "EOF2F008000008000PAYJOB  /STEP1       B",
    ...["*", "*"],
  ]);
});

test("a wrong name, place, volume or kind of labels abends at open", async () => {
  const storage = await twoFiles();
  expect(abendOf(() => readTape(storage, { name: "SECOND" }))).toBe("813-04");
  expect(abendOf(() => readTape(storage, { fileNumber: 3 }))).toMatch(/^A13/);
  expect(abendOf(() => storage.tapes.write(tapeRequest("LATE", { fileNumber: 4 })))).toMatch(/^A13/);
  expect(abendOf(() => readTape(storage, { serials: ["NOSUCH"] }))).toMatch(/^413/);
  expect(abendOf(() => readTape(storage, { labels: "none" }))).toMatch(/^613/);
  expect(readTape(storage, { labels: "bypass", fileNumber: 5 })).toEqual(texts(sampleBlocks(2, 800, 2)));
});

test("a file goes on over scratch tapes, and needs all of them in order", async () => {
  const storage = await openWithVolumes();
  storage.tapes.capacityBytes = 2000;
  const writer = storage.tapes.write(tapeRequest("LONG"));
  fill(writer, sampleBlocks(5, 800));
  const [first = "", second = "", third = ""] = writer.serials;
  expect(
    storage.tapes.list().map(({ files }) => [files[0]!.volumeSequence, files[0]!.blocks, files[0]!.ending]),
  ).toEqual([
    [1, 2, "continued"],
    [2, 2, "continued"],
    [3, 1, "complete"],
  ]);
  fill(
    storage.tapes.write(tapeRequest("LONG", { serials: writer.serials, append: true })),
    sampleBlocks(6, 800).slice(5),
  );
  expect(readTape(storage, { serials: writer.serials })).toEqual(texts(sampleBlocks(6, 800)));
  for (const serials of [
    [first, second],
    [first, third],
    [second, third],
    [second, first, third],
  ]) {
    expect(failureOf(() => readTape(storage, { serials })).report.id).toBe("IRD084");
  }
  expect(readTape(storage, { serials: [second], someVolumes: true })).toEqual(texts(sampleBlocks(4, 800).slice(2)));
  expect(
    abendOf(() =>
      fill(storage.tapes.write(tapeRequest("SHORT", { serials: [], volumeLimit: 2 })), sampleBlocks(5, 800)),
    ),
  ).toBe("837-08");
});

test("an unlabelled tape has only data and tape marks", async () => {
  const storage = await openWithVolumes();
  for (const fileNumber of [1, 2])
    fill(storage.tapes.write(tapeRequest("X", { labels: "none", fileNumber })), sampleBlocks(fileNumber, 100));
  expect(contentsOf(imageOf(storage)).join(" ")).toBe("100 * 100 100 * *");
  expect(readTape(storage, { labels: "none", fileNumber: 2 })).toEqual(texts(sampleBlocks(2, 100)));
  expect(abendOf(() => readTape(storage))).toMatch(/^613/);
});

describe("an imported image", () => {
  const SECOND_DATA = 3 * 86 + 6 + 3 * 806 + 6 + 2 * 86 + 6 + 2 * 86 + 6;

  test("never replaces a tape unasked, and is refused if it is none", async () => {
    const storage = await twoFiles();
    expect(failureOf(() => storage.tapes.importImage([imageOf(storage)])).report.id).toBe("IRD055");
    expect(failureOf(() => storage.tapes.importImage([Buffer.from("plain text, and no tape")])).report.id).toBe(
      "IRD089",
    );
    expect(storage.tapes.importImage([imageOf(storage)], { serial: "COPY" }).files).toEqual(
      storage.tapes.find("TAPE01")!.files,
    );
  });

  test("may have blocks of several chunks", async () => {
    const storage = await openWithVolumes();
    storage.tapes.importImage([Buffer.from("020000008000414201000200200043000001004000", "hex")], { serial: "TAPE01" });
    expect(readTape(storage, { labels: "none" })).toEqual(["ABC"]);
  });

  test.each([
    ["truncated in a block", (image: Buffer) => image.subarray(0, SECOND_DATA + 900), "IRD085"],
    ["truncated between blocks", (image: Buffer) => image.subarray(0, SECOND_DATA + 806), "IRD071"],
    ["with a broken chain", (image: Buffer) => image.fill(9, SECOND_DATA + 808, SECOND_DATA + 809), "IRD085"],
    [
      "with a block left out",
      (image: Buffer) => Buffer.concat([image.subarray(0, SECOND_DATA + 806), image.subarray(SECOND_DATA + 1612)]),
      "IRD086",
    ],
  ])("%s fails in that file only", async (_damage, damage, id) => {
    const storage = await twoFiles();
    storage.tapes.importImage([damage(imageOf(storage))], { replace: true });
    expect(readTape(storage)).toEqual(texts(sampleBlocks(3, 800)));
    expect(failureOf(() => readTape(storage, { fileNumber: 2 })).report.id).toBe(id);
  });

  test("comes back byte for byte however it is damaged, and reading it gives blocks or a failure", async () => {
    const storage = await twoFiles();
    const sound = imageOf(storage);
    const place = fc.integer({ min: 86, max: sound.length });
    const property = fc.property(
      place,
      place,
      fc.nat(255),
      fc.integer({ min: 1, max: 999 }),
      (end, changed, byte, piece) => {
        const image = Buffer.from(sound.subarray(0, Math.max(end, changed)));
        image[changed % 700 < 86 ? changed : changed % 700] = byte;
        const pieces = Array.from({ length: Math.ceil(image.length / piece) }, (_, index) =>
          image.subarray(index * piece, (index + 1) * piece),
        );
        storage.tapes.importImage(pieces, { replace: true });
        expect(imageOf(storage).equals(image)).toBe(true);
        try {
          expect(readTape(storage)).toHaveLength(3);
        } catch (error) {
          if (!(error instanceof Failure)) throw error;
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 300 });
  });
});

describe("blocks with seals", () => {
  const blocks = [...sampleBlocks(70, 32000), ...sampleBlocks(3, 9)];
  const isSealed = (storage: Storage, serial = "TAPE01") =>
    storage.tapes.read({ serials: [serial], fileNumber: 1, labels: "standard" }).volumes[0]!.isSealed;

  async function written(sealFor: (block: Buffer, index: number) => number | undefined) {
    const storage = await openWithVolumes();
    const writer = storage.tapes.write(tapeRequest("SEALED"));
    blocks.forEach((block, index) => {
      const checksum = sealFor(block, index);
      if (checksum === undefined) writer.write(block);
      else
        writer.writeSealed({
          prefix: block.subarray(0, 3),
          starts: block.subarray(3, 8),
          ends: block.subarray(8),
          seals: [checksum],
        });
    });
    writer.close();
    storage.commit();
    return storage;
  }
  const rightSeal = (block: Buffer) => crc32(block.subarray(8));

  test("read back whole, and the site vouches for them until they have left it", async () => {
    const storage = await written(rightSeal);
    expect([readTape(storage), storage.verify(), isSealed(storage)]).toEqual([texts(blocks), [], true]);
    const elsewhere = await openWithVolumes();
    elsewhere.tapes.importImage([imageOf(storage)]);
    expect([readTape(elsewhere), isSealed(elsewhere)]).toEqual([texts(blocks), false]);
  });

  test.each([undefined, 200_000])(
    "give the same tapes in one row as one by one, with a capacity of %s",
    async (capacity) => {
      const row = sampleBlocks(70, 32000).map((block) => block.fill(7, 0, 3));
      const imagesAfter = async (write) => {
        const storage = await openWithVolumes();
        storage.tapes.capacityBytes = capacity;
        const writer = storage.tapes.write(tapeRequest("SEALED"));
        write(writer);
        writer.close();
        storage.commit();
        return writer.serials.map((serial) => crc32(imageOf(storage, serial)));
      };
      const parts = (start, end) => Buffer.concat(row.map((block) => block.subarray(start, end)));
      const sealed = { prefix: Buffer.alloc(3, 7), starts: parts(3, 8), ends: parts(8), seals: row.map(rightSeal) };
      const plain = await imagesAfter((writer) => row.forEach((block) => writer.write(block)));
      expect(plain).toHaveLength(capacity ? 12 : 1);
      expect(await imagesAfter((writer) => writer.writeSealed(sealed))).toEqual(plain);
    },
  );

  test.each([0, 40, 72])("are not vouched for if block %i has none", async (bare) => {
    const storage = await written((block, index) => (index === bare ? undefined : rightSeal(block)));
    expect([readTape(storage), storage.verify(), isSealed(storage)]).toEqual([texts(blocks), [], false]);
  });

  test("fail to read if a seal does not fit its block", async () => {
    const storage = await written((block, index) => rightSeal(block) + (index === 40 ? 1 : 0));
    expect(failureOf(() => readTape(storage)).message).toContain("checksum");
  });
});
