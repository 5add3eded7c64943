import type { Storage } from "../../datasets/storage.js";
import type { TapeFileInfo } from "../../datasets/tape.js";

/** The tapes of a file from `first` on, as the catalog has them, or else as the labels of later tapes tell. */
export function volumesFrom({ catalog, tapes }: Storage, first: string, file: TapeFileInfo): string[] {
  if (file.ending !== "continued") return [first];
  const entry = catalog.find(file.name);
  if (entry?.kind === "dataset" && entry.volumes[0] === first) return [...entry.volumes];
  const [rack, serials] = [tapes.list(), [first]];
  for (const { serial, files } of rack.slice(rack.findIndex((tape) => tape.serial === first) + 1)) {
    const [next] = files;
    if (next?.name !== file.name || next.volumeSequence !== file.volumeSequence + serials.length) continue;
    serials.push(serial);
    if (next.ending !== "continued") break;
  }
  return serials;
}
