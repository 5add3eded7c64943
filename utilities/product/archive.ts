/**
 * Members as a sequential file of spanned records: an unloaded library, a LIBR backup or a CMS tape dump. The layout
 * is this emulator's own. Each record starts with an EBCDIC letter:
 *
 *   H  the title, such as "IRONDECK UNLOAD 1", and the words of the header, separated by blanks
 *   M  a member's name
 *   B  a block of that member
 *   E  the CRC-32 of all earlier records, in 4 big-endian bytes
 */
import { crc32 } from "../../datasets/checksum.js";
import { ebcdic } from "../../datasets/ebcdic.js";
import type { Failure } from "../../datasets/failure.js";
import type { RecordFormat, Sink } from "../../datasets/formats.js";
import { parseRecfm, recfmText } from "../../datasets/records.js";
import type { Input } from "../files.js";

export const ARCHIVE_FORMAT = { layout: "V", blocked: true, spanned: true, recordLength: 32_780 } as const;

export const TITLES = {
  /** The header holds RECFM, LRECL and BLKSIZE, if the library has them. */
  unload: "IRONDECK UNLOAD 1",
  /** The header holds the backup's ID. Members are named LIBRARY.SUBLIBRARY.NAME.TYPE, and each block is a record. */
  backup: "IRONDECK BACKUP 1",
  /** Members are named by FN.FT, RECFM, LRECL, BLKSIZE and, in a library, the member. Each block is a record. */
  dump: "IRONDECK DUMP 1",
};

export interface Member {
  readonly name: string;
  readonly blocks: Iterable<Buffer>;
}

export interface Archive {
  readonly header: readonly string[];
  members(): Iterable<Member>;
}

export function writeArchive(output: Sink, header: readonly string[], members: Iterable<Member>): void {
  const archive = startArchive(output, header);
  for (const member of members) archive.add(member);
  archive.close();
}

export function startArchive(output: Sink, header: readonly string[]): { add(member: Member): void; close(): void } {
  let checksum = 0;
  const write = (letter: string, bytes: Buffer): void => {
    const record = Buffer.concat([ebcdic.encode(letter), bytes]);
    checksum = crc32(record, checksum);
    output.write(record);
  };
  write("H", ebcdic.encode(header.join(" ")));
  return {
    add({ name, blocks }) {
      write("M", ebcdic.encode(name));
      for (const block of blocks) write("B", block);
    },
    close() {
      const end = Buffer.alloc(4);
      end.writeUInt32BE(checksum);
      write("E", end);
      output.close();
    },
  };
}

const letterOf = (record: Buffer): string => ebcdic.decode(record.subarray(0, 1));

/** Reads the file through once, so that a damaged one is refused before any member is loaded. */
export function openArchive(input: Input, title: string, fault: (cause: string) => Failure): Archive {
  let header: string | undefined;
  let checksum = 0;
  let isWhole = false;
  for (const record of input.records()) {
    header ??= ebcdic.decode(record);
    if (!`${header} `.startsWith(`H${title} `)) throw fault("it does not start with the header of one");
    isWhole = letterOf(record) === "E" && record.length === 5 && record.readUInt32BE(1) === checksum;
    checksum = crc32(record, checksum);
  }
  if (!isWhole) throw fault(header === undefined ? "it is empty" : "it is incomplete, or fails its checksum");
  return {
    header: header?.slice(title.length + 2).split(" ") ?? [],
    *members() {
      let member: { name: string; blocks: Buffer[] } | undefined;
      for (const record of input.records()) {
        const letter = letterOf(record);
        if (letter === "B") member?.blocks.push(record.subarray(1));
        else {
          if (member) yield member;
          member = letter === "M" ? { name: ebcdic.decode(record.subarray(1)), blocks: [] } : undefined;
        }
      }
    },
  };
}

export function wordsOfFormat(format: RecordFormat): string {
  return `${recfmText(format)} ${format.recordLength} ${format.blockSize}`;
}

export function formatOfWords([recfm = "", recordLength, blockSize]: readonly string[]): RecordFormat | undefined {
  const kind = parseRecfm(recfm);
  return kind && { ...kind, recordLength: Number(recordLength), blockSize: Number(blockSize) };
}
