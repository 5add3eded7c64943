import { execFile } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { Site } from "../../engine/index.js";
import { job } from "../model/machine-room.js";
import { BUILT_COMMAND, scratchFolder } from "../support/command.js";
import { runWell, textOf } from "../support/site.js";
import { startCommand } from "./child.js";
import { prepareKills } from "./killing.js";

async function emptySite() {
  const folder = scratchFolder();
  return { folder, site: await Site.at(folder).init({ scene: "empty" }) };
}

test("SIGKILL loses no reported job and no committed transaction", async () => {
  const { runSeed, cleanUp } = await prepareKills();
  const tally = {};
  await runSeed(1, 4, tally).finally(cleanUp);
  expect(tally).toMatchObject({ kills: 4 });
});

test("20 commands that start at once all complete, one after the other", async () => {
  const { folder, site } = await emptySite();
  await site.putDataset("SHARED.LIST", "START\n");
  const append = (line: string) =>
    `//S EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD DSN=SHARED.LIST,DISP=MOD\n//SYSUT1 DD *\n${line}\n/*`;
  const names = Array.from({ length: 20 }, (_, index) => `J${index}`);
  const endings = await Promise.all(
    names.map(
      (name) => startCommand(folder, ["submit", "-"], job(name, append(`${name} A`), append(`${name} B`))).ended,
    ),
  );
  expect(endings.map(({ status, stderr }) => [status, stderr])).toEqual(names.map(() => [0, ""]));
  const order = (await site.listJobs()).map(({ name }) => name).filter((name) => names.includes(name));
  expect(order.toSorted()).toEqual(names.toSorted());
  const lines = (await textOf(site, "SHARED.LIST")).trimEnd().split(/ *\n/);
  expect(lines).toEqual(["START", ...order.flatMap((name) => [`${name} A`, `${name} B`])]);
  expect(readdirSync(join(folder, "lock"))).toEqual([]);
}, 300_000);

test("a deck that is slow to come through a pipe is waited for", async () => {
  const { stdout } = await promisify(execFile)("sh", [
    "-c",
    `(echo //LATE JOB; sleep 2; echo //S EXEC PGM=IEFBR14) | "$0" "$1" check - --json`,
    process.execPath,
    BUILT_COMMAND,
  ]);
  expect(JSON.parse(stdout).files[0].jobs).toMatchObject([{ name: "LATE", steps: [{ name: "S" }] }]);
});

test("Ctrl-C cancels the running job with its abnormal dispositions, and the jobs behind it", async () => {
  const { folder, site } = await emptySite();
  const endless = job(
    "LONG",
    "//S EXEC PGM=IRONDATA,PARM='RECORDS=9000000'",
    "//SYSUT2 DD DSN=HALF.DONE,DISP=(NEW,CATLG,DELETE),UNIT=SYSDA,\n// SPACE=(CYL,(2000,500))",
  );
  const command = startCommand(folder, ["submit", "-"], `${endless}\n${job("NEXT", "//S EXEC PGM=IEFBR14")}`);
  const sizes = () => readdirSync(join(folder, "data")).map((name) => statSync(join(folder, "data", name)).size);
  await command.until(() => sizes().some((size) => size > 2 ** 20));
  command.signal("SIGINT");
  const { status, stdout } = await command.ended;
  expect(status).toBe(1);
  expect(JSON.parse(stdout).jobs).toMatchObject([
    { retcode: "CANCELED", steps: [{ retcode: "ABEND S222" }] },
    { retcode: "CANCELED", steps: [] },
  ]);
  expect(await site.listDatasets("HALF.DONE")).toEqual([]);
  expect(Math.max(...sizes())).toBeLessThan(2 ** 20);
  await runWell(site, job("LATER", "//S EXEC PGM=IEFBR14"));
});
