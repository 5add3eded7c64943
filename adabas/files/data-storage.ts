/** Puts records into a file's Data Storage blocks, and keeps the DSST in step. It knows nothing of the AC or the index. */
import { LARGEST_BLOCK_SIZE } from "../../datasets/geometry.js";
import {
  appendRecord,
  DATA_HEADER_BYTES,
  dataBlockLength,
  emptyDataBlock,
  findRecord,
  isSecondary,
  paddedSize,
  type RecordLink,
  removeRecord,
  replaceRecord,
  storedLength,
  type StoredRecord,
} from "../blocks/data-block.js";
import { usedParts } from "../blocks/fcb.js";
import { blocksIn, holds } from "../blocks/geometry.js";
import { BlockDamage } from "../blocks/layout.js";
import type { AdabasFile } from "./file.js";
import { hasSpareData, takeBlocks } from "./growth.js";

const PEEKED = Buffer.allocUnsafe(LARGEST_BLOCK_SIZE);

export class DataStorage {
  constructor(private readonly file: AdabasFile) {}

  /** The blocks in use, in the order of the extents. */
  *blocks(): Iterable<{ rabn: number; block: Buffer }> {
    const { store, geometry } = this.file.database;
    for (const part of usedParts(this.file.fcb.extents.DS)) {
      for (const run of geometry.DATA.runs(part)) {
        const blocks = store.read("DATA", run.first, blocksIn(run));
        const size = geometry.DATA.blockSize(run.first);
        for (let index = 0; index < blocksIn(run); index++) {
          yield { rabn: run.first + index, block: blocks.subarray(index * size, (index + 1) * size) };
        }
      }
    }
  }

  /** As it lies in the block. */
  read(rabn: number, isn: number, secondary = false): StoredRecord {
    const { record } = this.locate(rabn, isn, secondary);
    return { ...record, fields: Buffer.from(record.fields) };
  }

  /** Returns the RABN. */
  add(isn: number, fields: Buffer, link?: RecordLink): number {
    const { database } = this.file;
    const length = storedLength(fields, link);
    let rabn = this.blockWithRoom(length) ?? (database.takesAnyRoom ? this.lastResort(length) : undefined);
    let block: Buffer;
    if (rabn === undefined) {
      rabn = takeBlocks(this.file, "DS").first;
      block = emptyDataBlock(database.geometry.DATA.blockSize(rabn));
      this.file.updateFcb({ lastDataRabn: rabn, searchFrom: rabn });
    } else {
      block = this.peek(rabn);
      if (rabn !== this.file.fcb.searchFrom) this.file.updateFcb({ searchFrom: rabn });
    }
    appendRecord(block, isn, fields, link);
    this.write(rabn, block);
    return rabn;
  }

  /** Returns the RABN, which is another if the record has outgrown its block. */
  replace(rabn: number, isn: number, fields: Buffer, link?: RecordLink): number {
    const secondary = isSecondary({ link });
    const { block, record } = this.locate(rabn, isn, secondary);
    if (replaceRecord(block, record.offset, fields, link)) {
      this.write(rabn, block);
      return rabn;
    }
    this.remove(rabn, isn, secondary);
    return this.add(isn, fields, link);
  }

  remove(rabn: number, isn: number, secondary = false): void {
    const { block, record } = this.locate(rabn, isn, secondary);
    removeRecord(block, record.offset);
    this.write(rabn, block);
    const { reuseDataBlocks, searchFrom } = this.file.fcb;
    if (reuseDataBlocks && this.position(rabn) < this.position(searchFrom)) this.file.updateFcb({ searchFrom: rabn });
  }

  /** If the file can get no new block: any with room, whatever its padding and DSREUSE say. */
  private lastResort(length: number): number | undefined {
    if (hasSpareData(this.file, length)) return undefined;
    for (const { rabn, block } of this.blocks()) if (dataBlockLength(block, rabn) + length <= block.length) return rabn;
    return undefined;
  }

  private locate(rabn: number, isn: number, secondary: boolean): { block: Buffer; record: StoredRecord } {
    const block = this.position(rabn) < 0 ? undefined : this.peek(rabn);
    const record = block && findRecord(block, rabn, isn, secondary);
    if (block && record) return { block, record };
    const slot = (secondary ? this.file.secondaryAddresses : this.file.addresses).slotOf(isn);
    const fault = `${secondary ? "secondary " : ""}ISN ${isn} is not in DATA RABN ${rabn}, where the address converter has it`;
    throw new BlockDamage("ASSO", slot?.rabn ?? 0, slot?.offset ?? 0, fault);
  }

  /** In a buffer that the next `peek` uses again. */
  private peek(rabn: number): Buffer {
    return this.file.database.store.read("DATA", rabn, 1, PEEKED);
  }

  private write(rabn: number, block: Buffer): void {
    this.file.database.store.write("DATA", rabn, block);
    this.file.database.spaceTable.note(rabn, block);
  }

  /** The place of a block among those in use, or -1. */
  private position(rabn: number): number {
    let before = 0;
    for (const { first, firstUnused } of this.file.fcb.extents.DS) {
      if (first <= rabn && rabn < firstUnused) return before + rabn - first;
      before += firstUnused - first;
    }
    return -1;
  }

  /** A block in use that a record of this length, with its header, may go into. */
  blockWithRoom(length: number): number | undefined {
    const { fcb, database } = this.file;
    // An empty block takes any record, even one that reaches into the padding.
    const longest = (rabn: number): number =>
      Math.max(DATA_HEADER_BYTES, paddedSize(database.geometry.DATA.blockSize(rabn), fcb.dataPadding) - length);
    const hasRoom = (rabn: number): boolean => dataBlockLength(this.peek(rabn), rabn) <= longest(rabn);

    if (fcb.reuseDataBlocks) {
      const parts = usedParts(fcb.extents.DS);
      const start = parts.findIndex((part) => holds(part, fcb.searchFrom));
      for (const part of parts.slice(Math.max(0, start))) {
        // The table rounds up, so its lowest level stands for an empty block.
        const limit = Math.max(longest(part.first), Math.ceil(database.geometry.DATA.blockSize(part.first) / 255));
        for (let first = holds(part, fcb.searchFrom) ? fcb.searchFrom : part.first; first <= part.last;) {
          const rabn = database.spaceTable.findBlock({ first, last: part.last }, limit);
          if (rabn === undefined) break;
          if (hasRoom(rabn)) return rabn;
          first = rabn + 1;
        }
      }
    }
    return fcb.lastDataRabn !== 0 && hasRoom(fcb.lastDataRabn) ? fcb.lastDataRabn : undefined;
  }
}
