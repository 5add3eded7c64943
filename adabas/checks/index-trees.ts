/** A descriptor's tree by itself. A block that cannot be read costs only the blocks below it. */
import { findField } from "../fields/index.js";
import type { AdabasFile } from "../files/file.js";
import {
  compareEntries,
  INDEX_HEADER_BYTES,
  type IndexBlock,
  type IndexEntry,
  nameCode,
} from "../index/index-block.js";
import { IndexSpace } from "../index/index-space.js";
import { EntryDigest } from "./entry-digest.js";
import { type Fault, findingOf, type Findings, type Inconsistency } from "./finding.js";

/** The offsets of a block's level and descriptor name, at which damage means that the block is in the wrong place. */
const HEADER_OFFSETS = [2, 4];

export class TreeCheck {
  blocks = 0;
  levels = 0;
  readonly digest = new EntryDigest();
  private readonly space: IndexSpace;
  private readonly unique: boolean;
  private readonly packed: boolean;
  private readonly upperBlocks = new Set<number>();
  private previous: IndexEntry | undefined;

  constructor(
    private readonly file: AdabasFile,
    readonly name: string,
  ) {
    const { fieldTable } = file;
    const type = findField(fieldTable, name) ?? fieldTable.derived.find((entry) => entry.name === name);
    this.space = new IndexSpace(file);
    this.unique = fieldTable.descriptors.some((descriptor) => descriptor.unique && descriptor.name === name);
    this.packed = type?.format === "P" || type?.format === "U";
  }

  get entries(): number {
    return this.digest.count;
  }

  *findings(): Findings {
    const top = yield* this.reading(this.file.fcb.indexRoot, () => this.space.top(nameCode(this.name)));
    this.levels = top?.level ?? 0;
    if (top) yield* this.walk(top);
  }

  private *walk(block: IndexBlock): Findings {
    this.blocks++;
    yield undefined;
    try {
      yield* block.isNormal ? this.normalBlock(block) : this.upperBlock(block);
    } catch (error) {
      yield findingOf(this.finding(block.rabn, 0, "", "index length"), error);
    }
  }

  private *upperBlock(block: IndexBlock): Findings {
    if (this.upperBlocks.has(block.rabn)) {
      return yield this.finding(block.rabn, 0, "two upper index elements point to it", "levels disagree");
    }
    this.upperBlocks.add(block.rabn);
    for (const element of block.entries()) {
      yield* this.value(block, element.offset);
      const child = yield* this.reading(block.rabn, () => this.space.child(block, element.offset));
      if (!child) continue;
      if (compareEntries(element, child.pointer) !== 0) {
        const text = `the element differs from the first value or ISN of RABN ${child.rabn}`;
        yield this.finding(block.rabn, element.offset, text, "levels disagree");
      }
      yield* this.walk(child);
    }
  }

  private *normalBlock(block: IndexBlock): Findings {
    let element = 0;
    for (const entry of block.entries()) {
      const { previous } = this;
      if (entry.offset !== element) yield* this.value(block, (element = entry.offset));
      if (previous && compareEntries(previous, entry) >= 0) {
        yield this.finding(block.rabn, element, `values or ISNs are out of order at ISN ${entry.isn}`);
      } else if (this.unique && previous?.key.equals(entry.key)) {
        yield this.finding(block.rabn, element, `ISNs ${previous.isn} and ${entry.isn} share a unique value`);
      }
      this.previous = entry;
      this.digest.add(entry.key, entry.isn);
    }
  }

  private value(block: IndexBlock, offset: number): Findings {
    const key = block.key(offset);
    if (key.length === 0) return [this.finding(block.rabn, offset, "a value has the length 0", "index length")];
    if (!this.packed || isPackedKey(key)) return [];
    const text = `X'${key.toString("hex").toUpperCase()}' is not a packed value`;
    return [this.finding(block.rabn, offset, text, "packed value")];
  }

  /** `parent` is the block that points to the one that is read. */
  private *reading(
    parent: number,
    read: () => IndexBlock | undefined,
  ): Generator<Inconsistency, IndexBlock | undefined> {
    try {
      return read();
    } catch (error) {
      const found = findingOf(this.finding(parent, INDEX_HEADER_BYTES, ""), error);
      const misplaced = found.rabn === parent || HEADER_OFFSETS.includes(found.offset);
      yield this.finding(found.rabn, found.offset, found.text, misplaced ? "levels disagree" : "index length");
      return undefined;
    }
  }

  private finding(rabn: number, offset: number, text: string, fault?: Fault): Inconsistency {
    const where = { area: "index", file: this.file.number, component: "ASSO", rabn, offset } as const;
    return { ...where, fault, text: `descriptor ${this.name}: ${text}` };
  }
}

/** The layout is that of fields/keys.ts. */
function isPackedKey(key: Buffer): boolean {
  const flip = key.readUInt8(0) < 0x80 ? 0xff : 0;
  if ((key.readUInt8(0) ^ flip) !== 0x80 + key.length - 1) return false;
  for (let at = 1; at < key.length; at++) {
    const byte = key.readUInt8(at) ^ flip;
    if (byte >> 4 > 9 || (at === key.length - 1 ? (byte & 0xf) !== 0xf : (byte & 0xf) > 9)) return false;
  }
  return true;
}
