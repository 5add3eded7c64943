import { run, testSite } from "../support/site.js";
import { adarunJob, getRecords as recordsOf, putRecords } from "../support/utility.js";

export { putRecords, recordsOf };

const CONTAINERS = ["ASSOR1", "DATAR1", "WORKR1", "TEMPR1", "SORTR1"];

export const old = (name) => `DSN=${name},DISP=SHR`;
export const fresh = (name, more = "") => `DSN=${name},DISP=(NEW,CATLG),\n//  UNIT=SYSDA,SPACE=(CYL,(1,1))${more}`;
export const DATABASE = Object.fromEntries(CONTAINERS.map((name) => [`DD${name}`, old(`TEST.${name}`)]));

export function utility(site, name, cards, files) {
  const statements = Object.entries(files).map(([file, operands]) => `//${file} DD ${operands}`);
  return run(site, adarunJob("TEST", name, cards, statements));
}

/** A site with a small database that has no file but the checkpoint file, 255. */
export async function siteWithDatabase() {
  const site = await testSite();
  const containers = CONTAINERS.map((name) => [`DD${name}`, fresh(`TEST.${name}`).replace("(1,1)", "8")]);
  const formats = CONTAINERS.map((name) => `${name.slice(0, 4)}FRM SIZE=8`);
  await utility(site, "ADAFRM", formats, Object.fromEntries(containers));
  const cards = ["DEFINE ASSOSIZE=8,DATASIZE=8,WORKSIZE=8", "FILE=255,CHECKPOINT,MAXISN=100,DSSIZE=5B"];
  const defined = await utility(site, "ADADEF", cards, DATABASE);
  if (defined.retcode !== "CC 0000") throw new Error(defined.problems);
  return site;
}

export function generate(site, parameter, output) {
  return run(site, `//TEST JOB\n//STEP EXEC PGM=IRONDATA,\n//  PARM='${parameter}'\n//SYSUT2 DD ${output}`);
}

let outputs = 0;

/** The job, with the records that it wrote if it came that far. */
export async function decompress(site, parameters, files) {
  const name = `TEST.PLAIN${++outputs}`;
  const ran = await utility(site, "ADACMP", [`DECOMPRESS ${parameters}`], { DDAUSBA: fresh(name), ...files });
  return { ...ran, records: ran.retcode.startsWith("CC 000") ? await recordsOf(site, name) : undefined };
}
