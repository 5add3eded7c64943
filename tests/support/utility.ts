import type { Site } from "../../engine/index.js";
import { bytesOf, type Ran } from "./site.js";

/** A job of one ADARUN step. `adarun` is the rest of its card, with the comma. A card gets the program's name if it lacks it. */
export function adarunJob(name: string, program: string, cards: string[], statements: string[], adarun = ""): string {
  return [
    `//${name} JOB`,
    "//STEP EXEC PGM=ADARUN",
    ...statements,
    "//DDPRINT DD SYSOUT=*",
    "//DDDRUCK DD SYSOUT=*",
    "//DDCARD DD *",
    `ADARUN PROG=${program}${adarun}`,
    "//DDKARTE DD *",
    ...cards.map((card) => (card.startsWith(program) || program === "ADASEL" ? card : `${program} ${card}`)),
  ].join("\n");
}

/** For a job that must end with code 0. */
export async function well(job: Promise<Ran>): Promise<Ran> {
  const ran = await job;
  if (ran.retcode !== "CC 0000") throw new Error(`${ran.retcode}\n${ran.problems}\n${ran.output().slice(-1500)}`);
  return ran;
}

/** Writes a data set of variable records. */
export function putRecords(site: Site, name: string, records: Buffer[]) {
  const framed = records.flatMap((record) => [Buffer.of((record.length + 4) >> 8, record.length + 4, 0, 0), record]);
  return site.putDataset(name, Buffer.concat(framed), { binary: true, recfm: "VB", lrecl: 27990 });
}

export async function getRecords(site: Site, name: string): Promise<Buffer[]> {
  const bytes = await bytesOf(site, name);
  const records = [];
  for (let at = 0; at < bytes.length; at += bytes.readUInt16BE(at))
    records.push(bytes.subarray(at + 4, at + bytes.readUInt16BE(at)));
  return records;
}
