#!/usr/bin/env node
// This is built as CommonJS, which Node starts sooner than an ES module.
import { ARCHIVE_FILE, openArchive, runCommand } from "./compiled.js";
import { tuneFor } from "./short-run.js";

// Left to itself, Node would first hand back its memory page by page.
process.once("beforeExit", () => process.exit());
const scriptOf = openArchive(`${__dirname}/${ARCHIVE_FILE}`);
runCommand(scriptOf, require, __dirname, tuneFor(process.argv[2]));
