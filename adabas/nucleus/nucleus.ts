/**
 * A nucleus session. Every method does its work at once; whoever must wait asks first (`isLogBlocked`, `isQuiet`,
 * `UserCalls.obstacle`) and comes back later.
 */
import { Failure } from "../../datasets/failure.js";
import type { DibEntry, FileUse } from "../blocks/dib.js";
import { allocatedRanges } from "../blocks/fcb.js";
import { holds } from "../blocks/geometry.js";
import type { BlockStore } from "../blocks/store.js";
import { appendCheckpoint, type NewCheckpoint } from "../checkpoints.js";
import { Database } from "../database.js";
import type { LogWriter } from "../log/log-writer.js";
import { type BlockImage, encodeRecord, type LoggedCommand, type Update } from "../log/records.js";
import { BufferPool } from "./buffer-pool.js";
import { tooMuchForWork } from "./messages.js";
import { Protection } from "./protection.js";
import { type NucleusState, ownIdentity, SECONDS_PER_TIMER_UNIT, type User } from "./state.js";
import { bytesOnWork, setRecord, Transactions, undoing, withCipher } from "./transactions.js";
import type { Work } from "./work.js";

export interface NucleusParts {
  readonly disk: BlockStore;
  /** A nucleus that was started read-only has neither. */
  readonly work: Work | undefined;
  readonly log: LogWriter | undefined;
  readonly commandLog: LogWriter | undefined;
  readonly clock: { now(): number; runningSeconds(): number };
}

export type CheckpointRequest = Pick<NewCheckpoint, "name" | "type"> &
  Partial<NewCheckpoint> & { readonly replay?: string };

export class Nucleus {
  /** Over the buffer pool. Change it only within `perform`, or through a user's commands. */
  readonly database: Database;
  readonly transactions: Transactions;
  readonly protection: Protection | undefined;
  private readonly pool: BufferPool;
  private dibEntries: DibEntry[] | undefined;

  constructor(
    readonly parts: NucleusParts,
    readonly state: NucleusState,
  ) {
    const { disk, work, log, clock } = parts;
    const pool = (this.pool = new BufferPool(disk, () => this.database.geometry));
    const database = (this.database = new Database(pool));
    this.transactions = new Transactions(database);
    const questions = {
      now: () => clock.now(),
      isLogging: () => !state.logsOnlySaves || state.onlineSave !== undefined,
      wantsImage: (image: BlockImage) => this.wantsImage(image),
      openUpdates: () => Array.from(this.transactions.updates(), (update) => withCipher(database, update, true)),
    };
    this.protection =
      work && new Protection({ database, pool, work, log, identity: ownIdentity(state), ...questions }, state.sequence);
  }

  /** Every protection log waits to be copied, so nothing can be updated. */
  get isLogBlocked(): boolean {
    return this.parts.log?.isBlocked === true;
  }

  /** No transaction is open. */
  get isQuiet(): boolean {
    return this.transactions.users.length === 0;
  }

  /** The utilities at work, as the DIB lists them. */
  get utilities(): readonly DibEntry[] {
    return (this.dibEntries ??= this.database.dib.entries());
  }

  /**
   * The store for a utility that works on the disks beside the nucleus. It reads the present state. It writes
   * straight to `disk`, unlogged, after the nucleus has flushed.
   */
  storeBeside(disk: BlockStore): BlockStore {
    return {
      read: (component, rabn, count = 1) =>
        this.pool.overlay(component, rabn, count, disk.read(component, rabn, count)),
      write: (component, rabn, blocks) => {
        this.flush();
        disk.write(component, rabn, blocks);
        this.pool.forgetClean();
        this.database.dropCaches();
        this.dibEntries = undefined;
      },
      sync: () => disk.sync(),
    };
  }

  /** Goes on with the same containers, opened anew because they have grown. */
  replaceDisk(disk: BlockStore): void {
    this.flush();
    this.pool.disk = disk;
  }

  /** The first user, other than a utility, who keeps a utility from having these files in this way. */
  userInTheWay({ lock, files }: FileUse): { user: User; file: number } | undefined {
    for (const user of lock === "ACC" ? [] : this.state.users) {
      const inUse = lock === "EXF" ? [...user.accessed, ...user.updated] : user.updated;
      const file = inUse.find((each) => files === "all" || files.includes(each));
      if (file !== undefined && user.utility === undefined) return { user, file };
    }
    return undefined;
  }

  addUser(user: Pick<User, "jobId" | "jobName" | "utility" | "password" | "code">): User {
    const added = {
      ...user,
      id: ++this.state.lastUserId,
      accessed: [],
      updated: [],
      lastCommandAt: this.parts.clock.runningSeconds(),
    };
    this.state.users.push(added);
    return added;
  }

  findUser(id: number): User | undefined {
    return this.state.users.find((user) => user.id === id);
  }

  /** Backs out what is open. */
  removeUser(id: number): void {
    this.backOut(id);
    this.state.users = this.state.users.filter((user) => user.id !== id);
  }

  /** Protects an update that has just been made in `database`. */
  noteUpdate(update: Update): void {
    this.transactions.note(update);
    this.protection?.record(withCipher(this.database, update, true));
    const changedFiles = this.state.onlineSave?.changedFiles;
    if (changedFiles && !changedFiles.includes(update.file)) changedFiles.push(update.file);
    this.protection?.flushIfDue();
  }

  commit(id: number): void {
    if (!this.transactions.isOpen(id)) return;
    this.protection?.commit(id, this.transactions.updatesOf(id).length);
    this.endTransaction(id);
    this.state.counts.commits++;
  }

  /** With a reason, the user's next command gets response 9. */
  backOut(id: number, reason?: string): void {
    if (!this.transactions.isOpen(id)) return;
    for (const update of this.transactions.updatesOf(id).toReversed()) {
      this.protection?.makeRoom(bytesOnWork(update));
      this.database.mustSucceed(() => setRecord(this.database.file(update.file), update.isn, update.before));
      this.noteUpdate(undoing(update));
    }
    this.protection?.record({ kind: "backout", user: id });
    this.endTransaction(id);
    this.state.counts.backouts++;
    const user = this.findUser(id);
    if (user) user.backedOut = reason;
  }

  /** Holds back new transactions until `endSynchronization`. Open ones get TT, or the lower limit, in timer units. */
  beginSynchronization(limit: number = Infinity): void {
    const units = Math.min(limit, this.state.settings.TT);
    this.state.synchronization = { deadline: this.parts.clock.runningSeconds() + units * SECONDS_PER_TIMER_UNIT };
  }

  endSynchronization(): void {
    this.state.synchronization = undefined;
  }

  /** Backs out the transactions, and drops the users, whose time is up. */
  expire(): void {
    const { settings, synchronization } = this.state;
    const now = this.parts.clock.runningSeconds();
    for (const user of this.state.users) {
      // A user who waits for a free log is not idle.
      if (this.isLogBlocked) user.lastCommandAt = now;
      if (this.isLogBlocked && user.transactionBeganAt !== undefined) user.transactionBeganAt = now;
      const idleLimit =
        user.utility !== undefined ? settings.TNAX : user.updated.length > 0 ? settings.TNAE : settings.TNAA;
      const isPast = (since: number | undefined, units: number): boolean =>
        now - (since ?? now) >= units * SECONDS_PER_TIMER_UNIT;
      if (isPast(user.transactionBeganAt, settings.TT)) this.backOut(user.id, `it took longer than TT=${settings.TT}`);
      if (synchronization && now >= synchronization.deadline)
        this.backOut(user.id, "an ET synchronization could wait no longer");
      if (isPast(user.lastCommandAt, idleLimit) && !this.utilities.some(({ jobId }) => jobId === user.jobId))
        this.removeUser(user.id);
    }
  }

  /** Writes a checkpoint to the log and the checkpoint file. Returns its block, which is 0 without a log or while it is blocked. */
  checkpoint(request: CheckpointRequest): number {
    return this.perform(request, () => undefined).block;
  }

  /**
   * Changes the database outside any transaction, as ADADBS does, and writes its checkpoint, all or nothing.
   * The changed blocks are logged for Delta Save. `checkpoint` may be worked out from the change's result.
   */
  perform<Result>(
    checkpoint: CheckpointRequest | ((result: Result) => CheckpointRequest) | undefined,
    change: (database: Database) => Result,
  ): { result: Result; block: number } {
    const { database, protection, state } = this;
    const { log, clock } = this.parts;
    log?.drain();
    const block = log && !log.isBlocked && (!state.logsOnlySaves || state.onlineSave) ? log.position.blockNumber : 0;
    const result = database.atomically(() => {
      const changed = change(database);
      if (protection?.hasRoomFor(database.stagedBytes) === false) throw new Failure(tooMuchForWork());
      const request = typeof checkpoint === "function" ? checkpoint(changed) : checkpoint;
      if (!request || !protection) return changed;
      const { name, type, job = state.jobName, detail = "", replay = "" } = request;
      appendCheckpoint(database, { ...request, job, time: clock.now(), block }, { logged: true });
      protection.recordWithFlush({ kind: "checkpoint", name, type, job, detail, replay });
      return changed;
    });
    this.dibEntries = undefined;
    this.flush();
    return { result, block };
  }

  flush(): void {
    if (this.protection) this.protection.flush();
    else if (this.pool.changedBytes > 0) this.pool.writeBack();
  }

  logCommand(command: Omit<LoggedCommand, "kind">): void {
    const { commandLog, clock } = this.parts;
    const sequence = ++this.state.counts.commands;
    commandLog?.queue.push(encodeRecord({ kind: "command", ...command }, sequence, clock.now()));
    commandLog?.drain();
  }

  /** Makes everything durable, and brings `state` up to date so that a later command can go on from it. */
  suspend(): NucleusState {
    const { log, commandLog } = this.parts;
    this.flush();
    log?.force();
    commandLog?.force();
    return Object.assign(this.state, {
      sequence: this.protection?.sequence ?? 0,
      protectionLog: log?.position,
      commandLog: commandLog?.position,
    });
  }

  /** Ends a session that is quiet and whose log has received everything. */
  close(): void {
    const { log, commandLog } = this.parts;
    commandLog?.drain();
    commandLog?.closeDataset();
    log?.closeDataset();
    this.database.dib.updateState({ nucleusActive: false, nucleusReadOnly: false, autorestartPending: false });
    if (this.protection) this.protection.flush({ sessionEnded: true });
    else this.flush();
  }

  private endTransaction(id: number): void {
    this.transactions.end(id);
    const user = this.findUser(id);
    if (user) user.transactionBeganAt = undefined;
    this.protection?.flushIfDue();
  }

  private wantsImage({ component, rabn }: BlockImage): boolean {
    const files = this.state.onlineSave?.files;
    if (files === undefined || files === "all") return files === "all";
    const { database } = this;
    const isIn = (ranges: readonly { component: string; first: number; last: number }[]): boolean =>
      ranges.some((range) => range.component === component && holds(range, rabn));
    const saved = files.filter((file) => database.hasFile(file));
    return (
      isIn(database.administrationRanges()) || saved.some((file) => isIn(allocatedRanges(database.file(file).fcb)))
    );
  }
}
