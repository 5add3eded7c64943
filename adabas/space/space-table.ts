/**
 * The Data Storage space table (DSST): one byte for each DATA RABN, from RABN 1 on, in blocks without a header.
 * The byte is the block's length in 255ths of its size, rounded up. It means something only for blocks in use.
 */
import { blocksIn, type RabnRange } from "../blocks/geometry.js";
import { BlockDamage } from "../blocks/layout.js";
import type { Database } from "../database.js";

const FULL = 255;

export function fillLevel(length: number, blockSize: number): number {
  return Math.min(FULL, Math.ceil((length * FULL) / blockSize));
}

export class SpaceTable {
  constructor(private readonly database: Database) {}

  /** Where the entry of a Data Storage block is. */
  placeOf(dataRabn: number): { rabn: number; offset: number } {
    let index = dataRabn - 1;
    for (const extent of this.database.gcb.spaceTable) {
      const perBlock = this.database.geometry.ASSO.blockSize(extent.first);
      if (index < blocksIn(extent) * perBlock) {
        return { rabn: extent.first + Math.floor(index / perBlock), offset: index % perBlock };
      }
      index -= blocksIn(extent) * perBlock;
    }
    throw new BlockDamage("ASSO", 1, 0x102, `the DSST has no entry for DATA RABN ${dataRabn}`);
  }

  levelOf(dataRabn: number): number {
    const { rabn, offset } = this.placeOf(dataRabn);
    return this.database.peek(rabn).readUInt8(offset);
  }

  /** Records how full these Data Storage blocks are: a run that was just written, from `first` on. */
  note(first: number, blocks: Buffer): void {
    const { store, geometry } = this.database;
    const blockSize = geometry.DATA.blockSize(first);
    for (let at = 0; at < blocks.length;) {
      const place = this.placeOf(first + at / blockSize);
      const entries = this.database.peek(place.rabn);
      let changed = false;
      for (let { offset } = place; offset < entries.length && at < blocks.length; offset++, at += blockSize) {
        const level = fillLevel(blocks.readUInt16BE(at), blockSize);
        changed ||= entries[offset] !== level;
        entries[offset] = level;
      }
      if (changed) store.write("ASSO", place.rabn, entries);
    }
  }

  /** The first block of a range, which lies in one container, that is sure to be no longer than `length`. */
  findBlock(range: RabnRange, length: number): number | undefined {
    const highest = Math.floor((length * FULL) / this.database.geometry.DATA.blockSize(range.first));
    for (let dataRabn = range.first; dataRabn <= range.last;) {
      const place = this.placeOf(dataRabn);
      const entries = this.database.peek(place.rabn);
      for (let { offset } = place; offset < entries.length && dataRabn <= range.last; offset++, dataRabn++) {
        if ((entries[offset] as number) <= highest) return dataRabn;
      }
    }
    return undefined;
  }
}
