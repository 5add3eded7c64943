import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { DEVICE_TYPES, findDeviceType } from "../../datasets/devices.js";
import { codePageNamed } from "../../datasets/ebcdic.js";
import type { RecordFormat } from "../../datasets/formats.js";
import { blocksPerTrack } from "../../datasets/geometry.js";
import { blockInto, completeFormat, deblock, parseRecfm, recfmText } from "../../datasets/records.js";
import { abendOf, fill, texts } from "./support.js";

function format(recfm: string, recordLength?: number, blockSize?: number, device = "3390"): RecordFormat {
  return completeFormat({ ...parseRecfm(recfm), recordLength, blockSize }, device);
}

function blocked(layout: RecordFormat, records: Buffer[]): Buffer[] {
  const blocks: Buffer[] = [];
  fill(blockInto(layout, { write: (block) => blocks.push(Buffer.from(block)), close() {} }), records);
  return blocks;
}

test.each(["037", "273", "1140"] as const)("code page %s encodes a listing as it does any text", (name) => {
  const page = codePageNamed(name);
  expect(page.encodeListing("A z9")).toEqual(Buffer.from("c140a9f9", "hex"));
  const texts = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
  fc.assert(
    fc.property(texts, (text) => page.encodeListing(text).equals(page.encode(text))),
    { seed: 9 },
  );
});

test.each(["037", "273", "1140"] as const)("code page %s decodes a card as it does any bytes", (name) => {
  const page = codePageNamed(name);
  expect(page.decodeCard(Buffer.from("c140a9f9", "hex"))).toBe("A z9");
  for (const length of [0, 256, 300_000]) {
    const bytes = Uint8Array.from({ length }, (_, index) => index);
    expect(page.decodeCard(bytes)).toBe(page.decode(bytes));
  }
});

test.each([
  ["3390", [56664, 27998, 18452, 13682, 10796, 8906, 7548, 6518, 5726, 5064]],
  ["3380", [47476, 23476, 15476, 11476, 9076, 7476, 6356, 5492, 4820, 4276]],
])("a %s track takes n blocks up to IBM's published length, and no longer", (device, lengths) => {
  expect(lengths.map((length) => blocksPerTrack(device, length))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(lengths.map((length) => blocksPerTrack(device, length + 1))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test("a track takes 45 directory blocks on a 3390 and 46 on a 3380", () => {
  expect([blocksPerTrack("3390", 256, 8), blocksPerTrack("3380", 256, 8)]).toEqual([45, 46]);
});

test("every Adabas device type fits the tracks of the disk that it lies on", () => {
  const onRealDisks = DEVICE_TYPES.filter(({ name, liesOn }) => /^33[89]0$/.test(liesOn ?? name));
  expect(onRealDisks).toHaveLength(9);
  for (const { name, liesOn, blocks } of onRealDisks) {
    for (const cell of Object.values(blocks))
      expect(blocksPerTrack(liesOn ?? name, cell.blockSize)).toBeGreaterThanOrEqual(cell.blocksPerTrack);
  }
  expect(findDeviceType("8381")?.blocks.DSIM).toEqual({ blockSize: 9076, blocksPerTrack: 5 });
});

test.each([
  ["FB", 80, "3390", 27920],
  ["FB", 80, "3380", 23440],
  ["FB", 80, "tape", 32720],
  ["VB", 255, "3390", 27998],
  ["VB", 32756, "3390", 32760],
  ["V", 100, "3390", 104],
  ["F", 80, "3390", 80],
])("the system's block size for %s %i on %s is %i", (recfm, length, device, size) => {
  expect(format(recfm, length, undefined, device).blockSize).toBe(size);
});

test.each([
  ["FB", 80, 810, "013-20"],
  ["F", 80, 800, "013-20"],
  ["VB", 100, 103, "013-34"],
  ["FB", undefined, undefined, "013-34"],
  ["FB", 80, 40000, "013-34"],
])("%s with LRECL %s and BLKSIZE %s abends %s", (recfm, length, size, abend) => {
  expect(abendOf(() => format(recfm, length, size))).toBe(abend);
});

test("record formats are read and written as job control spells them", () => {
  for (const text of ["F", "FBA", "FBS", "VBM", "VBS", "U", "UA"]) expect(recfmText(parseRecfm(text)!)).toBe(text);
  for (const text of ["", "B", "UB", "FBAM", "FV"]) expect(parseRecfm(text)).toBeUndefined();
});

test("variable and spanned blocks have IBM's descriptors", () => {
  const hex = (blocks: Buffer[]) => blocks.map((block) => block.toString("hex"));
  expect(hex(blocked(format("VB", 10, 20), [Buffer.of(1, 2), Buffer.of(3)]))).toEqual([
    "000f0000" + "000600000102" + "0005000003",
  ]);
  expect(hex(blocked(format("VBS", 20, 10), [Buffer.of(1, 2, 3, 4, 5)]))).toEqual([
    "000a0000000601000102",
    "000a0000000603000304",
    "000900000005020005",
  ]);
});

test("records of any format come back from their blocks", () => {
  const records = fc.array(fc.uint8Array({ minLength: 1, maxLength: 40, size: "max" }), { maxLength: 30 });
  fc.assert(
    fc.property(
      fc.constantFrom("F", "FB", "V", "VB", "VS", "VBS", "U"),
      fc.integer({ min: 1, max: 9 }),
      records,
      (recfm, factor, data) => {
        const size = { F: 40, FB: 40 * factor, VS: 8 + factor, VBS: 8 + 5 * factor }[recfm] ?? 47 + factor;
        const layout = format(recfm, recfm.startsWith("F") ? 40 : 44, size);
        const given = data.map((bytes) => Buffer.concat([bytes], layout.layout === "F" ? 40 : bytes.length));
        const blocks = blocked(layout, given);
        expect(blocks.every((block) => block.length <= size)).toBe(true);
        expect(texts(deblock(layout, blocks))).toEqual(texts(given));
      },
    ),
    { seed: 11, numRuns: 300 },
  );
});

test("a wrong length abends 002, in writing and in reading", () => {
  expect(abendOf(() => blocked(format("FB", 80), [Buffer.alloc(79)]))).toMatch(/^002/);
  expect(abendOf(() => blocked(format("VB", 84), [Buffer.alloc(81)]))).toMatch(/^002/);
  expect(abendOf(() => [...deblock(format("FB", 80), [Buffer.alloc(100)])])).toMatch(/^002/);
  expect(abendOf(() => [...deblock(format("VB", 84), [Buffer.alloc(80, 0x40)])])).toMatch(/^002/);
  const spanned = format("VBS", 20, 10);
  expect(abendOf(() => [...deblock(spanned, blocked(spanned, [Buffer.alloc(5)]).slice(0, 2))])).toMatch(/^002/);
});
