/** Splits the command at its dynamic imports. V8 caches only scripts for Node, so each module becomes one. */
import { isBuiltin } from "node:module";
import { basename } from "node:path";
import { build, transform } from "esbuild";
import { MAIN_CHUNK } from "../frontends/cli/compiled.js";
import { leanPackages } from "./lean-packages.js";

const IMPORT = /^import (?:(\{[^}]*\}|\w+|\* as \w+) from )?"([^"]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;
const DYNAMIC_IMPORT = /\bimport\("([^"]+)"\)/g;

function loading(path: string): string {
  if (path.startsWith("./")) return `loadChunk("${basename(path, ".js")}")`;
  return isBuiltin(path) ? `process.getBuiltinModule("${path}")` : `require("${path}")`;
}

/**
 * The exports have no prototype, which spares V8 a hidden class for each of them.
 * This need know only the forms that esbuild writes; any other is a syntax error in a function, and stops the build.
 */
function asFunction(module: string): string {
  const body = module
    .replace(IMPORT, (_, names: string | undefined, path: string) =>
      names ? `const ${names.replace("* as ", "").replaceAll(" as ", ": ")} = ${loading(path)};` : `${loading(path)};`,
    )
    .replace(
      EXPORT,
      (_, names: string) => `return { __proto__: null, ${names.replace(/(\S+) as ([\w$]+)/g, "$2: $1")}};`,
    )
    .replace(DYNAMIC_IMPORT, (_, path: string) => `Promise.resolve().then(() => ${loading(path)})`);
  return `(function (loadChunk, require, importMeta) { "use strict";\n${body}\n})`;
}

/** esbuild leaves regular expressions as they are, and a script of pure ASCII is read several times as fast. */
const inAscii = (script: string): string =>
  script.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The scripts by their names. */
export async function commandChunks(): Promise<Map<string, string>> {
  const { outputFiles } = await build({
    entryPoints: { [MAIN_CHUNK]: "frontends/cli/main.ts" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    minifySyntax: true,
    outdir: "dist",
    write: false,
    logLevel: "warning",
    external: ["memfs", "fastify"],
    define: { "import.meta": "importMeta" },
    alias: { "node:zlib": "./scripts/native-checksum.ts" },
    plugins: [leanPackages],
  });
  const chunks = outputFiles.map(async ({ path, text }) => {
    const { code } = await transform(asFunction(text), {
      minifyWhitespace: true,
      lineLimit: 200,
      legalComments: "eof",
    });
    return [basename(path, ".js"), inAscii(code)] as const;
  });
  return new Map(await Promise.all(chunks));
}
