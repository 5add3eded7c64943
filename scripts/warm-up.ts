/** Runs everyday commands, and keeps the code that V8 has compiled for them. `bundle-command.ts` starts it. */
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { runCommand } from "../frontends/cli/compiled.js";
import { writeArchive, type CachedChunk } from "./command-archive.js";

const folder = process.argv[2] as string;
const decks = ["zos", "bs2000", "zvm", "vse"].flatMap((dialect) =>
  readdirSync(join("examples", dialect)).map((name) => join("examples", dialect, name)),
);
const named = (name: string): string[] => decks.filter((deck) => new RegExp(`[/\\\\]${name}\\.`).test(deck));

/** A larger cache is slower to read, so a chunk keeps the cache that it has after the first round that uses it. */
const ROUNDS = [
  [
    ["check", "--set", "LOG=1", ...decks],
    ["submit", ...named("save"), "examples/zos/restore.jcl"],
    // The second time, the reports replace their files.
    ["submit", ...named("report"), ...named("report"), "examples/zos/delta-save.jcl"],
  ],
  [["replay", "--site", join(folder, "demo"), "examples/demo.yaml"]],
];

const sources = new Map(JSON.parse(readFileSync(join(folder, "chunks.json"), "utf8")) as [string, string][]);
const scripts = new Map<string, Script>();
const archive = new Map<string, CachedChunk>();

function scriptOf(name: string): Script {
  const script = scripts.get(name) ?? new Script(sources.get(name) as string, { filename: name });
  scripts.set(name, script);
  return script;
}

function keepCaches(names: Iterable<string>): void {
  for (const name of names)
    if (!archive.has(name))
      archive.set(name, { script: sources.get(name) as string, cache: scriptOf(name).createCachedData() });
}

for (const round of ROUNDS) {
  // A function that got machine code here would get it at its first call in every command, which short jobs never repay.
  setFlagsFromString("--no-sparkplug");
  for (const words of round) {
    process.argv = [process.execPath, "irondeck", ...words];
    runCommand(scriptOf, createRequire(resolve("dist", "irondeck.js")), resolve("dist"));
    await once(process, "beforeExit");
  }
  // A cache fits only the flags that it was written under.
  setFlagsFromString("--sparkplug");
  keepCaches(scripts.keys());
}
keepCaches(sources.keys());
writeArchive(archive);
