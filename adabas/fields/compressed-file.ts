/**
 * The sequential data set that ADACMP COMPRESS and ADAULD write. The layout is this emulator's own. Integers are
 * unsigned and big-endian; text is EBCDIC. It is a header, any number of records, and a trailer.
 *
 * Each of these entries takes one variable-length record, or several pieces if it is too long for one:
 *
 *   offset  bytes  field
 *        0      1  H header, R record, I record with ISN, T trailer
 *        1      1  1 if another piece follows, else 0
 *        2    ...  the next bytes of the entry
 *
 *   H  "IRDCMP" (6), version (1), flags (1: X'01' ISNs, X'02' spanned, X'04' ciphered), if ciphered the key (6),
 *      the FDT
 *   R  compressed fields
 *   I  ISN (4), compressed fields
 *   T  number of records (6), CRC-32 of all earlier pieces (4)
 *
 * The writer ciphers the fields and the reader deciphers them, each by the record's number in its data set.
 *
 * Checked by the reader:
 *   C1  The trailer is there, and its number and checksum are right.
 *   C2  After a trailer comes the end, or a header equal to the first.
 */
import { RunningChecksum } from "../../datasets/checksum.js";
import { ebcdic } from "../../datasets/ebcdic.js";
import { DamagedData, Failure } from "../../datasets/failure.js";
import type { Sink } from "../../datasets/formats.js";
import { ByteWriter, Span } from "./bytes.js";
import { cipher, KEY_BYTES } from "./cipher.js";
import { decodeFieldTable, encodeFieldTable } from "./field-table-codec.js";
import type { FieldTable } from "./field-table.js";
import { damagedCompressedFile, newerFormat, notCompressedFile, unequalInputs } from "./messages.js";

export interface CompressedFileHeader {
  readonly table: FieldTable;
  /** Every record carries an ISN: the data set comes from ADAULD, or from ADACMP with USERISN. */
  readonly hasIsns: boolean;
  /** Records may be longer than a Data Storage block. */
  readonly spanned: boolean;
  readonly ciphered: boolean;
  readonly cipherKey?: number;
}

export interface CompressedRecord {
  readonly isn: number | undefined;
  readonly fields: Buffer;
}

const MAGIC = ebcdic.encode("IRDCMP");
const VERSION = 1;
const KIND = { header: 0xc8, record: 0xd9, recordWithIsn: 0xc9, trailer: 0xe3 };
const FLAG = { hasIsns: 1, spanned: 2, ciphered: 4 };
const PIECE_PREFIX = 2;
const TABLE_OFFSET = MAGIC.length + 2;
const TRAILER_BYTES = 10;
/** With less room the reader could not tell a header by its first piece. */
export const SHORTEST_PIECE = PIECE_PREFIX + TRAILER_BYTES;

export class CompressedFileWriter {
  private readonly entry = new ByteWriter();
  private readonly span = new Span();
  private readonly checksum = new RunningChecksum();
  private records = 0;

  /** `pieceBytes` is the longest record that the sink takes, without its descriptor. */
  constructor(
    private readonly sink: Sink,
    private readonly header: CompressedFileHeader,
    private readonly pieceBytes: number,
  ) {
    if (pieceBytes < SHORTEST_PIECE) throw new Error(`pieces of ${pieceBytes} bytes are too short`);
    const { table, hasIsns, spanned, ciphered, cipherKey = 0 } = header;
    const key = Buffer.alloc(ciphered ? KEY_BYTES : 0);
    if (ciphered) key.writeUIntBE(cipherKey, 0, KEY_BYTES);
    const flags = (hasIsns ? FLAG.hasIsns : 0) | (spanned ? FLAG.spanned : 0) | (ciphered ? FLAG.ciphered : 0);
    this.writeEntry(KIND.header, Buffer.concat([MAGIC, Buffer.of(VERSION, flags), key, encodeFieldTable(table)]));
  }

  write(fields: Buffer, isn?: number): void {
    if (this.header.hasIsns !== (isn !== undefined)) throw new Error("the record and the header disagree on ISNs");
    const { ciphered, cipherKey = 0 } = this.header;
    this.records++;
    const bytes = ciphered ? cipher(cipherKey, this.records, fields) : fields;
    this.writeEntry(isn === undefined ? KIND.record : KIND.recordWithIsn, bytes, isn);
  }

  /** Writes the trailer and closes the sink. Without it, no reader takes the data set for whole. */
  close(): void {
    const trailer = Buffer.alloc(TRAILER_BYTES);
    trailer.writeUIntBE(this.records, 0, 6);
    trailer.writeUInt32BE(this.checksum.value, 6);
    this.writeEntry(KIND.trailer, trailer);
    this.sink.close();
  }

  private writeEntry(kind: number, bytes: Buffer, isn?: number): void {
    const { entry } = this;
    let start = 0;
    do {
      entry.length = PIECE_PREFIX;
      if (start === 0 && isn !== undefined) entry.integer(isn, 4);
      const end = Math.min(bytes.length, start + this.pieceBytes - entry.length);
      entry.append(this.span.set(bytes, start, end));
      entry.bytes[0] = kind;
      entry.bytes[1] = end < bytes.length ? 1 : 0;
      const piece = entry.view();
      this.checksum.add(piece);
      this.sink.write(piece);
      start = end;
    } while (start < bytes.length);
  }
}

export interface CompressedFile {
  readonly header: CompressedFileHeader;
  /** Can be read once. Damage throws a `Failure`, at the latest when the end is reached. */
  readonly records: Iterable<CompressedRecord>;
}

/** Reads the header at once. The input may be a concatenation of such data sets. A record is valid as long as its input is. */
export function readCompressedFile(input: Iterable<Buffer>): CompressedFile {
  const reader = new EntryReader(input[Symbol.iterator]());
  const first = reader.nextHeader();
  if (!first) throw new Failure(notCompressedFile("it is empty"));
  const flags = flagsOf(first);
  const ciphered = (flags & FLAG.ciphered) !== 0;
  const header: CompressedFileHeader = {
    table: decodeFieldTable(tableOf(first)),
    hasIsns: (flags & FLAG.hasIsns) !== 0,
    spanned: (flags & FLAG.spanned) !== 0,
    ciphered,
    ...(ciphered && { cipherKey: first.readUIntBE(TABLE_OFFSET, KEY_BYTES) }),
  };
  return { header, records: readRecords(reader, first, header) };
}

function flagsOf(header: Buffer): number {
  return header[MAGIC.length + 1] ?? 0;
}

function tableOf(header: Buffer): Buffer {
  return header.subarray(TABLE_OFFSET + (flagsOf(header) & FLAG.ciphered ? KEY_BYTES : 0));
}

function* readRecords(
  reader: EntryReader,
  firstHeader: Buffer,
  { hasIsns, cipherKey }: CompressedFileHeader,
): Generator<CompressedRecord> {
  for (let position = 2; ; position++) {
    let number = 0;
    for (let record = reader.nextRecord(hasIsns); record; record = reader.nextRecord(hasIsns)) {
      yield cipherKey === undefined ? record : { isn: record.isn, fields: cipher(cipherKey, ++number, record.fields) };
    }
    const header = reader.nextHeader();
    if (!header) return;
    if (header.equals(firstHeader)) continue;
    const sameTable = tableOf(header).equals(tableOf(firstHeader));
    throw new Failure(unequalInputs(position, sameTable ? "options (USERISN, SPAN, CODE)" : "field definitions"));
  }
}

class EntryReader {
  private checksum = new RunningChecksum();
  private records = 0;
  private recordsBeforeHeader = 0;

  constructor(private readonly pieces: Iterator<Buffer>) {}

  nextHeader(): Buffer | undefined {
    const piece = this.nextPiece();
    if (!piece) return undefined;
    if (piece[0] !== KIND.header || !piece.subarray(PIECE_PREFIX, PIECE_PREFIX + MAGIC.length).equals(MAGIC)) {
      throw new Failure(notCompressedFile("a data set does not begin with field definitions"));
    }
    const version = piece[PIECE_PREFIX + MAGIC.length] ?? 0;
    if (version > VERSION) throw new Failure(newerFormat("the compressed data set", version));
    this.checksum = new RunningChecksum();
    this.recordsBeforeHeader = this.records;
    return Buffer.from(this.wholeEntry(piece).subarray(PIECE_PREFIX));
  }

  /** Undefined at a sound trailer. */
  nextRecord(hasIsns: boolean): CompressedRecord | undefined {
    const piece = this.nextPiece();
    if (!piece || piece[0] === KIND.header) throw this.damaged("its trailer is missing");
    if (piece[0] === KIND.trailer) {
      this.checkTrailer(piece);
      return undefined;
    }
    const start = PIECE_PREFIX + (hasIsns ? 4 : 0);
    if (piece[0] !== (hasIsns ? KIND.recordWithIsn : KIND.record) || piece.length < start) {
      throw this.damaged("the next record is not a compressed one");
    }
    const entry = this.wholeEntry(piece);
    this.records++;
    return { isn: hasIsns ? entry.readUInt32BE(PIECE_PREFIX) : undefined, fields: entry.subarray(start) };
  }

  private checkTrailer(piece: Buffer): void {
    const trailer = piece.subarray(PIECE_PREFIX);
    if (trailer.length !== TRAILER_BYTES || piece[1] !== 0) throw this.damaged("its trailer has the wrong length");
    const written = trailer.readUIntBE(0, 6);
    if (written !== this.records - this.recordsBeforeHeader) throw this.damaged(`${written} records were written`);
    if (trailer.readUInt32BE(6) !== this.checksum.value) throw this.damaged("its checksum is wrong");
  }

  /** With the prefix of the first piece. */
  private wholeEntry(first: Buffer): Buffer {
    this.checksum.add(first);
    if (first[1] === 0) return first;
    const whole = new ByteWriter();
    whole.append(new Span().set(first));
    for (let more = true; more;) {
      const piece = this.nextPiece();
      if (!piece || piece[0] !== whole.bytes[0]) throw this.damaged("a piece of a long record is missing");
      this.checksum.add(piece);
      whole.append(new Span().set(piece, PIECE_PREFIX));
      more = piece[1] !== 0;
    }
    return whole.view();
  }

  private nextPiece(): Buffer | undefined {
    const next = this.pieces.next();
    return next.done ? undefined : next.value;
  }

  private damaged(why: string): Failure {
    return new DamagedData(damagedCompressedFile(this.records, why));
  }
}
