/**
 * A ring of chunks that the C library writes in the background, by POSIX `aio_write`. Node's own background writes
 * will not do, since only the event loop can wait for them, and a worker thread takes a tenth of a second to start.
 *
 * Each chunk has a `struct aiocb`. On 64-bit x86 Linux that is, with zeros elsewhere:
 *
 *   offset  bytes  field
 *        0      4  aio_fildes
 *       16      8  aio_buf
 *       24      8  aio_nbytes
 *       44      4  aio_sigevent.sigev_notify
 *      128      8  aio_offset
 */
import { loadNative } from "./native.js";

/** A host takes writes past its cache only at multiples of this, in the file and in memory. */
export const PAGE_BYTES = 4096;
/** One huge page. A disk takes those up to three times as fast as small ones, and Linux gives them on request. */
export const CHUNK_BYTES = 2 * 2 ** 20;
export const CHUNKS = 4;

const CONTROL_BYTES = 256;
const FIELDS = { descriptor: 0, buffer: 16, bytes: 24, notify: 44, position: 128 };
const [SIGEV_NONE, MADV_HUGEPAGE, EINPROGRESS] = [1, 14, 115];

type Pointer = bigint;
type Call<Result = number> = (...values: unknown[]) => Result;

/** What is used of the optional package `koffi`. */
interface Koffi {
  load(library: null): { func<Result = number>(declaration: string): Call<Result> };
  view(pointer: Pointer, bytes: number): ArrayBuffer;
}

/** Undefined where the host cannot have one. Its memory is never freed. */
export function openWriteRing(): WriteRing | undefined {
  const koffi = process.platform === "linux" && process.arch === "x64" ? loadNative("koffi") : undefined;
  try {
    return koffi ? new WriteRing(koffi as Koffi) : undefined;
  } catch {
    return undefined;
  }
}

export class WriteRing {
  readonly bytes: Buffer;
  private readonly address: Pointer;
  private readonly controls: Buffer;
  private readonly controlsAddress: Pointer;
  private readonly calls: Record<"write" | "suspend" | "error" | "result", Call>;
  private readonly posted = new Set<number>();

  constructor(koffi: Koffi) {
    const library = koffi.load(null);
    this.calls = {
      write: library.func("int aio_write(void *)"),
      suspend: library.func("int aio_suspend(void **, int, void *)"),
      error: library.func("int aio_error(void *)"),
      result: library.func("int64_t aio_return(void *)"),
    };
    const allocate = library.func<Pointer>("void *aligned_alloc(size_t, size_t)");
    this.address = allocate(CHUNK_BYTES, CHUNKS * CHUNK_BYTES);
    this.controlsAddress = allocate(CONTROL_BYTES, CHUNKS * CONTROL_BYTES);
    if (!this.address || !this.controlsAddress) throw new RangeError("there is no memory for the ring");
    library.func("int madvise(void *, size_t, int)")(this.address, CHUNKS * CHUNK_BYTES, MADV_HUGEPAGE);
    this.bytes = Buffer.from(koffi.view(this.address, CHUNKS * CHUNK_BYTES));
    this.controls = Buffer.from(koffi.view(this.controlsAddress, CHUNKS * CONTROL_BYTES));
  }

  /** The chunk and the descriptor must stay as they are until `finish`. */
  post(chunk: number, descriptor: number, position: number): void {
    const control = this.controls.subarray(chunk * CONTROL_BYTES, (chunk + 1) * CONTROL_BYTES).fill(0);
    control.writeInt32LE(descriptor, FIELDS.descriptor);
    control.writeBigUInt64LE(this.address + BigInt(chunk * CHUNK_BYTES), FIELDS.buffer);
    control.writeUInt32LE(CHUNK_BYTES, FIELDS.bytes);
    control.writeInt32LE(SIGEV_NONE, FIELDS.notify);
    control.writeBigUInt64LE(BigInt(position), FIELDS.position);
    if (this.calls.write(this.controlOf(chunk)) === 0) this.posted.add(chunk);
  }

  /** Waits until the host is done with a chunk, and tells whether it has written all of it. */
  finish(chunk: number): boolean {
    if (!this.posted.delete(chunk)) return false;
    const { calls } = this;
    const control = this.controlOf(chunk);
    while (calls.error(control) === EINPROGRESS) calls.suspend([control], 1, null);
    return calls.result(control) === CHUNK_BYTES;
  }

  private controlOf(chunk: number): Pointer {
    return this.controlsAddress + BigInt(chunk * CONTROL_BYTES);
  }
}
