import { watchTraffic } from "../../engine/host-files.js";
import type { Progress } from "../../engine/index.js";
import { hasStatusLine, showStatus } from "./standard-streams.js";
import { plain } from "./terminal.js";

const DELAY_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 30;
const RUNNER = "###";

/** A bar for work that takes more than a second: its share where the program knows that, else the bytes moved. */
export class ProgressBar {
  private nextDraw: number;
  private shareDrawn = -Infinity;
  private bytes = 0;
  private turns = 0;

  constructor(
    private readonly draw: (text: string) => void,
    private readonly now: () => number = Date.now,
  ) {
    this.nextDraw = now() + DELAY_MILLISECONDS;
  }

  readonly showShare = ({ jobName, step, done, total }: Progress): void => {
    const now = this.now();
    if (now < this.nextDraw) return;
    this.shareDrawn = now;
    this.nextDraw = now + REDRAW_MILLISECONDS;
    const share = Math.min(1, done / Math.max(1, total));
    const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
    this.draw(`${plain(`${jobName} ${step}`)} [${bar}] ${Math.floor(share * 100)}%`);
  };

  /** It waits longer than `showShare` for its turn, so that a share comes first. */
  readonly showTraffic = (bytes: number): void => {
    this.bytes += bytes;
    const now = this.now();
    if (now < Math.max(this.nextDraw + REDRAW_MILLISECONDS, this.shareDrawn + DELAY_MILLISECONDS)) return;
    this.nextDraw = now;
    const bar = (".".repeat(this.turns++ % (BAR_WIDTH - RUNNER.length + 1)) + RUNNER).padEnd(BAR_WIDTH, ".");
    this.draw(`[${bar}] ${Math.round(this.bytes / 2 ** 20)} MiB read and written`);
  };
}

/** Undefined unless standard error is a terminal. */
export const progressBar = hasStatusLine ? new ProgressBar(showStatus) : undefined;
if (progressBar) watchTraffic(progressBar.showTraffic);
