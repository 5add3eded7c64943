import { expect, test } from "@jest/globals";
import type { Tally } from "../support/seeds.js";
import { runHistory } from "./history.js";
import { startingSite } from "./machine-room.js";
import { RebuildingHistory } from "./rebuilding-history.js";

test("seeded histories leave every record and index entry as the model has them", async () => {
  const start = await startingSite();
  const tally: Tally = {};
  for (let seed = 1; seed <= 25; seed++) await runHistory(start, seed, tally);
  const kinds = [
    "online delta saves",
    "offline delta saves",
    "merges",
    "cancels",
    "delta restores",
    "regenerates",
    "ADADBS functions",
  ];
  expect(kinds.filter((kind) => !tally[kind])).toEqual([]);
}, 300_000);

test("so do histories that also change fields, files, containers and logs", async () => {
  const start = await startingSite();
  const tally: Tally = {};
  for (let seed = 1; seed <= 8; seed++) await runHistory(start, seed, tally, RebuildingHistory);
  expect(Object.keys(tally).filter((kind) => /^[A-Z]+( and [A-Z]+)?$/.test(kind)).length).toBeGreaterThan(8);
}, 300_000);
