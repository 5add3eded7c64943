/** The index against itself, against the address converter and against the records. */
import { isSecondary } from "../blocks/data-block.js";
import { FCB_FIELDS, usedParts } from "../blocks/fcb.js";
import { totalBlocks } from "../blocks/geometry.js";
import type { AdabasFile } from "../files/file.js";
import { nameOfCode } from "../index/index-block.js";
import { IndexSpace } from "../index/index-space.js";
import { inFcb } from "./control.js";
import { scanDataBlock } from "./data-blocks.js";
import { EntryDigest } from "./entry-digest.js";
import { type Findings, guarded, type Where } from "./finding.js";
import { TreeCheck } from "./index-trees.js";

export interface IndexCheckOptions {
  /** False if Data Storage is not at hand. The ISNs are then checked against the address converter alone. */
  readonly againstRecords?: boolean;
  /** Is told of each tree once it has been walked. */
  readonly walked?: (tree: TreeCheck) => void;
}

export function* checkIndex(file: AdabasFile, { againstRecords = true, walked }: IndexCheckOptions = {}): Findings {
  const where = inFcb(file.database, file.number, "index");
  const names = file.fieldTable.descriptors.map(({ name }) => name);
  for (const name of [...new IndexSpace(file).roots().keys()].map(nameOfCode)) {
    if (names.includes(name)) continue;
    yield { ...where, rabn: file.fcb.indexRoot, text: `${name} has a tree but is no descriptor` };
  }

  // Only the trees whose structure is sound are compared with the records.
  const sound: TreeCheck[] = [];
  for (const name of names) {
    const tree = new TreeCheck(file, name);
    let isSound = true;
    for (const finding of tree.findings()) {
      if (finding) isSound = false;
      yield finding;
    }
    if (isSound) sound.push(tree);
    walked?.(tree);
  }
  // A search for each value is slow, so it is left for the trees whose digest differs from that of the records.
  const digests = againstRecords && sound.length > 0 ? yield* digestsOfRecords(file) : undefined;
  const doubtful = sound.filter(({ name, digest }) => !digest.equals(digests?.get(name)));
  const confirmed = new Map(doubtful.map(({ name }) => [name, 0]));
  if (againstRecords && doubtful.length > 0) yield* checkRecords(file, confirmed);
  for (const { name, entries } of doubtful) {
    if (entries !== confirmed.get(name)) yield* strayEntries(file, name, againstRecords, where);
  }

  if (sound.length < names.length) return;
  const unexplained = unexplainedIndexBlocks(file, sound);
  if (unexplained === 0) return;
  const text = `the index has ${Math.abs(unexplained)} used blocks ${unexplained > 0 ? "more" : "fewer"} than are accounted for`;
  yield { ...where, offset: FCB_FIELDS.indexRoot.offset, text };
}

/** The used blocks that are neither the root, nor in one of these trees, nor emptied, nor released. */
export function unexplainedIndexBlocks(file: AdabasFile, trees: readonly { readonly blocks: number }[]): number {
  const { extents, indexRoot, releasedIndexBlocks } = file.fcb;
  const space = new IndexSpace(file);
  const used = totalBlocks(usedParts([...extents.NI, ...extents.UI]));
  const emptied = space.emptiedBlocks("NI").size + space.emptiedBlocks("UI").size;
  const inTrees = trees.reduce((sum, { blocks }) => sum + blocks, 0);
  return used - Math.sign(indexRoot) - releasedIndexBlocks - emptied - inTrees;
}

/** By descriptor. Undefined if some record cannot be read. */
function* digestsOfRecords(file: AdabasFile): Generator<undefined, Map<string, EntryDigest> | undefined> {
  const digests = new Map(file.fieldTable.descriptors.map(({ name }) => [name, new EntryDigest()]));
  for (const { rabn, block } of file.data.blocks()) {
    const { records, broken } = scanDataBlock(block, rabn);
    const [unreadable] = guarded({ area: "index", file: file.number, component: "DATA", rabn, offset: 0 }, () => {
      for (const record of records.filter((each) => !isSecondary(each))) {
        for (const { name, key } of file.valuesOf(file.records.whole(record).fields))
          digests.get(name)?.add(key, record.isn);
      }
      return [];
    });
    if (broken ?? unreadable) return undefined;
    yield undefined;
  }
  return digests;
}

/** Counts the values of the descriptors in `confirmed` that the index has. */
function* checkRecords(file: AdabasFile, confirmed: Map<string, number>): Findings {
  for (const { rabn, block } of file.data.blocks()) {
    const where = { area: "index", file: file.number, component: "DATA", rabn } as const;
    const { records, broken } = scanDataBlock(block, rabn);
    for (const record of records.filter((each) => !isSecondary(each))) {
      const { isn, offset } = record;
      yield* guarded({ ...where, offset }, function* () {
        for (const { name, key } of file.valuesOf(file.records.whole(record).fields)) {
          const count = confirmed.get(name);
          if (count === undefined) continue;
          if (file.index(name).has({ key, isn })) confirmed.set(name, count + 1);
          else yield { ...where, offset, text: `a value of ${name} in ISN ${isn} is not in the index` };
        }
      });
    }
    yield broken && { ...where, offset: broken.offset, text: broken.text };
  }
}

function* strayEntries(file: AdabasFile, name: string, againstRecords: boolean, inFile: Where): Findings {
  for (const block of file.index(name).blocks()) {
    if (!block.isNormal) continue;
    for (const { key, isn, offset } of block.entries()) {
      const where = { ...inFile, rabn: block.rabn, offset };
      if (file.addresses.get(isn) === 0) {
        yield { ...where, text: `descriptor ${name} lists ISN ${isn}, which is not in the address converter` };
      } else if (againstRecords) {
        yield* guarded(where, () => {
          const record = file.read(isn);
          const has = record && file.valuesOf(record.fields).some((own) => own.name === name && own.key.equals(key));
          return has ? [] : [{ ...where, text: `ISN ${isn} does not have this value of ${name}` }];
        });
      }
    }
  }
}
