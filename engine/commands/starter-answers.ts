/**
 * Without a site, `submit` would make the starter scene, so `check` goes by that too. Building it takes a second, so
 * `make docs` records what a deck can ask of it.
 */
import { readFileSync } from "node:fs";
import { ebcdic } from "../../datasets/ebcdic.js";
import { matchesPattern } from "../../datasets/names.js";
import type { DatasetReference } from "../../jcl/bindings.js";
import type { DatasetDescription } from "../../jcl/directives.js";
import { packagePath } from "../host-files.js";
import { queries, type Handlers } from "../jobs/queries.js";
import type { Machine } from "../site/machine.js";
import { SITE_CONFIGURATION, SITE_VOLUMES } from "../site/settings.js";

export interface SiteDigest {
  readonly aliases: Record<string, string>;
  readonly datasets: Record<string, DatasetDescription>;
  /** Each library's members. Only procedures have their lines. */
  readonly libraries: Record<string, Record<string, string[]>>;
}

export const starterDigestPath = (): string => packagePath("examples", "scenes", "starter.json");

export function digestOf(machine: Machine): SiteDigest {
  const { locate, listMembers, readText } = queries(machine, "zos", ebcdic);
  const digest: SiteDigest = { aliases: {}, datasets: {}, libraries: {} };
  for (const { name } of machine.storage.catalog.list("**")) {
    const found = locate?.({ name });
    if (!found) continue;
    if (found.name !== name) {
      digest.aliases[name] = found.name;
      continue;
    }
    digest.datasets[name] = found;
    const linesOf = (member: string): string[] =>
      (member.endsWith(".PROC") && readText?.({ name, member })?.map(({ text }) => text)) || [];
    const members = listMembers?.({ name });
    if (members) digest.libraries[name] = Object.fromEntries(members.map((member) => [member, linesOf(member)]));
  }
  return digest;
}

let answers: Handlers | undefined;

export function starterAnswers(): Handlers {
  return (answers ??= answersFrom(JSON.parse(readFileSync(starterDigestPath(), "utf8")) as SiteDigest));
}

function answersFrom({ aliases, datasets, libraries }: SiteDigest): Handlers {
  const locate = ({ name, volume }: DatasetReference): DatasetDescription | undefined => {
    const found = datasets[aliases[name] ?? name];
    return volume === undefined || (found?.kind === "disk" && found.volumes.includes(volume)) ? found : undefined;
  };
  const trueNames = Object.keys(datasets).sort();
  const allNames = [...Object.keys(aliases), ...trueNames].sort();
  const libraryOf = (reference: DatasetReference): Record<string, string[]> | undefined =>
    libraries[locate(reference)?.name ?? ""];
  return {
    now: () => Date.now(),
    describeSite: () => ({
      ...SITE_CONFIGURATION,
      volumes: SITE_VOLUMES.map(({ serial, model }) => ({ serial, deviceType: model.slice(0, 4), address: "0000" })),
    }),
    locate,
    listDatasets: ({ pattern, volume }) =>
      (volume === undefined ? allNames : trueNames).filter(
        (name) => matchesPattern(name, pattern) && locate({ name, volume }),
      ),
    listMembers(reference) {
      const library = libraryOf(reference);
      return library && Object.keys(library);
    },
    readText({ member = "", ...reference }) {
      const file = `${reference.name}(${member})`;
      return libraryOf(reference)?.[member]?.map((text, index) => ({ text, file, line: index + 1, column: 1 }));
    },
  };
}
