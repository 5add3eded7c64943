/** What a replay did to the site, found by comparing checksums from before and after. */
import { crc32 } from "../../datasets/checksum.js";
import type { DiskDataset } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import type { Storage } from "../../datasets/storage.js";
import type { SiteChange } from "./results.js";

const RUN_BLOCKS = 128;

/** By kind and name, with a blank between them. */
export type Fingerprints = Map<string, number | string>;

export function fingerprintsOf({ catalog, volumes, tapes }: Storage): Fingerprints {
  const prints: Fingerprints = new Map();
  for (const entry of catalog.list()) {
    if (entry.kind !== "dataset") prints.set(`${entry.kind} ${entry.name}`, JSON.stringify(entry));
    else if (entry.medium === "tape") prints.set(`dataset ${entry.name}`, entry.volumes.join());
  }
  for (const { serial } of volumes.list()) {
    for (const {
      name,
      volumes: [first],
    } of volumes.contents(serial)) {
      const dataset = first === serial ? volumes.open(serial, name) : undefined;
      if (!dataset) continue;
      const members = dataset.info.organization === "partitioned" ? dataset.members() : undefined;
      prints.set(`dataset ${name}`, members ? serial : checksumOf(() => contentOf(dataset)));
      for (const member of members ?? [])
        prints.set(
          `member ${name}(${member})`,
          checksumOf(() => dataset.readBlocks(member)),
        );
    }
  }
  for (const { serial } of tapes.list())
    prints.set(
      `tape ${serial}`,
      checksumOf(() => tapes.exportImage(serial)),
    );
  return prints;
}

export function changesBetween(before: Fingerprints, after: Fingerprints): SiteChange[] {
  const keys = [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));
  return keys.sort().map((key) => {
    const [kind, name] = key.split(/ (.*)/) as [SiteChange["kind"], string];
    return { change: !before.has(key) ? "added" : after.has(key) ? "changed" : "removed", kind, name };
  });
}

function* contentOf(dataset: DiskDataset): Iterable<Buffer> {
  if (dataset.info.organization !== "direct") return yield* dataset.readBlocks();
  const access = dataset.direct();
  for (let block = 0; block < access.formattedBlocks; block += RUN_BLOCKS) {
    yield access.read(block, Math.min(RUN_BLOCKS, access.formattedBlocks - block));
  }
}

/** What cannot be read counts as far as it can. */
function checksumOf(blocks: () => Iterable<Buffer>): number {
  let checksum = 0;
  try {
    for (const block of blocks()) checksum = crc32(block, checksum);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
  return checksum;
}
