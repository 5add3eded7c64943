import { describe, expect, test } from "@jest/globals";
import { Failure } from "../../datasets/failure.js";
import type { Host } from "../../datasets/host/host.js";
import { memoryHost } from "../../datasets/host/memory.js";
import { locationOn } from "../../datasets/location.js";
import type { Storage } from "../../datasets/storage.js";
import { Dice } from "../support/dice.js";
import { copyOfHost, faultyHost } from "../support/faulty-host.js";
import { create, fill, readTape, sampleBlocks, session, tapeRequest, texts } from "./support.js";

function populate(storage: Storage) {
  storage.volumes.add("VOL001", "3390-1");
  for (const name of ["A.SEQ", "A.GONE"]) fill(create(storage, name).writeBlocks(), sampleBlocks(2, 20));
  fill(create(storage, "A.LIB", { directoryBlocks: 1 }).writeBlocks({ member: "M" }), sampleBlocks(2, 20, 1));
  const access = create(storage, "A.DIRECT").direct();
  access.format(16, 0, 4);
  access.write(2, Buffer.alloc(16, 5));
  storage.catalog.add({ kind: "dataset", name: "A.GONE", medium: "disk", volumes: ["VOL001"] });
  for (const fileNumber of [1, 2])
    fill(storage.tapes.write(tapeRequest("T", { fileNumber })), sampleBlocks(1, 20, fileNumber));
  storage.log("job").append("old");
}

function update(storage: Storage, padding: number) {
  const find = (name: string) => storage.findDataset(name, "VOL001")!;
  fill(find("A.SEQ").writeBlocks(), sampleBlocks(3, 20, 7));
  fill(find("A.LIB").writeBlocks({ member: "M" }), sampleBlocks(3, 20, 8));
  find("A.LIB").compress();
  find("A.DIRECT").direct().format(32, 0, 2);
  find("A.GONE").scratch();
  storage.catalog.remove("A.GONE");
  fill(create(storage, "A.NEW").writeBlocks(), sampleBlocks(1, 20, 9));
  storage.catalog.add({ kind: "dataset", name: "A.NEW", medium: "disk", volumes: ["VOL001"] });
  fill(storage.tapes.write(tapeRequest("T", { fileNumber: 2 })), sampleBlocks(2, 20, 6));
  storage.log("job").append("new");
  storage.table("padding").set("key", "x".repeat(padding));
}

function everything(storage: Storage): string {
  const datasets = storage.volumes.contents("VOL001").map((info) => {
    const dataset = storage.findDataset(info.name, "VOL001")!;
    return [info, texts(dataset.readBlocks(dataset.members()[0]))];
  });
  const tapes = [1, 2].map((fileNumber) => readTape(storage, { fileNumber }));
  const image = texts(storage.tapes.exportImage("TAPE01")).join("");
  return JSON.stringify([
    datasets,
    tapes,
    image,
    storage.volumes.list(),
    storage.catalog.list(),
    storage.log("job").read(),
  ]);
}

const stateOf = (host: Host) => session(locationOn(host), everything);

async function populated(): Promise<Host> {
  const host = await memoryHost();
  await session(locationOn(host), populate);
  return host;
}

describe.each([
  ["in the journal", 0],
  ["with a compaction", 300_000],
])("an update %s", (_name, padding) => {
  test.each(["a full disk", "a power cut"])("is there whole or not at all, wherever %s stops it", async (accident) => {
    const original = await populated();
    const finished = faultyHost(await copyOfHost(original));
    await session(locationOn(finished), (storage) => update(storage, padding));
    const [changes, before, after] = [finished.changes, await stateOf(original), await stateOf(finished)];
    const outcomes = new Set<string>();
    for (let failFrom = 1; failFrom <= changes + 1; failFrom++) {
      const host = Object.assign(faultyHost(await copyOfHost(original)), { failFrom });
      const failure = await session(locationOn(host), (storage) => update(storage, padding)).catch((error) => error);
      if (failure) expect(failure.report.id).toBe("IRD050");
      host.failFrom = Infinity;
      const survivor = accident === "a power cut" ? await host.afterPowerCut() : host;
      const state = await stateOf(survivor);
      expect(failure ? [before, after] : [after]).toContain(state);
      outcomes.add(state);
      if (state === before) await session(locationOn(survivor), (storage) => update(storage, padding));
      expect(await stateOf(survivor)).toBe(after);
      expect(survivor.listData()).toHaveLength(finished.listData().length);
    }
    expect(outcomes.size).toBe(2);
  });
});

test("a commit that follows a compaction in an earlier session survives a power cut", async () => {
  const host = faultyHost(await populated());
  await session(locationOn(host), (storage) => update(storage, 300_000));
  await session(locationOn(host), (storage) => storage.table("later").set("key", 1));
  expect(await session(locationOn(await host.afterPowerCut()), (storage) => storage.table("later").get("key"))).toBe(1);
});

test("data that the host refused does not pass for whole once there is room again", async () => {
  const host = faultyHost(await populated());
  await session(locationOn(host), (storage) => {
    const sinks = [
      storage.findDataset("A.SEQ", "VOL001")!.writeBlocks(),
      storage.tapes.write(tapeRequest("T", { fileNumber: 2 })),
    ];
    for (const sink of sinks) {
      host.failFrom = host.changes + 1;
      expect(() => fill(sink, sampleBlocks(20, 20_000))).toThrow(Failure);
      host.failFrom = Infinity;
      sink.close();
    }
  });
  await session(locationOn(host), (storage) => {
    expect(() => texts(storage.findDataset("A.SEQ", "VOL001")!.readBlocks())).toThrow("breaks off");
    expect(() => readTape(storage, { fileNumber: 2 })).toThrow("breaks off");
    expect(readTape(storage)).toEqual(texts(sampleBlocks(1, 20, 1)));
  });
});

test.each([
  ["journal", 0],
  ["shards", 300_000],
])("one flipped byte in a data file or the %s is reported, and never used", async (_name, padding) => {
  const host = await populated();
  await session(locationOn(host), (storage) => storage.table("padding").set("key", "x".repeat(padding)));
  const sound = await stateOf(host);
  for (const name of ["tables", ...host.listData()]) {
    const file = host.open(name)!;
    const size = file.size();
    for (let position = size - 1; position >= 0; position -= position > 5000 ? 2999 : position > 100 ? 7 : 1) {
      const byte = Buffer.alloc(1);
      file.read(byte, position);
      file.write(Buffer.of(byte[0]! ^ (1 << (position % 8))), position);
      const reports = await session(locationOn(host), (storage) => storage.verify()).catch((error) => [error]);
      expect([name, position, reports[0] instanceof Failure]).toEqual([name, position, true]);
      const state = await stateOf(host).catch((error) => error);
      expect(state === sound || state instanceof Failure).toBe(true);
      file.write(byte, position);
    }
  }
  expect(await session(locationOn(host), (storage) => storage.verify())).toEqual([]);
});

test("what is being replaced outlasts another job's commit and a crash, unless the new data is a log", async () => {
  const host = await populated();
  const read = (storage: Storage, name: string, member?: string) =>
    texts(storage.findDataset(name, "VOL001")!.readBlocks(member));
  const storage = await locationOn(host).open();
  for (const [name, options] of [["A.SEQ"], ["A.LIB", { member: "M" }], ["A.GONE", { isLog: true }]] as const)
    storage.findDataset(name, "VOL001")!.writeBlocks(options).write(Buffer.from("new"));
  storage.findDataset("A.LIB", "VOL001")!.compress();
  storage.commit();
  const files = host.listData().length;
  storage.close();
  await session(locationOn(host), (storage) => {
    expect(read(storage, "A.SEQ")).toEqual(texts(sampleBlocks(2, 20)));
    expect(read(storage, "A.LIB", "M")).toEqual(texts(sampleBlocks(2, 20, 1)));
    const [first] = storage.findDataset("A.GONE", "VOL001")!.readBlocks();
    expect(String(first)).toBe("new");
  });
  expect(host.listData()).toHaveLength(files - 1);
});

test("a data set that was replaced across a commit has its new blocks after the close", async () => {
  const host = await populated();
  const files = host.listData().length;
  await session(locationOn(host), (storage) => {
    const sink = storage.findDataset("A.SEQ", "VOL001")!.writeBlocks();
    sink.write(Buffer.from("new"));
    storage.commit();
    sink.close();
  });
  const blocks = await session(locationOn(host), (storage) => [
    ...storage.findDataset("A.SEQ", "VOL001")!.readBlocks(),
  ]);
  expect([blocks.map(String), host.listData().length]).toEqual([["new"], files]);
});

describe("the block journal", () => {
  const container = (storage: Storage) => storage.findDataset("A.DIRECT", "VOL001")!.direct();
  const BLOCK = 3000;
  const generations = (storage: Storage) => [0, 1, 5].map((block) => container(storage).read(block, 1)[BLOCK - 1]);

  /** Three syncs, each of which gives three blocks the next number. Returns how many of them ended. */
  async function writeGenerations(host: Host, commits: boolean): Promise<number> {
    const storage = await locationOn(host).open();
    let synced = 0;
    try {
      for (; synced < 3; synced++) {
        for (const block of [0, 1, 5]) container(storage).write(block, Buffer.alloc(BLOCK, synced + 1));
        container(storage).sync();
      }
      if (commits) storage.commit();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
    storage.close();
    return synced;
  }

  async function formatted(): Promise<Host> {
    const host = await populated();
    await session(locationOn(host), (storage) => container(storage).format(BLOCK, 0, 8));
    return host;
  }

  test("lets no crash tear a block, or part the writes between two syncs", async () => {
    const original = await formatted();
    for (let failFrom = 1, isCut = true; isCut; failFrom++) {
      const host = Object.assign(faultyHost(await copyOfHost(original)), { failFrom });
      const synced = await writeGenerations(host, true);
      [isCut, host.failFrom] = [host.changes >= failFrom, Infinity];
      for (const survivor of [await host.afterPowerCut(), await host.afterPowerCut(new Dice(failFrom)), host]) {
        const found = await session(locationOn(survivor), generations);
        expect([synced, synced + 1].map((generation) => Array(3).fill(generation))).toContainEqual(found);
        expect(await session(locationOn(survivor), generations)).toEqual(found);
        expect(await session(locationOn(survivor), (storage) => storage.verify())).toEqual([]);
      }
    }
  });

  test("makes room ahead for a process that syncs often, and a crash in that room loses no record", async () => {
    const host = faultyHost(await formatted());
    const storage = await locationOn(host).open();
    for (let generation = 1; generation <= 50; generation++) {
      for (const block of [0, 1, 5]) container(storage).write(block, Buffer.alloc(BLOCK, generation));
      if (generation === 50) host.failFrom = host.changes + 1;
      else container(storage).sync();
    }
    expect(() => container(storage).sync()).toThrow("no space left");
    expect(host.open("data/journal")!.size()).toBeGreaterThan(60 * 3 * BLOCK);
    storage.close();
    for (const survivor of [await host.afterPowerCut(), await host.afterPowerCut(new Dice(1))])
      expect(await session(locationOn(survivor), generations)).toEqual([49, 49, 49]);
  });

  const LAST_RECORD = 2 * (8 + 3 * (14 + BLOCK + 4));
  const PLACES = [0, LAST_RECORD].flatMap((start) => [2, 6, 100, 3 * BLOCK].map((offset) => start + offset));
  test.each(PLACES)("reports a flipped byte at %i of what a dead process left", async (position) => {
    const host = await formatted();
    await writeGenerations(host, false);
    const [journal, byte] = [host.open("data/journal")!, Buffer.alloc(1)];
    journal.read(byte, position);
    journal.write(Buffer.of(byte[0] ^ 1), position);
    await expect(locationOn(host).open()).rejects.toThrow("data/journal fails its checksum");
  });
});
