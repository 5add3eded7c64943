import { highestPossibleIsn } from "../../adabas/blocks/fcb.js";
import { Failure } from "../../datasets/failure.js";
import {
  type Arguments,
  cipherCode,
  deviceType,
  fileNumber,
  flag,
  integer,
  listOf,
  noMeaning,
  oneOf,
  optional,
  quotedList,
  rabn,
  refused,
  required,
  scalar,
  size,
  type StatementContext,
  text,
  withDefault,
  yesNo,
} from "../adarun/index.js";
import { parametersConflict } from "../adarun/messages.js";
import { checkIsnSize, FILE_PARAMETERS } from "./file-parameters.js";

const MOST_POOL_BYTES = 1 << 30;

const poolSize = scalar("a number of bytes, or of kilobytes with K after it, up to 1048576K", ({ text: written }) => {
  const [, digits, kilo] = /^(\d+)(K?)$/i.exec(written) ?? [];
  const bytes = Number(digits) * (kilo ? 1024 : 1);
  return bytes > 0 && bytes <= MOST_POOL_BYTES ? bytes : undefined;
});

/** What any function that sorts descriptor values takes. */
export const SORT_PARAMETERS = {
  TEMPSIZE: required(size, "the size of TEMP, which collects the descriptor values"),
  SORTSIZE: required(size, "the size of SORT, on which they are sorted"),
  TEMPDEV: optional(deviceType, "the device type of TEMP; ADARUN's by default"),
  SORTDEV: optional(deviceType, "the device type of SORT; ADARUN's by default"),
  LWP: withDefault(poolSize, 1 << 20, "the work pool for sorting; at least 64K is used"),
  SORTTYPE: noMeaning("which sort program is used"),
};

export const FILE_KINDS = {
  CHECKPOINT: "checkpoint",
  SECURITY: "security",
  SYSFILE: "system",
  TRIGGER: "trigger",
  LOB: "lob",
} as const;

const adam = refused("ADAM files are not emulated");
const replication = refused("no Event Replicator is emulated");

export const LOAD_PARAMETERS = {
  FILE: required(fileNumber, "the number of the new file"),
  CHECKPOINT: flag("it is the checkpoint file"),
  SECURITY: flag("it is the security file"),
  SYSFILE: flag("it is a system file"),
  TRIGGER: flag("it is the trigger file"),
  LOB: flag("it is a LOB file, which is loaded empty"),
  BASEFILE: optional(fileNumber, "with LOB: the file whose large values it keeps"),
  LOBFILE: optional(fileNumber, "the LOB file that keeps this file's large values"),
  ANCHOR: optional(fileNumber, "the anchor of the expanded file that this file joins"),
  CODE: optional(cipherCode, "is checked against the code with which the records are ciphered"),
  ...FILE_PARAMETERS,
  ...SORT_PARAMETERS,
  MINISN: withDefault(integer(1, highestPossibleIsn(4)), 1, "the lowest ISN"),
  MAXISN2: optional(integer(1, highestPossibleIsn(4)), "the highest secondary ISN expected in a spanned file"),
  AC2RABN: optional(rabn, "where the secondary address converter starts"),
  USERISN: optional(yesNo, "records keep the ISNs that they have in the input"),
  ISNREUSE: withDefault(yesNo, false, "the ISNs of deleted records are given to new ones"),
  MAXRECL: optional(integer(7, 32767), "the longest compressed record; by default what a block holds"),
  NUMREC: optional(integer(), "load no more than this many records"),
  SKIPREC: withDefault(integer(), 0, "pass over this many input records first"),
  UQDE: optional(quotedList(listOf(text(2))), "descriptors that become unique"),
  ALLOCATION: withDefault(
    oneOf("FORCE", "NOFORCE"),
    "FORCE",
    "NOFORCE places an extent elsewhere if its RABN is taken",
  ),
  NOACEXTENSION: flag("the address converter may never grow"),
  MIXDSDEV: flag("Data Storage may grow onto other device types"),
  READONLY: withDefault(yesNo, false, "users may not update the file"),
  IGNFDT: flag("an FDT that was kept for this file number is given up"),
  RESTART: flag("the file is in load status: drop what was loaded and start again"),
  INDEXCOMPRESSION: noMeaning("index values are always stored whole", yesNo),
  DATAFRM: noMeaning("unused Data Storage blocks are never read, so they need no formatting", yesNo),
  PGMREFRESH: noMeaning("no user program can refresh a file", yesNo),
  LIP: noMeaning("size of the ISN pool"),
  VERSION: noMeaning("the input says which format it has"),
  ETID: refused("multiclient files are not emulated"),
  SYFMAXUV: refused("system fields are not emulated"),
  ADAMDE: adam,
  ADAMOFLOW: adam,
  ADAMPARM: adam,
  RPLTARGETID: replication,
  RPLDSBI: replication,
  RPLKEY: replication,
  RPLLOAD: replication,
  RPLUPDATEONLY: replication,
};

export type LoadArguments = Arguments<typeof LOAD_PARAMETERS>;

export function kindsGiven(given: LoadArguments): (keyof typeof FILE_KINDS)[] {
  return (Object.keys(FILE_KINDS) as (keyof typeof FILE_KINDS)[]).filter((word) => given[word]);
}

/** A component of an expanded file needs ISNSIZE=4 only for its number of ISNs, but our index holds them whole. */
export function isnSizeOf({ ISNSIZE, MINISN, MAXISN, NOACEXTENSION }: LoadArguments): number {
  const most = highestPossibleIsn(3);
  return NOACEXTENSION && MAXISN > most && MAXISN - MINISN < most ? 4 : ISNSIZE;
}

export function validateLoad(given: LoadArguments, { placeOf }: StatementContext): void {
  const conflict = (keyword: string, rule: string): Failure =>
    new Failure(parametersConflict(rule), { place: placeOf(keyword) });
  const [kind, second] = kindsGiven(given);
  if (second) throw conflict(second, `a file cannot be both ${kind} and ${second}`);
  if (given.MINISN > given.MAXISN) throw conflict("MINISN", `MINISN=${given.MINISN} is above MAXISN=${given.MAXISN}`);
  checkIsnSize({ ...given, ISNSIZE: isnSizeOf(given) }, placeOf("MAXISN"));
  if (given.LOB !== (given.BASEFILE !== undefined))
    throw conflict(given.LOB ? "LOB" : "BASEFILE", "LOB and BASEFILE need each other");
  for (const keyword of ["BASEFILE", "LOBFILE", "ANCHOR"] as const) {
    if (given[keyword] === given.FILE) throw conflict(keyword, `${keyword} must name another file than FILE`);
    if (kind && keyword !== "BASEFILE" && given[keyword])
      throw conflict(keyword, `${keyword} does not go with ${kind}`);
  }
  if (given.ANCHOR && !given.NOACEXTENSION) throw conflict("ANCHOR", "ANCHOR needs NOACEXTENSION");
}
