/** Converts a whole job before any of it runs: one pass over its statements, which goes on after an error. */
import { type Card, placeIn } from "../../cards.js";
import type { DeckJob, JobIdentity } from "../../dialect.js";
import { direct, type Interpretation, type SiteDescription } from "../../directives.js";
import { LIMITS } from "../limits.js";
import { JclError } from "../messages.js";
import type { Condition } from "../model.js";
import { type Item, scan, type Statement } from "../reading/scanner.js";
import { NAME, unquote } from "../spelling.js";
import { unknownOperation } from "./card-checks.js";
import { Conversion } from "./conversion.js";
import { type Entry, Frame } from "./frame.js";
import { readCondition } from "./if-statement.js";
import { convertJes2Statement, isOperatorCommand, readOutput, showCommand } from "./operator-statements.js";
import { callProcedure, defineProcedure, include, setSymbols, skipCall } from "./procedures.js";
import { findSteps } from "./references.js";
import { readJob } from "./step-parameters.js";
import { addDefinition, closeStep, openStep } from "./steps.js";
import { applyKeywords, blamingSymbols, datasetName, type Keywords, simpleName, subparameters } from "./values.js";
import { warnOfLikelyMistakes } from "./warnings.js";

const ENDS_STEP = ["EXEC", "IF", "ELSE", "ENDIF", "PROC", "PEND"];

export function* convert(
  deck: DeckJob,
  identity: JobIdentity,
  site: SiteDescription,
  checking: boolean,
): Interpretation<Conversion> {
  const conversion = new Conversion(identity, site, yield* direct("now", {}), checking);
  const frame = new Frame(0);
  const items = scan(deck.cards);
  frame.insert(items, "//", 0);
  try {
    yield* convertFrame(conversion, frame);
    yield* finish(conversion, frame, items, deck.cards[0] ?? { file: "", line: 1, column: 1, text: "" });
  } catch (error) {
    if (!(error instanceof JclError)) throw error;
    conversion.report.stop(error);
  }
  return conversion;
}

function* convertFrame(conversion: Conversion, frame: Frame): Interpretation<void> {
  const { report, guards } = conversion;
  for (let entry = frame.next(); entry; entry = frame.next()) {
    const { item } = entry;
    if (item.kind === "statement") yield* convertStatement(conversion, frame, entry as Entry<Statement>);
    else report.listCard(item.card, entry.origin);
    if (item.kind === "jes2") report.attempt(() => convertJes2Statement(conversion, item.card));
  }
  closeStep(conversion, frame);
  for (const { place, statementNumber } of guards.splice(frame.outerGuards)) {
    report.fail(
      new JclError("structure", place, "the IF statement has no ENDIF", "Add // ENDIF behind its last step."),
      statementNumber,
    );
  }
}

function misplaced(
  { report }: Conversion,
  { card, operation, operationStart }: Statement,
  message: string,
  hint?: string,
): void {
  report.fail(new JclError("misplaced", placeIn(card, operationStart), message, hint, `${operation} STATEMENT`));
}

function* convertStatement(conversion: Conversion, frame: Frame, entry: Entry<Statement>): Interpretation<void> {
  const { report, symbols, job } = conversion;
  const { item } = entry;
  if (ENDS_STEP.includes(item.operation)) closeStep(conversion, frame);
  switch (item.operation) {
    case "JOB": {
      const operands = conversion.operands(entry, frame) ?? [];
      if (entry.origin !== "//")
        return misplaced(conversion, item, "a procedure or INCLUDE member cannot hold a JOB statement", "Remove it.");
      if (item.name === "")
        report.fail(new JclError("jobName", placeIn(item.card, 2), "the JOB statement has no name"));
      readJob(operands, job.settings, report);
      if (job.settings.user) symbols.setUser(job.settings.user);
      return;
    }
    case "EXEC":
      return yield* convertExec(conversion, frame, entry);
    case "DD":
      return addDefinition(conversion, frame, entry);
    case "PROC":
      return convertProc(conversion, frame, entry);
    case "PEND":
      conversion.list(entry);
      if (!frame.invocation) misplaced(conversion, item, "PEND has no PROC statement", "Remove it.");
      return;
    case "SET":
      return setSymbols(conversion, frame, conversion.operands(entry, frame) ?? []);
    case "EXPORT": {
      const keywords: Keywords<unknown> = {
        SYMLIST(operand) {
          for (const name of subparameters(operand))
            symbols.export(name.text === "*" ? "*" : simpleName(name, "SYMLIST"));
        },
      };
      return void applyKeywords("EXPORT", conversion.operands(entry, frame) ?? [], keywords, undefined, report);
    }
    case "IF":
    case "ELSE":
    case "ENDIF":
      return convertBranch(conversion, frame, entry);
    case "INCLUDE":
      return yield* include(conversion, frame, entry);
    case "JCLLIB":
      return yield* convertJcllib(conversion, frame, entry);
    case "OUTPUT":
      return readOutput(conversion.operands(entry, frame) ?? [], report);
    case "COMMAND":
      return showCommand(conversion, item.card, unquote(conversion.text(entry, frame)?.text ?? ""));
    default:
      return convertOther(conversion, entry);
  }
}

function convertOther(conversion: Conversion, entry: Entry<Statement>): void {
  const { report } = conversion;
  const { item } = entry;
  conversion.list(entry);
  if (isOperatorCommand(item)) showCommand(conversion, item.card, item.card.text.slice(2, 71).trim());
  else if (["XMIT", "CNTL", "ENDCNTL", "SCHEDULE", "JOBGROUP", "NOTIFY"].includes(item.operation)) {
    const message = `the ${item.operation} statement is not supported`;
    report.fail(new JclError("unsupported", placeIn(item.card, item.operationStart), message, "Remove it."));
  } else {
    report.fail(unknownOperation(item, conversion.previousCard));
    conversion.hasUnknownStatement = true;
  }
}

function* convertExec(conversion: Conversion, frame: Frame, entry: Entry<Statement>): Interpretation<void> {
  const { report } = conversion;
  const { item } = entry;
  const operands = conversion.operands(entry, frame);
  report.firstExec = Math.min(report.firstExec, report.statement);
  const [first, ...rest] = operands ?? [];
  if (first?.text && (first.keyword === undefined || first.keyword === "PROC")) {
    return yield* callProcedure(conversion, frame, item, [first, ...rest], convertFrame);
  }
  if (operands && (first?.keyword !== "PGM" || first.text === "")) {
    const message = "EXEC must begin with PGM= and a program, or with a procedure's name";
    report.fail(new JclError("value", first?.place ?? placeIn(item.card), message, "Type it like EXEC PGM=IEFBR14."));
  }
  if (!operands && !/ EXEC +PGM=/.test(item.card.text)) return yield* skipCall(conversion, frame, item);
  openStep(conversion, frame, item, first?.keyword === "PGM" ? [first, ...rest] : []);
}

function convertProc(conversion: Conversion, frame: Frame, entry: Entry<Statement>): void {
  const { report } = conversion;
  const { item } = entry;
  const { invocation } = frame;
  if (invocation) {
    const defaults = conversion.assignments(conversion.operands(entry, frame) ?? []);
    if (invocation.stepNames.length > 0)
      return misplaced(conversion, item, "a procedure cannot define another", "Add // PEND ahead of it.");
    for (const [name, value] of defaults)
      if (!invocation.scope.values.has(name)) invocation.scope.values.set(name, value);
    return;
  }
  const isEnded = defineProcedure(conversion, frame, entry);
  // A library member that is checked by itself needs neither a name nor PEND.
  if (report.checking && !isEnded && report.firstExec === Infinity) return;
  if (!NAME.test(item.name))
    report.fail(new JclError("label", placeIn(item.card, 2), "an in-stream procedure needs a valid name"));
  if (!isEnded) {
    const hint = `Add // PEND behind its last statement, and call it with // EXEC ${item.name}.`;
    report.fail(new JclError("structure", placeIn(item.card), `procedure ${item.name} has no PEND`, hint));
  }
}

function convertBranch(conversion: Conversion, frame: Frame, entry: Entry<Statement>): void {
  const { report, guards } = conversion;
  const { item } = entry;
  const place = placeIn(item.card, item.operationStart);
  const source = conversion.text(entry, frame);
  if (item.operation === "IF") {
    if (guards.length === LIMITS.ifNesting) {
      throw new JclError(
        "limit",
        place,
        `IF is past the limit of ${LIMITS.ifNesting} levels of nesting`,
        "Join conditions with AND.",
      );
    }
    const read = (): Condition | undefined =>
      source &&
      blamingSymbols({ text: source.text, place, valuePlace: place }, () =>
        readCondition(source, conversion.surroundings(frame)),
      );
    const condition = report.attempt(read) ?? { kind: "chain", terms: [], operators: [] };
    return void guards.push({ condition, branch: true, statementNumber: report.statement, place });
  }
  const guard = guards.length > frame.outerGuards ? guards.pop() : undefined;
  if (!guard) return misplaced(conversion, item, `${item.operation} has no IF statement`, "Remove it, or add the IF.");
  if (item.operation !== "ELSE") return;
  if (!guard.branch)
    misplaced(conversion, item, "the IF statement has an ELSE already", "Remove one, or add the missing ENDIF.");
  guards.push({ ...guard, branch: false });
}

function* convertJcllib(conversion: Conversion, frame: Frame, entry: Entry<Statement>): Interpretation<void> {
  const { report, libraries } = conversion;
  const operands = conversion.operands(entry, frame) ?? [];
  if (report.firstExec !== Infinity || libraries.private.length > 0) {
    return misplaced(
      conversion,
      entry.item,
      "a job has one JCLLIB statement, ahead of its first EXEC",
      "Move it up, and list all libraries in ORDER=(A,B).",
    );
  }
  const order = operands.find(({ keyword }) => keyword === "ORDER");
  applyKeywords("JCLLIB", operands, { ORDER: () => undefined, PROCLIB: () => undefined }, undefined, report);
  for (const operand of order ? subparameters(order) : []) {
    const name = report.attempt(() => blamingSymbols(operand, datasetName))?.name;
    if (name === undefined) continue;
    if (yield* direct("listMembers", { name })) libraries.private.push(name);
    else {
      const message = `the JCLLIB library ${name} is not a cataloged partitioned data set`;
      report.fail(
        new JclError("noProcedure", operand.place, message, "Mend the name, or create the library in an earlier job."),
      );
    }
  }
}

function* finish(conversion: Conversion, frame: Frame, items: readonly Item[], firstCard: Card): Interpretation<void> {
  const { job, report, libraries } = conversion;
  const place = placeIn(firstCard);
  const isProcedure = report.checking && report.firstExec === Infinity && libraries.inStream.size > 0;
  for (const [name, member] of isProcedure ? [...libraries.inStream] : []) {
    libraries.inStream.set(name || "PROC", member);
    frame.insert(scan([{ ...place, text: `//${name} EXEC ${name || "PROC"}` }]), "//", 0);
    yield* convertFrame(conversion, frame);
  }
  if (!isProcedure && !items.some((item) => item.kind === "statement" && item.operation === "JOB")) {
    report.fail(
      new JclError(
        "structure",
        place,
        "the deck has no JOB statement",
        `Begin it with //${conversion.identity.name} JOB CLASS=A`,
      ),
      1,
    );
  }
  if (job.steps.length === 0 && report.errors === 0 && conversion.unexpanded.size === 0) {
    report.fail(
      new JclError("structure", place, "the job has no steps", "Add a statement like //STEP1 EXEC PGM=IEFBR14"),
      1,
    );
  }
  const { restart, resultFrom } = job.settings;
  const surroundings = conversion.surroundings(frame);
  report.statement = 1;
  if (restart && restart.text !== "*") {
    const [step] =
      report.attempt(() => findSteps(restart.text, restart.place, { ...surroundings, anywhere: true })) ?? [];
    if (step) job.firstStep = job.steps.indexOf(step);
  }
  if (typeof resultFrom === "object") {
    job.resultSteps = report.attempt(() =>
      findSteps(resultFrom.text, resultFrom.place, { ...surroundings, anywhere: true }),
    );
  }
  warnOfLikelyMistakes(job, report);
}
