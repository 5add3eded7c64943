import { mergeFormats, writeRecords } from "../../datasets/dataset-records.js";
import { SystemAbend } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import { blockInto, completeFormat } from "../../datasets/records.js";
import { writeRow } from "../../datasets/sealed.js";
import type { TapeWriter } from "../../datasets/tape.js";
import type { Binding, Target } from "../../jcl/bindings.js";
import type { Output, OutputOptions, Printer } from "../../utilities/files.js";
import type { SpoolName } from "../jobs/record.js";
import { messages } from "../messages.js";
import { TEXT_FORMAT, textRecords, textWidth } from "./dataset-records.js";
import { openDisk } from "./disk-files.js";
import { concerning, naming, wrongMedium } from "./inputs.js";
import type { StepScope } from "./scope.js";
import { writeTape } from "./tape-files.js";

const NO_VOLUMES = { volume: "", roomBytes: Infinity, nextVolume: (): void => undefined };

export function openOutput(scope: StepScope, binding: Binding, options: OutputOptions): Output {
  const output = concerning(binding, () => openTarget(scope, binding, firstTarget(scope, binding), options));
  const count = recordCounter(binding);
  const close = (): void => {
    if (scope.unclosed.delete(close)) concerning(binding, () => output.close());
  };
  scope.unclosed.add(close);
  return {
    format: output.format,
    get volume() {
      return output.volume;
    },
    get roomBytes() {
      return output.roomBytes;
    },
    nextVolume: () => concerning(binding, () => output.nextVolume()),
    write(record) {
      count();
      try {
        output.write(record);
      } catch (error) {
        throw naming(binding, error);
      }
    },
    writeSealed(row) {
      count(row.seals.length);
      concerning(binding, () => writeRow(output, row));
    },
    close,
  };
}

/** A program that goes on in a later command adds to what it wrote before. */
function firstTarget({ state }: StepScope, binding: Binding): Target {
  const [target = { kind: "dummy" }] = binding.targets;
  const continues = state.program !== undefined && state.written.includes(binding.name);
  if (!state.written.includes(binding.name)) state.written.push(binding.name);
  return continues && (target.kind === "disk" || target.kind === "tape") ? { ...target, append: true } : target;
}

function recordCounter({ name, recordLimit = Infinity }: Binding): (more?: number) => void {
  let records = 0;
  return (more = 1) => {
    if ((records += more) <= recordLimit) return;
    throw new SystemAbend(messages.outputLimit(`${recordLimit} records`), {
      file: name,
      abend: { code: "722", reason: 0 },
    });
  };
}

function openTarget(scope: StepScope, binding: Binding, target: Target, options: OutputOptions): Output {
  const { storage } = scope.machine;
  const { codePage } = scope.job;
  const override = options.insist ? options.format : target.format;
  const tapeFormat = (): RecordFormat => completeFormat(mergeFormats(options.format, override), "tape");
  const text = (write: (line: string) => void, close = (): void => undefined): Output => ({
    ...NO_VOLUMES,
    format: tapeFormat(),
    write: (record) => write(codePage.decode(record).trimEnd()),
    close,
  });
  const dummy = (): Output => ({ ...text(() => undefined), write: () => undefined });
  switch (target.kind) {
    case "dummy":
      return dummy();
    case "spool": {
      const name = openSpoolFile(scope, target.name ?? binding.name);
      return text((line) => scope.job.print(name, [line]));
    }
    case "internalReader": {
      const lines: string[] = [];
      return text(
        (line) => lines.push(line),
        () => void scope.submissions.push(lines),
      );
    }
    case "disk": {
      const dataset = openDisk(scope, binding, target, true);
      const sink = writeRecords(storage, dataset, {
        member: target.member,
        append: target.append,
        isLog: options.isLog,
        format: options.format,
        override,
      });
      const close = (): void => {
        sink.close();
        if (target.releaseUnused) dataset.releaseUnused();
      };
      return { ...NO_VOLUMES, ...sink, volume: dataset.info.volumes[0] ?? "", close };
    }
    case "tape": {
      const format = tapeFormat();
      const tape = writeTape(scope, binding, target, format, options);
      return tape ? tapeOutput(tape, format) : dummy();
    }
    default:
      throw wrongMedium(binding, target, "something to write to");
  }
}

function tapeOutput(tape: TapeWriter, format: RecordFormat): Output {
  const records = blockInto(format, tape);
  return {
    format,
    get volume() {
      return tape.serials.at(-1) ?? "";
    },
    // A block that is still being filled has its claim on this volume.
    get roomBytes() {
      return tape.roomBytes - (format.blocked ? format.blockSize : 0);
    },
    write: (record) => records.write(record),
    writeSealed: (row) => writeRow(records, row),
    nextVolume() {
      records.flush();
      tape.nextVolume();
    },
    close: () => records.close(),
  };
}

function openSpoolFile({ job, request }: StepScope, ddname: string): SpoolName {
  const { name: step, procedureStep } = request;
  const name = { stepIndex: job.row.steps.length - 1, step, ...(procedureStep && { procedureStep }), ddname };
  job.write(name, []);
  return name;
}

export function openPrinter(scope: StepScope, binding: Binding, printedFiles: Set<string>): Printer {
  const [target] = binding.targets;
  if (!target || target.kind === "dummy") return { print: () => undefined };
  const name = openSpoolFile(scope, (target.kind === "spool" && target.name) || binding.name);
  const count = recordCounter(binding);
  const unwritten: string[] = [];
  if (target.kind !== "spool") {
    if (target.kind === "disk") openDisk(scope, binding, target, true);
    // The file is written at the end, so that two printers can share one data set.
    const flush = (): void => {
      scope.unclosed.delete(flush);
      const key = "name" in target ? JSON.stringify([target.name, "member" in target && target.member]) : binding.name;
      const shared = printedFiles.has(key) ? [{ ...target, append: true }] : binding.targets;
      printedFiles.add(key);
      writeLines(scope, { ...binding, targets: shared }, unwritten);
    };
    scope.unclosed.add(flush);
  }
  return {
    print(...texts) {
      for (const text of texts) {
        for (const line of text.includes("\n") ? text.split("\n") : [text]) {
          count();
          scope.job.print(name, [line]);
          if (target.kind !== "spool") unwritten.push(line);
        }
      }
    },
  };
}

const LINES_AT_ONCE = 1000;

/** A line that is longer than a record goes on in the next. */
function writeLines(scope: StepScope, binding: Binding, lines: readonly string[]): void {
  const output = openOutput(scope, binding, { format: TEXT_FORMAT });
  const control = output.format.control ? " " : "";
  const width = Math.max(1, textWidth(output.format) - control.length);
  for (let first = 0; first < lines.length; first += LINES_AT_ONCE) {
    const texts: string[] = [];
    for (const line of lines.slice(first, first + LINES_AT_ONCE)) {
      for (let start = 0; start === 0 || start < line.length; start += width) {
        texts.push(control + line.slice(start, start + width));
      }
    }
    for (const record of textRecords(texts, output.format, scope.job.codePage)) output.write(record);
  }
  output.close();
}
