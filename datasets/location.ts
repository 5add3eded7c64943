/** Opens a site's storage on a host directory or in memory. */
import { SiteCatalog } from "./catalog.js";
import { SiteVolumes } from "./disks/volumes.js";
import { directoryHost } from "./host/directory.js";
import { reportingFailures, type Host } from "./host/host.js";
import { memoryHost } from "./host/memory.js";
import { watched } from "./host/traffic.js";
import { copyFile, siteFileNames, SiteSnapshots } from "./site/copies.js";
import { failuresOf } from "./site/damage.js";
import { Logs } from "./site/logs.js";
import { SiteFiles } from "./site/site-files.js";
import { holdsCommit } from "./site/tables.js";
import type { SiteLocation, Storage } from "./storage.js";
import { SiteRack } from "./tapes/rack.js";

export function directoryLocation(path: string): SiteLocation {
  return locationOn(directoryHost(path));
}

export async function memoryLocation(): Promise<SiteLocation> {
  return locationOn(await memoryHost());
}

const hosts = new WeakMap<SiteLocation, Host>();

export function locationOn(bareHost: Host): SiteLocation {
  const host = watched(reportingFailures(bareHost));
  const snapshots = new SiteSnapshots(host);
  let isOpenHere = false;
  const location: SiteLocation = {
    description: host.description,
    holdsSite: () => holdsCommit(host),
    async open() {
      const release = await host.lock();
      const unlock = (): void => {
        isOpenHere = false;
        release();
      };
      try {
        isOpenHere = true;
        snapshots.completeRestore();
        return storageOn(new SiteFiles(host), unlock);
      } catch (error) {
        unlock();
        throw error;
      }
    },
    async withSnapshots(action) {
      const release = await host.lock();
      try {
        snapshots.completeRestore();
        return action(snapshots);
      } finally {
        release();
      }
    },
    async copyToMemory() {
      const copy = await memoryHost();
      if (!holdsCommit(host)) return locationOn(copy);
      const release = isOpenHere ? undefined : await host.lock();
      try {
        snapshots.completeRestore();
        for (const name of siteFileNames(host)) copyFile(host, name, copy);
      } finally {
        release?.();
      }
      return locationOn(copy);
    },
    async replaceWith(successor, approve) {
      const source = hosts.get(successor);
      if (!source) throw new Error("the successor is not a site that this module opened");
      const release = await host.lock();
      try {
        snapshots.completeRestore();
        const storage = storageOn(new SiteFiles(host), () => undefined);
        let kept;
        try {
          kept = approve(storage, snapshots.list());
        } finally {
          storage.close();
        }
        if (kept) snapshots.save(kept.name, kept.time);
        snapshots.adopt(source);
        return kept?.name;
      } finally {
        release();
      }
    },
  };
  hosts.set(location, host);
  return location;
}

function storageOn(site: SiteFiles, unlock: () => void): Storage {
  const volumes = new SiteVolumes(site);
  const catalog = new SiteCatalog(site.tables);
  const tapes = new SiteRack(site);
  const logs = new Logs(site);
  let isClosed = false;
  return {
    volumes,
    catalog,
    tapes,
    findDataset(name, volume) {
      const entry = catalog.resolve(name);
      if (volume !== undefined) return volumes.open(volume, name) ?? (entry && volumes.open(volume, entry.name));
      const first = entry?.kind === "dataset" && entry.medium === "disk" ? entry.volumes[0] : undefined;
      return entry && first !== undefined ? volumes.open(first, entry.name) : undefined;
    },
    table: (name) => site.tables.table(name),
    log: (name) => logs.open(name),
    commit() {
      if (isClosed) throw new Error("a site was committed after its close");
      site.commit();
    },
    verify() {
      const inTables = failuresOf(() => site.tables.everyShard());
      return inTables.length > 0 ? inTables : [...volumes.verify(), ...tapes.verify(), ...logs.verify()];
    },
    close() {
      if (isClosed) return;
      isClosed = true;
      try {
        site.close();
      } finally {
        unlock();
      }
    },
  };
}
