/** The parameters that ADAULD and ADAREP take under SAVETAPE. */
import { type Arguments, integer, optional, rabn, type StatementContext } from "../adarun/index.js";
import { conflict } from "./parameters.js";

export const SAVE_TAPE_PARAMETERS = {
  PLOGNUM: optional(integer(1, 65535), "the log of an online save, if not the one that the save names"),
  SYN1: optional(rabn, "the block of its SYN1, likewise"),
  SYN4: optional(rabn, "the block of its SYN4, likewise"),
};
export type SaveTapeArguments = Arguments<typeof SAVE_TAPE_PARAMETERS>;

export function validateSaveTape({ SYN1, SYN4 }: SaveTapeArguments, statement: StatementContext): void {
  if (SYN1 && SYN4) throw conflict("only one of SYN1 and SYN4 may be given", "SYN4", statement);
}
