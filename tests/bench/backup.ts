/** SAVE, SAVE DELTA, MERGE and RESTORE of a database that is filled with records of random letters. */
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import type { TapeSummary } from "../../engine/index.js";
import { adarun, DATABASE, definition, formatting, ironuser, job, loading, prepareSite, withNucleus } from "./decks.js";
import { type Bench, type Group, median, type Sample } from "./measure.js";

const MIB = 2 ** 20;
const [BLOCK_BYTES, BLOCKS_PER_CYLINDER] = [5064, 150];
const FIELDS = ["AA", "AB", "AC", "AD", "AE", "AF", "AG", "AH", "AI"].map((name) => `${name},248,A`);
const RECORD_BYTES = 248 * FIELDS.length;
const RECORDS_PER_BLOCK = 2;
const REST_SECONDS = 1;
const DSF = ",DSF=YES";

/** X'C0' to X'FF', which are mostly capitals and digits in EBCDIC. */
function writeLetters(path: string, bytes: number) {
  const letters = Buffer.from(randomBytes(16 * MIB).map((byte) => byte | 0xc0));
  for (let done = 0; done < bytes; done += letters.length) appendFileSync(path, letters.subarray(0, bytes - done));
}

const cylindersFor = (blocks: number) => Math.ceil(blocks / BLOCKS_PER_CYLINDER) + 1;
const sizesFor = (blocks: number) => ({ ASSOR1: 100, DATAR1: cylindersFor(blocks) + 10 });

/** Gives the host files of the Associator and Data Storage. */
function buildDatabase(bench: Bench, blocks: number) {
  const [cylinders, sizes] = [cylindersFor(blocks), sizesFor(blocks)];
  const records = blocks * RECORDS_PER_BLOCK;
  prepareSite(bench);
  const earlier = readdirSync(bench.path("site/data"));
  bench.submit(formatting(sizes));
  const files = readdirSync(bench.path("site/data")).filter((name) => !earlier.includes(name));
  bench.submit(definition(sizes));
  writeLetters(bench.path("input"), records * RECORD_BYTES);
  bench.irondeck("datasets", "put", "input", "BENCH.INPUT", "--binary", "--recfm", "FB", "--lrecl", `${RECORD_BYTES}`);
  rmSync(bench.path("input"));
  bench.submit(loading(FIELDS, records, cylinders));
  withNucleus(bench, DSF, () => bench.irondeck("aos", "install-dsf", "--blocks", "500"));
  return files.map((name) => `site/data/${name}`);
}

const input = (name: string, tape: string) => `//${name} DD DSN=BENCH.${tape},DISP=OLD,UNIT=TAPE,VOL=SER=${tape}`;
const output = (name: string, tape: string) =>
  `//${name} DD DSN=BENCH.${tape},DISP=(NEW,KEEP),UNIT=TAPE,VOL=SER=${tape}`;
const adasav = (card: string, ...files: string[]) => job(adarun("ADASAV", [...DATABASE, ...files], [card], DSF));

/** Neither side's time includes the removal of its last output. */
function toTape(bench: Bench, tape: string, card: string, ...inputs: string[]) {
  const files = ["//SYSPRINT DD SYSOUT=*", "//SYSIN DD DUMMY", "//SYSUT1 DD *", "EMPTY", output("SYSUT2", tape)];
  bench.submit(job("//ERASE EXEC PGM=IEBGENER", ...files));
  bench.run("sync");
  return bench.submit(adasav(card, output("DDSAVE1", tape), ...inputs));
}

function bytesOn(bench: Bench, tape: string): number {
  bench.irondeck("tapes", "list", "--json");
  return JSON.parse(bench.output).tapes.find(({ volser }: TapeSummary) => volser === tape).bytes;
}

/** One record in every hundredth block. */
function change(bench: Bench, blocks: number, round: number) {
  const updates = Array.from({ length: Math.floor(blocks / 100) }, (_, index) => {
    const isn = 1 + RECORDS_PER_BLOCK * (index * 100 + (round % 100));
    return `UPDATE FILE=1,ISN=${isn},AA='ROUND ${round}'${index % 20 === 0 ? "\nET" : ""}`;
  });
  withNucleus(bench, DSF, () => bench.submit(ironuser([...updates, "ET"])));
}

function measureDelta(bench: Bench, blocks: number, files: string[]) {
  const rsync = () => bench.run("rsync", "--inplace", "--no-whole-file", ...files, "mirror");
  const borg = (round: number) => bench.run("borg", "create", `archive::${round}`, ...files);
  mkdirSync(bench.path("mirror"));
  bench.run("borg", "init", "--encryption=none", "archive");
  rsync();
  borg(0);
  const [ours, byRsync, byBorg]: [Sample[], Sample[], Sample[]] = [[], [], []];
  for (let round = 1; round <= bench.runs; round++) {
    change(bench, blocks, round);
    ours.push(toTape(bench, `DELT${round}`, "SAVE DELTA"));
    byRsync.push(rsync());
    bench.run("sync");
    byBorg.push(borg(round));
  }
  for (const name of ["mirror", "archive"]) rmSync(bench.path(name), { recursive: true });
  const rsyncWins = median(byRsync) <= median(byBorg);
  return { baseline: rsyncWins ? "`rsync`" : "`borg`", ours, theirs: rsyncWins ? byRsync : byBorg };
}

export const backup: Group = {
  tools: ["dd", "rsync", "borg"],
  hasSize: true,
  measure(bench, scale) {
    const mebibytes = Math.ceil(1024 * scale);
    const blocks = Math.ceil((mebibytes * MIB) / BLOCK_BYTES);
    const files = buildDatabase(bench, blocks);
    writeLetters(bench.path("source"), mebibytes * MIB);
    const dd = () => {
      rmSync(bench.path("copy"), { force: true });
      bench.run("sync");
      return bench.run("dd", "if=source", "of=copy", "bs=1M", "conv=fsync");
    };
    // A host that is still busy with one side's gigabyte would slow the other's.
    const rested = (work: () => Sample) => () => {
      bench.run("sleep", `${REST_SECONDS * scale}`);
      return work();
    };
    // A virtual machine can stall for seconds on memory that it has not used lately. A stalled `dd` would flatter us.
    const unstalled = (work: () => Sample) => () => {
      const [first, second] = [rested(work)(), rested(work)()];
      return { seconds: Math.min(first.seconds, second.seconds), peakMiB: Math.max(first.peakMiB, second.peakMiB) };
    };
    const besideDd = (work: () => Sample) => bench.compare(unstalled(work), unstalled(dd));
    const save = besideDd(() => toTape(bench, "FULL", "SAVE"));
    if (bytesOn(bench, "FULL") < mebibytes * MIB) throw new Error("the save is smaller than it should be");
    const delta = measureDelta(bench, blocks, files);
    const inputs = [input("DDFULL", "FULL"), input("DDDEL1", "DELT1")];
    const merge = besideDd(() => toTape(bench, "MERGED", "MERGE PATTERN=FD", ...inputs));
    const restoreWith = (card: string) => {
      bench.run("sync");
      return bench.submit(adasav(card, input("DDREST1", "MERGED")));
    };
    const overwrite = besideDd(() => restoreWith("RESTORE OVERWRITE"));
    const restore = besideDd(() => {
      const cards = Object.entries(sizesFor(blocks)).map(([name, size]) => `${name.slice(0, 4)}FRM SIZE=${size}`);
      bench.submit(job(adarun("ADAFRM", DATABASE, cards)));
      return restoreWith("RESTORE");
    });
    const size = `${mebibytes.toLocaleString("en")} MiB`;
    const likeDd = { size, baseline: "`dd`", must: 1.5, aim: 1.1 };
    return [
      { work: "SAVE", ...likeDd, ...save },
      { work: "RESTORE", ...likeDd, ...restore },
      { work: "RESTORE OVERWRITE", ...likeDd, ...overwrite },
      { work: "MERGE", ...likeDd, ...merge },
      { work: "SAVE DELTA of 1%", size, must: 1 / 3, aim: 1 / 10, ...delta },
    ];
  },
};
