/** A library as a sequential file, in the layout of `product/archive.ts`. */
import { Failure } from "../../datasets/failure.js";
import type { RecordFormat } from "../../datasets/formats.js";
import type { Files } from "../files.js";
import {
  ARCHIVE_FORMAT,
  formatOfWords,
  openArchive,
  startArchive,
  TITLES,
  wordsOfFormat,
  type Member,
} from "../product/archive.js";
import { notUnloaded } from "../system/messages.js";
import { breathe, type Task } from "../task.js";

export type { Member };

export interface Library {
  /** Undefined if nothing has described the library yet. */
  readonly format: RecordFormat | undefined;
  members(): Iterable<Member>;
}

export function* unload(
  files: Files,
  file: string,
  format: RecordFormat | undefined,
  members: Iterable<Member>,
): Task<void> {
  const output = files.openOutput(file, { format: ARCHIVE_FORMAT, insist: true });
  const archive = startArchive(output, format ? [TITLES.unload, wordsOfFormat(format)] : [TITLES.unload]);
  for (const member of members) {
    archive.add(member);
    yield* breathe();
  }
  archive.close();
}

export function openUnloaded(files: Files, file: string): Library {
  const fault = (cause: string): Failure => new Failure(notUnloaded(file, cause), { file });
  const { header, members } = openArchive(files.openInput(file), TITLES.unload, fault);
  return { format: formatOfWords(header), members };
}
