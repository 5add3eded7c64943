/** Writes an outline as a z/OS job. */
import { commentLines, deckText, listOperand, operandLines } from "../outline.js";
import type { DeckWriter, FileOutline, SequentialData, StepOutline } from "../outline.js";

const LAST_COLUMN = 71;

export const writer: DeckWriter = {
  extension: ".jcl",
  write: ({ name, comments, steps }) =>
    deckText([
      `//${name.padEnd(8)} JOB CLASS=A,MSGCLASS=X`,
      ...commentLines("//* ", comments),
      ...steps.flatMap((step, index) => stepLines(step, index === 0)),
    ]),
};

function stepLines({ name, comments, program, files = [], adarun, cards }: StepOutline, isFirst: boolean): string[] {
  const isAdarun = program === "ADARUN";
  return [
    ...(isFirst ? [] : ["//*"]),
    ...commentLines("//* ", comments),
    `//${name.padEnd(8)} EXEC PGM=${program}${isFirst ? "" : ",COND=(4,LT)"}`,
    ...files.flatMap(fileLines),
    ...(isAdarun ? ["DDPRINT", "DDDRUCK"] : ["SYSPRINT"]).flatMap((file) => dd(file, ["SYSOUT=*"])),
    ...inStream("DDCARD", adarun),
    ...inStream(isAdarun ? "DDKARTE" : "SYSIN", cards),
  ];
}

function dd(name: string, operands: readonly string[]): string[] {
  return operandLines(`//${name.padEnd(8)} DD `, "//".padEnd(14), operands, LAST_COLUMN);
}

function inStream(name: string, cards: readonly string[] | undefined): string[] {
  return cards ? [...dd(name, ["*"]), ...cards, "/*"] : [];
}

function fileLines(file: FileOutline): string[] {
  switch (file.kind) {
    case "dummy":
      return dd(file.name, ["DUMMY"]);
    case "container": {
      const { name, dataset, volume, newCylinders } = file;
      if (newCylinders === undefined) return dd(name, [`DSN=${dataset}`, "DISP=SHR"]);
      const place = ["UNIT=SYSDA", ...(volume ? [`VOL=SER=${volume}`] : []), `SPACE=(CYL,${newCylinders})`];
      return dd(name, [`DSN=${dataset}`, "DISP=(NEW,CATLG)", ...place]);
    }
    case "input":
      return file.parts.flatMap((part, index) =>
        dd(index === 0 ? file.name : "", [
          `DSN=${part.dataset}`,
          part.medium === "tape" ? "DISP=OLD" : "DISP=SHR",
          ...(part.volumes?.length ? placeOf(part) : []),
        ]),
      );
    case "output": {
      const space = file.medium === "disk" ? ["SPACE=(CYL,(10,50),RLSE)"] : [];
      const disposition = `DISP=(NEW,CATLG,${file.alwaysKept ? "CATLG" : "DELETE"})`;
      return dd(file.name, [`DSN=${file.dataset}`, disposition, ...placeOf(file), ...space]);
    }
  }
}

function placeOf({ medium, volumes, fileNumber = 1 }: SequentialData): string[] {
  return [
    medium === "tape" ? "UNIT=TAPE" : "UNIT=SYSDA",
    ...listOperand("VOL=SER=", volumes),
    ...(fileNumber > 1 ? [`LABEL=(${fileNumber},SL)`] : []),
  ];
}
