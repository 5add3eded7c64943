/**
 * A checked line: the CRC-32 of the rest in 8 hex digits, fields that each follow a tab, and a line feed.
 * The fields are JSON, so they hold no tab, line feed or NUL.
 */
import { crc32 } from "../checksum.js";

const CHECK_DIGITS = 8;
const LINE_FEED = 0x0a;

function checkOf(body: Buffer): string {
  return crc32(body).toString(16).padStart(CHECK_DIGITS, "0");
}

export function encodeLine(fields: readonly string[]): Buffer {
  const body = Buffer.from(fields.map((field) => `\t${field}`).join(""));
  return Buffer.concat([Buffer.from(checkOf(body)), body, Buffer.of(LINE_FEED)]);
}

function hasSoundBody(line: Buffer): boolean {
  return line.toString("latin1", 0, CHECK_DIGITS) === checkOf(line.subarray(CHECK_DIGITS, -1));
}

/** Undefined if the line is not sound. */
export function decodeLine(line: Buffer): string[] | undefined {
  if (line.at(-1) !== LINE_FEED || !hasSoundBody(line)) return undefined;
  return line
    .toString("utf8", CHECK_DIGITS, line.length - 1)
    .split("\t")
    .slice(1);
}

/** The line that starts at `start`, with its line feed if it has one. */
export function lineAt(bytes: Buffer, start: number): Buffer {
  return bytes.subarray(start, bytes.indexOf(LINE_FEED, start) + 1 || bytes.length);
}

/**
 * Whether an unsound last line is what a write that never finished leaves: it stops short, or has a stretch of zeros
 * where a sector did not reach the disk. One changed byte in a whole line gives neither.
 */
export function isTorn(line: Buffer): boolean {
  return line.at(-1) === LINE_FEED ? line.includes("\0\0") : !hasSoundBody(line);
}
