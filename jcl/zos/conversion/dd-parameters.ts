/** The parameters of the DD statement. */
import type { Place } from "../../cards.js";
import { JclError } from "../messages.js";
import type { Definition, Referent } from "../model.js";
import type { Operand } from "../reading/operands.js";
import { likelyWord, unquote } from "../spelling.js";
import { DCB, EXPIRY, LARGEST_QUANTITY, space } from "./dd-attributes.js";
import { canonicalKeyword, excludes } from "./overrides.js";
import { blankDefinition, findDefinition, type Surroundings } from "./references.js";
import type { Report } from "./report.js";
import {
  applyKeywords,
  datasetName,
  ELLIPSIS,
  integer,
  invalid,
  type Keywords,
  oneOf,
  onlyPositions,
  positions,
  simpleName,
  subparameters,
  tooLong,
  unsupported,
  withoutMeaning,
} from "./values.js";

export interface DefinitionContext extends Surroundings {
  readonly report: Report;
  readonly time: number;
  readonly strict: boolean;
}

interface Draft extends DefinitionContext {
  readonly definition: Definition;
  /** AVGREC: SPACE counts this many records. */
  recordsPerQuantity?: number;
}

function referent(operand: Operand, draft: Draft): Referent {
  return operand.text.startsWith("*.")
    ? { definition: findDefinition(operand, draft) }
    : { dataset: datasetName(operand) };
}

function nested(owner: string, operand: Operand, keywords: Keywords<Draft>, draft: Draft): void {
  const items = subparameters(operand).filter(({ keyword }) => keyword !== undefined);
  if (!applyKeywords(owner, items, keywords, draft, draft.report)) draft.definition.faulty = true;
}

/** An ellipsis for UNIT or SER that the user left unfilled. */
function isDefaulted({ text }: Operand, { definition, strict }: Draft): boolean {
  if (text !== ELLIPSIS || strict) return false;
  return (definition.siteDefaults = true);
}

const VOLUME: Keywords<Draft> = {
  SER(operand, draft) {
    if (isDefaulted(operand, draft)) return;
    draft.definition.serials = subparameters(operand).map((item) => {
      const serial = unquote(item.text);
      if (serial.length > 6) throw tooLong(item, "VOLUME", `the volume serial ${serial} is longer than 6 characters`);
      if (/^[A-Z0-9@#$-]+$/.test(serial)) return serial;
      throw invalid(item, `${item.text} is not a volume serial`, "Type 1 to 6 letters and digits.");
    });
  },
  REF: (operand, draft) => void (draft.definition.volumeOf = referent(operand, draft)),
};

const UNIT: Keywords<Draft> = {
  AFF: (item, draft) => void (draft.definition.affinity = findDefinition({ ...item, text: `*.${item.text}` }, draft)),
  ...withoutMeaning("SEP SMSHONOR"),
};

const leaveToSite = (_operand: Operand, { definition }: Draft): void => void (definition.siteDefaults = true);

const KEYWORDS: Keywords<Draft> = {
  ...DCB,
  ...EXPIRY,
  DSN(operand, draft) {
    const { definition } = draft;
    if (operand.text === "NULLFILE") definition.kind = "dummy";
    else if (!operand.text.startsWith("*.")) definition.dataset = datasetName(operand);
    else {
      const earlier = findDefinition(operand, draft);
      if (earlier.faulty) definition.faulty = true;
      else if (earlier.kind === "dummy") definition.kind = "dummy";
      else if (earlier.kind !== "dataset")
        throw new JclError("reference", operand.valuePlace, `${operand.text} is not a data set on disk or tape`);
      // A data set without a name gets one that no deck can spell.
      else definition.dataset = earlier.dataset ??= { name: `${draft.report.statement}`, temporary: true };
    }
  },
  DISP(operand, { definition }) {
    const [status, normal, abnormal] = onlyPositions(operand, "DISP", 3);
    definition.status = status ? oneOf(status, "the status in DISP", ["NEW", "OLD", "SHR", "MOD"]) : "NEW";
    definition.normal = normal && oneOf(normal, "the disposition", ["DELETE", "KEEP", "PASS", "CATLG", "UNCATLG"]);
    definition.abnormal =
      abnormal && oneOf(abnormal, "the disposition after an abend", ["DELETE", "KEEP", "CATLG", "UNCATLG"]);
  },
  UNIT(operand, draft) {
    if (isDefaulted(operand, draft)) return;
    nested("UNIT", operand, UNIT, draft);
    const [name, count, defer] = positions(operand, "UNIT", 3);
    if (name && !/^\/?[A-Z0-9@#$-]{1,8}$/.test(name.text))
      throw invalid(name, `${name.text} is not a unit name`, "Type SYSDA, 3390 or TAPE.");
    if (count && count.text !== "P") integer(count, "the unit count", 1, 59);
    if (defer) oneOf(defer, "the third subparameter of UNIT", ["DEFER"]);
    draft.definition.unit = name?.text;
  },
  VOL(operand, draft) {
    nested("VOL", operand, VOLUME, draft);
    const [use, retain, sequence, count] = positions(operand, "VOL", 4);
    if (use && use.text !== "PRIVATE" && !isDefaulted(use, draft)) {
      throw invalid(use, `${use.text} needs SER= in front of it`, `Type VOL=SER=${use.text}.`);
    }
    if (retain) oneOf(retain, "the second subparameter of VOL", ["RETAIN"]);
    draft.definition.volumeSequence = sequence && integer(sequence, "the volume sequence number", 1, 255);
    draft.definition.volumeCount = count && integer(count, "the volume count", 1, 255);
  },
  SPACE: space,
  AVGREC(operand, draft) {
    draft.recordsPerQuantity = { U: 1, K: 1024, M: 1_048_576 }[oneOf(operand, "AVGREC", ["U", "K", "M"])];
  },
  LABEL(operand, draft) {
    nested("LABEL", operand, EXPIRY, draft);
    const [number, type, password, direction] = positions(operand, "LABEL", 4);
    draft.definition.fileNumber = number && Math.max(1, integer(number, "the file number in LABEL", 0, 9999));
    const labels = type ? oneOf(type, "the label type", ["SL", "SUL", "NL", "BLP"]) : "SL";
    draft.definition.labels = labels === "NL" ? "none" : labels === "BLP" ? "bypass" : "standard";
    if (password) oneOf(password, "the third subparameter of LABEL", ["PASSWORD", "NOPWREAD"]);
    if (direction) oneOf(direction, "the fourth subparameter of LABEL", ["IN", "OUT"]);
  },
  DCB(operand, draft) {
    nested("DCB", operand, DCB, draft);
    const models = subparameters(operand).filter((item) => item.keyword === undefined && item.text !== "");
    const [model, extra] = models.filter((item) => !isDefaulted(item, draft));
    if (extra) throw invalid(extra, `${extra.text} in DCB needs a keyword`, "Type it like DCB=(RECFM=FB,LRECL=80).");
    if (model) draft.definition.formatOf = referent(model, draft);
  },
  LIKE: (operand, { definition }) => void (definition.like = datasetName(operand)),
  REFDD(operand, draft) {
    const earlier = findDefinition(operand, draft);
    draft.definition.formatOf = { definition: earlier };
    draft.definition.space ??= earlier.space;
  },
  DSNTYPE(operand, { definition }) {
    const [type = operand] = onlyPositions(operand, "DSNTYPE", 2);
    const word = oneOf(type, "DSNTYPE", ["LIBRARY", "PDS", "BASIC", "LARGE", "EXTREQ", "EXTPREF"]);
    if (word === "LIBRARY" || word === "PDS") definition.organization = "partitioned";
  },
  SYSOUT(operand, { definition }) {
    const [outputClass, writer] = onlyPositions(operand, "SYSOUT", 3);
    if (outputClass && !/^[A-Z0-9*$]$/.test(unquote(outputClass.text))) {
      throw invalid(outputClass, `${outputClass.text} is not an output class`, "Type SYSOUT=* or one letter or digit.");
    }
    definition.kind = writer?.text === "INTRDR" ? "internalReader" : "sysout";
  },
  OUTLIM: (operand, { definition }) =>
    void (definition.recordLimit = integer(operand, "OUTLIM", 0, LARGEST_QUANTITY) || undefined),
  DDNAME: (operand, { definition }) => void (definition.postponedTo = simpleName(operand, "DDNAME")),
  GDGORDER(operand, { definition }) {
    definition.oldestFirst = oneOf(operand, "GDGORDER", ["USECATLG", "LIFO", "FIFO"]) === "FIFO";
  },
  PATH: ({ text }, { definition }) => void (definition.kind = unquote(text) === "/dev/null" ? "dummy" : "path"),
  DLM(operand) {
    const { length } = unquote(operand.text).replaceAll("&&", "&");
    if (length < 2 || length > 8) throw invalid(operand, "a delimiter has 2 to 8 characters", "Type it like DLM=$$.");
  },
  SYMBOLS(operand) {
    oneOf(onlyPositions(operand, "SYMBOLS", 2)[0] ?? operand, "SYMBOLS", ["JCLONLY", "EXECSYS", "CNVTSYS"]);
  },
  DATACLAS: leaveToSite,
  STORCLAS: leaveToSite,
  ...withoutMeaning(`ACCODE AMP BLKSZLIM BURST CCSID CHARS CHKPT COPIES DEST DSID DSKEYLBL EATTR FCB FILEDATA FLASH FREE
    FREEVOL HOLD KEYENCD1 KEYENCD2 KEYLABL1 KEYLABL2 LGSTREAM MAXGENS MGMTCLAS MODIFY NULLOVRD OUTPUT PATHDISP PATHMODE
    PATHOPTS PROTECT RLS ROACCESS SECMODEL SEGMENT SEP SPIN SYMLIST TERM UCS`),
  ...unsupported("RECORG KEYOFF", "Define the cluster with IDCAMS DEFINE CLUSTER."),
  ...unsupported("SUBSYS CNTL QNAME", "Name a data set instead."),
};

const POSITIONAL = ["*", "DATA", "DUMMY", "DYNAM"];

export function readDefinition(typed: readonly Operand[], place: Place, context: DefinitionContext): Definition {
  const definition = blankDefinition(place);
  const draft: Draft = { ...context, definition };
  const operands = typed
    .filter((operand) => operand.keyword !== undefined || !isDefaulted(operand, draft))
    .map((operand) => {
      const keyword = canonicalKeyword(operand.keyword);
      return keyword === operand.keyword ? operand : { ...operand, keyword };
    });
  const positional =
    operands[0]?.keyword === undefined && POSITIONAL.includes(operands[0]?.text ?? "") ? operands[0] : undefined;
  for (const { keyword, valuePlace } of operands) if (keyword) definition.places[keyword] = valuePlace;

  const sound = context.report.attempt(() => {
    checkCombination(operands, positional);
    return applyKeywords("DD", operands.slice(positional ? 1 : 0), KEYWORDS, draft, context.report);
  });
  if (!sound) definition.faulty = true;
  if (positional) definition.kind = positional.text.startsWith("D") && positional.text !== "DATA" ? "dummy" : "cards";
  const { space: asked } = definition;
  if (asked && typeof asked.unit === "number" && draft.recordsPerQuantity) {
    const unit = 27_998;
    const blocks = (quantity: number): number =>
      Math.ceil((quantity * (draft.recordsPerQuantity ?? 1) * Number(asked.unit)) / unit);
    definition.space = { ...asked, unit, primary: blocks(asked.primary), secondary: blocks(asked.secondary) };
  }
  return definition;
}

function checkCombination(operands: readonly Operand[], positional: Operand | undefined): void {
  const first = operands[0];
  const likely = first && !first.keyword && !positional ? likelyWord(first.text, ["DUMMY", "DATA"]) : undefined;
  if (first && likely)
    throw invalid(first, `DD takes no positional parameter ${first.text}`, `Type ${likely} instead.`);
  const given: string[] = [];
  for (const operand of operands) {
    const name = operand === positional ? operand.text : operand.keyword;
    if (name === undefined || operand.text === "") continue;
    const rival = given.find((earlier) => excludes(earlier, name));
    if (rival) throw new JclError("conflict", operand.place, `${name} and ${rival} exclude each other`);
    given.push(name);
  }
}
