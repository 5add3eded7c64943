#!/usr/bin/env node
// This is built as CommonJS, which Node starts sooner than an ES module.
import { ARCHIVE_FILE, openArchive, runCommand } from "./compiled.js";
import { optimizingLate } from "./late-optimizing.js";

// Left to itself, Node would first hand back its memory page by page.
process.once("beforeExit", () => process.exit());
const scriptOf = openArchive(`${__dirname}/${ARCHIVE_FILE}`);
runCommand(process.argv[2] === "check" ? optimizingLate(scriptOf) : scriptOf, require, __dirname);
