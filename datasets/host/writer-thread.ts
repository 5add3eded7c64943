/** A second thread that writes whole chunks of a shared ring, in the order in which they are posted. */
import type { writeSync } from "node:fs";

/** A host takes writes past its cache only at multiples of this, in the file and in memory. */
export const PAGE_BYTES = 4096;
export const CHUNK_BYTES = 2 ** 20;
export const CHUNKS = 8;
const WASM_PAGE_BYTES = 2 ** 16;

/** TypeScript has its types only among those of browsers. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => { buffer: SharedArrayBuffer };
};

/** Views of shared memory. The last three have an element for each chunk. */
interface Shared {
  readonly ring: Uint8Array;
  readonly isReady: Int32Array;
  readonly descriptor: Int32Array;
  readonly isPosted: Int32Array;
  readonly isWritten: Int32Array;
  readonly positions: Float64Array;
}

/** Its text is the thread's whole program, so it may use nothing else of this module. */
function serve(write: typeof writeSync, shared: Shared): void {
  const { ring, isReady, descriptor, isPosted, isWritten, positions } = shared;
  const chunkBytes = ring.length / isPosted.length;
  Atomics.store(isReady, 0, 1);
  for (let first = 0, count: number; ; first = (first + count) % isPosted.length) {
    while (Atomics.load(isPosted, first) === 0) Atomics.wait(isPosted, first, 0);
    // Fewer and longer writes let a disk that has fallen behind catch up.
    const position = positions[first] as number;
    for (count = 1; count < isPosted.length / 2 && first + count < isPosted.length; count++) {
      if (Atomics.load(isPosted, first + count) === 0) break;
    }
    let written = 0;
    try {
      written = write(descriptor[0] as number, ring, first * chunkBytes, count * chunkBytes, position);
    } catch {
      // The poster repeats the write in the ordinary way, and so learns the cause.
    }
    isWritten.fill(Number(written === count * chunkBytes), first, first + count);
    for (let index = first; index < first + count; index++) {
      Atomics.store(isPosted, index, 0);
      Atomics.notify(isPosted, index);
    }
  }
}

export class WriterThread {
  readonly ring: Buffer;
  /** The chunk that is to be posted next. */
  next = 0;
  private readonly shared: Shared;

  constructor() {
    const words = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));
    // No other memory is certain to start on a page.
    const pages = (CHUNKS * CHUNK_BYTES) / WASM_PAGE_BYTES;
    this.ring = Buffer.from(new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }).buffer);
    this.shared = {
      ring: this.ring,
      isReady: words(1),
      descriptor: words(1),
      isPosted: words(CHUNKS),
      isWritten: words(CHUNKS),
      positions: new Float64Array(new SharedArrayBuffer(8 * CHUNKS)),
    };
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const program = `(${serve.toString()})(require("node:fs").writeSync, require("node:worker_threads").workerData)`;
    // A thread that fails to start is never ready, and nothing waits for it.
    new Worker(program, { eval: true, workerData: this.shared, execArgv: [], env: {}, stdout: true, stderr: true })
      .on("error", () => undefined)
      .unref();
  }

  get isReady(): boolean {
    return Atomics.load(this.shared.isReady, 0) === 1;
  }

  /** Chunks that wait together must follow each other in one file. */
  post(descriptor: number, position: number): void {
    const { shared, next } = this;
    shared.descriptor[0] = descriptor;
    shared.positions[next] = position;
    Atomics.store(shared.isPosted, next, 1);
    Atomics.notify(shared.isPosted, next);
    this.next = (next + 1) % CHUNKS;
  }

  /** Waits until the thread is done with a chunk, and tells whether it was written. */
  finish(chunk: number): boolean {
    const { isPosted, isWritten } = this.shared;
    while (Atomics.load(isPosted, chunk) === 1) Atomics.wait(isPosted, chunk, 1);
    return isWritten[chunk] === 1;
  }
}
