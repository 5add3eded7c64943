import type { Dialect, FileNeed } from "../dialect.js";
import { consoleLine, messageText } from "./job-log.js";
import { runJob } from "./job.js";
import { MESSAGES } from "./messages.js";
import { classify, split } from "./split.js";
import { mountText } from "./units.js";

export const dialect: Dialect = {
  name: "vse",
  classify,
  split,
  interpret: (job, identity) => runJob(job, identity, false),
  *check(job, identity) {
    yield* runJob(job, identity, true);
  },
  fileName: (logicalName) => logicalName.replace(/^DD/, ""),
  concatenatedName: (fileName, position) => fileName + String(position).padStart(2, "0"),
  statementFor,
  mountMessage: ({ drive, serial, dataset }) =>
    messageText("mount", mountText(drive, serial) + (dataset ? ` FOR ${dataset}` : "")),
  consoleLine: (_identity, time, text) => consoleLine(time, text),
  logStep: "JOBCTL",
  explanations: Object.values(MESSAGES),
  notEmulatedId: MESSAGES.unsupported.id,
};

function statementFor(fileName: string, { kind, tapeUnit }: FileNeed): string {
  if (kind === "print") return `// ASSGN ${fileName === "DRUCK" ? "SYS009" : "SYSLST"},PRINTER`;
  if (kind === "cards") return "the cards after the EXEC statement, closed by /*";
  if (tapeUnit !== undefined) {
    return `// ASSGN SYS${String(tapeUnit).padStart(3, "0")},TAPE\n// TLBL ${fileName},'file-id'`;
  }
  return `// DLBL ${fileName},'file-id',,${kind === "direct" ? "DA" : "SD"}\n// EXTENT ,volser`;
}
