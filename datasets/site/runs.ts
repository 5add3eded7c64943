/**
 * Sequential data is a list of runs: stretches of a data file, each with its checksum in the tables.
 * Bytes are only ever added at a file's end, so no write can harm what a committed list describes.
 */
import { copyBytes } from "../copying.js";
import { beginTransfer, bufferOf, RUN_BYTES, sharedRunBuffer } from "../host/host.js";
import { damage } from "./damage.js";
import { dataFileName, type SiteFiles } from "./site-files.js";

export type Run = readonly [file: number, position: number, bytes: number, checksum: number];

/** From this many runs on, the rest is moved in the background. */
const BULK_RUNS = 24;
const RUNS_AHEAD = 3;
/** Shared memory is freed only when both threads have collected their garbage, so the next reading takes these over. */
let idleBuffers: Buffer[] | undefined;

/** A run is never split, so what one call adds comes back within one buffer. */
export function appendRun(site: SiteFiles, runs: Run[], fileNumber: number, bytes: Buffer, owner: string): void {
  beginRun(site, runs, fileNumber, bytes, owner)();
}

/** As `appendRun`. The function that it gives waits for the write, and enters the run in the list. */
export function beginRun(site: SiteFiles, runs: Run[], fileNumber: number, bytes: Buffer, owner: string): () => void {
  const file = site.forWriting(fileNumber, owner);
  const position = file.size();
  const [lastFile, start = 0, length = 0, checksum] = runs.at(-1) ?? [];
  const joins = lastFile === fileNumber && start + length === position && length + bytes.length <= RUN_BYTES;
  const pending = beginTransfer(file, { kind: "write", buffer: bytes, position, checksumStart: joins ? checksum : 0 });
  return () => {
    if (joins) runs[runs.length - 1] = [fileNumber, start, length + bytes.length, pending().checksum];
    else runs.push([fileNumber, position, bytes.length, pending().checksum]);
  };
}

/** Each run in a new buffer. A caller that brings a `scratch` has a run only until it asks for the next. */
export function* readRuns(site: SiteFiles, runs: readonly Run[], owner: string, scratch?: Buffer): Iterable<Buffer> {
  const isBulk = scratch !== undefined && runs.length > BULK_RUNS;
  // The first goes without, since many readers want only that.
  for (const run of isBulk ? runs.slice(0, 1) : runs) yield beginReading(site, run, owner, scratch)();
  if (!isBulk) return;
  const buffers = idleBuffers ?? Array.from({ length: RUNS_AHEAD + 1 }, sharedRunBuffer);
  idleBuffers = undefined;
  const ahead: (() => Buffer)[] = [];
  for (const [index, run] of runs.slice(1).entries()) {
    ahead.push(beginReading(site, run, owner, buffers[index % buffers.length]));
    for (const finish of ahead.splice(0, ahead.length - RUNS_AHEAD)) yield finish();
  }
  for (const finish of ahead) yield finish();
  idleBuffers = buffers;
}

function beginReading(site: SiteFiles, run: Run, owner: string, scratch: Buffer | undefined): () => Buffer {
  const [file, position, bytes, checksum] = run;
  const buffer = bufferOf(bytes, scratch);
  const pending = beginTransfer(site.forReading(file, owner), { kind: "read", buffer, position });
  return () => {
    const found = pending();
    if (found.bytes < bytes) throw damage(owner, dataFileName(file), "is cut short");
    if (found.checksum !== checksum) {
      throw damage(owner, dataFileName(file), `fails its checksum in bytes ${position} to ${position + bytes - 1}`);
    }
    return buffer;
  };
}

/** Gathers blocks, each behind a header, into runs. In bulk it fills one buffer while another is being stored. */
export class RunBuffer {
  /** It starts small, since most data sets are. */
  private buffer: Buffer = Buffer.allocUnsafe(RUN_BYTES / 8);
  private spare: Buffer | undefined;
  private usedBytes = 0;
  private fullRuns = 0;
  private finish: (() => void) | undefined;
  /** Whether the host has refused a run. What follows it must not pass for the rest of the data. */
  hasLostData = false;

  /** `begin` is as `beginRun`. */
  constructor(private readonly begin: (run: Buffer) => () => void) {}

  /** Both together have at most 128 KiB. */
  add(header: Buffer, block: Buffer): void {
    if (this.usedBytes + header.length + block.length > this.buffer.length) this.makeRoom();
    this.usedBytes = copyBytes(block, this.buffer, copyBytes(header, this.buffer, this.usedBytes));
  }

  flush(): void {
    this.beginStoring();
    this.finishStoring();
  }

  private makeRoom(): void {
    if (this.spare) {
      this.beginStoring();
      [this.buffer, this.spare] = [this.spare, this.buffer];
      return;
    }
    this.flush();
    if (++this.fullRuns === BULK_RUNS) [this.buffer, this.spare] = [sharedRunBuffer(), sharedRunBuffer()];
    else if (this.buffer.length < RUN_BYTES) this.buffer = Buffer.allocUnsafe(RUN_BYTES);
  }

  private beginStoring(): void {
    const run = this.buffer.subarray(0, this.usedBytes);
    this.usedBytes = 0;
    this.finishStoring();
    if (run.length > 0) this.notingLoss(() => (this.finish = this.begin(run)));
  }

  private finishStoring(): void {
    const { finish } = this;
    this.finish = undefined;
    if (finish) this.notingLoss(finish);
  }

  private notingLoss(action: () => void): void {
    if (this.hasLostData) return;
    this.hasLostData = true;
    action();
    this.hasLostData = false;
  }
}
