/** Keeps the command's packages from doing, at every start, what the command never needs or seldom. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";

type Change = [from: string | RegExp, to: string];

const WHOLE_FILE = /^[^]*$/;
const WITHOUT_MODULE: Change = ["import { createRequire } from 'node:module';", ""];
/** A recipe's places in its source serve only the messages about a wrong grammar. */
const WITHOUT_PLACES: Change = [/\{"sourceInterval":\[\d+,\d+\]\}|\{"source":"(\\.|[^"\\])*"\}/g, "null"];
const standIn = (file: string): string => JSON.stringify(resolve("scripts", file));
const onFirstUse = (name: string, from: string): string =>
  `const ${name} = (...given) => require("${from}").default(...given);`;

/** By the end of a file's path. A change that no longer fits its package stops the build. */
const CHANGES: Record<string, Change[]> = {
  "yargs/lib/platform-shims/esm.mjs": [
    // These two lay out the help, and build Unicode tables when they are loaded.
    ["import cliui from 'cliui'", onFirstUse("cliui", "cliui")],
    ["import stringWidth from 'string-width';", onFirstUse("stringWidth", "string-width")],
    WITHOUT_MODULE,
    [/^const (__dirname|require) = .*/gm, ""],
    [/^const mainFilename = .*/m, 'const [__dirname, mainFilename] = ["", ""];'],
    [
      "import { notStrictEqual, strictEqual } from 'assert'",
      `const notStrictEqual = (...given) => given[0] === given[1] && require("assert").notStrictEqual(...given);
       const strictEqual = (...given) => given[0] === given[1] || require("assert").strictEqual(...given);`,
    ],
    [/stdColumns: .*/, "get stdColumns() { return process.stdout.columns ?? null; }"],
  ],
  "yargs-parser/build/lib/index.js": [WITHOUT_MODULE, [/^const require = .*/m, ""]],
  // yargs' messages are English already, so no file of translations need be looked for.
  "y18n/build/lib/index.js": [["this.cache = Object.create(null);", "this.cache = { en: {} };"]],
  // It checks each call of ours against a signature that it parses anew. The compiler has checked them.
  "yargs/build/lib/argsert.js": [[WHOLE_FILE, "export function argsert() {}"]],
  // It would read the package.json above the user's folder, to guess our version.
  "yargs/build/lib/yargs-factory.js": [[/^ {8}yargs\.version\(\);$/m, ""]],
  // We tell chalk whether to colour, so it need not ask the terminal.
  "chalk/source/vendor/supports-color/index.js": [[WHOLE_FILE, "export default { stdout: false, stderr: false };"]],
  // The grammars are compiled already, so Ohm's grammar of grammars stays out.
  "ohm-js/index.mjs": [
    [WHOLE_FILE, 'export { makeRecipe } from "./src/main-kernel.js"; import "./src/semanticsDeferredInit.js";'],
  ],
  "ohm-js/src/Semantics.js": [
    // A signature such as "read(source)" needs no grammar of its own.
    [
      "if (!Semantics.prototypeGrammar) {",
      "{ const [name, ...formals] = signature.match(/\\w+/g); return { name, formals };",
    ],
    // The tests have checked each table of actions against its grammar.
    ["grammar._checkTopDownActionDict(this.typeName, this.name, this.actionDict);", ""],
  ],
  "ohm-js/src/semanticsDeferredInit.js": [[/^(import operationsAndAttributesGrammar|initPrototypeParser).*/gm, ""]],
  // The matcher asks this at every character. Our rules have ASCII names.
  "ohm-js/src/common.js": [["firstChar === firstChar.toUpperCase()", 'firstChar < "a"']],
  // It splices two arrays for each character that a repetition takes.
  "ohm-js/src/pexprs-eval.js": [
    [
      /const row = state\._bindings\.splice[^]*?rowOffsets\[idx\]\);\s*\}/,
      `for (idx = arity - 1; idx >= 0; idx--) {
         cols[idx].push(state._bindings.pop());
         colOffsets[idx].push(state._bindingOffsets.pop());
       }`,
    ],
  ],
  // Each order in which rules are tried at a position would get hidden classes of its own.
  "ohm-js/src/PosInfo.js": [["this.memo = {};", "this.memo = { __proto__: null };"]],
  // The build has checked each grammar's rules.
  "ohm-js/src/GrammarDecl.js": [[/Object\.keys\(grammar\.rules\)\.forEach/g, "[].forEach"]],
  // Some thirty Unicode classes are built at every start, and the grammars ask only for letters.
  "ohm-js/src/unicode.js": [[WHOLE_FILE, `export * from ${standIn("letter-classes.ts")};`]],
  // These check a grammar or write one out.
  "ohm-js/src/pexprs.js": [[/^import '.\/pexprs-(assert|outputRecipe|isNullable|toArgumentNameList).*/gm, ""]],
  "ohm-js/dist/built-in-rules.js": [WITHOUT_PLACES],
  ".ohm-bundle.js": [
    WITHOUT_PLACES,
    [
      /^.*?makeRecipe\((.*)\);export default result;/,
      `import { lateGrammar } from ${standIn("late-grammar.ts")}; export default lateGrammar(() => $1);`,
    ],
  ],
};

function changed(path: string, changes: readonly Change[]): string {
  let text = readFileSync(path, "utf8");
  for (const [from, to] of changes) {
    const before = text;
    text = text.replace(from, to);
    if (text === before) throw new Error(`${path} no longer has ${from}`);
  }
  return text;
}

export const leanPackages: Plugin = {
  name: "lean packages",
  setup(bundler) {
    for (const [ending, changes] of Object.entries(CHANGES)) {
      const filter = new RegExp(`${ending.replaceAll("/", ".")}$`);
      bundler.onLoad({ filter }, ({ path }) => ({ contents: changed(path, changes) }));
    }
  },
};
