import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { recordsIn } from "../../adabas/blocks/data-block.js";
import { Database } from "../../adabas/database.js";
import { cipheringOf } from "../../adabas/fields/cipher.js";
import { fieldTable } from "../../adabas/fields/index.js";
import { LOB_FIELD_TABLE } from "../../adabas/files/large-objects.js";
import { ebcdic } from "../../datasets/ebcdic.js";
import { alpha, container, newDatabase, newFile } from "../adabas/support.js";
import { letters } from "./support.js";
const TABLE = fieldTable({
  fields: [alpha("KY", "DE"), alpha("TX", "LA"), alpha("LO", "LB", "MU")],
  derived: [],
  countBytes: 1,
});
const MAXRECL = 600;
/** Five pieces, each with 15 bytes of header. */
const LONGEST = 5 * (MAXRECL - 15);

function value(text: string): Buffer {
  const prefix = text.length < 127 ? [text.length + 1] : [0x80 + ((text.length + 2) >> 8), (text.length + 2) & 255];
  return Buffer.concat([Buffer.from(prefix), ebcdic.encode(text)]);
}

const step = fc.record({
  action: fc.constantFrom("store", "store", "update", "update", "delete"),
  pick: fc.nat(),
  key: fc.constantFrom("A", "B", "C"),
  length: fc.oneof(fc.integer({ min: 1, max: 3200 }), fc.integer({ min: 575, max: 600 })),
  large: fc.array(fc.oneof(fc.integer({ min: 250, max: 256 }), fc.integer({ min: 1, max: 1500 })), {
    minLength: 1,
    maxLength: 2,
  }),
});

test.each([
  { seed: 1, reuseDataBlocks: true, code: undefined, lob: false },
  { seed: 2, reuseDataBlocks: false, code: 4711, lob: false },
  { seed: 3, reuseDataBlocks: true, code: 4711, lob: true },
])("a spanned file follows a model through random changes: %j", ({ seed, reuseDataBlocks, code, lob }) => {
  const { database, store } = newDatabase({ DATA: [container("3390", 2000)] });
  const settings = {
    spanned: true,
    maxRecordLength: MAXRECL,
    reuseDataBlocks,
    lobPartner: lob ? 2 : 0,
    ...cipheringOf(code),
  };
  const file = newFile(database, 1, { fieldTable: TABLE, settings });
  if (lob)
    newFile(database, 2, {
      fieldTable: LOB_FIELD_TABLE,
      settings: { kind: "lob", lobPartner: 1, maxRecordLength: 700 },
    });
  const model = new Map<number, { key: string; fields: Buffer; pieces: number }>();
  let [mostSecondaries, refusals] = [0, 0];
  const secondaries = () => [...model.values()].reduce((sum, { pieces }) => sum + pieces - 1, 0);

  for (const [index, { action, pick, key, length, large }] of fc
    .sample(step, { seed, numRuns: 250, unbiased: true })
    .entries()) {
    const isn = action === "store" ? undefined : [...model.keys()][pick % model.size];
    const texts = large.map((each) => value(letters(-index, each)));
    const fields = Buffer.concat([value(key), value(letters(index, length)), Buffer.of(large.length), ...texts]);
    const moved = lob ? large.filter((each) => each > 253) : [];
    const kept = fields.length + moved.reduce((sum, each) => sum + 12 - each, moved.length > 0 ? 4 : 0);
    const pieces = kept + (moved.length > 0 ? 15 : 6) <= MAXRECL ? 1 : Math.ceil(kept / (MAXRECL - 15));
    const change = () => (isn === undefined ? file.store(fields) : file.update(isn, fields));
    if (action === "delete" && isn !== undefined) {
      expect(file.delete(isn).fields.equals(model.get(isn)!.fields)).toBe(true);
      model.delete(isn);
    } else if (kept > LONGEST) {
      expect(change).toThrow("is longer than");
      refusals++;
    } else {
      model.set(change().isn, { key, fields, pieces });
    }
    mostSecondaries = Math.max(mostSecondaries, secondaries());
  }

  const reopened = new Database(store);
  const again = reopened.file(1);
  const listed = (records: Iterable<{ isn: number; fields: Buffer }>) =>
    [...records].map(({ isn, fields }) => `${isn} ${fields.toString("hex")}`).sort();
  const expected = listed([...model].map(([isn, { fields }]) => ({ isn, fields })));
  expect(listed(again.recordsByIsn())).toEqual(expected);
  expect(listed(again.physicalRecords())).toEqual(expected);
  expect(again.find("KY", ebcdic.encode("B"))).toEqual(
    [...model].flatMap(([isn, { key }]) => (key === "B" ? [isn] : [])),
  );
  expect([...again.data.blocks()].flatMap(({ block, rabn }) => recordsIn(block, rabn))).toHaveLength(
    model.size + secondaries(),
  );
  expect(again.fcb.firstUnusedSecondaryIsn - 1).toBe(mostSecondaries);
  expect(refusals).toBeGreaterThan(0);
  expect(reopened.inconsistencies()).toEqual([]);

  for (const isn of model.keys()) again.delete(isn);
  for (const number of reopened.fileNumbers()) {
    expect([...reopened.file(number).data.blocks()].filter(({ block }) => block.readUInt16BE(0) > 4)).toEqual([]);
  }
});
