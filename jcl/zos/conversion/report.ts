/** What conversion has to say: the JESJCL listing, the numbered messages of JESYSMSG, and the diagnostics. */
import type { Card, Diagnostic, Place } from "../../cards.js";
import { LIMITS } from "../limits.js";
import { JclError } from "../messages.js";

/** Where a card came from, as JESJCL marks it: the deck, a library, or an in-stream procedure. */
export type Origin = "//" | "XX" | "++";

export class Report {
  readonly listing: { readonly text: string; readonly fromDeck: boolean; readonly statement: number }[] = [];
  readonly messages: { readonly statement: number; readonly text: string }[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** The number of the statement being converted. */
  statement = 0;
  /** That of the first EXEC statement. */
  firstExec = Infinity;
  errors = 0;
  private readonly said = new Set<string>();

  /** While only `checking`, what another site might supply is no error, and nothing is listed. */
  constructor(readonly checking: boolean) {}

  listStatement(cards: readonly Card[], origin: Origin, overridden: boolean = false): void {
    this.statement++;
    if (this.checking) return;
    const prefix = overridden && origin !== "//" ? `${origin[0]}/` : origin;
    cards.forEach((card, index) => this.listCard(card, prefix, index === 0 ? String(this.statement) : ""));
  }

  listCard({ text }: Card, prefix: string, number: string = ""): void {
    this.listText(`${number.padStart(9)} ${text.replace(/^\/\//, prefix).slice(0, 80)}`, prefix === "//");
  }

  listText(text: string, fromDeck: boolean): void {
    this.listing.push({ text: text.trimEnd(), fromDeck, statement: this.statement });
  }

  inform(text: string): void {
    this.messages.push({ statement: this.statement, text });
  }

  warn(place: Place, message: string, hint: string): void {
    this.add({ ...place, severity: "warning", message, hint });
  }

  fail(error: JclError, statement: number = this.statement): void {
    const { place, message, hint } = error;
    if (this.checking && (error.kind === "noProcedure" || error.kind === "undefinedSymbol")) {
      return this.warn(place, message, hint);
    }
    this.stop(error, statement);
    if (this.errors >= LIMITS.errors) {
      throw new JclError("limit", place, `the job is past the limit of ${LIMITS.errors} errors`, "Mend these first.");
    }
  }

  /** Notes an error without regard to how many there are. */
  stop({ place, message, hint, id, logText }: JclError, statement: number = this.statement): void {
    this.messages.push({ statement, text: `${id} ${logText}` });
    this.add({ ...place, severity: "error", message, hint, id });
    this.errors++;
  }

  /** Notes a JCL error and goes on, so that one pass finds them all. Only a limit ends conversion. */
  attempt<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof JclError) || error.kind === "limit") throw error;
      this.fail(error);
      return undefined;
    }
  }

  /** A procedure that is called twice has its faults named once. */
  private add(diagnostic: Diagnostic): void {
    const key = `${diagnostic.file}:${diagnostic.line}:${diagnostic.column}:${diagnostic.message}`;
    if (!this.said.has(key)) this.diagnostics.push(diagnostic);
    this.said.add(key);
  }
}
