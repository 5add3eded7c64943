import { digestOf, type SiteDigest } from "../engine/commands/starter-answers.js";
import { Site } from "../engine/index.js";
import { withMachine } from "../engine/site/access.js";

export async function starterDigest(): Promise<SiteDigest> {
  const site = await (await Site.inMemory()).init({ clock: new Date("2026-03-10T08:00:00Z") });
  return withMachine(site.location, { programs: new Map() }, digestOf);
}
