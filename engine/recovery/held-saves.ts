/** Puts the pieces of each save together, and reads every block against its checksum. */
import { createHash } from "node:crypto";
import type { Gcb } from "../../adabas/blocks/gcb.js";
import { decodeDescription, type SaveHeader } from "../../adabas/save/header.js";
import { SaveReader } from "../../adabas/save/reader.js";
import { type SavePart, scanSave } from "../../adabas/save/scanner.js";
import { Failure } from "../../datasets/failure.js";
import { attempt, readable, type Sequential } from "./media.js";
import type { StoredData } from "./results.js";

export interface HeldSave {
  /** The same for all copies of it. */
  readonly key: string;
  /** Its `createdAt` is that of the state that it holds, also if MERGE wrote it later. */
  readonly header: SaveHeader;
  readonly merged: boolean;
  readonly gcb: Gcb;
  readonly data: readonly StoredData[];
  readonly fault: string | undefined;
}

interface Piece {
  readonly data: Sequential;
  readonly number: number;
}

export function surveySaves(all: readonly Sequential[], dbid: number): { saves: HeldSave[]; unreadable: Sequential[] } {
  const unreadable: Sequential[] = [];
  const groups: { description: Buffer; pieces: Piece[] }[] = [];
  for (const data of all) {
    const first = readable(() => {
      const [scanned] = scanSave([partOf(data)]);
      return scanned;
    });
    if (first?.kind !== "start") {
      unreadable.push(data);
      continue;
    }
    const piece = { data, number: first.start.piece };
    const group = groups.find(({ description }) => description.equals(first.description));
    if (group) group.pieces.push(piece);
    else groups.push({ description: first.description, pieces: [piece] });
  }
  const saves = groups
    .filter(({ description }) => readable(() => decodeDescription(description))?.gcb.dbid === dbid)
    .flatMap(({ description, pieces }) => copiesOf(pieces).map((copy) => verified(copy, description)));
  return { saves: saves.sort((one, other) => one.header.createdAt - other.header.createdAt), unreadable };
}

/** The first copy takes a sound one of each piece, from whichever of TWOCOPIES's tapes has it. */
function copiesOf(pieces: readonly Piece[]): Piece[][] {
  const hasTwins = new Set(pieces.map(({ number }) => number)).size < pieces.length;
  const damaged = pieces.filter(({ data }) => hasTwins && faultIn(scanSave([partOf(data)])));
  const copies: Piece[][] = [];
  for (const piece of [...pieces.filter((each) => !damaged.includes(each)), ...damaged]) {
    const lacking = copies.find((copy) => copy.every(({ number }) => number !== piece.number));
    if (lacking) lacking.push(piece);
    else copies.push([piece]);
  }
  return copies.map((copy) => copy.sort((one, other) => one.number - other.number));
}

function verified(pieces: readonly Piece[], description: Buffer): HeldSave {
  const parts = pieces.map(({ data }) => partOf(data));
  const reader = new SaveReader(parts, "");
  const fault = faultIn(reader.runs([{ what: "a restore", ranges: "all" }]));
  const { createdAt, dsidTime, kind } = reader.header;
  const header = { ...reader.header, createdAt: dsidTime || createdAt };
  const merged = kind !== "unloaded DSIM" && header.createdAt !== createdAt;
  const key = createHash("sha256").update(description).digest("hex");
  return { key, header, merged, gcb: reader.gcb, data: pieces.map(({ data }) => data.place), fault };
}

function faultIn(reading: Iterable<unknown>): string | undefined {
  const outcome = attempt(() => {
    for (const each of reading) void each;
  });
  return outcome instanceof Failure ? outcome.message : undefined;
}

function partOf({ place, records }: Sequential): SavePart {
  return { label: place.dataset, records };
}
