/** The user's own files: decks, runbooks, and the examples that come with the package. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { DeckSource } from "./commands/submit.js";
import { RequestRefused } from "./refusal.js";

export { watchTraffic } from "../datasets/host/traffic.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file is in the way",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** Why the host refused, if that is what the error says. */
export function hostCause(error: unknown): string | undefined {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return code !== undefined && syscall !== undefined ? (CAUSES[code] ?? code) : undefined;
}

export function readHostFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new RequestRefused(`${path} cannot be read: ${hostCause(error) ?? (error as Error).message}`);
  }
}

/** A deck from a file. A CMS deck's control files may lie beside it. */
export function deckFromFile(path: string): DeckSource {
  return {
    file: path,
    content: readHostFile(path),
    companion(fileName) {
      const candidates = [fileName, fileName.toLowerCase()].map((name) => join(dirname(path), basename(name)));
      const found = candidates.find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile());
      return found === undefined ? undefined : readHostFile(found);
    },
  };
}

/** A path within the package, whether it runs from its source or from its bundle. */
export function packagePath(...parts: string[]): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, "examples")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}
