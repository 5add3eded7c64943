/** A save is judged by restoring it, with ordinary jobs, into new containers on a copy of the site. */
import { blocksPerCylinder, COMPONENTS } from "../../adabas/blocks/geometry.js";
import { lastSessionOf } from "../../adabas/log/opening.js";
import { formatDsid } from "../../adabas/save/header.js";
import type { FileOutline, StepOutline } from "../../jcl/outline.js";
import { loadWriter } from "../../jcl/writers.js";
import type { HeldSave } from "../recovery/held-saves.js";
import { LogCover } from "../recovery/log-cover.js";
import { input, restoreInputs } from "../recovery/outline-files.js";
import { isUnloadedFor, leadsTo } from "../recovery/restore-points.js";
import { succeeded } from "../results.js";
import type { Site } from "../site.js";
import { PRODUCTION } from "./decks.js";
import { NotYet, quietCopy, type SoundMedia } from "./inspection.js";

export const REHEARSAL = "DRILL.REHEARSE";

interface Attempt {
  readonly card: string;
  readonly files: readonly FileOutline[];
}

/** Gives the copy, with the database under the prefix `REHEARSAL`. Throws `NotYet` with the utility's reason. */
export async function rehearse(site: Site, save: HeldSave, media: SoundMedia): Promise<Site> {
  const writer = await loadWriter("zos");
  let reason;
  for (const attempt of attemptsFor(save, media)) {
    const copy = await quietCopy(site);
    const { jobs, diagnostics } = await copy.submit(writer.write({ name: "REHEARSE", steps: stepsFor(save, attempt) }));
    if (jobs.every(succeeded)) return copy;
    reason ??= diagnostics.find(({ severity }) => severity === "error")?.message ?? jobs[0]?.retcode;
  }
  throw new NotYet(`a trial restore fails: ${reason}`);
}

/** The full save and the deltas that lead up to this save. */
function chainTo(save: HeldSave, saves: readonly HeldSave[]): HeldSave[] {
  if (save.header.kind !== "delta") return [save];
  const [previous] = saves
    .filter(({ header }) => (header.kind === "database" || header.kind === "delta") && leadsTo(header, save.header))
    .sort(
      ({ header: one }, { header: other }) =>
        one.lastDelta - other.lastDelta ||
        Number(one.online) - Number(other.online) ||
        one.firstDelta - other.firstDelta,
    );
  if (!previous) throw new NotYet(`the save before ${formatDsid(save.header)} is missing`);
  return [...chainTo(previous, saves), save];
}

/** Unlike the recovery plan, it copies no log and rebuilds no DSIM: that is the learner's work. */
function attemptsFor(save: HeldSave, { saves, logs }: SoundMedia): Attempt[] {
  const { kind, online, startBlock, endBlock } = save.header;
  if (kind === "database" && !online) return [{ card: "RESTORE", files: restoreInputs([save.data]) }];

  const links = chainTo(save, saves).flatMap((link) => {
    const unloaded = link.header.online ? saves.findLast((each) => isUnloadedFor(each, link)) : undefined;
    return unloaded ? [link, unloaded] : [link];
  });
  const dsim = { kind: "container", name: "DDDSIMR1", dataset: `${PRODUCTION}.DSIMR1` } as const;
  const withDeltas = { card: "RESTORE DELTA", files: [dsim, ...restoreInputs(links.map(({ data }) => data))] };
  if (kind === "delta") return [withDeltas];

  const cover = new LogCover(logs.filter(({ container }) => !container));
  cover.extend({ startedAt: lastSessionOf(save.gcb) }, startBlock, endBlock);
  const log = cover.chosen.map(({ place }) => place);
  if (log.length === 0)
    throw new NotYet("it is an online save, and the protection log that was written meanwhile has not been copied");
  return [{ card: "RESTONL", files: [...restoreInputs([save.data]), input("DDPLOG", log)] }, withDeltas];
}

function stepsFor({ gcb }: HeldSave, { card, files }: Attempt): StepOutline[] {
  const containers = COMPONENTS.flatMap((component) =>
    gcb.containers[component].map(({ device, blocks }, index) => {
      const name = `${component}R${index + 1}`;
      const cylinders = Math.ceil(blocks / blocksPerCylinder(device, component));
      const file = { kind: "container", name: `DD${name}`, dataset: `${REHEARSAL}.${name}` } as const;
      return { file, cylinders, card: `ADAFRM ${component}FRM SIZE=${cylinders},NUMBER=${index + 1}` };
    }),
  );
  const work = { kind: "container", name: "DDWORKR1", dataset: `${PRODUCTION}.WORKR1` } as const;
  return [
    {
      name: "FORMAT",
      program: "ADARUN",
      files: containers.map(({ file, cylinders }) => ({ ...file, volume: "WORK02", newCylinders: cylinders })),
      adarun: ["ADARUN PROG=ADAFRM"],
      cards: containers.map((each) => each.card),
    },
    {
      name: "RESTORE",
      program: "ADARUN",
      files: [...containers.map(({ file }) => file), work, ...files],
      adarun: [`ADARUN PROG=ADASAV,DBID=${gcb.dbid},DSF=YES`],
      cards: [`ADASAV ${card}`],
    },
  ];
}
