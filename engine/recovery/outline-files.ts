/** The files of the steps that restore a database. */
import type { FileOutline, SequentialData } from "../../jcl/outline.js";

const MOST_DELTA_FILES = 8;

export function input(name: string, parts: readonly SequentialData[]): FileOutline {
  return { kind: "input", name, parts };
}

export function output(name: string, data: SequentialData): FileOutline {
  return { kind: "output", name, ...data };
}

/** A full save and its deltas, each as its pieces. The deltas that find no file of their own go behind the last. */
export function restoreInputs([full = [], ...deltas]: readonly (readonly SequentialData[])[]): FileOutline[] {
  const files = deltas.slice(0, MOST_DELTA_FILES).map((parts, index) => {
    return input(`DDDEL${index + 1}`, index + 1 === MOST_DELTA_FILES ? deltas.slice(index).flat() : parts);
  });
  return [input("DDREST1", full), ...files];
}
