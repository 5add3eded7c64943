/** Builds a step from its EXEC PGM= statement, its DD statements, and the caller's overrides of both. */
import { placeIn } from "../../cards.js";
import { LIMITS } from "../limits.js";
import { JclError } from "../messages.js";
import type { Definition, FileDefinition, Step } from "../model.js";
import type { Operand } from "../reading/operands.js";
import type { Statement } from "../reading/scanner.js";
import type { Conversion } from "./conversion.js";
import { readDefinition } from "./dd-parameters.js";
import type { Entry, Frame, Invocation } from "./frame.js";
import { mergeOperands } from "./overrides.js";
import { blankDefinition, type Surroundings } from "./references.js";
import { readExec } from "./step-parameters.js";

/** The caller's EXEC parameters for one step, without the step's name. An empty one removes the step's own. */
export function parametersFor(stepName: string, invocation: Invocation | undefined): Operand[] {
  const chosen = new Map<string, Operand>();
  for (const operand of invocation?.parameters ?? []) {
    const [keyword = "", step] = (operand.keyword ?? "").split(".");
    if (step === stepName) chosen.set(keyword, { ...operand, keyword });
    else if (step === undefined && !chosen.has(keyword)) {
      // PARM goes to the first step alone, and TIME has become one budget for all.
      const isRemoved = keyword === "TIME" || (keyword === "PARM" && invocation?.stepNames.length !== 0);
      chosen.set(keyword, isRemoved ? { ...operand, text: "", items: undefined } : operand);
    }
  }
  return [...chosen.values()];
}

export function openStep(
  conversion: Conversion,
  frame: Frame,
  statement: Statement,
  operands: readonly Operand[],
): void {
  const { job, report, guards } = conversion;
  const { invocation } = frame;
  const place = placeIn(statement.card);
  if (job.steps.length === LIMITS.steps) {
    throw new JclError(
      "limit",
      place,
      `the job is past the limit of ${LIMITS.steps} steps`,
      "Split it into several jobs.",
    );
  }
  let outermost = invocation?.call;
  while (outermost?.parent) outermost = outermost.parent;
  const step: Step = {
    name: outermost?.name ?? statement.name,
    procedureStep: invocation && statement.name,
    call: invocation?.call,
    place,
    guards: [...guards],
    program: "",
    budgets: [...(invocation?.budgets ?? [])],
    files: [],
  };
  const overriding = parametersFor(statement.name, invocation);
  const own = operands.filter(({ keyword }) => !overriding.some((override) => override.keyword === keyword));
  const surroundings = conversion.surroundings(frame);
  const surroundingsOf = (operand: Operand): Surroundings =>
    own.includes(operand) || !invocation ? surroundings : callersView(surroundings, operand);
  readExec([...own, ...overriding], { step, surroundingsOf }, report);
  job.steps.push(step);

  const isFirst = invocation?.stepNames.length === 0;
  const isMine = ({ step: name }: { step?: string }): boolean =>
    name === undefined ? isFirst : name === statement.name;
  frame.open = { step, overrides: invocation?.overrides.filter(isMine) ?? [], pendingParts: [], definitions: 0 };
  if (!invocation) return;
  invocation.overrides = invocation.overrides.filter((override) => !isMine(override));
  invocation.stepNames.push(statement.name);
}

/** In an override, a step name means the caller's step, unless only the procedure has one of that name. */
function callersView(surroundings: Surroundings, { text }: Operand): Surroundings {
  const call = surroundings.call?.parent;
  const words = text.split(/[(),]/);
  const isCallers = surroundings.earlierSteps.some(
    (step) => step.call === call && words.includes(step.procedureStep ?? step.name),
  );
  return isCallers ? { ...surroundings, call } : surroundings;
}

export function addDefinition(conversion: Conversion, frame: Frame, entry: Entry<Statement>): void {
  const { item } = entry;
  const { open } = frame;
  if (!open) return addJobDefinition(conversion, frame, entry);
  if (item.name !== "") {
    addPendingParts(conversion, frame);
    const index = open.overrides.findIndex(({ name }) => name === item.name);
    open.pendingParts = index < 0 ? [] : [...(open.overrides.splice(index, 1)[0]?.entries ?? [])];
  }
  const definition = define(conversion, frame, entry, open.pendingParts.shift());
  const refuse = (message: string, hint: string): void =>
    conversion.report.fail(new JclError("misplaced", definition.place, message, hint, "DD STATEMENT"));
  if (item.name === "JOBLIB")
    refuse("JOBLIB must come before the first EXEC statement", "Move it up, or name it STEPLIB.");
  else if (item.name.includes(".")) {
    refuse(
      `${item.name} overrides a procedure's statement, but the step runs a program`,
      `Name it ${item.name.split(".")[1]}.`,
    );
  } else if (item.name !== "") open.step.files.push({ name: item.name, parts: [definition] });
  else if (open.step.files.length > 0) open.step.files.at(-1)?.parts.push(definition);
  else refuse("the step's first DD statement has no name", "Put its name right behind the two slashes.");
}

function addJobDefinition(conversion: Conversion, frame: Frame, entry: Entry<Statement>): void {
  const { job, report } = conversion;
  const { name, generated, data } = entry.item;
  const definition = define(conversion, frame, entry);
  const isAhead = report.firstExec === Infinity;
  if (isAhead && name === "JOBLIB" && !job.library) job.library = { name, parts: [definition] };
  else if (isAhead && name === "" && job.library) job.library.parts.push(definition);
  else if (conversion.hasUnknownStatement || (isAhead && (name === "JOBCAT" || name === "SYSCHK"))) return;
  else if (!generated || data?.some(({ text }) => text.trim() !== "")) {
    const [message, hint] = generated
      ? [
          "this card does not begin with //, and no step is there to take it as data",
          "Put // in columns 1 and 2, or //* for a comment.",
        ]
      : ["the DD statement belongs to no step", "Put it behind an EXEC statement."];
    report.fail(new JclError("misplaced", definition.place, message, hint, "DD STATEMENT"));
  }
}

function define(
  conversion: Conversion,
  frame: Frame,
  entry: Entry<Statement>,
  override?: Entry<Statement>,
): Definition {
  const { report, symbols, time, identity } = conversion;
  const overriding = override ? conversion.operands(override, frame) : [];
  const own = conversion.operands(entry, frame, override !== undefined);
  const place = placeIn((override ?? entry).item.card);
  if (frame.open && ++frame.open.definitions > LIMITS.definitionsPerStep) {
    const message = `the step is past the limit of ${LIMITS.definitionsPerStep} DD statements`;
    throw new JclError("limit", place, message, "Split it into several steps.");
  }
  if (!own || !overriding) return { ...blankDefinition(place), faulty: true };
  const operands = override ? mergeOperands(own, overriding) : own;
  const { earlierSteps, files, call, unexpanded } = conversion.surroundings(frame);
  const context = { report, time, strict: identity.strict, earlierSteps, files, call, unexpanded };
  const definition = readDefinition(operands, place, context);
  if (definition.kind === "cards") {
    const cards = override?.item.data ?? entry.item.data ?? [];
    const mode = operands.find(({ keyword }) => keyword === "SYMBOLS")?.text;
    definition.cards = mode ? symbols.inData(cards, frame.invocation?.scope, !mode.includes("JCLONLY")) : cards;
  }
  return definition;
}

/** An override that is longer than the procedure's concatenation extends it. */
function addPendingParts(conversion: Conversion, frame: Frame): void {
  for (const entry of frame.open?.pendingParts.splice(0) ?? []) {
    frame.open?.step.files.at(-1)?.parts.push(define(conversion, frame, entry));
  }
}

export function closeStep(conversion: Conversion, frame: Frame): void {
  if (!frame.open) return;
  const { step, overrides } = frame.open;
  addPendingParts(conversion, frame);
  for (const { name, entries } of overrides) {
    const file: FileDefinition = { name, parts: [] };
    step.files.push(file);
    for (const entry of entries) file.parts.push(define(conversion, frame, entry));
  }
  resolvePostponed(step.files);
  const { parameterFile } = step;
  if (parameterFile && !step.files.some(({ name }) => name === parameterFile.text)) {
    const message = `the step has no DD statement ${parameterFile.text} for PARMDD`;
    conversion.report.fail(
      new JclError("reference", parameterFile.place, message, `Add //${parameterFile.text} DD * and the text.`),
    );
  }
  frame.open = undefined;
}

/** DDNAME= takes the first data set of a later statement; its others join the statement ahead of that one. */
function resolvePostponed(files: FileDefinition[]): void {
  for (let index = 0; index < files.length; index++) {
    const { parts } = files[index] as FileDefinition;
    for (let position = 0; position < parts.length; position++) {
      const waiting = parts[position] as Definition;
      if (waiting.postponedTo === undefined) continue;
      const later = files.findIndex(({ name }, candidate) => candidate > index && name === waiting.postponedTo);
      const [first, ...others] = later < 0 ? [] : (files.splice(later, 1)[0]?.parts ?? []);
      const format = { ...waiting.format, ...first?.format };
      Object.assign(waiting, { kind: "dummy", postponedTo: undefined }, first, { format });
      files[later - 1]?.parts.push(...others);
      if (first) position--;
    }
  }
}
