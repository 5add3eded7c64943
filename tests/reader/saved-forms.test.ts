import { describe, expect, test } from "@jest/globals";
import { codePageNamed } from "../../datasets/ebcdic.js";
import type { CodePageName } from "../../engine/index.js";
import { bytesOf, run, testSite } from "../support/site.js";

/** Each deck formats two blocks of a new data set, and has a comment with letters beyond ASCII. */
const CARDS = ["ADARUN PROG=ADAFRM,DEVICE=3390", "ADAFRM TEMPFRM SIZE=1"];
const DECKS = {
  zos: [
    "//FORMAT  JOB CLASS=A",
    "//* GRÖSSE FÜR [TEMP], 'NEU'",
    "//STEP    EXEC PGM=ADARUN",
    "//DDTEMPR1 DD DSN=MY.TEMP,DISP=(NEW,CATLG),",
    "//             UNIT=3390,SPACE=(CYL,1)",
    "//DDPRINT DD SYSOUT=*",
    "//DDDRUCK DD SYSOUT=*",
    "//DDCARD  DD *",
    CARDS[0],
    "//DDKARTE DD *",
    CARDS[1],
  ],
  bs2000: [
    "/.FORMAT  LOGON",
    "/REMARK   GRÖSSE FÜR [TEMP], 'NEU'",
    "/CREATE-FILE MY.TEMP,SPACE=*RELATIVE(960,96)",
    "/SET-FILE-LINK DDTEMPR1,-",
    "/   MY.TEMP",
    "/START-PROGRAM *MODULE(ADABAS.MOD,ADARUN)",
    ...CARDS,
    "/LOGOFF",
  ],
  zvm: [
    "DATADEF  DDTEMPR1,DSN=MY.TEMP,MODE=A",
    "* GRÖSSE FÜR [TEMP], 'NEU'",
    "DATADEF  DDPRINT,DSN=RUN.DDPRINT,MODE=A",
    "DATADEF  DDDRUCK,DSN=RUN.DDDRUCK,MODE=A",
    "DATADEF  DDCARD,DSN=RUN.CONTROL,MODE=A",
    "DATADEF  DDKARTE,DSN=ADAFRM.CONTROL,MODE=A",
    "ADARUN",
    "Contents of RUN CONTROL A1:",
    CARDS[0],
    "Contents of ADAFRM CONTROL A1:",
    CARDS[1],
  ],
  vse: [
    "// JOB FORMAT",
    "* GRÖSSE FÜR [TEMP], 'NEU'",
    "// ASSGN  SYS009,PRINTER",
    "// DLBL   TEMPR1,'MY.TEMP',,DA",
    "// EXTENT ,WORK01,1,0,900,15",
    "// EXEC   ADARUN",
    CARDS[0],
    "/*",
    CARDS[1],
    "/*",
    "/&",
  ],
} as Record<string, string[]>;

const text = (lines: string[], end = "\n") => lines.join(end) + end;
const inEbcdic = (name: CodePageName) => (lines: string[]) =>
  Buffer.concat(lines.map((line) => codePageNamed(name).encode(line, 80)));
const numbered = (lines: string[]) =>
  lines.map((line, at) => line.padEnd(72) + String(at * 100 + 100).padStart(8, "0"));
const lowerCase = (line: string) =>
  line.replace(/'[^']*'|[A-Z]+/g, (part) => (part[0] === "'" ? part : part.toLowerCase()));

const FORMS: [string, (lines: string[]) => string | Buffer, CodePageName?][] = [
  ["CRLF", (lines) => text(lines, "\r\n")],
  ["CR", (lines) => text(lines, "\r")],
  ["a byte-order mark", (lines) => `\ufeff${text(lines)}`],
  ["UTF-16", (lines) => Buffer.from(`\ufeff${text(lines, "\r\n")}`, "utf16le")],
  ["UTF-16, big-endian and unmarked", (lines) => Buffer.from(text(lines), "utf16le").swap16()],
  ["Latin-1", (lines) => Buffer.from(text(lines), "latin1")],
  ["Windows-1252", (lines) => Buffer.from(text(lines).replace(/'(.*)'/g, "\x91$1\x92"), "latin1")],
  ...(["037", "273", "500", "1047", "1140"] as const).map((name): (typeof FORMS)[number] => [
    `EBCDIC records in ${name}`,
    inEbcdic(name),
    name,
  ]),
  ["EBCDIC with NEL", (lines) => codePageNamed("037").encode(text(lines, "\u0085"))],
  ["EBCDIC with CRLF", (lines) => codePageNamed("037").encode(text(lines, "\r\n"))],
  ["no last newline", (lines) => lines.join("\n")],
  ["a final 1A", (lines) => `${text(lines, "\r\n")}\x1a`],
  ["sequence numbers", (lines) => text(numbered(lines))],
  ["tabs", (lines) => text(lines).replace(/ +/g, "\t")],
  ["trailing blanks", (lines) => text(lines.map((line) => line.padEnd(100)))],
  ["no-break spaces", (lines) => text(lines).replaceAll(" ", "\u00a0")],
  ["a title", (lines) => text(["Job to format TEMP (example 2)", "", ...lines])],
  ["a title in capitals", (lines) => text(["FORMATTING THE TEMP DATA SET", ...lines])],
  ["a Markdown fence", (lines) => text(["Run this:", "```jcl", ...lines, "```", "That is all."])],
  ["a margin", (lines) => text(lines.map((line) => `    ${line}`))],
  ["double spacing", (lines) => text(lines, "\n\n")],
  ["lower case", (lines) => text(lines.map(lowerCase))],
];

describe.each(Object.entries(DECKS))("a deck for %s gives the same result saved with", (dialect, lines) => {
  async function outcome(content: string | Buffer, codePage?: CodePageName) {
    const site = await testSite();
    const ran = await run(site, { file: "format.txt", content: Buffer.from(content) }, { codePage });
    const { retcode, steps, problems } = ran;
    expect({ dialect: ran.dialect, retcode, problems }).toEqual({ dialect, retcode: "CC 0000", problems: "" });
    const datasets = await site.listDatasets("MY.**");
    const comment = /GR\S+\s+F\S+\s+\S+/i.exec(ran.output())?.[0].replace(/\s+/g, " ").toUpperCase();
    return { steps, datasets, comment, bytes: (await bytesOf(site, "MY.TEMP")).length };
  }
  let clean: ReturnType<typeof outcome> | undefined;

  test.each(FORMS.map(([name, save, codePage]) => ({ name, save, codePage })))("$name", async ({ save, codePage }) => {
    const expected = await (clean ??= outcome(text(lines)));
    expect(expected.bytes).toBeGreaterThan(0);
    expect(expected.comment).toBe("GRÖSSE FÜR [TEMP],");
    expect(await outcome(save(lines), codePage)).toEqual(expected);
  });
});

describe.each(["¬", "^", "!"])("the not sign as %s", (sign) => {
  const conditional = {
    zos: `//T JOB\n//A EXEC PGM=IEFBR14\n// IF RC ${sign}= 4 THEN\n//B EXEC PGM=IEFBR14\n// ENDIF\n`,
    vse: `// JOB T\n// EXEC IEFBR14\n// IF $RC${sign}=4 THEN\n// EXEC IEFBR14\n/&\n`,
  };
  test.each(Object.entries(conditional))("in %s", async (_dialect, deck) => {
    const site = await testSite();
    expect((await run(site, deck)).steps[1]?.retcode).toBe("CC 0000");
    expect((await run(site, deck.replace("4 THEN", "0 THEN"))).steps[1]?.retcode).toBe("FLUSH");
  });

  test("in zvm", async () => {
    const ran = await run(await testSite(), `/* REXX */\nif 1 ${sign}= 2 then say 'UN'||'EQUAL'\n`);
    expect(ran.output()).toContain("UNEQUAL");
  });
});
