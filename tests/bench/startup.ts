/** The rows in which the start of the process counts most. */
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { packagePath } from "../../engine/host-files.js";
import type * as Library from "../../engine/index.js";
import { adarun, job } from "./decks.js";
import type { Bench, Group } from "./measure.js";

/** These are short, so they are run more often. */
const RUNS_FACTOR = 20;
const REPORT = packagePath("examples", "zos", "report.jcl");
const REPORTS = {
  "z/OS": REPORT,
  BS2000: packagePath("examples", "bs2000", "report.ent"),
  "z/VM": packagePath("examples", "zvm", "report.exec"),
  VSE: packagePath("examples", "vse", "report.job"),
};
const [DECKS, LINES] = [40, 2500];
const EXAMPLES_OF_EACH = 5;
const JOBS_AT_ONCE = 100;

const bareNode = (bench: Bench) => () => bench.run(process.execPath, "-e", "0");
const linesIn = (text: string) => text.split("\n").length - 1;

export const submit: Group = {
  tools: [],
  hasSize: false,
  measure(bench) {
    bench.irondeck("init");
    const rowOf = (work: string, deck: string) => {
      const samples = bench.compare(() => bench.irondeck("submit", deck), bareNode(bench), bench.runs * RUNS_FACTOR);
      return { work: `\`submit\` of ${work}`, baseline: "`node -e 0`", ...samples };
    };
    const files = ["ASSOR1", "DATAR1"].map((name) => `//DD${name} DD DSN=ADABAS.DB010.${name},DISP=SHR`);
    const tape = "//DDSAVE1 DD DSN=BENCH.SAVE,DISP=(NEW,KEEP),UNIT=TAPE,VOL=SER=SAVE";
    const save = bench.write("save.jcl", job(adarun("ADASAV", [...files, tape], ["SAVE"], ",DSF=YES")));
    return [
      ...Object.entries(REPORTS).map(([system, deck]) => ({ ...rowOf(`ADAREP, ${system}`, deck), must: 3, aim: 2 })),
      rowOf("a SAVE of 0.4 MiB", save),
    ];
  },
};

function saveStep(number: number) {
  const files = [
    ...["ASSO", "DATA", "WORK"].map((kind) => `//DD${kind}R1 DD DSN=SHOP.DB${number}.${kind}R1,DISP=SHR`),
    `//DDSAVE1 DD DSN=SHOP.SAVE.N${number},DISP=(NEW,CATLG),`,
    `// UNIT=TAPE,VOL=SER=S${number}`,
  ];
  return adarun("ADASAV", files, [`SAVE FILES=${number}`]).replace("//ADASAV", `//SAVE${number}`);
}

/** The examples of all four systems, and z/OS jobs of many different steps to make up the lines. */
function decksToCheck(bench: Bench) {
  const examples = ["zos", "bs2000", "zvm", "vse"].flatMap((dialect) =>
    readdirSync(packagePath("examples", dialect))
      .slice(0, EXAMPLES_OF_EACH)
      .map((name) => packagePath("examples", dialect, name)),
  );
  const decks = examples.map((path) => ({ name: basename(path), text: readFileSync(path, "utf8") }));
  for (let step = 1; decks.length < DECKS;) {
    const wanted = (LINES - decks.reduce((sum, { text }) => sum + linesIn(text), 0)) / (DECKS - decks.length);
    let text = job();
    while (linesIn(text) < wanted) text += `${saveStep(step++)}\n`;
    decks.push({ name: "saves.jcl", text });
  }
  return decks.map(({ name, text }, index) => bench.write(`${index}-${name}`, text));
}

export const check: Group = {
  tools: [],
  hasSize: false,
  measure(bench) {
    const decks = decksToCheck(bench);
    const samples = bench.compare(
      () => bench.irondeck("check", ...decks, "--set", "LOG=1"),
      bareNode(bench),
      bench.runs * RUNS_FACTOR,
    );
    return [{ work: "`check` of 40 decks, 2,500 lines", baseline: "`node -e 0`", must: 10, aim: 5, ...samples }];
  },
};

export const crowded: Group = {
  tools: [],
  hasSize: false,
  async measure(bench, scale) {
    const count = Math.ceil((10_000 * scale) / JOBS_AT_ONCE) * JOBS_AT_ONCE;
    const { Site }: typeof Library = await import(pathToFileURL(packagePath("dist", "library.mjs")).href);
    const site = Site.at(bench.path("crowded"));
    await site.init();
    await site.addVolume("BENCH1", "3390-54");
    for (let first = 0; first < count; first += JOBS_AT_ONCE) {
      const decks = Array.from({ length: JOBS_AT_ONCE }, (_, index) =>
        job(
          "//MAKE EXEC PGM=IEFBR14",
          `//NEW DD DSN=OLD.N${first + index},DISP=(NEW,CATLG),`,
          "// UNIT=3390,VOL=SER=BENCH1,SPACE=(TRK,1)",
        ),
      );
      await site.submit(decks.join(""));
    }
    const made = (await site.listDatasets("OLD.**")).length;
    if (made !== count) throw new Error(`the site has ${made} data sets, not ${count}`);
    bench.irondeck("init");
    const samples = bench.compare(
      () => bench.irondeck("submit", "--site", "crowded", REPORT),
      () => bench.irondeck("submit", REPORT),
      bench.runs * RUNS_FACTOR,
    );
    const work = `\`submit\` among ${count.toLocaleString("en")} data sets and jobs`;
    return [{ work, baseline: "a new site", must: 1.25, ...samples }];
  },
};
