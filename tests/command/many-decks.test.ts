import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { afterEach, expect, test } from "@jest/globals";
import { irondeck, scratchFolder } from "../support/command.js";

const COUNT = 30;
const deck = (number: number) => `//JOB${number} JOB\n//STEP EXEC PGM=IEFBR14\n//IN DD DSN=<HLQ>.N${number},DISP=SHR\n`;
const nodeOptions = process.env["NODE_OPTIONS"] ?? "";
afterEach(() => void (process.env["NODE_OPTIONS"] = nodeOptions));

/** Each process of the command leaves a line in `started`. */
function prepare() {
  const folder = scratchFolder();
  const names = Array.from({ length: COUNT }, (_, number) => `${number}.jcl`);
  names.forEach((name, number) => writeFileSync(join(folder, name), deck(number)));
  writeFileSync(join(folder, "spy.cjs"), `require("node:fs").appendFileSync("started", "process\\n");`);
  process.env["NODE_OPTIONS"] = "--require ./spy.cjs";
  const processes = () => readFileSync(join(folder, "started"), "utf8").split("\n").length - 1;
  return { folder, names, processes };
}

function expectEachFinding(folder: string, names: string[], input?: string) {
  const { status, json } = irondeck(folder, ["check", ...names, "--set", "HLQ=SHOP", "--json"], input);
  expect(status).toBe(0);
  expect(json().files).toMatchObject(
    names.map((file, number) => ({
      file,
      jobs: [{ name: `JOB${number}` }],
      diagnostics: [{ file, line: 3, message: `the data set SHOP.N${number} is not in the catalog` }],
    })),
  );
}

test("a second process checks half of many decks, with the same options", () => {
  const { folder, names, processes } = prepare();
  expectEachFinding(folder, names);
  expect(processes()).toBe(Math.min(2, availableParallelism()));
});

test("an error in the second half is shown with its line, and fails the command", () => {
  const { folder, names } = prepare();
  appendFileSync(join(folder, "29.jcl"), "//OUT DD SYSUOT=*\n");
  const { status, stdout } = irondeck(folder, ["check", ...names, "--set", "HLQ=SHOP"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^29.jcl:4:10: error: DD has no parameter SYSUOT.*\n +\/\/OUT DD SYSUOT=\*$/m);
});

test("the decks of a helper that dies are checked all the same", () => {
  const { folder, names } = prepare();
  appendFileSync(join(folder, "spy.cjs"), `if (process.env.IRONDECK_HELPER_FIRST_DECK) process.exit(9);`);
  expectEachFinding(folder, names);
});

test("standard input among many decks is read once", () => {
  const { folder, names, processes } = prepare();
  expectEachFinding(folder, [...names, "-"], deck(COUNT));
  expect(processes()).toBe(1);
});
