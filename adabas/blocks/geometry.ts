/** RABN arithmetic. RABNs count from 1 in each component and run on from one container to the next. */
import type { ContainerKind, DeviceType } from "../../datasets/devices.js";
import { Failure } from "../../datasets/failure.js";
import { RUN_BYTES } from "../../datasets/host/host.js";
import { rabnOutside } from "../messages.js";

export type Component = "ASSO" | "DATA";
export const COMPONENTS: readonly Component[] = ["ASSO", "DATA"];

/** Both ends belong to it. */
export interface RabnRange {
  readonly first: number;
  readonly last: number;
}

export interface ComponentRange extends RabnRange {
  readonly component: Component;
}

export interface ContainerSize {
  readonly device: DeviceType;
  /** Physical blocks, with the unused track if there is one. */
  readonly blocks: number;
}

export interface Container extends ContainerSize, RabnRange {
  /** From 1, as in DDASSOR1. */
  readonly number: number;
  readonly blockSize: number;
  /** The physical blocks before the first RABN. */
  readonly skippedBlocks: number;
}

export function blocksIn(range: RabnRange): number {
  return range.last - range.first + 1;
}

export function totalBlocks(ranges: readonly RabnRange[]): number {
  return ranges.reduce((sum, range) => sum + blocksIn(range), 0);
}

export function holds(range: RabnRange, rabn: number): boolean {
  return range.first <= rabn && rabn <= range.last;
}

export function blocksPerCylinder(device: DeviceType, kind: ContainerKind): number {
  return device.tracksPerCylinder * device.blocks[kind].blocksPerTrack;
}

/** The first track of the first container of ASSO, DATA and WORK has no RABNs. */
export function skippedBlocks(device: DeviceType, kind: ContainerKind, number: number): number {
  const skips = number === 1 && (kind === "ASSO" || kind === "DATA" || kind === "WORK");
  return skips ? device.blocks[kind].blocksPerTrack : 0;
}

export class Geometry {
  readonly containers: readonly Container[];
  readonly lastRabn: number;

  constructor(
    readonly kind: ContainerKind,
    sizes: readonly ContainerSize[],
  ) {
    let last = 0;
    this.containers = sizes.map(({ device, blocks }, index) => {
      const skipped = skippedBlocks(device, kind, index + 1);
      const first = last + 1;
      last += Math.max(0, blocks - skipped);
      const { blockSize } = device.blocks[kind];
      return { device, blocks, number: index + 1, blockSize, skippedBlocks: skipped, first, last };
    });
    this.lastRabn = last;
  }

  containerOf(rabn: number): Container {
    for (const container of this.containers) if (holds(container, rabn)) return container;
    throw new Failure(rabnOutside(this.kind, rabn, this.lastRabn));
  }

  blockSize(rabn: number): number {
    return this.containerOf(rabn).blockSize;
  }

  /** The whole cylinders that a range amounts to. */
  cylindersIn(range: RabnRange): number {
    return Math.floor(blocksIn(range) / blocksPerCylinder(this.containerOf(range.first).device, this.kind));
  }

  /** Cuts a range into runs for bulk transfer: each within one container, and of about 1 MiB at most. */
  *runs(range: RabnRange, runBytes = RUN_BYTES): Iterable<RabnRange> {
    for (let first = range.first; first <= range.last;) {
      const container = this.containerOf(first);
      const most = Math.max(1, Math.floor(runBytes / container.blockSize));
      const last = Math.min(range.last, container.last, first + most - 1);
      yield { first, last };
      first = last + 1;
    }
  }
}

export type DatabaseGeometry = Readonly<Record<Component, Geometry>>;

export function geometryOf(containers: Readonly<Record<Component, readonly ContainerSize[]>>): DatabaseGeometry {
  return { ASSO: new Geometry("ASSO", containers.ASSO), DATA: new Geometry("DATA", containers.DATA) };
}
