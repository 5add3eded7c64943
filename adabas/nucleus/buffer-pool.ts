import { LARGEST_BLOCK_SIZE } from "../../datasets/geometry.js";
import type { Component, DatabaseGeometry } from "../blocks/geometry.js";
import { COMPONENTS } from "../blocks/geometry.js";
import type { BlockStore } from "../blocks/store.js";
import type { BlockImage } from "../log/records.js";

/** Of each component. The host's cache is close behind, so more would gain little. */
const CLEAN_BLOCKS = 1024;

/** The blocks of one component, by RABN. Buffers are used again, since allocating one costs more than filling it. */
class Frames {
  readonly changed = new Map<number, Buffer>();
  /** Oldest first. */
  readonly clean = new Map<number, Buffer>();
  readonly spare: Buffer[] = [];

  keep(rabn: number, block: Buffer): void {
    if (this.clean.size >= CLEAN_BLOCKS) this.shrinkTo(CLEAN_BLOCKS * 0.75);
    this.clean.set(rabn, block);
  }

  shrinkTo(blocks: number): void {
    for (const [rabn, block] of this.clean) {
      if (this.clean.size <= blocks) return;
      this.clean.delete(rabn);
      if (this.spare.length < CLEAN_BLOCKS) this.spare.push(block);
    }
  }
}

function copyOf(block: Buffer, room: Buffer | undefined): Buffer {
  if (!room || room.length < block.length) return Buffer.from(block);
  room.set(block);
  return room.length === block.length ? room : room.subarray(0, block.length);
}

/** Changed blocks stay here until `writeBack`, so the disks only ever show the database as it was at a flush. */
export class BufferPool implements BlockStore {
  changedBytes = 0;
  private readonly frames = { ASSO: new Frames(), DATA: new Frames() };
  /** A read from the disk needs more room than its block, so it cannot go straight into a frame. */
  private readonly incoming = Buffer.allocUnsafe(LARGEST_BLOCK_SIZE);

  constructor(
    public disk: BlockStore,
    private readonly geometry: () => DatabaseGeometry,
  ) {}

  read(component: Component, rabn: number, count = 1, scratch?: Buffer): Buffer {
    if (count > 1) return this.overlay(component, rabn, count, this.disk.read(component, rabn, count, scratch));
    const frames = this.frames[component];
    let block = frames.changed.get(rabn) ?? frames.clean.get(rabn);
    if (!block) {
      block = copyOf(this.disk.read(component, rabn, 1, this.incoming), frames.spare.pop());
      frames.keep(rabn, block);
    }
    return copyOf(block, scratch);
  }

  /** Brings blocks that were read from the disk up to date. */
  overlay(component: Component, rabn: number, count: number, blocks: Buffer): Buffer {
    const { changed } = this.frames[component];
    for (let index = 0; index < count && changed.size > 0; index++) {
      changed.get(rabn + index)?.copy(blocks, (index * blocks.length) / count);
    }
    return blocks;
  }

  write(component: Component, rabn: number, blocks: Buffer): void {
    const size = this.geometry()[component].blockSize(rabn);
    const { changed, clean, spare } = this.frames[component];
    for (let at = 0; at < blocks.length; at += size, rabn++) {
      const present = changed.get(rabn);
      changed.set(rabn, copyOf(blocks.subarray(at, at + size), present ?? clean.get(rabn) ?? spare.pop()));
      clean.delete(rabn);
      if (!present) this.changedBytes += size;
    }
  }

  /** What makes the pool's blocks durable is the nucleus's flush. */
  sync(): void {}

  /** They are the pool's own buffers, and must not be kept. */
  changedBlocks(): BlockImage[] {
    return COMPONENTS.flatMap((component) =>
      [...this.frames[component].changed]
        .sort(([a], [b]) => a - b)
        .map(([rabn, block]) => ({ kind: "image" as const, component, rabn, block })),
    );
  }

  writeBack(): void {
    const images = this.changedBlocks();
    for (const { component, rabn, block } of images) this.disk.write(component, rabn, block);
    this.disk.sync();
    for (const { component, rabn, block } of images) this.frames[component].keep(rabn, block);
    for (const component of COMPONENTS) this.frames[component].changed.clear();
    this.changedBytes = 0;
  }

  forgetClean(): void {
    for (const component of COMPONENTS) this.frames[component].shrinkTo(0);
  }
}
