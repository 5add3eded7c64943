import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { packagePath } from "../../engine/host-files.js";
import { describeBackground } from "../support/background.js";
import { BUILT_COMMAND, scratchFolder } from "../support/command.js";

const REPORT = packagePath("examples", "zos", "report.jcl");
const onLinux = existsSync("/dev/full") ? test : test.skip;

/** `irondeck` in the script is the built command. */
function shell(folder: string, script: string) {
  const command = `irondeck() { "$0" "${BUILT_COMMAND}" "$@"; }; ${script}`;
  return spawnSync("sh", ["-c", command, process.execPath], { cwd: folder, encoding: "utf8" });
}

test("V8 accepts the cache of every chunk that a command loads", () => {
  const folder = scratchFolder();
  const spy = `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(...given) { super(...given); console.error(this.cachedDataRejected ? "rejected" : "accepted"); }
    };`;
  writeFileSync(join(folder, "spy.cjs"), spy);
  const words = ["--require", "./spy.cjs", BUILT_COMMAND, "check", REPORT];
  const { stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  expect(new Set(stderr.trim().split("\n"))).toEqual(new Set(["accepted"]));
});

// Their stand-ins give the same bytes, so nothing else would show that the build has lost them.
describeBackground("the optional native packages", () => {
  test("are loaded for bulk work, and not for small work", () => {
    const folder = scratchFolder();
    // With the clock held, the work counts as quick on a busy machine too.
    const spy = `const now = Date.now();
    Date.now = () => now;
    process.on("exit", () => console.error(Object.keys(require.cache).filter((path) => path.endsWith(".node")).join()));`;
    writeFileSync(join(folder, "spy.cjs"), spy);
    const loadedFor = (name: string, bytes: number) => {
      writeFileSync(join(folder, name), Buffer.alloc(bytes, "records"));
      const words = [
        "--require",
        "./spy.cjs",
        BUILT_COMMAND,
        "datasets",
        "put",
        name,
        name,
        "--binary",
        "--lrecl=4096",
      ];
      const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
      expect(status).toBe(0);
      return ["koffi", "@node-rs/crc32"].filter((wanted) => stderr.includes(wanted));
    };
    expect(loadedFor("SMALL", 4096)).toEqual([]);
    expect(loadedFor("LARGE", 40 * 2 ** 20)).toEqual(["koffi", "@node-rs/crc32"]);
  });
});

onLinux("a reader that stops early is no error", () => {
  const folder = scratchFolder();
  const files = Array.from({ length: 1500 }, (_, index) => `//D${index} DD DSN=NOT.HERE.N${index},DISP=SHR`);
  writeFileSync(join(folder, "long.jcl"), ["//LONG JOB", "//STEP EXEC PGM=IEFBR14", ...files].join("\n"));
  const { stdout, stderr } = shell(folder, `{ irondeck check long.jcl; echo "code $?" >&2; } | head -1`);
  expect(stdout).toMatch(/^long.jcl:3:\d+: warning: .*NOT.HERE.N0 /);
  expect(stderr).toBe("code 0\n");
});

onLinux("output that cannot be written fails the command", () => {
  const { status, stderr } = shell(scratchFolder(), `irondeck check "${REPORT}" >/dev/full`);
  expect(stderr).toBe("irondeck: standard output cannot be written: the disk is full\n");
  expect(status).toBe(1);
});
