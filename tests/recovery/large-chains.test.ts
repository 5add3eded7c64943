/** Saves in several pieces, long chains and sparse logs: the plan's job must cope with them in every dialect. */
import { describe, expect, test } from "@jest/globals";
import type { RecoveryPlan, Site } from "../../engine/index.js";
import { DIALECT_NAMES } from "../../jcl/dialect.js";
import { afterDisaster, beside, contents, FULL, History, once, rest, saveDeck } from "../merge/support.js";
import { containers, DUAL_LOGS, operate, startNucleus, userDeck } from "../support/nucleus.js";
import { onDisk, runWell, testSite } from "../support/site.js";
import { newTape, utilityDeck } from "../adares/support.js";

const used = ({ chain }: RecoveryPlan) => chain.filter(({ status, dsid }) => status === "used" && dsid);

async function recovered(original: Site, dialect) {
  const site = await afterDisaster(original);
  const plan = await site.planRecovery({ dialect });
  await runWell(site, { file: plan.job!.file, content: plan.job!.deck }, { strict: true });
  return { plan, found: await contents(site) };
}

async function saveOnDrives(site: Site, name: string, card: string, drives: number) {
  const outputs = Array.from({ length: drives }, (_, index) => newTape(`DDSAVE${index + 1}`, `${name}.P${index + 1}`));
  const files = [containers("ASSOR1", "DATAR1", "WORKR1"), ...outputs];
  await runWell(site, utilityDeck("ADASAV", `${card},DRIVES=${drives}`, files, "DSF=YES"));
}

async function work(site: Site, seed: number) {
  await startNucleus(site, "PLOGRQ=NO,DSF=YES");
  await runWell(site, userDeck(`WORKLOAD FILE=1,SEED=${seed},TRANSACTIONS=5`));
  await operate(site, "ADAEND");
}

describe("a full save and a delta, each from two drives, on small tapes", () => {
  const saved = once(async () => {
    const site = await testSite("starter", { tapeBytes: 256 * 1024 });
    const copies = [containers("ASSOR1", "DATAR1", "WORKR1"), rest(FULL)];
    const cards = "RESTORE FMOVE=1,2,3,NEWFILES=4,5,6";
    await runWell(site, utilityDeck("ADASAV", cards, copies, "DSF=YES"));
    await saveOnDrives(site, "FULL", "SAVE", 2);
    await work(site, 1);
    await saveOnDrives(site, "DELTA", "SAVE DELTA", 2);
    return site;
  });

  test.each(DIALECT_NAMES)("are restored under %s, cataloged or not", async (dialect) => {
    const site = await (await saved()).copy();
    await onDisk(site, ({ catalog }) => ["FULL.P1", "DELTA.P2"].forEach((name) => catalog.remove(name)));
    const { plan, found } = await recovered(site, dialect);
    expect(used(plan).map(({ data }) => data.length)).toEqual([2, 2]);
    expect(used(plan)[0].data.map(({ volumes }) => volumes.length > 1)).toEqual([true, true]);
    expect(found).toEqual(await contents(await saved()));
  });

  test("are passed over when a later volume is gone", async () => {
    const site = await (await saved()).copy();
    const pieces = await site.listDatasets("FULL");
    await onDisk(site, ({ tapes }) => tapes.remove(pieces.find(({ volumes }) => volumes.length > 1)!.volumes[1]));
    const { plan, found } = await recovered(site, "zos");
    expect(plan.chain.map(({ dsid, status }) => `${dsid} ${status}`)).toEqual([
      "1/0 used",
      "2/0 unusable",
      "2/1 unusable",
    ]);
    expect(plan.loss?.cause).toBe("gap");
    expect(found).toEqual(await contents(await testSite("starter")));
  });
});

describe("eleven deltas, of which the ninth has two pieces", () => {
  const saved = once(async () => {
    const site = await testSite("starter");
    for (let number = 1; number <= 11; number++) {
      if (number >= 8) await work(site, number);
      await saveOnDrives(site, `D${number}`, "SAVE DELTA", number === 9 ? 2 : 1);
    }
    return site;
  });

  test.each(DIALECT_NAMES)("are restored under %s", async (dialect) => {
    const { plan, found } = await recovered(await saved(), dialect);
    expect([used(plan).length, plan.recoversTo!.dsid, plan.loss]).toEqual([12, "1/11", null]);
    expect(found).toEqual(await contents(await saved()));
  });
});

describe("PLOGRQ=SEL", () => {
  async function selective() {
    const history = new History(await testSite("starter"));
    await startNucleus(history.site, `${DUAL_LOGS},DSF=YES,PLOGRQ=SEL`);
    return history;
  }

  test.each(["SAVE", "SAVE DELTA"])("the plan ends at an online %s, and says that later work is lost", async (card) => {
    const history = await selective();
    const { site, states } = history;
    await history.online("ONLINE", card);
    await runWell(site, history.workload(10));
    const { plan, found } = await recovered(site, "zos");
    expect(plan.recoversTo!.transactions).toBe(0);
    expect(plan.loss).toMatchObject({ cause: "gap", reason: expect.stringContaining("logged only its online saves") });
    expect(found).toEqual(states.ONLINE);
    expect(found).not.toEqual(await contents(site));
  });

  test("the transactions that were logged during a lost save are not applied to an older one", async () => {
    const history = await selective();
    const { site } = history;
    await runWell(site, history.workload(10));
    await runWell(site, beside(saveDeck("ONLINE"), history.workload(6)));
    await operate(site, "ADAEND");
    const [{ volumes }] = await site.listDatasets("ONLINE");
    await onDisk(site, ({ tapes }) => tapes.remove(volumes[0]));
    const { plan, found } = await recovered(site, "zos");
    expect([plan.recoversTo!.dsid, plan.recoversTo!.transactions, plan.loss?.cause]).toEqual(["1/0", 0, "gap"]);
    expect(found).toEqual(await contents(await testSite("starter")));
  });

  test("a session without a save is a gap before the next, fully logged one", async () => {
    const history = await selective();
    const { site } = history;
    await runWell(site, history.workload(10));
    await operate(site, "ADAEND");
    await startNucleus(site);
    await runWell(site, history.workload(10));
    const { plan, found } = await recovered(site, "zos");
    expect(plan.loss).toMatchObject({ cause: "gap", transactions: 10 });
    expect(found).toEqual(await contents(await testSite("starter")));
  });
});
