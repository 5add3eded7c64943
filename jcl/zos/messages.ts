/** Every message id that z/OS jobs print. A vendor's message has its fixed `text`; ours quote the diagnostic. */
import type { Place } from "../cards.js";
import type { Explanation } from "../dialect.js";

interface Entry extends Explanation {
  readonly text?: string;
}

function entry(id: string, meaning: string, action: string, text?: string): Entry {
  return { id, meaning, action, text };
}

// prettier-ignore
const PROBLEMS = {
  operation: entry("IEFC605I", "The word after the name field is neither a JCL statement nor an operator command.", "Mend the spelling. If the card continues the one above, end that one with a comma.", "UNIDENTIFIED OPERATION FIELD"),
  continuation: entry("IEFC621I", "A statement ends with a comma or inside apostrophes, and the next card does not continue it.", "Start the next card with // and resume in columns 4 to 16, or remove the comma.", "EXPECTED CONTINUATION NOT RECEIVED"),
  keyword: entry("IEFC630I", "The statement has no parameter of that name.", "Mend the spelling, or move the parameter to the statement that takes it.", "UNIDENTIFIED KEYWORD"),
  label: entry("IEFC662I", "The name field is not a valid name.", "Use 1 to 8 letters, digits, @, # or $, not starting with a digit.", "INVALID LABEL"),
  misplaced: entry("IEFC019I", "The statement is not allowed where it stands.", "Move it, or add the statement that must come before it.", "MISPLACED"),
  jobName: entry("IEFC635I", "The JOB statement has no name.", "Put the job's name right behind the two slashes.", "JOBNAME MISSING ON THE JOB STATEMENT"),
  unusedSymbol: entry("IEFC657I", "The calling EXEC statement gives a value to a symbol that the procedure never uses.", "Mend the symbol's spelling, or remove it.", "THE SYMBOL"),
  length: entry("IEF642I", "A value is longer than its parameter allows.", "Shorten it.", "EXCESSIVE PARAMETER LENGTH IN THE"),
  syntax: entry("IRD120", "The operands are not well formed: a parenthesis or an apostrophe is unpaired.", "Mend the statement at the column that the diagnostic gives."),
  value: entry("IRD121", "A parameter has a value that it does not take.", "Use one of the values that the diagnostic lists."),
  conflict: entry("IRD122", "A parameter is given twice, or with another that excludes it.", "Remove one of the two."),
  reference: entry("IRD123", "A reference names no earlier step or DD statement.", "Name an earlier step, as STEP or STEP.PROCSTEP, and a DD statement in it."),
  noProcedure: entry("IRD124", "The procedure or INCLUDE member is in none of the libraries searched.", "Name its library on a JCLLIB statement. To run a program, code PGM=."),
  undefinedSymbol: entry("IRD125", "A symbol has no value.", "Give it one on a SET, PROC or calling EXEC statement."),
  limit: entry("IRD126", "The job is past one of the stated limits.", "Split the job, or end the procedure, INCLUDE member or symbol that refers to itself."),
  structure: entry("IRD127", "A statement that the job needs is missing, such as JOB, EXEC, PEND or ENDIF.", "Add the statement that the diagnostic names."),
  unsupported: entry("IRD128", "z/OS has this feature, and irondeck does not.", "Do without it, as the diagnostic suggests."),
  override: entry("IRD129", "An override names a step that the procedure does not have.", "Use the name of an EXEC PGM= statement of the procedure."),
  notFound: entry("IEF212I", "A data set that should exist is neither cataloged nor passed by an earlier step.", "Mend the name, create the data set first, or give UNIT and VOL=SER.", "DATA SET NOT FOUND"),
  duplicate: entry("IEF253I", "The volume already holds a data set with the name of the new one.", "Delete the old one first, or use it with DISP=OLD.", "DUPLICATE NAME ON DIRECT ACCESS VOLUME"),
  noSpace: entry("IEF257I", "No eligible volume has room for the primary quantity.", "Ask for less, name another volume, or add one.", "SPACE REQUESTED NOT AVAILABLE"),
  generation: entry("IEF286I", "The generation's relative number contradicts DISP: a new one is not (+n), or an old one was never cataloged.", "Create (+1) with DISP=(NEW,CATLG). After a restart, call it (0).", "DISP FIELD INCOMPATIBLE WITH DSNAME"),
  unit: entry("IRD140", "The site has no unit of that name.", "Use a unit name such as SYSDA, 3390 or TAPE."),
  volume: entry("IRD141", "The disk volume is not online, or is not of the unit's kind.", "Name a volume that `irondeck volumes list` shows, or add it."),
  spaceMissing: entry("IRD142", "A new disk data set has no SPACE parameter. Without DISP, a data set counts as new.", "Add SPACE, or DISP=SHR if the data set exists."),
} as const;

// prettier-ignore
const OTHERS: readonly Entry[] = [
  entry("IRD150", "A data set was not deleted: it has not expired, or it is not on the volume.", "Delete an unexpired data set with IDCAMS DELETE and PURGE."),
  entry("IRD151", "A data set was not cataloged or uncataloged, for the reason given.", "See the diagnostic. A new tape gets its serial only when a program writes it."),
  entry("IRD152", "An operator command in a deck is shown on the console and not obeyed.", "Enter it with `irondeck console`."),
  entry("IRD153", "A JES2 statement sent this text to the operator.", "None."),
  entry("IRD154", "TYPRUN=SCAN: the job's statements were checked and no step ran.", "Remove TYPRUN to run the job."),
  entry("IRD155", "A new generation pushed this one out of its group.", "None. Raise the group's LIMIT to keep more."),
  entry("IRD156", "An INCLUDE statement was replaced by a member of this library.", "None."),
  entry("$HASP373", "An initiator has started the job.", "None."),
  entry("$HASP395", "The job has ended, with its highest code or its abend.", "None."),
  entry("IRR010I", "The job runs under this user id.", "None."),
  entry("IEF403I", "The job has started.", "None."),
  entry("IEF404I", "The job has ended.", "None."),
  entry("IEFC001I", "The procedure was taken from this library, or from the deck.", "None."),
  entry("IEFC653I", "These are the operands after symbols were replaced.", "None."),
  entry("IEFC452I", "The job has a JCL error that was found before any step ran.", "Read the numbered messages at the top of JESYSMSG."),
  entry("IEF453I", "A step's data sets could not be allocated. Earlier steps have run, and their work stands.", "Read JESYSMSG, mend the DD statement, and restart at that step."),
  entry("IEF450I", "The step ended abnormally, with a system (S) or user (U) code.", "Read the step's output, and the messages just before this one."),
  entry("IEF451I", "A step's code met the JOB statement's COND, which ends the job.", "Find out why the step gave that code."),
  entry("IEF472I", "The completion code of a step that ended abnormally.", "Read the step's output."),
  entry("IEF142I", "The step ran and ended with this condition code.", "None if the code is 0."),
  entry("IEF202I", "A COND test was true, so the step was skipped.", "None. COND says when to skip: (4,LT) skips if 4 is less than an earlier code."),
  entry("IEF206I", "The step is in the branch of an IF that was not taken.", "None."),
  entry("IEF272I", "The step did not run.", "Look for the cause just before it, or for an earlier abend."),
  entry("IEF233A", "The operator is asked to mount a tape. PRIVAT and SCRTCH mean any scratch tape.", "None, unless the operator is manual."),
  entry("IEF236I", "The step's allocations follow.", "None."),
  entry("IEF237I", "The DD statement got this device. JES2 is the spool and DMY a dummy.", "None."),
  entry("IEF285I", "What became of the data set at the end of the step or job.", "None."),
  entry("IEF287I", "The catalog was not changed. Reason 2: it already has that name, so later jobs get the OLD data set.", "Delete both data sets, and run the job again."),
  entry("IEF373I", "When the step started.", "None."),
  entry("IEF032I", "When the step stopped.", "None."),
  entry("IEF375I", "When the job started.", "None."),
  entry("IEF033I", "When the job stopped.", "None."),
  entry("CSV003I", "The program is in neither STEPLIB, JOBLIB nor the link list.", "Mend PGM=, or submit with --assume PGM=RC."),
  entry("CSV028I", "The step abends S806 because its program was not found.", "Mend PGM=, or submit with --assume PGM=RC."),
  entry("IEC141I", "A data set could not be opened (abend S013). Reason 18: the member does not exist.", "Mend the member's name or the DCB."),
  entry("IEC030I", "The data set has used up its volume or its 16 extents (abend SB37).", "Give it larger SPACE quantities."),
  entry("IEC031I", "The primary space is full and there is no secondary quantity (abend SD37).", "Give SPACE a secondary quantity."),
  entry("IEC032I", "The data set can get no more space (abend SE37).", "Give it larger SPACE quantities."),
];

export const NOT_EMULATED_ID = PROBLEMS.unsupported.id;

export const EXPLANATIONS: readonly Explanation[] = [...Object.values(PROBLEMS), ...OTHERS].map(
  ({ id, meaning, action }) => ({ id, meaning, action }),
);

export type ProblemKind = keyof typeof PROBLEMS;

/** A fault in the job that ends it with JCL ERROR. */
export class JclError extends Error {
  readonly id: string;
  /** What the job log prints behind the id. */
  readonly logText: string;

  /** `field` completes a vendor's fixed text. */
  constructor(
    readonly kind: ProblemKind,
    readonly place: Place,
    message: string,
    readonly hint: string = PROBLEMS[kind].action,
    field?: string,
  ) {
    super(message);
    const { id, text } = PROBLEMS[kind];
    this.id = id;
    this.logText = text === undefined ? message : field === undefined ? text : `${text} ${field}`;
  }
}
