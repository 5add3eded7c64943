/** The messages of the BS2000 job log. Only the CMD, DMS and BLS keys are the vendor's; all wording is ours. */
import type { Diagnostic, Place } from "../cards.js";
import type { Explanation } from "../dialect.js";

const MESSAGES = {
  CMD0202: [
    "A command has a syntax error: an unknown or ambiguous name, a bad value, or a missing operand.",
    "Mend the command at the place that the diagnostic shows.",
  ],
  CMD0205: [
    "An error has started spin-off: commands are skipped up to SET-JOB-STEP or the end of the job.",
    "Mend the error before this message. If the error is expected, put /SET-JOB-STEP after the command.",
  ],
  DMS0662: ["A link name is not in the job's file table.", "Check its spelling; SHOW-FILE-LINK lists the links."],
  BLS0500: ["The loader has been asked for a program.", "None. Job switch 4 silences this message."],
  IRD190: ["The job has started under this task sequence number (TSN).", "None."],
  IRD191: ["The job has ended with this result.", "If it failed, look for the first error in SYSOUT."],
  IRD192: ["A program has ended with this return code.", "If the code is above 4, read the program's listing."],
  IRD193: [
    "A program has ended abnormally, or could not be loaded. Spin-off follows.",
    "Read the message before this one, and the program's listing.",
  ],
  IRD194: ["A file, library, element or volume that a command names does not exist.", "Check the name, or create it."],
  IRD195: ["The name of a new file is in the catalog already.", "Delete the old file first, or choose another name."],
  IRD196: ["The file does not suit the command, as a tape file does not suit COPY-FILE.", "Name a file that does."],
  IRD197: [
    "A command is out of place, or a label or the end of a block is missing.",
    "Check the order of the commands against the kind of file: ENTER job, non-S procedure or S procedure.",
  ],
  IRD198: [
    "A procedure parameter or variable is unknown, or has a value of the wrong type.",
    "Declare it at the head of the procedure, and give it a value there or in the call.",
  ],
  IRD199: ["The job has passed one of the emulator's limits, and is ended.", "Look for an endless loop or recursion."],
  IRD200: ["BS2000 has this command or operand, but the emulator does not.", "Remove it, or do the work another way."],
  IRD201: ["SET-JOB-STEP or an error block has ended spin-off, and commands run again.", "None."],
  IRD202: ["Another job has been queued.", "See its output with `irondeck jobs show`."],
  IRD203: ["The job or a procedure has declared its own end abnormal.", "Look for the error that led there."],
  IRD204: ["A program asks for a tape.", "With a manual operator, reply when the tape is mounted."],
  IRD205: ["A procedure parameter is used that has no value.", "Pass it in the call, or give it a default."],
} as const;

export const explanations: readonly Explanation[] = Object.entries(MESSAGES).map(([id, [meaning, action]]) => ({
  id,
  meaning,
  action,
}));

/** A command is rejected. `id` may also be that of the engine's refusal. */
export class CommandError extends Error {
  constructor(
    readonly id: string,
    readonly place: Place,
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }

  diagnostic(severity: Diagnostic["severity"]): Diagnostic {
    return { ...diagnostic(severity, this.place, this.message, this.hint), id: this.id };
  }
}

export function syntaxError(place: Place, message: string, hint: string): CommandError {
  return new CommandError("CMD0202", place, message, hint);
}

export function diagnostic(severity: Diagnostic["severity"], place: Place, message: string, hint?: string): Diagnostic {
  const { file, line, column } = place;
  return { severity, file, line, column, message, ...(hint === undefined ? {} : { hint }) };
}

export function logLine(id: string, text: string): string {
  return `%  ${id} ${text}`;
}
