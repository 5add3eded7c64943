/** Tells the reader what each pasted line is. The lines still have their blank lines, indentation and curly quotes. */
import type { Card } from "../../cards.js";
import type { CardRole } from "../../dialect.js";
import { isWrappedLine } from "./repairs.js";
import { type DataRule, dataRule, isComment, operandEnd, operandsOf, PLAIN_DATA, readStatement } from "./scanner.js";

const ADABAS_CARDS = /(^|\.)(DDCARD|DDKARTE)$/;
const READS_CONTROL_CARDS = /^PGM=(IDCAMS|IEBCOPY|IEHLIST|IEHPROGM|IEHINITT|IRONUSER|SORT|DFSORT|ICEMAN)\b/;
const INDENTED_STATEMENT = /^ +\/\/(\*|\S* +(JOB|EXEC|DD|PROC|PEND|SET|IF|ELSE|ENDIF)\b)/i;

export function classify(pasted: readonly Card[]): CardRole[] {
  const lines = pasted.map(({ text }) =>
    /[^ -~]/.test(text) ? text.replace(/[‘’]/g, "'").replace(/[\u00a0\t]/g, " ") : text,
  );
  // The same cards as the scanner would get them after repairs; it passes over a blank line as over a comment.
  const cards = pasted.map(({ file, line, column }, index) => ({
    file,
    line,
    column,
    text: lines[index]?.trim() || "//*",
  }));
  const indentation = (index: number): number => Math.max(0, lines[index]?.search(/\S/) ?? 0);
  const roles: CardRole[] = [];
  let readsControlCards = false;

  const takeData = (rule: DataRule, control: boolean, margin: number): void => {
    let inComment = false;
    while (roles.length < lines.length) {
      const line = lines[roles.length] as string;
      const text = indentation(roles.length) <= margin ? line.trimStart() : line;
      if (text.startsWith(rule.delimiter)) {
        roles.push({ kind: "statement", commentStart: indentation(roles.length) + rule.delimiter.length });
        return;
      }
      if (rule.endsAtStatement && (text.startsWith("//") || (control && INDENTED_STATEMENT.test(line)))) return;
      roles.push(!control ? { kind: "data" } : inComment ? { kind: "control", commentStart: 0 } : controlRole(line));
      if (line.includes("/*") || line.includes("*/")) inComment = line.lastIndexOf("/*") > line.lastIndexOf("*/");
    }
  };

  while (roles.length < cards.length) {
    const first = roles.length;
    const { text } = cards[first] as Card;
    if (lines[first]?.trim() === "" || /^\.[. ]*$/.test(text)) roles.push({ kind: "statement" });
    else if (isComment(cards[first])) roles.push({ kind: "comment" });
    else if (text.startsWith("/*")) roles.push({ kind: "statement", commentStart: indentation(first) + jes2End(text) });
    else if (!text.startsWith("//")) takeData(PLAIN_DATA, readsControlCards, 0);
    else {
      const statement = readStatement(cards, first);
      let nextField = 0;
      for (let index = first; index < first + statement.cards.length; index++) {
        const field = statement.fields[nextField]?.index === index ? statement.fields[nextField++] : undefined;
        const card = cards[index] as Card;
        if (isComment(card)) roles.push({ kind: lines[index]?.trim() ? "comment" : "statement" });
        else {
          const bare = index === first ? statement.operationStart + statement.operation.length : 2;
          const end = !field ? bare : /^IF$/i.test(statement.operation) ? field.end : looseEnd(card.text, field.end);
          roles.push({ kind: "statement", commentStart: indentation(index) + end });
        }
      }
      for (let open = statement.unfinished?.open === "comma"; open;) {
        let next = roles.length;
        while (lines[next]?.trim() === "") next++;
        if (!isWrappedLine(cards[next])) break;
        while (roles.length < next) roles.push({ kind: "statement" });
        const wrapped = (cards[next] as Card).text;
        const end = looseEnd(wrapped, operandEnd(wrapped, 0, false).end);
        roles.push({ kind: "statement", commentStart: indentation(next) + end });
        open = wrapped[end - 1] === ",";
      }
      const name = statement.name.toUpperCase();
      if (/^EXEC$/i.test(statement.operation)) {
        readsControlCards = READS_CONTROL_CARDS.test(operandsOf(statement).text.toUpperCase());
      }
      const rule = dataRule(statement);
      if (rule) takeData(rule, ADABAS_CARDS.test(name) || (readsControlCards && name === "SYSIN"), indentation(first));
    }
  }
  return roles;
}

function jes2End(text: string): number {
  return /^\/\*(JOBPARM|ROUTE +\S+|XEQ|NOTIFY|SETUP|OUTPUT +\S+) +\S+/.exec(text)?.[0].length ?? 2;
}

/** Where the operands end if stray blanks within them are overlooked. */
function looseEnd(text: string, end: number): number {
  while (end < text.length) {
    const rest = text.slice(end).trimStart();
    const before = text.slice(0, end);
    const goesOn =
      /(=|[^.]\.)$/.test(before) ||
      /^([,=.)]|[a-z]+[.,][A-Z])/.test(rest) ||
      (before.endsWith(",") && /^([A-Z.]+ *=|\(|[A-Z0-9]+[,)])/.test(rest));
    if (rest === "" || !goesOn) break;
    end = operandEnd(text, text.length - rest.length, false).end;
  }
  return end;
}

/** On a control card, a comment is what stands in slash and asterisk, or the prose behind the parameters. */
function controlRole(line: string): CardRole {
  if (line.startsWith("*")) return { kind: "control", commentStart: 0 };
  if (!/[a-z/]/.test(line)) return { kind: "control", commentStart: undefined };
  const unquoted = line.replace(/'[^']*'/g, (quoted) => "'".repeat(quoted.length));
  const comment = /\/\*|(?<=[^ =(.] +)(?=[^ =(),]*[a-z][^ =()]*( |$))(?![a-z]+\.[A-Z])[^ ]/.exec(unquoted);
  return { kind: "control", commentStart: comment?.index };
}
