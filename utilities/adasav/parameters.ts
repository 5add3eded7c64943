/** The rows that several functions of ADASAV share. */
import { Failure } from "../../datasets/failure.js";
import {
  type Arguments,
  databaseId,
  deviceType,
  fileList,
  flag,
  integer,
  listOf,
  mapped,
  noMeaning,
  oneOf,
  optional,
  password,
  positionsOf,
  quotedList,
  rabn,
  rangeOf,
  size,
  type StatementContext,
  text,
  withDefault,
} from "../adarun/index.js";
import { parametersConflict } from "../adarun/messages.js";

export const MOST_DRIVES = 8;
export const FILES_SHORT = { short: "FILE" };

const DRIVE_PARAMETERS = {
  BUFNO: noMeaning("buffers for each drive", integer(1, 255)),
  DRIVES: withDefault(integer(1, MOST_DRIVES), 1, "number of data sets that the save is spread over"),
};

export const PASSWORD = optional(
  quotedList(positionsOf(password)),
  "a password in the position of each protected file",
);

export const OUTPUT_PARAMETERS = {
  ...DRIVE_PARAMETERS,
  PERDRIVE: optional(listOf(integer(1, 999)), "for each drive, the number of disks that it takes"),
  TWOCOPIES: flag("write a second copy to DDDUAL1 and on"),
};

export const SAVE_PARAMETERS = {
  ...OUTPUT_PARAMETERS,
  INCREMENTAL: flag("save only the files that have changed since they were last saved"),
  TTSYN: optional(integer(1, 16_777_215), "limit on the wait for open transactions at the end of an online save"),
};

export const DATABASE_RESTORE_PARAMETERS = {
  ...DRIVE_PARAMETERS,
  CLOGDEV: optional(deviceType, "device type of the command logs to reset; ADARUN DEVICE by default"),
  EXCLUDE: optional(fileList, "files that the restored database is not to have"),
  NEWDBID: optional(databaseId, "the ID that the restored database gets"),
  NEWDBNAME: optional(text(16), "the name that the restored database gets"),
  OVERWRITE: flag("the containers may hold a database, which is lost"),
  PLOGDEV: optional(deviceType, "device type of the protection logs to reset; ADARUN DEVICE by default"),
};

/** 0, like an empty position, keeps the number. */
const newNumbers = mapped(positionsOf(rangeOf(integer(0, 5000))), (ranges) =>
  ranges.flatMap(({ from, to } = { from: 0, to: 0 }) =>
    Array.from({ length: to - from + 1 }, (_, step) => from + step),
  ),
);

export const FILE_RESTORE_PARAMETERS = {
  ...DRIVE_PARAMETERS,
  ALLOCATION: withDefault(
    oneOf("FORCE", "NOFORCE"),
    "FORCE",
    "NOFORCE puts an extent elsewhere if its RABNs are taken",
  ),
  EXCLUDE: optional(fileList, "files of the list that are not restored, by their new numbers"),
  NEWFILES: optional(newNumbers, "the new number in the position of each file; 0 keeps the old one"),
  OVERWRITE: flag("files of these numbers are deleted first; otherwise they are skipped"),
  PASSWORD,
};

const rabns = positionsOf(rabn);
const sizes = positionsOf(size);
const volumes = quotedList(positionsOf(text(6)));

/** Each is a list, with a position for each file of FMOVE. */
export const PLACEMENT_PARAMETERS = {
  ACRABN: optional(rabns, "first RABN of each file's address converter"),
  AC2RABN: optional(rabns, "first RABN of each file's secondary address converter"),
  DSRABN: optional(rabns, "first RABN of each file's Data Storage"),
  NIRABN: optional(rabns, "first RABN of each file's normal index"),
  UIRABN: optional(rabns, "first RABN of each file's upper index"),
  DSSIZE: optional(sizes, "size of each file's Data Storage"),
  NISIZE: optional(sizes, "size of each file's normal index"),
  UISIZE: optional(sizes, "size of each file's upper index"),
  MAXISN: optional(positionsOf(integer(1)), "highest ISN for which each file's address converter has room"),
  MAXISN2: optional(positionsOf(integer(1)), "the same for the secondary address converter"),
  ASSOVOLUME: optional(volumes, "volume for each file's Associator space"),
  DATAVOLUME: optional(volumes, "volume for each file's Data Storage"),
};

export type OutputArguments = Arguments<typeof OUTPUT_PARAMETERS>;
export type PlacementArguments = Partial<Arguments<typeof PLACEMENT_PARAMETERS>>;

export type DatabaseRestoreArguments = Arguments<typeof DATABASE_RESTORE_PARAMETERS> & {
  /** RESTORE GCB brings back only these, with the checkpoint and security files. */
  readonly only?: readonly number[];
};

export type FileRestoreArguments = Arguments<typeof FILE_RESTORE_PARAMETERS> &
  PlacementArguments & { readonly FILES?: readonly number[]; readonly FMOVE?: readonly number[] };

export function conflict(rule: string, keyword: string, { placeOf }: StatementContext): Failure {
  return new Failure(parametersConflict(rule), { place: placeOf(keyword) });
}

export function requirePositions(
  keyword: string,
  list: readonly unknown[] | undefined,
  files: number,
  statement: StatementContext,
): void {
  if (!list || list.length <= files) return;
  throw conflict(
    `${keyword} has ${list.length} positions, more than the ${files} of the file list`,
    keyword,
    statement,
  );
}
