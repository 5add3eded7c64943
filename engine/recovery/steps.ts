/** The steps of the recovery job, in their order: format, copy, merge, restore, regenerate, save. */
import type { Gcb } from "../../adabas/blocks/gcb.js";
import { blocksPerCylinder, type ContainerSize } from "../../adabas/blocks/geometry.js";
import { oldestFirst } from "../../adabas/log/log-dataset.js";
import { formatDsid } from "../../adabas/save/header.js";
import { type ContainerKind, DEVICE_TYPES, type DeviceType } from "../../datasets/devices.js";
import type { DirectAccess } from "../../datasets/disk.js";
import type { ContainerFile, FileOutline, SequentialData, StepOutline } from "../../jcl/outline.js";
import { type Containers, cylindersOf, type TargetContainer } from "./containers.js";
import { type HeldLog, isUsable } from "./held-logs.js";
import type { Holdings } from "./holdings.js";
import { input, output, restoreInputs } from "./outline-files.js";
import type { RestoreLink } from "./restore-points.js";
import type { Route } from "./route.js";

const INSTALL_DSF_CHECKPOINT = 0x70;

export interface Course {
  readonly holdings: Holdings;
  readonly links: readonly RestoreLink[];
  readonly route: Route;
  readonly containers: Containers;
  /** The qualifiers in front of the names of the data sets that the job writes. */
  readonly prefix: string;
}

export function containerFile({
  file,
  dataset,
  volume,
}: Pick<TargetContainer, "file" | "dataset" | "volume">): ContainerFile {
  return { kind: "container", name: file, dataset, volume };
}

function fileOn(file: string, { info }: DirectAccess): ContainerFile {
  return containerFile({ file, dataset: info.name, volume: info.volumes[0] });
}

export class RecoverySteps {
  readonly steps: StepOutline[] = [];
  readonly targets: readonly TargetContainer[];
  /** With the containers that the log adds. */
  readonly database: readonly ContainerFile[];
  private readonly gcb: Gcb;
  private readonly device: DeviceType;
  private readonly associator: ContainerFile;
  private readonly copies = new Map<HeldLog, SequentialData>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly course: Course) {
    const { links, containers, route } = course;
    this.gcb = (links.at(-1) as RestoreLink).save.gcb;
    this.device = (this.gcb.containers.ASSO[0] as ContainerSize).device;
    this.targets = containers.of(this.gcb);
    this.database = [...this.targets, ...containers.addedTo(this.gcb)].map(containerFile);
    this.associator = this.database[0] as ContainerFile;

    const isRestonl = links.length === 1 && links[0]?.logs !== undefined;
    const dsim = isRestonl ? undefined : this.spareDsim();
    this.format([...this.targets, ...(dsim ? [dsim] : [])]);
    this.copyWaitingLogs();
    for (const log of new Set([...links.flatMap(({ logs = [] }) => logs), ...route.logs]))
      if (log.needsCopy) this.close(log);
    this.restore(links.map((link) => (dsim && link.logs ? this.merged(link, link.logs, dsim) : inputsOf(link))));
    if (route.legs.length > 0) this.regenerate(route);
    this.save();
  }

  /** An ADARUN step for this database. */
  step(
    name: string,
    purpose: string,
    run: string,
    files: readonly FileOutline[],
    cards: readonly string[],
  ): StepOutline {
    const [program, ...more] = run.split(",");
    const adarun = [`ADARUN PROG=${program}`, `DBID=${this.gcb.dbid}`, `DEVICE=${this.device.name}`, ...more].join(",");
    return {
      name,
      comments: [purpose],
      program: "ADARUN",
      files,
      adarun: [adarun],
      cards: cards.map((card) => `${program} ${card}`),
    };
  }

  private add(...step: Parameters<RecoverySteps["step"]>): void {
    this.steps.push(this.step(...step));
  }

  private numbered(stem: string): string {
    this.counts.set(stem, (this.counts.get(stem) ?? 0) + 1);
    return stem + this.counts.get(stem);
  }

  private tape(name: string): SequentialData {
    return { dataset: `${this.course.prefix}.${name}`, medium: "tape" };
  }

  /** The parameter that names a data set's device type, unless that is ADARUN's. */
  private deviceOf(keyword: string, kind: ContainerKind, { blockSize }: DirectAccess): string[] {
    const device = [this.device, ...DEVICE_TYPES].find(({ blocks }) => blocks[kind].blockSize === blockSize);
    return device && device !== this.device ? [`${keyword}=${device.name}`] : [];
  }

  private logInput(name: string, logs: readonly HeldLog[]): FileOutline {
    return input(
      name,
      logs.map((log) => this.copies.get(log) ?? log.place),
    );
  }

  /** The site's own DSIM may belong to another save. This one has room for the log of the longest. */
  private spareDsim(): TargetContainer | undefined {
    const { links, containers, prefix } = this.course;
    const spans = links.flatMap(({ logs, save: { header } }) => (logs ? header.endBlock - header.startBlock + 1 : []));
    if (spans.length === 0) return undefined;
    const sizes = links.flatMap(({ logs = [] }) => logs.map(({ longestBlock }) => longestBlock));
    const { device } = this;
    const blocks = 2 + Math.ceil((Math.max(...spans) * Math.max(...sizes)) / device.blocks.DSIM.blockSize);
    const whole = cylindersOf("DSIM", { device, blocks }) * blocksPerCylinder(device, "DSIM");
    return containers.target("DSIM", 1, { device, blocks: whole }, `${prefix}.DSIM`);
  }

  private format(targets: readonly TargetContainer[]): void {
    const lost = targets.filter(({ state }) => state !== "formatted");
    const cards = lost
      .filter(({ state }) => state === "cataloged")
      .map(({ dataset }) => ` DELETE ${dataset} NOSCRATCH`);
    const comments = ["Remove the lost data sets from the catalog."];
    if (cards.length > 0) this.steps.push({ name: "UNCATLG", comments, program: "IDCAMS", cards });
    if (lost.length === 0) return;
    const files = lost.map((each) => ({
      ...containerFile(each),
      ...(each.state !== "unformatted" && { newCylinders: cylindersOf(each.kind, each) }),
    }));
    const functions = lost.map(({ kind, number, device, blocks }) => {
      const cylinders = blocks / blocksPerCylinder(device, kind);
      const size = Number.isInteger(cylinders) ? cylinders : `${blocks}B`;
      return `${kind}FRM SIZE=${size},DEVICE=${device.name}${number > 1 ? `,NUMBER=${number}` : ""}`;
    });
    this.add(
      "FORMAT",
      `Allocate and format ${lost.map(({ dataset }) => dataset).join(", ")}.`,
      "ADAFRM",
      files,
      functions,
    );
  }

  /** PLCOPY takes the oldest of the logs that its step names. */
  private copyWaitingLogs(): void {
    const { holdings, links } = this.course;
    const dsim = links.find(({ original }) => original?.header.state === "being built")?.original?.dsim.access;
    const waiting = holdings.logs
      .filter(isUsable)
      .flatMap((log) => (log.container ? { ...log.container, held: log } : []));
    for (const { log, held } of waiting.sort((one, other) => oldestFirst(one.header, other.header))) {
      const name = this.numbered("PLOG");
      const copy = this.tape(name);
      this.copies.set(held, copy);
      const files = [
        fileOn("DDPLOGR1", log.access),
        ...(dsim ? [fileOn("DDDSIMR1", dsim)] : []),
        output("DDSIAUS1", copy),
      ];
      const devices = [
        ...this.deviceOf("PLOGDEV", "PLOG", log.access),
        ...(dsim ? this.deviceOf("DSIMDEV", "DSIM", dsim) : []),
      ];
      const purpose = `Copy the log in ${held.place.dataset}${dsim ? ", and add its block images to the DSIM" : ""}.`;
      this.add(
        name,
        purpose,
        dsim ? "ADARES,DSF=YES" : "ADARES",
        [this.associator, ...files],
        [card("PLCOPY", devices)],
      );
    }
  }

  private close(log: HeldLog): void {
    const name = this.numbered("COPY");
    const files = [this.associator, input("DDSIIN", [log.place]), output("DDSIAUS1", this.tape(name))];
    this.copies.set(log, this.tape(name));
    const why = log.fault ? "as far as it can be read" : "which its nucleus did not close";
    this.add(name, `Copy ${log.place.dataset}, ${why}.`, "ADARES", files, [log.fault ? "COPY NONUC" : "COPY"]);
  }

  private merged({ save }: RestoreLink, logs: readonly HeldLog[], dsim: TargetContainer): SequentialData[][] {
    const { plogNumber, startBlock, kind } = save.header;
    const [which, common] = [`online save ${formatDsid(save.header)}`, [this.associator, containerFile(dsim)]];
    const fromLog: FileOutline[] = [...common, this.logInput("DDSIIN", logs), { kind: "dummy", name: "DDSIAUS1" }];
    const rebuild = [`COPY PLOGNUM=${plogNumber},SYN1=${startBlock}`];
    this.add(this.numbered("DSIM"), `Rebuild the DSIM of ${which} from the log.`, "ADARES,DSF=YES", fromLog, rebuild);
    const name = this.numbered("MERGE");
    const files = [
      ...common,
      input(kind === "delta" ? "DDDEL1" : "DDFULL", save.data),
      output("DDSAVE1", this.tape(name)),
    ];
    this.add(name, `Merge ${which} with that DSIM.`, "ADASAV,DSF=YES", files, ["MERGE"]);
    return [[this.tape(name)]];
  }

  /** Each link gives one input, or two with an unloaded DSIM. An input may have several pieces. */
  private restore(inputs: readonly (readonly (readonly SequentialData[])[])[]): void {
    const { links } = this.course;
    const saves = inputs.flat();
    const dsim = links.find(({ original }) => original)?.original?.dsim.access;
    const log = links.length === 1 ? links[0]?.logs : undefined;
    const files = [
      ...this.targets.map(containerFile),
      ...restoreInputs(saves),
      ...(dsim ? [fileOn("DDDSIMR1", dsim)] : []),
      ...(log ? [this.logInput("DDPLOG", log)] : []),
    ];
    const names = links.map(({ save }) => formatDsid(save.header) ?? save.data[0]?.dataset).join(", ");
    const purpose = `Restore ${links.length > 1 ? "saves" : "save"} ${names} over what the disks hold.`;
    if (saves.length === 1 && !dsim) {
      return this.add("RESTORE", purpose, "ADASAV", files, [`${log ? "RESTONL" : "RESTORE"} OVERWRITE`]);
    }
    const parameters = ["DELTA", "OVERWRITE", ...(dsim ? this.deviceOf("DSIMDEV", "DSIM", dsim) : [])];
    this.add("RESTORE", purpose, "ADASAV,DSF=YES", files, [card("RESTORE", parameters)]);
  }

  private regenerate({ legs, logs, startsAtSyn2, stop }: Route): void {
    const [first, last] = [legs[0], legs.at(-1)].map((leg) => leg?.session.plogNumber);
    const cards = [
      `REGENERATE ${first === last ? `PLOGNUM=${first}` : `FROMPLOG=${first},TOPLOG=${last}`}`,
      ...(startsAtSyn2 ? [`FROMCP=SYN2,FROMBLK=${legs[0]?.firstBlock}`] : []),
      ...(stop ? [`TOCP=${stop.name},TOBLK=${stop.block},AUTOBACKOUT`] : []),
    ];
    const purpose = "Apply the transactions that were committed after the save. The step runs a nucleus of its own.";
    this.add(
      "REGEN",
      purpose,
      `ADARES,MODE=SINGLE${this.deltaSaveMode()}`,
      [...this.database, this.logInput("DDSIIN", logs)],
      cards,
    );
  }

  private save(): void {
    const purpose =
      "Save the recovered database. Log and save numbers are used again from here, so a new chain begins.";
    this.add(
      "SAVE",
      purpose,
      `ADASAV${this.deltaSaveMode()}`,
      [...this.database, output("DDSAVE1", this.tape("SAVE"))],
      ["SAVE"],
    );
    for (const { dsim } of this.course.holdings.dsims) {
      const reset = card("DSIMRESET", ["FROMRABN=1", "SIZE=1B", ...this.deviceOf("DEVICE", "DSIM", dsim.access)]);
      const files = [fileOn("DDDSIMR1", dsim.access)];
      this.add(this.numbered("RESET"), `Free ${dsim.name} for the next online save.`, "ADAFRM", files, [reset]);
    }
  }

  private deltaSaveMode(): string {
    const installs = this.course.route.legs.some(({ session, firstBlock, lastBlock }) =>
      session.checkpoints.some(({ name, type, block }) => {
        return name === "SYNS" && type === INSTALL_DSF_CHECKPOINT && block >= firstBlock && block <= lastBlock;
      }),
    );
    return installs || this.gcb.deltaSave !== "not installed" ? ",DSF=YES" : "";
  }
}

function card(name: string, parameters: readonly string[]): string {
  return `${name} ${parameters.join(",")}`.trimEnd();
}

function inputsOf({ save, unloaded }: RestoreLink): (readonly SequentialData[])[] {
  return unloaded ? [save.data, unloaded.data] : [save.data];
}
