import fs from "node:fs";
import path from "node:path";
import { DATA_FOLDER, errorCode, type Host, type HostFile } from "./host.js";
import { acquireLock } from "./lock.js";
import { ReadAhead } from "./read-ahead.js";
import { EarlyWriteBack } from "./write-back.js";
import { WriteBehind } from "./write-behind.js";

/** The files that have lost bytes which their writer took for written, and why. They are neither read nor synced again. */
type Losses = Map<string, unknown>;

export function directoryHost(directory: string): Host {
  const root = path.resolve(directory);
  const at = (name: string): string => path.join(root, name);
  const losses: Losses = new Map();
  return {
    description: directory,
    open: (name) => unlessMissing(() => hostFile(at(name), "r+", losses)),
    create(name) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      losses.delete(at(name));
      return hostFile(at(name), "w+", losses);
    },
    remove(name) {
      if (!fs.existsSync(at(name))) return false;
      fs.unlinkSync(at(name));
      return true;
    },
    rename: (name, newName) => fs.renameSync(at(name), at(newName)),
    listData: () =>
      (unlessMissing(() => fs.readdirSync(at(DATA_FOLDER))) ?? []).map((name) => `${DATA_FOLDER}/${name}`),
    syncFolder(folder) {
      // Windows cannot open a directory, and journals names by itself.
      if (process.platform === "win32") return;
      const descriptor = fs.openSync(at(folder), "r");
      try {
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    },
    async lock() {
      fs.mkdirSync(at(DATA_FOLDER), { recursive: true });
      return acquireLock(at("lock"));
    },
  };
}

function unlessMissing<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

function hostFile(file: string, mode: "r+" | "w+", losses: Losses): HostFile {
  const descriptor = fs.openSync(file, mode);
  const writeBack = new EarlyWriteBack(file);
  const reads = new ReadAhead(descriptor);
  const writes = new WriteBehind({
    path: file,
    size: () => fs.fstatSync(descriptor).size,
    write(bytes, position) {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
      writeBack.noteWrite(bytes.length);
    },
    onLoss: (error) => losses.set(file, error),
  });
  const requireWhole = (): void => {
    if (losses.has(file)) throw losses.get(file);
  };
  const settle = (): void => {
    requireWhole();
    writes.settle();
  };
  return {
    size: () => writes.size(),
    read(buffer, position) {
      settle();
      let done = 0;
      while (done < buffer.length) {
        const count = fs.readSync(descriptor, buffer, done, buffer.length - done, position + done);
        if (count === 0) break;
        done += count;
      }
      return done;
    },
    readEarlier(buffer, position) {
      settle();
      return reads.take(buffer, position);
    },
    write(bytes, position) {
      requireWhole();
      reads.endRow();
      writes.write(bytes, position);
    },
    truncate(size) {
      settle();
      reads.endRow();
      fs.ftruncateSync(descriptor, size);
    },
    sync() {
      settle();
      fs.fdatasyncSync(descriptor);
      writeBack.noteSync();
    },
    close() {
      reads.endRow();
      try {
        writes.settle();
      } catch {
        // The loss is noted, and whoever syncs the file learns of it.
      }
      fs.closeSync(descriptor);
    },
  };
}
