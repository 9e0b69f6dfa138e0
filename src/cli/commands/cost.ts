import type { Command } from "commander";
import { isRecord, programsOf, readRecord } from "../../derive/record/read.js";
import { atCommonSize, measureGrowth } from "../../evidence/cost/measure.js";
import { isMatcher, measureOnText } from "../../evidence/cost/text.js";
import { formatCosts, formatTextCosts } from "../../report/cost.js";
import { formatJson } from "../../run/json.js";
import { InputError } from "../../syntax/errors.js";
import { loadProgram } from "../../syntax/load.js";
import type { Program, Source } from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { deriveFile, isScript, tellRefusal } from "../deriving.js";
import { showExamples } from "../options.js";

interface Options {
  readonly json?: boolean;
  readonly quick?: boolean;
  readonly rules?: readonly string[];
  readonly text?: string;
}

/** A program to measure: a file, or one step of the derivation in a file. */
interface Subject {
  readonly program: Program;
  readonly label: string;
  readonly origin: { readonly file: string; readonly step?: number; readonly rule?: string };
}

/** A script that is refused is measured as far as it got. */
async function subjectsIn(file: string, { rules }: Options, isAlone: boolean, context: Context): Promise<Subject[]> {
  const name = context.nameOf(file);
  const ofStep = (program: Program, rule: string, step: number): Subject => ({
    program,
    label: `${isAlone ? "" : `${name} `}${step} ${rule}`,
    origin: { file: name, step, rule },
  });
  // A record may be larger than a source.
  const text = file === "-" || isRecord(file, "") ? context.readText(file) : context.readSource(file);
  if (isRecord(file, text)) {
    const record = readRecord(text, name);
    return programsOf(record, name).map((program, i) => ofStep(program, record.steps[i].rule, i));
  }
  if (!isScript(file, text)) return [{ program: loadProgram(text, name), label: name, origin: { file: name } }];
  const { steps, refused } = await deriveFile(file, { rules }, context, () => {}, text);
  if (refused) tellRefusal(refused, context);
  return steps.map(({ program, rule }, i) => ofStep(program, rule, i));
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

function reportOnText(subjects: readonly Subject[], book: Source, { json }: Options, context: Context): void {
  const misfit = subjects.find(({ program, origin }) => !origin.step && !isMatcher(program));
  if (misfit) {
    const hint = "its inputs must be two arrays of symbols, as in (symbol p[1:m], symbol t[1:n])";
    const { program, origin } = misfit;
    throw new InputError(`--text is for matchers, and ${origin.file} is none`, program.inputs[0]?.span, hint);
  }
  const costs = measureOnText(
    subjects.map(({ program }) => program),
    book.text,
    (i) => context.progress(`measuring ${subjects[i].label}`),
  );
  const text = book.name;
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
    .option(
      "--rules <file>",
      "load rules of your own for a script; may be repeated",
      (file: string, files: string[] = []) => [...files, file],
    )
    .option("--json", "print the measurements as JSON")
    .action(async (files: string[], options: Options) => {
      // A missing text is told of before any script is run.
      const book =
        options.text === undefined
          ? undefined
          : { name: context.nameOf(options.text), text: context.readText(options.text) };
      const subjects: Subject[] = [];
      for (const file of files) subjects.push(...(await subjectsIn(file, options, files.length === 1, context)));
      if (book) reportOnText(subjects, book, options, context);
      else reportGrowth(subjects, options, context);
    });
  showExamples(command, {
    "how does the worst case grow?": "cost examples/algorithm1.alg",
    "which step makes it linear?": "cost examples/pottier-kmp.steps",
    "two matchers on a real text": "cost examples/algorithm1.alg examples/right-to-left.alg --text book.txt",
  });
}
