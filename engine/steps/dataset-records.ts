/** Records as text. */
import type { FormattedSink } from "../../datasets/dataset-records.js";
import type { CodePage } from "../../datasets/ebcdic.js";
import { Failure } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import { DESCRIPTOR_BYTES } from "../../datasets/records.js";
import type { Card } from "../../jcl/cards.js";
import { messages } from "../messages.js";

export const CARD_FORMAT: RecordFormat = { layout: "F", blocked: false, recordLength: 80, blockSize: 80 };
export const TEXT_FORMAT = { layout: "V", blocked: true, recordLength: 255 } as const;

export function recordsAsCards(records: Iterable<Buffer>, codePage: CodePage, file: string): Card[] {
  return Array.from(records, (record, index) => ({
    text: codePage.decodeCard(record).trimEnd(),
    file,
    line: index + 1,
    column: 1,
  }));
}

/** The most characters that a record of this format takes. */
export function textWidth({ layout, recordLength, blockSize }: RecordFormat): number {
  return { F: recordLength, V: recordLength - DESCRIPTOR_BYTES, U: blockSize }[layout];
}

/** An empty block cannot be written, so an empty line is one blank. */
const recordWidth = (line: string, format: RecordFormat): number =>
  format.layout === "F" ? format.recordLength : Math.max(1, line.length);

export function textRecord(line: string, format: RecordFormat, codePage: CodePage): Buffer {
  return codePage.encode(line, recordWidth(line, format));
}

/** As `textRecord` for each line. */
export function textRecords(lines: readonly string[], format: RecordFormat, codePage: CodePage): Buffer[] {
  const texts = lines.map((line) => {
    const width = recordWidth(line, format);
    return line.slice(0, width).padEnd(width);
  });
  const bytes = codePage.encodeListing(texts.join(""));
  let offset = 0;
  return texts.map(({ length }) => bytes.subarray(offset, (offset += length)));
}

export function textSink(sink: FormattedSink, codePage: CodePage): { write(line: string): void; close(): void } {
  const width = textWidth(sink.format);
  let count = 0;
  return {
    write(line) {
      const text = line.trimEnd();
      count++;
      if (text.length > width) throw new Failure(messages.wrongRecordLength(count, text.length, width));
      sink.write(textRecord(text, sink.format, codePage));
    },
    close: () => sink.close(),
  };
}
