/**
 * Reads a sequential log: what a nucleus, PLCOPY or COPY wrote, or several of those concatenated.
 * Every function takes the log's blocks, which are the records of the input file.
 */
import { Failure } from "../../datasets/failure.js";
import { isSameSession, type LogBlockHeader, type LogIdentity, readLogBlockHeader, unpack } from "./blocks.js";
import * as messages from "./messages.js";
import { type BlockImage, decodeRecord, type LogEntry, type LogRecord } from "./records.js";

export interface PlacedRecord {
  readonly record: LogRecord;
  readonly session: LogIdentity;
  /** In which the record starts. */
  readonly block: number;
}

/** Blocks of one session that follow each other in the input. */
export interface Stretch {
  readonly session: LogIdentity;
  readonly firstBlock: number;
  lastBlock: number;
}

export function endsSession(entry: LogEntry): boolean {
  return entry.kind === "checkpoint" && entry.name === "SYNS" && entry.type === 0x5b;
}

/** Checks each block's checksum, and nothing else. */
export function* placedRecords(blocks: Iterable<Buffer>): Iterable<PlacedRecord> {
  for (const { bytes, header } of unpack(blocks)) {
    yield { record: decodeRecord(bytes), session: header, block: header.blockNumber };
  }
}

/** Adds a block to the list of what an input holds. */
function noteBlock(stretches: Stretch[], header: LogBlockHeader): void {
  const last = stretches.at(-1);
  if (last && isSameSession(last.session, header) && header.blockNumber === last.lastBlock + 1) last.lastBlock++;
  else stretches.push({ session: header, firstBlock: header.blockNumber, lastBlock: header.blockNumber });
}

export function describeBlocks(plogNumber: number, first: number, last: number): string {
  return `${first === last ? `block ${first}` : `blocks ${first}-${last}`} of PLOG ${plogNumber}`;
}

export function describeStretches(stretches: readonly Stretch[]): string {
  const each = stretches.map(({ session, firstBlock, lastBlock }) =>
    describeBlocks(session.plogNumber, firstBlock, lastBlock),
  );
  return each.join(", ") || "no log blocks";
}

/** Fails for stretches out of order, and then for a gap. Whether a session's end is missing shows only in its records. */
export function requireUnbroken(stretches: readonly Stretch[], { gapsAllowed = false } = {}): void {
  const pairs = stretches.slice(1).map((next, index) => [stretches[index] as Stretch, next] as const);
  for (const [previous, next] of pairs) {
    const later = next.session.startedAt - previous.session.startedAt || next.firstBlock - previous.lastBlock;
    if (later <= 0) throw new Failure(messages.logOutOfOrder(describeStretches([next]), describeStretches([previous])));
  }
  const gap = gapsAllowed ? undefined : firstGap(stretches);
  if (gap) throw new Failure(messages.logGap(gap));
}

/** Describes the first blocks that are missing between stretches that are in order. */
export function firstGap(stretches: readonly Stretch[]): string | undefined {
  for (const [index, { session, firstBlock }] of stretches.slice(1).entries()) {
    const previous = stretches[index] as Stretch;
    const expected = isSameSession(previous.session, session) ? previous.lastBlock + 1 : 1;
    if (firstBlock !== expected) return describeBlocks(session.plogNumber, expected, firstBlock - 1);
  }
  return undefined;
}

/** Reads all blocks, and says what they are. It fails for damage, and for a block of a database other than `dbid`. */
export function surveyLog(blocks: Iterable<Buffer>, dbid?: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (const block of blocks) {
    const header = readLogBlockHeader(block);
    if (dbid !== undefined && header.dbid !== dbid) throw new Failure(messages.foreignLog(header.dbid, dbid));
    noteBlock(stretches, header);
  }
  return stretches;
}

/** The records, with a failure at the end of a sequential log that its nucleus left open and COPY has not closed. */
export function* closedRecords(blocks: Iterable<Buffer>): Iterable<PlacedRecord> {
  let open: LogIdentity | undefined;
  let ended: LogIdentity | undefined;
  for (const { bytes, header } of unpack(blocks)) {
    if (open && !isSameSession(open, header)) break;
    const record = decodeRecord(bytes);
    if (endsSession(record)) ended = header;
    open = header.uncopied && !(ended && isSameSession(ended, header)) ? header : undefined;
    yield { record, session: header, block: header.blockNumber };
  }
  if (open) throw new Failure(messages.logNotClosed(open.plogNumber));
}

/** Where an online save began. */
export interface SaveStart {
  readonly dbid: number;
  readonly plogNumber: number;
  /** The block of its SYN1 or SYN4. */
  readonly startBlock: number;
  /** If it is known. It tells apart two sessions with one number. */
  readonly startedAt?: number;
}

export interface LoggedSave extends SaveStart {
  readonly startedAt: number;
  readonly name: "SYN1" | "SYN4";
  readonly job: string;
  readonly time: number;
  /** The block of its SYN2 or SYN5; 0 if the input does not lead up to one. */
  endBlock: number;
  /** The log shows that it never came to its end. */
  failed: boolean;
  images: number;
}

const ENDS = { SYN1: "SYN2", SYN4: "SYN5" } as const;

/** What a record means to the online save that is under way. Only one can be, so another's start ends it. */
export function effectOnSave(entry: LogEntry, start: LoggedSave["name"]): "ends" | "fails" | undefined {
  if (entry.kind !== "checkpoint") return undefined;
  if (entry.name === ENDS[start]) return "ends";
  return entry.name in ENDS || endsSession(entry) ? "fails" : undefined;
}

/** The online saves that begin among these records. */
export function findSaves(records: Iterable<PlacedRecord>): LoggedSave[] {
  const saves: LoggedSave[] = [];
  let open: LoggedSave | undefined;
  for (const { record, session, block } of records) {
    if (open && !isSameSession(open, session)) open = undefined;
    if (open && record.kind === "image") open.images++;
    const effect = open && effectOnSave(record, open.name);
    if (open && effect) Object.assign(open, effect === "ends" ? { endBlock: block } : { failed: true });
    if (effect) open = undefined;
    if (record.kind !== "checkpoint" || (record.name !== "SYN1" && record.name !== "SYN4")) continue;
    const { dbid, plogNumber, startedAt } = session;
    const begun = { name: record.name, job: record.job, time: record.time, startBlock: block } as const;
    saves.push((open = { dbid, plogNumber, startedAt, ...begun, endBlock: 0, failed: false, images: 0 }));
  }
  return saves;
}

/**
 * Fails unless the input holds this save from its first checkpoint to its last, unbroken. Other sessions, and gaps
 * elsewhere, do no harm. Call it before the first write; then `imagesOfSave` cannot fail.
 */
export function requireSave(read: () => Iterable<Buffer>, start: SaveStart): LoggedSave {
  const { dbid, plogNumber, startBlock, startedAt } = start;
  const stretches = surveyLog(read(), dbid);
  const isOfSession = (session: LogIdentity): boolean =>
    session.plogNumber === plogNumber && session.startedAt === (startedAt ?? session.startedAt);
  const blocks = blocksWhere(read(), isOfSession);
  const save = findSaves(closedRecords(blocks)).findLast((each) => each.startBlock === startBlock);
  const place = `block ${startBlock} of PLOG ${plogNumber}`;
  if (!save) {
    const wanted = `the start of an online save at ${place}`;
    throw new Failure(messages.checkpointNotOnLog(wanted, describeStretches(stretches)));
  }
  const own = stretches.filter(
    ({ session, firstBlock, lastBlock }) =>
      isSameSession(session, save) && lastBlock >= startBlock && firstBlock <= (save.endBlock || Infinity),
  );
  requireUnbroken(own);
  if (save.endBlock !== 0) return save;
  if (save.failed) throw new Failure(messages.saveNotEnded(`${save.name} at ${place}`, ENDS[save.name]));
  const wanted = `the ${ENDS[save.name]} of the online save that began at ${place}`;
  throw new Failure(messages.checkpointNotOnLog(wanted, describeStretches(stretches)));
}

/** In the order in which they were written, so a later image of a block replaces an earlier one. */
export function* imagesOfSave(
  blocks: Iterable<Buffer>,
  save: LogIdentity & Pick<LoggedSave, "startBlock" | "endBlock">,
): Iterable<BlockImage> {
  const isWithin = (header: LogBlockHeader): boolean =>
    isSameSession(header, save) && header.blockNumber >= save.startBlock && header.blockNumber < save.endBlock;
  for (const { record } of placedRecords(blocksWhere(blocks, isWithin))) if (record.kind === "image") yield record;
}

export function* blocksWhere(blocks: Iterable<Buffer>, wanted: (header: LogBlockHeader) => boolean): Iterable<Buffer> {
  for (const block of blocks) if (wanted(readLogBlockHeader(block))) yield block;
}
