/** TSO in batch: the command in PARM, then those of SYSTSIN. */
import { Failure } from "../../datasets/failure.js";
import type { Card } from "../files.js";
import { free, planFree } from "../idcams/allocate.js";
import { FUNCTIONS, planCommand } from "../idcams/functions.js";
import { Parameters, type Action, type Planner, type Session } from "../idcams/session.js";
import { joinLines, parseLine, type Command } from "../idcams/syntax.js";
import { UserAbend, type CheckContext, type Program, type ProgramContext } from "../program.js";
import type { JoinedText } from "../system/joined-text.js";
import { canonical, shortName } from "../system/keywords.js";
import { commandAbended } from "../system/messages.js";
import { Listing, refused } from "../system/problems.js";
import type { Task } from "../task.js";
import { planCall, planRename, planSubmit } from "./commands.js";

const FAILED = 12;
const PARM_WIDTH = 70;
const MESSAGE_OPTIONS = ["MSGID", "NOMSGID", "WTPMSG", "NOWTPMSG", "PROMPT", "NOPROMPT", "INTERCOM", "NOINTERCOM"];
/** Commands of TSO/E, ISPF, RACF, DFSMShsm and Db2 that batch jobs often hold. */
const NOT_EMULATED = `
  LISTDS LISTD LISTALC LISTA LISTBC SEND STATUS CANCEL OUTPUT TIME EDIT ATTRIB TRANSMIT XMIT RECEIVE SMCOPY PRINTDS
  ALTLIB TSOLIB EXECUTIL HELP WHEN CONSOLE ISPSTART OCOPY OGET OGETX OPUT OPUTX OSHELL BPXBATCH MKDIR MOUNT UNMOUNT
  ADDUSER AU ALTUSER ALU DELUSER DU LISTUSER LU ADDGROUP AG ALTGROUP ALG DELGROUP DG LISTGRP LG CONNECT CO REMOVE
  ADDSD AD ALTDSD ALD DELDSD DD LISTDSD LD RDEFINE RDEF RALTER RALT RDELETE RDEL RLIST RL PERMIT PE SETROPTS SETR
  SEARCH SR RACDCERT HBACKDS HDELETE HLIST HMIGRATE HMIG HRECALL HRECOVER HSENDCMD HSEND DSN RUN BIND REBIND DCLGEN`
  .trim()
  .split(/\s+/);

/** Goes on after a command that fails, and ends with the last command's code. */
export const program = monitor(false);
/** IKJEFT1A and IKJEFT1B end at the first code that is not 0, and let an abend end the step. */
export const stoppingProgram = monitor(true);

/** Reads commands. It keeps the prefix, on which the meaning of later names depends. */
class Reader {
  hasEnded = false;
  private readonly planners: Record<string, Planner>;

  constructor(
    private prefix: string,
    private readonly files: CheckContext["files"],
  ) {
    const setting =
      (change: (command: Command) => void): Planner =>
      (command) => {
        change(command);
        return function* () {};
      };
    this.planners = {
      ...FUNCTIONS,
      "FREE UNALLOC": planFree,
      "SUBMIT SUB": planSubmit,
      CALL: planCall,
      "RENAME REN": planRename,
      "PROFILE PROF": setting((command) => {
        const parameters = new Parameters(command, command.parameters, {
          known: ["PREFIX PRE", "NOPREFIX NOPRE NOPREF", ...MESSAGE_OPTIONS],
        });
        const given = parameters.oneOf("PREFIX", "NOPREFIX");
        if (given) this.prefix = given === "PREFIX" ? shortName(parameters.required("PREFIX")) : "";
      }),
      "LOGOFF END": setting(() => (this.hasEnded = true)),
    };
  }

  /** Undefined for an empty line. */
  plan(line: JoinedText): { command: Command; action: Action } | undefined {
    const [clause, second] = parseLine(line);
    if (!clause) return undefined;
    const isScript = clause.kind === "command" ? /^(%|EXEC$|EX$)/.test(clause.verb) : clause.kind !== "END";
    if (isScript || second) throw refused(second ?? clause, "Running a CLIST or a REXX exec");
    const command = clause.kind === "command" ? clause : { verb: "END", parameters: [], place: clause.place };
    if (NOT_EMULATED.includes(command.verb)) throw refused(command, `The command ${command.verb}`);
    // TSO looks for any other command in the libraries of scripts.
    if (
      ["SYSEXEC", "SYSPROC"].some((file) => this.files.has(file)) &&
      !canonical(command.verb, Object.keys(this.planners))
    )
      throw refused(command, `Running ${command.verb} as a CLIST or a REXX exec`);
    return { command, action: planCommand(command, this.prefix, this.planners) };
  }
}

function readLines({ files, parameter }: CheckContext): JoinedText[] {
  const cards = files.readCards("SYSTSIN");
  const place = files.describe("SYSTSIN")?.place ?? { file: "PARM", line: 1, column: 1 };
  const pieces = parameter.match(new RegExp(`.{1,${PARM_WIDTH}}(?<! )(?! )|.+`, "g")) ?? [];
  const first = pieces.map((text, index): Card => ({ ...place, text: index < pieces.length - 1 ? `${text}+` : text }));
  return [...joinLines(first, 0), ...joinLines(cards, 0)];
}

function monitor(stops: boolean): Program {
  return {
    *run(context) {
      const listing = new Listing(context);
      const opened = listing.attempt(FAILED, () => ({
        printer: context.files.openPrinter("SYSTSPRT"),
        lines: readLines(context),
      }));
      return opened ? yield* obey(opened.lines, stops, context, new Listing(context, opened.printer)) : FAILED;
    },
    *check(context) {
      const reader = new Reader("USER", context.files);
      for (const line of readLines(context))
        if (!reader.hasEnded) new Listing(context).attempt(FAILED, () => reader.plan(line));
      context.files.require("SYSTSPRT", { kind: "print" });
    },
  };
}

function* obey(lines: readonly JoinedText[], stops: boolean, context: ProgramContext, log: Listing): Task<number> {
  const reader = new Reader(context.job.owner, context.files);
  const allocations: Session["allocations"] = new Map();
  let code = 0;
  try {
    for (const line of lines) {
      if (line.text.trim() === "") continue;
      const listing = new Listing(context, log);
      listing.print("READY", ...line.cards.map(({ text }) => text));
      const planned = listing.attempt(FAILED, () => reader.plan(line));
      if (reader.hasEnded) break;
      try {
        if (planned) yield* planned.action({ context, listing, allocations });
      } catch (error) {
        const abend = abendOf(error);
        if (abend && stops) throw error;
        if (error instanceof Failure) listing.problem(error, FAILED, planned?.command);
        else if (!abend) throw error;
        if (abend)
          listing.problem(new Failure(commandAbended(planned?.command.verb ?? "", abend)), FAILED, planned?.command);
        if (abend) return FAILED;
      }
      code = listing.code;
      if (stops && code !== 0) break;
    }
    log.print("READY", "END");
    return code;
  } finally {
    log.attempt(FAILED, () => free(allocations));
  }
}

function abendOf(error: unknown): string | undefined {
  if (error instanceof UserAbend) return `U${String(error.code).padStart(4, "0")}`;
  return error instanceof Failure && error.details.abend ? `S${error.details.abend.code}` : undefined;
}
