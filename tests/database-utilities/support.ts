import type { Database } from "../../adabas/database.js";
import type { Site } from "../../engine/index.js";
import { inDatabase as inDatabaseOn } from "../support/database.js";
import { run, testSite } from "../support/site.js";
import { adarunJob, well } from "../support/utility.js";

export { well };

export const CONTAINERS = ["ASSOR1", "DATAR1", "WORKR1", "TEMPR1", "SORTR1"];

export const old = (...names: string[]) => Object.fromEntries(names.map((name) => [name, `DSN=T.${name},DISP=SHR`]));
export const fresh = (name: string, cylinders: number, volume = "WORK01") => ({
  [name]: `DSN=T.${name},DISP=(NEW,CATLG,CATLG),\n//  UNIT=SYSALLDA,VOL=SER=${volume},SPACE=(CYL,(${cylinders},1))`,
});

/** `files` has the logical names without their DD. Cards get the utility's name. */
export function utility(site: Site, name: string, cards: string[], files = old(...CONTAINERS), adarun = "") {
  const statements = Object.entries(files).map(([file, operands]) => `//DD${file} DD ${operands}`);
  return run(site, adarunJob("TEST", name, cards, statements, adarun));
}

export const CHECKPOINT_CARD = "FILE=19,CHECKPOINT,MAXISN=100,DSSIZE=5B";

export async function formattedSite() {
  const site = await testSite("empty");
  const files = Object.assign({}, ...CONTAINERS.map((name) => fresh(name, 10)));
  const cards = CONTAINERS.map((name) => `${name.slice(0, 4)}FRM SIZE=10`);
  await well(utility(site, "ADAFRM", cards, files));
  return site;
}

let defined: Promise<Site> | undefined;

/** Database 10 on 3390 containers of ten cylinders each. */
export async function definedSite() {
  defined ??= formattedSite().then(async (site) => {
    await well(utility(site, "ADADEF", ["DEFINE ASSOSIZE=10,DATASIZE=10,WORKSIZE=10,MAXFILES=20", CHECKPOINT_CARD]));
    return site;
  });
  return (await defined).copy();
}

export const inDatabase = <Result>(site: Site, action: (database: Database) => Result) =>
  inDatabaseOn(site, action, "T");

/** Compresses lines of text, as fixed records, into T.EBAND. */
export async function compress(site: Site, definitions: string[], lines: string[]) {
  await site.putDataset("T.INPUT", Buffer.from(lines.join("\n")), { recfm: "FB", lrecl: lines[0].length });
  const files = { EBAND: "DSN=T.INPUT,DISP=SHR", AUSBA: fresh("EBAND", 5).EBAND, FEHL: "DUMMY" };
  await well(utility(site, "ADACMP", ["COMPRESS", ...definitions.map((text) => `FNDEF='${text}'`)], files));
}

export function load(site: Site, ...cards: string[]) {
  return utility(site, "ADALOD", cards, old(...CONTAINERS, "EBAND"));
}

/** The bytes of each block in a dump. */
export function dumpedBlocks(listing: string): Buffer[] {
  const bytesOf = (block: string) => [...block.matchAll(/^[0-9A-F]{4} {2}([0-9A-F ]+?) +\*/gm)].map((line) => line[1]);
  const blocks = listing.split(/^\w{4} RABN \d{8}/m).slice(1);
  return blocks.map((block) => Buffer.from(bytesOf(block).join("").replaceAll(" ", ""), "hex"));
}
