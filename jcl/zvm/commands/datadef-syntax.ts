import type { Node } from "ohm-js";
import { ShapeParser } from "../../shapes.js";
import { placeOf, typedWord, wordOf, type CommandLine, type Word } from "../command.js";
import { CommandFailure } from "../messages.js";
import grammar from "./datadef.ohm-bundle.js";

export interface DatadefOperand {
  readonly keyword: Word;
  readonly values: readonly Word[];
}

/** The DD name is the first group; each other one is a keyword and its values. */
const semantics = grammar.createSemantics().addOperation<Node[][]>("groups", {
  Command: (_verb, name, _commas, operands) => [[name], ...operands.children.flatMap((operand) => operand.groups())],
  Operand_pair: (keyword, _equals, value) => [[keyword, ...value.groups()[0]]],
  Operand_flag: (keyword) => [[keyword]],
  Value_list: (_open, first, _commas, rest, _close) => [[first, ...rest.children]],
  Value_single: (value) => [[value]],
});

function mendFor(before: string, after: string): string {
  if (after.startsWith(".") || /\.\s+$/.test(before)) return "Remove the blanks around the period.";
  if (/VOL\s*=\s*SER\s*$/i.test(before)) return "Type VOL=serial, without SER=.";
  if (after === "" && /,\s*$/.test(before)) return "CMS has no continuation: put the whole command on one line.";
  if (/^\w+\s*=/.test(after)) return `Put a comma before ${after.split(/\s*=/)[0]}.`;
  return "Type DATADEF ddname,DSN=name.type,MODE=A or DATADEF ddname,DSN=name,UNIT=181,VOL=serial";
}

const commands = new ShapeParser(grammar, /([!-'*+\--<>-~]+)/g, (match) =>
  (semantics(match).groups() as Node[][]).map((nodes) => nodes.map(typedWord)),
);

export function parseDatadef(line: CommandLine): { name: Word; operands: DatadefOperand[] } {
  const groups = commands.parse(line.text, (failure) => {
    const offset = failure.getRightmostFailurePosition();
    const expected = failure.getExpectedText().replace("end of input", "a comma or the end of the command");
    const hint = mendFor(line.text.slice(0, offset), line.text.slice(offset));
    return new CommandFailure("definition", `DATADEF syntax error: expected ${expected}`, hint, placeOf(line, offset));
  });
  const [name, ...operands] = groups.flatMap((words) => {
    const [keyword, ...values] = words.map((word) => wordOf(line, word));
    return keyword ? [{ keyword, values }] : [];
  });
  if (!name) throw new Error("the grammar requires a DD name");
  return { name: name.keyword, operands };
}
