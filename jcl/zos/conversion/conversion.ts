/** What all the parts of conversion share while one job is converted. */
import { type Card, placeIn } from "../../cards.js";
import type { JobIdentity } from "../../dialect.js";
import type { SiteDescription } from "../../directives.js";
import { LIMITS } from "../limits.js";
import { JclError } from "../messages.js";
import type { Guard, Job } from "../model.js";
import { checkLength, type Operand, parseOperands } from "../reading/operands.js";
import { operandsOf, type SourceText, type Statement } from "../reading/scanner.js";
import { NAME, unquote } from "../spelling.js";
import { checkContinuation, checkName, warnOfLostText } from "./card-checks.js";
import type { Entry, Frame } from "./frame.js";
import { Libraries } from "./libraries.js";
import type { Surroundings } from "./references.js";
import { Report } from "./report.js";
import { Symbols } from "./symbols.js";
import { ELLIPSIS, invalid, tooLong } from "./values.js";

export class Conversion {
  readonly job: Job = {
    settings: { statementLevel: 1, allocationMessages: true, jobClass: "A" },
    steps: [],
    firstStep: 0,
    consoleLines: [],
  };
  readonly report: Report;
  readonly symbols: Symbols;
  readonly libraries: Libraries;
  /** The IF statements that are open, outermost first. */
  readonly guards: Guard[] = [];
  readonly unexpanded = new Set<string>();
  /** The last card with operands of the statement before the one being converted. */
  previousCard?: Card;
  /** It may be a misspelt EXEC or a missing member with one, so DD statements without a step are not blamed as well. */
  hasUnknownStatement = false;
  private lastCard?: Card;
  private cards = 0;

  constructor(
    readonly identity: JobIdentity,
    site: SiteDescription,
    readonly time: number,
    checking: boolean,
  ) {
    this.report = new Report(checking);
    this.symbols = new Symbols(identity, site.systemName, time);
    this.libraries = new Libraries(site.procedureLibraries);
  }

  surroundings({ open, invocation }: Frame): Surroundings {
    const { steps } = this.job;
    const earlierSteps = open ? steps.toSpliced(steps.lastIndexOf(open.step), 1) : steps.slice();
    return { earlierSteps, files: open?.step.files ?? [], call: invocation?.call, unexpanded: this.unexpanded };
  }

  /** Counts what procedures and INCLUDE members add to the job. */
  countExpansion(cards: number, statement: Statement): void {
    this.cards += cards;
    if (this.cards <= LIMITS.expandedCards) return;
    const message = `procedures and INCLUDE members take the job past the limit of ${LIMITS.expandedCards} statements`;
    throw new JclError("limit", placeIn(statement.card), message);
  }

  list({ item, origin }: Entry<Statement>, overridden: boolean = false): void {
    this.report.listStatement(item.cards, origin, overridden);
    [this.previousCard, this.lastCard] = [this.lastCard, item.fields.at(-1)?.card];
  }

  /** Lists a statement, and gives its operands with symbols replaced; undefined if its cards are at fault. */
  text(entry: Entry<Statement>, frame: Frame, overridden: boolean = false): SourceText | undefined {
    const { item, origin } = entry;
    this.list(entry, overridden);
    this.report.attempt(() => checkName(item));
    warnOfLostText(item, this.report);
    return this.report.attempt(() => {
      checkContinuation(item);
      const typed = operandsOf(item);
      checkLength(typed);
      const source = this.symbols.inOperands(typed, frame.invocation?.scope, item.operation === "IF");
      if (source.text !== typed.text)
        this.report.listText(`${" ".repeat(10)}IEFC653I SUBSTITUTION JCL - ${source.text}`, origin === "//");
      return source;
    });
  }

  operands(entry: Entry<Statement>, frame: Frame, overridden: boolean = false): Operand[] | undefined {
    const source = this.text(entry, frame, overridden);
    const operands = source && this.report.attempt(() => parseOperands(source));
    // On a DD statement the ellipsis has a meaning.
    if (this.identity.strict || entry.item.operation === "DD") return operands;
    return operands?.filter(({ keyword, text }) => keyword !== undefined || text !== ELLIPSIS);
  }

  /** The symbols that a SET, PROC or calling EXEC statement gives values to. Of two values, the first counts. */
  assignments(operands: readonly Operand[]): Map<string, string> {
    const values = new Map<string, string>();
    for (const operand of operands) {
      const { keyword, text } = operand;
      if (keyword === undefined && text === "") continue;
      this.report.attempt(() => {
        if (keyword === undefined || !NAME.test(keyword)) {
          const hint = "Type NAME=value, with a name of 1 to 8 characters. A value with commas goes in apostrophes.";
          throw invalid({ ...operand, valuePlace: operand.place }, `${keyword ?? text} does not assign a symbol`, hint);
        }
        if (unquote(text).length > LIMITS.symbolCharacters) {
          throw tooLong(
            operand,
            keyword,
            `the value of &${keyword} is past the limit of ${LIMITS.symbolCharacters} characters`,
          );
        }
        if (!values.has(keyword)) values.set(keyword, unquote(text));
      });
    }
    return values;
  }
}
