/**
 * What utilities have changed in a file since the last full or delta save. Most of them mark a whole part of the file
 * in its FCB. Those that change few blocks enter them in the FCB's change list, whose entries are:
 *
 *   offset  bytes  field
 *        0      4  first RABN, with the top bit set for Data Storage; 0 ends the list
 *        4      4  last RABN
 *
 * When the list overflows, the ranges that lie closest together are joined, so the next delta takes more than it must.
 */
import { EMPTY_FCB, type ExtentKind, type Fcb, type FileRange, usedRanges } from "../blocks/fcb.js";
import { COMPONENTS, type ComponentRange } from "../blocks/geometry.js";
import type { AdabasFile } from "../files/file.js";

const ENTRY_BYTES = 8;
const DATA_BIT = 0x80000000;

const MARKS = {
  AC: "utilityChangedAddresses",
  AC2: "utilityChangedAddresses",
  UI: "utilityChangedIndex",
  NI: "utilityChangedIndex",
  DS: "utilityChangedData",
} as const satisfies Record<ExtentKind, keyof Fcb>;

/** The FCB fields of a file that no utility has changed. */
export const NO_UTILITY_CHANGES = {
  utilityChangedData: false,
  utilityChangedAddresses: false,
  utilityChangedIndex: false,
  utilityChangeList: EMPTY_FCB.utilityChangeList,
} as const;

/** The used blocks that the next delta save must take for utilities' sake, in the order of `usedRanges`. */
export function utilityChangedRanges(fcb: Fcb): FileRange[] {
  const listed = listedChanges(fcb);
  return usedRanges(fcb).flatMap((used) => (fcb[MARKS[used.kind]] ? [used] : partsWithin(used, listed)));
}

/** Adds to the change list. Blocks that are not the file's own, or that a mark covers, are left out. */
export function listUtilityChanges(file: AdabasFile, changed: readonly ComponentRange[]): void {
  const { fcb } = file;
  const unmarked = usedRanges(fcb).filter(({ kind }) => !fcb[MARKS[kind]]);
  const ranges = unmarked.flatMap((used) => partsWithin(used, [...listedChanges(fcb), ...changed]));
  const list = Buffer.alloc(fcb.utilityChangeList.length);
  for (const [index, { component, first, last }] of compressed(ranges, list.length / ENTRY_BYTES).entries()) {
    list.writeUInt32BE(first + (component === "DATA" ? DATA_BIT : 0), index * ENTRY_BYTES);
    list.writeUInt32BE(last, index * ENTRY_BYTES + 4);
  }
  file.updateFcb({ utilityChangeList: list, changedSinceSave: true });
}

export function listedChanges({ utilityChangeList: list }: Fcb): ComponentRange[] {
  const ranges: ComponentRange[] = [];
  for (let at = 0; at < list.length && list.readUInt32BE(at) !== 0; at += ENTRY_BYTES) {
    const first = list.readUInt32BE(at);
    const component = first >= DATA_BIT ? "DATA" : "ASSO";
    ranges.push({ component, first: first % DATA_BIT, last: list.readUInt32BE(at + 4) });
  }
  return ranges;
}

function partsWithin(used: FileRange, ranges: readonly ComponentRange[]): FileRange[] {
  return ranges
    .filter(({ component }) => component === used.component)
    .map(({ first, last }) => ({ ...used, first: Math.max(first, used.first), last: Math.min(last, used.last) }))
    .filter(({ first, last }) => first <= last);
}

/** Sorts and joins the ranges, and then closes the smallest gaps until no more than `most` are left. */
function compressed(ranges: readonly ComponentRange[], most: number): ComponentRange[] {
  const order = ({ component }: ComponentRange): number => COMPONENTS.indexOf(component);
  const sorted = ranges.toSorted((a, b) => order(a) - order(b) || a.first - b.first);
  const apart = joined(sorted, (previous, range) => range.first <= previous.last + 1);
  const gaps = apart.flatMap((range, index) => {
    const previous = apart[index - 1];
    return previous?.component === range.component ? [{ before: range, blocks: range.first - previous.last }] : [];
  });
  const smallest = gaps.sort((a, b) => a.blocks - b.blocks).slice(0, Math.max(0, apart.length - most));
  const closed = new Set(smallest.map(({ before }) => before));
  return joined(apart, (_, range) => closed.has(range));
}

function joined(
  sorted: readonly ComponentRange[],
  joins: (previous: ComponentRange, range: ComponentRange) => boolean,
): ComponentRange[] {
  const result: ComponentRange[] = [];
  for (const range of sorted) {
    const previous = result.at(-1);
    if (previous?.component !== range.component || !joins(previous, range)) result.push(range);
    else result[result.length - 1] = { ...previous, last: Math.max(previous.last, range.last) };
  }
  return result;
}
