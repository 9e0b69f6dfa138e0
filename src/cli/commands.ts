/** The commands, in the order of `--help`. Only the one that is called is loaded. */
import type { Command } from "commander";
import type { Context } from "./context.js";

interface CommandModule {
  /** Adds the arguments, options, examples and action. */
  define(command: Command, context: Context): void;
}

export const COMMANDS: readonly (readonly [name: string, summary: string, load: () => Promise<CommandModule>])[] = [
  ["derive", "derive a faster program, step by step, with the evidence for each", () => import("./commands/derive.js")],
  ["explore", "open the workbench in a browser", () => import("./commands/explore.js")],
  ["rules", "list the rules, or show one with its conditions and an example", () => import("./commands/rules.js")],
  ["run", "run a program on given inputs", () => import("./commands/run.js")],
  ["check", "find out whether a new program answers as an old one does", () => import("./commands/check.js")],
  ["verify", "prove contracts, invariants, termination and freedom from faults", () => import("./commands/verify.js")],
  ["specialize", "fix some inputs, and print the program for the others", () => import("./commands/specialize.js")],
  ["cost", "search for worst inputs and measure how the cost grows", () => import("./commands/cost.js")],
  ["replay", "check every step of a saved record again", () => import("./commands/replay.js")],
  ["emit", "print a program as standalone JavaScript or C", () => import("./commands/emit.js")],
  ["fmt", "pretty-print programs, keeping their comments", () => import("./commands/fmt.js")],
  ["examples", "list the example programs, show one or copy them", () => import("./commands/examples.js")],
];
