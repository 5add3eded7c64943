/**
 * V8 gathers feedback and compiles early, which `submit` and `check` end too soon to repay. Work that does last reaches
 * the later thresholds within milliseconds. V8 would also let its young generation grow with the length of a job,
 * by 30 MiB that gain little; a small one is not worth waking threads for.
 * The flags are those of Node 20's V8, so other versions are left alone.
 */
import type { Script } from "node:vm";
import { isPlainNode20, nodeBinding } from "./node-binding.js";

type ScriptOf = (name: string) => Script;
type Flag = readonly [usual: string, later: string];

const numbered = (name: string, usual: number, later: number): Flag => [`--${name}=${usual}`, `--${name}=${later}`];

const INTERPRETED_PATTERNS: Flag[] = [
  numbered("regexp-tier-up-ticks", 1, 200),
  ["--regexp-peephole-optimization", "--no-regexp-peephole-optimization"],
];

const FLAGS_OF_COMMAND = new Map<string | undefined, Flag[]>([
  [
    "submit",
    [
      ...INTERPRETED_PATTERNS,
      numbered("interrupt-budget", 67_584, 400_000),
      numbered("interrupt-budget-factor-for-feedback-allocation", 8, 32),
      numbered("semi-space-growth-factor", 2, 1),
      ["--parallel-scavenge", "--no-parallel-scavenge"],
    ],
  ],
  ["check", [...INTERPRETED_PATTERNS, numbered("interrupt-budget", 67_584, 1_200_000)]],
]);

/** Caches of code, Node's and ours, fit only the usual flags, so these are set back while a script or a module loads. */
export function tunedFor(command: string | undefined, scriptOf: ScriptOf): ScriptOf {
  const flags = FLAGS_OF_COMMAND.get(command);
  if (!flags || !isPlainNode20) return scriptOf;
  const { setFlagsFromString: setFlags } = nodeBinding<{ setFlagsFromString(flags: string): void }>("v8");
  const written = (side: 0 | 1): string => flags.map((flag) => flag[side]).join(" ");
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
