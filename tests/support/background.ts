import { describe } from "@jest/globals";

/** For what needs reads and writes in the background, which only x86-64 Linux has. */
export const describeBackground = process.platform === "linux" && process.arch === "x64" ? describe : describe.skip;
