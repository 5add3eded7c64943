/** Control blocks are declared as offset tables, which are their codecs too. Integers are big-endian, text is EBCDIC. */
import { ebcdic } from "../../datasets/ebcdic.js";
import { DamagedData } from "../../datasets/failure.js";
import { damagedBlock } from "../messages.js";
import type { Component } from "./geometry.js";

export class BlockDamage extends DamagedData {
  constructor(
    readonly component: Component,
    readonly rabn: number,
    readonly offset: number,
    readonly fault: string,
  ) {
    super(damagedBlock(component, rabn, offset, fault));
  }
}

export interface Field<Value> {
  readonly offset: number;
  readonly bytes: number;
  /** Undefined if the bytes are not a value of this field. */
  read(block: Buffer, at: number): Value | undefined;
  write(block: Buffer, at: number, value: Value): void;
}

export function unsigned(offset: number, bytes: number, least = 0, most = Infinity): Field<number> {
  return {
    offset,
    bytes,
    read(block, at) {
      const value = block.readUIntBE(at, bytes);
      return value >= least && value <= most ? value : undefined;
    },
    write: (block, at, value) => block.writeUIntBE(value, at, bytes),
  };
}

/** Milliseconds since 1970; 0 means never. */
export function time(offset: number): Field<number> {
  return unsigned(offset, 6);
}

export function text(offset: number, bytes: number): Field<string> {
  return {
    offset,
    bytes,
    read: (block, at) => ebcdic.decode(block.subarray(at, at + bytes)).replace(/[ \0]+$/, ""),
    write: (block, at, value) => ebcdic.encode(value, bytes).copy(block, at),
  };
}

/** An area with a codec of its own. The value is a copy. */
export function rawBytes(offset: number, bytes: number): Field<Buffer> {
  return {
    offset,
    bytes,
    read: (block, at) => Buffer.from(block.subarray(at, at + bytes)),
    write: (block, at, value) => value.copy(block, at),
  };
}

/** One bit of a byte. */
export function flag(offset: number, mask: number): Field<boolean> {
  return {
    offset,
    bytes: 1,
    read: (block, at) => (block.readUInt8(at) & mask) !== 0,
    write: (block, at, value) => block.writeUInt8((block.readUInt8(at) & ~mask) | (value ? mask : 0), at),
  };
}

/** One byte: the position of the value in the list. */
export function choice<const Value>(offset: number, values: readonly Value[]): Field<Value> {
  return {
    offset,
    bytes: 1,
    read: (block, at) => values[block.readUInt8(at)],
    write: (block, at, value) => block.writeUInt8(values.indexOf(value), at),
  };
}

type Fields = Record<string, Field<unknown>>;
export type ValuesOf<Table extends Fields> = {
  readonly [Name in keyof Table]: Table[Name] extends Field<infer Value> ? Value : never;
};

/** `blocks` starts with Associator block `rabn`, and the table's offsets count from `start`. */
export function readFields<Table extends Fields>(
  table: Table,
  blocks: Buffer,
  rabn: number,
  start = 0,
): ValuesOf<Table> {
  const values: Record<string, unknown> = {};
  for (const name in table) {
    const field = table[name] as Field<unknown>;
    const at = start + field.offset;
    const value = at + field.bytes <= blocks.length ? field.read(blocks, at) : undefined;
    if (value === undefined) throw new BlockDamage("ASSO", rabn, at, `the field ${name} has no valid value`);
    values[name] = value;
  }
  return values as ValuesOf<Table>;
}

export function writeFields<Table extends Fields>(
  table: Table,
  values: ValuesOf<Table>,
  blocks: Buffer,
  start = 0,
): void {
  for (const name in table) {
    const field = table[name] as Field<unknown>;
    field.write(blocks, start + field.offset, values[name]);
  }
}

/** Zeros, blanks, cleared flags and first choices, whether or not they are valid. */
export function emptyFields<Table extends Fields>(table: Table): ValuesOf<Table> {
  const zeros = Buffer.alloc(Math.max(...Object.values(table).map(({ bytes }) => bytes)));
  const values: Record<string, unknown> = {};
  for (const name in table) values[name] = table[name]?.read(zeros, 0) ?? 0;
  return values as ValuesOf<Table>;
}
