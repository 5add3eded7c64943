import fs from "node:fs";
import path from "node:path";
import { DATA_FOLDER, errorCode, type Host, type HostFile } from "./host.js";
import { acquireLock } from "./lock.js";
import { EarlyWriteBack } from "./write-back.js";

export function directoryHost(directory: string): Host {
  const root = path.resolve(directory);
  const at = (name: string): string => path.join(root, name);
  return {
    description: directory,
    open: (name) => unlessMissing(() => hostFile(at(name), "r+")),
    create(name) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      return hostFile(at(name), "w+");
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

function hostFile(file: string, mode: "r+" | "w+"): HostFile {
  const descriptor = fs.openSync(file, mode);
  const writeBack = new EarlyWriteBack(file);
  return {
    size: () => fs.fstatSync(descriptor).size,
    read(buffer, position) {
      let done = 0;
      while (done < buffer.length) {
        const count = fs.readSync(descriptor, buffer, done, buffer.length - done, position + done);
        if (count === 0) break;
        done += count;
      }
      return done;
    },
    write(bytes, position) {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
      writeBack.noteWrite(bytes.length);
    },
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    sync() {
      fs.fdatasyncSync(descriptor);
      writeBack.noteSync();
    },
    close: () => fs.closeSync(descriptor),
  };
}
