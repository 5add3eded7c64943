/** A job as no system writes it: what runs, and on which files. Each dialect's writer turns one into a deck. */

export interface JobOutline {
  /** 1 to 8 capitals and digits. A z/VM job takes its name from its file instead. */
  readonly name: string;
  /** Paragraphs, which the writer wraps. */
  readonly comments?: readonly string[];
  /** They run in turn. Those after an abend or a code above 4 are skipped. */
  readonly steps: readonly StepOutline[];
}

export interface StepOutline {
  readonly name: string;
  readonly comments?: readonly string[];
  /** ADARUN, IRONUSER, IDCAMS and so on. The writer adds the files that it prints to. */
  readonly program: string;
  readonly files?: readonly FileOutline[];
  /** The ADARUN cards, whole. Only for the program ADARUN. */
  readonly adarun?: readonly string[];
  /** The utility's cards under ADARUN, and otherwise SYSIN. At most 71 characters each. */
  readonly cards?: readonly string[];
}

/** `name` is the logical name as z/OS spells it, such as DDSAVE1. */
export type FileOutline = ContainerFile | InputFile | OutputFile | DummyFile;

export interface ContainerFile {
  readonly kind: "container";
  readonly name: string;
  readonly dataset: string;
  readonly volume?: string;
  /** The step creates it, of this size. z/VM gives it the size that it is formatted to. */
  readonly newCylinders?: number;
}

export interface InputFile {
  readonly kind: "input";
  readonly name: string;
  /** More than one is a concatenation. */
  readonly parts: readonly SequentialData[];
}

export interface OutputFile extends SequentialData {
  readonly kind: "output";
  readonly name: string;
  /** It stays cataloged even if its step fails. */
  readonly alwaysKept?: boolean;
}

export interface DummyFile {
  readonly kind: "dummy";
  readonly name: string;
}

export interface SequentialData {
  /** VSE knows a tape file by the last 17 characters, so give a new one no more. */
  readonly dataset: string;
  readonly medium: "tape" | "disk";
  /** Without them, input is found by its name, and output goes to a scratch tape or a public disk. */
  readonly volumes?: readonly string[];
  /** The position on the tape, if it is not the first. */
  readonly fileNumber?: number;
}

export interface DeckWriter {
  /** Of a file that holds such a deck, with its period. */
  readonly extension: string;
  /** A deck that needs no repair. */
  write(job: JobOutline): string;
}

/** Comment lines of at most 71 columns, each beginning with `prefix`. */
export function commentLines(prefix: string, paragraphs: readonly string[] = [], width: number = 71): string[] {
  const room = width - prefix.length;
  const pattern = new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S{${room}}`, "g");
  return paragraphs
    .flatMap((text) => text.replace(/\s+/g, " ").match(pattern) ?? [])
    .map((line) => prefix + line.trimEnd());
}

/** Joins operands with commas, as many to a line as fit. A line that is continued ends in its comma. */
export function operandLines(first: string, next: string, operands: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let line = first;
  for (const [index, operand] of operands.entries()) {
    const text = index < operands.length - 1 ? `${operand},` : operand;
    if (index > 0 && line.length + text.length > width) {
      lines.push(line);
      line = next;
    }
    line += text;
  }
  return [...lines, line];
}

/** One value alone, or several as the pieces of a list in parentheses, for `operandLines`. */
export function listOperand(keyword: string, values: readonly string[] = []): string[] {
  if (values.length < 2) return values.map((value) => keyword + value);
  return values.map(
    (value, index) => (index === 0 ? `${keyword}(` : "") + value + (index === values.length - 1 ? ")" : ""),
  );
}

export function deckText(lines: readonly string[]): string {
  return `${lines.join("\n")}\n`;
}
