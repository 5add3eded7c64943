/** Draws ADADBS functions and utility runs, each with its step and the state that it leaves. */
import type { Dice } from "../support/dice.js";
import { DATABASE, step } from "./machine-room.js";
import { FILES, type State } from "./model.js";

export const SERVICES = [
  "ALLOCATE",
  "DEALLOCATE",
  "DSREUSE",
  "ISNREUSE",
  "RENAME",
  "MODFCB",
  "DELFN",
  "RELEASE",
  "REFRESH",
];

export function drawService(kind: string, file: number, before: State, dice: Dice) {
  const cards = {
    ALLOCATE: [`ALLOCATE FILE=${file},${dice.pick(["AC", "DS", "NI", "UI"])}SIZE=${1 + dice.below(3)}B`],
    DEALLOCATE: [`ALLOCATE FILE=${file},DSSIZE=3B`, `DEALLOCATE FILE=${file},DSSIZE=2B`],
    DSREUSE: [`DSREUSE FILE=${file},MODE=${dice.pick(["ON", "OFF"])},RESET`],
    ISNREUSE: [`ISNREUSE FILE=${file},MODE=${dice.pick(["ON", "OFF"])}`],
    RENAME: [`RENAME FILE=${file},NAME=${dice.word(5)}`],
    MODFCB: [`MODFCB FILE=${file},DATAPFAC=${1 + dice.below(60)}`],
    DELFN: ["DELFN", "UNDELFN"].map((verb) => `${verb} FILE=${file},FIELDLIST='AE'`),
    RELEASE: [`RELEASE FILE=${file},DESCRIPTOR='AB'`],
    REFRESH: [`REFRESH FILE=${file}`],
  }[kind]!;
  const state = structuredClone(before);
  if (kind === "RELEASE") state[file].indexesAB = false;
  if (kind === "REFRESH") state[file].rows = {};
  return { deck: step("ADADBS", cards), state };
}

/** An invert if a file lacks its index, and else a reorder or a mass update. */
export function drawUtility(before: State, dice: Dice) {
  const state = structuredClone(before);
  const file = FILES.find((each) => !state[each].indexesAB) ?? dice.pick(FILES);
  const [isn] = Object.keys(state[file].rows).map(Number);
  const [files, sizes] = [[...DATABASE, "TEMPR1", "SORTR1"], "TEMPSIZE=1,SORTSIZE=1"];
  let deck = step(
    "ADAORD",
    [`${dice.pick(["REORFILE", "REORFASSO", "REORFDATA"])} FILE=${file}`],
    [...DATABASE, "//DDFILEA DD SPACE=(CYL,1)"],
  );
  if (!state[file].indexesAB) {
    deck = step("ADAINV", [`INVERT FILE=${file},FIELD='AB'`, sizes], files);
    state[file].indexesAB = true;
  } else if (isn !== undefined && dice.below(2) === 0) {
    deck = step("ADALOD", [`UPDATE FILE=${file},DELISN=${isn}`, sizes], files);
    Reflect.deleteProperty(state[file].rows, isn);
  }
  return { deck, state };
}
