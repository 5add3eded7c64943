import { defineMessage } from "../datasets/failure.js";

export const messages = {
  missingFile: defineMessage(
    "IRD001",
    (name: string, program: string) => `${program} needs ${name}, which the job does not define`,
    {
      meaning: "A program opened a file for which the step has no DD statement, link, DATADEF or label.",
      action: "Add the statement that the diagnostic shows, or correct its spelling.",
    },
  ),
  datasetNotFound: defineMessage(
    "IRD002",
    (name: string, volume?: string) => `data set ${name} is not ${volume ? `on volume ${volume}` : "in the catalog"}`,
    {
      meaning: "Job control names a data set that does not exist where it was looked for.",
      action: "Check the name and volume with `irondeck datasets list`, or create the data set first.",
    },
  ),
  wrongMedium: defineMessage(
    "IRD003",
    (name: string, medium: string, need: string) => `${name} is bound to ${medium}, but must be ${need}`,
    {
      meaning:
        "A file is bound to a kind of device that cannot serve the program, such as a tape for a database container.",
      action: "Bind the file to the kind of data set that the message names.",
    },
  ),
  unitNotTape: defineMessage(
    "IRD004",
    (name: string, unit: string) => `tape file ${name} uses ${unit}, which is not assigned to a tape drive`,
    {
      meaning: "Under VSE each utility reads and writes each tape file through a fixed logical unit.",
      action: "Assign that unit to a tape drive before the EXEC statement.",
    },
  ),
  tapeNotFound: defineMessage("IRD005", (name: string) => `no tape in the rack holds ${name}`, {
    meaning: "The job names no volume for an input tape, and the operator found none with that data set on it.",
    action: "Name the volume in the job, or look for the data set with `irondeck tapes list`.",
  }),
  datasetInUse: defineMessage("IRD006", (name: string, job: string) => `data set ${name} is in use by job ${job}`, {
    meaning: "Another active job holds the data set, and one of the two needs it for itself alone.",
    action: "End that job first, or let both jobs share the data set.",
  }),
  programNotFound: defineMessage("IRD007", (name: string) => `program ${name} was not found`, {
    meaning: "The step names a program that irondeck does not have. Machine code cannot be run.",
    action: "Correct the name, or submit with --assume PROGRAM=0 to run the step's allocation and dispositions alone.",
  }),
  programAssumed: defineMessage(
    "IRD008",
    (name: string, code: number) => `program ${name} was not run: it is assumed to end with code ${code}`,
    {
      meaning:
        "The job was submitted with --assume. The step's data sets were allocated and disposed of, and nothing was written.",
      action: "Do not rely on output that this program would have made.",
    },
  ),
  endlessWait: defineMessage(
    "IRD009",
    (reason: string) => `the step waited for ${reason}, which no active job can bring about`,
    {
      meaning: "A real job would wait until the system's wait limit and then abend S522.",
      action: "Bring about what the step waits for, then submit it again.",
    },
  ),
  timeLimit: defineMessage("IRD010", (seconds: number) => `the step ran longer than its limit of ${seconds} seconds`, {
    meaning: "The step used up its time limit on the site's clock.",
    action: "Raise or remove the time limit.",
  }),
  outputLimit: defineMessage("IRD011", (what: string) => `the output passed the limit of ${what}`, {
    meaning: "The job wrote more to the spool than OUTLIM or the site allows.",
    action: "Raise OUTLIM, print less, or write to a data set.",
  }),
  cutOff: defineMessage("IRD012", () => "the job was cut off when the irondeck process that ran it ended", {
    meaning: "This is the emulator's system failure. The job's data is as an interrupted job leaves it.",
    action: "Follow the utility's restart procedure, then submit the job again.",
  }),
  tooManyJobs: defineMessage(
    "IRD013",
    (limit: number) => `jobs may submit at most ${limit} such jobs during one command`,
    {
      meaning: "The limit stops a job that submits itself, directly or through others.",
      action: "Break the cycle, or submit the jobs yourself.",
    },
  ),
  deckRefused: defineMessage("IRD014", (why: string) => `the internal reader refused the deck: ${why}`, {
    meaning: "A job submitted text that is no job in any of the four dialects.",
    action: "Correct the text that the job submits.",
  }),
  duplicateDataset: defineMessage("IRD015", (name: string, where: string) => `data set ${name} is already ${where}`, {
    meaning: "A name can stand only once in the catalog, and once on each volume.",
    action: "Choose another name, or delete the old data set first.",
  }),
  volumeNotFound: defineMessage("IRD016", (serial: string) => `the site has no disk volume ${serial}`, {
    meaning: "Job control names a volume that is not among the site's disks.",
    action: "Choose one from `irondeck volumes list`, or add it with `irondeck volumes add`.",
  }),
  endOfTape: defineMessage(
    "IRD017",
    (serial: string, marks: number) => `tape ${serial} has only ${marks} tape mark${marks === 1 ? "" : "s"}`,
    {
      meaning: "The job spaced the tape forward past its last file.",
      action: "Lower the count. A labelled data set takes three tape marks.",
    },
  ),
  wrongRecordLength: defineMessage(
    "IRD018",
    (line: number, length: number, most: number) => `line ${line} has ${length} characters, but a record takes ${most}`,
    {
      meaning: "Text is never cut to fit a data set.",
      action: "Shorten the line, or give the data set a larger record length.",
    },
  ),
  callDepth: defineMessage("IRD019", (limit: number) => `programs may call one another only ${limit} deep`, {
    meaning: "The limit stops a program that calls itself.",
    action: "Break the cycle.",
  }),
  commandInvalid: defineMessage("IRD020", (command: string) => `the console does not know the command ${command}`, {
    meaning: "The text is none of the console's commands.",
    action: "Use D A, D R, R n,text, C job, $A job, or F job,command.",
  }),
  jobNotActive: defineMessage("IRD021", (name: string) => `no active job is called ${name}`, {
    meaning: "The console command names a job that is not running.",
    action: "List the active jobs with D A.",
  }),
  jobAmbiguous: defineMessage(
    "IRD022",
    (name: string, ids: string) => `several active jobs are called ${name}: ${ids}`,
    {
      meaning: "The console cannot tell which job is meant.",
      action: "Give the job's id instead of its name.",
    },
  ),
  noSuchReply: defineMessage("IRD023", (number: string) => `no reply ${number} is open`, {
    meaning: "No job waits for a reply with that number.",
    action: "List the open replies with D R.",
  }),
  commandNotTaken: defineMessage("IRD024", (name: string) => `job ${name} takes no commands now`, {
    meaning: "The job's program did not take the command: it has no operator interface, or is not running.",
    action: "Send the command to the nucleus job, or cancel this job with C.",
  }),
  commandRefused: defineMessage("IRD026", (name: string) => `job ${name} refused the command`, {
    meaning: "The job's program took the command and could not obey it. Its own message says why.",
    action: "Correct the command.",
  }),
  tapeEnded: defineMessage(
    "IRD048",
    (serial: string, drive: string, state: string) => `tape ${serial} on ${drive} is ${state}`,
    {
      meaning: "A program has closed a tape file. On BS2000 the table I_PTT in ADAIOR says what becomes of the tape.",
      action: "None. A tape that is left behind a file goes on from there, unless the next link gives a position.",
    },
  ),
  atTrailerLabels: defineMessage(
    "IRD049",
    (marks: number, file: number) => `after ${marks} tape marks the tape stands at the trailer labels of file ${file}`,
    {
      meaning: "A labelled file has three tape marks: after its header labels, its data and its trailer labels.",
      action: "Rewind the tape, and space forward 3n-2 tape marks for file n: 1, 4, 7 and so on.",
    },
  ),
  display: defineMessage("IRD025", (text: string) => text, {
    meaning: "The console's answer to a command.",
    action: "None.",
  }),
};
