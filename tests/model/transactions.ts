/** Draws transactions: what they change in the model, and the IRONUSER statements that do the same. */
import type { Dice } from "../support/dice.js";
import { FILES, type Change, type Row, type State } from "./model.js";

export class TransactionDrawer {
  private nextKey = 0;

  constructor(private readonly dice: Dice) {}

  private newRow(): Row {
    const { dice } = this;
    const AA = [...String(this.nextKey++).padStart(6, "0")]
      .map((digit) => "QWERTYUIOP"[Number(digit)])
      .reverse()
      .join("");
    const AD = Array.from({ length: dice.below(3) }, () => dice.word(1 + dice.below(2)));
    return {
      AA,
      AB: dice.word(dice.below(3)),
      AC: dice.below(41) - 20,
      AD,
      AE: dice.word(1).repeat(dice.pick([0, 5, 250])),
    };
  }

  /** The changes of one transaction on `state`, with their statements. They stay clear of the `held` records. */
  draw(state: State, held: Change[] = []): { changes: Change[]; statements: string[] } {
    const { dice } = this;
    const [changes, statements]: [Change[], string[]] = [[], []];
    for (let count = 1 + dice.below(5); count > 0; count--) {
      const [file, isn] = [dice.pick(FILES), 1 + dice.below(dice.pick([12, 12, 2000]))];
      if (held.some((each) => each.file === file && each.isn === isn)) continue;
      const before = changes.findLast((each) => each.file === file && each.isn === isn) ?? {
        row: state[file].rows[isn],
      };
      const drawn = this.newRow();
      const row =
        before.row && dice.below(3) === 0
          ? undefined
          : { ...drawn, AD: [...drawn.AD, ...(before.row?.AD.slice(drawn.AD.length) ?? [])] };
      const fields = row && [
        `AA='${row.AA}'`,
        `AB='${row.AB}'`,
        `AC=${row.AC}`,
        ...drawn.AD.map((value, index) => `AD(${index + 1})='${value}'`),
        `AE='${row.AE}'`,
      ];
      statements.push(
        `${!row ? "DELETE" : before.row ? "UPDATE" : "STORE"} ${[`FILE=${file}`, `ISN=${isn}`, ...(fields ?? [])].join(",")}`,
      );
      changes.push({ file, isn, row });
    }
    return { changes, statements };
  }
}
