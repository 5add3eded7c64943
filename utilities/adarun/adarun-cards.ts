/** Reads ADARUN's own cards. Their errors take ADARUN's ids. */
import { findDeviceType } from "../../datasets/devices.js";
import { Failure, type Message, type Place } from "../../datasets/failure.js";
import type { Card } from "../files.js";
import type { CheckContext } from "../program.js";
import { ADARUN_PARAMETERS, type AdarunParameters } from "./adarun-parameters.js";
import { bind } from "./binding.js";
import { readStatements } from "./card-reader.js";
import { defineFunction } from "./define.js";
import * as messages from "./messages.js";
import { Vocabulary } from "./vocabulary.js";

export interface AdarunStatement {
  readonly adarun: AdarunParameters;
  readonly failures: readonly Failure[];
  placeOf(keyword?: string): Place;
}

type Reading = Pick<CheckContext, "strict" | "advise" | "defaults" | "system">;

const vocabulary = new Vocabulary({
  name: "ADARUN",
  functions: [defineFunction({ name: "ADARUN", parameters: ADARUN_PARAMETERS, *run() {} })],
});

/** The steps of a deck mostly repeat their ADARUN cards. These are the last cards that gave no cause for a word. */
let flawless: { readonly key: string; readonly adarun: AdarunParameters } | undefined;

export function readAdarunCards(cards: readonly Card[], start: Place, context: Reading): AdarunStatement {
  const { strict, defaults, system } = context;
  const key = JSON.stringify([
    strict,
    system,
    defaults.dbid,
    defaults.device,
    defaults.svc,
    cards.map(({ text }) => text),
  ]);
  if (flawless?.key === key) {
    return {
      adarun: flawless.adarun,
      failures: [],
      placeOf: (keyword) => readAnew(cards, start, context).placeOf(keyword),
    };
  }
  let hasAdvice = false;
  const advise: Reading["advise"] = (advice) => {
    hasAdvice = true;
    context.advise(advice);
  };
  const statement = readAnew(cards, start, { strict, defaults, system, advise });
  if (!hasAdvice && statement.failures.length === 0) flawless = { key, adarun: statement.adarun };
  return statement;
}

function readAnew(cards: readonly Card[], start: Place, context: Reading): AdarunStatement {
  const [statement] = readStatements(cards, vocabulary, start, context);
  if (!statement) throw new Error("the card reader gave no statement");
  const rules = { owner: "ADARUN", table: ADARUN_PARAMETERS, lastWins: true };
  const { parameters, places, failures } = bind(statement.entries, statement.place, rules, context);
  const adarun = Object.assign(parameters, {
    DBID: parameters.DBID ?? context.defaults.dbid,
    DEVICE: parameters.DEVICE ?? findDeviceType(context.defaults.device),
    SVC: parameters.SVC ?? context.defaults.svc,
    given: new Set(places.keys()),
  }) as unknown as AdarunParameters;
  const placeOf = (keyword: string = ""): Place => places.get(keyword) ?? statement.place;
  const conflicts = brokenRules(adarun, context.system).map(
    ([keyword, rule]) => new Failure(messages.parametersConflict(rule), { place: placeOf(keyword) }),
  );
  const clusters = [(adarun.CLUSTER ?? "NO") !== "NO" && "CLUSTER", adarun.NUCID > 0 && "NUCID"]
    .filter((keyword) => keyword !== false)
    .map(
      (keyword) => new Failure(messages.notEmulated(keyword, "clusters are not emulated"), { place: placeOf(keyword) }),
    );
  const all = [...statement.failures, ...failures, ...conflicts, ...clusters];
  return { adarun, placeOf, failures: all.map(({ report, details }) => new Failure(asAdarunError(report), details)) };
}

function brokenRules(adarun: AdarunParameters, system: Reading["system"]): [keyword: string, rule: string][] {
  const dual = ["DUALPLS", "DUALPLD", "DUALCLS", "DUALCLD", "UEX2"].find((keyword) => adarun.given.has(keyword));
  const rules: [isBroken: unknown, keyword: string, rule: string][] = [
    [system === "zos" && adarun.SVC < 200, "SVC", "on z/OS, SVC must be from 200 to 255"],
    [adarun.NPLOG === 1, "NPLOG", "NPLOG must be 0, or from 2 to 8"],
    [adarun.NCLOG === 1, "NCLOG", "NCLOG must be 0, or from 2 to 8"],
    [adarun.NPLOG > 1 && dual, "NPLOG", `NPLOG cannot be given with ${dual}`],
    [adarun.UEX2 && adarun.UEX12, "UEX12", "only one of UEX2 and UEX12 may be given"],
  ];
  return rules.filter(([isBroken]) => isBroken).map(([, keyword, rule]) => [keyword, rule]);
}

function asAdarunError(message: Message): Message {
  const { id, text } = message;
  if (id === messages.notEmulated.id) return message;
  if (id === messages.wrongCardName.id) return messages.notAdarunCard(text);
  return id === messages.cardSyntax.id ? messages.badAdarunSyntax(text) : messages.badAdarunParameter(text);
}
