import type { Command } from "commander";
import { type CheckResult, check } from "../../evidence/check.js";
import { describeOutcome, runCommand } from "../../evidence/counterexample.js";
import { checkTrace } from "../../evidence/traces.js";
import { formatTraceResult } from "../../report/traces.js";
import { formatJson } from "../../run/json.js";
import { withCommas } from "../../run/limits.js";
import type { Outcome } from "../../run/outcome.js";
import { placeOf } from "../../syntax/errors.js";
import type { Context } from "../context.js";
import { showExamples, wholeNumber } from "../options.js";
import { SMT_OPTION, solverFor } from "../solver.js";

interface Options {
  readonly json?: boolean;
  readonly smt?: string;
  readonly trace?: string;
  readonly seed: number;
}

function outcomeJson(outcome: Outcome): object {
  if (outcome.kind === "answer") return { result: outcome.result, printed: outcome.printed };
  if (outcome.kind === "limit") return { stoppedAfter: outcome.steps };
  const { line, column } = outcome.span ? placeOf(outcome.span) : { line: undefined, column: undefined };
  return { fault: { message: outcome.message, line, column } };
}

function asJson(result: CheckResult): object {
  const { verdict, inputs, conditions } = result;
  if (result.verdict === "proved") return { verdict, inputs, conditions };
  if (result.verdict !== "different") return { verdict, inputs, conditions, reason: result.reason };
  const { counterexample, difference } = result;
  return { verdict, inputs, counterexample, old: outcomeJson(difference.old), new: outcomeJson(difference.new) };
}

function asText(result: CheckResult, oldFile: string, newFile: string): string {
  const runs = `${withCommas(result.inputs)} ${result.inputs === 1 ? "input" : "inputs"}`;
  switch (result.verdict) {
    case "proved": {
      const warning =
        result.inputs === 0 ? `\nNo input was found on which ${oldFile} answers, so this may say little.` : "";
      return `proved: ${result.conditions[0].claim}${warning}`;
    }
    case "tested":
    case "unknown": {
      const place = result.span && placeOf(result.span);
      const found =
        result.verdict === "tested"
          ? `the programs agree on ${runs}`
          : "the programs could not be compared on any input";
      return `${result.verdict}: ${found}\nNot proved: ${result.reason}${place ? ` (${place.file}:${place.line}:${place.column})` : ""}`;
    }
    case "different": {
      const { input, old, new: next } = result.difference;
      const limit = next.kind === "limit" ? ` --max-steps ${next.steps}` : "";
      return [
        "different",
        `  ${runCommand(oldFile, input)}`,
        `    ${describeOutcome(old, next)}`,
        `  ${runCommand(newFile, input)}${limit}`,
        `    ${describeOutcome(next, old)}`,
      ].join("\n");
    }
  }
}

export function define(command: Command, context: Context): void {
  command
    .argument("<old>", "the program that is taken to be right")
    .argument("<new>", "the program that should answer as it does")
    .option("--json", "print the verdict as JSON")
    .option("--trace <name>", "ask instead whether they compare the same cells of this input in the same order")
    .option(...SMT_OPTION)
    .option("--seed <number>", "choose other random inputs", wholeNumber(0), 1)
    .action((oldFile: string, newFile: string, { json, smt, seed, trace }: Options) => {
      const [old, next] = [context.readProgram(oldFile), context.readProgram(newFile)];
      context.progress("running both programs");
      if (trace !== undefined) {
        const traced = checkTrace(old, next, trace, { seed });
        context.print(`${json ? formatJson(traced) : formatTraceResult(traced, trace, oldFile, newFile)}\n`);
        return context.raiseStatus(traced.verdict === "different" ? 1 : 0);
      }
      const result = check(old, next, { solver: solverFor(context, smt), seed });
      context.print(`${json ? formatJson(asJson(result)) : asText(result, oldFile, newFile)}\n`);
      if (result.verdict === "different") context.raiseStatus(1);
    });
  showExamples(command, {
    "does the fast matcher count as the slow one does?": "check examples/count-naive.alg examples/kmp-verified.alg",
    "are two matchers the same algorithm?": "check --trace t bird.alg pottier.alg",
    "keep the queries for another solver": "check old.alg new.alg --smt queries",
  });
}
