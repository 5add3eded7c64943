/** The jobs of a history, on a database that is small enough to grow and to fill its logs. */
import { decompressValues, findField, keyToText, valueToText } from "../../adabas/fields/index.js";
import type { Site } from "../../engine/index.js";
import { inDatabase } from "../support/database.js";
import { newSite, runWell, TEST_CLOCK } from "../support/site.js";
import { FIELDS, FILES } from "./model.js";

const SIZES = { ASSOR1: 3, DATAR1: 2, WORKR1: 3, TEMPR1: 1, SORTR1: 1, PLOGR1: 1, PLOGR2: 1, DSIMR1: 2 };
export const DATABASE = ["ASSOR1", "DATAR1", "WORKR1"];
export const FORMAT = ["ASSOFRM SIZE=3", "DATAFRM SIZE=2", "WORKFRM SIZE=3"];

export const input = (name: string, dataset: string) => `//${name} DD DSN=${dataset},DISP=SHR`;
export const output = (name: string, dataset: string) => `//${name} DD DSN=${dataset},\n// DISP=(,CATLG),UNIT=TAPE`;

/** `files` holds container names and DD statements. */
export function step(program: string, cards: string[], files: string[] = [], adarun = ""): string {
  return [
    "//S EXEC PGM=ADARUN",
    ...files.map((file) => (file.startsWith("//") ? file : input(`DD${file}`, `M.${file}`))),
    "//DDPRINT DD DUMMY",
    "//DDDRUCK DD SYSOUT=*",
    "//DDCARD DD *",
    `ADARUN PROG=${program},DSF=YES${adarun}`,
    "//DDKARTE DD *",
    ...cards.map((card) => `${program} ${card}`),
    "/*",
  ].join("\n");
}

export const job = (name: string, ...steps: string[]) => [`//${name} JOB`, ...steps].join("\n");
export const userStep = (statements: string[]) =>
  ["//U EXEC PGM=IRONUSER", "//SYSPRINT DD SYSOUT=*", "//SYSIN DD *", ...statements, "/*"].join("\n");

export const copyStep = (dataset: string) =>
  step("ADARES", ["PLCOPY"], ["ASSOR1", "PLOGR1", "PLOGR2", "DSIMR1", output("DDSIAUS1", dataset)]);

/** Hands a job to the internal reader, which starts it at once. */
export const submitStep = (deck: string) =>
  [
    "//R EXEC PGM=IEBGENER",
    "//SYSPRINT DD DUMMY",
    "//SYSIN DD DUMMY",
    "//SYSUT2 DD SYSOUT=(A,INTRDR)",
    "//SYSUT1 DD DATA,DLM=$$",
    deck,
    "$$",
  ].join("\n");

export const CHECKS = job(
  "CHECK",
  step("ADADCK", ["DSCHECK"], DATABASE),
  step("ADAACK", ["ACCHECK"], DATABASE),
  step(
    "ADAICK",
    FILES.map((file) => `ICHECK FILE=${file}`),
    DATABASE,
  ),
);

/** Its logs take 24 blocks each, and its exit copies each to M.LOG.*, whose names sort in their order. */
export const NUCLEUS = job(
  "NUC",
  step(
    "ADANUC",
    [],
    [...DATABASE, "PLOGR1", "PLOGR2", `//COPYJCL DD DATA,DLM=$$\n${job("COPY", copyStep("M.LOG.%LOG"))}\n$$`],
    ",DUALPLS=24,UEX2=USEREX2",
  ),
);

export const loadStep = (file: number) =>
  step(
    "ADALOD",
    [`LOAD FILE=${file},MAXISN=10,DSSIZE=1B,NISIZE=4B,UISIZE=2B`, "TEMPSIZE=1,SORTSIZE=1"],
    [...DATABASE, "TEMPR1", "SORTR1", input("DDEBAND", "M.EMPTY")],
  );

/** Database 10 with two empty files and Delta Save installed. The nucleus is up. */
export async function startingSite(place?: Site): Promise<Site> {
  const site = await (place ?? (await newSite())).init({ scene: "empty", clock: TEST_CLOCK });
  const fresh = Object.entries(SIZES).map(
    ([name, size]) => `//DD${name} DD DSN=M.${name},DISP=(,CATLG),SPACE=(CYL,${size})`,
  );
  const others = ["TEMPFRM SIZE=1", "SORTFRM SIZE=1", "PLOGFRM SIZE=1", "PLOGFRM SIZE=1,NUMBER=2", "DSIMFRM SIZE=2"];
  const define = ["DEFINE ASSOSIZE=3,DATASIZE=2,WORKSIZE=3,MAXFILES=5", "FILE=5,CHECKPOINT,MAXISN=100,DSSIZE=2B"];
  const compress = ["COMPRESS NUMREC=0", ...FIELDS.map((field) => `FNDEF='${field}'`)];
  await runWell(
    site,
    job(
      "BUILD",
      step("ADAFRM", [...FORMAT, ...others], fresh),
      step("ADADEF", define, DATABASE),
      step("ADACMP", compress, ["//DDAUSBA DD DSN=M.EMPTY,DISP=(,CATLG),SPACE=(TRK,5)", "//DDFEHL DD DUMMY"]),
      ...FILES.map(loadStep),
    ),
  );
  await runWell(site, NUCLEUS);
  await site.aos("install-dsf", { dbid: 10, blocks: 20 });
  return site;
}

/** What the disks hold, in the form of the model's `linesOf`. */
export function linesOnDisk(site: Site): Promise<string[]> {
  return inDatabase(
    site,
    (database) =>
      FILES.flatMap((number) => {
        const file = database.file(number);
        const table = file.fieldTable;
        const records = [...file.recordsByIsn()].map(({ isn, fields }) => {
          const texts = [...decompressValues(table, fields)].map(([name, [values]]) =>
            values.map((value) => valueToText(findField(table, name), value)),
          );
          return `${number} record ${isn} ${texts.join("|")}`;
        });
        const entries = table.descriptors.flatMap(({ name }) =>
          [...file.index(name).scan()].map(
            ({ key, isn }) => `${number} index ${name} ${keyToText(table, name, key)} ${isn}`,
          ),
        );
        return [...records, ...entries];
      }),
    "M",
  );
}
