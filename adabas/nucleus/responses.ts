import { Failure, type FailureDetails, type Message } from "../../datasets/failure.js";
import { BlockDamage } from "../blocks/layout.js";
import { BadValue } from "../fields/index.js";
import { wrongCipherCode } from "../fields/messages.js";
import { brokenExpandedFile, noLobFile } from "../files/messages.js";
import * as database from "../messages.js";
import { roomKeptForBackout } from "./messages.js";

export const RESPONSE = {
  backedOut: 9,
  fileUnavailable: 17,
  notAllowed: 22,
  badField: 41,
  fileLocked: 48,
  recordTooLong: 49,
  badValue: 55,
  badSearch: 61,
  noSpace: 77,
  badIsn: 113,
  recordHeld: 145,
  notActive: 148,
  damaged: 177,
  duplicateValue: 198,
  cipherCode: 200,
  password: 201,
} as const;

/** The nucleus refused a user's command. The database is as it was, but for response 9. */
export class Response extends Failure {
  constructor(
    readonly code: number,
    report: Message,
    details?: FailureDetails,
  ) {
    super(report, details);
  }
}

const CODES = new Map<string, number>([
  [database.fileNotLoaded.id, RESPONSE.fileUnavailable],
  [database.fileNotReady.id, RESPONSE.fileLocked],
  [database.recordTooLong.id, RESPONSE.recordTooLong],
  [database.valueTooLong.id, RESPONSE.badValue],
  [database.notADescriptor.id, RESPONSE.badSearch],
  [database.noSpace.id, RESPONSE.noSpace],
  [database.controlBlockFull.id, RESPONSE.noSpace],
  [roomKeptForBackout.id, RESPONSE.noSpace],
  [database.isnNotFound.id, RESPONSE.badIsn],
  [database.isnNotUsable.id, RESPONSE.badIsn],
  [database.duplicateUniqueValue.id, RESPONSE.duplicateValue],
  [database.wrongPassword.id, RESPONSE.password],
  [wrongCipherCode.id, RESPONSE.cipherCode],
  [noLobFile.id, RESPONSE.fileUnavailable],
  [brokenExpandedFile.id, RESPONSE.fileUnavailable],
]);

/** A failure of the database as the response that a user gets. Any other error stays what it is. */
export function asResponse(error: unknown): unknown {
  if (!(error instanceof Failure) || error instanceof Response) return error;
  const code =
    error instanceof BadValue
      ? RESPONSE.badValue
      : error instanceof BlockDamage
        ? RESPONSE.damaged
        : CODES.get(error.report.id);
  return code === undefined ? error : new Response(code, error.report, error.details);
}
