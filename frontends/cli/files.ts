import { closeSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostCause } from "../../engine/host-files.js";
import { RequestRefused } from "../../engine/index.js";
import { whenReady, writeStandardOutput } from "./standard-streams.js";

const RUN_BYTES = 2 ** 20;

function refusing<Result>(path: string, verb: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const cause = hostCause(error);
    throw cause === undefined ? error : new RequestRefused(`${path} cannot be ${verb}: ${cause}`);
  }
}

export function readStandardInput(): Buffer {
  const pieces: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(RUN_BYTES);
  return refusing("standard input", "read", () => {
    for (;;) {
      const count = whenReady(() => readSync(0, buffer));
      if (count === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(buffer.subarray(0, count)));
    }
  });
}

/** A file takes its name only when it is whole, so a refusal leaves an older one as it was. `-` is standard output. */
export async function writingTo<Result>(
  path: string,
  produce: (write: (piece: Uint8Array) => void) => Promise<Result>,
): Promise<Result> {
  if (path === "-") return produce(writeStandardOutput);
  const special = refusing(path, "written", () => statSync(path, { throwIfNoEntry: false }))?.isFile() === false;
  const partial = special ? path : `${path}.${process.pid}.part`;
  const descriptor = refusing(path, "written", () => openSync(partial, "w"));
  try {
    const result = await produce((piece) => refusing(path, "written", () => writeFileSync(descriptor, piece)));
    if (!special) renameSync(partial, path);
    return result;
  } finally {
    closeSync(descriptor);
    if (!special) rmSync(partial, { force: true });
  }
}

/** `-` is standard input. */
export function* piecesOf(path: string): Iterable<Uint8Array> {
  const descriptor = path === "-" ? 0 : refusing(path, "read", () => openSync(path, "r"));
  try {
    for (;;) {
      const piece = Buffer.allocUnsafe(RUN_BYTES);
      const length = refusing(path, "read", () => whenReady(() => readSync(descriptor, piece)));
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}
