import type { BlockChecksums, DirectAccess } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import { rabnOutside } from "../messages.js";
import { COMPONENTS, type Component, type Container, type DatabaseGeometry, type Geometry } from "./geometry.js";

/** The one way to a database's blocks. A run of several blocks lies within one container; see `Geometry.runs`. */
export interface BlockStore {
  /** The caller owns the buffer, and may change it. It may be a part of `scratch`. */
  read(component: Component, rabn: number, count?: number, scratch?: Buffer, checksums?: BlockChecksums): Buffer;
  /** `blocks` is a whole number of blocks. The bytes are copied. */
  write(component: Component, rabn: number, blocks: Buffer, checksums?: BlockChecksums): void;
  /** Returns when all earlier writes are durable. */
  sync(): void;
}

/** The data sets of one kind of container, addressed by RABN. */
export class ContainerSet {
  constructor(
    readonly geometry: Geometry,
    /** Is asked at each access, so a data set that a job never touches need not be in its job control. */
    readonly datasetOf: (container: Container) => DirectAccess,
  ) {}

  read(rabn: number, count = 1, scratch?: Buffer, checksums?: BlockChecksums): Buffer {
    const container = this.geometry.containerOf(rabn);
    return this.datasetOf(container).read(this.position(container, rabn, count), count, scratch, checksums);
  }

  write(rabn: number, blocks: Buffer, checksums?: BlockChecksums): void {
    const container = this.geometry.containerOf(rabn);
    this.datasetOf(container).write(
      this.position(container, rabn, blocks.length / container.blockSize),
      blocks,
      checksums,
    );
  }

  reset(first: number, last: number): void {
    for (const run of this.geometry.runs({ first, last }, Infinity)) {
      const container = this.geometry.containerOf(run.first);
      const count = run.last - run.first + 1;
      this.datasetOf(container).reset(this.position(container, run.first, count), count);
    }
  }

  volumeOf(rabn: number): string {
    const container = this.geometry.containerOf(rabn);
    return this.datasetOf(container).volumeOf(this.position(container, rabn, 1));
  }

  private position(container: Container, rabn: number, count: number): number {
    const last = rabn + count - 1;
    if (last > this.geometry.lastRabn) throw new Failure(rabnOutside(this.geometry.kind, last, this.geometry.lastRabn));
    if (!Number.isInteger(count) || last > container.last) {
      throw new Error(`${count} blocks from RABN ${rabn} are not whole blocks of one container`);
    }
    return rabn - container.first + container.skippedBlocks;
  }
}

/** The blocks as they are on disk. */
export class ContainerStore implements BlockStore {
  readonly sets: Readonly<Record<Component, ContainerSet>>;
  private readonly unsynced = new Set<DirectAccess>();

  constructor(
    readonly geometry: DatabaseGeometry,
    datasetOf: (component: Component, container: Container) => DirectAccess,
  ) {
    const [ASSO, DATA] = COMPONENTS.map(
      (component) => new ContainerSet(geometry[component], (container) => datasetOf(component, container)),
    ) as [ContainerSet, ContainerSet];
    this.sets = { ASSO, DATA };
  }

  read(component: Component, rabn: number, count = 1, scratch?: Buffer, checksums?: BlockChecksums): Buffer {
    return this.sets[component].read(rabn, count, scratch, checksums);
  }

  write(component: Component, rabn: number, blocks: Buffer, checksums?: BlockChecksums): void {
    const set = this.sets[component];
    set.write(rabn, blocks, checksums);
    this.unsynced.add(set.datasetOf(set.geometry.containerOf(rabn)));
  }

  sync(): void {
    for (const dataset of this.unsynced) dataset.sync();
    this.unsynced.clear();
  }
}
