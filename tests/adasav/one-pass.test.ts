/** A restore of 32 MiB or more into blank containers checks its input while it copies. */
import { beforeAll, expect, test } from "@jest/globals";
import { CommandSite } from "../support/command-site.js";
import { bytesOf, onDisk, runWell, testSite } from "../support/site.js";
import { adasav, destroy, from, HOME, job, save, stateOf } from "./support.js";

const FIELDS = [..."ABCDEFGHI"].map((letter) => `FNDEF='01,A${letter},248,A'`);
const [RECORDS, RECORD_BYTES] = [14_000, 248 * FIELDS.length];

async function loadLargeFile(site) {
  const letters = Buffer.alloc(RECORDS * RECORD_BYTES, "c1c2c3c4c5c6c7", "hex");
  await site.putDataset("INPUT", letters, { binary: true, lrecl: RECORD_BYTES });
  const packed = "DDAUSBA DD DSN=PACKED,DISP=(NEW,CATLG),SPACE=(CYL,60)";
  await runWell(site, job("ADACMP", ["COMPRESS", ...FIELDS].join("\n"), [from("DDEBAND", "INPUT"), packed]));
  const work = ["TEMPR1", "SORTR1"].map((name) => from(`DD${name}`, `${HOME}.${name}`));
  const cards = `LOAD FILE=9,MAXISN=${RECORDS},DSSIZE=50\nTEMPSIZE=1,SORTSIZE=1`;
  await runWell(site, job("ADALOD", cards, [...work, from("DDEBAND", "PACKED")]));
}

let saved, original;
beforeAll(async () => {
  saved = await testSite("loaded");
  await loadLargeFile(saved);
  await save(saved);
  original = await stateOf(saved);
  const bytes = await bytesOf(saved, "FULL");
  bytes[bytes.length - 500] ^= 1;
  await saved.putDataset("FLIPPED", bytes, { binary: true, recfm: "VB", lrecl: 32756 });
}, 120_000);

const holdsOnlyZeros = (site) =>
  onDisk(site, (storage) =>
    ["ASSOR1", "DATAR1"].every((name) => {
      const blocks = storage.findDataset(`${HOME}.${name}`).direct().read(0, 8000);
      return blocks.equals(Buffer.alloc(blocks.length));
    }),
  );

test("damage near the save's end harms neither a database nor blank containers, and the sound save restores", async () => {
  const overwriting = await adasav(saved, "RESTORE OVERWRITE", [from("DDREST1", "FLIPPED")]);
  expect([overwriting.retcode, await stateOf(saved)]).toEqual(["ABEND U0034", original]);

  await destroy(saved);
  const failed = await adasav(saved, "RESTORE", [from("DDREST1", "FLIPPED")]);
  expect(failed.problems).toMatch(/checksum is wrong/);
  expect([failed.retcode, await holdsOnlyZeros(saved)]).toEqual(["ABEND U0034", true]);

  await destroy(saved);
  expect((await adasav(saved, "RESTORE")).retcode).toBe("CC 0000");
  expect(await stateOf(saved)).toEqual(original);
}, 120_000);

test("it reads the save once, and twice when there is a database to lose", async () => {
  const passesOf = async (card: string) => {
    const done: number[] = [];
    const onProgress = (progress) => done.push(progress.done);
    await runWell(saved, job("ADASAV", card, [from("DDREST1", "FULL")]), { onProgress });
    return 1 + done.filter((bytes, index) => bytes < done[index - 1]).length;
  };
  await destroy(saved);
  expect([await passesOf("RESTORE"), await passesOf("RESTORE OVERWRITE")]).toEqual([1, 2]);
}, 120_000);

test("the built command brings it back on a real disk too, where so long a row is written in the background", async () => {
  const site = await new CommandSite().init({ scene: "loaded" });
  await loadLargeFile(site);
  await save(site);
  const before = await stateOf(site);
  const losses = {
    RESTORE: () => destroy(site),
    "RESTORE OVERWRITE": () => runWell(site, job("ADAFRM", "DATARESET FROMRABN=1,SIZE=8000B", [])),
  };
  for (const [card, lose] of Object.entries(losses)) {
    await lose();
    expect((await adasav(site, card)).retcode).toBe("CC 0000");
    expect(await stateOf(site)).toEqual(before);
  }
  expect(await site.verify()).toEqual({ damage: [] });
}, 120_000);
