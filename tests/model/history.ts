/** Draws a history of a database's life from a seed, runs it on a site, and compares the outcome with the model. */
import type { Site } from "../../engine/index.js";
import { Dice } from "../support/dice.js";
import type { Tally } from "../support/seeds.js";
import { CHECKS, copyStep, DATABASE, FORMAT, job, output, step, submitStep, userStep } from "./machine-room.js";
import { FILES } from "./model.js";
import { Operation } from "./operation.js";
import { dsimStep, mergeStep, needsDeltas, regenerateStep, restoreStep, type Save } from "./save-chain.js";
import { drawService, drawUtility, SERVICES } from "./services.js";

/** Between the first transactions and save, and the last disaster. Most histories are short, and some long. */
const DRAWN_STEPS = [1, 2, 2, 3, 3, 4, 5, 12];

export async function runHistory(start: Site, seed: number, tally: Tally = {}, Kind = History): Promise<History> {
  const history = new Kind(await start.copy(), new Dice(seed), tally);
  try {
    await history.live();
  } catch (error) {
    throw new Error(`history ${seed} failed after: ${history.diary.join(", ")}\n${(error as Error).message}`, {
      cause: error,
    });
  }
  return history;
}

export class History extends Operation {
  /** A full save and the deltas since. */
  chain: Save[] = [];
  protected lengths = DRAWN_STEPS;
  /** A utility has changed the database since the last save, and the log cannot repeat that. */
  protected isLogComplete = true;
  protected moreSteps: (() => Promise<void>)[] = [];
  private staleLogs: string[] = [];
  private names = 0;

  /** The first transactions and save, and then the steps that the dice choose. */
  protected async grow() {
    const steps = [
      ...Array(4).fill(this.transactions),
      ...Array(3).fill(this.deltaSave),
      ...Array(2).fill(this.service),
      ...[
        this.holdOrFinish,
        this.holdOrFinish,
        this.switchLog,
        this.cancel,
        this.fullSave,
        this.merge,
        this.merge,
        this.utility,
        this.disaster,
      ],
      ...this.moreSteps,
    ];
    await this.take(this.transactions);
    await this.take(this.fullSave);
    for (let count = this.dice.pick(this.lengths); count > 0; count--) await this.take(this.dice.pick(steps));
  }

  protected take(step: () => Promise<void>) {
    return step.call(this);
  }

  async live() {
    await this.grow();
    await this.recover();
    await this.down();
    await this.expect([this.state]);
    await this.run(CHECKS);
  }

  private async fullSave() {
    this.chain = [await this.save("SAVE", "full saves")];
  }

  private async deltaSave() {
    if (this.chain.flatMap(({ datasets }) => datasets).length > 6) return this.merge();
    this.chain.push(await this.save("SAVE DELTA", "delta saves"));
  }

  private async save(card: string, kind: string): Promise<Save> {
    const name = `M.SAVE${++this.names}`;
    const files = [...DATABASE, "DSIMR1", output("DDSAVE1", name)];
    const isOnline = this.dice.below(2) === 0;
    this.note(`${isOnline ? "online" : "offline"} ${kind}`);
    this.isLogComplete = true;
    if (!isOnline) {
      await this.down();
      await this.run(job("SAVE", step("ADASAV", [card], files)));
      return { datasets: [name], states: [this.state], session: this.session + 1 };
    }
    await this.up();
    // The users work while the blocks are copied.
    const { statements, states } = this.drawWork();
    const users = submitStep(job("DURING", userStep([`WAIT SECONDS=0`, ...statements])));
    const saved = await this.run(job("SAVE", users, step("ADASAV", [card, "TTSYN=1"], files)));
    // The synchronization has backed the open transaction out.
    await this.loseOpen();
    await this.command("F NUC,FEOFPL");

    const unloads = this.dice.below(2) === 0;
    await this.run(
      job("DSIM", dsimStep(`${name}.M`, unloads ? undefined : { dataset: name, isFull: card === "SAVE" })),
    );
    this.note(unloads ? "DSIM unloads" : "merges");
    const syn2Block = Number(/SYN2 block += (\d+)/.exec(saved.output("DDDRUCK"))![1]);
    return { datasets: unloads ? [name, `${name}.M`] : [`${name}.M`], states, session: this.session, syn2Block };
  }

  private async merge() {
    const from = this.chain.length > 2 ? this.dice.below(2) : 0;
    const merged = this.chain.slice(from);
    if (merged.length < 2) return this.deltaSave();
    const name = `M.SAVE${++this.names}`;
    await this.run(job("MERGE", mergeStep(name, merged, from === 0)));
    this.chain.splice(from, Infinity, { ...merged.at(-1)!, datasets: [name] });
    this.note("merges");
  }

  private async service() {
    const { dice } = this;
    const file = dice.pick(FILES);
    const kind = dice.pick(SERVICES);
    if (kind === "RELEASE" && !this.state[file].indexesAB) return this.utility();
    await this.up();
    // These two may work beside an open transaction.
    if (kind !== "DSREUSE" && kind !== "RELEASE") await this.finishOpen();
    const { deck, state } = drawService(kind, file, this.state, dice);
    await this.run(job("SERVICE", deck));
    this.state = state;
    this.note("ADADBS functions");
  }

  /** Beside the nucleus if it is up. */
  private async utility() {
    await this.finishOpen();
    const { deck, state } = drawUtility(this.state, this.dice);
    this.state = state;
    await this.run(job("UTILITY", deck));
    this.isLogComplete = false;
    this.note("reorders, inverts and mass updates");
  }

  private async logCopies() {
    const names = (await this.site.listDatasets("M.LOG")).map(({ name }) => name);
    return names.filter((name) => !this.staleLogs.includes(name));
  }

  /** The disks are lost. The saves bring back their state, and the logs everything that was committed since. */
  private async recover() {
    if (this.dice.below(2) === 0) {
      await this.crash();
      // The exit has copied every log but the one that was open.
      await this.run(job("LASTLOG", copyStep(`M.LOG.Z${++this.names}`)));
    } else {
      await this.down();
    }
    const last = this.chain.at(-1)!;
    await this.run(job("RESTORE", step("ADAFRM", FORMAT, DATABASE), restoreStep(this.chain)));
    const restored = await this.expect(last.states);
    this.note(needsDeltas(this.chain) ? "delta restores" : "restores");

    const [logs, lastSession] = [await this.logCopies(), this.session];
    this.session = last.syn2Block === undefined ? last.session - 1 : last.session;
    if (this.isLogComplete && lastSession >= last.session) {
      await this.up();
      await this.run(job("REGEN", regenerateStep(last, lastSession, logs)));
      await this.expect([this.state]);
      this.note("regenerates");
    } else {
      this.state = restored;
    }
  }

  private async disaster() {
    await this.recover();
    // Session and save numbers are used again from here on, so the old tapes are put aside.
    await this.down();
    this.staleLogs.push(...(await this.logCopies()));
    await this.fullSave();
  }
}
