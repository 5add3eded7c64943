import { crc32 } from "node:zlib";
import { beforeAll, expect, test } from "@jest/globals";
import fc from "fast-check";
import { contentsOf } from "../../adabas/save/contents.js";
import { EMPTY_HEADER, formatDsid } from "../../adabas/save/header.js";
import { SaveReader } from "../../adabas/save/reader.js";
import { END_OF_SAVE, positionOf } from "../../adabas/save/stream.js";
import { SaveWriter } from "../../adabas/save/writer.js";
import { Failure } from "../../datasets/failure.js";
import { testSite } from "../support/site.js";
import { inDatabase } from "./support.js";

let description;
beforeAll(async () => {
  const header = { ...EMPTY_HEADER, jobId: "JOB00001", online: true, plogNumber: 4, startBlock: 20 };
  description = await inDatabase(await testSite("loaded"), (database) => contentsOf(database, header, [3]));
});

function runOf(component, rabn, count, blockSize = 700) {
  const blocks = Buffer.alloc(count * blockSize).map((_, at) => rabn + Math.floor(at / blockSize) + (at % blockSize));
  return { component, rabn, blockSize, blocks: Buffer.from(blocks) };
}

/** Gives the records of each volume. */
function write(runs, { longestRecord = 2000, capacity = Infinity, cuts = [], of = description } = {}): Buffer[][] {
  const pieces = [...cuts, END_OF_SAVE].map((to) => {
    const volumes: Buffer[][] = [[]];
    const output = {
      longestRecord,
      volume: "",
      get roomBytes() {
        return capacity - volumes.at(-1).reduce((sum, record) => sum + record.length + 8, 0);
      },
      write(record) {
        expect(record.length).toBeLessThanOrEqual(Math.min(longestRecord, 32760, output.roomBytes - 8));
        volumes.at(-1).push(Buffer.from(record));
      },
      nextVolume: () => volumes.push([]),
      close() {},
    };
    return { to, outputs: [output], volumes };
  });
  const writer = new SaveWriter(of, pieces);
  for (const run of runs) writer.write(run);
  writer.finish(31);
  return pieces.flatMap(({ volumes }) => volumes);
}

function open(volumes: Buffer[][]) {
  return new SaveReader(
    volumes.map((records, index) => ({ label: `tape ${index + 1}`, records: () => records })),
    "IN",
  );
}

const verify = (volumes: Buffer[][]) => [...open(volumes).verify([{ what: "all", ranges: "all" }])];

function singleBlocks(runs) {
  return Array.from(runs, ({ component, rabn, blockSize, blocks }) =>
    Array.from({ length: blocks.length / blockSize }, (_, index) => {
      return `${component} ${rabn + index} ${crc32(blocks.subarray(index * blockSize, (index + 1) * blockSize))}`;
    }),
  ).flat();
}

const SAMPLE = [runOf("ASSO", 1, 9), runOf("DATA", 5, 9)];

test("any stream comes back block for block, whatever the records, volumes and pieces", () => {
  const shape = fc.record({
    lengths: fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 5 }),
    blockSize: fc.constantFrom(300, 2544, 32768),
    longestRecord: fc.constantFrom(256, 3000, 65000),
    capacity: fc.constantFrom(60_000, 100_000, Infinity),
    cuts: fc.subarray([3, 15, 16, positionOf("DATA", 1), positionOf("DATA", 34)]),
  });
  const property = fc.property(shape, ({ lengths, blockSize, ...options }) => {
    const runs = lengths.map((count, index) => runOf(index < 3 ? "ASSO" : "DATA", 1 + 10 * index, count, blockSize));
    const volumes = write(runs, options);
    verify(volumes);
    expect(singleBlocks(open(volumes).runs())).toEqual(singleBlocks(runs));
    expect(volumes.flatMap((volume) => singleBlocks(open([volume]).runs()))).toEqual(singleBlocks(runs));
  });
  fc.assert(property, { seed: 11, numRuns: 25 });
});

test("every volume describes the save, and the last tells where SYN2 is", () => {
  const volumes = write(SAMPLE, { capacity: 6000 });
  expect(volumes.length).toBeGreaterThan(2);
  const last = open(volumes.slice(-1));
  expect(last.gcb).toEqual(description.gcb);
  expect(last.files.get(3)).toEqual(description.files.get(3));
  Array.from(last.runs());
  expect(last.header).toEqual({ ...description.header, endBlock: 31 });
});

test("one flipped byte anywhere is found", () => {
  const [records] = write([runOf("ASSO", 1, 2, 100)]);
  for (const record of records) {
    for (let at = 0; at < record.length; at++) {
      record[at] ^= 0x10;
      expect(() => verify([records])).toThrow(/its checksum is wrong/);
      record[at] ^= 0x10;
    }
  }
});

test("a record that is lost, doubled or moved is found, and so is every early end", () => {
  const [records] = write(SAMPLE);
  for (let index = 0; index < records.length; index++) {
    expect(() => verify([records.toSpliced(index, 1)])).toThrow(Failure);
    expect(() => verify([records.toSpliced(index, 0, records[index])])).toThrow(Failure);
    expect(() => verify([records.slice(0, index)])).toThrow(/incomplete|empty/);
  }
  expect(() => verify([records.with(2, records[3]).with(3, records[2])])).toThrow(/has number 4, not 3/);
});

test("volumes that are missing, out of order or of another save are named", () => {
  const volumes = write(SAMPLE, { capacity: 6000 });
  const other = write(SAMPLE, { capacity: 6000, of: { ...description, header: EMPTY_HEADER } });
  expect(() => verify(volumes.toSpliced(1, 1))).toThrow("lacks volume 2 of the save");
  expect(() => verify(volumes.slice(1))).toThrow("lacks volume 1 of the save");
  expect(() => verify(volumes.slice(0, -1))).toThrow(`lacks volume ${volumes.length} or a later one`);
  expect(() => verify(volumes.toReversed())).toThrow("out of order");
  expect(() => verify(volumes.with(1, other[1]))).toThrow("tape 2 belongs to another save");
});

test("a newer format is refused by name", () => {
  const [[first]] = write([]);
  first[8] = 2;
  first.writeUInt32BE(crc32(first.subarray(8)), 4);
  expect(() => open([[first]])).toThrow("the save has format 2");
});

test("DSIDs are written as in the Delta Save Concepts manual", () => {
  const dsid = (firstDelta, lastDelta) => formatDsid({ ...EMPTY_HEADER, fullSaveNumber: 1, firstDelta, lastDelta });
  expect([dsid(0, 0), dsid(1, 1), dsid(1, 2), dsid(0, 3)]).toEqual(["1/0", "1/1", "1/1-2", "1/0-3"]);
});
