import { Failure } from "../../datasets/failure.js";
import type { Gcb } from "../blocks/gcb.js";
import {
  changedFileBits,
  decodeDescription,
  type SaveDescription,
  type SavedFile,
  type SaveHeader,
  type SectionEnd,
  type SectionStart,
} from "./header.js";
import * as messages from "./messages.js";
import { type SavePart, type Scanned, type ScannedBlocks, scanSave } from "./scanner.js";
import {
  type BlockRun,
  END_OF_SAVE,
  type Need,
  overlap,
  type SaveImage,
  type Span,
  spanOf,
  type Steps,
} from "./stream.js";

type Section = SectionStart & SectionEnd;

/** One save, or some of its volumes. Opening it reads only the first header. */
export class SaveReader implements SaveImage {
  /** Its `endBlock` may be known only after the input has been read to its end. */
  header: SaveHeader;
  readonly gcb: Gcb;
  readonly files: ReadonlyMap<number, SavedFile>;
  private readonly description: Buffer;
  private readonly soundTags = new Set<number>();
  private isVerified = false;

  /** `file` is the logical file that the input begins on. */
  constructor(
    private readonly parts: readonly SavePart[],
    private readonly file: string,
  ) {
    const [first] = scanSave(parts);
    if (first?.kind !== "start") throw new Failure(messages.notASave(parts[0]?.label ?? file, "it is empty"), { file });
    this.description = first.description;
    ({ header: this.header, gcb: this.gcb, files: this.files } = decodeDescription(first.description));
  }

  *verify(needs: readonly Need[]): Steps {
    for (const { bytes } of this.blocks(needs)) yield bytes;
    this.isVerified = true;
  }

  /** At its end it throws if a volume that these needs touch was not in the input. */
  *runs(needs: readonly Need[] = [], keepsChecksums = false): Iterable<BlockRun> {
    for (const blocks of this.blocks(needs, keepsChecksums && this.isVerified)) yield blocks.run();
  }

  private *blocks(needs: readonly Need[], unchecked = false): Iterable<ScannedBlocks> {
    const sections: Section[] = [];
    for (const scanned of this.scan(unchecked)) {
      if (scanned.kind === "blocks") yield scanned;
      else if (scanned.kind === "end") sections.push({ ...scanned.start, ...scanned.end });
    }
    for (let index = 0; index <= sections.length; index++) {
      const [before, after] = [sections[index - 1], sections[index]];
      const gap: Span = { from: before?.to ?? 0, to: after?.from ?? END_OF_SAVE };
      const isHit = ({ ranges }: Need): boolean =>
        ranges === "all" ? gap.to > gap.from : ranges.some((range) => overlap(spanOf(range), gap) > 0);
      const need = needs.find(isHit);
      if (need) throw new Failure(messages.sectionMissing(between(before, after), need.what), { file: this.file });
    }
  }

  /** The first of these files that users may have updated during an online save. Only its last volume says. */
  firstChanged(files: readonly number[]): number | undefined {
    let bits: Buffer | undefined;
    for (const scanned of this.scan()) {
      if (scanned.kind === "end" && scanned.end.to === END_OF_SAVE) bits = scanned.end.changedFiles;
    }
    return files.find((file) => !bits || changedFileBits([file]).some((byte, at) => byte & bits.readUInt8(at)));
  }

  private *scan(unchecked = false): Iterable<Scanned> {
    let previous: SectionStart | undefined;
    for (const scanned of scanSave(this.parts, this.soundTags, unchecked)) {
      if (scanned.kind === "start") {
        const { start, description, part } = scanned;
        const details = { file: part.file };
        if (!description.equals(this.description)) {
          throw new Failure(
            messages.mixedSaves(part.label, nameOf(decodeDescription(description)), nameOf(this)),
            details,
          );
        }
        if (previous && (start.piece - previous.piece || start.volume - previous.volume) <= 0) {
          throw new Failure(messages.sectionOutOfOrder(part.label, sectionName(start), sectionName(previous)), details);
        }
        previous = start;
      } else if (scanned.kind === "end" && scanned.end.endBlock !== 0) {
        this.header = { ...this.header, endBlock: scanned.end.endBlock };
      }
      yield scanned;
    }
  }
}

function nameOf({ header, gcb }: SaveDescription): string {
  const time = new Date(header.createdAt).toISOString().slice(0, 19).replace("T", " ");
  return `that of database ${gcb.dbid} by ${header.jobId} at ${time}`;
}

function sectionName({ piece, pieces, volume }: Pick<SectionStart, "piece" | "pieces" | "volume">): string {
  return pieces === 1 ? `volume ${volume}` : `volume ${volume} of piece ${piece} of ${pieces}`;
}

/** Names what belongs between two sections that the input has. */
function between(before: Section | undefined, after: Section | undefined): string {
  const pieces = before?.pieces ?? after?.pieces ?? 1;
  const first =
    before && !before.endsPiece
      ? { piece: before.piece, volume: before.volume + 1 }
      : { piece: (before?.piece ?? 0) + 1, volume: 1 };
  if (first.volume === 1 && pieces > 1 && first.piece !== after?.piece) {
    const last = after ? after.piece - 1 : pieces;
    return `${last > first.piece ? `pieces ${first.piece} to ${last}` : `piece ${first.piece}`} of the ${pieces} pieces`;
  }
  const isOnlyOne = after?.piece === first.piece && after.volume === first.volume + 1;
  return sectionName({ ...first, pieces }) + (isOnlyOne ? "" : " or a later one");
}
