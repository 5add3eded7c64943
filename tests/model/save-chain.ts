/** The steps that read a chain of saves, and the logs behind it. */
import { DATABASE, input, output, step } from "./machine-room.js";
import type { State } from "./model.js";

export interface Save {
  /** With its unloaded DSIM behind it, if that has not been merged in. */
  datasets: string[];
  /** Users worked during an online save, so it holds one of the states that they went through. */
  states: State[];
  /** Where the log goes on from it. */
  session: number;
  syn2Block?: number;
}

function inputsOf(saves: Save[], fullName: string | undefined): string[] {
  const datasets = saves.flatMap((save) => save.datasets);
  const full = fullName === undefined ? [] : [input(fullName, datasets.shift()!)];
  return [...full, ...datasets.map((dataset, index) => input(`DDDEL${index + 1}`, dataset))];
}

/** Merges an online save with its DSIM, or without a save unloads the DSIM. */
export function dsimStep(result: string, save?: { dataset: string; isFull: boolean }): string {
  const source = save ? [input(save.isFull ? "DDFULL" : "DDDEL1", save.dataset)] : [];
  return step("ADASAV", ["MERGE"], ["ASSOR1", "DSIMR1", ...source, output("DDSAVE1", result)]);
}

export function mergeStep(result: string, saves: Save[], beginsWithFull: boolean): string {
  const inputs = inputsOf(saves, beginsWithFull ? "DDFULL" : undefined);
  return step("ADASAV", ["MERGE"], ["ASSOR1", ...inputs, output("DDSAVE1", result)]);
}

export const needsDeltas = (chain: Save[]) => chain.flatMap(({ datasets }) => datasets).length > 1;

export function restoreStep(chain: Save[]): string {
  return step(
    "ADASAV",
    [needsDeltas(chain) ? "RESTORE DELTA" : "RESTORE"],
    [...DATABASE, ...inputsOf(chain, "DDREST1")],
  );
}

export function regenerateStep({ session, syn2Block }: Save, lastSession: number, logs: string[]): string {
  const from = syn2Block === undefined ? [] : [`FROMCP=SYN2,FROMBLK=${syn2Block}`];
  const concatenation = logs.map((name, index) => input(index === 0 ? "DDSIIN" : "", name));
  return step(
    "ADARES",
    [`REGENERATE FROMPLOG=${session},TOPLOG=${lastSession}`, ...from],
    ["ASSOR1", "DATAR1", ...concatenation],
  );
}
