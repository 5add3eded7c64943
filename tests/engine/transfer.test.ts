import { expect, test } from "@jest/globals";
import { bytesOf, testSite, textOf } from "../support/site.js";

test("text becomes padded EBCDIC records, and comes back", async () => {
  const site = await testSite();
  await site.putDataset("my.text", "ABC\r\n\r\nä", { lrecl: 4 });
  expect((await bytesOf(site, "MY.TEXT")).toString("hex")).toBe("c1c2c340" + "40404040" + "43404040");
  expect(await textOf(site, "MY.TEXT")).toBe("ABC\n\nä\n");
});

test("another code page gives other bytes", async () => {
  const site = await testSite();
  await site.putDataset("MY.TEXT", "ä", { lrecl: 1, codePage: "273" });
  expect([...(await bytesOf(site, "MY.TEXT"))]).toEqual([0xc0]);
});

test("binary variable records keep their descriptors", async () => {
  const site = await testSite();
  const records = Buffer.from("00060000ff00" + "00040000" + "0005000001", "hex");
  expect(await site.putDataset("MY.VARIABLE", records, { binary: true, recfm: "VB" })).toEqual({ records: 3 });
  expect(await bytesOf(site, "MY.VARIABLE")).toEqual(records);
});

test("a member goes into a new library, beside later ones", async () => {
  const site = await testSite();
  await site.putDataset("MY.LIB(ONE)", "1");
  await site.putDataset("MY.LIB(TWO)", "2");
  expect([await textOf(site, "MY.LIB(ONE)"), await textOf(site, "MY.LIB(TWO)")]).toEqual(["1\n", "2\n"]);
  expect((await site.listDatasets("MY"))[0]).toMatchObject({ dsorg: "PO", recfm: "FB", lrecl: 80 });
});

test.each([
  ["a line that is too long", `OK\n${"X".repeat(81)}`, {}, /line 2 has 81 characters/],
  ["a character that the code page lacks", "OK\n→", {}, /line 2 .* code page 037/],
  ["too much text", Buffer.alloc(128 * 2 ** 20 + 1), {}, /limit of 128 MiB/],
  ["a part of a fixed record", Buffer.alloc(81), { binary: true }, /record 2 has only 1/],
  ["a wrong descriptor", Buffer.from("00090000ff", "hex"), { binary: true, recfm: "VB" }, /record 1 has the length 9/],
  ["an unknown format", "OK", { recfm: "Q" }, /no record format/],
])("%s is refused, and the old content stays", async (_what, content, options, message) => {
  const site = await testSite();
  await site.putDataset("MY.TEXT", "OLD");
  await expect(site.putDataset("MY.TEXT", content, options)).rejects.toThrow(message);
  expect(await textOf(site, "MY.TEXT")).toBe("OLD\n");
});

test.each(["../../etc/passwd", "TOOLONGQUALIFIER.X", ""])("%j is no data set name", async (name) => {
  await expect((await testSite()).putDataset(name, "X")).rejects.toThrow(/no data set name/);
});
