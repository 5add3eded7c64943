/**
 * CRC-32. Node's own serves small jobs. A native library is twice as fast but takes milliseconds to load, so it takes
 * over only in bulk work, and only on a platform for which it is installed. Both give the same values.
 */
import { crc32 as builtIn } from "node:zlib";
import { loadNative } from "./host/native.js";

type Checksum = (bytes: Uint8Array | string, start?: number) => number;

const BULK_BYTES = 12 * 2 ** 20;
/** Below this, a call into the native library costs more than it saves. */
const SHORT_BYTES = 2048;
const FEW_BYTES = 128;
const ALL_ONES = 0xffffffff;
const GATHERED_BYTES = 2 ** 15;

let compute: Checksum = builtIn;
let byteTable: Int32Array | undefined;
let bytesUntilBulk = BULK_BYTES;

export function crc32(bytes: Uint8Array | string, start: number = 0): number {
  if (bytes.length < SHORT_BYTES) return builtIn(bytes, start);
  if (bytesUntilBulk > 0 && (bytesUntilBulk -= bytes.length) <= 0) compute = nativeChecksum() ?? builtIn;
  return compute(bytes, start);
}

/**
 * Of the bytes from `from` up to, but without, `to`, as a signed number. For a few dozen, a loop costs less than a view
 * and a call.
 */
export function crc32OfPart(bytes: Uint8Array, from: number, to: number, start: number = 0): number {
  if (to - from > FEW_BYTES) return crc32(bytes.subarray(from, to), start >>> 0) | 0;
  const table = (byteTable ??= Int32Array.from({ length: 256 }, (_, byte) => ~builtIn(Uint8Array.of(byte), ALL_ONES)));
  let remainder = ~start;
  for (let at = from; at < to; at++) {
    remainder = (table[(remainder ^ (bytes[at] as number)) & 0xff] as number) ^ (remainder >>> 8);
  }
  return ~remainder;
}

/** The CRC-32 of many short pieces. It gathers them, since a call costs as much as a thousand bytes do. */
export class RunningChecksum {
  private readonly gathered = Buffer.allocUnsafe(GATHERED_BYTES);
  private length = 0;
  private before = 0;

  add(piece: Uint8Array): void {
    if (this.length + piece.length > GATHERED_BYTES) {
      [this.before, this.length] = [crc32(piece, this.value), 0];
      return;
    }
    this.gathered.set(piece, this.length);
    this.length += piece.length;
  }

  get value(): number {
    return this.length === 0 ? this.before : crc32(this.gathered.subarray(0, this.length), this.before);
  }
}

/** Finding the platform's package takes the general one ten times as long as loading it, so the usual one is tried first. */
function nativeChecksum(): Checksum | undefined {
  const usual = process.platform === "linux" ? [`@node-rs/crc32-linux-${process.arch}-gnu`] : [];
  return (loadNative(...usual, "@node-rs/crc32") as { crc32: Checksum } | undefined)?.crc32;
}
