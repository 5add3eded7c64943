/** How a file takes its blocks into use, and how it grows when they run out. */
import { Failure } from "../../datasets/failure.js";
import { DATA_HEADER_BYTES } from "../blocks/data-block.js";
import { componentOf, type Extent, type ExtentKind, unusedExtent } from "../blocks/fcb.js";
import { blocksIn, type Container, type RabnRange, totalBlocks } from "../blocks/geometry.js";
import { noSpace } from "../messages.js";
import { longestFirst, rangeOf, suitableRanges } from "../space/allocation.js";
import type { AdabasFile } from "./file.js";

type BlockKind = "NI" | "UI" | "DS";

const LARGEST_GROWTH = 1_000_000;
const CAPS = {
  DS: { field: "maxDataGrowth", least: 6 },
  NI: { field: "maxNormalIndexGrowth", least: 6 },
  UI: { field: "maxUpperIndexGrowth", least: 15 },
} as const;

/** Takes up to `most` unused blocks in a row, at least one. What they hold is left over from earlier owners. */
export function takeBlocks(file: AdabasFile, kind: BlockKind, most = 1): RabnRange {
  const hasRoom = (extent: Extent): boolean => extent.firstUnused <= extent.last;
  if (!file.fcb.extents[kind].some(hasRoom)) grow(file, kind);
  const extents = file.fcb.extents[kind];
  const index = extents.findIndex(hasRoom);
  const extent = extents[index] as Extent;
  const taken = rangeOf(extent.firstUnused, Math.min(most, extent.last - extent.firstUnused + 1));
  file.setExtents(kind, extents.with(index, { ...extent, firstUnused: taken.last + 1 }));
  return taken;
}

/** Whether the Data Storage blocks that the file could still take hold this many bytes. */
export function hasSpareData(file: AdabasFile, bytes: number): boolean {
  const { database, fcb } = file;
  const bytesIn = (ranges: readonly RabnRange[]): number =>
    ranges.reduce((sum, range) => sum + blocksIn(range) * database.geometry.DATA.blockSize(range.last), 0);
  const own = bytesIn(fcb.extents.DS.map(({ firstUnused, last }) => ({ first: firstUnused, last })));
  return own >= bytes || own + bytesIn(suitableRanges(database, "DATA", suitsData(file))) >= bytes;
}

/** Undoes the end of the latest `takeBlocks` of this kind. */
export function giveBack(file: AdabasFile, kind: BlockKind, unused: RabnRange): void {
  if (blocksIn(unused) <= 0) return;
  const extents = file.fcb.extents[kind].map((extent) =>
    extent.first <= unused.first && extent.firstUnused === unused.last + 1
      ? { ...extent, firstUnused: unused.first }
      : extent,
  );
  file.setExtents(kind, extents);
}

/** The blocks wanted by a part that has `blocks` now, when `used` of the `expected` ISNs are taken. */
export function growthTarget(blocks: number, expected: number, used: number): number {
  const forTheRest = used > 0 ? ((expected - used) * blocks) / used : Infinity;
  return Math.floor(Math.min(Math.max(Math.min(2 * blocks, forTheRest), blocks / 8 + 10), LARGEST_GROWTH));
}

function grow(file: AdabasFile, kind: BlockKind): void {
  const { fcb, database } = file;
  const extents = fcb.extents[kind];
  const cap = fcb[CAPS[kind].field] === 0 ? Infinity : Math.max(fcb[CAPS[kind].field], CAPS[kind].least);
  const before = fcb.minIsn - 1;
  const target = Math.min(cap, growthTarget(totalBlocks(extents), file.maxIsn - before, file.topIsn - before));
  const free = suitableRanges(database, componentOf(kind), kind === "DS" ? suitsData(file) : undefined);
  const adjoining = free.find((range) => extents.some((extent) => adjoins(file, kind, extent, range)));
  const range = adjoining
    ? rangeOf(adjoining.first, Math.min(target, blocksIn(adjoining)))
    : pick(file, kind, free, target, Math.min(cap, (9 * target) / 8));
  addRange(file, kind, range);
}

/** Adds a quarter to an address converter, or `atLeast` blocks if that is more and can be had. */
export function growAddressConverter(file: AdabasFile, kind: "AC" | "AC2", atLeast: number): void {
  const blocks = totalBlocks(file.fcb.extents[kind]);
  const target = Math.max(1, atLeast, Math.ceil(blocks / 4));
  addRange(file, kind, pick(file, kind, file.database.freeSpace.ranges("ASSO"), target, blocks * 0.28));
}

/** The containers on which the file's Data Storage may grow. */
export function suitsData(file: AdabasFile): (container: Container) => boolean {
  const { fcb, database } = file;
  const first = fcb.extents.DS[0];
  const device = first && !fcb.mixedDataDevices ? database.geometry.DATA.containerOf(first.first).device : undefined;
  return (container) =>
    container.blockSize - DATA_HEADER_BYTES >= fcb.maxRecordLength &&
    (!device || container.device.name === device.name);
}

/** A range of `target` to `whole` blocks is taken whole, a longer one is cut, and failing both the longest will do. */
function pick(file: AdabasFile, kind: ExtentKind, free: RabnRange[], target: number, whole: number): RabnRange {
  const enough = free.filter((range) => blocksIn(range) >= target);
  const range =
    enough.find((candidate) => blocksIn(candidate) <= whole) ??
    (enough[0] ? rangeOf(enough[0].first, target) : longestFirst(free)[0]);
  if (!range) throw new Failure(noSpace(componentOf(kind), `more ${kind} of file ${file.number}`, target, 0));
  return range;
}

function adjoins(file: AdabasFile, kind: ExtentKind, extent: RabnRange, range: RabnRange): boolean {
  const container = file.database.geometry[componentOf(kind)].containerOf(range.first);
  return extent.last + 1 === range.first && range.first !== container.first;
}

function addRange(file: AdabasFile, kind: ExtentKind, range: RabnRange): void {
  const extents = file.fcb.extents[kind];
  // An ISN's place depends on all the blocks before it, so an address converter grows only at its end.
  const from = kind === "AC" || kind === "AC2" ? extents.length - 1 : 0;
  const index = extents.findIndex((extent, position) => position >= from && adjoins(file, kind, extent, range));
  const extended = extents[index];
  file.database.atomically(() => {
    file.database.freeSpace.take(componentOf(kind), range);
    file.setExtents(
      kind,
      extended ? extents.with(index, { ...extended, last: range.last }) : [...extents, unusedExtent(range)],
    );
  });
}
