import { lengthIn, type SealedRow } from "../sealed.js";
import { appendRun, RunBuffer } from "../site/runs.js";
import type { SiteFiles } from "../site/site-files.js";
import { fillHeader, HEADER_BYTES, LAST_CHUNK, WHOLE_BLOCK } from "./aws.js";
import type { Section } from "./layout.js";

/** Adds blocks and tape marks behind the given sections, in a data file of its own. */
export class Recorder {
  readonly buffer: RunBuffer;
  private readonly header = Buffer.alloc(HEADER_BYTES);
  private file: number | undefined;

  constructor(
    site: SiteFiles,
    serial: string,
    readonly sections: Section[],
  ) {
    this.file = sections.at(-1)?.marked === false ? sections.at(-1)?.runs.at(-1)?.[0] : undefined;
    this.buffer = new RunBuffer((run, checksum) =>
      appendRun(site, this.open().runs, (this.file ??= site.create()), run, `Tape ${serial}`, checksum),
    );
  }

  /** The section that takes the next block. */
  open(): Section {
    const last = this.sections.at(-1);
    if (last && !last.marked) return last;
    const section = { runs: [], blocks: 0, dataBytes: 0, lastChunkLength: 0, marked: false };
    this.sections.push(section);
    return section;
  }

  chunk(data: Buffer, flags = WHOLE_BLOCK): void {
    const section = this.open();
    this.buffer.add(fillHeader(this.header, data.length, section.lastChunkLength, flags), data);
    section.lastChunkLength = data.length;
    section.dataBytes += data.length;
    if (flags & LAST_CHUNK) section.blocks++;
  }

  sealedBlocks(row: SealedRow): void {
    const section = this.open();
    const [length, count] = [lengthIn(row), row.seals.length];
    this.buffer.addSealed(fillHeader(this.header, length, section.lastChunkLength, WHOLE_BLOCK), row, 0, 1);
    this.buffer.addSealed(fillHeader(this.header, length, length, WHOLE_BLOCK), row, 1, count);
    section.lastChunkLength = length;
    section.dataBytes += count * length;
    section.blocks += count;
    section.sealedBlocks = (section.sealedBlocks ?? 0) + count;
  }

  mark(): void {
    this.buffer.flush();
    this.open().marked = true;
  }

  labels(labels: readonly Buffer[]): void {
    for (const label of labels) this.chunk(label);
    this.mark();
  }
}
