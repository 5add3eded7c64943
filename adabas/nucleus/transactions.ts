/** The open transactions: their updates, and the records and unique values that they hold. */
import { storedLength } from "../blocks/data-block.js";
import type { Database } from "../database.js";
import type { AdabasFile } from "../files/file.js";
import type { Update } from "../log/records.js";

/** Makes a record what the image says, whatever it is now; no image deletes it. Returns what it was. */
export function setRecord(file: AdabasFile, isn: number, image: Buffer | undefined): Buffer | undefined {
  if (file.addresses.get(isn) !== 0) return (image ? file.update(isn, image) : file.delete(isn)).fields;
  if (image) file.store(image, isn);
  return undefined;
}

export function undoing({ before, after, ...update }: Update): Update {
  return { ...update, before: after, after: before, undoes: true };
}

/** Ciphers the images of a ciphered file for the log, or deciphers those that come from it. */
export function withCipher(database: Database, update: Update, ciphered: boolean): Update {
  const { fcb, records } = database.file(update.file);
  if (!fcb.ciphered) return update;
  const [before, after] = [update.before, update.after].map((image) => image && records.cipher(update.isn, image));
  return { ...update, before, after, ciphered };
}

export function bytesOnWork({ before, after }: Pick<Update, "before" | "after">): number {
  return (before?.length ?? 0) + (after?.length ?? 0) + 32;
}

export function growthOf({ before, after }: Pick<Update, "before" | "after">): number {
  return (after ? storedLength(after) : 0) - (before ? storedLength(before) : 0);
}

function addTo(sums: Map<number, number>, file: number, bytes: number): void {
  sums.set(file, (sums.get(file) ?? 0) + bytes);
}

interface Transaction {
  readonly updates: Update[];
  readonly holds: string[];
  /** For each file, the length of the records that it has deleted or shortened there. */
  readonly released: Map<number, number>;
  bytes: number;
}

export class Transactions {
  private readonly open = new Map<number, Transaction>();
  private readonly holders = new Map<string, number>();

  constructor(private readonly database: Database) {}

  get users(): number[] {
    return [...this.open.keys()];
  }

  isOpen(user: number): boolean {
    return this.open.has(user);
  }

  updatesOf(user: number): readonly Update[] {
    return this.open.get(user)?.updates ?? [];
  }

  get bytes(): number {
    return [...this.open.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  *updates(): Iterable<Update> {
    for (const { updates } of this.open.values()) yield* updates;
  }

  /** For each file, what the backouts of all other users would have to find room for. */
  releasedBytes(except: number): Map<number, number> {
    const sums = new Map<number, number>();
    for (const [user, { released }] of this.open)
      if (user !== except) for (const [file, bytes] of released) addTo(sums, file, bytes);
    return sums;
  }

  holderOf(file: number, isn: number): number | undefined {
    return this.holders.get(`${file} ${isn}`);
  }

  /** A unique value that an open transaction has given up stays its own, since a backout would need it again. */
  holderOfValueIn(file: AdabasFile, fields: Buffer, except: number): number | undefined {
    if (this.open.size <= (this.open.has(except) ? 1 : 0)) return undefined;
    return uniqueValues(file, fields)
      .map((value) => this.holders.get(value))
      .find((holder) => holder !== undefined && holder !== except);
  }

  /** Notes an update that has been made. One that undoes another takes that one back. */
  note(update: Update): void {
    const transaction: Transaction = this.open.get(update.user) ?? {
      updates: [],
      holds: [],
      released: new Map(),
      bytes: 0,
    };
    this.open.set(update.user, transaction);
    if (update.undoes) return void transaction.updates.pop();
    transaction.updates.push(update);
    transaction.bytes += bytesOnWork(update);
    if (growthOf(update) < 0) addTo(transaction.released, update.file, storedLength(update.before as Buffer));
    const given = update.before ? uniqueValues(this.database.file(update.file), update.before) : [];
    for (const hold of [`${update.file} ${update.isn}`, ...given]) {
      this.holders.set(hold, update.user);
      transaction.holds.push(hold);
    }
  }

  end(user: number): void {
    for (const hold of this.open.get(user)?.holds ?? []) this.holders.delete(hold);
    this.open.delete(user);
  }
}

function uniqueValues(file: AdabasFile, fields: Buffer): string[] {
  const unique = file.fieldTable.descriptors.filter((descriptor) => descriptor.unique).map(({ name }) => name);
  if (unique.length === 0) return [];
  const values = file.valuesOf(fields).filter(({ name }) => unique.includes(name));
  return values.map(({ name, key }) => `${file.fcb.anchorFile || file.number} ${name} ${key.toString("latin1")}`);
}
