import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { imageLayer, mergeRuns } from "../../adabas/save/layers.js";
import type { BlockRun } from "../../adabas/save/stream.js";

const address = fc.record({
  component: fc.constantFrom("ASSO" as const, "DATA" as const),
  rabn: fc.integer({ min: 1, max: 40 }),
});
const nameOf = (component: string, rabn: number) => `${component} ${String(rabn).padStart(3, "0")}`;
const blocksOf = (runs: Iterable<BlockRun>) =>
  [...runs].flatMap(({ component, rabn, blocks }) =>
    [...blocks].map((byte, index) => [nameOf(component, rabn + index), byte] as const),
  );
const sorted = (model: Map<string, number>) => [...model].sort(([one], [other]) => one.localeCompare(other));

test("a merge takes each block from the last stream that has it", () => {
  const stretches = fc.array(fc.tuple(fc.nat(6), fc.integer({ min: 1, max: 9 })), { maxLength: 6 });
  const streams = fc.array(fc.record({ ASSO: stretches, DATA: stretches }), { maxLength: 5 });
  const property = fc.property(streams, (shapes) => {
    const all = shapes.map((shape, number) =>
      (["ASSO", "DATA"] as const).flatMap((component) => {
        let next = 1;
        return shape[component].map(([gap, count]) => {
          const rabn = next + gap;
          next = rabn + count;
          const bytes = Array.from({ length: count }, (_, index) => number * 50 + ((rabn + index) % 50));
          return { component, rabn, blockSize: 1, blocks: Buffer.from(bytes) };
        });
      }),
    );
    const expected = sorted(new Map(all.flatMap(blocksOf)));
    expect(blocksOf(mergeRuns(all))).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("later blocks go into the run that they interrupt, with their checksums, unless they have another size", () => {
  const runOf = (rabn: number, text: string, blockSize: number, checksums?: number[]) =>
    ({ component: "DATA", rabn, blockSize, blocks: Buffer.from(text), checksums }) as BlockRun;
  const later = [runOf(2, "X", 1, [9]), runOf(3, "Y", 1), runOf(5, "ZZ", 2, [8])];
  expect([...mergeRuns([[runOf(1, "abcdef", 1, [1, 2, 3, 4, 5, 6])], later])]).toEqual([
    runOf(1, "aXYd", 1, [1, 9, 0, 4]),
    runOf(5, "ZZ", 2, [8]),
    runOf(6, "f", 1, [6]),
  ]);
});

test("a run that no later stream touches passes as it is", () => {
  const long: BlockRun = { component: "DATA", rabn: 1, blockSize: 1, blocks: Buffer.alloc(1000) };
  const other: BlockRun = { component: "ASSO", rabn: 5, blockSize: 1, blocks: Buffer.alloc(1) };
  expect([...mergeRuns([[long], [other]])][1]).toBe(long);
});

test("images come in order, the last of each block, however little memory a pass has", () => {
  const property = fc.property(
    fc.array(address, { maxLength: 200, size: "max" }),
    fc.integer({ min: 1, max: 50 }),
    (addresses, bytes) => {
      const images = addresses.map((each, index) => ({ kind: "image" as const, ...each, block: Buffer.from([index]) }));
      const model = new Map(addresses.map(({ component, rabn }, index) => [nameOf(component, rabn), index]));
      expect(blocksOf(imageLayer(() => images, bytes).runs())).toEqual(sorted(model));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 100 });
});
