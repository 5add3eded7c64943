/** A database in operation, beside its model: the nucleus starts, ends and fails, and users commit or hold transactions. */
import { deepStrictEqual } from "node:assert";
import type { Site } from "../../engine/index.js";
import type { Dice } from "../support/dice.js";
import type { Tally } from "../support/seeds.js";
import { runWell } from "../support/site.js";
import { job, linesOnDisk, NUCLEUS, userStep } from "./machine-room.js";
import { changed, emptyState, linesOf, type Change, type State } from "./model.js";
import { TransactionDrawer } from "./transactions.js";

export class Operation {
  readonly diary: string[] = [];
  state = emptyState();
  protected session = 1;
  protected isUp = true;
  /** The transaction that the job HOLDER has open. */
  private open: Change[] | undefined;
  private readonly drawer: TransactionDrawer;

  constructor(
    readonly site: Site,
    protected readonly dice: Dice,
    private readonly tally: Tally,
  ) {
    this.drawer = new TransactionDrawer(dice);
  }

  protected commit(changes: Change[]): State {
    return (this.state = changed(this.state, changes));
  }

  protected note(kind: string, count = 1) {
    this.diary.push(kind);
    this.tally[kind] = (this.tally[kind] ?? 0) + count;
  }

  protected run(deck: string) {
    return runWell(this.site, deck);
  }

  protected async command(text: string) {
    const { accepted, console } = await this.site.console(text);
    if (!accepted) throw new Error(console.map((line) => line.text).join("\n"));
  }

  /** Returns the one of these states that the disks hold. */
  protected async expect(states: State[]) {
    const found = await linesOnDisk(this.site);
    const state = states.find((each) => linesOf(each).join() === found.join());
    deepStrictEqual(found, linesOf(state ?? states.at(-1)!));
    return state!;
  }

  protected async up() {
    if (this.isUp) return;
    await this.run(NUCLEUS);
    this.isUp = true;
    this.session++;
  }

  protected async down() {
    await this.finishOpen();
    if (this.isUp) await this.command("F NUC,ADAEND");
    this.isUp = false;
  }

  /** Moves the model on, and gives the statements and every state that they go through. */
  protected drawWork(): { statements: string[]; states: State[] } {
    const [statements, states]: [string[], State[]] = [[], [this.state]];
    for (let count = 1 + this.dice.below(4); count > 0; count--) {
      const transaction = this.drawer.draw(this.state, this.open);
      const commits = this.dice.below(5) > 0;
      statements.push(...transaction.statements, commits ? "ET" : "BT");
      if (commits) states.push(this.commit(transaction.changes));
      this.note(commits ? "committed transactions" : "backed-out transactions");
    }
    return { statements, states };
  }

  protected async transactions() {
    await this.up();
    await this.run(job("USER", userStep(this.drawWork().statements)));
  }

  protected async holdOrFinish() {
    if (this.open) return this.finishOpen();
    await this.up();
    const { changes, statements } = this.drawer.draw(this.state, this.open);
    await this.run(job("HOLDER", userStep([...statements, "WAIT", "ET"])));
    this.open = changes;
    this.note("transactions left open");
  }

  protected async finishOpen() {
    if (!this.open) return;
    await this.command("F HOLDER,GO");
    this.commit(this.open);
    this.open = undefined;
  }

  protected async loseOpen() {
    if (this.open) await this.command("C HOLDER");
    this.open = undefined;
  }

  protected async switchLog() {
    await this.up();
    await this.command("F NUC,FEOFPL");
    this.note("log switches");
  }

  /** Ends the nucleus abruptly: from the console, or by the death of the process just after some commits. */
  protected async crash() {
    await this.up();
    if (this.dice.below(2) === 0) {
      await this.command("C NUC");
      await this.loseOpen();
      this.note("cancels");
    } else {
      this.site.registerProgram("DIE", () => {
        throw new Error("the process dies");
      });
      const death = await this.site
        .submit(job("LAST", userStep(this.drawWork().statements), "//D EXEC PGM=DIE"))
        .catch((error) => error);
      deepStrictEqual(death.message, "the process dies");
      this.open = undefined;
      this.note("deaths of the process");
    }
    this.isUp = false;
  }

  protected async cancel() {
    await this.crash();
    await this.up();
    await this.expect([this.state]);
  }
}
