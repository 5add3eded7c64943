/**
 * CRC-32. Node's own serves small jobs. A native library is twice as fast but takes milliseconds to load, so it takes
 * over only in bulk work, and only on a platform for which it is installed. Both give the same values.
 */
import { crc32 as builtIn } from "node:zlib";

type Checksum = (bytes: Uint8Array | string, start?: number) => number;

const BULK_BYTES = 32 * 2 ** 20;

let compute: Checksum = builtIn;
let bytesUntilBulk = BULK_BYTES;

export function crc32(bytes: Uint8Array | string, start: number = 0): number {
  if (bytesUntilBulk > 0 && (bytesUntilBulk -= bytes.length) <= 0) compute = loadNative()?.crc32 ?? builtIn;
  return compute(bytes, start);
}

/** Where the native library is, if it works here. */
export function nativeChecksumPath(): string | undefined {
  return loadNative()?.path;
}

function loadNative(): { path: string; crc32: Checksum } | undefined {
  try {
    const load = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    const path = load.resolve("@node-rs/crc32");
    return { path, crc32: (load(path) as { crc32: Checksum }).crc32 };
  } catch {
    return undefined;
  }
}
