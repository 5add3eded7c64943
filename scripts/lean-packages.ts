/** Keeps the command's packages from loading what it never uses, or seldom. */
import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";

const onFirstUse = (name: string, value: string): string => `const ${name} = (...given) => ${value}(...given);`;

/** Each text of yargs' platform shim, with what takes its place. */
const SHIM_CHANGES: [string, string][] = [
  // These two lay out the help, and build Unicode tables when they are loaded.
  ["import cliui from 'cliui'", onFirstUse("cliui", "require('cliui').default")],
  ["import stringWidth from 'string-width';", onFirstUse("stringWidth", "require('string-width').default")],
  ["const require = createRequire(import.meta.url);", ""],
  [
    "import { notStrictEqual, strictEqual } from 'assert'",
    `const notStrictEqual = (...given) => given[0] === given[1] && require('assert').notStrictEqual(...given);
     const strictEqual = (...given) => given[0] === given[1] || require('assert').strictEqual(...given);`,
  ],
  // It would look for a package.json above the user's folder, to guess our version.
  ["import escalade from 'escalade/sync'", "const escalade = () => undefined;"],
  [
    "stdColumns: typeof process.stdout.columns !== 'undefined' ? process.stdout.columns : null",
    "get stdColumns() { return process.stdout.columns ?? null; }",
  ],
];

function leanShim(path: string): string {
  return SHIM_CHANGES.reduce(
    (shim, [text, replacement]) => {
      if (!shim.includes(text)) throw new Error(`${path} no longer has "${text}"`);
      return shim.replace(text, replacement);
    },
    readFileSync(path, "utf8"),
  );
}

export const leanPackages: Plugin = {
  name: "lean packages",
  setup(bundler) {
    bundler.onLoad({ filter: /yargs.lib.platform-shims.esm\.mjs$/ }, ({ path }) => ({ contents: leanShim(path) }));
    // We tell chalk whether to colour, so it need not ask the terminal.
    bundler.onLoad({ filter: /chalk.source.vendor.supports-color.index\.js$/ }, () => ({
      contents: "export default { stdout: false, stderr: false };",
    }));
    // The grammars are compiled already, so Ohm's grammar of grammars stays out.
    bundler.onLoad({ filter: /ohm-js.index\.mjs$/ }, () => ({
      contents: `export { makeRecipe } from "./src/main-kernel.js"; import "./src/semanticsDeferredInit.js";`,
    }));
    // A recipe's source text and places serve only the messages about a wrong grammar.
    bundler.onLoad(
      { filter: /\.ohm-bundle\.js$|ohm-js.dist.(built-in-rules|operations-and-attributes)\.js$/ },
      ({ path }) => ({
        contents: readFileSync(path, "utf8").replace(
          /\{"sourceInterval":\[\d+,\d+\]\}|\{"source":"(\\.|[^"\\])*"\}/g,
          "null",
        ),
      }),
    );
  },
};
