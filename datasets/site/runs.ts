/**
 * Sequential data is a list of runs: stretches of a data file, each with its checksum in the tables.
 * Bytes are only ever added at a file's end, so no write can harm what a committed list describes.
 */
import { crc32, crc32OfPart } from "../checksum.js";
import { bufferOf, RUN_BYTES } from "../host/host.js";
import { shifted, shiftTable } from "../joined-checksums.js";
import { pieceOf } from "../rows.js";
import type { SealedRow } from "../sealed.js";
import { damage } from "./damage.js";
import { dataFileName, type SiteFiles } from "./site-files.js";

export type Run = readonly [file: number, position: number, bytes: number, checksum: number];

/** A run is never split, so what one call adds comes back within one buffer. `known` is its checksum. */
export function appendRun(
  site: SiteFiles,
  runs: Run[],
  fileNumber: number,
  bytes: Buffer,
  owner: string,
  known?: number,
): void {
  const file = site.forWriting(fileNumber, owner);
  const position = file.size();
  file.write(bytes, position);
  const [lastFile, start = 0, length = 0, checksum] = runs.at(-1) ?? [];
  if (lastFile === fileNumber && start + length === position && length + bytes.length <= RUN_BYTES) {
    runs[runs.length - 1] = [fileNumber, start, length + bytes.length, crc32(bytes, checksum)];
  } else runs.push([fileNumber, position, bytes.length, known ?? crc32(bytes)]);
}

/** Each run in a new buffer, or else by way of `scratch`, and then it is valid until the next. */
export function* readRuns(
  site: SiteFiles,
  runs: readonly Run[],
  owner: string,
  scratch?: Buffer,
  unchecked = false,
): Iterable<Buffer> {
  for (const [file, position, bytes, checksum] of runs) {
    const [source, own] = [site.forReading(file, owner), bufferOf(bytes, scratch)];
    const buffer = source.readEarlier?.(own, position) ?? own.subarray(0, source.read(own, position));
    if (buffer.length < bytes) throw damage(owner, dataFileName(file), "is cut short");
    if (!unchecked && crc32(buffer) !== checksum) {
      throw damage(owner, dataFileName(file), `fails its checksum in bytes ${position} to ${position + bytes - 1}`);
    }
    yield buffer;
  }
}

/** Gathers blocks, each behind a header, into runs. */
export class RunBuffer {
  /** It starts small, since most data sets are. */
  private buffer = Buffer.allocUnsafe(RUN_BYTES / 8);
  private usedBytes = 0;
  /** The checksum of the run as far as its last sealed block. */
  private checksum = 0;
  private checkedBytes = 0;
  /** Whether the host has refused a run. What follows it must not pass for the rest of the data. */
  hasLostData = false;

  constructor(private readonly store: (run: Buffer, checksum: number | undefined) => void) {}

  /** Both together have at most 128 KiB. */
  add(header: Buffer, block: Buffer): void {
    if (this.usedBytes + header.length + block.length > this.buffer.length) this.startRun();
    this.buffer.set(header, this.usedBytes);
    this.buffer.set(block, this.usedBytes + header.length);
    this.usedBytes += header.length + block.length;
  }

  /** Adds the row's blocks from index `first` up to, but without, `last`, all behind the same header. */
  addSealed(header: Buffer, { prefix, starts, ends, seals }: SealedRow, first: number, last: number): void {
    const [startBytes, endBytes] = [starts.length / seals.length, ends.length / seals.length];
    const frontBytes = header.length + prefix.length + startBytes;
    const table = shiftTable(endBytes);
    for (let index = first; index < last; index++) {
      if (this.usedBytes + frontBytes + endBytes > this.buffer.length) this.startRun();
      const { buffer, usedBytes } = this;
      const end = usedBytes + frontBytes;
      buffer.set(header, usedBytes);
      buffer.set(prefix, usedBytes + header.length);
      buffer.set(pieceOf(starts, startBytes, index), end - startBytes);
      buffer.set(pieceOf(ends, endBytes, index), end);
      const before = crc32OfPart(buffer, this.checkedBytes, end, this.checksum);
      this.checksum = shifted(before, table) ^ (seals[index] as number);
      this.checkedBytes = this.usedBytes = end + endBytes;
    }
  }

  flush(): void {
    const run = this.buffer.subarray(0, this.usedBytes);
    const checksum = this.checkedBytes === run.length ? this.checksum >>> 0 : undefined;
    [this.usedBytes, this.checkedBytes, this.checksum] = [0, 0, 0];
    if (run.length === 0 || this.hasLostData) return;
    this.hasLostData = true;
    this.store(run, checksum);
    this.hasLostData = false;
  }

  private startRun(): void {
    this.flush();
    if (this.buffer.length < RUN_BYTES) this.buffer = Buffer.allocUnsafe(RUN_BYTES);
  }
}
