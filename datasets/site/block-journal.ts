/**
 * Containers are written in place, and a host may tear any write. So their blocks go to `data/journal` first, a record
 * for each sync. Integers are unsigned and big-endian.
 *
 *   offset  bytes  field
 *        0      4  CRC-32 from byte 4 to the record's end
 *        4      4  length of the record
 *        8    ...  slots, each: data file (4), position in it (6), length (4), bytes
 *
 *   J1  What all containers received between two syncs is one record, so it is there whole or not at all.
 *   J2  The slots go to their places at a checkpoint, and the journal is emptied once they are durable there. Until
 *       then reads get them from here, also in the process that opens the site after a crash.
 *   J3  A bulk write goes straight to its place, unless the journal holds one of its slots. It is durable before the
 *       next record. It can be torn, so programs mark what they fill in bulk as unusable first.
 *   J4  After the host has refused a write of the journal, nothing more is written: programs see a crash, not a gap.
 *   J5  Zeros may follow the last record. A host syncs bytes that it has room for faster than those that grow a file.
 *   J6  Once a record is durable, a mark goes behind it: the CRC-32 of the mark's position (4), and that position (4).
 *       It tells a damaged last record from a torn one. It is not synced, and the next record overwrites it.
 */
import { crc32 } from "../checksum.js";
import { DATA_FOLDER, RUN_BYTES, type Host, type HostFile } from "../host/host.js";
import { damage } from "./damage.js";

export const JOURNAL_FILE = `${DATA_FOLDER}/journal`;
const RECORD_HEADER_BYTES = 8;
const SLOT_HEADER_BYTES = 14;
const MARK_BYTES = 8;
const CHECKPOINT_BYTES = 8 * 2 ** 20;
/** Only a process that has synced this often is likely to use the room. */
const RECORDS_BEFORE_ROOM = 32;
const ROOM_BYTES = 512 * 1024;
export const BULK_BYTES = 64 * 1024;

interface Slot {
  readonly file: number;
  readonly position: number;
  readonly bytes: Buffer;
}

/** The data files, by their numbers. */
export interface Places {
  forWriting(file: number, owner: string): HostFile;
  sync(file: number): void;
}

export class BlockJournal {
  /** By file and position. All slots of a file have one size. */
  private readonly held = new Map<number, Map<number, Slot>>();
  private readonly unrecorded = new Set<Slot>();
  private readonly writtenInPlace = new Set<number>();
  private unrecordedBytes = 0;
  private file: HostFile | undefined;
  private end = 0;
  private size = 0;
  private records = 0;
  /** Buffers are used again, since allocating one costs more than filling it. The slots' are kept by their size. */
  private readonly spare = new Map<number, Buffer[]>();
  private scratch = Buffer.alloc(0);
  /** A dead process's last record may be torn, or whole but not durable. */
  private isInherited = false;
  private refusal: unknown;
  private defersSyncs = false;

  constructor(
    private readonly host: Host,
    private readonly places: Places,
  ) {}

  /** Takes up what a dead process left. Files beyond `lastFile` were never committed. */
  load(lastFile: number): void {
    this.file = this.host.open(JOURNAL_FILE);
    const journal = Buffer.allocUnsafe(this.file?.size() ?? 0);
    this.file?.read(journal, 0);
    this.isInherited = journal.length > 0;
    for (let record; (record = recordAt(journal, this.end)); this.end += record.length) {
      for (const slot of slotsIn(record)) if (slot.file <= lastFile) this.slotsOf(slot.file).set(slot.position, slot);
    }
    // Only the last record can be torn, and only until it has its mark.
    for (let start = this.end + 1; start < journal.length; start++) {
      if (!recordAt(journal, start) && !isMarkAt(journal, start)) continue;
      throw damage(`The site ${this.host.description}`, JOURNAL_FILE, `fails its checksum from byte ${this.end}`);
    }
  }

  /** Brings slots that were read from their place up to date. */
  overlay(file: number, position: number, run: Buffer, slotBytes: number): void {
    const slots = this.held.get(file);
    for (let at = 0; slots && at < run.length; at += slotBytes) slots.get(position + at)?.bytes.copy(run, at);
  }

  write(file: number, position: number, run: Buffer, slotBytes: number, owner: string): void {
    if (this.refusal) throw this.refusal;
    if (run.length >= BULK_BYTES && !this.defersSyncs && !this.holds(file, position, run.length, slotBytes)) {
      this.writtenInPlace.add(file);
      return this.places.forWriting(file, owner).write(run, position);
    }
    const slots = this.slotsOf(file);
    for (let at = 0; at < run.length; at += slotBytes) {
      const slot = slots.get(position + at) ?? { file, position: position + at, bytes: this.bufferFor(slotBytes) };
      run.copy(slot.bytes, 0, at, at + slotBytes);
      slots.set(slot.position, slot);
      if (!this.unrecorded.has(slot)) this.unrecordedBytes += SLOT_HEADER_BYTES + slotBytes;
      this.unrecorded.add(slot);
    }
    if (this.unrecordedBytes > CHECKPOINT_BYTES) this.checkpoint();
  }

  holdsSlotsOf(file: number): boolean {
    return this.held.has(file);
  }

  /** The file, with every slot in its place, for a bulk change other than a write. */
  settled(file: number, owner: string): HostFile {
    if (this.refusal) throw this.refusal;
    if (this.held.has(file)) this.checkpoint();
    this.writtenInPlace.add(file);
    return this.places.forWriting(file, owner);
  }

  /** The action's syncs become one at its end, so that its writes make one record, as far as a record goes. */
  together<Result>(action: () => Result): Result {
    if (this.defersSyncs) return action();
    this.defersSyncs = true;
    try {
      return action();
    } finally {
      this.defersSyncs = false;
      this.sync();
    }
  }

  sync(): void {
    if (this.defersSyncs) return;
    this.stopOnRefusal(() => this.record());
    if (this.end > CHECKPOINT_BYTES) this.checkpoint();
  }

  checkpoint(): void {
    this.stopOnRefusal(() => {
      this.record();
      if (this.end === 0) return;
      for (const [file, slots] of this.held) {
        for (const { position, bytes } of joined(slots.values(), this.scratchOf(RUN_BYTES)))
          this.places.forWriting(file, "A container").write(bytes, position);
        this.places.sync(file);
      }
      this.cutAt(0);
      this.releaseSlots();
    });
  }

  close(): void {
    this.file?.close();
  }

  private record(): void {
    for (const file of this.writtenInPlace) this.places.sync(file);
    this.writtenInPlace.clear();
    if (this.isInherited) this.cutAt(this.end);
    if (this.unrecorded.size === 0) return;
    if (!this.file) {
      this.file = this.host.create(JOURNAL_FILE);
      this.host.syncFolder(DATA_FOLDER);
    }
    const length = RECORD_HEADER_BYTES + this.unrecordedBytes;
    const grows = this.end + length + MARK_BYTES > this.size;
    const wantsRoom = ++this.records > RECORDS_BEFORE_ROOM && length < BULK_BYTES && grows;
    const bytes = this.scratchOf(wantsRoom ? ROOM_BYTES : length + MARK_BYTES).fill(0, length);
    encodeRecord(this.unrecorded, bytes.subarray(0, length));
    this.file.write(bytes, this.end);
    this.file.sync();
    this.size = Math.max(this.size, this.end + bytes.length);
    this.end += length;
    this.unrecorded.clear();
    this.unrecordedBytes = 0;
    this.file.write(markFor(this.end), this.end);
  }

  private cutAt(end: number): void {
    this.file?.truncate(end);
    this.file?.sync();
    [this.end, this.size, this.isInherited] = [end, end, false];
  }

  private scratchOf(bytes: number): Buffer {
    if (bytes > this.scratch.length) this.scratch = Buffer.allocUnsafe(2 * bytes);
    return this.scratch.subarray(0, bytes);
  }

  private bufferFor(slotBytes: number): Buffer {
    return this.spare.get(slotBytes)?.pop() ?? Buffer.allocUnsafe(slotBytes);
  }

  private releaseSlots(): void {
    this.spare.clear();
    for (const slots of this.held.values()) {
      for (const { bytes } of slots.values()) {
        if (!this.spare.has(bytes.length)) this.spare.set(bytes.length, []);
        this.spare.get(bytes.length)?.push(bytes);
      }
    }
    this.held.clear();
  }

  private stopOnRefusal(action: () => void): void {
    if (this.refusal) throw this.refusal;
    try {
      action();
    } catch (error) {
      throw (this.refusal = error);
    }
  }

  private holds(file: number, position: number, bytes: number, slotBytes: number): boolean {
    const slots = this.held.get(file);
    for (let at = 0; slots && at < bytes; at += slotBytes) if (slots.has(position + at)) return true;
    return false;
  }

  private slotsOf(file: number): Map<number, Slot> {
    let slots = this.held.get(file);
    if (!slots) this.held.set(file, (slots = new Map()));
    return slots;
  }
}

function encodeRecord(slots: Iterable<Slot>, record: Buffer): void {
  let at = record.writeUInt32BE(record.length, 4);
  for (const { file, position, bytes } of slots) {
    at = record.writeUInt32BE(file, at);
    at = record.writeUIntBE(position, at, 6);
    at = record.writeUInt32BE(bytes.length, at);
    at += bytes.copy(record, at);
  }
  record.writeUInt32BE(crc32(record.subarray(4)));
}

/** Undefined unless a sound record starts there. */
function recordAt(journal: Buffer, start: number): Buffer | undefined {
  if (start + RECORD_HEADER_BYTES + SLOT_HEADER_BYTES > journal.length) return undefined;
  const length = journal.readUInt32BE(start + 4);
  const firstSlotBytes = SLOT_HEADER_BYTES + journal.readUInt32BE(start + RECORD_HEADER_BYTES + 10);
  if (start + length > journal.length || RECORD_HEADER_BYTES + firstSlotBytes > length) return undefined;
  // These spare the search for a later record most of its checksums.
  const position = journal.readUIntBE(start + RECORD_HEADER_BYTES + 4, 6);
  if (position % (firstSlotBytes - SLOT_HEADER_BYTES) !== 0) return undefined;
  const record = journal.subarray(start, start + length);
  return record.readUInt32BE() === crc32(record.subarray(4)) ? record : undefined;
}

function markFor(position: number): Buffer {
  const mark = Buffer.allocUnsafe(MARK_BYTES);
  mark.writeUInt32BE(position, 4);
  mark.writeUInt32BE(crc32(mark.subarray(4)));
  return mark;
}

function isMarkAt(journal: Buffer, start: number): boolean {
  if (start + MARK_BYTES > journal.length || journal.readUInt32BE(start + 4) !== start) return false;
  return markFor(start).equals(journal.subarray(start, start + MARK_BYTES));
}

function* slotsIn(record: Buffer): Iterable<Slot> {
  for (let at = RECORD_HEADER_BYTES; at < record.length;) {
    const end = at + SLOT_HEADER_BYTES + record.readUInt32BE(at + 10);
    const bytes = record.subarray(at + SLOT_HEADER_BYTES, end);
    yield { file: record.readUInt32BE(at), position: record.readUIntBE(at + 4, 6), bytes };
    at = end;
  }
}

/** Neighbours as one write, each in `scratch`. */
function* joined(slots: Iterable<Slot>, scratch: Buffer): Iterable<Omit<Slot, "file">> {
  const sorted = [...slots].sort((a, b) => a.position - b.position);
  let runBytes = 0;
  for (const [index, { position, bytes }] of sorted.entries()) {
    runBytes += bytes.copy(scratch, runBytes);
    if (sorted[index + 1]?.position === position + bytes.length && runBytes + bytes.length <= scratch.length) continue;
    yield { position: position + bytes.length - runBytes, bytes: scratch.subarray(0, runBytes) };
    runBytes = 0;
  }
}
