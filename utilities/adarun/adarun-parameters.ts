import type { DeviceType } from "../../datasets/devices.js";
import { type Arguments, noMeaning, optional, type Parameter, refused, withDefault } from "./parameters.js";
import { databaseId, deviceType, integer, oneOf, text, yesNo } from "./values.js";

const moduleName = text(8);
const logBlocks = integer(16, 16_777_215);
const timeLimit = integer(1, 16_777_215);

const HONOURED = {
  PROGRAM: withDefault(moduleName, "USER", "the utility to run, or ADANUC", { short: "PRO" }),
  DBID: optional(databaseId, "the database; the site's by default", { short: "DB" }),
  DEVICE: optional(deviceType, "device type of the first Associator block; the site's by default", { short: "DE" }),
  SVC: optional(integer(0, 255), "the router through which the nucleus is reached; the site's by default"),
  MODE: withDefault(oneOf("SINGLE", "MULTI"), "MULTI", "SINGLE runs a private nucleus in the step", { short: "MO" }),
  READONLY: withDefault(yesNo, false, "the nucleus rejects updates"),
  PLOGRQ: withDefault(oneOf("YES", "NO", "SEL", "FORCE"), "YES", "whether the nucleus needs a protection log"),
  NPLOG: withDefault(integer(0, 8), 0, "number of protection logs: 0, or 2 to 8"),
  PLOGSIZE: optional(logBlocks, "blocks in each of the NPLOG logs"),
  PLOGDEV: optional(deviceType, "device type of the NPLOG logs"),
  DUALPLS: optional(logBlocks, "blocks in each of two protection logs"),
  DUALPLD: optional(deviceType, "device type of the two protection logs"),
  NCLOG: withDefault(integer(0, 8), 0, "number of command logs: 0, or 2 to 8"),
  CLOGSIZE: optional(logBlocks, "blocks in each of the NCLOG logs"),
  CLOGDEV: optional(deviceType, "device type of the NCLOG logs"),
  DUALCLS: optional(logBlocks, "blocks in each of two command logs"),
  DUALCLD: optional(deviceType, "device type of the two command logs"),
  TT: withDefault(timeLimit, 900, "time limit of a transaction, in units of 1.048576 seconds"),
  TNAA: withDefault(timeLimit, 900, "idle limit of an access-only user"),
  TNAE: withDefault(timeLimit, 900, "idle limit of an ET user"),
  TNAX: withDefault(timeLimit, 900, "idle limit of an exclusive user"),
  MXTT: noMeaning("no user sets a TT of its own", integer(1, 65535)),
  UEX2: optional(moduleName, "exit called at a switch of dual logs"),
  UEX12: optional(moduleName, "exit called at a switch of multiple logs"),
  DSF: optional(yesNo, "Delta Save; for the nucleus, leaving it out is not the same as NO"),
  DSFEX1: optional(moduleName, "exit called as the DLOG area fills"),
  REPLICATION: noMeaning("no Event Replicator is emulated", yesNo),
  UTIONLY: withDefault(yesNo, false, "the nucleus admits utilities only"),
  IGNDIB: withDefault(yesNo, false, "the nucleus starts though the DIB has the entry of a utility that was canceled"),
  FORCE: noMeaning("the router never keeps the entry of a nucleus that is gone", yesNo),
  CLUSTER: withDefault(oneOf("NO", "LOCAL", "SYSPLEX"), "NO", "only NO: clusters are not emulated"),
  NUCID: withDefault(integer(0, 65000), 0, "only 0: clusters are not emulated"),
};

function numbered(stem: string, count: number): string {
  return Array.from({ length: count }, (_, index) => stem + String(index + 1).padStart(2, "0")).join(" ");
}

/** As in the manuals, the end of a keyword that may be left off is in lower case. */
const OTHERS: readonly [keywords: string, parameter: Parameter][] = [
  [
    `LBP LCP LDEUQP LFIOP LFP LI LQ LRDP LRPL LS LU LWP NAB NC NH NISNHQ NQCID NSISN NT NU NPLOGBUFFERS NWORK1BUFFERS
     ARNworkbuffers INFOBUFFERSIZE`,
    noMeaning("size of a pool or queue"),
  ],
  ["LP LWKP2 LDTP", noMeaning("size of a part of Work")],
  ["CT MXTNA MXTSC TLSCMD TFLUSH INTNAS SMFINTERVAL AUTOCQEnv AUTOCQTime", noMeaning("a timer")],
  [
    `LOGGING LOGABDX LOGCB LOGCLEX LOGFB LOGIB LOGIO LOGMB LOGRB LOGSB LOGSIZE LOGUX LOGVB LOGVOLIO LOGWARN
     CLOGLAYOUT CLOGBMAX CLOGMAX CLOGMRG AOslog`,
    noMeaning("what the command log holds"),
  ],
  [
    `ASYtvs FMXIO QBLKSIZE LARGEPAGE V64BIT PGFIX PREFETCH PREFICMD PREFIFIL PREFNREC PREFSBL PREFTBL PREFXCMD
     PREFXFIL CACHe ASSOCache DATACACHE WORKCACHE ZIIP`,
    noMeaning("tuning of I/O and memory"),
  ],
  [
    `CACTivate CASSODsp CASSOExt CASSOHsp CASSOMaxs CASSOV64 CBufno CCTIMEOUT CDATADSP CDATAEXT CDATAHSP CDATAMAXS
     CDATAV64 CDEMAND CDISPSTAT CEXCLUDE CFILE CMAXCSPS CRETRY CSTORAGE CWORKSTORAGE CWORK2FAC CWORK3FAC CXFILE`,
    noMeaning("set-up of the Caching Facility"),
  ],
  ["ASSOSpacewarn DATASPACEWARN", noMeaning("the nucleus gives no early warning of a full database")],
  ["SMFDETAIL SMFRECNO SMFSUBSYS SMF89", noMeaning("no SMF records are written")],
  [
    "ARMname IDTNAME IDTPSUP GROUPS LOCAL TARGETID SUBMPSZ TAPEREL TASKCTGY LNKGNAME MLWTO CMADDR CMFIX CMLADDR CMSCOPE",
    noMeaning("set-up of the host system"),
  ],
  [
    `ARExclude DEFERUPDATE NONDES OPENRQ SORTCACHE VISTA FASTPATH MSGBUF MSGCONSL MSGDRUCK MSGPRINT SMGT SMF SRLOG
     INDEXCROSSCHECK REFSTPRT RIAFTERUPDATE SECUID`,
    noMeaning("an option of the nucleus"),
  ],
  ["UEX1 UEX3 UEX4 UEX5 UEX6 UEX8 UEX9 UEX11", refused("this user exit is not emulated")],
  [numbered("CDX", 8), refused("collation exits are not emulated")],
  [numbered("HEX", 31), refused("hyperdescriptor exits are not emulated")],
  [
    "AUTOINCASSOSize AUTOINCASSOTHRESHOLD AUTOINCASSOTOTAL AUTOINCDATASIZE AUTOINCDATATHRESHOLD AUTOINCDATATOTAL",
    refused("the nucleus does not enlarge the database by itself; use ADADBS INCREASE"),
  ],
  ["ALOGDEV ALOGSIZE NALOG", refused("audit logs are not emulated")],
  ["DTP SPT REVIEW AUDITING AUDITLOG", noMeaning("only NO: the add-on product is not emulated", oneOf("NO"))],
];

/** A table without a prototype spares V8 a hidden class for each of these many keywords. */
export const ADARUN_PARAMETERS: Record<string, Parameter> = Object.assign(Object.create(null), HONOURED);
for (const [keywords, parameter] of OTHERS) {
  keywords.split(/\s+/).forEach((written) => {
    const keyword = written.toUpperCase();
    ADARUN_PARAMETERS[keyword] =
      written === keyword ? parameter : { ...parameter, short: written.replace(/[a-z]+$/, "") };
  });
}

/** The site's defaults are filled in. */
export type AdarunParameters = Omit<Arguments<typeof HONOURED>, "DBID" | "DEVICE" | "SVC"> & {
  readonly DBID: number;
  readonly DEVICE: DeviceType;
  readonly SVC: number;
  /** The keywords that the cards give, in full. */
  readonly given: ReadonlySet<string>;
};
