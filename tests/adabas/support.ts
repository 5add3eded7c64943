import type { Component, ContainerSize } from "../../adabas/blocks/geometry.js";
import { geometryOf } from "../../adabas/blocks/geometry.js";
import type { BlockStore } from "../../adabas/blocks/store.js";
import { defineDatabase } from "../../adabas/define.js";
import { fieldTable, type Field } from "../../adabas/fields/index.js";
import { blocksForIsns, createFile, type FileDefinition } from "../../adabas/files/create.js";
import type { Database } from "../../adabas/database.js";
import { findDeviceType } from "../../datasets/devices.js";
import { ebcdic } from "../../datasets/ebcdic.js";

export const container = (device: string, blocks: number): ContainerSize => ({
  device: findDeviceType(device)!,
  blocks,
});

/** Blocks that were never written hold rubbish, as reused space does. */
export class MemoryStore implements BlockStore {
  readonly blocks = new Map<string, Buffer>();
  private readonly geometry;

  constructor(containers: Record<Component, ContainerSize[]>) {
    this.geometry = geometryOf(containers);
  }

  read(component: Component, rabn: number, count = 1) {
    const size = this.sizeOf(component, rabn, count);
    const blocks = Array.from({ length: count }, (_, index) => this.blocks.get(`${component} ${rabn + index}`));
    return Buffer.concat(blocks.map((block) => block ?? Buffer.alloc(size, 0xee)));
  }

  write(component: Component, rabn: number, blocks: Buffer) {
    const size = this.sizeOf(component, rabn, blocks.length / this.geometry[component].blockSize(rabn));
    for (let index = 0; index * size < blocks.length; index++) {
      this.blocks.set(`${component} ${rabn + index}`, Buffer.from(blocks.subarray(index * size, (index + 1) * size)));
    }
  }

  sync() {}

  private sizeOf(component: Component, rabn: number, count: number) {
    const { last, blockSize } = this.geometry[component].containerOf(rabn);
    if (!Number.isInteger(count) || rabn + count - 1 > last) throw new Error(`bad run of ${count} at ${rabn}`);
    return blockSize;
  }
}

export function newDatabase({
  ASSO = [container("3390", 3000)],
  DATA = [container("3390", 1000)],
  rabnSize = 3,
  maxFiles = 8,
} = {}) {
  const containers = { ASSO, DATA };
  const store = new MemoryStore(containers);
  return { store, database: defineDatabase(store, { dbid: 204, name: "TEST", maxFiles, rabnSize, containers }) };
}

export const alpha = (name: string, ...options: Field["options"]): Field => ({
  level: 1,
  name,
  format: "A",
  length: 0,
  options,
  deleted: false,
});

export const TABLE = fieldTable({
  fields: [alpha("KY", "DE", "UQ"), alpha("GR", "DE"), alpha("TG", "DE", "MU"), alpha("TX")],
  derived: [],
  countBytes: 1,
});

export interface Row {
  key: string;
  group: string;
  tags: string[];
  text: string;
}

/** Compresses by the manual's rules, without the product's code. Values have 1 to 126 characters. */
export function compressed({ key, group = "G", tags = ["T"], text = "X" }: Partial<Row> & { key: string }): Buffer {
  const value = (characters: string) => [characters.length + 1, ...ebcdic.encode(characters)];
  return Buffer.from([...value(key), ...value(group), tags.length, ...tags.flatMap(value), ...value(text)]);
}

export function newFile(database: Database, number = 1, more: Partial<FileDefinition> = {}) {
  const space = {
    AC: { blocks: blocksForIsns(database, 100) },
    UI: { blocks: 1 },
    NI: { blocks: 1 },
    DS: { blocks: 2 },
  };
  return createFile(database, { number, fieldTable: TABLE, ...more, space: { ...space, ...more.space } });
}
