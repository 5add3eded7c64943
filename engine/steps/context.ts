import { readRecords } from "../../datasets/dataset-records.js";
import { Failure } from "../../datasets/failure.js";
import type { Binding } from "../../jcl/bindings.js";
import { isRefusal } from "../../jcl/directives.js";
import type { Program, ProgramContext } from "../../utilities/program.js";
import { PROGRAMS } from "../../utilities/programs.js";
import { awaitHost, type Task } from "../../utilities/task.js";
import { submitFromJob } from "../jobs/submission.js";
import { messages } from "../messages.js";
import { likelyMeant } from "../refusal.js";
import { ADARUN_DEFAULTS } from "../site/settings.js";
import { BoundFiles } from "./bound-files.js";
import { tell, type StepScope } from "./scope.js";
import { stepFiles } from "./step-files.js";
import { adaptUserProgram } from "./user-program.js";

const CALL_DEPTH = 16;

export function programNotFound(name: string): Failure {
  const near = likelyMeant(name, [...PROGRAMS.keys()]);
  const assume = `to run the step's allocation and dispositions without it, submit with --assume ${name}=0`;
  const hint = near ? `If ${near} is meant, correct the name; ${assume}.` : `irondeck runs no machine code; ${assume}.`;
  return new Failure(messages.programNotFound(name), { hint, abend: { code: "806", reason: 4 } });
}

export function* findProgram(scope: StepScope): Task<Program> {
  const name = scope.request.program;
  const { assume } = scope.job.row;
  const assumed = Object.hasOwn(assume, name) ? assume[name] : undefined;
  if (assumed !== undefined) return assumedProgram(name, assumed);
  const registered = scope.machine.surroundings.programs.get(name);
  if (registered) return adaptUserProgram(registered);
  const load = PROGRAMS.get(name);
  if (!load) throw programNotFound(name);
  return (yield* awaitHost(load())).program;
}

function assumedProgram(name: string, code: number): Program {
  return {
    *run({ operator, advise }) {
      const { id, text } = messages.programAssumed(name, code);
      operator.tell(`${id} ${text}`);
      advise({ severity: "warning", id, message: text });
      return code;
    },
  };
}

export function programContext(scope: StepScope, bound: BoundFiles, depth: number = 0): ProgramContext {
  const { machine, job, request } = scope;
  const { services, storage } = machine;
  return {
    system: scope.dialect.name,
    parameter: request.parameter ?? "",
    strict: job.row.strict,
    defaults: ADARUN_DEFAULTS,
    job: { id: job.row.id, name: job.row.name, step: request.name, owner: job.row.owner },
    files: stepFiles(scope, bound),
    codePage: job.codePage,
    clock: machine.clock,
    storage,
    advise: (advice) => job.diagnose(bound.diagnostic(advice)),
    operator: { tell: (text) => tell(scope, text), commands: scope.state.commands },
    services: {
      offer(name, service) {
        services.set(name, service);
        scope.offeredServices.push(name);
      },
      find: (name) => services.get(name),
      names: () => [...services.keys()],
    },
    commit: () => machine.commit(),
    holderOf: (dataset) => machine.reservations.obstacle(dataset, true, job)?.row.name,
    isJobActive: (id) => machine.jobs.unfinished().some(({ row }) => row.id === id),
    findModule(name) {
      const linkList = machine.settings.linkList.filter(({ system }) => system === scope.dialect.name);
      for (const library of [...request.libraries, ...linkList]) {
        const dataset = storage.findDataset(library.name, library.volume);
        const member = `${library.prefix ?? ""}${name}${library.suffix ?? ""}`;
        if (dataset?.hasMember(member)) {
          return Buffer.concat([...readRecords(dataset, member)]);
        }
      }
      return undefined;
    },
    *call(program, parameter, files = {}) {
      if (depth >= CALL_DEPTH) throw new Failure(messages.callDepth(CALL_DEPTH));
      const dynamic = Object.entries(files).map(([name, target]): Binding => ({
        name,
        targets: [target],
        place: request.place,
      }));
      const inner = {
        ...scope,
        request: { ...request, program, parameter, bindings: [...dynamic, ...request.bindings] },
      };
      const unclosedBefore = new Set(scope.unclosed);
      const code = yield* (yield* findProgram(inner)).run(
        programContext(inner, new BoundFiles(scope.dialect, inner.request), depth + 1),
      );
      for (const close of scope.unclosed) if (!unclosedBefore.has(close)) close();
      return code;
    },
    submit: (lines) => submit(scope, lines),
    progress: (done, total) =>
      machine.surroundings.onProgress?.({ jobName: job.row.name, step: request.name, done, total }),
  };
}

export function* submit({ machine, job }: StepScope, lines: readonly string[]): Task<string[]> {
  const outcome = yield* submitFromJob(machine, job, lines);
  if (!isRefusal(outcome)) return outcome.jobIds;
  throw new Failure({ id: outcome.id, text: outcome.text, meaning: outcome.text, action: outcome.hint });
}
