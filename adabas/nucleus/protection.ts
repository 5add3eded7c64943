/**
 * How the nucleus protects its changes.
 *
 *   P1  The database's disks change only in `flush`, between two commands, and then all or not at all:
 *       1. the protection log is synced;
 *       2. the changed blocks, the open updates and the log's queue go to a new generation on Work;
 *       3. Work's header switches to it; 4. the blocks go to the database; 5. the header says so.
 *   P2  A commit is durable on Work no later than on the protection log, and before the user learns of it.
 *   P3  So after any failure, Work's generation turns the disks into the state at the last commit (`restart.ts`), and
 *       holds every record that the protection log may lack.
 *   P4  The DLOG entries of a flush are written with that flush.
 *   P5  No command overflows Work. Of an area, the open updates get a quarter and the blocks of a flush a half. What would
 *       need more is refused before it reaches the buffer pool.
 *   P6  Work's header keeps a session's opening until the log has it durably. An autorestart that finds it there goes on
 *       with that session, so every session number gets a log, and every log its first SYNC.
 *
 * `together` keeps the order of the writes of a commit or a flush, and lets them share one sync.
 */
import { LARGEST_BLOCK_SIZE } from "../../datasets/geometry.js";
import { dlogRabns } from "../blocks/gcb.js";
import { holds } from "../blocks/geometry.js";
import type { Database } from "../database.js";
import { logChangedBlocks } from "../delta/dlog.js";
import type { LogIdentity } from "../log/blocks.js";
import type { LogWriter } from "../log/log-writer.js";
import { type BlockImage, encodeRecord, kindOf, type LogEntry, type Update } from "../log/records.js";
import { endsSession } from "../log/sequential-log.js";
import type { BufferPool } from "./buffer-pool.js";
import type { Work, WorkEntry } from "./work.js";

/** Frequent flushes keep an autorestart short, and make the DLOG area fill as the work goes on. */
const COMMITS_PER_FLUSH = 100;
/** Leaves room for the largest update that a transaction may have. */
const FULLEST_AREA = 0.7;
const MOST_CHANGED_BYTES = 16 * 2 ** 20;

export interface ProtectionParts {
  readonly database: Database;
  readonly pool: BufferPool;
  readonly work: Work;
  readonly log: LogWriter | undefined;
  readonly identity: LogIdentity;
  now(): number;
  /** Whether records go to the protection log just now. */
  isLogging(): boolean;
  /** Whether an online save needs this block's image on the protection log. */
  wantsImage(image: BlockImage): boolean;
  openUpdates(): Iterable<Update>;
}

export class Protection {
  /** The text of the session's first SYNC, from the start until that is recorded. */
  opening: string | undefined;
  private commitsSinceFlush = 0;
  private unflushed = false;

  constructor(
    private readonly parts: ProtectionParts,
    public sequence: number,
  ) {}

  /** What the open transactions may keep on Work. */
  get transactionLimitBytes(): number {
    return this.parts.work.areaBytes / 4;
  }

  /** Why the update that is staged in the database cannot be protected, if it cannot. */
  shortageFor(updateBytes: number, openBytes: number): string | undefined {
    const { database, log } = this.parts;
    if (openBytes + updateBytes > this.transactionLimitBytes) return "the open transactions have outgrown Work";
    if (!this.hasRoomFor(database.stagedBytes)) return "the command changes more blocks than Work can hold";
    return log && updateBytes > log.largestRecordBytes ? "the update is larger than a protection log" : undefined;
  }

  /** Whether the next flush could take blocks of this size too. */
  hasRoomFor(blockBytes: number): boolean {
    const { pool, work } = this.parts;
    return pool.changedBytes + blockBytes <= work.areaBytes / 2;
  }

  /** Ahead of an update: a large one gets an empty buffer pool. */
  makeRoom(updateBytes: number): void {
    if (updateBytes > this.parts.work.areaBytes / 16) this.flush();
  }

  /** For an update or a backout record. */
  record(entry: LogEntry): void {
    const record = this.encode(entry);
    this.parts.work.append("new", record);
    this.queue(record);
    this.parts.log?.drain();
  }

  commit(user: number, updates: number): void {
    const record = this.encode({ kind: "commit", user, updates });
    const { work, log } = this.parts;
    work.access.together(() => {
      work.append("new", record);
      work.force();
      this.queue(record);
      log?.force();
    });
    this.commitsSinceFlush++;
  }

  /** For a checkpoint, which the next flush protects together with its effects. */
  recordWithFlush(entry: LogEntry, time?: number): void {
    const { log } = this.parts;
    const record = this.encode(entry, time);
    // Even a sequential log that holds only online saves must show that it was closed.
    const closesLog = endsSession(entry) && log?.medium.kind === "sequential" && log.position.lastSequence > 0;
    if (closesLog) log.queue.push(record);
    else this.queue(record);
  }

  flushIfDue(): void {
    const { pool, work } = this.parts;
    const mostChanged = Math.min(MOST_CHANGED_BYTES, work.areaBytes / 8);
    if (this.commitsSinceFlush >= COMMITS_PER_FLUSH || pool.changedBytes > mostChanged || work.usage > FULLEST_AREA)
      this.flush();
  }

  flush({ sessionEnded = false } = {}): void {
    const { pool, work, log } = this.parts;
    if (this.unflushed || pool.changedBytes > 0 || sessionEnded)
      work.access.together(() => this.writeOut(sessionEnded));
    if (work.header.opening === "" || this.opening !== undefined || log?.queue.length !== 0) return;
    log.writePacked();
    log.sync();
    work.noteOpeningLogged();
  }

  private writeOut(sessionEnded: boolean): void {
    const { database, pool, work, log, identity } = this.parts;
    const dlog = dlogRabns(database.gcb);
    const isOutsideDlog = ({ component, rabn }: BlockImage): boolean =>
      !(dlog && component === "ASSO" && holds(dlog, rabn));
    logChangedBlocks(database, pool.changedBlocks().filter(isOutsideDlog));
    const images = pool.changedBlocks();
    // A checkpoint in the queue keeps its place, and so its block number, ahead of the images.
    for (const image of images)
      if (isOutsideDlog(image) && this.parts.wantsImage(image)) this.queue(this.encode(image));
    log?.writePacked();
    log?.sync();
    const opening = this.opening ?? work.header.opening;
    work.startGeneration({ ...identity, sessionEnded, opening }, this.generation(images));
    pool.writeBack();
    work.noteImagesWritten();
    if (!sessionEnded) log?.force();
    [this.commitsSinceFlush, this.unflushed] = [0, false];
    // The images are in the database now, and a generation without them has room again.
    if (!sessionEnded && images.length > 0 && work.usage > FULLEST_AREA) this.writeOut(false);
  }

  private *generation(images: readonly BlockImage[]): Iterable<WorkEntry> {
    const scratch = Buffer.allocUnsafe(LARGEST_BLOCK_SIZE);
    for (const image of images) yield { tag: "image", record: encodeRecord(image, 0, 0, scratch) };
    for (const update of this.parts.openUpdates()) yield { tag: "open", record: encodeRecord(update, 0, 0) };
    // An online save outlives neither its nucleus nor its command, so nothing would need its images from Work.
    for (const record of this.parts.log?.queue ?? []) if (kindOf(record) !== "image") yield { tag: "queued", record };
  }

  private encode(entry: LogEntry, time = this.parts.now()): Buffer {
    this.unflushed = true;
    return encodeRecord(entry, ++this.sequence, time);
  }

  private queue(record: Buffer): void {
    if (this.parts.isLogging()) this.parts.log?.queue.push(record);
  }
}
