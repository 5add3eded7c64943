/** A case may end in any way that a user is told about. It fails on an internal error, or if a damaged tape restores wrongly. */
import { deepStrictEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../../engine/host-files.js";
import { RequestRefused, type Site } from "../../engine/index.js";
import { DATABASE, input, job, linesOnDisk, output, startingSite, step, userStep } from "../model/machine-room.js";
import { Dice } from "../support/dice.js";
import type { Case } from "../support/seeds.js";
import { newSite, runWell, TEST_CLOCK } from "../support/site.js";
import { mutateTape, mutateText } from "./mutations.js";

const STORES = [1, 2, 3].map((number) => `STORE FILE=1,AA='K${number}',AB='B',AC=${number},AD(1)='D'`);
const WORK_FILES = [...DATABASE, "TEMPR1", "SORTR1"];
const dummies = (...names: string[]) => names.map((name) => `//${name} DD DUMMY`);

/** Sound control cards with their files. Those that need the nucleus have none. */
const CARDS: [program: string, cards: string[], files: string[]][] = [
  ["ADASAV", ["SAVE FILES=1-2,DRIVES=1,BUFNO=2"], [...DATABASE, ...dummies("DDSAVE1")]],
  [
    "ADASAV",
    ["RESTORE FMOVE=1,NEWFILES=3,DSSIZE=4B", "MAXISN=50,OVERWRITE"],
    [...DATABASE, input("DDREST1", "M.FULL")],
  ],
  ["ADASAV", ["MERGE PATTERN=F,DRIVES=1"], ["ASSOR1", input("DDFULL", "M.FULL"), ...dummies("DDSAVE1")]],
  ["ADAFRM", ["DSIMFRM SIZE=1,DEVICE=3390", "DSIMRESET FROMRABN=1,SIZE=1B"], ["DSIMR1"]],
  ["ADAPRI", ["DATAPRI FROMRABN=1,TORABN=1,BATCH"], DATABASE],
  ["ADAREP", ["REPORT FILE=1,CPLIST,FROMDATE=20260101"], DATABASE],
  [
    "ADACMP",
    [
      "COMPRESS NUMREC=0",
      "FNDEF='01,AA,6,A,DE'",
      "FNDEF='01,AB,PE'",
      "FNDEF='02,AC,3,P,MU(2),NU'",
      "SUPDE='S1=AA(1,2),AC(1,2)'",
    ],
    dummies("DDAUSBA", "DDFEHL"),
  ],
  ["ADACMP", ["DECOMPRESS INFILE=1,FORMAT='AA,AC,4,U,AD1-2.'"], [...DATABASE, ...dummies("DDAUSBA", "DDFEHL")]],
  ["ADAULD", ["FILE=1,SORTSEQ=AB,NUMREC=2"], [...DATABASE, ...dummies("DDOUT1")]],
  [
    "ADALOD",
    ["LOAD FILE=4,MAXISN=10,DSSIZE=1B,NAME=X", "TEMPSIZE=1,SORTSIZE=1,DATAPFAC=5"],
    [...WORK_FILES, input("DDEBAND", "M.EMPTY")],
  ],
  ["ADAINV", ["INVERT FILE=1,SUBDE='S1=AA(1,2)'", "TEMPSIZE=1,SORTSIZE=1"], WORK_FILES],
  ["ADAORD", ["REORFILE FILE=1,DSSIZE=3B,MAXISN=20"], [...DATABASE, "//DDFILEA DD SPACE=(CYL,1)"]],
  ["ADAICK", ["DSCHECK FILE=1,ISN=1", "ASSOPRINT RABN=1-2", "ICHECK FILE=1"], DATABASE],
  ["ADADCK", ["DSCHECK FILE=1,FROMRABN=1,TORABN=9,USAGE"], DATABASE],
  ["ADADBS", ["ALLOCATE FILE=1,DSSIZE=2B,STARTRABN=50", "DEALLOCATE FILE=1,DSSIZE=1B"], []],
  ["ADADBS", ["NEWFIELD FILE=2,FNDEF='01,AF,4,U'", "MODFCB FILE=2,MAXRECL=900", "RENUMBER FILES=2,4"], []],
  ["ADADBS", ["OPERCOM TT=5,DUQ,LOCKU=2", "RESETDIB IDENT=1"], []],
];

const system = (program: string, ...cards: string[]) => ({
  before: [
    `//S EXEC PGM=${program}`,
    "//SYSPRINT DD DUMMY",
    "//SYSOUT DD DUMMY",
    input("SYSUT1", "M.TEXT"),
    input("SORTIN", "M.TEXT"),
    ...dummies("SYSUT2", "SORTOUT"),
    "//SYSIN DD *",
  ],
  cards: cards.join("\n"),
});
const SYSTEM_CARDS = [
  system(
    "IDCAMS",
    " DEFINE CLUSTER (NAME(M.K) KEYS(4 0) RECSZ(80 80) -",
    " TRK(1 1))",
    " REPRO IDS(M.TEXT) ODS(M.K) COUNT(2)",
    " IF LASTCC > 0 THEN SET MAXCC = 0",
    " DELETE M.K",
  ),
  system(
    "SORT",
    " SORT FIELDS=(1,4,CH,A,5,2,ZD,D)",
    " INCLUDE COND=(1,1,CH,NE,C'X')",
    " OUTREC BUILD=(1,6,2X,C'A')",
    " SUM FIELDS=(7,2,ZD)",
  ),
  system("IEBGENER", " GENERATE MAXFLDS=2,MAXLITS=2", " RECORD FIELD=(4,1,,3),FIELD=(2,'AB',,1)"),
  system(
    "IRONUSER",
    ...STORES,
    "UPDATE FILE=1,ISN=1,AD(2)=X'C1'",
    "FIND FILE=1,AC=1",
    "WORKLOAD FILE=1,TRANSACTIONS=2",
    "BT",
  ),
];

function exampleDecks(): string[] {
  return ["zos", "bs2000", "zvm", "vse"].flatMap((dialect) =>
    readdirSync(packagePath("examples", dialect), { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => readFileSync(packagePath("examples", dialect, name), "utf8")),
  );
}

export async function prepareCases(): Promise<Case> {
  const decks = exampleDecks();
  const nowhere = await newSite();
  const starter = await (await newSite()).init({ clock: TEST_CLOCK });
  const up = await startingSite();
  await up.putDataset("M.TEXT", "BBBB0101\nAAAA0202");
  await runWell(up, job("FILL", userStep([...STORES, "ET"]).replaceAll("'K", "'L")));
  const down = await up.copy();
  await down.console("F NUC,ADAEND");
  await runWell(down, job("SAVE", step("ADASAV", ["SAVE"], [...DATABASE, output("DDSAVE1", "M.FULL")])));
  const pieces: Uint8Array[] = [];
  const { volser } = await down.exportTape("M.FULL", (piece) => pieces.push(piece));
  const [image, saved] = [Buffer.concat(pieces), await linesOnDisk(down)];
  const allCards = [...CARDS.flatMap(([, cards]) => cards), ...SYSTEM_CARDS.map(({ cards }) => cards)].join("\n");

  const mutatedDeck = (dice: Dice) => mutateText(dice.pick(decks), dice.pick(decks), dice);
  function mutatedCards(dice: Dice): { deck: string; site: Site } {
    if (dice.below(5) === 0) {
      const { before, cards } = dice.pick(SYSTEM_CARDS);
      return { deck: job("FUZZ", ...before, mutateText(cards, allCards, dice)), site: up };
    }
    const [program, cards, files] = dice.pick(CARDS);
    const mutated = mutateText(cards.join("\n"), allCards, dice).split("\n");
    return { deck: job("FUZZ", step(program, mutated, files)), site: files.length === 0 ? up : down };
  }

  /** Each with its share of a hundred cases. It passes its input through `show`, for the report of a failure. */
  const kinds: [name: string, share: number, run: (dice: Dice, show: (text: string) => string) => Promise<unknown>][] =
    [
      ["decks checked", 64, (dice, show) => nowhere.check(show(mutatedDeck(dice)), { strict: dice.below(4) === 0 })],
      ["decks run", 2, async (dice, show) => (await starter.copy()).submit(show(mutatedDeck(dice)))],
      ["control cards checked", 24, (dice, show) => nowhere.check(show(mutatedCards(dice).deck))],
      [
        "control cards run",
        15,
        async (dice, show) => {
          const { deck, site } = mutatedCards(dice);
          await (await site.copy()).submit(show(deck));
        },
      ],
      [
        "tape images restored",
        5,
        async (dice) => {
          const site = await down.copy();
          await site.importTape(mutateTape(image, dice), { volser, replace: true });
          await site.submit(
            job("FUZZ", step("ADASAV", ["RESTORE OVERWRITE"], [...DATABASE, input("DDREST1", "M.FULL")])),
          );
          // Refused or restored, the database is as it was saved.
          deepStrictEqual(await linesOnDisk(site), saved);
        },
      ],
    ];
  const lots = kinds.flatMap((kind) => Array<typeof kind>(kind[1]).fill(kind));

  return async (seed, tally) => {
    const dice = new Dice(seed);
    const [name, , run] = dice.pick(lots);
    let shown = "";
    tally[name] = (tally[name] ?? 0) + 1;
    await run(dice, (text) => (shown = text)).catch((error) => {
      if (error instanceof RequestRefused) return;
      throw new Error(`case ${seed} (${name}): ${error.stack}\n${shown.replace(/^(.{100}).+/gm, "$1...")}`, {
        cause: error,
      });
    });
  };
}
