import { describe, expect, test } from "@jest/globals";
import { run, runWell } from "../support/site.js";
import { catalogProcedure, job, stepCodes, vseSite } from "./support.js";

const step = (parameter: string | number) => `// EXEC SETRC,PARM='${parameter}'`;

describe("conditions", () => {
  test.each([
    ["$RC=4", true],
    ["$RC > 4", false],
    ["$MRC GE 8", true],
    ["$RC¬=4", false],
    ["$RC^=0", true],
    ["$RC!=0", true],
    ["$RC=0 OR $MRC=8", true],
    ["$RC=0 AND $MRC=8", false],
    ["DAY=MON", true],
    ["DAY='MON' & $RC LT 5", true],
    ["UNSET=''", true],
    ["SAVED=8", true],
    ["DAY<1", true],
  ])("IF %s is %s, and governs one statement", async (condition, holds) => {
    const { site, calls } = await vseSite();
    const before = [step(8), "// SETPARM DAY=MON,SAVED=$RC", step(4)];
    await run(site, job(...before, `// IF ${condition} THEN`, step("A"), step("B")));
    expect(calls.slice(2)).toEqual(holds ? ["A", "B"] : ["B"]);
  });

  test.each([
    [[], 15, "CC 0000"],
    [[], 16, "FLUSH"],
    [["// ON $RC>=16 CONTINUE"], 20, "CC 0000"],
    [["// ON $RC>0 GOTO $EOJ"], 4, "FLUSH"],
    [["// ON $RC>0 GOTO $EOJ", "// ON $RC=4 CONT"], 4, "CC 0000"],
  ])("after %j and code %d the next step is %s", async (handlers, code, next) => {
    const { site } = await vseSite();
    const ran = await run(site, job(...handlers, step(code), step(0)));
    expect(stepCodes(ran)[1]).toBe(next);
    expect(ran.retcode).toBe(`CC ${String(code).padStart(4, "0")}`);
  });

  test("ON $ABEND runs the clean-up, and the job still shows the abend", async () => {
    const { site, calls } = await vseSite();
    const ran = await run(site, job("// ON $ABEND GOTO TIDY", "// EXEC NOSUCH", step("A"), "/. TIDY", step("B")));
    expect([ran.retcode, calls]).toEqual(["ABEND S806", ["B"]]);
  });

  test("GOTO skips data and faulty statements, and never goes back", async () => {
    const { site, calls } = await vseSite();
    const skipped = [step("A"), "DATA", "/*", "// NONSENSE"];
    const ran = await run(site, job("// GOTO ON", ...skipped, "/. ON", step("B"), "// GOTO ON", step("C")));
    expect([ran.retcode, calls]).toEqual(["CANCELED", ["B"]]);
    expect(ran.problems).toContain("skips only forward");
  });
});

describe("procedures", () => {
  test("passed values win over defaults, and a period ends a name", async () => {
    const { site, calls } = await vseSite();
    await catalogProcedure(site, "SHOW", `// PROC A=ONE,B='T W'\n${step("&A..X&A.Y&&&B")}\n`);
    await runWell(site, job("// EXEC PROC=SHOW", "// SETPARM C=NEW", "// EXEC PROC=SHOW,A=&C,B=''"));
    expect(calls).toEqual(["ONE.XONEY&T W", "NEW.XNEWY&"]);
  });

  test("a procedure sees only what is passed, or set for the whole job", async () => {
    const { site, calls } = await vseSite();
    await catalogProcedure(site, "SEE", `${step("&A")}\n// SETPARM A=INNER\n`);
    expect((await run(site, job("// SETPARM A=OUTER", "// EXEC PROC=SEE"))).problems).toContain("&A has no value");
    await runWell(site, job("// SETPARM A=OUTER", "// EXEC PROC=SEE,&A", step("&A")));
    await runWell(site, job("// SETPARM JOB,A=WIDE", "// EXEC PROC=SEE", step("&A")));
    expect(calls).toEqual(["OUTER", "INNER", "WIDE", "WIDE"]);
  });

  test("a step without data reads the caller's, and the caller's ON reaches into the procedure", async () => {
    const { site, calls } = await vseSite();
    await catalogProcedure(site, "TWO", `// EXEC READ,PARM='SYSIN'\n${step(8)}\n${step("A")}\n`);
    await run(site, job("// ON $RC>4 GOTO OUT", "// EXEC PROC=TWO", "CARD", "/*", step("B"), "/. OUT", step("C")));
    expect(calls).toEqual(["CARD", "8", "C"]);
  });

  test("LIBDEF PROC comes before the system's sublibrary", async () => {
    const { site, calls } = await vseSite();
    await catalogProcedure(site, "WHICH", step("SYSTEM"));
    await site.putDataset("ADABAS.V824.LIBRARY(ADA824.WHICH.PROC)", step("OWN"));
    const call = "// EXEC PROC=WHICH";
    await runWell(site, job("// LIBDEF PROC,SEARCH=SAGLIB.ADA824", call, "// LIBDROP PROC", call));
    expect(calls).toEqual(["OWN", "SYSTEM"]);
  });

  test("a procedure that calls itself, or fans out, stops at a named limit", async () => {
    const { site } = await vseSite();
    await catalogProcedure(site, "SELF", "// EXEC PROC=SELF\n// EXEC PROC=SELF\n");
    expect((await run(site, job("// EXEC PROC=SELF"))).problems).toContain("limit of 15 levels");
    await catalogProcedure(site, "LEAF", "// UPSI 1\n".repeat(200));
    await catalogProcedure(site, "FAN", "// EXEC PROC=LEAF\n".repeat(200));
    const ran = await run(site, job("// OPTION NOLOG", "// EXEC PROC=FAN"));
    expect([ran.retcode, ran.problems]).toEqual(["CANCELED", expect.stringContaining("limit of 10000 statements")]);
  });
});

describe("POWER", () => {
  const power = (operands: string, ...cards: string[]) => [`* $$ JOB ${operands}`, ...cards, "* $$ EOJ", ""].join("\n");

  test("without it, each job of a file is a job of its own", async () => {
    const { site } = await vseSite();
    const ran = await run(site, `// JOB ONE\n// BAD\n/ &\n// JOB TWO\n${step(4)}\n// JOB THREE\n${step(0)}\n`);
    const results = ran.jobs.map(({ name, retcode }) => `${name} ${retcode}`);
    expect(results).toEqual(["ONE CANCELED", "TWO CC 0004", "THREE CC 0000"]);
  });

  test("its job holds several VSE jobs, which share only PWRJOB parameters", async () => {
    const { site, calls } = await vseSite();
    const first = job("// SETPARM PWRJOB,A=KEPT", step(16), step("SKIPPED"));
    const ran = await run(site, power("JNM=BOTH,CLASS=0", "* $$ LST CLASS=A,DEST=(,ME)", first + job(step("&A"))));
    expect(ran.jobs.map(({ name, retcode }) => `${name} ${retcode}`)).toEqual(["BOTH CC 0016"]);
    expect(calls).toEqual(["16", "KEPT"]);
  });

  test("DISP=H holds the job, also on a continuation card", async () => {
    const { site, calls } = await vseSite();
    const continued = `${"JNM=HELD,".padEnd(62)}X\n* $$           DISP=H`;
    for (const operands of ["JNM=HELD,DISP=H", continued]) {
      expect((await run(site, power(operands, job(step(0))))).status).toBe("INPUT");
    }
    expect(calls).toEqual([]);
  });

  test("passwords stay out of the logs", async () => {
    const { site } = await vseSite();
    const ran = await runWell(site, power("JNM=A,SEC=(ME,SECRET)", job("// ID USER=ME,PWD=SECRET", step(0))));
    expect(ran.output()).toContain("// ID USER=ME,PWD=*");
    expect(ran.output()).not.toContain("SECRET");
  });

  test("a faulty card keeps the job from running", async () => {
    const { site, calls } = await vseSite();
    const ran = await run(site, power("JNM=BAD,CLAS=A", job(step(0))));
    expect([ran.retcode, calls]).toEqual(["CANCELED", []]);
    expect(ran.diagnostics.at(-1)).toMatchObject({ line: 1, column: 18, hint: "write CLASS" });
  });

  test.each(["P.BOOK", "BOOK"])("the older SLI %s includes BOOK.P", async (book) => {
    const { site } = await vseSite();
    await site.putDataset("VSE.SYSRES.LIBRARY(SYSLIB.BOOK.P)", "* FROM THE BOOK\n");
    expect((await runWell(site, power("JNM=SLI", job(`* $$ SLI ${book}`)))).output()).toContain("FROM THE BOOK");
  });

  test("SLI includes a member, with the job's DATA in its place", async () => {
    const { site, calls } = await vseSite();
    await site.putDataset("ADABAS.V824.LIBRARY(ADA824.PART.X)", "// EXEC READ,PARM='SYSIN'\n* $$ DATA CARDS\n");
    await runWell(site, power("JNM=SLI", job("* $$ SLI MEM=PART.X,S=SAGLIB.ADA824", "* $$ DATA CARDS", "ONE", "/*")));
    expect(calls).toEqual(["ONE"]);
  });

  test("a member that includes itself stops at a named limit", async () => {
    const { site } = await vseSite();
    await site.putDataset("VSE.SYSRES.LIBRARY(SYSLIB.SELF.X)", "* $$ SLI MEM=SELF.X\n".repeat(3));
    expect((await run(site, power("JNM=SLI", job("* $$ SLI MEM=SELF.X")))).problems).toContain("limit of 15 levels");
  });
});
