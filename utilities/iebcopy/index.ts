/** IEBCOPY copies and merges libraries, compresses them, unloads them to sequential files and loads them again. */
import { recordFormatOf, writeRecords } from "../../datasets/dataset-records.js";
import type { DiskDataset } from "../../datasets/disk.js";
import { Failure } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import { matchesPattern } from "../../datasets/names.js";
import { deblock } from "../../datasets/records.js";
import type { ProgramContext } from "../program.js";
import { defineSystemProgram } from "../system/driver.js";
import { memberSkipped, wrongKind } from "../system/messages.js";
import type { Listing } from "../system/problems.js";
import { datasetOf, formatConflict } from "../system/records.js";
import { breathe, work, type Task } from "../task.js";
import { planSteps, type CopyStep, type Selection } from "./plan.js";
import { openUnloaded, unload, type Library, type Member } from "./unloaded.js";

const SECONDS_PER_STEP = 0.1;

interface Source extends Library {
  readonly file: string;
  readonly replace: boolean;
  readonly dataset?: DiskDataset;
}

export const program = defineSystemProgram({
  heading: "IEBCOPY MESSAGES AND CONTROL STATEMENTS",
  failureCode: 8,
  plan: planSteps,
  *execute(steps, context, listing) {
    for (const step of steps) {
      yield* copy(step, context, listing);
      yield* work(SECONDS_PER_STEP);
    }
  },
});

function libraryOf(context: ProgramContext, file: string): DiskDataset | undefined {
  return datasetOf(context, file)?.info.organization === "partitioned"
    ? context.files.openDatasets(file)[0]
    : undefined;
}

function openSource(context: ProgramContext, { file, replace }: CopyStep["inputs"][number]): Source {
  const dataset = libraryOf(context, file);
  if (!dataset) return { file, replace, ...openUnloaded(context.files, file) };
  const members = (): Member[] => dataset.members().map((name) => ({ name, blocks: dataset.readBlocks(name) }));
  return { file, replace, dataset, format: recordFormatOf(dataset), members };
}

/** A cancel takes effect between two members, so each is copied whole or not at all. */
function* copy(step: CopyStep, context: ProgramContext, listing: Listing): Task<void> {
  const sources = step.inputs.map((input) => openSource(context, input));
  const target = libraryOf(context, step.output);
  const found = new Set<Selection>();
  const list = (line: string): void => void (step.lists && listing.print(line));
  if (target) {
    const present = new Set(target.members());
    for (const source of sources) checkFormats(source.format, recordFormatOf(target), step.output);
    for (const source of sources) {
      if (source.dataset === target && step.selected.length === 0) {
        target.compress();
        listing.print(
          `${target.info.name} COMPRESSED: ${target.info.usedTracks} OF ${target.info.allocatedTracks} TRACKS IN USE`,
        );
        continue;
      }
      for (const { name, blocks, replace } of chosen(step, source, found)) {
        if (present.has(name) && !replace) {
          listing.problem(
            new Failure(memberSkipped(name, `is already in ${target.info.name}, and R was not given`), {
              file: step.output,
            }),
            0,
          );
          continue;
        }
        store(context, target, { name, blocks }, source.format);
        list(`${name.padEnd(8)} HAS BEEN SUCCESSFULLY ${source.dataset ? "COPIED" : "LOADED"}`);
        present.add(name);
        yield* breathe();
      }
    }
  } else {
    const [source, second] = sources;
    if (!source?.dataset || second)
      throw new Failure(wrongKind(step.output, "a library, and only one library can be unloaded to it"), {
        file: step.output,
      });
    const members = [...chosen(step, source, found)];
    yield* unload(context.files, step.output, source.format, members);
    for (const { name } of members) list(`${name.padEnd(8)} HAS BEEN SUCCESSFULLY UNLOADED`);
  }
  for (const selection of step.selected) {
    if (!found.has(selection))
      listing.problem(new Failure(memberSkipped(selection.name, "was selected, but is in no input")), 4, selection);
  }
}

/** Under their new names. A member that is selected by name comes from the first input that has it. */
function* chosen(
  { selected, excluded }: CopyStep,
  source: Source,
  found: Set<Selection>,
): Iterable<Member & { replace: boolean }> {
  for (const { name, blocks } of source.members()) {
    const matches = (selection: Selection): boolean => matchesPattern(name, selection.name);
    if (selected.length === 0 && !excluded.some(matches)) yield { name, blocks, replace: source.replace };
    const selections = selected.filter((each) => matches(each) && !(found.has(each) && each.name === name));
    for (const selection of selections) found.add(selection);
    for (const [newName, replace] of new Map(selections.map((each) => [each.newName ?? name, each.replace]))) {
      yield { name: newName, blocks, replace: replace || source.replace };
    }
  }
}

function checkFormats(from: RecordFormat | undefined, to: RecordFormat | undefined, file: string): void {
  if (!from || !to) return;
  const suits = from.layout === "F" ? from.recordLength === to.recordLength : from.recordLength <= to.recordLength;
  if (from.layout !== to.layout || !suits) throw formatConflict(from, to, file);
}

/** Records are blocked anew for the target. The blocks of a module stay as they are. */
function store(
  { storage }: ProgramContext,
  target: DiskDataset,
  { name, blocks }: Member,
  format: RecordFormat | undefined,
): void {
  const own = recordFormatOf(target);
  if (!own && format?.layout === "U") target.update({ format });
  const hasRecords = format !== undefined && format.layout !== "U";
  if (hasRecords) checkFormats(format, own, target.info.name);
  const sink = hasRecords
    ? writeRecords(storage, target, { member: name, format })
    : target.writeBlocks({ member: name });
  for (const bytes of hasRecords ? deblock(format, blocks) : blocks) sink.write(bytes);
  sink.close();
}
