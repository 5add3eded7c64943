import { CODE_PAGE_TABLES } from "./code-page-tables.js";

export type CodePageName = keyof typeof CODE_PAGE_TABLES;

export const EBCDIC_BLANK = 0x40;
const EBCDIC_SUBSTITUTE = 0x3f;
/** A call takes only so many arguments. */
const LONGEST_CARD = 256;

export class CodePage {
  private readonly characters: string;
  /** By character code; a gap is a character that the page lacks. */
  private readonly bytes: number[] = [];

  constructor(readonly name: CodePageName) {
    this.characters = Buffer.from(CODE_PAGE_TABLES[name], "hex").swap16().toString("utf16le");
    for (let byte = 0; byte < 256; byte++) this.bytes[this.characters.charCodeAt(byte)] = byte;
  }

  /** Whether the page has this character. Check users' text with it before `encode`, which substitutes. */
  has(character: string): boolean {
    return this.bytes[character.charCodeAt(0)] !== undefined;
  }

  /** With a width, the text is cut or padded with blanks to that many bytes. */
  encode(text: string, width: number = text.length): Buffer {
    const encoded = Buffer.allocUnsafe(width);
    if (width > text.length) encoded.fill(EBCDIC_BLANK);
    for (let index = Math.min(width, text.length) - 1; index >= 0; index--) {
      encoded[index] = this.bytes[text.charCodeAt(index)] ?? EBCDIC_SUBSTITUTE;
    }
    return encoded;
  }

  /** As `encode`, without a loop of ours, which V8 would stop to optimize even in the shortest job. */
  encodeListing(text: string): Buffer {
    if (/[^ -~]/.test(text)) return this.encode(text);
    const { bytes } = this;
    const encoded = new Uint8Array(Buffer.from(text, "latin1")).map(bytes.at as (code: number) => number, bytes);
    return Buffer.from(encoded.buffer);
  }

  decode(bytes: Uint8Array): string {
    let text = "";
    for (let index = 0; index < bytes.length; index++) text += this.characters[bytes[index] as number];
    return text;
  }

  /** As `decode` for one record, and without a loop for the same reason as `encodeListing`. */
  decodeCard(bytes: Uint8Array): string {
    if (bytes.length > LONGEST_CARD) return this.decode(bytes);
    const { characters } = this;
    const codes = new Uint16Array(bytes).map(characters.charCodeAt, characters);
    return Reflect.apply(String.fromCharCode, undefined, codes) as string;
  }
}

const made = new Map<CodePageName, CodePage>();

export function codePageNamed(name: CodePageName): CodePage {
  const codePage = made.get(name) ?? new CodePage(name);
  made.set(name, codePage);
  return codePage;
}

/** Code page 037, in which labels, control blocks and, unless the user says otherwise, all text are written. */
export const ebcdic = codePageNamed("037");
