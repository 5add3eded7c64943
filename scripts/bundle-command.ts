/** A build step, run from the project's folder. It writes the command's archive and its launcher. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Script } from "node:vm";
import { build, type BuildOptions } from "esbuild";
import { writeArchive } from "./command-archive.js";
import { commandChunks } from "./command-chunks.js";

const COMMON: BuildOptions = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

const chunks = await commandChunks();
writeArchive(
  new Map(
    [...chunks].map(([name, script]) => [
      name,
      { script, cache: new Script(script, { filename: name }).createCachedData() },
    ]),
  ),
);
await build({ ...COMMON, entryPoints: ["frontends/cli/launch.ts"], outfile: "dist/irondeck.js", format: "cjs" });
writeFileSync("dist/package.json", `${JSON.stringify({ type: "commonjs" })}\n`);

const warmUp = await build({ ...COMMON, entryPoints: ["scripts/warm-up.ts"], format: "esm", write: false });
const folder = mkdtempSync(join(tmpdir(), "irondeck-"));
try {
  const options = { env: { ...process.env, IRONDECK_SITE: join(folder, "site") }, encoding: "utf8" } as const;
  writeFileSync(join(folder, "chunks.json"), JSON.stringify([...chunks]));
  const runs = [
    // In a process of its own, so that what only `init` needs stays out of the caches of everyday chunks.
    spawnSync(process.execPath, ["dist/irondeck.js", "init"], options),
    spawnSync(process.execPath, ["--input-type=module", "-", folder], {
      ...options,
      input: warmUp.outputFiles[0]?.text,
    }),
  ];
  const failed = runs.find(({ status }) => status !== 0);
  if (failed) console.warn(`The examples did not run, so the command may start slowly.\n${failed.stderr}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
