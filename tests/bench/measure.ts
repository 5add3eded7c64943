import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../engine/host-files.js";

export interface Sample {
  readonly seconds: number;
  readonly peakMiB: number;
}

export interface Row {
  readonly work: string;
  readonly size?: string;
  readonly baseline: string;
  /** The most time that the work may take, as a multiple of the baseline's. */
  readonly must?: number;
  readonly aim?: number;
  readonly ours: Sample[];
  readonly theirs: Sample[];
}

export interface Group {
  readonly tools: readonly string[];
  /** Whether it is measured at a tenth of its size too. */
  readonly hasSize: boolean;
  measure(bench: Bench, scale: number): Row[] | Promise<Row[]>;
}

export function median(samples: readonly Sample[]): number {
  const sorted = samples.map(({ seconds }) => seconds).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** Times the program alone. Starting it from this large process would pad both sides, and flatter their ratio. */
const STOPWATCH = ["bash", "-c", 'TIMEFORMAT=%3R; { time "$@" 2>&3; } 3>&2 2>elapsed', "bash"];

/** A folder in which programs run and are timed. A program that fails ends the benchmark. */
export class Bench {
  /** What the last program printed. */
  output = "";

  constructor(
    readonly folder: string,
    readonly runs: number,
  ) {}

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Buffer): string {
    writeFileSync(this.path(name), content);
    return name;
  }

  run(...words: string[]): Sample {
    // Node reads extra certificates at every start, which would pad the baseline.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, IRONDECK_SITE: "site", BORG_BASE_DIR: this.folder };
    const options = { cwd: this.folder, env, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
    const { status, stdout, stderr } = spawnSync(
      "time",
      ["--format=%M", "--output=peak", ...STOPWATCH, ...words],
      options,
    );
    if (status !== 0) throw new Error(`${words.join(" ")} failed:\n${stdout.slice(-3000)}${stderr}`);
    this.output = stdout;
    const figure = (name: string) => Number(readFileSync(this.path(name), "utf8").replace(",", "."));
    return { seconds: figure("elapsed"), peakMiB: figure("peak") / 1024 };
  }

  irondeck(...words: string[]): Sample {
    return this.run(process.execPath, packagePath("dist", "irondeck.js"), ...words);
  }

  submit(deck: string): Sample {
    return this.irondeck("submit", this.write("deck.jcl", deck));
  }

  /** The two sides take turns, so that a change in the machine's load meets both. */
  compare(ours: () => Sample, theirs: () => Sample, runs = this.runs): Pick<Row, "ours" | "theirs"> {
    const pairs = Array.from({ length: runs }, () => [ours(), theirs()] as const);
    return { ours: pairs.map(([our]) => our), theirs: pairs.map(([, their]) => their) };
  }
}
