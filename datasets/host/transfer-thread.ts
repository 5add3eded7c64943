/**
 * A second thread that reads, writes and checksums runs while the main one works on those before. It starts on first
 * use. Until it is ready, or if it cannot start, callers do the work themselves.
 */
import type { MessagePort } from "node:worker_threads";
import type * as zlib from "node:zlib";
import { nativeChecksumPath } from "../checksum.js";
import type { PendingTransfer, Transfer, Transferred } from "./host.js";

interface Order extends Transfer {
  readonly descriptor: number;
}

type Answer = Transferred | { readonly code?: string; readonly message: string };

type Move = (descriptor: number, buffer: Buffer, offset: number, length: number, position: number) => number;

interface Link {
  readonly port: MessagePort;
  /** At 0, the count of messages that the thread has sent. The first says that it is ready. */
  readonly sent: Int32Array;
}

/** Runs on the thread, from its text, so it may use nothing around it. */
function serve(): void {
  const { readSync, writeSync } = process.getBuiltinModule("node:fs");
  const { workerData } = process.getBuiltinModule("node:worker_threads");
  const { port, sent, library } = workerData as Link & { library?: string };
  const { crc32 } = library
    ? (process.getBuiltinModule("node:module").createRequire(library)(library) as typeof zlib)
    : process.getBuiltinModule("node:zlib");
  const announce = (): void => {
    Atomics.add(sent, 0, 1);
    Atomics.notify(sent, 0);
  };
  port.on("message", ({ kind, descriptor, buffer, position, checksumStart }: Order) => {
    try {
      const move: Move = kind === "read" ? readSync : writeSync;
      let bytes = 0;
      for (let count = 1; count > 0 && bytes < buffer.length; bytes += count) {
        count = move(descriptor, buffer, bytes, buffer.length - bytes, position + bytes);
      }
      port.postMessage({ bytes, checksum: crc32(buffer, checksumStart) });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      port.postMessage({ code, message });
    }
    announce();
  });
  announce();
}

class TransferThread {
  private readonly threads = process.getBuiltinModule("node:worker_threads");
  private readonly link: Link;
  /** The thread answers in the order of the orders. */
  private readonly unanswered: { answer?: Answer }[] = [];

  constructor() {
    const { port1, port2 } = new this.threads.MessageChannel();
    const sent = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    this.link = { port: port1, sent };
    const workerData = { port: port2, sent, library: nativeChecksumPath() };
    try {
      new this.threads.Worker(`(${serve.toString()})()`, {
        eval: true,
        execArgv: [],
        workerData,
        transferList: [port2],
      })
        .on("error", () => undefined)
        .unref();
    } catch {
      // It never gets ready.
    }
  }

  get isReady(): boolean {
    return Atomics.load(this.link.sent, 0) !== 0;
  }

  begin(order: Order): PendingTransfer {
    const entry: { answer?: Answer } = {};
    this.link.port.postMessage(order);
    this.unanswered.push(entry);
    return () => {
      while (!entry.answer) this.takeAnswer();
      if ("message" in entry.answer) throw Object.assign(new Error(), entry.answer);
      return entry.answer;
    };
  }

  finishAll(): void {
    while (this.unanswered.length > 0) this.takeAnswer();
  }

  private takeAnswer(): void {
    const { port, sent } = this.link;
    const seen = Atomics.load(sent, 0);
    const received = this.threads.receiveMessageOnPort(port);
    if (received) Object.assign(this.unanswered.shift() ?? {}, { answer: received.message as Answer });
    else Atomics.wait(sent, 0, seen);
  }
}

let thread: TransferThread | undefined;

/** Undefined if the thread is not ready. */
export function beginOnThread(descriptor: number, transfer: Transfer): PendingTransfer | undefined {
  thread ??= new TransferThread();
  return thread.isReady ? thread.begin({ ...transfer, descriptor }) : undefined;
}

/** Waits until the thread is idle. Each failure is kept for whoever began the transfer. */
export function finishOnThread(): void {
  thread?.finishAll();
}
