import { expect, test } from "@jest/globals";
import { watchTraffic } from "../../engine/host-files.js";
import { ProgressBar } from "../../frontends/cli/progress.js";
import { testSite } from "../support/site.js";

test("the bar begins after a second, and shows traffic only while no share is known", () => {
  const drawn: string[] = [];
  let now = 0;
  const bar = new ProgressBar(
    (text) => drawn.push(`${now} ${text.replace(/\[.*\] /, "")}`),
    () => now,
  );
  for (; now <= 2200; now += 100) {
    bar.showTraffic(2 ** 20);
    if (now <= 1200) bar.showShare({ jobName: "J", step: "S", done: now, total: 2000 });
  }
  expect(drawn).toEqual(["1000 J S 50%", "1100 J S 55%", "1200 J S 60%", "2200 23 MiB read and written"]);
});

test("a command that runs no job tells of its traffic", async () => {
  let bytes = 0;
  watchTraffic((count) => (bytes += count));
  const site = await testSite();
  await site.putDataset("MY.DATA", Buffer.alloc(3_200_000), { binary: true });
  bytes = 0;
  await site.verify();
  expect(bytes).toBeGreaterThan(3_200_000);
});
