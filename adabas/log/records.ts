/**
 * A record of the protection log, of the command log, or on Work. The layout is this emulator's own.
 *
 *   offset  bytes  field
 *        0      1  kind: 1 update, 2 commit, 3 backout, 4 checkpoint, 5 block image, 6 command
 *        1      1  update: X'80' has a before image, X'40' has an after image, X'20' undoes an earlier update,
 *                  X'10' the images are ciphered
 *                  block image: X'01' Data Storage
 *        2      6  sequence number, ascending within a nucleus session
 *        8      6  time
 *       14      4  user; for a block image the RABN
 *       18    ...  update: file (2), ISN (4), length of the before image (4), before image, after image
 *                  commit: number of updates in the transaction (4)
 *                  checkpoint: name (4), type (1), job (8), length of the detail (2), detail, text to replay
 *                  block image: the block
 *                  command: code (2), file (2), ISN (4), response (2)
 *
 *   L1  The log holds history as it happened: a transaction that is backed out shows its updates, then the updates
 *       that undo them, then a backout record.
 *   L2  An autorestart logs its backouts ahead of the new session's SYNC. What is still open at a SYNC was never
 *       committed and never reached the database.
 *   L3  The SYNP checkpoints of utilities that ran between two sessions are logged ahead of the later one's SYNC, with
 *       the times at which they were written.
 *   L4  The text to replay of a session's first SYNC says which state the session found; see opening.ts.
 */
import { ebcdic } from "../../datasets/ebcdic.js";
import { DamagedData } from "../../datasets/failure.js";
import { bufferOf } from "../../datasets/host/host.js";
import type { Component } from "../blocks/geometry.js";
import { damagedLog } from "./messages.js";

/** The images are a record's compressed fields. Without `before` it was stored, and without `after` deleted. */
export interface Update {
  readonly kind: "update";
  readonly user: number;
  readonly file: number;
  readonly isn: number;
  readonly before: Buffer | undefined;
  readonly after: Buffer | undefined;
  readonly undoes: boolean;
  /** On a log, the images of a ciphered file are ciphered as its records are. */
  readonly ciphered?: boolean;
}

export interface LoggedCheckpoint {
  readonly kind: "checkpoint";
  readonly name: string;
  readonly type: number;
  readonly job: string;
  readonly detail: string;
  /** What REGENERATE needs to do the function again; "" if there is nothing to repeat. */
  readonly replay: string;
}

export interface BlockImage {
  readonly kind: "image";
  readonly component: Component;
  readonly rabn: number;
  readonly block: Buffer;
}

export interface LoggedCommand {
  readonly kind: "command";
  readonly user: number;
  readonly code: string;
  readonly file: number;
  readonly isn: number;
  readonly response: number;
}

export type LogEntry =
  | Update
  /** `updates` shows whether a log has all of a committed transaction. */
  | { readonly kind: "commit" | "backout"; readonly user: number; readonly updates?: number }
  | LoggedCheckpoint
  | BlockImage
  | LoggedCommand;
export type LogRecord = LogEntry & { readonly sequence: number; readonly time: number };

const KINDS = [undefined, "update", "commit", "backout", "checkpoint", "image", "command"] as const;
const HEADER_BYTES = 18;
const [HAS_BEFORE, HAS_AFTER, UNDOES, CIPHERED, IN_DATA] = [0x80, 0x40, 0x20, 0x10, 0x01];

/** The record may be a part of `scratch`. */
export function encodeRecord(entry: LogEntry, sequence: number, time: number, scratch?: Buffer): Buffer {
  const start = (flags: number, number: number, bodyBytes: number): Buffer => {
    const bytes = bufferOf(HEADER_BYTES + bodyBytes, scratch);
    bytes[0] = KINDS.indexOf(entry.kind);
    bytes[1] = flags;
    bytes.writeUIntBE(sequence, 2, 6);
    bytes.writeUIntBE(time, 8, 6);
    bytes.writeUInt32BE(number, 14);
    return bytes;
  };
  switch (entry.kind) {
    case "commit":
    case "backout": {
      const bytes = start(0, entry.user, entry.updates === undefined ? 0 : 4);
      if (entry.updates !== undefined) bytes.writeUInt32BE(entry.updates, HEADER_BYTES);
      return bytes;
    }
    case "update": {
      const { before, after } = entry;
      const flags =
        (before ? HAS_BEFORE : 0) |
        (after ? HAS_AFTER : 0) |
        (entry.undoes ? UNDOES : 0) |
        (entry.ciphered ? CIPHERED : 0);
      const beforeBytes = before?.length ?? 0;
      const bytes = start(flags, entry.user, 10 + beforeBytes + (after?.length ?? 0));
      bytes.writeUInt16BE(entry.file, 18);
      bytes.writeUInt32BE(entry.isn, 20);
      bytes.writeUInt32BE(beforeBytes, 24);
      before?.copy(bytes, 28);
      after?.copy(bytes, 28 + beforeBytes);
      return bytes;
    }
    case "checkpoint": {
      const bytes = start(0, 0, 15 + entry.detail.length + entry.replay.length);
      ebcdic.encode(entry.name, 4).copy(bytes, 18);
      bytes[22] = entry.type;
      ebcdic.encode(entry.job, 8).copy(bytes, 23);
      bytes.writeUInt16BE(entry.detail.length, 31);
      ebcdic.encode(entry.detail + entry.replay).copy(bytes, 33);
      return bytes;
    }
    case "image": {
      const bytes = start(entry.component === "DATA" ? IN_DATA : 0, entry.rabn, entry.block.length);
      entry.block.copy(bytes, HEADER_BYTES);
      return bytes;
    }
    case "command": {
      const bytes = start(0, entry.user, 10);
      ebcdic.encode(entry.code, 2).copy(bytes, 18);
      bytes.writeUInt16BE(entry.file, 20);
      bytes.writeUInt32BE(entry.isn, 22);
      bytes.writeUInt16BE(entry.response, 26);
      return bytes;
    }
  }
}

export const kindOf = (record: Buffer): LogEntry["kind"] | undefined => KINDS[record.readUInt8(0)];
export const sequenceOf = (record: Buffer): number => record.readUIntBE(2, 6);
export const timeOf = (record: Buffer): number => record.readUIntBE(8, 6);

/** The images share memory with `bytes`. */
export function decodeRecord(bytes: Buffer): LogRecord {
  const kind = bytes.length < HEADER_BYTES ? undefined : kindOf(bytes);
  const least = { update: 28, checkpoint: 33, command: 28, commit: 0, backout: 0, image: 0 };
  if (!kind || bytes.length < least[kind]) throw new DamagedData(damagedLog("a record is of no known kind"));
  const flags = bytes.readUInt8(1);
  const user = bytes.readUInt32BE(14);
  const stamp = { sequence: sequenceOf(bytes), time: timeOf(bytes) };
  const text = (from: number, to?: number): string => ebcdic.decode(bytes.subarray(from, to));
  switch (kind) {
    case "commit":
    case "backout":
      return { kind, user, ...(bytes.length >= 22 && { updates: bytes.readUInt32BE(HEADER_BYTES) }), ...stamp };
    case "update": {
      const middle = 28 + bytes.readUInt32BE(24);
      const before = flags & HAS_BEFORE ? bytes.subarray(28, middle) : undefined;
      const after = flags & HAS_AFTER ? bytes.subarray(middle) : undefined;
      const undoes = (flags & UNDOES) !== 0;
      return {
        kind,
        user,
        file: bytes.readUInt16BE(18),
        isn: bytes.readUInt32BE(20),
        before,
        after,
        undoes,
        ...((flags & CIPHERED) !== 0 && { ciphered: true }),
        ...stamp,
      };
    }
    case "checkpoint": {
      const middle = 33 + bytes.readUInt16BE(31);
      const [name, job] = [text(18, 22).trimEnd(), text(23, 31).trimEnd()];
      return { kind, name, type: bytes.readUInt8(22), job, detail: text(33, middle), replay: text(middle), ...stamp };
    }
    case "image":
      return {
        kind,
        component: flags & IN_DATA ? "DATA" : "ASSO",
        rabn: user,
        block: bytes.subarray(HEADER_BYTES),
        ...stamp,
      };
    case "command": {
      const [file, isn, response] = [bytes.readUInt16BE(20), bytes.readUInt32BE(22), bytes.readUInt16BE(26)];
      return { kind, user, code: text(18, 20), file, isn, response, ...stamp };
    }
  }
}
