/** ADAREP SAVETAPE: the report on the database as a save has it. */
import { type Arguments, defineFunction, flag } from "../adarun/index.js";
import { SAVE_TAPE_PARAMETERS, validateSaveTape } from "../adasav/save-tape-parameters.js";
import { awaitHost } from "../task.js";
import { REPORT_PARAMETERS, validateReport } from "./report.js";

export const SAVE_UNIT = 10;
const PARAMETERS = {
  ...REPORT_PARAMETERS,
  ...SAVE_TAPE_PARAMETERS,
  LIMCOUNT: flag("gives a warning: a save is not counted"),
};
export type FromSaveArguments = Arguments<typeof PARAMETERS>;

export const reportFromSave = defineFunction({
  name: "ADAREP REPORT SAVETAPE",
  description: "describes the database and the files that a save holds",
  wordOptional: true,
  parameters: PARAMETERS,
  validate(given, statement) {
    validateReport({ ...given, LIMCOUNT: undefined }, statement);
    validateSaveTape(given, statement);
  },
  files: () => ({ DDSAVE: { kind: "input", tapeUnit: SAVE_UNIT } }),
  *run(given, run) {
    const { printSaveReport } = yield* awaitHost(import("./save-report.js"));
    yield* printSaveReport(given, run);
  },
});
