import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { run } from "../support/site.js";
import { jobOf, old, siteWith } from "./support.js";

const FILES = { SYSUT1: old("T.A"), SYSUT2: old("T.B"), SORTIN: old("T.A"), SORTOUT: old("T.B") };
const FIRST_CARD_LINE = 9;

test.each([
  ["IDCAMS", " DEFINE GDG(NAME(T.G) LIMIT(0))", "0))", "from 1 to 255"],
  ["IDCAMS", " REPRO INFILE(A) SKIP(1)", "REPRO", "needs OUTFILE or OUTDATASET"],
  ["IDCAMS", " DELETE T.A)", ")", "closes nothing"],
  ["IEBGENER", " RECORD FIELD=(1,1,,1)", "RECORD", "GENERATE must come first"],
  ["IEBCOPY", " COPY OUTDD=SYSUT2,INDD=((SYSUT1,X))", "X))", "expected R"],
  ["IEBUPDTE", "./ ADD NAME=TOOLONGNAME", "TOOLONG", "up to 8"],
  ["IEBCOMPR", " COMPARE TYPORG=DA", "DA", "PS or PO"],
  ["IEHLIST", " LISTVTOC VOL=WORK01", "WORK01", "VOL=3390=WORK01"],
  ["IEHPROGM", " SCRATCH DSN=T.A,VOL=3390=WORK01", "DSN", "it takes DSNAME"],
  ["IEHINITT", "SYSUT2 INITT SER=TAPE01,NUMBTAPE=2", "TAPE01", "numbers"],
  ["SORT", " SORT FIELDS=(1,4,CH,X)", "X)", "A or D"],
  ["IKJEFT01", " ALOCATE FILE(A)", "ALOCATE", "not one of the commands"],
])("check finds the fault in %s's %j", async (program, card, fault, message) => {
  const { files } = await (await siteWith({ "T.A": [], "T.B": [] })).check(jobOf(program, FILES, [card]));
  expect(files[0]!.diagnostics.filter(({ severity }) => severity === "error")).toMatchObject([
    { line: FIRST_CARD_LINE, column: card.indexOf(fault) + 1, message: expect.stringContaining(message) },
  ]);
});

test.each([
  ["IDCAMS", " DEFINE AIX(NAME(T.X))", "AIX"],
  ["IDCAMS", " DEFINE PATH(NAME(T.X))", "PATH"],
  ["IDCAMS", " DEFINE USERCATALOG(NAME(T.X))", "USERCATALOG"],
  ["IDCAMS", " DEFINE PAGESPACE(NAME(T.X))", "PAGESPACE"],
  ["IDCAMS", " BLDINDEX IDS(T.A) ODS(T.B)", "BLDINDEX"],
  ["SORT", " OUTFIL FNAMES=A", "OUTFIL"],
  ["IKJEFT01", " %MYEXEC", "%"],
  ["IKJEFT01", " LISTDS 'T.A' MEMBERS", "LISTDS"],
])("check only warns of %s's %j, which the real program takes", async (program, card, word) => {
  const { files } = await (await siteWith({ "T.A": [], "T.B": [] })).check(jobOf(program, FILES, [card]));
  const message = expect.stringContaining("is not supported");
  expect(files[0]!.diagnostics).toMatchObject([
    { severity: "warning", line: FIRST_CARD_LINE, column: card.indexOf(word) + 1, message },
  ]);
});

test("with a library of scripts in the step, TSO takes an unknown command for one of them", async () => {
  const job = jobOf("IKJEFT01", { SYSEXEC: old("T.LIB") }, [" LISTC", " MYEXEC ONE"]);
  const { files } = await (await siteWith({ "T.LIB(MYEXEC)": [] })).check(job);
  const message = expect.stringContaining("MYEXEC as a CLIST or a REXX exec");
  expect(files[0]!.diagnostics).toMatchObject([{ severity: "warning", message }]);
});

test.each([
  [
    "IDCAMS",
    " DEF CL(NAME(T.K) KEYS(2 0) RECSZ(80 80) TRK(1 1))\n IF MAXCC=0 THEN DO\n REPRO IDS(T.A) ODS(T.K) SKIP(0)\n END",
  ],
  ["IEBGENER", " GENERATE MAXFLDS=2,MAXLITS=2,MAXGPS=1\n RECORD IDENT=(1,'2',1),FIELD=(2,1,ZP,9),FIELD=(2,'AB',,1)"],
  ["IEBUPDTE", "./ CHANGE SEQFLD=12\n./ NUMBER SEQ1=11,NEW1=12,INCR=1,INSERT=YES\n  X\n./ DELETE SEQ1=22,SEQ2=22"],
  [
    "SORT",
    " SORT FIELDS=(1,1,ZD,A)\n OMIT COND=(1,2,BI,EQ,X'F1',OR,2,1,FI,GT,+3)\n OUTREC BUILD=(1,2,ZD,TO=PD,9:2X,1)",
  ],
  [
    "IKJEFT01",
    " ALLOC FI(A) DA('T.N(M)') NEW SP(1,1) TR DIR(1) RECFM(F B) LRECL(80)\n REPRO IDS('T.A') OFILE(A)\n FREE FI(A)",
  ],
])("mutated cards of %s end with a code or an abend, never with a crash", async (program, cards) => {
  const site = await siteWith({ "T.A": ["11", "22"], "T.B": [] });
  const mutation = fc.tuple(
    fc.nat(cards.length),
    fc.nat(3),
    fc.constantFrom("", "0", "99999", "(", ")", ",", "'", " ", "=", "-", "*"),
  );
  for (const [place, removed, added] of fc.sample(mutation, { seed: 2, numRuns: 25 })) {
    const mutated = cards.slice(0, place) + added + cards.slice(place + removed);
    expect((await run(site, jobOf(program, FILES, [mutated]))).retcode).toMatch(/^(CC|ABEND S)/);
  }
});
