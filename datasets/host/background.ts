/**
 * Reads and writes that the C library does in the background, by POSIX AIO. Node's own will not do, since only the
 * event loop can wait for them, and a worker thread costs more time and memory than it gains.
 *
 * Each has a `struct aiocb`. On 64-bit x86 Linux that is, with zeros elsewhere:
 *
 *   offset  bytes  field
 *        0      4  aio_fildes
 *       16      8  aio_buf
 *       24      8  aio_nbytes
 *       44      4  aio_sigevent.sigev_notify
 *      128      8  aio_offset
 */
import { loadNative } from "./native.js";

const CONTROL_BYTES = 256;
const FIELDS = { descriptor: 0, buffer: 16, bytes: 24, notify: 44, position: 128 };
const [SIGEV_NONE, MADV_HUGEPAGE, EINPROGRESS] = [1, 14, 115];
export const HUGE_PAGE_BYTES = 2 * 2 ** 20;

type Pointer = bigint;
type Call<Result = number> = (...values: unknown[]) => Result;

/** What is used of the optional package `koffi`. */
interface Koffi {
  load(library: null): { func<Result = number>(declaration: string): Call<Result> };
  address(bytes: Buffer): Pointer;
  view(pointer: Pointer, bytes: number): ArrayBuffer;
}

export interface Transfer {
  readonly bytes: Buffer;
  readonly control: Buffer;
}

let opened: Background | "unavailable" | undefined;

/** Undefined where the host cannot work in the background. */
export function openBackground(): Background | undefined {
  if (!opened) {
    const koffi = process.platform === "linux" && process.arch === "x64" ? loadNative("koffi") : undefined;
    try {
      opened = koffi ? new Background(koffi as Koffi) : "unavailable";
    } catch {
      opened = "unavailable";
    }
  }
  return opened === "unavailable" ? undefined : opened;
}

export class Background {
  private readonly calls: Record<"read" | "write" | "suspend" | "error" | "result" | "advise", Call>;
  private readonly allocate: Call<Pointer>;
  /** Keeps their memory from the garbage collector while the C library uses it. */
  private readonly running = new Set<Transfer>();
  private readonly spareControls: Buffer[] = [];

  constructor(private readonly koffi: Koffi) {
    const library = koffi.load(null);
    this.calls = {
      read: library.func("int aio_read(void *)"),
      write: library.func("int aio_write(void *)"),
      suspend: library.func("int aio_suspend(void **, int, void *)"),
      error: library.func("int aio_error(void *)"),
      result: library.func("int64_t aio_return(void *)"),
      advise: library.func("int madvise(void *, size_t, int)"),
    };
    this.allocate = library.func<Pointer>("void *aligned_alloc(size_t, size_t)");
  }

  /** They are never freed. */
  hugePages(count: number): Buffer | undefined {
    const address = this.allocate(HUGE_PAGE_BYTES, count * HUGE_PAGE_BYTES);
    if (!address) return undefined;
    this.calls.advise(address, count * HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    return Buffer.from(this.koffi.view(address, count * HUGE_PAGE_BYTES));
  }

  /** The bytes and the descriptor must be left alone until `finish`. */
  start(direction: "read" | "write", descriptor: number, bytes: Buffer, position: number): Transfer {
    const control = (this.spareControls.pop() ?? Buffer.allocUnsafeSlow(CONTROL_BYTES)).fill(0);
    control.writeInt32LE(descriptor, FIELDS.descriptor);
    control.writeBigUInt64LE(this.koffi.address(bytes), FIELDS.buffer);
    control.writeUInt32LE(bytes.length, FIELDS.bytes);
    control.writeInt32LE(SIGEV_NONE, FIELDS.notify);
    control.writeBigUInt64LE(BigInt(position), FIELDS.position);
    const transfer = { bytes, control };
    if (this.calls[direction](this.koffi.address(control)) === 0) this.running.add(transfer);
    return transfer;
  }

  /** Waits until the host is done, and tells whether it has moved all the bytes. */
  finish(transfer: Transfer): boolean {
    if (!this.running.has(transfer)) return false;
    const { calls } = this;
    const control = this.koffi.address(transfer.control);
    while (calls.error(control) === EINPROGRESS) calls.suspend([control], 1, null);
    const isWhole = calls.result(control) === transfer.bytes.length;
    this.running.delete(transfer);
    this.spareControls.push(transfer.control);
    return isWhole;
  }
}
