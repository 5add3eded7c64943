#!/usr/bin/env node
// This is built as CommonJS, which Node starts sooner than an ES module.
import { ARCHIVE_FILE, openArchive, runCommand } from "./compiled.js";
import { tunedFor } from "./short-run.js";

// Left to itself, Node would first hand back its memory page by page.
process.once("beforeExit", () => process.exit());
runCommand(tunedFor(process.argv[2], openArchive(`${__dirname}/${ARCHIVE_FILE}`)), require, __dirname);
