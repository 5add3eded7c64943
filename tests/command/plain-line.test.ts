import { expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { runCommandLine } from "../../frontends/cli/command-line.js";
import { checkCommand } from "../../frontends/cli/commands/check.js";
import { submitCommand } from "../../frontends/cli/commands/submit.js";
import { commonOptions } from "../../frontends/cli/options.js";
import { readPlainLine } from "../../frontends/cli/plain-line.js";

const DECKS = ["a.jcl", "b c.exec", "007", "1e3", "x=y", "check"];
const DOUBTFUL = ["-", "--", "-x", "", "true", "false", "help", "'a'", '"b"', "--set=A=1", "--no-strict", "--toString"];
const VALUES = ["A=1", "PGM=4", "zos", "273", "999"];

test.each([submitCommand, checkCommand])("a plain $name line is read as yargs reads it", async (command) => {
  const options = { ...commonOptions, ...command.options };
  const names = Object.keys(options);
  const option = fc.constantFrom(...names.map((name) => `--${name}`));
  const words = fc.oneof(
    { arbitrary: fc.tuple(fc.constantFrom(...DECKS)), weight: 4 },
    { arbitrary: fc.tuple(option, fc.constantFrom(...VALUES)), weight: 3 },
    { arbitrary: fc.tuple(option, fc.constantFrom(...DOUBTFUL)), weight: 1 },
    { arbitrary: fc.tuple(fc.oneof(option, fc.constantFrom(...DOUBTFUL))), weight: 1 },
  );
  const run = jest.spyOn(command, "run").mockResolvedValue();
  let plainLines = 0;
  for (const pieces of fc.sample(fc.array(words, { maxLength: 5 }), { seed: 9, numRuns: 1500 })) {
    const line = pieces.flat();
    const plain = readPlainLine(line, options);
    if (!plain) continue;
    plainLines++;
    run.mockClear();
    await runCommandLine([command.name, ...line]);
    const given = run.mock.calls[0][0];
    expect({ line, ...plain }).toEqual({
      line,
      ...Object.fromEntries(["decks", ...names].map((name) => [name, given[name]])),
    });
  }
  expect(plainLines).toBeGreaterThan(200);
});
