/** Reads a database's state from a site's disks. The nucleus writes its buffers at the end of each command. */
import { createHash } from "node:crypto";
import { geometryOf } from "../../adabas/blocks/geometry.js";
import { BlockDamage } from "../../adabas/blocks/layout.js";
import { ContainerStore } from "../../adabas/blocks/store.js";
import { Database } from "../../adabas/database.js";
import type { DirectAccess } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import { gcbIn } from "../../utilities/aos/status.js";
import { type Holdings, surveySite } from "../recovery/holdings.js";
import type { Site } from "../site.js";
import { withMachine } from "../site/access.js";
import type { Machine } from "../site/machine.js";
import { ADARUN_DEFAULTS } from "../site/settings.js";

/** By file number, without the checkpoint file. */
export type RecordDigests = Readonly<Record<string, { readonly count: number; readonly digest: string }>>;

export type SoundMedia = Pick<Holdings, "saves" | "logs">;

/** What a check found instead of what it wants. */
export class NotYet extends Error {}

export function looking<Result>(site: Site, look: (machine: Machine) => Result | Promise<Result>): Promise<Result> {
  return withMachine(site.location, { programs: new Map() }, look);
}

/** The saves, oldest first, and the logs that can be read to their end. */
export function soundMedia({ storage }: Machine): SoundMedia {
  const { saves, logs } = surveySite(storage, ADARUN_DEFAULTS.dbid);
  return { saves: saves.filter(({ fault }) => !fault), logs: logs.filter(({ fault }) => !fault) };
}

export function containerNamed({ storage }: Machine, name: string): DirectAccess {
  const dataset = storage.findDataset(name);
  if (!dataset) throw new NotYet(`${name} does not exist`);
  if (dataset.info.organization !== "direct" || dataset.direct().formattedBlocks === 0)
    throw new NotYet(`${name} is not formatted`);
  return dataset.direct();
}

/** `prefix` and .ASSOR1 name its first Associator data set. */
export function databaseAt(machine: Machine, prefix: string): Database {
  const gcb = gcbIn(containerNamed(machine, `${prefix}.ASSOR1`));
  if (!gcb) throw new NotYet(`${prefix}.ASSOR1 holds no database`);
  if (gcb.restoreInProgress) throw new NotYet("a restore of the database was begun and not finished");
  return new Database(
    new ContainerStore(geometryOf(gcb.containers), (component, { number }) =>
      containerNamed(machine, `${prefix}.${component}R${number}`),
    ),
  );
}

export function nucleusJobOf(machine: Machine, database: Database): string | undefined {
  const { nucleusActive, nucleusJobId } = database.dib.state;
  return nucleusActive && machine.jobs.unfinished().some(({ row }) => row.id === nucleusJobId)
    ? nucleusJobId
    : undefined;
}

/** A copy of the site in which all jobs but `spared` have been canceled. */
export async function quietCopy(site: Site, spared?: string): Promise<Site> {
  const copy = await site.copy();
  const jobs = (await copy.listJobs()).filter(({ id, status }) => status !== "OUTPUT" && id !== spared);
  for (const { id } of jobs.reverse()) await copy.console(`C ${id}`);
  return copy;
}

/** Shows only committed updates: where users are at work, it looks at a copy in which they have been backed out. */
export async function readCommitted<Result>(
  site: Site,
  prefix: string,
  read: (database: Database) => Result,
): Promise<Result> {
  const busyNucleus = await looking(site, (machine) => {
    const database = databaseAt(machine, prefix);
    const nucleus = nucleusJobOf(machine, database);
    const { nucleusActive, nucleusReadOnly, autorestartPending } = database.dib.state;
    if (!nucleus && (autorestartPending || (nucleusActive && !nucleusReadOnly))) {
      throw new NotYet("the nucleus did not end in order, so the database cannot be trusted before its autorestart");
    }
    return machine.jobs.unfinished().length > 1 ? nucleus : undefined;
  });
  return looking(busyNucleus ? await quietCopy(site, busyNucleus) : site, (machine) => {
    try {
      return read(databaseAt(machine, prefix));
    } catch (error) {
      // Where the damage lies is for the learner to find.
      if (error instanceof BlockDamage) throw new NotYet("a damaged block keeps the records from being read");
      throw error instanceof Failure ? new NotYet(`it cannot be read: ${error.message}`) : error;
    }
  });
}

export function digestsOf(database: Database, files?: readonly number[]): RecordDigests {
  const numbers = database
    .fileNumbers()
    .filter((number) => files?.includes(number) ?? number !== database.gcb.checkpointFile);
  return Object.fromEntries(
    numbers.map((number) => {
      const hash = createHash("sha256");
      let count = 0;
      for (const { isn, fields } of database.file(number).requireReady().recordsByIsn()) {
        hash.update(`${isn} ${fields.length} `).update(fields);
        count++;
      }
      return [number, { count, digest: hash.digest("hex") }];
    }),
  );
}

/** Throws `NotYet` unless the files, or else all that are expected, have the very same records under the same ISNs. */
export async function requireRecords(
  site: Site,
  prefix: string,
  expected: RecordDigests,
  files: readonly number[] = Object.keys(expected).map(Number),
): Promise<void> {
  const found = await readCommitted(site, prefix, (database) => digestsOf(database, files));
  const faults = files.flatMap((file) => {
    const [is, wanted] = [found[file], expected[file]];
    if (is?.digest === wanted?.digest) return [];
    if (!is || !wanted) return [`file ${file} is ${is ? "" : "not "}loaded`];
    return [
      `file ${file} has ${is.count} records${is.count === wanted.count ? ", but not the right ones" : ` instead of ${wanted.count}`}`,
    ];
  });
  if (faults.length > 0) throw new NotYet(faults.join("; "));
}
