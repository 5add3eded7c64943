/** Splits the command at its dynamic imports. V8 caches only scripts for Node, so each chunk becomes a function in one. */
import { isBuiltin } from "node:module";
import { basename } from "node:path";
import { build, transform, type Metafile } from "esbuild";
import { MAIN_CHUNK } from "../frontends/cli/compiled.js";
import { leanPackages } from "./lean-packages.js";

const MAIN_MODULE = "frontends/cli/main.ts";
const IMPORT = /^import (?:(\{[^}]*\}|\w+|\* as \w+) from )?"([^"]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;
const DYNAMIC_IMPORT = /\bimport\("([^"]+)"\)/g;
const NAMESPACE = /^(var \w+_exports\d* = \{)(\};\n__export\(\w+, \{)$/gm;

/** Each script takes time to open, so the chunks that all the modules of a row import share one. */
const SHARED_SCRIPTS = {
  [MAIN_CHUNK]: [MAIN_MODULE],
  adarun: ["utilities/adarun/program.ts"],
  database: ["utilities/adarep/index.ts", "utilities/adasav/index.ts"],
  submit: ["frontends/cli/commands/submit.ts"],
  adarep: ["utilities/adarep/index.ts"],
  adasav: ["utilities/adasav/index.ts"],
};

type ScriptOf = (chunk: string) => string;

const chunkName = (path: string): string => basename(path, ".js");

function scriptsOfChunks({ outputs }: Metafile): ScriptOf {
  const importedBy = (module: string): Set<string> => {
    const paths = new Set(Object.keys(outputs).filter((path) => outputs[path]?.entryPoint === module));
    if (paths.size === 0) throw new Error(`${module} begins no chunk`);
    for (const path of paths) {
      for (const each of outputs[path]?.imports ?? []) if (each.kind === "import-statement") paths.add(each.path);
    }
    return new Set([...paths].map(chunkName));
  };
  const shared = Object.entries(SHARED_SCRIPTS).map(([script, modules]) => ({ script, sets: modules.map(importedBy) }));
  return (chunk) => shared.find(({ sets }) => sets.every((set) => set.has(chunk)))?.script ?? chunk;
}

function loading(path: string, scriptOf: ScriptOf): string {
  if (path.startsWith("./")) return `loadChunk("${scriptOf(chunkName(path))}", "${chunkName(path)}")`;
  return isBuiltin(path) ? `process.getBuiltinModule("${path}")` : `require("${path}")`;
}

/**
 * The exports and namespaces have no prototype, which spares V8 a hidden class for each name.
 * This need know only the forms that esbuild writes; any other is a syntax error in a function, and stops the build.
 */
function asFunction(module: string, scriptOf: ScriptOf): string {
  const body = module
    .replace(IMPORT, (_, names: string | undefined, path: string) =>
      names
        ? `const ${names.replace("* as ", "").replaceAll(" as ", ": ")} = ${loading(path, scriptOf)};`
        : `${loading(path, scriptOf)};`,
    )
    .replace(
      EXPORT,
      (_, names: string) => `return { __proto__: null, ${names.replace(/(\S+) as ([\w$]+)/g, "$2: $1")}};`,
    )
    .replace(NAMESPACE, "$1 __proto__: null $2 __proto__: null,")
    .replace(DYNAMIC_IMPORT, (_, path: string) => `Promise.resolve().then(() => ${loading(path, scriptOf)})`);
  return `(function (loadChunk, require, importMeta) { "use strict";\n${body}\n})`;
}

/** esbuild leaves regular expressions as they are, and a script of pure ASCII is read several times as fast. */
const inAscii = (script: string): string =>
  script.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The scripts by their names. */
export async function commandChunks(): Promise<Map<string, string>> {
  const { outputFiles, metafile } = await build({
    entryPoints: { [MAIN_CHUNK]: MAIN_MODULE },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    minifySyntax: true,
    outdir: "dist",
    write: false,
    metafile: true,
    logLevel: "warning",
    external: ["memfs", "fastify"],
    define: { "import.meta": "importMeta" },
    alias: { "node:zlib": "./scripts/native-checksum.ts" },
    plugins: [leanPackages],
  });
  const scriptOf = scriptsOfChunks(metafile);
  const members = new Map<string, string[]>();
  for (const { path, text } of outputFiles) {
    const script = scriptOf(chunkName(path));
    members.set(script, [...(members.get(script) ?? []), `"${chunkName(path)}": ${asFunction(text, scriptOf)}`]);
  }
  const scripts = [...members].map(async ([name, chunks]) => {
    const { code } = await transform(`({ __proto__: null, ${chunks.join(",\n")} })`, {
      minifyWhitespace: true,
      minifyIdentifiers: true,
      lineLimit: 200,
      legalComments: "eof",
    });
    return [name, inAscii(code)] as const;
  });
  return new Map(await Promise.all(scripts));
}
