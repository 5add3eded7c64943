/** Reads and expands decks, and lets each program look at its cards. Nothing runs and nothing changes. */
import { codePageNamed, type CodePage } from "../../datasets/ebcdic.js";
import { Failure } from "../../datasets/failure.js";
import type { StepOutcome, StepRequest } from "../../jcl/bindings.js";
import type { DeckJob, Dialect } from "../../jcl/dialect.js";
import { loadDialect } from "../../jcl/dialects.js";
import { notEmulated, programNotEmulated } from "../../utilities/adarun/messages.js";
import type { Card } from "../../utilities/files.js";
import type { Advice, CheckContext } from "../../utilities/program.js";
import { PROGRAMS } from "../../utilities/programs.js";
import { unsupported } from "../../utilities/system/messages.js";
import { obey, queries } from "../jobs/queries.js";
import type { CheckedFile, Diagnostic } from "../results.js";
import type { Machine } from "../site/machine.js";
import { ADARUN_DEFAULTS, DEFAULT_SETTINGS } from "../site/settings.js";
import { BoundFiles } from "../steps/bound-files.js";
import { programNotFound } from "../steps/context.js";
import { starterAnswers } from "./starter-answers.js";
import { read, type DeckOptions, type DeckSource } from "./submit.js";

const ENDED_WELL: StepOutcome = { ending: { kind: "code", code: 0 }, retcode: "CC 0000", tapes: {} };

const NOT_EMULATED_IDS = [unsupported.id, notEmulated.id, programNotEmulated.id];

/** Thrown at a program that asks for cards which are not in the deck. */
class CardsElsewhere extends Error {}

interface Checker {
  readonly dialect: Dialect;
  readonly strict: boolean;
  readonly codePage: CodePage;
  readonly machine: Machine | undefined;
  /** Each missing data set has the catalog listed for a likely name, and no check changes the catalog. */
  readonly listings: Map<string, unknown>;
  readonly diagnostics: Diagnostic[];
}

export async function check(
  sources: readonly DeckSource[],
  options: DeckOptions,
  machine?: Machine,
): Promise<{ files: CheckedFile[] }> {
  const files: CheckedFile[] = [];
  const listings: Checker["listings"] = new Map();
  for (const source of sources) files.push(await checkDeck(source, options, { machine, listings }));
  return { files };
}

async function checkDeck(
  source: DeckSource,
  options: DeckOptions,
  { machine, listings }: Pick<Checker, "machine" | "listings">,
): Promise<CheckedFile> {
  const settings = machine?.settings ?? DEFAULT_SETTINGS;
  const deck = await read(source, options, settings);
  const codePage = codePageNamed(options.codePage ?? settings.codePage);
  const diagnostics = [...deck.diagnostics];
  const jobs: CheckedFile["jobs"][number][] = [];
  if (deck.dialect) {
    const checker = {
      dialect: await loadDialect(deck.dialect),
      strict: options.strict ?? false,
      codePage,
      machine,
      listings,
      diagnostics,
    };
    for (const job of deck.jobs) jobs.push({ name: job.name, steps: await checkJob(checker, job) });
  }
  // A procedure that is called twice would say everything twice.
  const distinct = new Map(
    diagnostics.map((each) => [`${each.file} ${each.line} ${each.column} ${each.message}`, each]),
  );
  const ordered = [...distinct.values()].sort((first, second) => first.line - second.line);
  return { file: source.file, dialect: deck.dialect ?? null, jobs, diagnostics: ordered };
}

async function checkJob(checker: Checker, job: DeckJob): Promise<CheckedFile["jobs"][number]["steps"]> {
  const { dialect, strict, machine, listings, diagnostics } = checker;
  const answers = machine ? queries(machine, dialect.name, checker.codePage) : starterAnswers();
  const steps: { name: string; procedureStep?: string; program: string }[] = [];
  const checking = dialect.check(job, { id: "JOB00000", name: job.name, owner: "IRONDECK", strict });
  for (let next = checking.next(), outcome: unknown; !next.done; next = checking.next(outcome)) {
    const directive = next.value;
    if (directive.kind === "listDatasets") {
      const key = JSON.stringify(directive.request);
      listings.set(key, (outcome = listings.get(key) ?? obey(answers, directive)));
    } else outcome = directive.kind in answers ? obey(answers, directive) : undefined;
    if (directive.kind === "diagnose") diagnostics.push(finding(dialect, directive.request));
    if (directive.kind === "run" || directive.kind === "skipStep") {
      const { name, procedureStep, program } = directive.request;
      steps.push({ name, ...(procedureStep && { procedureStep }), program });
    }
    if (directive.kind === "run") {
      await checkStep(checker, directive.request);
      outcome = ENDED_WELL;
    }
  }
  return steps;
}

/** What only irondeck lacks is no fault of the deck. */
function finding(dialect: Dialect, { severity, file, line, column, message, hint, id }: Diagnostic): Diagnostic {
  const found = { severity, file, line, column, message, ...(hint && { hint }), ...(id && { id }) };
  if (severity !== "error" || ![dialect.notEmulatedId, ...NOT_EMULATED_IDS].includes(id ?? "")) return found;
  const verdict = "The real system has this, but irondeck cannot check it, and a job fails when it gets here.";
  return { ...found, severity: "warning", hint: hint ? `${verdict} ${hint}` : verdict };
}

async function checkStep({ dialect, strict, machine, diagnostics }: Checker, request: StepRequest): Promise<void> {
  const bound = new BoundFiles(dialect, request);
  const advise = (advice: Advice): void => void diagnostics.push(finding(dialect, bound.diagnostic(advice)));
  const warn = ({ report, hint, details }: Failure): void =>
    advise({
      severity: "warning",
      id: report.id,
      message: report.text,
      hint,
      place: details.place,
      file: details.file,
    });
  if (machine?.surroundings.programs.has(request.program)) return;
  const load = PROGRAMS.get(request.program);
  if (!load) return warn(programNotFound(request.program));

  const readCards = (name: string): Card[] =>
    bound.require(name, { kind: "cards" }).targets.flatMap((target) => {
      if (target.kind !== "cards" && target.kind !== "dummy") throw new CardsElsewhere();
      return target.kind === "cards" ? target.cards : [];
    });
  const context: CheckContext = {
    system: dialect.name,
    parameter: request.parameter ?? "",
    strict,
    defaults: ADARUN_DEFAULTS,
    files: {
      has: (name) => bound.find(name) !== undefined,
      describe: (name) => bound.describe(name),
      require: (name, need) => void (request.partlyKnown || bound.require(name, need)),
      readCards,
    },
    advise,
  };
  try {
    for (const pause of (await load()).program.check?.(context) ?? []) if (pause.kind === "host") await pause.promise;
  } catch (error) {
    if (error instanceof Failure) warn(error);
    else if (!(error instanceof CardsElsewhere)) throw error;
  }
}
