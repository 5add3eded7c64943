/** The operator's part in opening a tape file: which tape goes on which drive, and where it stands. */
import { Failure } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import { writeRow } from "../../datasets/sealed.js";
import type { TapeReader, TapeWriter } from "../../datasets/tape.js";
import type { Binding, TapeTarget } from "../../jcl/bindings.js";
import type { InputOptions, OutputOptions } from "../../utilities/files.js";
import { catalog } from "../jobs/dataset-changes.js";
import { driveOf, TAPE_MARKS_PER_DATASET } from "../jobs/drives.js";
import { messages } from "../messages.js";
import { SITE_CONFIGURATION } from "../site/settings.js";
import { tell, type StepScope } from "./scope.js";
import { driveKeeping, endTape } from "./tape-endings.js";
import { volumesFrom } from "./tape-volumes.js";

const LABEL_NAME_LENGTH = 17;

interface Mount {
  readonly drive: string;
  readonly serials: readonly string[];
  readonly fileNumber: number | undefined;
  /** The first tape is on the drive already. */
  readonly kept: boolean;
}

/** Undefined where the file's logical unit is set to be ignored. */
function mountFor(
  scope: StepScope,
  binding: Binding,
  target: TapeTarget,
  tapeUnit: number | undefined,
  reading: boolean = false,
): Mount | undefined {
  const keeping = driveKeeping(scope, target);
  let address = target.drive ?? keeping;
  if (target.driveFromUnit && tapeUnit !== undefined) {
    const assignment = scope.request.units?.[tapeUnit];
    if (assignment?.kind === "ignore") return undefined;
    if (assignment?.kind !== "tape") {
      const unit = `SYS${String(tapeUnit).padStart(3, "0")}`;
      const details = { file: binding.name, hint: `Add: // ASSGN ${unit},TAPE`, abend: { code: "413", reason: 4 } };
      throw new Failure(messages.unitNotTape(binding.name, unit), details);
    }
    address = assignment.drive;
  }
  const drive = address === undefined ? undefined : driveOf(scope.machine, scope.job, address);
  const chosen = scope.state.tapes[binding.name]?.written ? scope.state.tapes[binding.name]?.serials : undefined;
  const addsToTape = target.append === true || (target.fileNumber ?? 1) > 1 || (drive?.tapeMarks ?? 0) > 0;
  const left = (reading ? target.name === undefined : addsToTape) ? drive?.written : undefined;
  const named = [scope.state.mounts[binding.name] || drive?.serial || left || []].flat();
  const serials = chosen ?? (target.serials.length > 0 ? target.serials : named);
  const positioned = drive && drive.tapeMarks > 0 && (drive.serial ?? serials[0]) === serials[0];
  const marksPerFile = target.labels === "standard" ? TAPE_MARKS_PER_DATASET : 1;
  const fileNumber = target.fileNumber ?? (positioned ? 1 + Math.floor(drive.tapeMarks / marksPerFile) : undefined);
  const atTrailer = positioned && drive.tapeMarks % marksPerFile === TAPE_MARKS_PER_DATASET - 1;
  if (reading && atTrailer && target.name === undefined && target.fileNumber === undefined) {
    const details = { file: binding.name, abend: { code: "613", reason: 8 } };
    throw new Failure(messages.atTrailerLabels(drive.tapeMarks, fileNumber ?? 1), details);
  }
  // Closing a file rewinds its tape, unless the program asks for another ending.
  if (drive) drive.tapeMarks = 0;
  return { drive: address ?? freeDrive(scope), serials, fileNumber, kept: keeping !== undefined };
}

export function freeDrive({ state, job }: StepScope): string {
  const all = SITE_CONFIGURATION.tapeDrives.filter((address) => address.startsWith("4"));
  const empty = all.filter((address) => !job.row.drives[address]?.kept);
  const drives = empty.length > 0 ? empty : all;
  return drives[Object.keys(state.tapes).length % drives.length] ?? "";
}

export function mountMessage(
  { dialect, job, request }: StepScope,
  drive: string,
  serial?: string,
  dataset?: string,
): string {
  return dialect.mountMessage({ drive, serial, jobName: job.row.name, stepName: request.name, dataset });
}

export function readTape(
  scope: StepScope,
  binding: Binding,
  target: TapeTarget,
  options: InputOptions,
): TapeReader | undefined {
  const mount = mountFor(scope, binding, target, options.tapeUnit, true);
  if (!mount) return undefined;
  const found = mount.serials.length > 0 ? undefined : findByName(scope, binding, target);
  const fileNumber = mount.fileNumber ?? found?.fileNumber ?? 1;
  const serials = found?.serials ?? withLaterVolumes(scope, target, mount.serials, fileNumber);
  if (!scope.state.tapes[binding.name]) {
    for (const serial of serials.slice(Number(mount.kept)))
      tell(scope, mountMessage(scope, mount.drive, serial, target.name));
  }
  const isFirstOpen = !scope.state.tapes[binding.name];
  scope.state.tapes[binding.name] ??= { serials, fileNumber, written: false };
  const name = found?.name ?? target.name;
  const reader = scope.machine.storage.tapes.read({
    serials,
    fileNumber,
    labels: target.labels,
    name,
    someVolumes: options.someVolumes,
  });
  if (options.afterwards && (isFirstOpen || target.drive !== undefined)) {
    const used = reader.volumes.map(({ serial }) => serial);
    endTape(scope, target, { drive: mount.drive, serials: used, fileNumber }, options.afterwards);
  }
  return reader;
}

function withLaterVolumes(
  { machine: { storage } }: StepScope,
  { namesFirstVolume }: TapeTarget,
  serials: readonly string[],
  fileNumber: number,
): readonly string[] {
  const tape = namesFirstVolume && serials.length === 1 ? storage.tapes.find(serials[0] ?? "") : undefined;
  const file = tape?.files.find((each) => each.fileNumber === fileNumber);
  return tape && file ? volumesFrom(storage, tape.serial, file) : serials;
}

function findByName(
  { machine }: StepScope,
  binding: Binding,
  { name }: TapeTarget,
): { name: string; serials: readonly string[]; fileNumber: number } {
  const entry = name === undefined ? undefined : machine.storage.catalog.resolve(name);
  if (entry?.kind === "dataset" && entry.medium === "tape") {
    return { name: entry.name, serials: entry.volumes, fileNumber: entry.fileNumber ?? 1 };
  }
  // Going from the newest tape back to the first volume of the file gathers its volumes.
  const serials: string[] = [];
  for (const tape of machine.storage.tapes.list().toReversed()) {
    const file = tape.files.find((each) => each.name.slice(-LABEL_NAME_LENGTH) === name?.slice(-LABEL_NAME_LENGTH));
    if (!file || name === undefined) continue;
    serials.unshift(tape.serial);
    if (file.volumeSequence === 1) return { name, serials, fileNumber: file.fileNumber };
  }
  throw new Failure(messages.tapeNotFound(name ?? binding.name), {
    hint: name === undefined ? "Its drive is empty. Name a volume, or a drive on which a tape is ready." : undefined,
    file: binding.name,
    abend: { code: "813", reason: 4 },
  });
}

export function writeTape(
  scope: StepScope,
  binding: Binding,
  target: TapeTarget,
  format: RecordFormat,
  { tapeUnit, afterwards }: Pick<OutputOptions, "tapeUnit" | "afterwards">,
): TapeWriter | undefined {
  const { machine, job, request, state } = scope;
  const mount = mountFor(scope, binding, target, tapeUnit);
  if (!mount) return undefined;
  const name = target.name ?? binding.name;
  const fileNumber = mount.fileNumber ?? 1;
  const writer = machine.storage.tapes.write({
    serials: mount.serials,
    fileNumber,
    labels: target.labels,
    name,
    format,
    created: machine.clock.today(),
    expires: target.expires,
    jobName: job.row.name,
    stepName: request.name,
    append: target.append,
    volumeLimit: target.volumeLimit,
  });
  let announced = state.tapes[binding.name]?.written ? writer.serials.length : 0;
  const noteVolumes = (): void => {
    for (; announced < writer.serials.length; announced++) {
      if (announced > 0 || !mount.kept) tell(scope, mountMessage(scope, mount.drive, mount.serials[announced], name));
      state.tapes[binding.name] = { serials: [...writer.serials], fileNumber, written: true };
    }
  };
  noteVolumes();
  return {
    get serials() {
      return writer.serials;
    },
    get roomBytes() {
      return writer.roomBytes;
    },
    write(block) {
      writer.write(block);
      noteVolumes();
    },
    writeSealed(row) {
      writeRow(writer, row);
      noteVolumes();
    },
    nextVolume() {
      writer.nextVolume();
      noteVolumes();
    },
    close() {
      writer.close();
      const drive = job.row.drives[mount.drive];
      if (drive) drive.written = [...writer.serials];
      if (afterwards) endTape(scope, target, { drive: mount.drive, serials: writer.serials, fileNumber }, afterwards);
      const present = machine.storage.catalog.find(name);
      const replace = present?.kind === "dataset" && present.medium === "tape";
      if (target.catalogAtClose)
        catalog(machine, { name, medium: "tape", volumes: [...writer.serials], fileNumber, replace });
    },
  };
}
