import { crc32 } from "node:zlib";
import { beforeAll, expect, test } from "@jest/globals";
import fc from "fast-check";
import { contentsOf, withImages } from "../../adabas/save/contents.js";
import { EMPTY_HEADER, formatDsid } from "../../adabas/save/header.js";
import { SaveReader } from "../../adabas/save/reader.js";
import { END_OF_SAVE, joinRuns, positionOf } from "../../adabas/save/stream.js";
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

/** As from the tape that the save was written on: records of one length lie in a row, with gaps between them. */
function openSealed(volumes: Buffer[][]) {
  function* rowsOf(records: Buffer[]) {
    for (let first = 0, count; first < records.length; first += count) {
      const { length } = records[first];
      for (count = 1; records[first + count]?.length === length;) count++;
      const bytes = Buffer.concat(records.slice(first, first + count).flatMap((record) => [Buffer.alloc(14), record]));
      yield { bytes, start: 14, length, stride: length + 14, count };
    }
  }
  return new SaveReader(
    volumes.map((records) => ({ label: "tape", records: () => records, sealedRows: () => rowsOf(records) })),
    "IN",
  );
}

const verify = (volumes: Buffer[][]) => [...open(volumes).verify([{ what: "all", ranges: "all" }])];

function singleBlocks(runs) {
  return Array.from(runs, ({ component, rabn, blockSize, blocks, checksums }) =>
    Array.from({ length: blocks.length / blockSize }, (_, index) => {
      const checksum = crc32(blocks.subarray(index * blockSize, (index + 1) * blockSize)) | 0;
      return `${component} ${rabn + index} ${checksum} ${checksums ? checksums[index] : checksum}`;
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
    expect(singleBlocks(openSealed(volumes).runs())).toEqual(singleBlocks(runs));
    expect(volumes.flatMap((volume) => singleBlocks(open([volume]).runs()))).toEqual(singleBlocks(runs));
  });
  fc.assert(property, { seed: 11, numRuns: 25 });
});

test("sealed records that follow each other come as one run, and one out of its order is still found", () => {
  const runs = [runOf("ASSO", 1, 8), runOf("DATA", 9, 8), runOf("DATA", 19, 4)];
  const [records] = write(runs);
  const lengths = Array.from(openSealed([records]).runs(), ({ blocks }) => blocks.length / 700);
  expect(lengths).toEqual([8, 8, 4]);
  expect(singleBlocks(openSealed([records]).runs())).toEqual(singleBlocks(runs));
  const lost = records.length - 5;
  expect(() => [...openSealed([records.toSpliced(lost, 1)]).runs()]).toThrow(`has number ${lost + 2}, not ${lost + 1}`);
});

test("however a stream is cut into runs, its records are the same", () => {
  const whole = runOf("DATA", 5, 40);
  const property = fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 39 })), (cuts) => {
    const ends = [...cuts.sort((a, b) => a - b), 40];
    // Whoever gives a run may use its memory again.
    function* runs() {
      for (const [index, end] of ends.entries()) {
        const start = ends[index - 1] ?? 0;
        const blocks = Buffer.from(whole.blocks.subarray(start * 700, end * 700));
        yield { ...whole, rabn: 5 + start, blocks };
        blocks.fill(0);
      }
    }
    const [records] = write(runs(), { longestRecord: 5000 });
    expect(Buffer.concat(records).equals(Buffer.concat(write([whole], { longestRecord: 5000 })[0]))).toBe(true);
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test("a byte that changes between a restore's two passes is reported, or fails its block's checksum", () => {
  const runs = [runOf("DATA", 5, 8)];
  const [records] = write(runs);
  const outcomes = new Set();
  for (const record of records.slice(-5, -1)) {
    for (const at of [...Array(44).keys(), record.length - 1]) {
      const save = openSealed([records]);
      Array.from(save.verify([]));
      record[at] ^= 1;
      try {
        const found = singleBlocks(save.runs([], true));
        const changed = found.filter((block, index) => block !== singleBlocks(runs)[index]);
        for (const [, , checksum, carried] of changed.map((block) => block.split(" ")))
          expect(carried).not.toBe(checksum);
        outcomes.add(changed.length > 0 ? "carried" : "harmless");
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        outcomes.add("reported");
      }
      record[at] ^= 1;
    }
  }
  expect([...outcomes].sort()).toEqual(["carried", "harmless", "reported"]);
});

test("joining runs keeps each block and its checksum, and leaves no short run before one that follows it", () => {
  const geometry = { ASSO: { containers: [{ first: 1 }] }, DATA: { containers: [{ first: 1 }] } };
  const shapes = fc.array(fc.tuple(fc.constantFrom(1, 3, 20, 39, 100, 200), fc.constantFrom(0, 0, 0, 1)));
  const property = fc.property(shapes, (shape) => {
    let next = 1;
    const runs = shape.map(([count, gap]) => {
      const [rabn, blockSize] = [next + gap, 5064];
      next = rabn + count;
      const blocks = Array.from({ length: count }, (_, index) => Buffer.alloc(blockSize, `<${rabn + index}>`));
      const checksums = blocks.map((block) => crc32(block) | 0);
      return { component: "DATA", rabn, blockSize, blocks: Buffer.concat(blocks), checksums };
    });
    const joined = Array.from(joinRuns(runs, geometry), (run) => ({ ...run, blocks: Buffer.from(run.blocks) }));
    expect(singleBlocks(joined)).toEqual(singleBlocks(runs));
    const isFollowed = (run, index) => joined[index + 1]?.rabn === run.rabn + run.blocks.length / run.blockSize;
    expect(joined.filter(isFollowed).filter(({ blocks }) => blocks.length < 64 * 1024)).toHaveLength(0);
  });
  fc.assert(property, { seed: 12, numRuns: 40 });
});

test("a block that is replaced on its way to the save does not keep the old one's checksum", () => {
  const [run, expected] = [runOf("ASSO", 1, 3), runOf("ASSO", 1, 3)];
  const checksums = [0, 700, 1400].map((at) => crc32(run.blocks.subarray(at, at + 700)) | 0);
  const image = { kind: "image", component: "ASSO", rabn: 2, block: Buffer.alloc(700, 9) };
  expected.blocks.fill(9, 700, 1400);
  const volumes = write(withImages([{ ...run, checksums }], [image]));
  expect(singleBlocks(open(volumes).runs())).toEqual(singleBlocks([expected]));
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
