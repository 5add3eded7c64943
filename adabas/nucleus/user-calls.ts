/** The commands of one user. Each is refused with a `Response`, and then changes nothing. */
import { Failure } from "../../datasets/failure.js";
import type { FieldTable } from "../fields/index.js";
import { componentFor, componentsOf, partsOf, requireUniqueAcross } from "../files/expanded.js";
import type { AdabasFile } from "../files/file.js";
import { isnNotFound } from "../messages.js";
import { requireBackoutRoom } from "./backout-room.js";
import * as messages from "./messages.js";
import type { Nucleus } from "./nucleus.js";
import { asResponse, RESPONSE, Response } from "./responses.js";
import type { User } from "./state.js";
import { bytesOnWork, growthOf, setRecord } from "./transactions.js";

export interface Obstacle {
  readonly kind: "log" | "synchronization" | "hold";
  /** In words that follow "waiting for". */
  readonly reason: string;
}

export const LOG_OBSTACLE: Obstacle = { kind: "log", reason: "a protection log to be copied with ADARES PLCOPY" };

const ADDRESS_BLOCKS_PER_STEP = 8;

export class UserCalls {
  constructor(
    private readonly nucleus: Nucleus,
    readonly id: number,
  ) {}

  static open(nucleus: Nucleus, user: Pick<User, "jobId" | "jobName" | "utility" | "password" | "code">): UserCalls {
    const { ending, settings, identity } = nucleus.state;
    if (ending) throw new Response(RESPONSE.notActive, messages.nucleusEnding(identity.dbid));
    if (settings.UTIONLY && user.utility === undefined)
      throw new Response(RESPONSE.notActive, messages.utilitiesOnly(identity.dbid));
    return new UserCalls(nucleus, nucleus.addUser(user).id);
  }

  get isInTransaction(): boolean {
    return this.nucleus.transactions.isOpen(this.id);
  }

  /** What an update of this record, or else a store or a commit, has to wait for. */
  obstacle(record?: { readonly file: number; readonly isn: number }): Obstacle | undefined {
    const { state, transactions, isLogBlocked } = this.nucleus;
    if (isLogBlocked) return LOG_OBSTACLE;
    if (state.synchronization && !state.ending && !this.isInTransaction) {
      return { kind: "synchronization", reason: "the end of an ET synchronization" };
    }
    const holder = record && transactions.holderOf(this.holdingFile(record), record.isn);
    if (!record || holder === undefined || holder === this.id) return undefined;
    return {
      kind: "hold",
      reason: `ISN ${record.isn} of file ${record.file}, which job ${this.nucleus.findUser(holder)?.jobName} holds`,
    };
  }

  describe(file: number): { table: FieldTable; minIsn: number; topIsn: number; records: number } {
    return this.command("LF", file, 0, (user) => {
      const named = this.fileFor(user, file, false);
      const components = componentsOf(named);
      const { minIsn } = (components[0] ?? named).fcb;
      const topIsn = components.findLast((each) => each.topIsn >= each.fcb.minIsn)?.topIsn ?? minIsn - 1;
      const records = components.reduce((sum, { fcb }) => sum + fcb.recordCount, 0);
      return { table: named.fieldTable, minIsn, topIsn, records };
    });
  }

  read(file: number, isn: number): Buffer {
    return this.command("L1", file, isn, (user) => {
      const record = this.fileWithRecord(user, file, isn, false).read(isn);
      if (!record) throw new Response(RESPONSE.badIsn, isnNotFound(file, isn));
      return record.fields;
    });
  }

  /** The lowest ISN from this one on that has a record. */
  nextIsn(file: number, from: number): number | undefined {
    return this.command("L1", file, from, (user) => {
      for (const { addresses, topIsn } of componentsOf(this.fileFor(user, file, false))) {
        if (from <= topIsn && addresses.get(from) !== 0) return from;
        for (const { isn } of addresses.entries(from, topIsn)) return isn;
      }
      return undefined;
    });
  }

  find(file: number, descriptor: string, key: Buffer): number[] {
    return this.command("S1", file, 0, (user) =>
      componentsOf(this.fileFor(user, file, false)).flatMap((component) => component.find(descriptor, key)),
    );
  }

  /** Returns the ISN. */
  store(number: number, fields: Buffer, givenIsn?: number): number {
    return this.command(givenIsn === undefined ? "N1" : "N2", number, givenIsn ?? 0, (user) => {
      const file = this.fileToChange(user, number, givenIsn, fields);
      // An ISN that an open transaction has freed may not be reused yet.
      const mayTakeHeld =
        file.fcb.reuseIsns &&
        [...this.nucleus.transactions.updates()].some((each) => each.file === file.number && !each.after);
      if (givenIsn !== undefined) this.approach(file, givenIsn, fields);
      return this.change(user, file, fields, () =>
        file.store(fields, givenIsn ?? (mayTakeHeld ? file.topIsn + 1 : undefined)),
      );
    });
  }

  update(file: number, isn: number, fields: Buffer): void {
    this.command("A1", file, isn, (user) => {
      const target = this.fileToChange(user, file, isn, fields);
      this.change(user, target, fields, () => ({ isn, before: target.update(isn, fields).fields }));
    });
  }

  delete(file: number, isn: number): void {
    this.command("E1", file, isn, (user) => {
      const target = this.fileToChange(user, file, isn);
      this.change(user, target, undefined, () => ({ isn, before: target.delete(isn).fields }));
    });
  }

  /** For recovery: makes the record what the image says, whatever it is now. The image is as the log has it. */
  apply(file: number, isn: number, logged: Buffer | undefined): void {
    this.command("A1", file, isn, (user) => {
      const image = logged && this.nucleus.database.file(file).records.cipher(isn, logged);
      const target = this.fileToChange(user, file, isn, image);
      if (!image && target.addresses.get(isn) === 0) return;
      if (image) this.approach(target, isn, image);
      this.change(user, target, image, () => ({ isn, before: setRecord(target, isn, image) }));
    });
  }

  commit(): void {
    this.command("ET", 0, 0, () => this.nucleus.commit(this.id));
  }

  backOut(): void {
    this.command("BT", 0, 0, () => this.nucleus.backOut(this.id));
  }

  /** Backs out what is open. */
  close(): void {
    this.nucleus.logCommand({ user: this.id, code: "CL", file: 0, isn: 0, response: 0 });
    this.nucleus.removeUser(this.id);
  }

  private command<Result>(code: string, file: number, isn: number, action: (user: User) => Result): Result {
    let response = 0;
    try {
      const user = this.nucleus.findUser(this.id);
      const reason = user ? user.backedOut : "the user was stopped by the operator, or idle for too long";
      if (user) Object.assign(user, { backedOut: undefined, lastCommandAt: this.nucleus.parts.clock.runningSeconds() });
      if (!user || reason !== undefined) throw new Response(RESPONSE.backedOut, messages.backedOut(reason ?? ""));
      return action(user);
    } catch (error) {
      const refusal = asResponse(error);
      if (refusal instanceof Response) response = refusal.code;
      throw refusal;
    } finally {
      this.nucleus.logCommand({ user: this.id, code, file, isn, response });
    }
  }

  /** Holds on an expanded file are kept under its components. */
  private holdingFile({ file, isn }: { readonly file: number; readonly isn: number }): number {
    const { database, isQuiet } = this.nucleus;
    return !isQuiet && database.hasFile(file) ? componentFor(database.file(file), isn).number : file;
  }

  /** Using a file is using its LOB file, or all components of its expanded file. */
  private fileFor(user: User, number: number, updating: boolean): AdabasFile {
    this.requireUnlocked(user, number, updating);
    const file = this.nucleus.database.file(number).requireReady();
    if (user.utility === undefined) {
      if (!["user", "system"].includes(file.fcb.kind))
        throw new Response(RESPONSE.fileUnavailable, messages.fileNotForUsers(number, file.fcb.kind));
      if (file.fcb.password !== 0) file.requirePassword(user.password);
    }
    const parts = partsOf(file);
    for (const part of parts) {
      if (part === file) continue;
      this.requireUnlocked(user, part.number, updating);
      part.requireReady();
    }
    const list = updating ? user.updated : user.accessed;
    for (const part of parts) if (!list.includes(part.number)) list.push(part.number);
    return file;
  }

  /** The file in which the record lies; without an ISN, the one for a new record. */
  private fileWithRecord(user: User, number: number, isn: number | undefined, updating: boolean): AdabasFile {
    const file = this.fileFor(user, number, updating);
    if (file.fcb.ciphered && user.utility === undefined) file.requireCode(user.code);
    return componentFor(file, isn);
  }

  private requireUnlocked(user: User, number: number, updating: boolean): void {
    const { state, utilities } = this.nucleus;
    const isNew = !user.accessed.includes(number) && !user.updated.includes(number);
    const lock = state.fileLocks[number];
    const barred = lock === "LOCKF" || (lock === "ALOCKF" ? isNew : lock !== undefined && user.utility === undefined);
    if (barred) throw new Response(RESPONSE.fileUnavailable, messages.fileLockedByOperator(number, lock ?? ""));
    const utility = utilities.find(
      ({ lock, files, jobId }) =>
        jobId !== user.jobId &&
        (lock === "EXF" || (lock === "EXU" && updating)) &&
        (files === "all" || files.includes(number)),
    );
    if (utility)
      throw new Response(RESPONSE.fileLocked, messages.fileInUseByUtility(number, utility.utility, utility.jobName));
  }

  private fileToChange(user: User, number: number, isn?: number, fields?: Buffer): AdabasFile {
    const { state, transactions } = this.nucleus;
    if (state.ending && !this.isInTransaction)
      throw new Response(RESPONSE.notActive, messages.nucleusEnding(state.identity.dbid));
    if (state.settings.READONLY)
      throw new Response(RESPONSE.notAllowed, messages.readOnly(`database ${state.identity.dbid}`));
    const file = this.fileWithRecord(user, number, isn, true);
    if (file.fcb.readOnly && user.utility === undefined)
      throw new Response(RESPONSE.fileLocked, messages.readOnly(`file ${number}`));
    const holder = isn === undefined ? undefined : transactions.holderOf(file.number, isn);
    if (holder !== undefined && holder !== this.id)
      throw new Response(RESPONSE.recordHeld, messages.held(`ISN ${isn} of file ${number}`));
    if (fields && transactions.holderOfValueIn(file, fields, this.id) !== undefined) {
      throw new Response(RESPONSE.duplicateValue, messages.held(`a unique value of the record in file ${number}`));
    }
    if (fields && user.utility === undefined) requireUniqueAcross(file, isn, fields);
    return file;
  }

  /** Work could not hold all the empty address converter blocks before a distant ISN, so they are flushed in steps. */
  private approach(file: AdabasFile, isn: number, fields: Buffer): void {
    if (isn <= file.topIsn + 1) return;
    const { protection } = this.nucleus;
    file.requireStorable(fields);
    while (file.addresses.approach(isn, ADDRESS_BLOCKS_PER_STEP)) {
      protection?.flushIfDue();
      if (this.nucleus.isLogBlocked) this.giveUp("the protection logs filled up while the address converter grew");
    }
  }

  /** Makes an update and protects it, if Work has room for it. Returns its ISN. */
  private change(
    user: User,
    file: AdabasFile,
    after: Buffer | undefined,
    make: () => { readonly isn: number; readonly before?: Buffer },
  ): number {
    const { nucleus } = this;
    const { database, protection, transactions } = nucleus;
    protection?.makeRoom(after?.length ?? 0);
    let shortage: string | undefined;
    try {
      const { isn, before } = database.atomically(() => {
        const { fcb } = file;
        const made = make();
        const images = { before: made.before, after };
        if (growthOf(images) > 0) requireBackoutRoom(transactions, this.id, file, fcb);
        shortage = protection?.shortageFor(bytesOnWork(images), transactions.bytes);
        if (shortage) throw new Failure(messages.backedOut(shortage));
        return made;
      });
      user.transactionBeganAt ??= user.lastCommandAt;
      const images = { before: before && Buffer.from(before), after };
      nucleus.noteUpdate({ kind: "update", user: this.id, file: file.number, isn, ...images, undoes: false });
      return isn;
    } catch (error) {
      if (shortage) this.giveUp(shortage);
      throw error;
    }
  }

  private giveUp(reason: string): never {
    this.nucleus.backOut(this.id);
    throw new Response(RESPONSE.backedOut, messages.backedOut(reason));
  }
}
