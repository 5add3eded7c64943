/** The library. Whatever is exported here keeps working in every later release. */
export type { DeltaSaveStatus } from "../utilities/aos/results.js";
export type { AosFunction, AosOptions } from "./commands/aos.js";
export type { DeckOptions, DeckSource, SubmitOptions } from "./commands/submit.js";
export type { GetOptions, PutOptions } from "./commands/transfer.js";
export type * from "./drills/results.js";
export type { ExplainResult, ExplanationEntry, JobCause } from "./explain/results.js";
export { deckFromFile } from "./host-files.js";
export type * from "./recovery/results.js";
export { RequestRefused } from "./refusal.js";
export * from "./results.js";
export type { ReplayedStep, ReplayOptions, ReplayResult, SiteChange } from "./runbooks/results.js";
export { check, explain, listDrills, Site, type Decks, type RunOptions } from "./site.js";
export type { InitOptions } from "./site/creation.js";
export type { Progress } from "./site/machine.js";
export type { UserProgram, UserStep } from "./steps/user-program.js";
