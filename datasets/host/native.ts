/** The first of these optional packages that is installed and loads on this platform. */
export function loadNative(...names: string[]): unknown {
  const load = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  for (const name of names) {
    try {
      return load(name);
    } catch {
      // Each has a slower stand-in.
    }
  }
  return undefined;
}
