/**
 * The stored FDT. The layout is this emulator's own. Integers are unsigned and big-endian; text is EBCDIC.
 *
 *   offset  bytes  field
 *        0      1  version, 1
 *        1      1  bytes of an MU or PE count, 1 or 2
 *        2      2  number of fields and groups
 *        4      2  number of derived fields
 *        6    ...  fields and groups, 8 bytes each: name (2), format (1, blank for a group), length (1),
 *                  options (2, bit n for OPTIONS[n]), level (1), 1 if logically deleted (1)
 *      ...    ...  derived fields: name, format, length and options as above, index in DERIVED_KINDS (1),
 *                  number of parts (1); then 4 bytes for each part: parent (2), begin (1), end (1)
 *
 * Checked by decode, which ignores bytes after the table:
 *   F1  Every entry is whole, with a known format and kind and a level from 1 to 7.
 *   F2  Every parent is an elementary field, and begin is from 1 to end.
 */
import { ebcdic } from "../../datasets/ebcdic.js";
import { DamagedData, Failure } from "../../datasets/failure.js";
import { DERIVED_KINDS, fieldTable, FORMATS, OPTIONS } from "./field-table.js";
import type { DerivedField, Field, FieldTable } from "./field-table.js";
import { damagedFieldTable, newerFormat } from "./messages.js";

const VERSION = 1;
const HEADER_BYTES = 6;
const ENTRY_BYTES = 8;
const PART_BYTES = 4;

export function encodeFieldTable(table: FieldTable): Buffer {
  const header = Buffer.from([VERSION, table.countBytes, 0, 0, 0, 0]);
  header.writeUInt16BE(table.fields.length, 2);
  header.writeUInt16BE(table.derived.length, 4);
  return Buffer.concat([
    header,
    ...table.fields.map((field) => encodeEntry(field, field.level, Number(field.deleted))),
    ...table.derived.flatMap((entry) => [
      encodeEntry(entry, DERIVED_KINDS.indexOf(entry.kind), entry.parts.length),
      ...entry.parts.map(({ parent, begin, end }) => Buffer.from([...ebcdic.encode(parent), begin, end])),
    ]),
  ]);
}

function encodeEntry({ name, format, length, options }: Field | DerivedField, ...last: [number, number]): Buffer {
  const bits = options.reduce((sum, option) => sum | (1 << OPTIONS.indexOf(option)), 0);
  return Buffer.from([...ebcdic.encode(name + (format ?? " ")), length, bits >> 8, bits & 0xff, ...last]);
}

export function decodeFieldTable(bytes: Buffer): FieldTable {
  let offset = 0;
  const take = (length: number): Buffer => {
    if (offset + length > bytes.length) throw damaged(`it ends after ${bytes.length} bytes`);
    return bytes.subarray(offset, (offset += length));
  };
  const header = take(HEADER_BYTES);
  const [version = 0, countBytes] = header;
  if (version === 0 || (countBytes !== 1 && countBytes !== 2)) throw damaged("its header is wrong");
  if (version > VERSION) throw new Failure(newerFormat("the FDT", version));

  const fields = Array.from({ length: header.readUInt16BE(2) }, (): Field => {
    const entry = take(ENTRY_BYTES);
    const level = entry.readUInt8(6);
    if (level < 1 || level > 7) throw damaged(`an entry has level ${level}`);
    return { level, ...decodeEntry(entry), deleted: entry[7] === 1 };
  });
  const derived = Array.from({ length: header.readUInt16BE(4) }, (): DerivedField => {
    const entry = take(ENTRY_BYTES);
    const { format, ...common } = decodeEntry(entry);
    const kind = DERIVED_KINDS[entry.readUInt8(6)];
    const parts = Array.from({ length: entry.readUInt8(7) }, () => {
      const part = take(PART_BYTES);
      return { parent: ebcdic.decode(part.subarray(0, 2)), begin: part.readUInt8(2), end: part.readUInt8(3) };
    });
    const sound = parts.every(
      ({ parent, begin, end }) =>
        begin >= 1 && begin <= end && fields.some((field) => field.name === parent && field.format),
    );
    if (!kind || !format || parts.length === 0 || !sound) throw damaged(`the entry for ${common.name} is wrong`);
    return { kind, format, ...common, parts };
  });
  return fieldTable({ fields, derived, countBytes });
}

function decodeEntry(entry: Buffer): Omit<Field, "level" | "deleted"> {
  const text = ebcdic.decode(entry.subarray(0, 3));
  const name = text.slice(0, 2);
  const letter = text.charAt(2);
  const format = FORMATS.find((candidate) => candidate === letter);
  if (!format && letter !== " ") throw damaged("an entry has an unknown format");
  const bits = entry.readUInt16BE(4);
  const options = OPTIONS.filter((_, bit) => bits & (1 << bit));
  return { name, ...(format && { format }), length: entry.readUInt8(3), options };
}

function damaged(why: string): Failure {
  return new DamagedData(damagedFieldTable(why));
}
