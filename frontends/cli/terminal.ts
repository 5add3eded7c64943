/** All output goes through here, so that a user's text never reaches the terminal as control codes. */
import type { ChalkInstance } from "chalk";
import { terminal, writeStandardOutput } from "./standard-streams.js";

let chalk: ChalkInstance | undefined;

/** Output that stays without colours need not wait for chalk to load. */
export async function loadColors(): Promise<void> {
  const colored = terminal && !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb";
  if (colored) chalk = new (await import("chalk")).Chalk({ level: 1 });
}

const STYLES = ["bold", "dim", "red", "yellow", "green", "cyan"] as const;
export const paint = Object.fromEntries(
  STYLES.map((style) => [style, (text: string) => chalk?.[style](text) ?? text]),
) as Record<(typeof STYLES)[number], (text: string) => string>;

/** Control characters, and those that reorder text, are shown as a middle dot. Line ends stay. */
export function plain(text: string): string {
  if (!/[^ -~\n]/.test(text)) return text;
  return text.replace(/[^\P{Cc}\n]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, "·");
}

/** The lines must have been through `plain`. */
export function print(lines: readonly string[]): void {
  if (lines.length > 0) writeStandardOutput(Buffer.from(`${lines.join("\n")}\n`));
}

export function printJson(value: unknown): void {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  print([JSON.stringify(value, undefined, 2).replace(/[\u007f-\u009f]/g, escape)]);
}

export type Cell = string | number | undefined;

/** Numbers stand to the right. `style` may colour a cell after it is padded. */
export function table(
  heading: string[],
  rows: Cell[][],
  style: (padded: string, column: number) => string = (text) => text,
): string[] {
  const texts = rows.map((row) => row.map((cell) => plain(String(cell ?? ""))));
  const widths = heading.map((title, column) =>
    texts.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), title.length),
  );
  const numeric = heading.map((_, column) => rows.some((row) => typeof row[column] === "number"));
  const pad = (text: string, column: number): string =>
    numeric[column] ? text.padStart(widths[column] ?? 0) : text.padEnd(widths[column] ?? 0);
  const body = texts.map((row) =>
    row
      .map((text, column) => style(pad(text, column), column))
      .join("  ")
      .trimEnd(),
  );
  return [paint.dim(heading.map(pad).join("  ").trimEnd()), ...body];
}

const PROSE_COLUMNS = Math.min(100, Math.max(60, terminal?.columns || 100));

/** Fills lines with the words of each line of `text`. Only the first begins with `lead`; the others keep its width free. */
export function wrapped(text: string, lead: string = ""): string[] {
  const room = Math.max(30, PROSE_COLUMNS - lead.length - 1);
  const pattern = new RegExp(`.{1,${room}}(?= |$)|\\S+`, "g");
  const lines = plain(text)
    .split("\n")
    .flatMap((line) => line.match(pattern)?.map((piece, index) => (index === 0 ? piece : piece.trimStart())) ?? [""]);
  return lines.map((line, index) => ((index === 0 ? plain(lead) : " ".repeat(lead.length)) + line).trimEnd());
}
