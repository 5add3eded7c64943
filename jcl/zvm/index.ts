import type { Dialect, FileNeed } from "../dialect.js";
import { classify } from "./classify.js";
import { runJob, timeOfDay } from "./job.js";
import { CONSOLE_FILE } from "./machine.js";
import { EXPLANATIONS, MESSAGES } from "./messages.js";
import { split } from "./split.js";

function statementFor(name: string, { kind }: FileNeed): string {
  const part = name.replace(/^DD/, "");
  if (kind === "cards") return `DATADEF ${name},DSN=${part}.CONTROL,MODE=A`;
  if (kind === "print") return `DATADEF ${name},UNIT=PRT`;
  if (kind === "direct") return `DATADEF ${name},DSN=ADABAS.DB010.${part},VOL=label`;
  return `DATADEF ${name},DSN=name,UNIT=181,VOL=serial (on disk: DATADEF ${name},DSN=name.type,MODE=A)`;
}

export const dialect: Dialect = {
  name: "zvm",
  classify,
  split,
  interpret: (job, identity) => runJob(job, identity, false),
  *check(job, identity) {
    yield* runJob(job, identity, true);
  },
  fileName: (logicalName) => logicalName,
  statementFor,
  mountMessage: ({ drive, serial, jobName, dataset }) =>
    `MSG FROM ${jobName}: Mount ${serial ? `tape ${serial}` : "a scratch tape"} on ${drive}${dataset ? ` for ${dataset}` : ""}`,
  consoleLine: (_identity, time, text) => ({ file: CONSOLE_FILE, line: `${timeOfDay(time)} ${text}` }),
  logStep: "CMS",
  explanations: EXPLANATIONS,
  notEmulatedId: MESSAGES.unsupported.id,
};
