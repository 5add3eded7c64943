/** Node's internals are known only for Node 20, and an option may forbid them or change V8's flags. */
export const isPlainNode20: boolean =
  process.versions.node.startsWith("20.") && process.execArgv.length === 0 && !process.env["NODE_OPTIONS"];

/** The native half of a built-in module. The whole of `node:v8` or `node:zlib` would load all of Node's streams. */
export function nodeBinding<Binding>(name: string): Binding {
  const { noDeprecation = false } = process;
  process.noDeprecation = true;
  const binding = (process as unknown as { binding(name: string): Binding }).binding(name);
  process.noDeprecation = noDeprecation;
  return binding;
}
