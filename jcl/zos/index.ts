/** z/OS with JES2. Cards are read (reading/), the whole job is converted (conversion/), and its steps run (execution/). */
import type { Dialect, FileNeed } from "../dialect.js";
import { check } from "./check.js";
import { logLine } from "./execution/job-log.js";
import { interpret } from "./interpret.js";
import { EXPLANATIONS, NOT_EMULATED_ID } from "./messages.js";
import { classify } from "./reading/classify.js";
import { split } from "./reading/split.js";

const OPERANDS: Record<FileNeed["kind"], string> = {
  cards: "*",
  print: "SYSOUT=*",
  input: "DSN=name,DISP=SHR",
  output: "DSN=name,DISP=(NEW,CATLG),UNIT=TAPE",
  direct: "DSN=name,DISP=SHR",
};

export const dialect: Dialect = {
  name: "zos",
  classify,
  split,
  interpret,
  check,
  fileName: (logicalName) => logicalName,
  statementFor: (fileName, { kind }) => `//${fileName.padEnd(8)} DD ${OPERANDS[kind]}`,
  mountMessage({ drive, serial, jobName, stepName, dataset }) {
    const volume = serial ?? (/^SYS\d{5}\.T\d{6}\./.test(dataset ?? "") ? "SCRTCH" : "PRIVAT");
    return `IEF233A M ${[drive.padStart(4, "0"), volume, "SL", jobName, stepName, ...(dataset ? [dataset] : [])].join(",")}`;
  },
  consoleLine(identity, time, text) {
    // The system marks what a problem program writes, so that it cannot pass for the system's own.
    return { file: "JESMSGLG", line: logLine(identity, time, text.startsWith("IEF233A") ? text : `+${text}`) };
  },
  logStep: "JES2",
  explanations: EXPLANATIONS,
  notEmulatedId: NOT_EMULATED_ID,
};
