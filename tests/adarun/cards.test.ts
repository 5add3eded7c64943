import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { readAdarunCards } from "../../utilities/adarun/adarun-cards.js";
import * as is from "../../utilities/adarun/index.js";
import { readRequests } from "../../utilities/adarun/requests.js";

const START = { file: "deck", line: 1, column: 1 };
const fn = (name: string, parameters: is.ParameterTable, more = {}) =>
  is.defineFunction({ name, parameters, *run() {}, ...more });

const utility = is.defineUtility({
  name: "ADAXYZ",
  title: "A utility for these tests",
  severalFunctions: true,
  refusedFunctions: { SHRINK: "nothing shrinks here" },
  functions: [
    fn("ADAXYZ COPY", {
      FILES: is.required(is.fileList, "files", { short: "FILE" }),
      OVERWRITE: is.flag("overwrite"),
      DEVICE: is.optional(is.deviceType, "device", { short: "DE" }),
      NAME: is.optional(is.text(16), "name"),
      SIZE: is.optional(is.size, "size"),
      SLOTS: is.optional(is.positionsOf(is.integer()), "slots"),
      FIELDS: is.optional(is.quotedList(is.listOf(is.text(2))), "fields"),
      BYTES: is.optional(is.hexBytes, "bytes"),
      MODE: is.withDefault(is.oneOf("FAST", "SLOW"), "SLOW", "mode"),
      BUFNO: is.noMeaning("buffers", is.integer(1, 9)),
      NUCID: is.refused("clusters are not emulated"),
    }),
    fn("ADAXYZ DUMP", {}),
    fn("ADAXYZ PRINT", { FROM: is.required(is.rabn, "from"), TO: is.required(is.rabn, "to") }),
    fn("ADAXYZ GROW", { A: is.optional(is.size, "a"), B: is.optional(is.size, "b") }, { exactlyOne: [["A", "B"]] }),
    fn("ADAXYZ PUT", { NEW: is.flag("new") }),
    fn("ADAXYZ PUT GCB", { FILES: is.optional(is.fileList, "files") }),
    fn("ADAXYZ PUT FILES", { FILES: is.required(is.fileList, "files") }),
    fn("ADAXYZ DEFINE", {
      DBNAME: is.optional(is.text(), "name"),
      FNDEF: is.repeated(is.text(), "field"),
      FILE: is.group(is.fileNumber, "file", { CHECKPOINT: is.flag("kind"), MAXISN: is.required(is.integer(), "ISNs") }),
    }),
  ],
});

function cardsOf(text: string) {
  return text.split("\n").map((line, index) => ({ ...START, line: index + 1, text: line }));
}

function read(text: string, strict = false, of = utility) {
  const advice = [];
  const requests = readRequests(cardsOf(text), of, START, { strict, advise: (each) => advice.push(each) });
  const failures = requests.flatMap((request) => request.failures);
  const names = requests.map(({ definition }) => definition?.name);
  return { requests, names, advice, failures, values: requests[0].parameters };
}

describe("cards as the manual has them", () => {
  test.each([
    ["FILES=3,5-7,OVERWRITE", { FILES: [3, 5, 6, 7], OVERWRITE: true, MODE: "SLOW" }],
    ["FILE=1,DE=3380,", { FILES: [1], DEVICE: { name: "3380" }, OVERWRITE: false }],
    ["FILES=1,NAME='O''NEIL, J'   a remark, with an ' in it", { NAME: "O'NEIL, J" }],
    ["FILES=1,NAME=Mixed-Case", { NAME: "Mixed-Case" }],
    ["FILES=1,SIZE=30B", { SIZE: { amount: 30, unit: "blocks" } }],
    ["FILES=1,SIZE=30", { SIZE: { amount: 30, unit: "cylinders" } }],
    ["SLOTS=,4,,6,FILES=1", { SLOTS: [undefined, 4, undefined, 6] }],
    ["FILES=1,FIELDS='AA, AB'", { FIELDS: ["AA", "AB"] }],
    ["FILES=X'1F',BYTES=X'C1C2'", { FILES: [31], BYTES: Buffer.from([0xc1, 0xc2]) }],
    ["FILES=1,2,\n* a comment\nADAXYZ 3,FILES=9\nADAXYZ    OVERWRITE", { FILES: [1, 2, 3, 9], OVERWRITE: true }],
    [`FILES=1${" ".repeat(53)}00010000`, { FILES: [1] }],
    ["FILES=1, the first file", { FILES: [1] }],
  ])("COPY %s", (text, values) => {
    for (const strict of [false, true]) {
      expect(read(`ADAXYZ COPY ${text}`, strict)).toMatchObject({ values, failures: [], advice: [] });
    }
  });

  test("a function word starts a new function, even on the same card", () => {
    const { names, requests } = read("ADAXYZ TEST\nADAXYZ DUMP PRINT FROM=1,TO=2\nADAXYZ COPY FILES=1");
    expect(names).toEqual(["ADAXYZ DUMP", "ADAXYZ PRINT", "ADAXYZ COPY"]);
    expect(requests.map((request) => request.test)).toEqual([true, false, false]);
  });

  test.each([
    ["PUT NEW", "ADAXYZ PUT"],
    ["PUT GCB,FILES=1", "ADAXYZ PUT GCB"],
    ["PUT GCB FILES=1", "ADAXYZ PUT GCB"],
    ["PUT\nADAXYZ FILES=1", "ADAXYZ PUT FILES"],
  ])("%s chooses %s", (text, name) => {
    expect(read(`ADAXYZ ${text}`)).toMatchObject({ names: [name], failures: [], advice: [] });
  });

  test("an optional function word", () => {
    const of = is.defineUtility({
      name: "ADAXYZ",
      title: "",
      functions: [fn("ADAXYZ UNLOAD", { FILE: is.required(is.fileNumber, "file") }, { wordOptional: true })],
    });
    for (const text of ["ADAXYZ FILE=4", "ADAXYZ UNLOAD FILE=4"]) expect(read(text, true, of).values.FILE).toBe(4);
    expect(read("ADAXYZ UNLOAD FILE=4\nADAXYZ UNLOAD", true, of).failures[0].report.id).toBe("IRD314");
  });

  test("repeated keywords keep their order and places, and members go to the latest group", () => {
    const { values } = read(
      "ADAXYZ DEFINE FNDEF='1,AA'\nADAXYZ FILE=1,CHECKPOINT,MAXISN=5,DBNAME=X\nADAXYZ FILE=2,MAXISN=7,FNDEF='1,AB'",
    );
    expect(values).toMatchObject({
      DBNAME: "X",
      FNDEF: [
        { value: "1,AA", place: { line: 1, column: 21 } },
        { value: "1,AB", place: { line: 3, column: 30 } },
      ],
      FILE: [
        { value: 1, CHECKPOINT: true, MAXISN: 5 },
        { value: 2, CHECKPOINT: false, MAXISN: 7 },
      ],
    });
  });
});

describe("repairs", () => {
  test.each([
    "ADAXYZ PRINT FROM=1 ,TO=2",
    "ADAXYZ PRINT FROM=1, TO=2",
    "ADAXYZ PRINT FROM = 1,TO=2",
    "ADAXYZ PRINT FROM=1 TO=2",
    "   ADAXYZ PRINT FROM=1,TO=2",
    "adaxyz print from=1,to=2",
    "ADAXYZ PRINT FROM=1,\nTO=2",
    "ADAXYZ PRINT FROM=1,TO=2...",
    "ADAXYZ PRINT FROM=1,TO=2,...",
    "ADAXYZ PRINT FROM=1 , TO=2 . . .",
    "ADAXYZ PRINT ...\nADAXYZ FROM=1,TO=2",
  ])("%s is mended with a note, and refused when strict", (text) => {
    const { values, failures, advice } = read(text);
    expect({ values, failures }).toMatchObject({ values: { FROM: 1, TO: 2 }, failures: [] });
    expect(new Set(advice.map(({ severity }) => severity))).toEqual(new Set(["note"]));
    expect(read(text, true).failures).not.toEqual([]);
  });

  test("an optional parameter behind a blank stays a comment", () => {
    expect(read("ADAXYZ COPY FILES=3 OVERWRITE")).toMatchObject({
      values: { OVERWRITE: false },
      advice: [{ severity: "warning", place: { column: 21 }, message: expect.stringContaining("OVERWRITE") }],
    });
  });

  test("a parameter past column 72 is lost, with a warning", () => {
    expect(read(`${"ADAXYZ COPY".padEnd(64)}FILES=3,OVERWRITE`)).toMatchObject({
      values: { FILES: [3], OVERWRITE: false },
      advice: [{ severity: "warning", place: { column: 73 } }],
    });
  });
});

describe("errors", () => {
  test.each([
    ["ADAXYZ COPI FILES=1", 8, "COPI is not a function", "COPY?"],
    ["ADAXYZ COPY FILSE=1", 13, "FILSE is not a parameter", "FILES?"],
    ["ADAXYZ COPY FILES=1,OVERWRIT", 21, "OVERWRIT is not a parameter", "OVERWRITE?"],
    ["ADAXYZ COPY FILES=1,MODE=FAT", 26, "must be FAST or SLOW", "FAST?"],
    ["ADAXYZ COPY FILES=1,1", 19, "no file twice", ""],
    ["ADAXYZ COPY FILES=9-3", 19, "FILES=9-3 is not valid", ""],
    ["ADAXYZ COPY FILES=1,BUFNO=10", 27, "from 1 to 9", ""],
    ["ADAXYZ COPY FILES=1,NAME='OPEN", 26, "apostrophe is not closed", ""],
    ["ADAXYZ 'COPY", 8, "apostrophe is not closed", ""],
    ["ADAXYZ COPY FILES=1,NAME=A.B", 27, "expected before .B", "apostrophes"],
    ["ADAXYZ COPY FILES=1,NAME=A,NAME=B", 28, "NAME is given twice", ""],
    ["ADAXYZ COPY FILES=1,OVERWRITE=YES", 21, "takes no value", ""],
    ["ADAXYZ COPY FILES=1,NUCID=4", 21, "NUCID is not supported", ""],
    ["ADAXYZ COPY FILES=...", 19, "ellipsis for a value", "--set FILES="],
    ["ADAXYZ COPY", 8, "needs FILES", ""],
    ["ADAXYZ GROW A=1,B=2", 17, "only one of A and B", ""],
    ["ADAXYZ GROW", 8, "one of A, B", ""],
    ["ADAXYZ DEFINE MAXISN=5", 15, "must follow the FILE", ""],
    ["ADAXYZ SHRINK", 8, "nothing shrinks here", ""],
    ["ADAXZY COPY FILES=1", 1, "columns 1 to 6", "ADAXYZ"],
    ["* nothing", 1, "no function", "COPY"],
  ])("%s", (text, column, message, hint) => {
    const { failures } = read(text);
    expect(failures.map((failure) => failure.message)).toEqual([expect.stringContaining(message)]);
    expect(failures[0].details.place.column).toBe(column);
    expect(failures[0].hint).toContain(hint);
  });

  test("no text makes the reader throw, and every error has a place", () => {
    const bits = ["ADAXYZ ", "COPY", "PUT", "FILES", "FILE", "=", ",", " ", "'", "1", "-", "...", "\n", "X'", "é", "("];
    const text = fc.array(fc.constantFrom(...bits), { maxLength: 14 }).map((parts) => `ADAXYZ ${parts.join("")}`);
    const isPlaced = (cards, strict) => read(cards, strict).failures.every(({ details }) => details.place);
    fc.assert(fc.property(text, fc.boolean(), isPlaced), { seed: 7, numRuns: 500 });
  });
});

describe("ADARUN's own cards", () => {
  const context = { strict: false, system: "zos", defaults: { dbid: 10, device: "3390", svc: 249 }, advise() {} };
  const adarun = (text: string) => readAdarunCards(cardsOf(text), START, context);

  test("defaults come from the site, and DSF left out is not DSF=NO", () => {
    const { adarun: values } = adarun("ADARUN PROG=ADAREP");
    expect(values).toMatchObject({ PROGRAM: "ADAREP", DBID: 10, DEVICE: { name: "3390" }, SVC: 249, TT: 900 });
    expect([values.DSF, adarun("ADARUN DSF=NO").adarun.DSF]).toEqual([undefined, false]);
  });

  test("short forms, tuning parameters, and a later value", () => {
    expect(adarun("ADARUN DB=7,DE=3380,LBP=900K,LU=65535\nADARUN DBID=8,IDTNAME=ADABAS5B")).toMatchObject({
      adarun: { DBID: 8, DEVICE: { name: "3380" } },
      failures: [],
    });
  });

  test.each([
    ["ADASAV SAVE", "ADARUN error-3"],
    ["ADARUN DBID=70000", "ADARUN error-5"],
    ["ADARUN COLOUR=RED", "ADARUN error-5"],
    ["ADARUN NPLOG=3,DUALPLS=100", "ADARUN error-5"],
    ["ADARUN CLUSTER=SYSPLEX", "IRD319"],
    ["ADARUN PROG=(ADAREP", "ADARUN error-6"],
  ])("%s gives %s", (text, id) => expect(adarun(text).failures[0].report.id).toBe(id));
});
