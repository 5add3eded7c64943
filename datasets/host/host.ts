/** All that a site needs of the computer it runs on. Tests wrap it to fail a write or to cut the power. */
import { SystemAbend } from "../failure.js";
import { hostFailed } from "../messages.js";

/** Bulk data moves in runs of this size. */
export const RUN_BYTES = 1 << 20;
/** Room for a whole run of blocks with their checksums. */
export const SCRATCH_BYTES = RUN_BYTES + RUN_BYTES / 16;
export const DATA_FOLDER = "data";
export const SNAPSHOT_FOLDER = "snapshots";
export type Folder = "." | typeof DATA_FOLDER | typeof SNAPSHOT_FOLDER;

export interface HostFile {
  size(): number;
  /** Fills the buffer as far as the file goes, and returns the count. A hole reads as zeros. */
  read(buffer: Buffer, position: number): number;
  /**
   * What `read` would fill the buffer with, if the host has read it ahead. It lies in other memory, which is valid until
   * the buffer's next use. Otherwise the caller reads as usual.
   */
  readEarlier?(buffer: Buffer, position: number): Buffer | undefined;
  write(bytes: Buffer, position: number): void;
  truncate(size: number): void;
  sync(): void;
  close(): void;
}

/** Names are relative to the site. What the host refuses is thrown as an error with a `code`, such as ENOSPC. */
export interface Host {
  readonly description: string;
  open(name: string): HostFile | undefined;
  /** Empties the file if it exists. */
  create(name: string): HostFile;
  /** Whether there was such a file. */
  remove(name: string): boolean;
  rename(name: string, newName: string): void;
  /** The files of the data folder, by their whole names. */
  listData(): string[];
  /** Makes the folder's new and renamed files durable. */
  syncFolder(folder: Folder): void;
  /** Waits for the site's lock, and gives the function that releases it. */
  lock(): Promise<() => void>;
}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" && /^E[A-Z]+$/.test(code) ? code : undefined;
}

/** A new buffer for each run costs more than reading and checking it, so bulk readers bring a `scratch` of their own. */
export function bufferOf(bytes: number, scratch: Buffer | undefined): Buffer {
  return scratch && bytes <= scratch.length ? scratch.subarray(0, bytes) : Buffer.allocUnsafe(bytes);
}

const ZEROS = Buffer.alloc(1 << 16);

export function isZero(bytes: Uint8Array): boolean {
  for (let start = 0; start < bytes.length; start += ZEROS.length) {
    const length = Math.min(ZEROS.length, bytes.length - start);
    if (ZEROS.compare(bytes, start, start + length, 0, length) !== 0) return false;
  }
  return true;
}

/** The same host, with its refusals turned into failures that end a step. */
export function reportingFailures(host: Host): Host {
  const explain = (error: unknown): never => {
    if (!errorCode(error)) throw error;
    const report = hostFailed(host.description, (error as Error).message);
    throw new SystemAbend(report, { abend: { code: "001", reason: 1 } });
  };
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      return explain(error);
    }
  };
  const guard = (file: HostFile): HostFile => ({
    size: () => attempt(() => file.size()),
    read: (buffer, position) => attempt(() => file.read(buffer, position)),
    readEarlier: (buffer, position) => attempt(() => file.readEarlier?.(buffer, position)),
    write: (bytes, position) => attempt(() => file.write(bytes, position)),
    truncate: (size) => attempt(() => file.truncate(size)),
    sync: () => attempt(() => file.sync()),
    close: () => attempt(() => file.close()),
  });
  return {
    description: host.description,
    open(name) {
      const file = attempt(() => host.open(name));
      return file && guard(file);
    },
    create: (name) => guard(attempt(() => host.create(name))),
    remove: (name) => attempt(() => host.remove(name)),
    rename: (name, newName) => attempt(() => host.rename(name, newName)),
    listData: () => attempt(() => host.listData()),
    syncFolder: (folder) => attempt(() => host.syncFolder(folder)),
    lock: () => host.lock().catch(explain),
  };
}
