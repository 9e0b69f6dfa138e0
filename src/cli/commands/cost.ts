import type { Command } from "commander";
import { atCommonSize, measureGrowth } from "../../evidence/cost/measure.js";
import { isMatcher, measureOnText } from "../../evidence/cost/text.js";
import { formatCosts, formatTextCosts } from "../../report/cost.js";
import { formatJson } from "../../run/json.js";
import { InputError } from "../../syntax/errors.js";
import type { Program } from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { showExamples } from "../options.js";

interface Options {
  readonly json?: boolean;
  readonly quick?: boolean;
  readonly text?: string;
}

/** A program to measure: a file, or one step of the derivation in a file. */
interface Subject {
  readonly program: Program;
  readonly label: string;
  readonly origin: { readonly file: string; readonly step?: number; readonly rule?: string };
}

function subjectsIn(file: string, context: Context): Subject[] {
  const name = context.nameOf(file);
  return [{ program: context.readProgram(file), label: name, origin: { file: name } }];
}

function reportGrowth(subjects: readonly Subject[], { json, quick }: Options, context: Context): void {
  const costs = measureGrowth(
    subjects.map(({ program }) => program),
    { effort: quick ? "quick" : "thorough", onProgram: (i) => context.progress(`measuring ${subjects[i].label}`) },
  );
  if (json) {
    const programs = costs.map(({ rank: _rank, ...cost }, i) => ({ ...subjects[i].origin, ...cost }));
    context.print(`${formatJson({ evidence: "measured", programs, common: atCommonSize(costs) })}\n`);
  } else context.print(formatCosts(costs.map((cost, i) => ({ label: subjects[i].label, cost }))));
  if (costs.some(({ growth }) => growth === "unknown")) context.raiseStatus(1);
}

function reportOnText(subjects: readonly Subject[], file: string, { json }: Options, context: Context): void {
  const misfit = subjects.find(({ program, origin }) => !origin.step && !isMatcher(program));
  if (misfit) {
    const hint = "its inputs must be two arrays of symbols, as in (symbol p[1:m], symbol t[1:n])";
    const { program, origin } = misfit;
    throw new InputError(`--text is for matchers, and ${origin.file} is none`, program.inputs[0]?.span, hint);
  }
  const costs = measureOnText(
    subjects.map(({ program }) => program),
    context.readText(file),
    (i) => context.progress(`measuring ${subjects[i].label}`),
  );
  const text = context.nameOf(file);
  if (json) {
    const programs = costs.map((cost, i) => ({ ...subjects[i].origin, ...cost }));
    context.print(`${formatJson({ evidence: "measured", text, programs })}\n`);
  } else
    context.print(
      formatTextCosts(
        costs.map((cost, i) => ({ label: subjects[i].label, cost })),
        text,
      ),
    );
  if (costs.some(({ points }) => points.length === 0)) context.raiseStatus(1);
}

export function define(command: Command, context: Context): void {
  command
    .argument("<files...>", "programs, or scripts and records to measure step by step; - is standard input")
    .option("--text <file>", "compare matchers on this text, for patterns of several lengths")
    .option("--quick", "try fewer inputs and smaller sizes")
    .option("--json", "print the measurements as JSON")
    .action((files: string[], options: Options) => {
      const subjects = files.flatMap((file) => subjectsIn(file, context));
      if (options.text === undefined) reportGrowth(subjects, options, context);
      else reportOnText(subjects, options.text, options, context);
    });
  showExamples(command, {
    "how does the worst case grow?": "cost examples/algorithm1.alg",
    "which step makes it linear?": "cost examples/pottier-kmp.steps",
    "two matchers on a real text": "cost examples/algorithm1.alg examples/right-to-left.alg --text book.txt",
  });
}
