/**
 * V8 gathers feedback and compiles early, which `submit` and `check` end too soon to repay. Work that does last reaches
 * the later thresholds within milliseconds. The flags are those of Node 20's V8, so other versions are left alone.
 */
import type { Loading } from "./compiled.js";

type Flags = Record<string, readonly [usual: number, later: number]>;

const FLAGS_OF_COMMAND = new Map<string | undefined, Flags>([
  ["submit", { "interrupt-budget-factor-for-feedback-allocation": [8, 64], "regexp-tier-up-ticks": [1, 200] }],
  ["check", { "interrupt-budget": [67_584, 1_200_000] }],
]);

/** `node:v8` loads all of Node's streams, which would cost half of the gain. */
function flagSetter(): (flags: string) => void {
  const { noDeprecation } = process;
  process.noDeprecation = true;
  const v8 = (process as unknown as { binding(name: string): { setFlagsFromString(flags: string): void } }).binding(
    "v8",
  );
  process.noDeprecation = noDeprecation === true;
  return (flags) => v8.setFlagsFromString(flags);
}

/** Caches of code, Node's and ours, fit only the usual flags, so these are set back while anything loads. */
export function tuneFor(command: string | undefined): Loading {
  const flags = FLAGS_OF_COMMAND.get(command);
  const isPlainNode20 =
    process.versions.node.startsWith("20.") && process.execArgv.length === 0 && !process.env["NODE_OPTIONS"];
  if (!flags || !isPlainNode20) return (load) => load();
  const setFlags = flagSetter();
  const [usual, later] = [0, 1].map((side) =>
    Object.entries(flags)
      .map(([name, values]) => `--${name}=${values[side]}`)
      .join(" "),
  ) as [string, string];
  let loads = 0;
  const loading: Loading = (load) => {
    if (loads++ === 0) setFlags(usual);
    try {
      return load();
    } finally {
      if (--loads === 0) setFlags(later);
    }
  };
  const { getBuiltinModule } = process;
  process.getBuiltinModule = (name: string) => {
    // A thread loads its modules at a time of its own, so that load never ends.
    if (name === "node:worker_threads" && loads++ === 0) setFlags(usual);
    return loading(() => getBuiltinModule(name));
  };
  return loading;
}
