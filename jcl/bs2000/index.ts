/** BS2000: SDF and ISP commands, ENTER jobs and procedures. */
import type { Dialect } from "../dialect.js";
import { concatenatedName } from "./concatenation.js";
import { classify, split } from "./deck.js";
import { check, interpret } from "./interpreter.js";
import { sequenceNumber } from "./job.js";
import { explanations, logLine } from "./messages.js";

export const dialect: Dialect = {
  name: "bs2000",
  classify,
  split,
  interpret,
  check,
  explanations,
  notEmulatedId: "IRD200",
  logStep: "BS2000",

  fileName: (logicalName) => logicalName,

  concatenatedName,

  statementFor(fileName, { kind }) {
    const link = `/SET-FILE-LINK ${fileName},file-name`;
    return kind === "direct" ? `${link},SUPPORT=*DISK(SHARED-UPDATE=*YES)` : link;
  },

  mountMessage: ({ drive, serial, jobName, dataset }) =>
    logLine(
      "IRD204",
      `MOUNT ${serial ? `TAPE '${serial}'` : "A SCRATCH TAPE"} ON DEVICE ${drive} FOR JOB '${jobName}'${dataset ? `, FILE '${dataset}'` : ""}`,
    ),

  consoleLine: (identity, time, text) => ({
    file: "SYSOUT",
    line: `%${sequenceNumber(identity)} ${new Date(time).toISOString().slice(11, 19)} ${text}`,
  }),
};
