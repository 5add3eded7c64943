/**
 * DDFILEA: files without their blocks, so that they can be stored on any device. The layout is this emulator's own.
 * Integers are unsigned and big-endian. It is one stream of entries, cut into variable-length records anywhere.
 *
 *   offset  bytes  field
 *        0      1  kind
 *        1      4  length of the rest
 *        5      4  a number, by kind
 *        9    ...  bytes, by kind
 *
 *   kind          number                          bytes
 *   1 header      version                         "IRDORD", then 1 if Data Storage follows plus 2 if the Associator does
 *   2 definition  length of the FCB               block sizes of ASSO and DATA (2 each), AC and AC2 ISNs (4 each), FCB, FDT
 *   3 file        file number                     none
 *   4 record      ISN                             compressed fields, ciphered if the file is
 *   5 address     ISN                             Data Storage RABN (4); only without records
 *   6 address     secondary ISN                   likewise
 *   7 descriptor  its name's two bytes            none
 *   8 value       ISN                             key; ascending within the descriptor
 *   9 trailer     CRC-32 of the entries before    none
 *  10 record      ISN                             likewise, with references in place of its values in the LOB file
 *
 * The header and all definitions come first, so that space can be allocated before a record is read.
 */
import { crc32 } from "../../datasets/checksum.js";
import { decodeFcb, encodeFcb, type Fcb } from "../../adabas/blocks/fcb.js";
import { decodeFieldTable, encodeFieldTable, type FieldTable } from "../../adabas/fields/index.js";
import { newerFormat } from "../../adabas/fields/messages.js";
import { ebcdic } from "../../datasets/ebcdic.js";
import { Failure } from "../../datasets/failure.js";
import type { Sink } from "../../datasets/formats.js";
import { breathe, RECORDS_PER_BREATH, type Task } from "../task.js";
import { notReorderFile } from "./messages.js";

export const KIND = {
  header: 1,
  definition: 2,
  file: 3,
  record: 4,
  AC: 5,
  AC2: 6,
  descriptor: 7,
  value: 8,
  trailer: 9,
  baseRecord: 10,
} as const;

const MAGIC = ebcdic.encode("IRDORD");
const VERSION = 1;
const HEAD_BYTES = 9;
const DEFINITION_BYTES = 12;
const NOTHING = Buffer.alloc(0);

/** Which parts of the files a function rewrites. */
export interface Parts {
  readonly data: boolean;
  readonly associator: boolean;
}

export interface FileDefinition {
  readonly fcb: Fcb;
  readonly table: FieldTable;
  /** Of the blocks that the FCB's extents counted. */
  readonly blockSizes: { readonly ASSO: number; readonly DATA: number };
  readonly maxIsns: { readonly AC: number; readonly AC2: number };
}

export interface Entry {
  readonly kind: number;
  readonly number: number;
  readonly bytes: Buffer;
}

export class ReorderWriter {
  private readonly piece: Buffer;
  private readonly head = Buffer.alloc(HEAD_BYTES);
  private length = 0;
  private checksum = 0;

  constructor(
    private readonly sink: Sink,
    pieceBytes: number,
    { data, associator }: Parts,
  ) {
    this.piece = Buffer.alloc(pieceBytes);
    this.write(KIND.header, VERSION, Buffer.of(...MAGIC, Number(data) + 2 * Number(associator)));
  }

  /** `fcbBytes` is the size of a block that holds the FCB. */
  define({ fcb, table, blockSizes, maxIsns }: FileDefinition, fcbBytes: number): void {
    const figures = Buffer.alloc(DEFINITION_BYTES);
    figures.writeUInt16BE(blockSizes.ASSO, 0);
    figures.writeUInt16BE(blockSizes.DATA, 2);
    figures.writeUInt32BE(maxIsns.AC, 4);
    figures.writeUInt32BE(maxIsns.AC2, 8);
    this.write(KIND.definition, fcbBytes, Buffer.concat([figures, encodeFcb(fcb, fcbBytes), encodeFieldTable(table)]));
  }

  write(kind: number, number: number, bytes: Buffer = NOTHING): void {
    this.head[0] = kind;
    this.head.writeUInt32BE(4 + bytes.length, 1);
    this.head.writeUInt32BE(number, 5);
    this.append(this.head);
    this.append(bytes);
  }

  /** The trailer is a record of its own. */
  close(): void {
    this.flush();
    this.write(KIND.trailer, this.checksum);
    this.flush();
    this.sink.close();
  }

  private append(bytes: Buffer): void {
    for (let at = 0; at < bytes.length;) {
      if (this.length === this.piece.length) this.flush();
      const copied = bytes.copy(this.piece, this.length, at);
      this.length += copied;
      at += copied;
    }
  }

  private flush(): void {
    const filled = this.piece.subarray(0, this.length);
    this.checksum = crc32(filled, this.checksum);
    if (filled.length > 0) this.sink.write(filled);
    this.length = 0;
  }
}

const unusable = (why: string): Failure => new Failure(notReorderFile(why), { file: "DDFILEA" });

/** Reads the data set to its end, and fails unless it is whole. Returns its length. */
export function* verifyReorderFile(records: Iterable<Buffer>): Task<number> {
  let count = 0;
  let checksum = 0;
  let total = 0;
  let last: Buffer | undefined;
  for (const record of records) {
    if (last) checksum = crc32(last, checksum);
    else checkHeader(record);
    last = record;
    total += record.length;
    if (++count % RECORDS_PER_BREATH === 0) yield* breathe();
  }
  if (!last) throw unusable("it is empty");
  if (last.length !== HEAD_BYTES || last[0] !== KIND.trailer) throw unusable("its end is missing");
  if (last.readUInt32BE(5) !== checksum) throw unusable("its checksum is wrong");
  return total;
}

function checkHeader(record: Buffer): void {
  if (record[0] !== KIND.header || !record.subarray(HEAD_BYTES, HEAD_BYTES + MAGIC.length).equals(MAGIC)) {
    throw unusable("ADAORD did not write it");
  }
  if (record.readUInt32BE(5) > VERSION) throw new Failure(newerFormat("DDFILEA", record.readUInt32BE(5)));
}

/** The data set must have been verified. */
export function* readEntries(records: Iterable<Buffer>): Iterable<Entry> {
  let rest: Buffer = NOTHING;
  for (const record of records) {
    const bytes = rest.length === 0 ? record : Buffer.concat([rest, record]);
    let at = 0;
    while (at + HEAD_BYTES <= bytes.length) {
      const end = at + 5 + bytes.readUInt32BE(at + 1);
      if (end > bytes.length) break;
      yield {
        kind: bytes.readUInt8(at),
        number: bytes.readUInt32BE(at + 5),
        bytes: bytes.subarray(at + HEAD_BYTES, end),
      };
      at = end;
    }
    rest = bytes.subarray(at);
  }
}

export function readDirectory(records: Iterable<Buffer>): { parts: Parts; files: FileDefinition[] } {
  const files: FileDefinition[] = [];
  let flags = 0;
  for (const { kind, number, bytes } of readEntries(records)) {
    if (kind === KIND.header) {
      flags = bytes.readUInt8(MAGIC.length);
      continue;
    }
    if (kind !== KIND.definition) break;
    files.push({
      blockSizes: { ASSO: bytes.readUInt16BE(0), DATA: bytes.readUInt16BE(2) },
      maxIsns: { AC: bytes.readUInt32BE(4), AC2: bytes.readUInt32BE(8) },
      fcb: decodeFcb(bytes.subarray(DEFINITION_BYTES, DEFINITION_BYTES + number), 0),
      table: decodeFieldTable(bytes.subarray(DEFINITION_BYTES + number)),
    });
  }
  return { parts: { data: (flags & 1) !== 0, associator: (flags & 2) !== 0 }, files };
}
