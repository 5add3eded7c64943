/** Writes one data set, over as many volumes as it takes. Until `close`, the rack shows it without trailer labels. */
import { Failure, SystemAbend } from "../failure.js";
import { badBlockLength, tapeInUse, tooManyTapes } from "../messages.js";
import { checkSerial } from "../names.js";
import { LARGEST_TAPE_BLOCK } from "../records.js";
import { lengthIn, oneOfRow, type SealedRow } from "../sealed.js";
import type { TapeFileInfo, TapeWriter, TapeWriteRequest } from "../tape.js";
import { fileLabels, volumeLabel, type FileLabels } from "./labels.js";
import {
  abend,
  labelsIn,
  physicalFiles,
  SECTIONS_PER_FILE,
  survey,
  type Section,
  type Shelf,
  type TapeFile,
  type TapeRecord,
} from "./layout.js";
import { beyondEnd, checkName, damagedTape, labelConflict } from "./reader.js";
import { Recorder } from "./recorder.js";

/** The volume being written. */
interface Mount {
  readonly serial: string;
  readonly recorder: Recorder;
  readonly data: Section;
  readonly earlierBytes: number;
  /** Only with standard labels. */
  readonly labels?: { readonly earlier: readonly TapeFile[]; readonly own: FileLabels };
}

export class DatasetWriter implements TapeWriter {
  readonly serials: string[] = [];
  private mount: Mount;
  private state: "open" | "closed" | "abandoned" = "open";

  constructor(
    private readonly shelf: Shelf,
    private readonly request: TapeWriteRequest,
  ) {
    this.mount = (request.append ? this.mountAtEnd() : undefined) ?? this.mountNext(request.fileNumber);
    this.takeVolume();
  }

  get roomBytes(): number {
    return Math.max(0, (this.shelf.capacityBytes ?? Infinity) - this.usedBytes);
  }

  write(block: Buffer): void {
    this.recorderFor(block.length).chunk(block);
  }

  writeSealed(row: SealedRow): void {
    const [length, count] = [lengthIn(row), row.seals.length];
    if (count === 1 || count * length <= this.roomBytes) this.recorderFor(length).sealedBlocks(row);
    else for (let index = 0; index < count; index++) this.writeSealed(oneOfRow(row, index));
  }

  nextVolume(): void {
    this.checkIsOpen();
    const { name, volumeLimit = Infinity, serials } = this.request;
    if (this.serials.length >= Math.max(volumeLimit, serials.length)) {
      throw new SystemAbend(tooManyTapes(name, this.serials.length), abend("837", 8));
    }
    const next = this.mountNext(1);
    this.endVolume("continued");
    this.mount = next;
    this.takeVolume();
  }

  close(): void {
    if (this.state !== "open") return;
    this.state = "closed";
    this.endVolume("complete");
  }

  save(): void {
    if (this.state !== "open") return;
    this.mount.recorder.buffer.flush();
    this.store("cut");
  }

  abandon(): void {
    this.state = "abandoned";
    this.shelf.mounted.delete(this.mount.serial);
  }

  private get usedBytes(): number {
    return this.mount.earlierBytes + this.mount.data.dataBytes;
  }

  /** That of the volume which takes the next block. */
  private recorderFor(blockLength: number): Recorder {
    this.checkIsOpen();
    if (blockLength === 0 || blockLength > LARGEST_TAPE_BLOCK) {
      throw new Failure(badBlockLength(this.request.name, blockLength), abend("002", 0x18));
    }
    if (blockLength > this.roomBytes && this.usedBytes > 0) this.nextVolume();
    this.shelf.site.unsaved.add(this);
    return this.mount.recorder;
  }

  private checkIsOpen(): void {
    if (this.state === "abandoned") throw new Failure(tapeInUse(this.mount.serial), abend("413", 4));
    if (this.state === "closed") throw new Error(`${this.request.name} was written after its close`);
  }

  private takeVolume(): void {
    this.serials.push(this.mount.serial);
    this.shelf.mounted.set(this.mount.serial, this);
    this.store("cut");
  }

  /** If the host loses any of it, the volume stays as it was last stored: without an end. */
  private endVolume(ending: "complete" | "continued"): void {
    const { serial, recorder, labels, data } = this.mount;
    const { jobName, stepName } = this.request;
    this.shelf.mounted.delete(serial);
    recorder.mark();
    if (labels)
      recorder.labels(fileLabels(ending === "complete" ? "EOF" : "EOV", labels.own, data.blocks, jobName, stepName));
    if (!labels || ending === "complete") recorder.mark();
    this.store(ending);
  }

  private store(ending: TapeFileInfo["ending"]): void {
    const { serial, recorder, labels, data } = this.mount;
    const { sections } = recorder;
    if (recorder.buffer.hasLostData) return;
    if (!labels) this.shelf.store({ serial, sections, ...survey(this.shelf.site, serial, sections) });
    else {
      const file = { ...labels.own, fileNumber: labels.earlier.length + 1, blocks: data.blocks, ending };
      this.shelf.store({ serial, sections, labelled: true, files: [...labels.earlier, file] });
    }
  }

  private mountNext(fileNumber: number): Mount {
    const { shelf, request } = this;
    const serial = request.serials[this.serials.length] ?? shelf.scratchSerial();
    checkSerial(serial);
    if (shelf.mounted.has(serial) || this.serials.includes(serial))
      throw new Failure(tapeInUse(serial), abend("413", 4));
    const tape = shelf.records.get(serial) ?? {
      serial,
      written: 0,
      labelled: request.labels === "standard",
      sections: [],
      files: [],
    };
    return request.labels === "standard"
      ? this.startLabelled(tape, fileNumber)
      : this.startUnlabelled(tape, fileNumber);
  }

  private startLabelled(tape: TapeRecord, fileNumber: number): Mount {
    const { shelf, request } = this;
    const { serial } = tape;
    if (fileNumber > 1 && !tape.labelled) throw labelConflict(tape);
    const whole = tape.files.filter(({ ending }) => ending === "complete");
    if (fileNumber < 1 || fileNumber > whole.length + 1) throw beyondEnd(tape, fileNumber, whole.length);
    const earlier = whole.slice(0, fileNumber - 1);
    const first = this.serials.length > 0 ? this.mount.labels?.own : undefined;
    const own: FileLabels = first
      ? { ...first, volumeSequence: this.serials.length + 1 }
      : {
          name: request.name,
          firstSerial: serial,
          volumeSequence: 1,
          fileSequence: (earlier.at(-1)?.fileSequence ?? 0) + 1,
          created: request.created,
          ...(request.expires ? { expires: request.expires } : {}),
          format: request.format,
        };
    const recorder = new Recorder(shelf.site, serial, tape.sections.slice(0, earlier.length * SECTIONS_PER_FILE));
    if (fileNumber === 1) {
      const present = tape.labelled ? labelsIn(shelf.site, serial, tape.sections[0])[0] : undefined;
      recorder.chunk(present ?? volumeLabel(serial));
    }
    recorder.labels(fileLabels("HDR", own, 0, request.jobName, request.stepName));
    return mountOf(serial, recorder, { earlier, own });
  }

  private startUnlabelled(tape: TapeRecord, fileNumber: number): Mount {
    if (fileNumber > 1 && tape.labelled && this.request.labels === "none") throw labelConflict(tape);
    const whole = physicalFiles(tape.sections).filter(({ marked }) => marked);
    if (fileNumber < 1 || fileNumber > whole.length + 1) throw beyondEnd(tape, fileNumber, whole.length);
    return mountOf(tape.serial, new Recorder(this.shelf.site, tape.serial, whole.slice(0, fileNumber - 1)));
  }

  /** Behind the last block of the data set. Undefined if there is none yet. */
  private mountAtEnd(): Mount | undefined {
    const { shelf, request } = this;
    for (const [index, serial] of request.serials.entries()) {
      const tape = shelf.current(serial);
      const fileNumber = index === 0 ? request.fileNumber : 1;
      const isLabelled = request.labels === "standard";
      const file = isLabelled && tape?.labelled ? tape.files[fileNumber - 1] : undefined;
      const position = isLabelled ? (fileNumber - 1) * SECTIONS_PER_FILE + 1 : fileNumber - 1;
      const data = tape?.sections[position];
      if (!tape || !data || (isLabelled && !file)) return undefined;
      if (file) checkName(tape, file, request.name);
      if (request.labels === "none" && tape.labelled) throw labelConflict(tape);
      if (tape.damage && !data.marked) throw damagedTape(serial, tape.damage.cause);
      const next = request.serials[index + 1];
      if (next !== undefined && (file ? file.ending === "continued" : shelf.current(next)?.files.length)) {
        this.serials.push(serial);
        continue;
      }
      if (file?.ending === "continued") throw beyondEnd(tape, fileNumber, fileNumber - 1);
      shelf.mounted.get(serial)?.abandon();
      const recorder = new Recorder(shelf.site, serial, [
        ...tape.sections.slice(0, position),
        { ...data, marked: false },
      ]);
      if (!file) return mountOf(serial, recorder);
      const { labelBlocks: _outdated, ...own } = file;
      return mountOf(serial, recorder, { earlier: tape.files.slice(0, fileNumber - 1), own });
    }
    return undefined;
  }
}

function mountOf(serial: string, recorder: Recorder, labels?: Mount["labels"]): Mount {
  const earlier = recorder.sections.filter(
    ({ marked }, index) => marked && (!labels || index % SECTIONS_PER_FILE === 1),
  );
  const earlierBytes = earlier.reduce((sum, { dataBytes }) => sum + dataBytes, 0);
  return { serial, recorder, labels, earlierBytes, data: recorder.open() };
}
