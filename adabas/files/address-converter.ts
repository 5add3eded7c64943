/**
 * The address converter (AC): for each ISN the Data Storage RABN of its record, or 0, in RABNSIZE bytes.
 * Blocks have no header. Slot 0 is not used, and slot 1 belongs to the file's MINISN.
 */
import { Failure } from "../../datasets/failure.js";
import { highestPossibleIsn, usedParts } from "../blocks/fcb.js";
import { blocksIn } from "../blocks/geometry.js";
import { isnNotUsable } from "../messages.js";
import type { AdabasFile } from "./file.js";
import { growAddressConverter } from "./growth.js";

export interface Slot {
  readonly rabn: number;
  readonly offset: number;
  /** The block has been taken into use. Otherwise it holds anything, and stands for zeros. */
  readonly used: boolean;
}

export function addressConverterBlocks(isns: number, blockSize: number, rabnSize: number): number {
  return Math.ceil((isns + 1) / Math.floor(blockSize / rabnSize));
}

export class AddressConverter {
  constructor(
    private readonly file: AdabasFile,
    private readonly kind: "AC" | "AC2",
  ) {}

  /** The highest ISN for which there is a slot. */
  get maxIsn(): number {
    const { extents, isnSize } = this.file.fcb;
    const slots = extents[this.kind].reduce((sum, extent) => sum + blocksIn(extent) * this.perBlock(extent.first), 0);
    return Math.max(0, Math.min(this.isnOfSlotZero + slots - 1, highestPossibleIsn(isnSize)));
  }

  slotOf(isn: number): Slot | undefined {
    let slot = isn - this.isnOfSlotZero;
    if (slot < 1) return undefined;
    for (const extent of this.file.fcb.extents[this.kind]) {
      const perBlock = this.perBlock(extent.first);
      if (slot < blocksIn(extent) * perBlock) {
        const rabn = extent.first + Math.floor(slot / perBlock);
        return { rabn, offset: (slot % perBlock) * this.width, used: rabn < extent.firstUnused };
      }
      slot -= blocksIn(extent) * perBlock;
    }
    return undefined;
  }

  /** The record's RABN, or 0. */
  get(isn: number): number {
    const slot = this.slotOf(isn);
    return slot?.used ? this.file.database.peek(slot.rabn).readUIntBE(slot.offset, this.width) : 0;
  }

  set(isn: number, dataRabn: number): void {
    const { database } = this.file;
    const slot = this.prepare(isn);
    const block = database.peek(slot.rabn);
    block.writeUIntBE(dataRabn, slot.offset, this.width);
    database.store.write("ASSO", slot.rabn, block);
  }

  /** Makes sure that the ISN has a slot in a block that is in use, growing the address converter if it must. */
  prepare(isn: number): Slot {
    const { database } = this.file;
    const slot = this.reach(isn);
    if (slot.used) return slot;

    const { rabn } = slot;
    let reached = false;
    const extents = this.file.fcb.extents[this.kind].map((extent) => {
      if (reached) return extent;
      reached = extent.first <= rabn && rabn <= extent.last;
      const last = reached ? rabn : extent.last;
      database.zero("ASSO", { first: extent.firstUnused, last });
      return { ...extent, firstUnused: last + 1 };
    });
    this.file.setExtents(this.kind, extents);
    return { ...slot, used: true };
  }

  /**
   * If more than `blocks` unused blocks lie before the ISN's slot, takes that many into use and returns true. So a
   * distant ISN can be prepared in steps, each of which leaves the file sound.
   */
  approach(isn: number, blocks: number): boolean {
    const next = this.lastUsedSlot + blocks * this.perBlock(1);
    if (isn <= next) return false;
    this.file.database.atomically(() => {
      this.reach(isn);
      this.prepare(next);
    });
    return true;
  }

  /** The ISNs from `from` to `to` that have a record, with its RABN; or, with `free`, those that have none. */
  *entries(from: number, to: number, free = false): Iterable<{ isn: number; rabn: number }> {
    const { width } = this;
    for (let isn = Math.max(from, this.isnOfSlotZero + 1); isn <= to;) {
      const slot = this.slotOf(isn);
      if (!slot?.used) return;
      const block = this.file.database.store.read("ASSO", slot.rabn);
      for (let { offset } = slot; offset + width <= block.length && isn <= to; offset += width, isn++) {
        const rabn = block.readUIntBE(offset, width);
        if ((rabn === 0) === free) yield { isn, rabn };
      }
    }
  }

  /** Each block in use, with the ISNs that it has slots for. */
  blockRanges(): { rabn: number; from: number; to: number }[] {
    const ranges = [];
    let next = this.isnOfSlotZero;
    for (const { first, last } of usedParts(this.file.fcb.extents[this.kind])) {
      for (let rabn = first; rabn <= last; rabn++) {
        const from = Math.max(next, this.isnOfSlotZero + 1);
        next += this.perBlock(rabn);
        ranges.push({ rabn, from, to: next - 1 });
      }
    }
    return ranges;
  }

  /** The highest ISN in the blocks that are in use. */
  get lastUsedSlot(): number {
    const parts = usedParts(this.file.fcb.extents[this.kind]);
    return parts.reduce((isn, part) => isn + blocksIn(part) * this.perBlock(part.first), this.isnOfSlotZero - 1);
  }

  private reach(isn: number): Slot {
    const { fcb } = this.file;
    const refuse = (reason: string): Failure => new Failure(isnNotUsable(fcb.number, isn, reason));
    if (isn <= this.isnOfSlotZero) throw refuse(`its lowest ISN is ${this.isnOfSlotZero + 1}`);
    if (isn > highestPossibleIsn(fcb.isnSize)) throw refuse(`that is too high for ISNSIZE=${fcb.isnSize}`);
    if (this.kind === "AC" && fcb.anchorFile !== 0 && isn > fcb.componentMaxIsn) {
      throw refuse(`its part of the expanded file ends at ISN ${fcb.componentMaxIsn}`);
    }
    let slot = this.slotOf(isn);
    for (; !slot; slot = this.slotOf(isn)) {
      if (fcb.fixedAddressConverter && this.kind === "AC")
        throw refuse(`its address converter ends at ISN ${this.maxIsn} and may not grow`);
      growAddressConverter(this.file, this.kind, Math.ceil((isn - this.maxIsn) / this.perBlock(1)));
    }
    return slot;
  }

  private get isnOfSlotZero(): number {
    return this.kind === "AC" ? this.file.fcb.minIsn - 1 : 0;
  }

  private get width(): number {
    return this.file.database.gcb.rabnSize;
  }

  private perBlock(rabn: number): number {
    return Math.floor(this.file.database.geometry.ASSO.blockSize(rabn) / this.width);
  }
}
