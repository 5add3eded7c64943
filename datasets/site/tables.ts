/**
 * All tables of a site, in the one file `tables`. After the first line, every line is a checked line.
 *
 *   "irondeck site 1"   the site's format
 *   index               for each table: its name, and the byte lengths of its shards
 *   shards              key, value, key, value...; a key's shard is its CRC-32 modulo the table's count of shards
 *   journal             a line for each commit: table, key, value...; an empty value deletes the key
 *
 * Opening reads the index and the journal. A shard is read when one of its keys is asked for.
 *
 *   T1  A commit is one appended line and one sync, so it is there whole or not at all.
 *   T2  Only the last line can be torn, and it is dropped. Any other unsound line is damage.
 *   T3  A long journal is folded into the shards in a new file, which is synced and then renamed over the old one.
 */
import { crc32 } from "../checksum.js";
import { Failure } from "../failure.js";
import type { Host, HostFile } from "../host/host.js";
import { newerSite } from "../messages.js";
import type { Table } from "../storage.js";
import { damage } from "./damage.js";
import { decodeLine, encodeLine, isTorn, lineAt } from "./lines.js";

export const TABLES_FILE = "tables";
const NEW_TABLES_FILE = "tables.new";
const SITE_FORMAT = 1;
const FORMAT_LINE = Buffer.from(`irondeck site ${SITE_FORMAT}\n`);
/** Each command reads the whole journal, and folding it copies all shards, so a larger site lets it grow longer. */
const JOURNAL = { leastBytes: 32 * 1024, mostBytes: 256 * 1024, shareOfShards: 1 / 8 };
const SHARD_BYTES = 16 * 1024;
const DELETED = "";

/** Keys and values as JSON text, so that no caller shares an object with the table. */
type Rows = Map<string, string>;

interface Shard {
  readonly position: number;
  readonly bytes: number;
  rows?: Rows;
}

export function holdsCommit(host: Host): boolean {
  const file = host.open(TABLES_FILE);
  const size = file?.size();
  file?.close();
  return size !== undefined && size !== FORMAT_LINE.length + encodeLine([]).length;
}

export class Tables {
  private shards = new Map<string, Shard[]>();
  /** All changes that the shards lack, committed or not. */
  private readonly recent = new Map<string, Rows>();
  private readonly uncommitted = new Map<string, Rows>();
  private file: HostFile;
  private journalStart = 0;
  private journalEnd = 0;
  private hasTornTail = false;
  /** An earlier process may have died between a rename and its sync. */
  private isRenameUnsynced = true;

  constructor(private readonly host: Host) {
    this.file = host.open(TABLES_FILE) ?? this.startSite();
    try {
      this.readIndex();
      this.readJournal();
    } catch (error) {
      this.file.close();
      throw error;
    }
  }

  table<Value>(name: string): Table<Value> {
    const table = JSON.stringify(name);
    return {
      get: (key) => {
        const value = this.lookUp(table, JSON.stringify(key));
        return value === DELETED ? undefined : (JSON.parse(value) as Value);
      },
      set: (key, value) => this.change(table, JSON.stringify(key), JSON.stringify(value) ?? DELETED),
      delete: (key) => this.change(table, JSON.stringify(key), DELETED),
      entries: () =>
        [...this.allRows(table)]
          .map(([key, value]): [string, Value] => [JSON.parse(key) as string, JSON.parse(value) as Value])
          .sort(([a], [b]) => (a < b ? -1 : 1)),
    };
  }

  commit(): void {
    if (this.uncommitted.size === 0) return;
    const line = encodeLine(
      [...this.uncommitted].flatMap(([table, rows]) => [...rows].flatMap((row) => [table, ...row])),
    );
    this.syncRename();
    if (this.hasTornTail) {
      this.file.truncate(this.journalEnd);
      this.file.sync();
    }
    this.hasTornTail = true;
    this.file.write(line, this.journalEnd);
    this.file.sync();
    this.hasTornTail = false;
    this.journalEnd += line.length;
    this.uncommitted.clear();
    const longest = Math.min(
      JOURNAL.mostBytes,
      Math.max(JOURNAL.leastBytes, this.journalStart * JOURNAL.shareOfShards),
    );
    if (this.journalEnd - this.journalStart > longest) this.tryToCompact();
  }

  /** Reads every shard, and so fails if one is damaged. */
  *everyShard(): Iterable<unknown> {
    for (const shards of this.shards.values())
      for (const shard of shards) yield this.rowsOf({ ...shard, rows: undefined });
  }

  close(): void {
    this.file.close();
  }

  private lookUp(table: string, key: string): string {
    const recent = this.recent.get(table)?.get(key);
    if (recent !== undefined) return recent;
    const shards = this.shards.get(table);
    const shard = shards?.[crc32(key) % shards.length];
    return (shard && this.rowsOf(shard).get(key)) ?? DELETED;
  }

  private change(table: string, key: string, value: string): void {
    if (this.lookUp(table, key) === value) return;
    rowsIn(this.recent, table).set(key, value);
    rowsIn(this.uncommitted, table).set(key, value);
  }

  private allRows(table: string): Rows {
    const stored = (this.shards.get(table) ?? []).flatMap((shard) => [...this.rowsOf(shard)]);
    return withChanges(stored, this.recent.get(table) ?? []);
  }

  private rowsOf(shard: Shard): Rows {
    shard.rows ??= pairsOf(this.fieldsOf(this.read(shard.position, shard.bytes), shard.position));
    return shard.rows;
  }

  private read(position: number, bytes: number): Buffer {
    const buffer = Buffer.allocUnsafe(bytes);
    return buffer.subarray(0, this.file.read(buffer, position));
  }

  private fieldsOf(line: Buffer, position: number): string[] {
    const fields = decodeLine(line);
    if (!fields) throw this.damaged(`fails its checksum in the line at byte ${position}`);
    return fields;
  }

  private damaged(cause: string): Failure {
    return damage(`The site ${this.host.description}`, TABLES_FILE, cause);
  }

  private startSite(): HostFile {
    if (this.host.listData().length > 0) throw this.damaged("is missing");
    const file = this.replaceFile(Buffer.concat([FORMAT_LINE, encodeLine([])]));
    this.syncRename();
    return file;
  }

  private readIndex(): void {
    const format = /^irondeck site ([1-9]\d*)\n/.exec(this.read(0, 32).toString("latin1"))?.[1];
    if (!format) throw this.damaged("does not start with the site's format");
    if (Number(format) > SITE_FORMAT) throw new Failure(newerSite(this.host.description, Number(format), SITE_FORMAT));
    let limit = SHARD_BYTES;
    let line: Buffer;
    do line = lineAt(this.read(FORMAT_LINE.length, (limit *= 2)), 0);
    while (line.length === limit);
    let position = FORMAT_LINE.length + line.length;
    this.shards = new Map();
    for (const [table, lengths] of pairsOf(this.fieldsOf(line, FORMAT_LINE.length))) {
      const shards = (JSON.parse(lengths) as number[]).map((bytes) => ({
        position: (position += bytes) - bytes,
        bytes,
      }));
      this.shards.set(table, shards);
    }
    this.journalStart = this.journalEnd = position;
  }

  private readJournal(): void {
    const bytes = this.file.size() - this.journalStart;
    if (bytes < 0) throw this.damaged("is cut short");
    const journal = this.read(this.journalStart, bytes);
    for (let start = 0; start < bytes;) {
      const line = lineAt(journal, start);
      start += line.length;
      this.hasTornTail = start === bytes && !decodeLine(line) && isTorn(line);
      if (this.hasTornTail) return;
      const fields = this.fieldsOf(line, this.journalEnd);
      for (let index = 0; index < fields.length; index += 3) {
        rowsIn(this.recent, fields[index] ?? "").set(fields[index + 1] ?? "", fields[index + 2] ?? DELETED);
      }
      this.journalEnd += line.length;
    }
  }

  /** The commit is already durable, so a failure here only leaves the journal long. */
  private tryToCompact(): void {
    let file: HostFile;
    try {
      const names = new Set([...this.shards.keys(), ...this.recent.keys()]);
      const tables = [...names].map((table) => ({ table, lines: this.shardLines(table) }));
      const index = tables.flatMap(({ table, lines }) => [table, JSON.stringify(lines.map((line) => line.length))]);
      file = this.replaceFile(Buffer.concat([FORMAT_LINE, encodeLine(index), ...tables.flatMap(({ lines }) => lines)]));
    } catch (error) {
      if (error instanceof Failure) return;
      throw error;
    }
    this.file.close();
    this.file = file;
    this.recent.clear();
    this.readIndex();
  }

  /** Shards without changes are copied as they are, unless the table has outgrown its count of shards. */
  private shardLines(table: string): Buffer[] {
    const shards = this.shards.get(table) ?? [];
    const encode = (rows: Iterable<[string, string]>): Buffer => encodeLine([...rows].flat());
    if (shards.length > 0) {
      const changes = spread(this.recent.get(table) ?? new Map<string, string>(), shards.length);
      const lines = shards.map((shard, index) =>
        changes[index]?.size
          ? encode(withChanges(this.rowsOf(shard), changes[index]))
          : this.read(shard.position, shard.bytes),
      );
      if (lines.reduce((sum, line) => sum + line.length, 0) <= 2 * SHARD_BYTES * shards.length) return lines;
    }
    const rows = this.allRows(table);
    const bytes = [...rows].reduce((sum, [key, value]) => sum + key.length + value.length, 1);
    return spread(rows, Math.ceil(bytes / SHARD_BYTES)).map(encode);
  }

  private replaceFile(content: Buffer): HostFile {
    const file = this.host.create(NEW_TABLES_FILE);
    try {
      file.write(content, 0);
      file.sync();
      this.host.rename(NEW_TABLES_FILE, TABLES_FILE);
    } catch (error) {
      file.close();
      throw error;
    }
    this.isRenameUnsynced = true;
    return file;
  }

  /** Until the rename is durable, a power cut may bring back the old file, which must then lack nothing. */
  private syncRename(): void {
    if (this.isRenameUnsynced) this.host.syncFolder(".");
    this.isRenameUnsynced = false;
  }
}

function rowsIn(tables: Map<string, Rows>, table: string): Rows {
  let rows = tables.get(table);
  if (!rows) tables.set(table, (rows = new Map()));
  return rows;
}

function pairsOf(fields: readonly string[]): Rows {
  const rows: Rows = new Map();
  for (let index = 0; index < fields.length; index += 2) rows.set(fields[index] ?? "", fields[index + 1] ?? "");
  return rows;
}

function withChanges(stored: Iterable<[string, string]>, changes: Iterable<[string, string]>): Rows {
  const rows = new Map(stored);
  for (const [key, value] of changes) {
    if (value === DELETED) rows.delete(key);
    else rows.set(key, value);
  }
  return rows;
}

function spread(rows: Rows, count: number): Rows[] {
  const shards = Array.from({ length: count }, (): Rows => new Map());
  for (const [key, value] of rows) shards[crc32(key) % count]?.set(key, value);
  return shards;
}
