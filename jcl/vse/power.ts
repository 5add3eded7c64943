/** POWER's JECL. POWER reads its own cards before job control sees the job, and takes them out of the stream. */
import { type Card, placeIn } from "../cards.js";
import type { Interpretation } from "../directives.js";
import { findSublibrary, readMember, searchChain, type Sublibrary } from "./libraries.js";
import { StatementError } from "./messages.js";
import { type Form, likelyWord, OperandList } from "./operand-list.js";
import type { Partition } from "./partition.js";
import { readStatement } from "./statement-text.js";
import { POWER_CARD } from "./stream.js";

const MAX_NESTING = 15;
const MAX_INCLUSIONS = 1000;
const MAX_INCLUDED_CARDS = 250_000;
const CLASS: Form = { pattern: /^[A-Z0-9*]$/, description: "one letter or digit" };
const PRIORITY: Form = { pattern: /^\d$/, description: "a digit" };
const OUTPUT_KEYWORDS =
  "CLASS DISP PRI JNM USER DEST FNO COPY JSEP RBM RBS RBC PURGE LST PUN FCB UCS LTAB REMOTE SYSID TADDR TLBL PWD DIST EXPDAYS EXPHRS UINF";
const KEYWORDS: Readonly<Record<string, string>> = {
  JOB: "JNM CLASS DISP PRI USER SYSID PWD SEC LDEST PDEST XDEST NTFY LOG FROM UINF EOJMSG",
  LST: OUTPUT_KEYWORDS,
  PRT: OUTPUT_KEYWORDS,
  PUN: OUTPUT_KEYWORDS,
  SLI: "MEM S",
  CTL: "CLASS",
  DATA: "",
  EOJ: "",
};

export interface PowerInput {
  readonly cards: Card[];
  readonly errors: StatementError[];
}

/** The cards that job control gets, with the members that SLI names put in. */
export function* readPowerJob(partition: Partition, cards: readonly Card[]): Interpretation<PowerInput> {
  const input: PowerInput = { cards: [], errors: [] };
  const data = new Map<string, Card[]>();
  let inclusions = 0;
  yield* include(setDataAside(cards, data), 0);
  for (const [name, [first]] of data) {
    const message = `no included member has a * $$ DATA ${name} card`;
    if (first) input.errors.push(new StatementError("outOfSequence", placeIn(first), message, "correct the name"));
  }
  return input;

  function* include(source: readonly Card[], depth: number): Interpretation<void> {
    for (let index = 0; index < source.length; index++) {
      const card = source[index] as Card;
      if (!POWER_CARD.test(card.text)) {
        input.cards.push(card);
        continue;
      }
      try {
        const group = withContinuations(source, index);
        index += group.length - 1;
        const operands = parse(group, partition.lenient);
        if (operands.operation === "DATA") {
          const name = operands.positional[0]?.text ?? "";
          for (const each of data.get(name)?.slice(1) ?? []) input.cards.push(each);
          data.delete(name);
        }
        if (operands.operation !== "SLI") continue;
        if (depth === MAX_NESTING || ++inclusions > MAX_INCLUSIONS || input.cards.length > MAX_INCLUDED_CARDS) {
          const limits = `${MAX_NESTING} levels, ${MAX_INCLUSIONS} members or ${MAX_INCLUDED_CARDS} cards`;
          throw new StatementError(
            "limit",
            placeIn(card),
            `SLI passes the limit of ${limits}`,
            "look for a member that includes itself",
          );
        }
        yield* include(yield* memberOf(partition, operands), depth + 1);
      } catch (error) {
        if (!(error instanceof StatementError) || (error.kind === "limit" && depth > 0)) throw error;
        input.errors.push(error);
      }
    }
  }
}

/** In the job itself, DATA begins cards for an included member. They run to the next delimiter, and keep it. */
function setDataAside(cards: readonly Card[], data: Map<string, Card[]>): Card[] {
  let group: Card[] | undefined;
  return cards.filter((card) => {
    const name = /^\* ?\$\$ *DATA +(\S+)/i.exec(card.text)?.[1];
    if (name !== undefined) data.set(name.toUpperCase(), (group = []));
    if (card.text.startsWith("/&")) group = undefined;
    if (!group) return true;
    group.push(card);
    if (card.text.startsWith("/*")) group = undefined;
    return false;
  });
}

function withContinuations(cards: readonly Card[], start: number): Card[] {
  let end = start + 1;
  const isContinued = (text: string): boolean => text.length === 72 || text.endsWith(",");
  while (
    isContinued(cards[end - 1]?.text.slice(0, 72).trimEnd() ?? "") &&
    /^\* \$\$ +\w+=|^ {5}/.test(cards[end]?.text ?? "")
  )
    end++;
  return cards.slice(start, end);
}

function parse(group: readonly Card[], lenient: boolean): OperandList {
  // With its prefix blanked out, a JECL statement reads like any other, in the same columns.
  const blanked = group.map((card) => ({
    ...card,
    text: card.text.replace(/^\* ?\$\$/, (prefix) => " ".repeat(prefix.length)),
  }));
  const { statement } = readStatement(blanked, 0, lenient || group.length > 1, {});
  const { operation, place } = statement;
  const keywords = Object.hasOwn(KEYWORDS, operation) ? KEYWORDS[operation] : undefined;
  if (keywords === undefined) {
    const hint = `write ${likelyWord(operation, Object.keys(KEYWORDS)) ?? "JOB, LST, PUN, SLI, DATA or EOJ"}`;
    throw new StatementError("invalidStatement", place, `POWER has no statement ${operation}`, hint);
  }
  const usage = `* $$ ${operation} with operands from ${keywords.replaceAll(" ", "=, ")}=`;
  const operands = new OperandList(
    operation,
    operation === "EOJ" ? { text: "", places: [place] } : statement.operands,
    usage,
  );
  operands.allow(Infinity, keywords.split(" "));
  operands.optional("CLASS", "CLASS", CLASS);
  operands.optional("PRI", "PRI", PRIORITY);
  operands.optional("JNM", "JNM", { pattern: /^[\w$#@./-]{1,8}$/, description: "1 to 8 letters and digits" });
  if (operation === "PUN" && operands.find("DISP")?.text === "I") {
    const message = "DISP=I, which submits the punched cards as a job, is not emulated";
    throw new StatementError(
      "unsupported",
      operands.placeOf("DISP"),
      message,
      "write DISP=D to keep them in the spool",
    );
  }
  const dispositions = operation === "JOB" ? "DHKL" : "DHKLNT";
  operands.optional("DISP", "DISP", {
    pattern: new RegExp(`^[${dispositions}]$`),
    description: `one of ${[...dispositions].join(", ")}`,
  });
  return operands;
}

function* memberOf(partition: Partition, operands: OperandList): Interpretation<Card[]> {
  const which = operands.find("MEM") ? "MEM" : 0;
  const written = operands.required(which, "a member", {
    pattern: which === "MEM" ? /^[\w$#@]{1,8}\.[\w$#@]{1,8}$/ : /^([\w$#@]{1,8}\.)?[\w$#@]{1,8}$/,
    description: "name.type",
  });
  // The older, positional form puts the type first, or leaves it out.
  const [name, type = "P"] = written.split(".").reverse();
  const member = which === "MEM" ? written : `${name}.${type}`;
  const named = operands.find("S");
  const chain: Sublibrary[] = named ? [] : searchChain(partition, "SOURCE");
  for (const each of named?.values ?? []) chain.push(yield* findSublibrary(partition, each, operands.placeOf("S")));
  return yield* readMember(chain, member, operands.placeOf(which));
}
