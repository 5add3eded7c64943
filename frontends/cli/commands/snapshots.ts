import type { Argv } from "yargs";
import type { Site, Snapshot } from "../../../engine/index.js";
import { output, siteAt, type Command, type Common } from "../options.js";
import { plain, table } from "../terminal.js";

const ACTIONS: Record<string, { describe: string; done: string; act(site: Site, name: string): Promise<unknown> }> = {
  save: { describe: "Keep the site's state under a name", done: "Saved", act: (site, name) => site.saveSnapshot(name) },
  restore: {
    describe: "Go back to a snapshot, and lose all that happened since",
    done: "The site is back at",
    act: (site, name) => site.restoreSnapshot(name),
  },
  delete: { describe: "Remove a snapshot", done: "Removed", act: (site, name) => site.deleteSnapshot(name) },
};

/** `--json` gives the list after every action. */
async function list(given: Common, news?: string): Promise<void> {
  const snapshots: Snapshot[] = await siteAt(given).listSnapshots();
  const rows = snapshots.map(({ name, time, bytes }) => [
    name,
    time.slice(0, 19).replace("T", " "),
    Math.ceil(bytes / 1024),
  ]);
  output(given, { snapshots }, () => (news ? [plain(news)] : table(["NAME", "SITE'S TIME", "KIB"], rows)));
}

function withAction(
  snapshots: Argv<Common>,
  [verb, { describe, done, act }]: [string, (typeof ACTIONS)[string]],
): Argv<Common> {
  return snapshots.command(
    `${verb} <name>`,
    describe,
    (command) => command.positional("name", { type: "string", demandOption: true }),
    async (given) => {
      await act(siteAt(given), given.name);
      await list(given, `${done} the snapshot ${given.name}`);
    },
  );
}

export const snapshotsCommand: Command = (commandLine) =>
  commandLine.command(["snapshots", "snapshot"], "Keep states of the site, and go back to one", (snapshots) =>
    Object.entries(ACTIONS)
      .reduce(
        withAction,
        snapshots.command(
          "list",
          "List the snapshots",
          (command) => command,
          (given) => list(given),
        ),
      )
      .demandCommand(1, "snapshots needs a subcommand: save, list, restore or delete"),
  );
