/**
 * Compiling would take longer than most jobs do, so the command is kept as scripts, each with V8's cache of its
 * code, and reads only those that it uses. V8 ignores a cache that another version made, and then compiles as usual.
 *
 * The archive holds the length of its index in four bytes, the index as JSON, and then each cache and its script.
 */
import type { Script } from "node:vm";

const { openSync, readSync } = process.getBuiltinModule("node:fs");
const vm = process.getBuiltinModule("node:vm");

export const ARCHIVE_FILE = "command.bin";
export const MAIN_CHUNK = "main";
export const LENGTH_BYTES = 4;

/** Offsets count from the end of the index. */
export type ArchiveIndex = Record<string, [offset: number, scriptLength: number, cacheLength: number]>;

/** A script's value is its chunks by name. A chunk returns its exports. */
type Chunk = (load: (script: string, name: string) => unknown, require: NodeJS.Require, importMeta: object) => unknown;

export function openArchive(path: string): (name: string) => Script {
  const descriptor = openSync(path, "r");
  // One buffer serves all scripts, since fresh memory costs more than the reading.
  let buffer = Buffer.allocUnsafe(2 ** 20);
  const read = (offset: number, length: number): Buffer => {
    if (length > buffer.length) buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(descriptor, buffer, 0, length, offset));
  };
  const indexLength = read(0, LENGTH_BYTES).readUInt32BE();
  const index = JSON.parse(read(LENGTH_BYTES, indexLength).toString("latin1")) as ArchiveIndex;
  return (name) => {
    const [offset, scriptLength, cacheLength] = index[name] as ArchiveIndex[string];
    const bytes = read(LENGTH_BYTES + indexLength + offset, cacheLength + scriptLength);
    return new vm.Script(bytes.toString("latin1", cacheLength), {
      filename: name,
      cachedData: bytes.subarray(0, cacheLength),
    });
  };
}

/** The chunks take the launcher's `require` and folder for their own. */
export function runCommand(scriptOf: (name: string) => Script, require: NodeJS.Require, folder: string): void {
  const importMeta = {
    dirname: folder,
    get url() {
      return process.getBuiltinModule("node:url").pathToFileURL(`${folder}/${ARCHIVE_FILE}`).href;
    },
  };
  const scripts = new Map<string, Record<string, Chunk>>();
  const loaded = new Map<string, unknown>();
  const load = (script: string, name: string): unknown => {
    if (!scripts.has(script)) scripts.set(script, scriptOf(script).runInThisContext());
    if (!loaded.has(name)) loaded.set(name, scripts.get(script)?.[name]?.(load, require, importMeta));
    return loaded.get(name);
  };
  load(MAIN_CHUNK, MAIN_CHUNK);
}
