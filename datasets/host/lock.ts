/**
 * A lock among the processes of one computer. Each contender puts an empty file, named PID-START-NONCE, in the lock's
 * folder and then looks: whoever sees no other living claim holds the lock, and the others withdraw and try again.
 * No name is used twice, so anyone may remove a dead process's claim without a race.
 */
import fs from "node:fs";
import path from "node:path";
import { errorCode } from "./host.js";

const UNKNOWN_START = "0";
const LONGEST_PAUSE_MILLISECONDS = 40;

export async function acquireLock(folder: string): Promise<() => void> {
  fs.mkdirSync(folder, { recursive: true });
  const start = processStatus(process.pid)?.start ?? UNKNOWN_START;
  const claim = `${process.pid}-${start}-${Math.random().toString(36).slice(2)}`;
  const withdraw = (): void => remove(path.join(folder, claim));
  for (;;) {
    if (!hasRival(folder, claim)) {
      fs.writeFileSync(path.join(folder, claim), "");
      if (!hasRival(folder, claim)) return withdraw;
      withdraw();
    }
    await new Promise((resolve) => setTimeout(resolve, Math.random() * LONGEST_PAUSE_MILLISECONDS));
  }
}

/** `rmSync` would first load Node's code for whole trees. */
function remove(claim: string): void {
  try {
    fs.unlinkSync(claim);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

function hasRival(folder: string, ownClaim: string): boolean {
  return fs.readdirSync(folder).some((claim) => {
    const [, pid, start] = /^([1-9]\d*)-(\d+)-/.exec(claim) ?? [];
    if (claim === ownClaim || !pid || !start) return false;
    if (isAlive(Number(pid), start)) return true;
    remove(path.join(folder, claim));
    return false;
  });
}

/** The start time tells the claimant from a later process that got its number. */
function isAlive(pid: number, start: string): boolean {
  const status = processStatus(pid);
  if (status) return !status.ended && (start === UNKNOWN_START || start === status.start);
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** Undefined if there is no such process, or no /proc to ask. */
function processStatus(pid: number): { ended: boolean; start: string } | undefined {
  try {
    const text = fs.readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
    // A killed process shows as ended while its other threads may still be writing.
    const threads = Number(fields[17]);
    return { ended: (fields[0] === "Z" || fields[0] === "X") && threads <= 1, start: fields[19] ?? UNKNOWN_START };
  } catch {
    return undefined;
  }
}
