import { listCheckpoints } from "../../adabas/checkpoints.js";
import { LogDataset } from "../../adabas/log/log-dataset.js";
import type { Storage } from "../../datasets/storage.js";
import { inDatabase, recordsOf } from "../adasav/support.js";
import type { Site } from "../../engine/index.js";
import { containers, operate } from "../support/nucleus.js";
import { onDisk, run, runWell } from "../support/site.js";
import { adarunJob, getRecords } from "../support/utility.js";

export function utilityDeck(program: string, cards: string | string[], statements: string[], adarun = ""): string {
  return adarunJob(program, program, [cards].flat(), statements, adarun && `,${adarun}`);
}

export const newTape = (file: string, name: string) => `//${file} DD DSN=${name},UNIT=TAPE,DISP=(NEW,CATLG)`;

export const concatenation = (file: string, names: string[]) =>
  names.map((name, index) => `//${index === 0 ? file : ""} DD DSN=${name},DISP=SHR`).join("\n");

export function plcopyDeck(name: string, cards = "PLCOPY", adarun = "", ...more: string[]): string {
  const files = [containers("ASSOR1", "PLOGR1", "PLOGR2", "DSIMR1"), newTape("DDSIAUS1", name), ...more];
  return utilityDeck("ADARES", cards, files, adarun);
}

/** Keeps the names of a site's log copies, oldest first. */
export class Archive {
  readonly names: string[] = [];
  private count = 0;

  constructor(
    readonly site: Site,
    private readonly prefix = "LOG",
  ) {}

  /** Copies every log that waits. */
  async copyAll(adarun = ""): Promise<void> {
    for (;;) {
      const name = `${this.prefix}.COPY${++this.count}`;
      const job = await run(this.site, plcopyDeck(name, "PLCOPY", adarun));
      if (job.retcode === "CC 0004" && job.problems.includes("no PLOG waits")) return;
      if (job.retcode !== "CC 0000") throw new Error(`${job.retcode}\n${job.problems}`);
      this.names.push(name);
    }
  }

  async switchAndCopy(adarun = ""): Promise<void> {
    await operate(this.site, "FEOFPL");
    await this.copyAll(adarun);
  }
}

export function save(site: Site, name: string) {
  const files = [containers("ASSOR1", "DATAR1"), newTape("DDSAVE1", name)];
  return runWell(site, utilityDeck("ADASAV", "SAVE", files, "DSF=YES"));
}

export function restore(site: Site, name: string, cards = "RESTORE OVERWRITE") {
  const files = [containers("ASSOR1", "DATAR1", "WORKR1"), concatenation("DDREST1", [name])];
  return runWell(site, utilityDeck("ADASAV", cards, files, "DSF=YES"));
}

export function recover(site: Site, cards: string | string[], logs: string[], adarun = "", ...more: string[]) {
  const input = concatenation(String(cards).includes("REGENERATE") ? "DDSIIN" : "DDBACK", logs);
  return run(site, utilityDeck("ADARES", cards, [containers("ASSOR1"), input, ...more], adarun));
}

/** The records and indexes of the demo files. The nucleus must be down or idle. */
export function contents(site: Site, files = [1, 2, 3]) {
  return inDatabase(site, (database) => ({
    files: files.map((number) => recordsOf(database, number)),
    faults: database.inconsistencies(),
  }));
}

export function checkpointsOf(site: Site) {
  return inDatabase(site, (database) => [...listCheckpoints(database)]);
}

export const blocksOn = getRecords;

export const direct = (storage: Storage, name: string) => storage.findDataset(`ADABAS.DB010.${name}`)!.direct();

export function logStates(site: Site) {
  return onDisk(site, (storage) => [1, 2].map((n) => new LogDataset(n, direct(storage, `PLOGR${n}`)).header.status));
}
