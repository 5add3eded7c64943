import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ARCHIVE_FILE, LENGTH_BYTES, type ArchiveIndex } from "../frontends/cli/compiled.js";

export interface CachedChunk {
  readonly script: string;
  readonly cache: Buffer;
}

/** Writes what `openArchive` reads. */
export function writeArchive(chunks: ReadonlyMap<string, CachedChunk>): void {
  const index: ArchiveIndex = {};
  let offset = 0;
  for (const [name, { script, cache }] of chunks) {
    index[name] = [offset, script.length, cache.length];
    offset += cache.length + script.length;
  }
  const indexBytes = Buffer.from(JSON.stringify(index));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(indexBytes.length);
  const pieces = [...chunks.values()].flatMap(({ script, cache }) => [cache, Buffer.from(script, "latin1")]);
  writeFileSync(join("dist", ARCHIVE_FILE), Buffer.concat([length, indexBytes, ...pieces]));
}
