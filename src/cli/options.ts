/** Parts that commands share in declaring themselves. */
import { type Command, InvalidArgumentError } from "commander";

/** Ends `--help` with examples: each is a comment and the arguments after `derivant`. */
export function showExamples(command: Command, examples: Readonly<Record<string, string>>): void {
  const lines = Object.entries(examples).map(([purpose, call]) => `  # ${purpose}\n  derivant ${call}`);
  command.addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

/** A parser for an option that takes a whole number. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d[\d_]*$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}
