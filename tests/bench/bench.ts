/** make bench [SCALE=0.1] [ROWS=submit,load] [RUNS=5]: measures each row beside its baseline, and prints the table. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { backup } from "./backup.js";
import { Bench, type Group, type Row } from "./measure.js";
import { load, transactions } from "./records.js";
import { check, crowded, submit } from "./startup.js";
import { misses, table } from "./table.js";

const GROUPS: Record<string, Group> = { submit, check, crowded, backup, load, transactions };
const PACKAGES: Record<string, string> = { borg: "borgbackup", dd: "coreutils" };

function refuse(message: string): never {
  console.error(`make bench: ${message}`);
  process.exit(2);
}

const scale = Number(process.env["SCALE"] || 1);
const runs = Number(process.env["RUNS"] || 5);
const names = process.env["ROWS"] ? process.env["ROWS"].split(",") : Object.keys(GROUPS);
if (!(scale >= 0.01 && scale <= 4)) refuse("SCALE must be from 0.01 to 4");
if (!Number.isInteger(runs) || runs < 1) refuse("RUNS must be a whole number from 1");
const groups = names.map((name) => GROUPS[name] ?? refuse(`ROWS takes ${Object.keys(GROUPS).join(", ")}, not ${name}`));
const tools = new Set(["time", ...groups.flatMap((group) => group.tools)]);
const missing = [...tools].filter((tool) => spawnSync(tool, ["--version"]).status !== 0);
if (missing.length > 0) refuse(`install ${missing.map((tool) => PACKAGES[tool] ?? tool).join(", ")} (Debian's names)`);

const root = mkdtempSync(join(tmpdir(), "irondeck-bench-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

const loadBefore = loadavg()[0]!;
const rows: Row[] = [];
for (const [index, group] of groups.entries()) {
  for (const size of group.hasSize ? [scale / 10, scale] : [scale]) {
    console.error(`${names[index]}${group.hasSize ? ` at ${size} of the full size` : ""} ...`);
    const folder = mkdtempSync(join(root, "row-"));
    rows.push(...(await group.measure(new Bench(folder, runs), size)));
    rmSync(folder, { recursive: true });
  }
}

console.log(table(rows));
console.log(
  `\n${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version},` +
    ` load average ${loadBefore.toFixed(1)} at the start`,
);
for (const miss of misses(rows)) {
  console.log(`Missed: ${miss}`);
  process.exitCode = 1;
}
