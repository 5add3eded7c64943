import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { afterEach, expect, jest, test } from "@jest/globals";
import { acquireLock } from "../../datasets/host/lock.js";
import { scratchFolder } from "../support/command.js";

const [PID, START] = [4_194_303, 777];
const CLAIM = `${PID}-${START}-other`;
const { readFileSync } = fs;

/** Another process has claimed the lock. In proc(5), field 3 is its state, 20 its threads and 22 its start time. */
function claimedBy(rival: { state: string; threads: number; start: number }) {
  const folder = scratchFolder();
  fs.writeFileSync(join(folder, CLAIM), "");
  jest.spyOn(fs, "readFileSync").mockImplementation((path, options) => {
    if (path !== `/proc/${PID}/stat`) return readFileSync(path, options);
    const fields = { 1: PID, 2: "(odd) name)", 3: rival.state, 20: rival.threads, 22: rival.start };
    return Array.from({ length: 52 }, (_, index) => fields[index + 1] ?? 0).join(" ");
  });
  return folder;
}

afterEach(() => jest.restoreAllMocks());

test.each([
  ["runs", { state: "S", threads: 1 }],
  ["is killed, but has a thread that may still write", { state: "Z", threads: 2 }],
])("the lock waits while its holder %s", async (_, status) => {
  const rival = { ...status, start: START };
  const folder = claimedBy(rival);
  const acquired = acquireLock(folder);
  expect(await Promise.race([acquired, pause(150, "waiting")])).toBe("waiting");
  expect(fs.readdirSync(folder)).toEqual([CLAIM]);

  Object.assign(rival, { state: "Z", threads: 1 });
  (await acquired)();
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("a later process with the holder's number does not keep the lock", async () => {
  const folder = claimedBy({ state: "S", threads: 1, start: START + 1 });
  await acquireLock(folder);
  expect(fs.readdirSync(folder)).toEqual([expect.stringMatching(`^${process.pid}-`)]);
});
