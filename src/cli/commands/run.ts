import type { Command } from "commander";
import { runner } from "../../compile/runner.js";
import { formatTrace } from "../../report/sliding.js";
import { linesOf, parseInputLine } from "../../run/input-text.js";
import { formatJson } from "../../run/json.js";
import { DEFAULT_LIMITS, MOST_ENTRIES } from "../../run/limits.js";
import type { Inputs, Outcome, RunOptions, Value } from "../../run/outcome.js";
import { shapesOf } from "../../run/shapes.js";
import { InputError, placeOf } from "../../syntax/errors.js";
import type { Program } from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { readInputs } from "../inputs.js";
import { showExamples, wholeNumber } from "../options.js";

interface Options extends RunOptions {
  readonly inputs?: string;
  readonly json?: boolean;
}

function toJson(outcome: Outcome, program: Program): string {
  const { printed, steps, comparisons, trace } = outcome;
  if (outcome.kind === "answer") return formatJson({ result: outcome.result, printed, steps, comparisons, trace });
  const { line, column } = placeOf(outcome.span ?? program.span!);
  const limit = outcome.kind === "limit" || undefined;
  const fault = { message: outcome.message, line, column, limit };
  return formatJson({ fault, printed: printed.length > 0 ? printed : undefined, trace });
}

const showValue = (value: Value): string => (typeof value === "string" ? value : formatJson(value));

/** In batches, since all of a long output may not fit in one string. */
function printLines<Item>(items: readonly Item[], show: (item: Item) => string, context: Context): void {
  const batch = 10_000;
  for (let i = 0; i < items.length; i += batch)
    context.print(
      `${items
        .slice(i, i + batch)
        .map(show)
        .join("\n")}\n`,
    );
}

function runOnce(program: Program, inputs: Inputs, options: Options, context: Context): void {
  const outcome = runner(program)(inputs, options);
  if (options.json) context.print(`${toJson(outcome, program)}\n`);
  else {
    if (outcome.trace) context.print(formatTrace(program, inputs, outcome.trace, context.io.stdout.columns));
    printLines(outcome.printed, showValue, context);
    if (outcome.kind !== "answer") context.tell(outcome.message, outcome.span ?? program.span);
    else if (outcome.result !== null) context.print(`${showValue(outcome.result)}\n`);
  }
  if (outcome.kind !== "answer") context.raiseStatus(1);
}

function runEach(program: Program, file: string, common: Inputs, options: Options, context: Context): void {
  for (const line of linesOf({ name: context.nameOf(file), text: context.readText(file) })) {
    try {
      runOnce(program, { ...common, ...parseInputLine(line) }, { ...options, json: true }, context);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The answers stay in step with the lines.
      context.print(`${formatJson({ error: { message: error.message, line: placeOf(line).line } })}\n`);
      context.reject(new InputError(error.message, line, error.span === line ? error.hint : undefined));
    }
  }
}

export function define(command: Command, context: Context): void {
  const { maxSteps, maxDepth, maxEntries, maxDigits, maxOutput } = DEFAULT_LIMITS;
  command
    .argument("<file>", "a program; - is standard input")
    .argument("[inputs...]", "NAME=VALUE for each input; NAME=@FILE reads the value from a file")
    .option("--inputs <file>", "run once for each line of a JSONL file, and answer each in JSON")
    .option("--json", "print the result, what was printed and the counts as JSON")
    .option("--trace", "also show the comparisons of symbols, as one input sliding under another")
    .option("--max-steps <n>", "the limit on steps", wholeNumber(0), maxSteps)
    .option("--max-depth <n>", "the limit on the depth of recursion", wholeNumber(0), maxDepth)
    .option(
      "--max-entries <n>",
      "the limit on entries of an array or a stack",
      wholeNumber(0, MOST_ENTRIES),
      maxEntries,
    )
    .option("--max-digits <n>", "the limit on digits of an integer", wholeNumber(20, 100_000_000), maxDigits)
    .option("--max-output <n>", "the limit on values printed and on comparisons traced", wholeNumber(0), maxOutput)
    .action((file: string, assignments: string[], options: Options) => {
      const program = context.readProgram(file);
      // A header whose lengths do not fix its sizes is the program's fault, not that of a line of inputs.
      shapesOf(program);
      const inputs = readInputs(program, assignments, context);
      if (options.inputs === undefined) runOnce(program, inputs, options, context);
      else runEach(program, options.inputs, inputs, options, context);
    });
  showExamples(command, {
    "does abab occur in this text?": "run examples/algorithm1.alg p=abab t=abaabab",
    "search a file, and count steps and comparisons": 'run examples/algorithm1.alg p="Jesus wept" t=@bible.txt --json',
    "arrays of integers": "run examples/threshold.alg p=1,2 t=0,1,3",
    "many runs": "run examples/fibonacci.alg --inputs cases.jsonl",
  });
}
