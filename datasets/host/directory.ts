import fs from "node:fs";
import path from "node:path";
import { DATA_FOLDER, errorCode, type Host, type HostFile, type PendingTransfer, type Transfer } from "./host.js";
import { acquireLock } from "./lock.js";
import { beginOnThread, finishOnThread } from "./transfer-thread.js";
import { EarlyWriteBack } from "./write-back.js";

export function directoryHost(directory: string): Host {
  const root = path.resolve(directory);
  const at = (name: string): string => path.join(root, name);
  return {
    description: directory,
    open: (name) => unlessMissing(() => new OpenFile(at(name), "r+")),
    create(name) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      return new OpenFile(at(name), "w+");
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

class OpenFile implements HostFile {
  private readonly descriptor: number;
  private readonly writeBack: EarlyWriteBack;
  private mayBeBusy = false;

  constructor(file: string, mode: "r+" | "w+") {
    this.descriptor = fs.openSync(file, mode);
    this.writeBack = new EarlyWriteBack(file);
  }

  size(): number {
    return fs.fstatSync(this.idle()).size;
  }

  read(buffer: Buffer, position: number): number {
    let done = 0;
    while (done < buffer.length) {
      const count = fs.readSync(this.idle(), buffer, done, buffer.length - done, position + done);
      if (count === 0) break;
      done += count;
    }
    return done;
  }

  write(bytes: Buffer, position: number): void {
    for (let done = 0; done < bytes.length;) {
      done += fs.writeSync(this.idle(), bytes, done, bytes.length - done, position + done);
    }
    this.writeBack.noteWrite(bytes.length);
  }

  begin(transfer: Transfer): PendingTransfer | undefined {
    const pending = beginOnThread(this.descriptor, transfer);
    if (pending) this.mayBeBusy = true;
    if (pending && transfer.kind === "write") this.writeBack.noteWrite(transfer.buffer.length);
    return pending;
  }

  truncate(size: number): void {
    fs.ftruncateSync(this.idle(), size);
  }

  sync(): void {
    fs.fdatasyncSync(this.idle());
    this.writeBack.noteSync();
  }

  close(): void {
    fs.closeSync(this.idle());
  }

  /** The descriptor, once no transfer uses it. */
  private idle(): number {
    if (this.mayBeBusy) finishOnThread();
    this.mayBeBusy = false;
    return this.descriptor;
  }
}
