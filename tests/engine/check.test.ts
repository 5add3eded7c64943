import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { starterDigestPath } from "../../engine/commands/starter-answers.js";
import { check, deckFromFile } from "../../engine/index.js";
import { starterDigest } from "../../scripts/starter-digest.js";
import { run, testSite } from "../support/site.js";

const problemsOf = async (...given: Parameters<typeof check>) =>
  (await check(...given)).files[0]!.diagnostics.filter(({ severity }) => severity !== "note");

const adarun = (card: string) =>
  `//J JOB\n//S EXEC PGM=ADARUN\n//DDASSOR1 DD DSN=ADABAS.DB010.ASSOR1,DISP=SHR
//DDPRINT DD SYSOUT=*\n//DDDRUCK DD SYSOUT=*\n//DDKARTE DD DUMMY\n//DDCARD DD *\nADARUN ${card}\n`;

test("examples/scenes/starter.json is what `make docs` writes", async () => {
  expect(JSON.parse(readFileSync(starterDigestPath(), "utf8"))).toEqual(await starterDigest());
});

test.each(["zos/report.jcl", "bs2000/save.ent", "zvm/save.exec", "vse/save.job"])(
  "without a site, %s finds what the starter scene has",
  async (file) => {
    expect(await problemsOf(deckFromFile(`examples/${file}`))).toEqual([]);
  },
);

test("without a site, a data set that the starter scene lacks is a warning", async () => {
  const job = "//J JOB\n//S EXEC PGM=IEFBR14\n//A DD DSN=ADA00010.ASSO,DISP=SHR\n//B DD DSN=ADA00011.ASSO,DISP=SHR";
  expect(await problemsOf(job)).toMatchObject([{ severity: "warning", line: 4 }]);
});

test.each([
  ["TYPRUN=COPY", "//J JOB TYPRUN=COPY\n//S EXEC PGM=IEFBR14"],
  ["STDOPT", "// JOB J\n// STDOPT LINES=60\n/&"],
  ["CREATE-JV", "/.J LOGON\n/CREATE-JV MINE\n/LOGOFF"],
  ["XEDIT", "ACCESS 191 A\nXEDIT PROFILE EXEC A"],
  ["INTERPRET", "/* REXX */\ninterpret 'say 1'"],
  ["ADAVAL", adarun("PROG=ADAVAL")],
  ["NUCID", adarun("PROG=ADAREP,NUCID=7")],
  ["HEX01", adarun("PROG=ADAREP,HEX01=MINE")],
])("%s, which only irondeck lacks, is a warning in a check and an error in a run", async (word, job) => {
  const message = expect.stringContaining(word);
  expect(await problemsOf(job)).toMatchObject([
    { severity: "warning", message, hint: expect.stringContaining("The real system has this") },
  ]);
  const { diagnostics } = await run(await testSite("loaded"), job);
  expect(diagnostics).toContainEqual(expect.objectContaining({ severity: "error", message }));
});
