/**
 * The rules that implementers get wrong, and the habits of real decks, with none but the site's own programs, so that they
 * can run through the command. The other files of this folder have the finer cases.
 */
import { expect, test } from "@jest/globals";
import { run, testSite, textOf } from "../support/site.js";
import { DISK, ran } from "./support.js";

const code = (name: string, value: number, more = "") =>
  `//${name} EXEC PGM=IDCAMS${more}\n//SYSPRINT DD DUMMY\n//SYSIN DD *\n SET MAXCC=${value}\n/*`;
const nothing = (name: string, more = "") => `//${name} EXEC PGM=IEFBR14${more}`;
const copy = (name: string, output = "SYSOUT=*") =>
  `//${name} EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD ${output}`;
const write = (name: string, line: string, output: string) => `${copy(name, output)}\n//SYSUT1 DD *\n${line}`;
const fresh = (name: string, disposition = "(,CATLG)") => `DSN=${name},DISP=${disposition},\n//  ${DISK}`;

async function job(cards: string[], operands = "CLASS=A") {
  const site = await testSite("empty");
  const result = await run(site, [`//RULES JOB ${operands}`, ...cards].join("\n"));
  return {
    ...result,
    site,
    copied: result
      .output("SYSUT2")
      .split("\n")
      .slice(0, -1)
      .map((line) => line.trimEnd()),
    names: async () => (await site.listDatasets("MY")).map(({ name }) => name),
  };
}

test("1: operands stop at column 71 or a blank, and data keeps its 80 columns", async () => {
  const card = "DATA".padEnd(72, ".") + "12345678";
  const { copied, names } = await job([
    copy("A"),
    "//SYSUT1 DD *".padEnd(72) + "00000100",
    card,
    "",
    "END",
    `//MORE DD DISP=(,CATLG),SPACE=(TRK,1),DSN=MY.SHORT .NAME`,
  ]);
  expect([copied, await names()]).toEqual([[card, "", "END"], ["MY.SHORT"]]);
});

test("2: a statement goes on after a comma, a string in column 16, and IF at a blank", async () => {
  const result = await job([
    nothing("A"),
    "//NEW DD DSN=MY.WRAPPED, A REMARK\n//* A COMMENT CARD\n//             DISP=(,CATLG),SPACE=(TRK,1)",
    "//GONE DD DSN=MY.GONE,DISP=(,CATLG),SPACE=(TRK,1)",
    "// IF RC = 0\n//   AND A.RC < 4 THEN",
    "//B EXEC PGM=IKJEFT01,PARM='DELETE".padEnd(67) + "''MY",
    "//             .GONE'''\n//SYSTSPRT DD DUMMY\n//SYSTSIN DD DUMMY\n// ENDIF",
  ]);
  expect([ran(result), await result.names()]).toEqual([["A", "B"], ["MY.WRAPPED"]]);
});

test("3: what ends in-stream data", async () => {
  const { copied } = await job([
    `${copy("A")}\n//SYSUT1 DD DATA\n//KEPT\n/*`,
    `${copy("B")}\n//SYSUT1 DD *,DLM='><'\n/* KEPT`,
    `${copy("C")}\n//SYSUT1 DD DATA,DLM=$$\n/*\n//\n$$`,
    `${copy("D")}\n//SYSUT1 DD *\nLAST`,
  ]);
  expect(copied).toEqual(["//KEPT", "/* KEPT", "/*", "//", "LAST"]);
});

test("4: COND says when to skip, and tests every earlier step that ran", async () => {
  const steps = [nothing("C", ",COND=(4,LT)"), nothing("D", ",COND=(4,LT,B)"), nothing("E", ",COND=(0,EQ,C)")];
  const result = await job([code("A", 8), code("B", 0), ...steps, code("F", 12), nothing("G")], "COND=(12,EQ)");
  expect(ran(result)).toEqual(["A", "B", "D", "E", "F"]);
});

test("5: after an abend only EVEN and ONLY run, and after an allocation failure nothing", async () => {
  const result = await job([
    nothing("A", ",COND=ONLY"),
    code("B", 4),
    "//C EXEC PGM=NOPE",
    nothing("D"),
    nothing("E", ",COND=EVEN"),
    nothing("F", ",COND=((4,EQ,B),EVEN)"),
    nothing("G", ",COND=ONLY"),
    nothing("H", ",COND=EVEN\n//D DD DSN=MY.NONE,DISP=SHR"),
    nothing("I", ",COND=EVEN"),
  ]);
  expect(ran(result)).toEqual(["B", "C", "E", "G"]);
});

test("6: RC is the highest code so far, and a test of a step that did not run is false", async () => {
  const result = await job([
    code("A", 8),
    code("B", 0),
    `// IF RC = 8 THEN\n${nothing("C")}\n// ELSE\n${nothing("D")}\n// ENDIF`,
    `// IF D.RC = 0 THEN\n// ELSE\n${nothing("E")}\n// ENDIF`,
  ]);
  expect(ran(result)).toEqual(["A", "B", "C", "E"]);
});

test("7: SET is not conditional, and ranks below PROC and EXEC", async () => {
  const procedure = `//P PROC B=PROC,C=PROC\n${nothing("S")}\n//D DD ${fresh("MY.&A..&B..&C")}\n// PEND`;
  const sets = "// SET B=SET,C=SET,UNUSED=1\n// IF RC = 0 THEN\n// SET A=THEN\n// ELSE\n// SET A=ELSE\n// ENDIF";
  expect(await (await job([procedure, sets, "//CALL EXEC P,C=EXEC"])).names()).toEqual(["MY.ELSE.PROC.EXEC"]);
  expect((await job([procedure, sets, "//CALL EXEC P,UNUSED=2"])).output()).toContain("IEFC657I");
});

test("8: a period ends a symbol, PARM has them replaced in apostrophes, and a blank in one ends the operands", async () => {
  const { names } = await job([
    "// SET A=MY,TAIL='KEPT ,DUMMY'",
    `${nothing("A")}\n//D DD ${fresh("&A..ONE")}\n//E DD DISP=(,CATLG),SPACE=(TRK,1),DSN=&A..X&TAIL`,
    "//B EXEC PGM=IKJEFT01,PARM='DELETE ''&A..ONE'''\n//SYSTSPRT DD DUMMY\n//SYSTSIN DD DUMMY",
  ]);
  expect(await names()).toEqual(["MY.XKEPT"]);
});

test("9: an unqualified PARM goes to the first step, and is removed from the others", async () => {
  const deletes = (name: string) =>
    `//${name} EXEC PGM=IKJEFT01,PARM='DELETE ''MY.${name}'''\n//SYSTSPRT DD DUMMY\n//SYSTSIN DD DUMMY`;
  const { names } = await job([
    `//P PROC\n${deletes("A")}\n${deletes("B")}\n// PEND`,
    nothing("MAKE"),
    ...["A", "B", "C"].map((name) => `//${name} DD ${fresh(`MY.${name}`)}`),
    "//CALL EXEC P,PARM='DELETE ''MY.C'''",
  ]);
  expect(await names()).toEqual(["MY.A", "MY.B"]);
});

test("10: DD overrides merge by keyword, and a name cancels DUMMY", async () => {
  const { site } = await job([
    `//P PROC\n${nothing("S")}\n//A DD ${fresh("MY.OLD")},VOL=SER=WORK02`,
    `//B DD DUMMY,DISP=(,CATLG),SPACE=(TRK,1),VOL=SER=WORK01,UNIT=3390\n// PEND`,
    "//CALL EXEC P\n//S.A DD DSN=MY.NEW\n//B DD DSN=MY.REAL",
  ]);
  expect(await site.listDatasets("MY")).toMatchObject([
    { name: "MY.NEW", volumes: ["WORK02"] },
    { name: "MY.REAL", volumes: ["WORK01"] },
  ]);
});

test("11: a new data set is deleted by default, an old one kept, and MOD appends or creates", async () => {
  const { site, names } = await job([
    write("A", "ONE", fresh("MY.LOG", "(MOD,CATLG)")),
    write("B", "TWO", "DSN=MY.LOG,DISP=MOD"),
    write("C", "LOST", `DSN=MY.BRIEF,${DISK}`),
    `${nothing("D")}\n//D DD ${fresh("MY.NONE", "(MOD,DELETE)")}`,
  ]);
  expect([await names(), await textOf(site, "MY.LOG")]).toEqual([["MY.LOG"], "ONE\nTWO\n"]);
});

test("12: only an abend picks the third disposition, and what is passed and new goes at the job's end", async () => {
  const { names } = await job([
    code("A", 16),
    `//HIGH DD ${fresh("MY.HIGH", "(,CATLG,DELETE)")}\n//PASSED DD ${fresh("MY.PASSED", "(,PASS)")}`,
    `//B EXEC PGM=NOPE\n//D DD ${fresh("MY.ABEND", "(,CATLG,DELETE)")}\n//E DD ${fresh("MY.DUMP", "(,DELETE,CATLG)")}`,
  ]);
  expect(await names()).toEqual(["MY.DUMP", "MY.HIGH"]);
});

test("13: a missing procedure stops the job before any step, and a missing data set at its step", async () => {
  const first = `${nothing("A")}\n//D DD ${fresh("MY.FIRST")}`;
  const early = await job([first, "//B EXEC NOPROC"]);
  const late = await job([first, `${nothing("B")}\n//N DD ${fresh("MY.SECOND")}\n//D DD DSN=MY.NONE,DISP=SHR`]);
  expect([early.retcode, await early.names()]).toEqual(["JCL ERROR", []]);
  expect([late.retcode, await late.names()]).toEqual(["JCL ERROR", ["MY.FIRST"]]);
});

test("14: reading stops at a DUMMY, and a referback takes the first data set", async () => {
  const { copied, names } = await job([
    write("A", "ONE", fresh("MY.ONE")),
    write("B", "TWO", fresh("MY.TWO")),
    `${copy("C")}\n//SYSUT1 DD DSN=MY.ONE,DISP=SHR\n// DD DUMMY\n// DD DSN=MY.TWO,DISP=(OLD,DELETE)`,
    `${copy("D")}\n//SYSUT1 DD DSN=*.C.SYSUT1,DISP=SHR`,
  ]);
  expect([copied, await names()]).toEqual([["ONE", "ONE"], ["MY.ONE"]]);
});

test("15: RESTART leaves out the earlier steps, and the tests that name them", async () => {
  const result = await job([code("A", 8), nothing("B", ",COND=(0,LE,A)"), nothing("C")], "RESTART=B");
  expect(ran(result)).toEqual(["B", "C"]);
});

test("the statements and operands of real decks, with their oddities", async () => {
  const { retcode, problems, copied, site } = await job(
    [
      "/*JOBPARM SYSAFF=*\n/*MESSAGE MOUNT NOTHING",
      "//JOBLIB JCLLIB ORDER=SYS1.PROCLIB",
      "// EXPORT SYMLIST=*\n// SET WORD=EXPORTED",
      "// COMMAND 'D A'",
      "",
      `${copy("A", "DSN=&&TEMP,DISP=(MOD,PASS),UNIT=VIO,\n//  SPACE=(800,(10,10)),DCB=(RECFM=FB,LRECL=80)")}`,
      "//STEPLIB DD DSNAME=ADABAS.ADA824.LOAD,DISP=SHR   a remark",
      "//SYSUT1 DD DDNAME=CARDS\n//CARDS DD *,SYMBOLS=JCLONLY\n&WORD",
      copy("B", "SYSOUT=*,OUTLIM=100,FREE=CLOSE").replace("IEBGENER", "IEBGENER,REGION=0M,TIME=1,DYNAMNBR=20"),
      "//SYSUT1 DD DSN=&&TEMP,DISP=(OLD,DELETE)",
      write(
        "C",
        "MEMBER",
        "DSN=&SYSUID..LIB(M),DISP=(NEW,CATLG,DELETE),\n//  UNIT=SYSALLDA,SPACE=(CYL,(1,1,5)),DSNTYPE=LIBRARY",
      ),
      write("D", "TAPE", "DSN=MY.TAPE,DISP=(,CATLG),UNIT=TAPE,\n//  VOLUME=SER=MINE01,LABEL=(1,SL)"),
      "//",
    ],
    "(1),'A USER',CLASS=A,MSGCLASS=X,NOTIFY=&SYSUID,\n//  MSGLEVEL=(1,1),REGION=4M,TIME=1440,USER=IBMUSER,PASSWORD=X",
  );
  expect([retcode, problems, copied]).toEqual([
    "CC 0000",
    expect.stringMatching(/^an operator command.*$/),
    ["EXPORTED"],
  ]);
  expect([await textOf(site, "IBMUSER.LIB(M)"), await textOf(site, "MY.TAPE")]).toEqual(["MEMBER\n", "TAPE\n"]);
});

test("one NUL in the data is read as a blank, and does not make the deck a binary file", async () => {
  const { site } = await job([write("A", "A\0B", fresh("MY.DATA"))]);
  expect(await textOf(site, "MY.DATA")).toBe("A B\n");
});
