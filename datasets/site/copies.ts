/** Copies of a whole site, and the snapshots among them. */
import { crc32 } from "../checksum.js";
import { Failure } from "../failure.js";
import { isZero, RUN_BYTES, SNAPSHOT_FOLDER, DATA_FOLDER, type Host } from "../host/host.js";
import { noSuchSnapshot, snapshotExists } from "../messages.js";
import type { SnapshotInfo, Snapshots } from "../storage.js";
import { JOURNAL_FILE } from "./block-journal.js";
import { damage, failuresOf } from "./damage.js";
import { decodeLine, encodeLine } from "./lines.js";
import { TABLES_FILE } from "./tables.js";

const HOLE_BYTES = 1 << 16;

export function siteFileNames(host: Host): string[] {
  return [...host.listData(), TABLES_FILE];
}

/** Runs of zeros stay holes. Returns the bytes written. */
export function copyFile(from: Host, name: string, to: Host, newName: string = name): number {
  const source = from.open(name);
  if (!source) throw damage("A copy of the site", name, "is missing");
  const target = to.create(newName);
  try {
    const size = source.size();
    const buffer = Buffer.allocUnsafe(Math.min(size, RUN_BYTES));
    let written = 0;
    for (let position = 0; position < size; position += buffer.length) {
      const length = source.read(buffer, position);
      for (let at = 0; at < length; at += HOLE_BYTES) {
        const piece = buffer.subarray(at, Math.min(length, at + HOLE_BYTES));
        if (isZero(piece)) continue;
        target.write(piece, position + at);
        written += piece.length;
      }
    }
    target.truncate(size);
    target.sync();
    return written;
  } finally {
    source.close();
    target.close();
  }
}

/** The CRC-32 of the pieces that are not zeros, each behind its position, and of the size. */
function checksumOf(host: Host, name: string): number | undefined {
  const file = host.open(name);
  if (!file) return undefined;
  try {
    const [size, buffer] = [file.size(), Buffer.allocUnsafe(HOLE_BYTES)];
    let checksum = crc32(`${size}`);
    for (let position = 0; position < size; position += HOLE_BYTES) {
      const piece = buffer.subarray(0, file.read(buffer, position));
      if (!isZero(piece)) checksum = crc32(piece, crc32(`${position}`, checksum));
    }
    return checksum;
  } finally {
    file.close();
  }
}

interface StoredSnapshot extends SnapshotInfo {
  readonly number: number;
  readonly files: readonly string[];
  /** One for each file. */
  readonly checksums: readonly number[];
}

/**
 * One checked line of JSON, replaced by renaming. A snapshot exists once the index names it. `restoring` is set
 * before a restore touches the site, so whoever opens the site next completes a restore that was cut off.
 */
interface Index {
  readonly lastNumber: number;
  readonly snapshots: readonly StoredSnapshot[];
  readonly restoring?: string;
}

const INDEX_FILE = `${SNAPSHOT_FOLDER}/index`;
/** No user can give a snapshot this name. */
const ADOPTED = "(adopted)";

/** Every method needs the site's lock, and the site's own files closed. */
export class SiteSnapshots implements Snapshots {
  constructor(private readonly host: Host) {}

  list(): SnapshotInfo[] {
    return this.index().snapshots.map(({ name, time, bytes }) => ({ name, time, bytes }));
  }

  save(name: string, time: string, source: Host = this.host): SnapshotInfo {
    const { lastNumber, snapshots } = this.index();
    if (snapshots.some((each) => each.name === name)) throw new Failure(snapshotExists(name));
    const [number, files] = [lastNumber + 1, siteFileNames(source)];
    const bytes = files.reduce((sum, file) => sum + copyFile(source, file, this.host, copyName(number, file)), 0);
    const checksums = files.map((file) => checksumOf(source, file) ?? 0);
    this.writeIndex({ lastNumber: number, snapshots: [...snapshots, { name, time, bytes, number, files, checksums }] });
    return { name, time, bytes };
  }

  restore(name: string): void {
    this.requireSound(this.named(name));
    this.writeIndex({ ...this.index(), restoring: name });
    this.completeRestore();
  }

  remove(name: string): void {
    const { number, files } = this.named(name);
    const index = this.index();
    this.writeIndex({ ...index, snapshots: index.snapshots.filter((each) => each.name !== name) });
    for (const file of files) this.host.remove(copyName(number, file));
  }

  /** Takes over another site by way of a snapshot, so that a crash leaves the old site or the new one. */
  adopt(source: Host): void {
    if (this.list().some(({ name }) => name === ADOPTED)) this.remove(ADOPTED);
    this.save(ADOPTED, "", source);
    this.restore(ADOPTED);
    this.remove(ADOPTED);
  }

  verify(): Failure[] {
    return this.index().snapshots.flatMap((snapshot) => failuresOf(() => [this.requireSound(snapshot)]));
  }

  completeRestore(): void {
    const { restoring, ...index } = this.index();
    if (restoring === undefined) return;
    const { number, files } = this.named(restoring);
    for (const file of this.host.listData())
      if (file === JOURNAL_FILE || /\/\d+\.bin$/.test(file)) this.host.remove(file);
    for (const file of files) copyFile(this.host, copyName(number, file), this.host, file);
    this.host.syncFolder(DATA_FOLDER);
    this.host.syncFolder(".");
    this.writeIndex(index);
  }

  private requireSound({ name, number, files, checksums }: StoredSnapshot): void {
    for (const [index, file] of files.entries()) {
      const checksum = checksumOf(this.host, copyName(number, file));
      if (checksum === checksums[index]) continue;
      const cause = checksum === undefined ? "is missing" : "fails its checksum";
      throw damage(`The snapshot ${name}`, copyName(number, file), cause);
    }
  }

  private named(name: string): StoredSnapshot {
    const snapshot = this.index().snapshots.find((each) => each.name === name);
    if (!snapshot) throw new Failure(noSuchSnapshot(name));
    return snapshot;
  }

  private index(): Index {
    const file = this.host.open(INDEX_FILE);
    if (!file) return { lastNumber: 0, snapshots: [] };
    const bytes = Buffer.alloc(file.size());
    file.read(bytes, 0);
    file.close();
    const [json] = decodeLine(bytes) ?? [];
    if (json === undefined) throw damage("The list of snapshots", INDEX_FILE, "does not match its checksum");
    return JSON.parse(json) as Index;
  }

  private writeIndex(index: Index): void {
    const file = this.host.create(`${INDEX_FILE}.new`);
    file.write(encodeLine([JSON.stringify(index)]), 0);
    file.sync();
    file.close();
    this.host.syncFolder(SNAPSHOT_FOLDER);
    this.host.rename(`${INDEX_FILE}.new`, INDEX_FILE);
    this.host.syncFolder(SNAPSHOT_FOLDER);
    this.host.syncFolder(".");
  }
}

function copyName(number: number, file: string): string {
  return `${SNAPSHOT_FOLDER}/${number}-${file.replace("/", "-")}`;
}
