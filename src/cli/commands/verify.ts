import type { Command } from "commander";
import { formatInput, runCommand } from "../../evidence/counterexample.js";
import { type Verification, verify } from "../../evidence/verify.js";
import { formatJson } from "../../run/json.js";
import { placeOf } from "../../syntax/errors.js";
import type { Context } from "../context.js";
import { showExamples, wholeNumber } from "../options.js";
import { SMT_OPTION, solverFor } from "../solver.js";

interface Options {
  readonly json?: boolean;
  readonly smt?: string;
  readonly seed: number;
}

function asJson({ conditions, ...rest }: Verification): object {
  const placed = conditions.map(({ span, ...condition }) => {
    const place = span && placeOf(span);
    return { ...condition, line: place?.line, column: place?.column };
  });
  return {
    verdict: rest.verdict,
    conditions: placed,
    counterexample: rest.counterexample,
    underOtherChoice: rest.underOtherChoice,
  };
}

function asText({ verdict, conditions, counterexample, underOtherChoice }: Verification, file: string): string {
  const lines = conditions.map(
    ({ claim, evidence, span }) =>
      `${String(span ? placeOf(span).line : "").padStart(4)}  ${evidence.padEnd(7)}  ${claim}`,
  );
  const open = conditions.filter(({ evidence }) => evidence !== "proved").length;
  if (verdict === "proved") lines.push("proved: every claim holds, every loop and recursion ends, and nothing faults");
  if (verdict === "unknown")
    lines.push(`unknown: ${open} of ${conditions.length} conditions not proved; the others may rest on them`);
  if (counterexample) lines.push("false: a claim fails on this input", `  ${runCommand(file, counterexample)}`);
  if (underOtherChoice)
    lines.push(
      `A claim fails on ${formatInput(underOtherChoice) || "every run"} if the last true guard is taken instead of the first.`,
    );
  return lines.join("\n");
}

export function define(command: Command, context: Context): void {
  command
    .argument("<file>", "the program; - is standard input")
    .option("--json", "print the verdict and the conditions as JSON")
    .option(...SMT_OPTION)
    .option("--seed <number>", "choose other random inputs", wholeNumber(0), 1)
    .action((file: string, { json, smt, seed }: Options) => {
      const result = verify(context.readProgram(file), { solver: solverFor(context, smt), seed });
      context.print(`${json ? formatJson(asJson(result)) : asText(result, file)}\n`);
      if (result.verdict === "proved") return;
      context.raiseStatus(1);
      for (const { claim, evidence, by, span } of result.conditions) {
        if (evidence === "false")
          context.tell(`false: ${claim}`, span, `on ${formatInput(result.counterexample!) || "every run"}, ${by}`);
        else if (evidence === "unknown" && result.verdict === "unknown") context.tell(`unknown: ${claim}`, span, by);
      }
    });
  showExamples(command, {
    "prove Dijkstra's naive count against its specification": "verify examples/count-naive.alg",
    "prove KMP, and keep the queries for another solver": "verify examples/kmp-verified.alg --smt queries",
  });
}
