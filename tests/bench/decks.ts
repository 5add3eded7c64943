/** The jobs of the benchmark. They work on a database 10 of their own, on a site made with the scene `empty`. */
import type { Bench } from "./measure.js";

const WORK_CYLINDERS = 100;
const PLOG_CYLINDERS = 400;
export const SORT_CYLINDERS = 600;

export function job(...steps: string[]): string {
  return ["//BENCH JOB", ...steps, ""].join("\n");
}

export function containers(...names: string[]): string[] {
  return names.map((name) => `//DD${name} DD DSN=BENCH.${name},DISP=SHR`);
}

export const DATABASE = containers("ASSOR1", "DATAR1", "WORKR1");

export function adarun(program: string, files: readonly string[], cards: readonly string[], settings = ""): string {
  return [
    `//${program} EXEC PGM=ADARUN`,
    ...files,
    "//DDPRINT DD SYSOUT=*",
    "//DDDRUCK DD SYSOUT=*",
    "//DDCARD DD *",
    `ADARUN PROG=${program},DBID=10,DEVICE=3390${settings}`,
    "//DDKARTE DD *",
    ...cards.map((card) => `${program} ${card}`),
    "/*",
  ].join("\n");
}

export function ironuser(statements: readonly string[]): string {
  return job("//USER EXEC PGM=IRONUSER", "//SYSPRINT DD SYSOUT=*", "//SYSIN DD *", ...statements, "/*");
}

/** A job that allocates and formats containers, given with their cylinders. */
export function formatting(sizes: Record<string, number>): string {
  const entries = Object.entries(sizes);
  const files = entries.map(
    ([name, size]) =>
      `//DD${name} DD DSN=BENCH.${name},DISP=(NEW,CATLG),\n// UNIT=3390,VOL=SER=BENCH1,SPACE=(CYL,${size})`,
  );
  const cards = entries.map(
    ([name, size]) => `${name.slice(0, 4)}FRM SIZE=${size}${name.startsWith("PLOG") ? `,NUMBER=${name.at(-1)}` : ""}`,
  );
  return job(adarun("ADAFRM", files, cards));
}

/** A site with every container but the Associator and Data Storage. */
export function prepareSite(bench: Bench): void {
  bench.irondeck("init", "--scene", "empty");
  bench.irondeck("volumes", "add", "BENCH1", "--model", "3390-54");
  const logs = { PLOGR1: PLOG_CYLINDERS, PLOGR2: PLOG_CYLINDERS };
  bench.submit(formatting({ WORKR1: WORK_CYLINDERS, TEMPR1: SORT_CYLINDERS, SORTR1: SORT_CYLINDERS, ...logs }));
}

export function definition(sizes: { ASSOR1: number; DATAR1: number }): string {
  const cards = [
    "DEFINE DBIDENT=10,DBNAME=BENCH,MAXFILES=255",
    `ASSOSIZE=${sizes.ASSOR1},DATASIZE=${sizes.DATAR1},WORKSIZE=${WORK_CYLINDERS}`,
    "FILE=255,CHECKPOINT,NAME=CHECKPOINT",
    "MAXISN=5000,DSSIZE=100B,NISIZE=10B,UISIZE=5B",
  ];
  return job(adarun("ADADEF", DATABASE, cards));
}

/** Compresses BENCH.INPUT and loads it as file 1. */
export function loading(fields: readonly string[], records: number, dataCylinders: number): string {
  const compressFiles = [
    "//DDEBAND DD DSN=BENCH.INPUT,DISP=SHR",
    "//DDAUSBA DD DSN=&&PACKED,DISP=(NEW,PASS),UNIT=3390,",
    `// VOL=SER=BENCH1,SPACE=(CYL,(${dataCylinders},500))`,
    "//DDFEHL DD DUMMY",
  ];
  const loadFiles = [...DATABASE, ...containers("TEMPR1", "SORTR1"), "//DDEBAND DD DSN=&&PACKED,DISP=(OLD,DELETE)"];
  return job(
    adarun("ADACMP", compressFiles, ["COMPRESS", ...fields.map((field) => `FNDEF='01,${field}'`)]),
    adarun("ADALOD", loadFiles, [
      `LOAD FILE=1,NAME=BENCH,MAXISN=${records},DSSIZE=${dataCylinders}`,
      `TEMPSIZE=${SORT_CYLINDERS},SORTSIZE=${SORT_CYLINDERS}`,
    ]),
  );
}

export function withNucleus<Result>(bench: Bench, settings: string, action: () => Result): Result {
  const files = [...DATABASE, ...containers("PLOGR1", "PLOGR2")];
  bench.submit(job(adarun("ADANUC", files, [], `,DUALPLS=${PLOG_CYLINDERS * 100}${settings}`)));
  const result = action();
  bench.irondeck("console", "F BENCH,ADAEND");
  // Otherwise the third session would wait for a log to be copied.
  const cards = [1, 2].map((number) => `PLOGFRM SIZE=${PLOG_CYLINDERS},NUMBER=${number}`);
  bench.submit(job(adarun("ADAFRM", containers("PLOGR1", "PLOGR2"), cards)));
  return result;
}
