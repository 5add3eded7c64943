import { defineMessage } from "../../datasets/failure.js";

export const workOverflow = defineMessage("ADAN04", () => "the nucleus ends abnormally because Work has overflowed", {
  meaning: "Work cannot hold the changed blocks and the open transactions.",
  action: "Start the nucleus again, end it normally, and define a larger Work with ADADEF NEWWORK.",
});

export const tooMuchForWork = defineMessage("IRD564", () => "the change needs more room than Work has", {
  meaning:
    "Work protects the open transactions, and all blocks that one command or function changes. Nothing was changed.",
  action: "Do less at a time, or end the nucleus and define a larger Work with ADADEF NEWWORK.",
});

export const workDoesNotBelong = defineMessage(
  "PARM ERROR 72",
  (workDbid: number, workSession: number, dbid: number, session: number) =>
    `Work is from session ${workSession} of database ${workDbid}, and does not go with database ${dbid}, which stands at session ${session}`,
  {
    meaning:
      "The database was restored by a job that did not name Work, so Work still describes the state before the restore.",
    action: "Reset Work with ADAFRM WORKRESET FROMRABN=1,SIZE=1B, or name DDWORKR1 in the restore job.",
  },
);

export const workLost = defineMessage(
  "IRD533",
  () => "an autorestart is pending, but Work has been formatted or reset",
  {
    meaning: "The last session did not end, and only its Work could have made the database consistent.",
    action: "Name the right Work. If it is lost, restore the database and regenerate from the protection logs.",
  },
);

export const nucleusEnding = defineMessage("IRD534", (dbid: number) => `the nucleus of database ${dbid} is ending`, {
  meaning: "After ADAEND, open transactions may finish and nothing new may begin.",
  action: "Start the nucleus again, then the job.",
});

export const utilitiesOnly = defineMessage(
  "IRD535",
  (dbid: number) => `the nucleus of database ${dbid} admits only utilities`,
  {
    meaning: "The nucleus runs with UTIONLY=YES.",
    action: "Give it the operator command UTIONLY=NO.",
  },
);

export const backedOut = defineMessage("IRD536", (reason: string) => `the transaction was backed out: ${reason}`, {
  meaning: "The nucleus has undone everything since the user's last ET.",
  action: "Do the transaction again. Shorter transactions are less at risk.",
});

export const fileLockedByOperator = defineMessage(
  "IRD537",
  (file: number, lock: string) => `file ${file} is locked by the operator command ${lock}`,
  {
    meaning: "The operator has barred this kind of user from the file.",
    action: "See the locks with DLOCKF, and lift one with UNLOCKF, UNLOCKU, UNLOCKX or RALOCKF.",
  },
);

export const fileInUseByUtility = defineMessage(
  "IRD538",
  (file: number, utility: string, job: string) => `file ${file} is held by ${utility} of job ${job}`,
  {
    meaning: "The DIB has an entry by which a utility holds the file.",
    action: "Wait for that job. If it was canceled, remove its entry with ADADBS RESETDIB.",
  },
);

export const fileNotForUsers = defineMessage(
  "IRD539",
  (file: number, kind: string) => `file ${file} is a ${kind} file, which only Adabas itself uses`,
  {
    meaning: "Application programs cannot read or change the database's own files.",
    action: "Correct the file number.",
  },
);

export const readOnly = defineMessage("IRD540", (what: string) => `${what} is read-only`, {
  meaning: "The nucleus runs with READONLY=YES, or the file has been made read-only.",
  action:
    "Use the operator command READONLY=NO, restart the nucleus without READONLY, or change the file with ADADBS MODFCB.",
});

export const held = defineMessage("IRD541", (what: string) => `${what} is held by another user's open transaction`, {
  meaning: "What a transaction has changed is its own until it ends.",
  action: "Try again after that transaction has ended.",
});

export const nucleusNotActive = defineMessage(
  "IRD542",
  (dbid: number) => `no nucleus is active for database ${dbid} (response 148)`,
  {
    meaning: "The program works through a nucleus, and the router knows none for that database.",
    action: "Start the nucleus first: ADARUN PROG=ADANUC. A utility can also run one of its own with MODE=SINGLE.",
  },
);

export const roomKeptForBackout = defineMessage(
  "IRD565",
  (file: number) => `the room left in Data Storage is kept for the backout of open transactions on file ${file}`,
  {
    meaning: "The database is nearly full, and other users have deleted or shortened records without an ET so far.",
    action: "Try again when those transactions have ended, or give the database more space.",
  },
);
