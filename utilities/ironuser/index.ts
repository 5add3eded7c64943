/** IRONUSER, the application program: it reads statements from SYSIN and works through a nucleus. */
import { asResponse, Response } from "../../adabas/nucleus/responses.js";
import { Failure } from "../../datasets/failure.js";
import { readAdarunCards } from "../adarun/adarun-cards.js";
import { adviceOf } from "../adarun/listing.js";
import { namedSvc, type NucleusStep, requireNucleus } from "../adarun/nucleus-link.js";
import { adarunDeck, isReportable } from "../adarun/step-cards.js";
import type { Printer } from "../files.js";
import type { CheckContext, Program, ProgramContext } from "../program.js";
import { awaitHost, type Task } from "../task.js";
import { Connection, type Progress } from "./connection.js";
import { requireDatasets } from "./long-values.js";
import { backedOutAtEnd, badStatement } from "./messages.js";
import { perform } from "./perform.js";
import { readStatements, type Statement } from "./statements.js";

const CODE = { refused: 8, notRun: 12 };

export const program: Program = {
  run: (context) => start(context),
  resume: (context, progress) => start(context, progress as Progress),
  *check(context) {
    for (const failure of readStatements(context.files.readCards("SYSIN")).failures) advise(context, failure);
  },
};

function advise(context: CheckContext, { report, details }: Failure, statement?: Statement): void {
  context.advise(adviceOf("error", report, { place: statement?.place, ...details }));
}

function* start(context: ProgramContext, resumed?: Progress): Task<number> {
  const printer = context.files.has("SYSPRINT") ? context.files.openPrinter("SYSPRINT") : { print() {} };
  let failures: readonly Failure[];
  try {
    const read = readStatements(context.files.readCards("SYSIN"));
    const step = resumed ? undefined : linkStep(context);
    failures = read.failures;
    if (failures.length === 0) {
      requireDatasets(read.statements, context);
      const progress = resumed ?? { statement: 0, dbid: step?.adarun.DBID ?? context.defaults.dbid, failed: false };
      if (step?.adarun.MODE === "SINGLE") return yield* runSingle(step, progress, read.statements, printer);
      if (step?.adarun.given.has("SVC")) requireNucleus(context, progress.dbid, namedSvc(step));
      return yield* runStatements(new Connection(context, progress), read.statements, printer);
    }
  } catch (error) {
    if (!isReportable(error)) throw error;
    failures = [error];
  }
  for (const failure of failures) {
    printer.print(`${failure.report.id} ${failure.message}`);
    advise(context, failure);
  }
  return failures[0] instanceof Response ? CODE.refused : CODE.notRun;
}

/** As in any user program, ADARUN cards are optional, and choose the database and the mode. */
function linkStep(context: ProgramContext): NucleusStep | undefined {
  if (!context.files.has("DDCARD")) return undefined;
  const { cards, place } = adarunDeck(context);
  const { adarun, failures } = readAdarunCards(cards, place, context);
  if (failures[0]) throw failures[0];
  return { context, adarun };
}

function* runSingle(
  step: NucleusStep,
  progress: Progress,
  statements: readonly Statement[],
  printer: Printer,
): Task<number> {
  const unfit = statements.find(
    ({ verb, keywords }) =>
      (verb === "WORKLOAD" && keywords.TRANSACTIONS === undefined) ||
      (keywords.DBID ?? progress.dbid) !== progress.dbid,
  );
  if (unfit)
    throw new Failure(
      badStatement("under MODE=SINGLE, WORKLOAD needs TRANSACTIONS and OPEN must name ADARUN's database"),
      { place: unfit.place },
    );
  const { startPrivateNucleus, endPrivateNucleus } = yield* awaitHost(import("../adanuc/single-user.js"));
  const running = startPrivateNucleus(step);
  const code = yield* runStatements(new Connection(step.context, progress, running), statements, printer);
  yield* endPrivateNucleus(running);
  return code;
}

function* runStatements(connection: Connection, statements: readonly Statement[], printer: Printer): Task<number> {
  const { context, progress } = connection;
  let stopped = false;
  for (const statement of statements.slice(progress.statement)) {
    const echo = statement.text.replace(/\b((?:PASSWORD|CODE) *= *)('[^']*'|[^\s,]+)/gi, "$1********");
    try {
      const lines = yield* perform(connection, statement);
      printer.print(echo, "  RESPONSE 0", ...lines.map((line) => `  ${line}`));
    } catch (error) {
      const refusal = asResponse(error);
      if (!(refusal instanceof Response)) throw error;
      printer.print(echo, `  RESPONSE ${refusal.code}`, `  ${refusal.report.id} ${refusal.message}`);
      const response = `response ${refusal.code}`;
      const text = `${response}: ${refusal.message.replace(` (${response})`, "")}`;
      advise(context, new Failure({ ...refusal.report, text }, refusal.details), statement);
      progress.failed = true;
      // After a refused update, a later ET would commit half a transaction.
      stopped = !["READ", "FIND", "TOTAL"].includes(statement.verb);
      if (stopped) break;
    }
    progress.statement++;
  }
  if (connection.closeUser(progress.user)) {
    const report = backedOutAtEnd();
    printer.print(`${report.id} ${report.text}`);
    if (!stopped) context.advise(adviceOf("warning", report, { place: statements.at(-1)?.place }));
  }
  return progress.failed ? CODE.refused : 0;
}
