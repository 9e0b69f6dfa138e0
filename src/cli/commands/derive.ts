import { type Command, Option } from "commander";
import { type Derivation, lastStep } from "../../derive/derivation.js";
import { derive } from "../../derive/derive.js";
import { formatRecord } from "../../report/json.js";
import { formatDiff, formatText } from "../../report/text.js";
import type { Context } from "../context.js";
import { packageVersion } from "../installation.js";
import { showExamples } from "../options.js";
import { SMT_OPTION, solverFor } from "../solver.js";

interface Options {
  readonly pass?: readonly string[];
  readonly format: "text" | "diff" | "json";
  readonly json?: boolean;
  readonly final?: boolean;
  readonly out?: string;
  readonly smt?: string;
}

function report(derivation: Derivation, { format, json, final, out }: Options, context: Context): string {
  if (final) return lastStep(derivation).text;
  const colour = context.colour && out === undefined;
  if (json || format === "json") return formatRecord(derivation, `derivant ${packageVersion()}`);
  return (format === "diff" ? formatDiff : formatText)(derivation, { colour });
}

export function define(command: Command, context: Context): void {
  command
    .argument("<file>", "a program; - is standard input")
    .option(
      "--pass <rule>",
      "apply just this rule, wherever it fits; may be repeated",
      (rule: string, rules: string[] = []) => [...rules, rule],
    )
    .addOption(
      new Option("--format <format>", "the form of the report").choices(["text", "diff", "json"]).default("text"),
    )
    .option("--json", "the same as --format json")
    .option("--final", "print the last program alone")
    .option("--out <file>", "write to this file")
    .option(...SMT_OPTION)
    .action((file: string, options: Options) => {
      const derivation = derive(context.readSource(file), {
        fileName: context.nameOf(file),
        passes: options.pass,
        solver: solverFor(context, options.smt),
        onProgress: (activity) => context.progress(activity),
      });
      context.write(options.out, report(derivation, options, context));
      for (const { rule, reason, span } of derivation.obstacles ?? []) context.tell(`${rule}: ${reason}`, span);
      const { refused } = derivation;
      if (!refused) return;
      context.tell(`${refused.rule} is refused: ${refused.reason}`, refused.span);
      context.raiseStatus(1);
    });
  showExamples(command, {
    "from Bird's stack matcher to KMP": "derive algorithm1.alg",
    "keep the last program": "derive algorithm1.alg --final --out kmp.alg",
    "apply one rule, and see what it changes": "derive hanoi.alg --pass stack-to-recursion --format diff",
  });
}
