#!/usr/bin/env node
// This is built as CommonJS, which Node starts sooner than an ES module.
import { join } from "node:path";
import { ARCHIVE_FILE, openArchive, runCommand } from "./compiled.js";

runCommand(openArchive(join(__dirname, ARCHIVE_FILE)), __filename);
