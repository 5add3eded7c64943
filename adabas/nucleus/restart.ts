/** Beginning a session, with an autorestart if the last one did not end, and going on with a suspended one. */
import { Failure } from "../../datasets/failure.js";
import type { Gcb } from "../blocks/gcb.js";
import type { BlockStore } from "../blocks/store.js";
import { type Checkpoint, listCheckpoints } from "../checkpoints.js";
import { Database } from "../database.js";
import { isSameSession } from "../log/blocks.js";
import type { LogDataset } from "../log/log-dataset.js";
import type { LogEnd } from "../log/log-writer.js";
import { openingText } from "../log/opening.js";
import { decodeRecord, sequenceOf } from "../log/records.js";
import { workDoesNotBelong, workLost } from "./messages.js";
import type { Nucleus } from "./nucleus.js";
import { setRecord, withCipher } from "./transactions.js";
import type { Work } from "./work.js";

/** Completes a flush that was cut off, and checks that Work goes with the database. Returns whether an autorestart is pending. */
export function prepareRestart(disk: BlockStore, work: Work): boolean {
  const { header } = work;
  const before = new Database(disk).gcb;
  const isOurs = header.dbid === before.dbid && [before.plogNumber, before.plogNumber + 1].includes(header.plogNumber);
  if (isOurs && header.imagesPending) {
    for (const { tag, record } of work.entries()) {
      const image = tag === "image" ? decodeRecord(record) : undefined;
      if (image?.kind === "image") disk.write(image.component, image.rabn, image.block);
    }
    disk.sync();
    work.noteImagesWritten();
  }
  const { gcb, dib } = new Database(disk);
  const pending = dib.state.autorestartPending;
  if (header.dbid === 0) {
    if (pending) throw new Failure(workLost());
    return false;
  }
  if (header.dbid !== gcb.dbid || header.plogNumber !== gcb.plogNumber || header.sessionEnded === pending) {
    throw new Failure(workDoesNotBelong(header.dbid, header.plogNumber, gcb.dbid, gcb.plogNumber));
  }
  return pending;
}

/** Takes up Work's generation: its open transactions, the updates since the flush, and what the log has not got. */
function takeUp(
  { database, transactions, parts }: Nucleus,
  loggedSequence: number,
): { redone: number; lastSequence: number } {
  let [redone, lastSequence] = [0, 0];
  for (const { tag, record } of parts.work?.entries() ?? []) {
    if (tag === "image") continue;
    lastSequence = Math.max(lastSequence, sequenceOf(record));
    if (tag !== "open" && sequenceOf(record) > loggedSequence) parts.log?.queue.push(Buffer.from(record));
    if (tag === "queued") continue;
    const entry = decodeRecord(Buffer.from(record));
    if (entry.kind === "commit" || entry.kind === "backout") transactions.end(entry.user);
    if (entry.kind !== "update") continue;
    const update = withCipher(database, entry, false);
    if (tag === "new") database.mustSucceed(() => setRecord(database.file(update.file), update.isn, update.after));
    if (tag === "new") redone++;
    transactions.note(update);
  }
  return { redone, lastSequence };
}

export function resumeSession(nucleus: Nucleus): void {
  takeUp(nucleus, nucleus.state.protectionLog?.lastSequence ?? Infinity);
  nucleus.parts.work?.reopen();
}

export interface Autorestart {
  readonly redoneUpdates: number;
  readonly backedOutTransactions: number;
}

/** What shows how far a failed session's log came, beside the logs of the new one. */
export interface FormerLogs {
  /** Those that ADDPLOG may have given it. */
  readonly datasets: readonly LogDataset[];
  readonly sequential: LogEnd | undefined;
}

/**
 * `claim` makes the changes that mark the database as this session's. They go to the disks in one flush with the
 * redone updates, so an autorestart that is itself cut off can be done again. `former` is given for an autorestart.
 */
export function beginSession(
  nucleus: Nucleus,
  claim: (database: Database) => void,
  former: FormerLogs | undefined,
): Autorestart | undefined {
  const { database, protection, state } = nucleus;
  const { log, commandLog, work } = nucleus.parts;
  const logs = [...(log?.datasets ?? []), ...(former?.datasets ?? [])];
  for (const dataset of [...logs, ...(commandLog?.datasets ?? [])]) dataset.closeAbandoned();
  const end = former && endOfLog(database.gcb, logs, former.sequential);
  const logsAll = log !== undefined && !state.logsOnlySaves;
  const inherited = state.restartedAt === undefined ? undefined : work?.header.opening;
  if (inherited && end) log?.goOnFrom(end);
  const replay = inherited ?? openingText(database.gcb, former && (end?.lastBlock ?? 0));
  // Data sets that a sequential log replaces are not in the job, and are taken to have received everything.
  const logged = end?.lastSequence ?? (inherited || log?.medium.kind === "datasets" ? 0 : Infinity);
  const takenUp = former && takeUp(nucleus, logsAll ? logged : Infinity);
  if (protection && takenUp) protection.sequence = Math.max(takenUp.lastSequence, end?.lastSequence ?? 0);
  if (protection) protection.opening = logsAll ? replay : "";
  claim(database);
  nucleus.flush();
  const open = nucleus.transactions.users;
  for (const user of open) nucleus.backOut(user);
  for (const { name, type, job, detail, time } of log ? offlineCheckpoints(database) : []) {
    protection?.recordWithFlush({ kind: "checkpoint", name, type, job, detail, replay: "" }, time);
  }
  if (protection) protection.opening = undefined;
  nucleus.checkpoint({ name: "SYNC", type: 0x01, detail: "SESSION OPEN", replay });
  return takenUp && { redoneUpdates: takenUp.redone, backedOutTransactions: open.length };
}

/** Those of the utilities that have run since the last session, and that no log has yet. */
function offlineCheckpoints(database: Database): Checkpoint[] {
  const { checkpointFile } = database.gcb;
  if (!database.hasFile(checkpointFile) || database.file(checkpointFile).fcb.status !== "ready") return [];
  let found: Checkpoint[] = [];
  for (const checkpoint of listCheckpoints(database)) {
    if (checkpoint.name === "SYNC") found = [];
    else if (checkpoint.name === "SYNP" && checkpoint.block === 0) found.push(checkpoint);
  }
  return found;
}

/** Of the database's last session, if anything shows it. */
function endOfLog(gcb: Gcb, logs: readonly LogDataset[], sequential: LogEnd | undefined): LogEnd | undefined {
  const ends = logs.map(({ header }) => ({ ...header, lastBlock: header.firstBlockNumber + header.blocks - 1 }));
  return [...ends, ...(sequential ? [sequential] : [])]
    .filter((end) => isSameSession(end, { ...gcb, startedAt: gcb.sessionStartedAt }))
    .sort((one, other) => one.lastBlock - other.lastBlock || one.lastSequence - other.lastSequence)
    .at(-1);
}
