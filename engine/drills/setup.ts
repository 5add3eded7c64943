/** Builds a drill's site in memory, and only then lets it take the place of the user's. */
import { RequestRefused } from "../refusal.js";
import type { DialectName } from "../results.js";
import { Site } from "../site.js";
import { withStorage, withSuccessor } from "../site/access.js";
import { Machine } from "../site/machine.js";
import { loggedStretches } from "./checks.js";
import type { Drill } from "./drill.js";
import { looking, soundMedia } from "./inspection.js";
import { activityOf, requireReplaceable, storeRecord } from "./record.js";
import { StepRunner } from "./steps.js";

/** A Sunday evening. With a fixed clock, a drill is the same each time. */
const START = new Date("2026-03-08T22:00:00Z");

const scenes = new Map<string, Site>();

/** A process that starts many drills builds each scene once. */
async function copyOfScene(scene: string): Promise<Site> {
  const built = scenes.get(scene) ?? (await (await Site.inMemory()).init({ scene, clock: START }));
  scenes.set(scene, built);
  return built.copy();
}

export async function buildDrillSite(
  drill: Drill,
  choices: { dialect: DialectName; seed: number; hintsGiven: number },
): Promise<Site> {
  const site = await copyOfScene(drill.scene);
  const runner = new StepRunner(site, drill, "zos");
  const results = await runner.run(drill.setup);
  const last = results.at(-1);
  if (last && !last.passed) {
    const place = { file: drill.file, line: drill.setup[results.length - 1]?.line ?? 1, column: 1 };
    throw new RequestRefused("the drill could not be set up, and nothing was changed", {
      diagnostics: [{ severity: "error", ...place, message: `this step gave ${last.result}` }, ...last.diagnostics],
    });
  }
  await looking(site, (machine) =>
    storeRecord(machine, {
      source: drill.source,
      ...choices,
      remembered: runner.remembered,
      lastJob: machine.jobs.lastNumber,
      activity: activityOf(machine),
      saves: soundMedia(machine).saves.map(({ key }) => key),
      logs: drill.checks.some(({ check }) => check === "logs-kept") ? loggedStretches(machine) : [],
    }),
  );
  return site;
}

/** Spares the user the wait for a set-up that `replaceSite` would refuse. */
export async function refuseEarly({ location }: Site): Promise<void> {
  if (!location.holdsSite()) return;
  await withStorage(location, (storage) => {
    const machine = Machine.open(storage, { programs: new Map() });
    if (machine) requireReplaceable(machine, location.description);
  });
}

/** An attempt at a drill is kept as a snapshot, whose name this gives. */
export function replaceSite({ location }: Site, successor: Site): Promise<string | undefined> {
  return withSuccessor(location, successor.location, (storage, snapshots) => {
    const machine = Machine.open(storage, { programs: new Map() });
    const drill = machine && requireReplaceable(machine, location.description);
    if (!machine || drill === undefined) return undefined;
    const stem = drill.replace(/[^\w.-]/g, "-").slice(0, 24);
    let number = 1;
    while (snapshots.some(({ name }) => name === `${stem}-attempt-${number}`)) number++;
    return { name: `${stem}-attempt-${number}`, time: machine.clock.iso() };
  });
}
