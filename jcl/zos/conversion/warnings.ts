/** What is legal JCL and almost surely not what the user meant. */
import { compare } from "../execution/conditions.js";
import type { CodeTest, Definition, Job, SkipRule, Step } from "../model.js";
import type { Report } from "./report.js";

const OUTPUT_FILE = /^(SYSUT2|SORTOUT|DD(SAVE\d|DUAL\d|DEL\d|SIAUS\d|AUSBA|OUT\d))$/;
const WORK_FILE = /WK|WORK|TEMP|SORT(?!OUT)|SYSUT[13-9]/;

export function warnOfLikelyMistakes(job: Job, report: Report): void {
  if (job.settings.end) warnOfConstantTests(job.settings.end, "the job always ends after its first step", report);
  const guard = job.steps[0]?.guards[0];
  if (guard)
    report.warn(
      guard.place,
      "the job's first step runs whatever this IF says",
      "Put a step such as EXEC PGM=IEFBR14 ahead of it.",
    );

  const lastUse = new Map<string, number>();
  job.steps.forEach((step, index) => {
    for (const { parts } of step.files) {
      for (const { dataset, status } of parts)
        if (dataset?.temporary && status !== "NEW") lastUse.set(dataset.name, index);
    }
  });
  job.steps.forEach((step, index) => {
    if (step.skip) warnOfConstantTests(step.skip, "the step is always skipped", report);
    const names = new Set<string>();
    for (const { name, parts } of step.files) {
      for (const part of parts) {
        const user = part.dataset && lastUse.get(part.dataset.name);
        warnOfDeletion(step, name, part, user !== undefined && user > index, report);
      }
      const [first] = parts;
      if (first && names.has(name)) {
        report.warn(
          first.place,
          `the step has a DD statement ${name} already, and programs get only that one`,
          "Remove one, or blank this name to concatenate them.",
        );
      }
      names.add(name);
      const hidden = parts[parts.findIndex(({ kind }) => kind === "dummy") + 1];
      if (hidden && hidden !== first && hidden.kind !== "dummy") {
        report.warn(hidden.place, `reading ${name} stops at the dummy ahead of this data set`, "Put the dummy last.");
      }
    }
  });
}

function warnOfConstantTests({ tests, place }: SkipRule, effect: string, report: Report): void {
  const codes = [0, 4095, ...tests.flatMap(({ code }) => [code - 1, code, code + 1])].filter(
    (code) => code >= 0 && code <= 4095,
  );
  const holds = (test: CodeTest, code: number): boolean => compare(test.code, test.comparison, code);
  const hint = "COND says when to skip: (4,LT) skips if 4 is less than an earlier step's code.";
  const coversAll = ({ steps }: CodeTest): boolean =>
    codes.every((code) => tests.some((test) => (!test.steps || test.steps[0] === steps?.[0]) && holds(test, code)));
  if (tests.some(coversAll)) report.warn(place, `this COND can never be false, so ${effect}`, hint);
  else if (tests.some((test) => !codes.some((code) => holds(test, code))))
    report.warn(place, "a test of this COND can never be true", hint);
}

function warnOfDeletion(step: Step, file: string, definition: Definition, usedLater: boolean, report: Report): void {
  const { kind, dataset, status, normal, faulty } = definition;
  if (kind !== "dataset" || !dataset || faulty || (normal ?? (status === "NEW" ? "DELETE" : "KEEP")) !== "DELETE")
    return;
  const place = definition.places.DISP ?? definition.place;
  if (dataset.temporary) {
    if (usedLater && status === "NEW") {
      report.warn(
        place,
        `&&${dataset.name} is deleted at the end of this step, but a later step needs it`,
        "Type DISP=(NEW,PASS).",
      );
    }
  } else if (dataset.member && status !== "NEW") {
    report.warn(
      place,
      `DELETE deletes all of ${dataset.name}, not only the member ${dataset.member}`,
      "Delete a member with IDCAMS.",
    );
  } else if (
    status === "NEW"
      ? !normal || (step.program !== "IEFBR14" && !WORK_FILE.test(file))
      : OUTPUT_FILE.test(file) && step.program !== "IEFBR14"
  ) {
    const hint =
      status === "NEW"
        ? "Type DISP=(NEW,CATLG) to keep it, or DISP=SHR if it exists."
        : `Type DISP=${status} to keep it.`;
    report.warn(place, `${dataset.name} is deleted at the end of the step, with all that is written to it`, hint);
  }
}
