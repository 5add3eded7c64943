import { decodeGcb } from "../../adabas/blocks/gcb.js";
import { geometryOf } from "../../adabas/blocks/geometry.js";
import { ContainerStore } from "../../adabas/blocks/store.js";
import { Database } from "../../adabas/database.js";
import type { Site } from "../../engine/index.js";
import { onDisk } from "./site.js";

/** Database 10 of the scene "loaded" has files 1 to 3 and the checkpoint file 255. */
export const HOME = "ADABAS.DB010";

/** Opens what has reached the disks of the database whose data sets begin with `on`. */
export function inDatabase<Result>(site: Site, action: (database: Database) => Result, on = HOME): Promise<Result> {
  return onDisk(site, (storage) => {
    const direct = (name: string) => storage.findDataset(`${on}.${name}`).direct();
    const asso = direct("ASSOR1");
    const firstTrack = asso.blockSize === 2544 ? 18 : 19;
    const { containers } = decodeGcb(asso.read(firstTrack, 2));
    const store = new ContainerStore(geometryOf(containers), (kind, { number }) => direct(`${kind}R${number}`));
    const result = action(new Database(store));
    store.sync();
    return result;
  });
}
