/**
 * With THROUGH=command, the tests' sites are folders on disk, and each call is one run of the built command with --json.
 * `onDisk` still opens the folder itself. What no command line can say, such as a signal or a test's own program, runs in
 * this process on the same folder, and is counted in the last line.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { directoryLocation } from "../../datasets/location.js";
import { packagePath } from "../../engine/host-files.js";
import { RequestRefused, Site } from "../../engine/index.js";

const root = mkdtempSync(join(tmpdir(), "irondeck-"));
const counts = { commands: 0, inProcess: 0 };

function finish() {
  rmSync(root, { recursive: true, force: true });
  process.stderr.write(`${counts.commands} runs of the built command, ${counts.inProcess} submits in this process\n`);
}
if ("afterAll" in globalThis) globalThis.afterAll(finish);
else process.on("exit", finish);

const FLAG_NAMES = { codePage: "codepage", tapeBytes: "tape-size", containers: "container", folder: "out" };

function flags(options: object): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const flag = `--${FLAG_NAMES[key] ?? key}`;
    if (value === undefined || value === false) return [];
    if (value === true) return [flag];
    if (value instanceof Date) return [flag, value.toISOString()];
    if (typeof value !== "object") return [flag, String(value)];
    return Object.entries(value).flatMap((pair) => [flag, pair.join("=")]);
  });
}

export class CommandSite extends Site {
  private readonly ownPrograms = new Map();

  /** Commands run in `folder`, which takes their input and output files. The site is below it. */
  constructor(private readonly folder = mkdtempSync(join(root, "site-"))) {
    super(directoryLocation(join(folder, ".irondeck")));
  }

  private async command(words: string[], options: object = {}) {
    counts.commands++;
    const line = [packagePath("dist", "irondeck.js"), ...words, ...flags(options), "--json"];
    const env = { ...process.env, IRONDECK_SITE: "" };
    const ended = spawnSync(process.execPath, line, { cwd: this.folder, env, encoding: "utf8", maxBuffer: 2 ** 29 });
    if (!ended.stdout) throw new Error(`irondeck ${words.join(" ")} printed no JSON\n${ended.stderr}`);
    const result = JSON.parse(ended.stdout);
    if (!result.error) return result;
    const { message, hint } = result.error;
    throw ended.status === 2 ? new RequestRefused(message, { hint, ...result }) : new Error(message);
  }

  private write(name: string, content: string | Uint8Array) {
    writeFileSync(join(this.folder, name), content);
    return name;
  }

  /** A deck from `deckFromFile` is read where it lies, beside its control files. */
  private deckFiles(decks): string[] {
    return [decks].flat().map((deck, index) => {
      if (typeof deck === "string") return this.write(index === 0 ? "deck" : `deck${index + 1}`, deck);
      return deck.companion ? resolve(deck.file) : this.write(basename(deck.file), deck.content);
    });
  }

  private async download(words: string[], options: object, write: (piece: Uint8Array) => void) {
    const out = join(this.folder, `download${counts.commands}`);
    const result = await this.command(words, { ...options, out });
    write(readFileSync(out));
    return result;
  }

  override async copy() {
    const copy = new CommandSite();
    // Unlike Node's own copy, cp keeps the holes of the containers.
    if (this.exists()) execFileSync("cp", ["-R", join(this.folder, ".irondeck"), copy.folder]);
    for (const [name, program] of this.ownPrograms) copy.registerProgram(name, program);
    return copy;
  }

  override registerProgram(name, program) {
    super.registerProgram(name, program);
    this.ownPrograms.set(name, program);
  }

  override submit(decks, options = {}) {
    const needsOwnProgram = [...this.ownPrograms.keys()].some((name) => namesProgram(decks, name));
    if (!needsOwnProgram && !["signal", "onProgress", "owner"].some((key) => key in options))
      return this.command(["submit", ...this.deckFiles(decks)], options);
    counts.inProcess++;
    return super.submit(decks, options);
  }

  override init = (options = {}) => this.command(["init"], options).then(() => this);
  override check = (decks, options?) => this.command(["check", ...this.deckFiles(decks)], options);
  override console = (text) => this.command(["console", text]);
  override aos = (name, options?) => this.command(["aos", name], options);
  override replay = (file, options?) => this.command(["replay", resolve(file)], options);
  override explain = (code) => this.command(["explain", code]);
  override verify = () => this.command(["verify"]);
  override planRecovery = (options?) => this.command(["recovery", "plan"], options);
  override rehearseRecovery = (options?) => this.command(["recovery", "rehearse"], options);

  override listJobs = async () => (await this.command(["jobs", "list"])).jobs;
  override showJob = (id) => this.command(["jobs", "show", id]);
  override listVolumes = async () => (await this.command(["volumes", "list"])).volumes;
  override addVolume = async (name, model?) => (await this.command(["volumes", "add", name], { model })).volumes[0];

  override listDatasets = async (...pattern) => (await this.command(["datasets", "list", ...pattern])).datasets;
  override streamDataset = (name, write, options = {}) => this.download(["datasets", "get", name], options, write);
  override putDataset = (name, content, options?) =>
    this.command(["datasets", "put", this.write("upload", content), name], options);

  override listTapes = async () => (await this.command(["tapes", "list"])).tapes;
  override exportTape = async (name, write) => (await this.download(["tapes", "export", name], {}, write)).tapes[0];
  override importTape = async (image, options?) =>
    (await this.command(["tapes", "import", this.write("upload", image)], options)).tapes[0];

  override startDrill = (name, options?) => this.command(["drill", "start", name], options);
  override showDrill = () => this.command(["drill", "show"]);
  override checkDrill = () => this.command(["drill", "check"]);
  override hintDrill = () => this.command(["drill", "hint"]);
  /** The verdict is that of a later command. */
  override solveDrill = async (options?) => ({
    ...(await this.command(["drill", "solve"], options)),
    ...(await this.checkDrill()),
  });
}

function namesProgram(decks, name: string): boolean {
  return [decks].flat().some((deck) => new RegExp(`\\b${name}\\b`).test(String(deck.content ?? deck)));
}
