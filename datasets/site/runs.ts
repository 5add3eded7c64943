/**
 * Sequential data is a list of runs: stretches of a data file, each with its checksum in the tables.
 * Bytes are only ever added at a file's end, so no write can harm what a committed list describes.
 */
import { crc32, crc32OfPart } from "../checksum.js";
import type { Sealed } from "../formats.js";
import { bufferOf, RUN_BYTES } from "../host/host.js";
import { joinChecksums } from "../joined-checksums.js";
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

/** Each run in a new buffer, or else in `scratch`, where it is valid until the next. */
export function* readRuns(site: SiteFiles, runs: readonly Run[], owner: string, scratch?: Buffer): Iterable<Buffer> {
  for (const [file, position, bytes, checksum] of runs) {
    const buffer = bufferOf(bytes, scratch);
    if (site.forReading(file, owner).read(buffer, position) < bytes)
      throw damage(owner, dataFileName(file), "is cut short");
    if (crc32(buffer) !== checksum) {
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

  /** `end` is the rest of the block. All together have at most 128 KiB. */
  add(header: Buffer, block: Buffer, end?: Sealed): void {
    if (this.usedBytes + header.length + block.length + (end?.bytes.length ?? 0) > this.buffer.length) {
      this.flush();
      if (this.buffer.length < RUN_BYTES) this.buffer = Buffer.allocUnsafe(RUN_BYTES);
    }
    this.buffer.set(header, this.usedBytes);
    this.buffer.set(block, this.usedBytes + header.length);
    this.usedBytes += header.length + block.length;
    if (!end) return;
    const before = crc32OfPart(this.buffer, this.checkedBytes, this.usedBytes, this.checksum);
    this.buffer.set(end.bytes, this.usedBytes);
    this.checksum = joinChecksums(before, end.checksum, end.bytes.length);
    this.checkedBytes = this.usedBytes += end.bytes.length;
  }

  flush(): void {
    const run = this.buffer.subarray(0, this.usedBytes);
    const checksum = this.checkedBytes === run.length ? this.checksum : undefined;
    [this.usedBytes, this.checkedBytes, this.checksum] = [0, 0, 0];
    if (run.length === 0 || this.hasLostData) return;
    this.hasLostData = true;
    this.store(run, checksum);
    this.hasLostData = false;
  }
}
