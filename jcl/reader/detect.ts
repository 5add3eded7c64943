/** Tells a deck's dialect from the look of its lines, so that only one grammar has to be loaded. */
import type { DialectName } from "../dialect.js";

type Sign = readonly [DialectName, RegExp];

const VSE_WORDS = "ASSGN|DLBL|EXTENT|GOTO|LIBDEF|LIBDROP|MTC|ON|OPTION|PAUSE|RESET|SETPARM|TLBL|UPSI";
const CMS_WORDS =
  "AC|ACC|ACCESS|ADARUN|ATTACH|COPY|COPYFILE|CP|DISPDD|ERASE|EXEC|FI|GLOBAL|LISTFILE|Q|QUERY|RELEASE|RENAME|SET|STATE|TAPE|TYPE|VMFPLC2|ZAP";

/**
 * The first line that shows one of these decides: a deck may carry another system's statements as data.
 * A pattern is compiled when it is first tried, so it is tried only on lines that begin as it does.
 */
const SURE_SIGNS: readonly (readonly [...Sign, start: string])[] = [
  ["vse", /^\* *\$\$ *(JOB|LST|PRT|PUN|EOJ|SLI)\b/i, "*"],
  ["vse", /^\/ ?&( |$)|^\/\/ +JOB +[^\s,(=']+( |$)/i, "/"],
  ["vse", new RegExp(`^// +(${VSE_WORDS})( |$)|^// +EXEC +\\S*, *SIZE=|^// +IF +\\$M?RC`, "i"), "// "],
  ["zos", /^\/\/[^\s*]\S* +(JOB|EXEC|DD|PROC|SET|JCLLIB|INCLUDE|OUTPUT|IF|EXPORT)( |$)/i, "//"],
  ["zos", /^\/\/ +(DD|SET|JCLLIB|INCLUDE|EXPORT|PEND|ENDIF)( |$)/i, "// "],
  ["bs2000", /^\/ *(\.\S+ +)?(LOGON|LOGOFF|SYSFILE|PROC|PROCEDURE|FILE|REMARK|[A-Z]+(-[A-Z]+)+)( |$)/i, "/"],
  ["zvm", /^['"]?(DATADEF|FILEDEF|RELDD) |^&(CONTROL|TRACE)\b|^ADDRESS +(CMS|COMMAND)\b|^\/\* *REXX\b/i, ""],
];

/** Tried in this order when no line is sure. */
const LIKELY_SIGNS: readonly Sign[] = [
  ["zos", /^\/\/\*|^\/\/ +EXEC +PGM=|^\/\/ +JOB\b/i],
  ["vse", /^\/\/ +(EXEC|PROC|IF)\b/i],
  ["zos", /^\/\//],
  ["bs2000", /^\/ *[.A-Z]/i],
  ["zvm", new RegExp(`^/\\*|^&[A-Z]|^(${CMS_WORDS})( |$)`, "i")],
];

const OPENINGS: Record<DialectName, RegExp> = {
  zos: /^\/|^\S* +(JOB|EXEC|DD) +\S*[=(]/,
  bs2000: /^\//,
  vse: new RegExp(`^[/*]|^(${VSE_WORDS}|EXEC) +\\S*[,=]`),
  zvm: /^[/*&'"-]|=|^[A-Z0-9]+( |$)(?!.*[a-z]{3}.*:$)|^[a-z]+( |$)|^(Datadef|Filedef|Access|Adarun)\b/,
};

/** Any word may be a CMS command, so there a title has to be told by its wording. */
const CMS_COMMAND = new RegExp(`^(${CMS_WORDS}|MSG|TELL|SAY) |=`, "i");
const PROSE = /^[A-Z]{9}|^[A-Z].* (THE|OF|FOR|TO|AND|WITH) /i;

export function detectDialect(lines: readonly string[]): DialectName | undefined {
  const texts = lines.map((line) => line.trim().slice(0, 200));
  for (const text of texts) {
    const sign = SURE_SIGNS.find(([, pattern, start]) => text.startsWith(start) && pattern.test(text));
    if (sign) return sign[0];
  }
  return LIKELY_SIGNS.find(([, pattern]) => texts.some((text) => pattern.test(text)))?.[0];
}

/** Whether a deck could begin with this line, rightly typed or not. What cannot is a title. */
export function couldOpenDeck(line: string, dialect: DialectName): boolean {
  const text = line.trim().slice(0, 200);
  if (dialect === "zvm" && /^[A-Z]/i.test(text) && !CMS_COMMAND.test(text) && PROSE.test(text)) return false;
  return OPENINGS[dialect].test(text);
}
