/** From arguments to an exit status. Whatever goes wrong becomes a message here. */
import { Command, CommanderError } from "commander";
import { InputError } from "../syntax/errors.js";
import { isStackOverflow } from "../syntax/limits.js";
import { COMMANDS } from "./commands.js";
import { Context, type Status } from "./context.js";
import { systemCause } from "./files.js";
import { packageVersion } from "./installation.js";
import { type Io, OutputClosed } from "./io.js";
import { showExamples } from "./options.js";

async function commandLine(argv: readonly string[], context: Context): Promise<Command> {
  const { stdout, stderr } = context.io;
  const program = new Command("derivant")
    .description("Derive fast algorithms from obviously right ones, with evidence for each step.")
    .version(packageVersion())
    .exitOverride()
    .showHelpAfterError("  hint: `derivant --help` lists the commands")
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) => write(text.replace(/^error:/, "derivant:")),
      getOutHelpWidth: () => stdout.columns || 100,
      getErrHelpWidth: () => stderr.columns || 100,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    });
  showExamples(program, {
    "copy the examples here": "examples --copy examples",
    "from Bird's stack matcher to Knuth-Morris-Pratt": "derive examples/algorithm1.alg",
    "run a program": "run examples/algorithm1.alg p=abab t=abaabab",
    "more on one command": "derive --help",
  });
  const words = argv.filter((argument) => !argument.startsWith("-"));
  const called = words[0] === "help" ? words[1] : words[0];
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).summary(summary);
    command.description(`${summary[0].toUpperCase()}${summary.slice(1)}.`);
    command.showHelpAfterError(`  hint: \`derivant ${name} --help\` shows how to call it`);
    if (name === called) (await load()).define(command, context);
  }
  return program;
}

function explain(error: unknown, context: Context): InputError {
  if (error instanceof InputError) return error;
  const cause = systemCause(error);
  if (cause) return new InputError(`input or output failed: ${cause}`);
  if (isStackOverflow(error)) return new InputError("the nesting of the program is past the limit of this command");
  const detail = error instanceof Error ? (context.io.env.DERIVANT_DEBUG ? error.stack : error.message) : error;
  const hint = "this is a bug in Derivant; please report it with the command and its files";
  return new InputError(`internal error: ${detail}`, undefined, hint);
}

/** Runs the command line. `argv` holds the arguments after `derivant`. */
export async function main(argv: readonly string[], io: Io): Promise<Status> {
  const context = new Context(io);
  try {
    await (await commandLine(argv, context)).parseAsync(argv, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) context.raiseStatus(error.exitCode === 0 ? 0 : 2);
    else if (!(error instanceof OutputClosed)) context.reject(explain(error, context));
  }
  context.clearProgress();
  return context.status;
}
