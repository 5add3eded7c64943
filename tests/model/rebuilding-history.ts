/** A history that also changes fields, files, containers and logs. Its jobs name a spare container and a spare log. */
import { LogDataset } from "../../adabas/log/log-dataset.js";
import { inDatabase } from "../support/database.js";
import { onDisk } from "../support/site.js";
import { History } from "./history.js";
import { copyStep, DATABASE, input, job, loadStep, step } from "./machine-room.js";
import { emptyState, FILES } from "./model.js";

const SPARES = { DATAR2: "DATAFRM SIZE=1,NUMBER=2", PLOGR3: "PLOGFRM SIZE=1,NUMBER=3" };
const SORTING = [...DATABASE, "TEMPR1", "SORTR1"];

export class RebuildingHistory extends History {
  protected override lengths = [4, 6, 12];
  protected override moreSteps = [
    ...Array(4).fill(this.setting),
    this.span,
    this.newField,
    this.renumber,
    this.reload,
    this.couple,
    this.restructure,
    this.resize,
    this.addContainer,
    this.changeLogs,
    this.changeLogs,
  ];
  private hasThirdLog = false;
  private lateCopies = 10;

  override async live() {
    await this.down();
    const fresh = Object.keys(SPARES).map((name) => `//DD${name} DD DSN=M.${name},DISP=(,CATLG),SPACE=(CYL,1)`);
    await this.run(job("SPARES", step("ADAFRM", Object.values(SPARES), fresh)));
    await super.live();
  }

  protected override async run(deck: string) {
    if (deck.startsWith("//RESTORE ")) await this.copyRemainingLogs();
    const withSpares = deck
      .replaceAll(input("DDDATAR1", "M.DATAR1"), `$&\n${input("DDDATAR2", "M.DATAR2")}`)
      .replaceAll(input("DDPLOGR2", "M.PLOGR2"), `$&\n${input("DDPLOGR3", "M.PLOGR3")}`)
      .replace("ADAFRM DATAFRM SIZE=2", `$&\nADAFRM ${SPARES.DATAR2}`)
      .replace("DUALPLS=24,UEX2=USEREX2", "NPLOG=2,PLOGSIZE=24,UEX12=USEREX12");
    return super.run(withSpares);
  }

  /** The next session forgets an added log, so its exit is not called for one that a failure left. */
  private async copyRemainingLogs() {
    const headers = await onDisk(this.site, (storage) =>
      [1, 2, 3].map((number) => new LogDataset(number, storage.findDataset(`M.PLOGR${number}`).direct()).header),
    );
    for (const { status } of headers)
      if (status !== "empty") await this.run(job("LATELOG", copyStep(`M.LOG.ZZ${this.lateCopies++}`)));
  }

  protected override up() {
    if (!this.isUp) this.hasThirdLog = false;
    return super.up();
  }

  /** Gives the state, for the caller to change. */
  private async functions(kind: string, ...cards: string[]) {
    await this.up();
    await this.finishOpen();
    this.note(kind);
    await this.run(job("SERVICE", step("ADADBS", cards)));
    return (this.state = structuredClone(this.state));
  }

  private async unlogged(...steps: string[]) {
    await this.finishOpen();
    await this.run(job("UTILITY", ...steps));
    this.isLogComplete = false;
  }

  private async setting() {
    const { dice } = this;
    const file = dice.pick(FILES);
    const card = dice.pick([
      `REPLICATION FILE=${file},${dice.pick(["ON,TARGET=7,KEY=AA", "OFF"])}`,
      `CHANGE FILE=${file},FIELD='AB',LENGTH=${8 + dice.below(20)}`,
      "DELCP TODATE=20260310",
      "RECOVER",
    ]);
    await this.functions(card.split(" ")[0], card);
  }

  /** Only for a while, since MODFCB warns of a file that may span records. */
  private async span() {
    const card = `RECORDSPANNING FILE=${this.dice.pick(FILES)},MODE=`;
    await this.functions("RECORDSPANNING", `${card}ON`);
    await this.transactions();
    await this.functions("RECORDSPANNING", `${card}OFF`);
  }

  private async newField() {
    const file = this.dice.pick(FILES);
    const card = `NEWFIELD FILE=${file},FNDEF='01,Z${this.state[file].newFields},4,A,NU'`;
    (await this.functions("NEWFIELD", card))[file].newFields++;
  }

  /** The two files change places. A replicated file cannot. */
  private async renumber() {
    await this.functions("REPLICATION", ...FILES.map((file) => `REPLICATION FILE=${file},OFF`));
    const state = await this.functions("RENUMBER", ...["1,3", "2,1", "3,2"].map((files) => `RENUMBER FILES=${files}`));
    [state[1], state[2]] = [state[2], state[1]];
  }

  private async reload() {
    const file = this.dice.pick(FILES);
    (await this.functions("DELETE and LOAD", `DELETE FILE=${file}`))[file] = emptyState()[file];
    await this.unlogged(loadStep(file));
  }

  private async couple() {
    await this.unlogged(step("ADAINV", ["COUPLE FILES=1,2,DESCRIPTOR='AA,AA',TEMPSIZE=1,SORTSIZE=1"], SORTING));
    await this.transactions();
    await this.functions("COUPLE and UNCOUPLE", "UNCOUPLE FILES=1,2");
  }

  private async restructure() {
    const file = this.dice.pick(FILES);
    this.note("RESTRUCTURE and STORE");
    await this.unlogged(
      step("ADAORD", [`RESTRUCTUREF FILE=${file}`], [...DATABASE, "//DDFILEA DD DSN=&&A,DISP=(,PASS),SPACE=(CYL,1)"]),
      step("ADAORD", [`STORE FILE=${file},OVERWRITE`], [...DATABASE, "//DDFILEA DD DSN=&&A,DISP=(OLD,DELETE)"]),
    );
  }

  private async resize() {
    const size = `${this.dice.pick(["ASSO", "DATA"])}SIZE=${1 + this.dice.below(20)}B`;
    await this.functions("DECREASE and INCREASE", `DECREASE ${size}`, `INCREASE ${size}`);
    this.isUp = false;
  }

  private async addContainer() {
    if (await inDatabase(this.site, ({ geometry }) => geometry.DATA.containers.length > 1, "M")) return this.resize();
    await this.functions("ADD", "ADD DATASIZE=1");
    this.isUp = false;
    await this.functions("ALLOCATE", `ALLOCATE FILE=${this.dice.pick(FILES)},DSSIZE=2B,STARTRABN=300`);
  }

  /** The third log is used at once or in its turn, or taken out again. */
  private async changeLogs() {
    await this.up();
    if (this.hasThirdLog) return this.switchLog();
    const more = this.dice.pick([[], ["OPERCOM FEOFPL"], ["DELPLOG NUMBER=3"]]);
    this.hasThirdLog = !more[0]?.startsWith("DELPLOG");
    await this.functions(this.hasThirdLog ? "ADDPLOG" : "ADDPLOG and DELPLOG", "ADDPLOG NUMBER=3", ...more);
  }
}
