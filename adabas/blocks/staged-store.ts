import type { BlockChecksums } from "../../datasets/disk.js";
import { COMPONENTS, type Component } from "./geometry.js";
import type { BlockStore } from "./store.js";

/** Holds back the writes of one operation, so that an operation that fails half-way changes no block. */
export class StagedStore implements BlockStore {
  private readonly held = { ASSO: new Map<number, Buffer>(), DATA: new Map<number, Buffer>() };
  private holding = false;

  constructor(
    private readonly below: BlockStore,
    private readonly blockSize: (component: Component, rabn: number) => number,
  ) {}

  /** What the operation under way has written so far. */
  get heldBytes(): number {
    let bytes = 0;
    for (const component of COMPONENTS) for (const block of this.held[component].values()) bytes += block.length;
    return bytes;
  }

  read(component: Component, rabn: number, count = 1, scratch?: Buffer, checksums?: BlockChecksums): Buffer {
    const held = this.held[component];
    const single = count === 1 ? held.get(rabn) : undefined;
    if (single) return Buffer.from(single);
    const blocks = this.below.read(component, rabn, count, scratch, held.size === 0 ? checksums : undefined);
    if (count > 1 && held.size > 0) {
      for (let index = 0; index < count; index++) held.get(rabn + index)?.copy(blocks, (index * blocks.length) / count);
    }
    return blocks;
  }

  write(component: Component, rabn: number, blocks: Buffer, checksums?: BlockChecksums): void {
    if (!this.holding) return this.below.write(component, rabn, blocks, checksums);
    const size = this.blockSize(component, rabn);
    for (let index = 0; index * size < blocks.length; index++) {
      this.held[component].set(rabn + index, Buffer.from(blocks.subarray(index * size, (index + 1) * size)));
    }
  }

  sync(): void {
    this.below.sync();
  }

  /** An operation within another is part of the outer one. */
  atomically<Result>(operation: () => Result): Result {
    if (this.holding) return operation();
    this.holding = true;
    try {
      const result = operation();
      // Data goes first, so that no control block is written before what it describes.
      for (const [rabn, block] of this.held.DATA) this.below.write("DATA", rabn, block);
      const descending = [...this.held.ASSO].sort(([a], [b]) => b - a);
      for (const [rabn, block] of descending) this.below.write("ASSO", rabn, block);
      return result;
    } finally {
      this.holding = false;
      for (const component of COMPONENTS) this.held[component].clear();
    }
  }
}
