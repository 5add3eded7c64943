/** What a record puts into the index, and the keys with which to search it. */
import { ebcdic, type CodePage } from "../../datasets/ebcdic.js";
import { Span } from "./bytes.js";
import { derivedWalk, indexedCount, type ValueWalk } from "./derived-values.js";
import { findField, perTable, type FieldTable } from "./field-table.js";
import { keyOfValue, phoneticCode, valueOfKey } from "./keys.js";
import { planOf, type Slot } from "./record-plan.js";
import { type RecordScan, scanRecord } from "./record-scan.js";
import { BadValue, writeStandard } from "./value-forms.js";
import { encodeValue, valueToText, type ValueType } from "./value-text.js";

export interface DescriptorValue {
  readonly name: string;
  readonly key: Buffer;
}

interface KeyMaker {
  readonly type: ValueType;
  readonly phonetic: boolean;
  readonly walk: ValueWalk;
  key(value: Span): Buffer;
}

const fieldValue = new Span();
const keyMakersOf = perTable(() => new Map<string, KeyMaker>());

function keyMaker(table: FieldTable, name: string): KeyMaker {
  const makers = keyMakersOf(table);
  let maker = makers.get(name);
  if (!maker) makers.set(name, (maker = newKeyMaker(table, name)));
  return maker;
}

function newKeyMaker(table: FieldTable, name: string): KeyMaker {
  const field = findField(table, name);
  const slot = planOf(table).slots.get(name);
  if (field && slot)
    return { type: field, phonetic: false, walk: fieldWalk(slot), key: (value) => keyOfValue(field, value) };
  const entry = table.derived.find((candidate) => candidate.name === name);
  if (!entry) throw new BadValue(name, "the file has no elementary field or descriptor of this name");
  // Joined values keep their blanks, since a numeric part may end in X'40'.
  const padded = entry.parts.length > 1 && entry.format === "A";
  return {
    type: entry,
    phonetic: entry.kind === "PHONDE",
    walk: derivedWalk(table, entry),
    key(value) {
      if (!padded) return keyOfValue(entry, value);
      const key = Buffer.allocUnsafe(Math.max(entry.length, value.length));
      writeStandard("A", value, key, 0, key.length);
      return key;
    },
  };
}

function fieldWalk(slot: Slot): ValueWalk {
  return (scan, visit) => {
    for (let occurrence = 0; occurrence < scan.occurrences(slot.section); occurrence++) {
      const count = indexedCount(scan, slot, occurrence);
      for (let index = 0; index < count; index++) visit(scan.read(slot, occurrence, index, fieldValue));
    }
  };
}

/** The key is valid during the call. */
export type KeyVisitor = (name: string, key: Span) => void;

const currentKey = new Span();

const descriptorWalksOf = perTable((table) => table.descriptors.map(({ name }) => descriptorWalk(table, name)));

function descriptorWalk(table: FieldTable, name: string): (scan: RecordScan, visit: KeyVisitor) => void {
  const { walk, key } = keyMaker(table, name);
  const { slots, sections } = planOf(table);
  const slot = slots.get(name);
  if (slot && !slot.multiple && !sections[slot.section]?.periodicGroup) {
    // Most descriptors have one value, and a text is its own key.
    const isText = slot.format === "A";
    return (scan, visit) => {
      if (indexedCount(scan, slot, 0) === 0) return;
      const value = scan.read(slot, 0, 0, fieldValue);
      visit(name, isText && value.length > 0 ? value : currentKey.set(key(value)));
    };
  }
  return (scan, visit) => {
    const keys: Buffer[] = [];
    walk(scan, (value) => keys.push(key(value)));
    for (const [index, each] of keys.sort(Buffer.compare).entries()) {
      if (!keys[index - 1]?.equals(each)) visit(name, currentKey.set(each));
    }
  };
}

/** In the order of `table.descriptors`, each descriptor's distinct keys ascending. */
export function visitDescriptorValues(table: FieldTable, compressedFields: Buffer, visit: KeyVisitor): void {
  const walks = descriptorWalksOf(table);
  if (walks.length === 0) return;
  const scan = scanRecord(table, compressedFields);
  for (const walk of walks) walk(scan, visit);
}

/** As `visitDescriptorValues`, with keys that are the caller's to keep. */
export function descriptorValues(table: FieldTable, compressedFields: Buffer): DescriptorValue[] {
  const found: DescriptorValue[] = [];
  visitDescriptorValues(table, compressedFields, (name, key) => found.push({ name, key: key.toBuffer() }));
  return found;
}

/** The keys of one field or derived field, descriptor or not, in the order of the record and with repeats. */
export function fieldKeys(table: FieldTable, name: string, compressedFields: Buffer): Buffer[] {
  const { walk, key } = keyMaker(table, name);
  const keys: Buffer[] = [];
  walk(scanRecord(table, compressedFields), (value) => keys.push(key(value)));
  return keys;
}

/** The key under which a value is indexed. The value is given as to `encodeValue`. Throws `BadValue`. */
export function searchKey(
  table: FieldTable,
  name: string,
  given: string | number | bigint | Buffer,
  codePage: CodePage = ebcdic,
): Buffer {
  const { type, phonetic, key } = keyMaker(table, name);
  const value = encodeValue(type, given, codePage);
  return key(new Span().set(phonetic ? ebcdic.encode(phoneticCode(ebcdic.decode(value))) : value));
}

/** A key as reports and messages show it. */
export function keyToText(table: FieldTable, name: string, key: Buffer, codePage: CodePage = ebcdic): string {
  const { type } = keyMaker(table, name);
  return valueToText(type, valueOfKey(type, key), codePage);
}
