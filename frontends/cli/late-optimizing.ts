import type { Script } from "node:vm";

/** How much bytecode a function runs before V8 thinks of optimizing it: Node 20's own figure, and ours. */
const USUAL_BUDGET = 67_584;
const LATE_BUDGET = 1_200_000;

/**
 * `check` runs much code a few thousand times, and ends before V8's optimizer has repaid the cores that it takes.
 * A chunk's cache fits only the usual flags, so they are set back while one is read. Later V8s lack the flag.
 */
export function optimizingLate(scriptOf: (name: string) => Script): (name: string) => Script {
  if (!process.versions.node.startsWith("20.")) return scriptOf;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  return (name) => {
    setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
    const script = scriptOf(name);
    setFlagsFromString(`--interrupt-budget=${LATE_BUDGET}`);
    return script;
  };
}
