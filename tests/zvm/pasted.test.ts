import { expect, test } from "@jest/globals";
import { check } from "../../engine/index.js";
import { deck, textOf } from "../support/site.js";
import { cms } from "./support.js";

const PRINT = "DATADEF SYSPRINT,UNIT=PRT";
const LISTING = "Contents of MY CONTROL A1:\nCARD";

test.each([
  ["DATADEF SYSIN , DSN=MY . CONTROL , MODE=A", "period"],
  ["DATADEF SYSIN,DSN=MY.CONTROL,\n   MODE=A", "joined"],
  ["DATADEF SYSIN,DSN=MY.CONTROL\nMODE=A", "joined"],
  ["DATADEF SYSIN\n,DSN=MY.CONTROL", "joined"],
  ["FILEDEF SYSIN DISK MY CONTROL A\n (RECFM F", "joined"],
  ["DATADEF SYSIN,DSN=MY.CONTROL,...", "ellipsis"],
  ["DATADEF SYSIN,DSN=MY.CONTROL,VOL=...", "VOL is left open"],
])("%j is repaired with a note, but not in a strict run", async (definition, note) => {
  const commands = `${PRINT}\n${definition}\nSHOW SYSIN\n`;
  const job = await cms(commands + LISTING);
  expect([job.retcode, job.shown]).toEqual(["CC 0000", ["CARD"]]);
  expect(job.notes.map(({ message }) => message).join()).toContain(note);
  const strict = await cms(commands, { site: job.site, strict: true });
  expect(strict.errors[0]!.line).toBeGreaterThanOrEqual(2);
  expect(strict.notes).toEqual([]);
});

test("UNIT and VOL left open give a scratch tape", async () => {
  const job = await cms("DATADEF OUT,DSN=ON.TAPE,UNIT=...,VOL=...\nPUT X");
  expect(job.output("CONSOLE")).toContain("Mount a scratch tape on 181");
  expect(await textOf(job.site, "ON.TAPE")).toBe("X\n");
});

test("an error in a wrapped command points to its own line", async () => {
  const job = await cms("DATADEF IN,DSN=A . B,\n  DISP=KEEP");
  expect(job.errors).toMatchObject([{ line: 2, column: 8 }]);
});

test.each([
  `${PRINT}\nFI SYSIN DISK MY CONTROL\nSHOW SYSIN\n\n### Contents of MY CONTROL A1:\n\`\`\`\nCARD\n\`\`\``,
  `\`\`\`\n${PRINT}\nFI SYSIN DISK MY CONTROL\nSHOW SYSIN\n\`\`\`\n\n**Contents of MY CONTROL A1:**\n\n\`\`\`\nCARD\n\`\`\``,
])("a listing in Markdown supplies its file", async (text) => {
  const job = await cms(text);
  expect([job.retcode, job.shown]).toEqual(["CC 0000", ["CARD"]]);
});

test("files beside the deck supply cards and EXECs, and a listing wins over them", async () => {
  const beside = new Map([
    ["helper.exec", "/* */\n'DATADEF SYSIN,DSN=OTHER.CONTROL,MODE=A'\n'SHOW SYSIN'"],
    ["OTHER.CONTROL", "BESIDE"],
    ["MY.CONTROL", "IGNORED"],
  ]);
  const job = await cms({
    file: "main.exec",
    content: `${PRINT}\nHELPER\nDATADEF SYSIN,DSN=MY.CONTROL,MODE=A\nSHOW SYSIN\n${LISTING}`,
    companion: (name) => (beside.has(name) ? Buffer.from(beside.get(name)!) : undefined),
  });
  expect(job.shown).toEqual(["BESIDE", "CARD"]);
  expect(await textOf(job.site, "OTHER.CONTROL")).toBe("BESIDE\n");
});

test("a supplied file that a program has rewritten is read from the disk", async () => {
  const job = await cms(`${PRINT}\nFI OUT DISK MY CONTROL\nPUT NEW\nFI SYSIN DISK MY CONTROL\nSHOW SYSIN\n${LISTING}`);
  expect(job.shown).toEqual(["NEW"]);
});

test("an error on a supplied card points into the deck", async () => {
  const job = await cms(deck`
    DATADEF DDCARD,DSN=RUN.CONTROL,MODE=A
    DATADEF DDPRINT,UNIT=PRT
    ADARUN
    Contents of RUN CONTROL A1:
    ADARUN PROG=ADAREP,DBDI=10`);
  expect(job.retcode).toBe("ABEND U0035");
  expect(job.errors[0]).toMatchObject({ file: "deck", line: 5, column: 20 });
});

test("lower-case names in REXX are no placeholders, and curly quotes are mended", async () => {
  const job = await cms("/* */\nname = ‘X’\nIF name = 'X' THEN SAY name '${WHO}'", { set: { WHO: "ME" } });
  expect(job.typed).toEqual(["X ME"]);
});

async function findings(text: string) {
  const [file] = (await check(text, { dialect: "zvm" })).files;
  const found = file!.diagnostics.filter(({ severity }) => severity !== "note");
  return { steps: file!.jobs[0]!.steps.length, lines: found.map(({ severity, line }) => `${severity} ${line}`) };
}

test("check finds every error of a list, and only warns of what another site may have", async () => {
  const found = await findings(deck`
    DATADEF A,DSN=A.B,DISP=KEEP,BUFNO=0
    DATADEF B,DSN=A.B,VOL=THEIRS
    ACCESS 999 Q
    DATADEF C,DSN=A.B,MODE=Q
    TAPE RWE
    IEFBR14`);
  expect(found).toEqual({ steps: 1, lines: ["error 1", "error 1", "warning 2", "warning 3", "error 5"] });
});

test("check looks into every branch and routine of a REXX EXEC", async () => {
  const found = await findings(deck`
    /* */
    arg size
    if size = '' then exit 24
    if size * 2 > 9 then 'DATADEF A,DNS=A.B'
    else 'IEFBR14'
    say (1 +
    do forever; 'IEFBR14'; end
    signal nowhere
    exit
    unused: interpret 'x'
    'TAPE RWE'`);
  expect(found).toEqual({ steps: 2, lines: ["error 4", "error 6", "error 8", "warning 10", "error 11"] });
});

test("check reads a CMS EXEC past its jumps", async () => {
  const found = await findings("&CONTROL OFF\n&GOTO -END\n&IF A EQ B TAPE RWE\n&GOTO -NONE\n&TPYE X\n-END IEFBR14");
  expect(found).toEqual({ steps: 1, lines: ["error 3", "error 4", "error 5"] });
});

test("check changes nothing on a site", async () => {
  const { site } = await cms(`CODE 0\n${LISTING}`);
  await site.check("ERASE MY CONTROL\nCODE 0\nContents of MY CONTROL A1:\nOTHER", { dialect: "zvm" });
  expect(await textOf(site, "MY.CONTROL")).toBe("CARD\n");
});

test("check forgets what a branch that is not taken has set", async () => {
  const found = await findings(deck`
    /* */
    motion = 'REW'; unit. = 181
    if 0 then do; motion = 'RWE'; unit. = 'X'; unit.1 = 'Y'; end
    'TAPE' motion '('unit.1`);
  expect(found.lines).toEqual([]);
});
