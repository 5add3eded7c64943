/**
 * V8 gathers feedback and compiles early, which `submit` and `check` end too soon to repay. Work that does last reaches
 * the later thresholds within milliseconds. The flags are those of Node 20's V8, so other versions are left alone.
 */
import type { Script } from "node:vm";

type ScriptOf = (name: string) => Script;
type Flags = Record<string, readonly [usual: number, later: number]>;
type SetFlags = (flags: string) => void;

const FLAGS_OF_COMMAND = new Map<string | undefined, Flags>([
  ["submit", { "interrupt-budget-factor-for-feedback-allocation": [8, 32], "regexp-tier-up-ticks": [1, 200] }],
  ["check", { "interrupt-budget": [67_584, 1_200_000] }],
]);

/** `node:v8` loads all of Node's streams, which would cost as much as the flags gain. */
function flagSetter(): SetFlags {
  const legacy = process as unknown as { binding(name: string): { setFlagsFromString: SetFlags } };
  const { noDeprecation = false } = process;
  process.noDeprecation = true;
  const { setFlagsFromString } = legacy.binding("v8");
  process.noDeprecation = noDeprecation;
  return setFlagsFromString;
}

/** Caches of code, Node's and ours, fit only the usual flags, so these are set back while a script or a module loads. */
export function tunedFor(command: string | undefined, scriptOf: ScriptOf): ScriptOf {
  const flags = FLAGS_OF_COMMAND.get(command);
  const isPlainNode20 =
    process.versions.node.startsWith("20.") && process.execArgv.length === 0 && !process.env["NODE_OPTIONS"];
  if (!flags || !isPlainNode20) return scriptOf;
  const setFlags = flagSetter();
  const written = (side: 0 | 1): string =>
    Object.entries(flags)
      .map(([name, values]) => `--${name}=${values[side]}`)
      .join(" ");
  const loading = <Result>(load: () => Result): Result => {
    setFlags(written(0));
    const result = load();
    setFlags(written(1));
    return result;
  };
  const { getBuiltinModule } = process;
  process.getBuiltinModule = (name: string) => loading(() => getBuiltinModule(name));
  return (name) => loading(() => scriptOf(name));
}
