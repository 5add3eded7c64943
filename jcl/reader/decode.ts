/** Turns a file's bytes into lines, whatever editor or transfer program saved it. */
import { isAscii, isUtf8 } from "node:buffer";
import type { DeckCodePage } from "./deck.js";
import { UnreadableText } from "./messages.js";

const MAX_DECK_BYTES = 32 * 1024 * 1024;
export const MAX_DECK_LINES = 250_000;
export const MAX_LINE_LENGTH = 32_760;

/** What a terminal leaves in text that is copied from a log. */
export const COLOUR_CODE = new RegExp(`${"\u001b"}\\[[\\d;]{0,20}[mK]`, "g");

const CARD_BYTES = 80;
const SAMPLE_LENGTH = 65_536;
const LINE_END = /\r{0,2}\n|[\r\u0085\u2028\u2029]/;
const EBCDIC_LINE_ENDS = [0x0d, 0x15, 0x25];
/** Bytes 80 to 9F, where Windows-1252 differs from Latin-1. Some releases of Node's TextDecoder get them wrong. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const SIGNATURES = [
  ["PK\u0003\u0004", "a ZIP archive or an office document"],
  ["%PDF-", "a PDF document"],
  ["{\\rtf", "a rich-text document"],
  ["\u001f\u008b", "a gzip archive"],
] as const;

/** The lines of a text file in any encoding that a deck may have. Throws `UnreadableText` for a binary file. */
export function decodeText(source: Uint8Array | string, codePage: DeckCodePage): string[] {
  const decoded = typeof source === "string" ? source : decodeBytes(source, codePage);
  const isPlain = !/[^ -~\n]/.test(decoded);
  if (!isPlain) refuseBinary(decoded);
  const lines = isPlain
    ? decoded.split("\n")
    : withoutEndMark(decoded.replaceAll("\ufeff", "").normalize("NFC")).split(LINE_END);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** `decodeText` within the limits on a deck. */
export function decodeDeck(source: Uint8Array | string, codePage: DeckCodePage): string[] {
  if (source.length > MAX_DECK_BYTES) {
    throw new UnreadableText("tooLarge", `the deck is larger than the limit of ${MAX_DECK_BYTES / 2 ** 20} MiB`);
  }
  const lines = decodeText(source, codePage);
  if (lines.length > MAX_DECK_LINES) {
    throw new UnreadableText("tooLarge", `the deck has ${lines.length} lines; the limit is ${MAX_DECK_LINES}`);
  }
  const long = lines.findIndex((line) => line.length > MAX_LINE_LENGTH);
  if (long >= 0) {
    throw new UnreadableText(
      "longLine",
      `the line is longer than the limit of ${MAX_LINE_LENGTH} characters`,
      long + 1,
    );
  }
  return lines;
}

/** DOS editors and some transfer programs end a file with 1A. */
function withoutEndMark(text: string): string {
  const content = text.trimEnd();
  let end = content.length;
  while (content[end - 1] === "\u001a") end--;
  return end < content.length ? content.slice(0, end) : text;
}

function decodeBytes(source: Uint8Array, codePage: DeckCodePage): string {
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  const start = bytes.toString("latin1", 0, 8);
  const foreign = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (foreign) throw new UnreadableText("binary", `this is a binary file (${foreign[1]}), not text`);

  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  const wide = utf16Encoding(sample);
  if (wide) return new TextDecoder(wide).decode(bytes.subarray(0, bytes.length & ~1));
  if (isEbcdic(sample)) return decodeEbcdic(bytes, codePage);
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes
    .toString("latin1", start.startsWith("ï»¿") ? 3 : 0)
    .replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));
}

/** Nothing in such a file tells its encoding, so Windows-1252 is a guess that the user should hear of. */
export function isEncodingGuessed(source: Uint8Array | string): boolean {
  if (typeof source === "string" || isUtf8(source)) return false;
  const sample = Buffer.from(source.subarray(0, SAMPLE_LENGTH));
  return !utf16Encoding(sample) && !isEbcdic(sample);
}

function utf16Encoding(sample: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (sample[0] === 0xff && sample[1] === 0xfe) return "utf-16le";
  if (sample[0] === 0xfe && sample[1] === 0xff) return "utf-16be";
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number): number => count(sample, (byte, index) => byte === 0 && index % 2 === parity);
  const [even, odd, most] = [zeros(0), zeros(1), sample.length * 0.4];
  if (odd > most && even < odd / 10) return "utf-16le";
  return even > most && odd < even / 10 ? "utf-16be" : undefined;
}

/** EBCDIC has its letters and digits above 80 and its blank at 40, where ASCII has the rare @. */
function isEbcdic(sample: Buffer): boolean {
  if (isAscii(sample) && !sample.includes(0x40)) return false;
  const typical = count(sample, (byte) => byte === 0x40 || byte > 0x80);
  const asciiSpacing = count(sample, (byte) => byte === 0x20 || byte === 0x0a);
  const marked = sample[0] === 0xef && sample[1] === 0xbb;
  return !marked && typical > sample.length / 2 && asciiSpacing <= count(sample, (byte) => byte === 0x40) / 4;
}

function decodeEbcdic(marked: Buffer, codePage: DeckCodePage): string {
  const bytes = marked.at(-1) === 0x1a ? marked.subarray(0, -1) : marked;
  const lineEnds = count(bytes, (byte) => EBCDIC_LINE_ENDS.includes(byte));
  // Packed numbers in fixed records may hold a stray byte that looks like a line end.
  const fixed = lineEnds === 0 || (bytes.length % CARD_BYTES === 0 && lineEnds * CARD_BYTES * 2 < bytes.length);
  const records: string[] = [];
  for (let start = 0; start < bytes.length; start += CARD_BYTES) {
    records.push(codePage.decode(bytes.subarray(start, start + CARD_BYTES)));
  }
  if (!fixed) return records.join("").replaceAll("\r\u0085", "\n");
  return records.map((record) => record.replace(/[\r\n\u0085]/g, "\0").trimEnd() + "\n").join("");
}

function refuseBinary(text: string): void {
  const sample = text.slice(0, SAMPLE_LENGTH);
  if (!/[^ -~\r\n]/.test(sample)) return;
  const odd =
    sample
      .replace(COLOUR_CODE, "")
      .replace(/[\t\n\f\r\u0085]/g, "")
      .match(/[\p{Cc}\ufffd]/gu)?.length ?? 0;
  if (odd >= 8 && odd > sample.length / 16) throw new UnreadableText("binary", "this is a binary file, not text");
}

function count(bytes: Buffer, test: (byte: number, index: number) => boolean): number {
  return bytes.reduce((total, byte, index) => (test(byte, index) ? total + 1 : total), 0);
}
