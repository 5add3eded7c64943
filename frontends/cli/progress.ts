import type { Progress } from "../../engine/index.js";
import { plain } from "./terminal.js";

const DELAY_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 30;

/** A bar on the terminal for work that takes more than a second. */
export class ProgressBar {
  private nextDraw = Date.now() + DELAY_MILLISECONDS;
  private drawn = false;

  readonly show = ({ jobName, step, done, total }: Progress): void => {
    if (Date.now() < this.nextDraw || !process.stderr.isTTY) return;
    this.nextDraw = Date.now() + REDRAW_MILLISECONDS;
    const share = Math.min(1, done / Math.max(1, total));
    const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
    process.stderr.write(`\r${plain(`${jobName} ${step}`)} [${bar}] ${Math.floor(share * 100)}%\x1b[K`);
    this.drawn = true;
  };

  clear(): void {
    if (this.drawn) process.stderr.write("\r\x1b[K");
    this.drawn = false;
  }
}
