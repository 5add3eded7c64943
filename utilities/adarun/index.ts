/** All that a utility needs to describe itself and print its report. Program ADARUN itself is in program.ts. */
export * from "./define.js";
export * from "./parameters.js";
export * from "./report.js";
export * from "./values.js";
