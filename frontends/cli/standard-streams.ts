/** `process.stdout` loads Node's streams and sockets, which a file or a pipe can do without. */
import { fstatSync, statSync, writeSync } from "node:fs";
import { hostCause } from "../../engine/host-files.js";

const DESCRIPTOR = 1;
const PIPE_PAUSE_MILLISECONDS = 2;

function isTerminal(descriptor: number): boolean {
  const output = fstatSync(descriptor);
  const mayBe = output.isCharacterDevice() && output.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return mayBe && process.getBuiltinModule("node:tty").isatty(descriptor);
}

/** Undefined unless the output goes to a terminal. */
export const terminal = isTerminal(DESCRIPTOR) ? process.stdout : undefined;
terminal?.on("error", () => undefined);
let closed = false;

export const hasStatusLine = isTerminal(2);
let status = "";

/** Replaces the line at the bottom of the terminal. Whatever else is written first removes it. */
export function showStatus(text: string): void {
  if (text !== status) process.stderr.write(`\r${text}\x1b[K`);
  status = text;
}

/** A pipe may be in non-blocking mode, and then refuses until its other end is ready. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_PAUSE_MILLISECONDS);
    }
  }
}

export function writeStandardOutput(bytes: Uint8Array): void {
  showStatus("");
  if (terminal) return void terminal.write(bytes);
  try {
    for (let done = 0; !closed && done < bytes.length;) done += whenReady(() => writeSync(DESCRIPTOR, bytes, done));
  } catch (error) {
    closed = true;
    // A reader that has seen enough, as `head` has, is no error.
    if (["EPIPE", "ECONNRESET"].includes((error as NodeJS.ErrnoException).code ?? "")) return;
    process.stderr.write(`irondeck: standard output cannot be written: ${hostCause(error)}\n`);
    process.exitCode = 1;
  }
}
