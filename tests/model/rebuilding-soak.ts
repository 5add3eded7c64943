import { runSeeds } from "../support/seeds.js";
import { runHistory } from "./history.js";
import { startingSite } from "./machine-room.js";
import { RebuildingHistory } from "./rebuilding-history.js";

await runSeeds(500, async () => {
  const start = await startingSite();
  return (seed, tally) => runHistory(start, seed, tally, RebuildingHistory);
});
