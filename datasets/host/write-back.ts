import fs from "node:fs";

const STRIDE_BYTES = 32 << 20;
/** The end of one is seen only when the event loop next turns, and the disk should not idle until then. */
const MOST_AT_ONCE = 3;

/**
 * Has the host write a file to its disk in the background while the work goes on, so that the sync at the end finds
 * little left to do. Nothing relies on it. It uses a descriptor of its own, because a host reports a failed write only
 * once to each descriptor, and the real sync must get that report.
 */
export class EarlyWriteBack {
  private waitingBytes = 0;
  private running = 0;

  constructor(private readonly file: string) {}

  noteWrite(bytes: number): void {
    this.waitingBytes += bytes;
    if (this.waitingBytes >= STRIDE_BYTES && this.running < MOST_AT_ONCE && process.platform === "linux") this.start();
  }

  noteSync(): void {
    this.waitingBytes = 0;
  }

  private start(): void {
    this.waitingBytes = 0;
    let descriptor: number;
    try {
      descriptor = fs.openSync(this.file, "r");
    } catch {
      return;
    }
    this.running++;
    fs.fdatasync(descriptor, () => {
      this.running--;
      fs.close(descriptor, () => undefined);
    });
  }
}
