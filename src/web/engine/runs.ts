/** Runs of a listing on inputs as they were typed. */
import { runner } from "../../compile/runner.js";
import { outcomeOf } from "../../evidence/compare.js";
import { samplesFor } from "../../evidence/samples.js";
import { type Panel, panelsOf } from "../../report/alignments.js";
import { parseInput } from "../../run/input-text.js";
import { formatJson } from "../../run/json.js";
import type { Inputs, Outcome, Value } from "../../run/outcome.js";
import { inputsOf } from "../../run/shapes.js";
import type { Program } from "../../syntax/tree.js";
import { programOf } from "./listings.js";
import { record, type Recording } from "./moments.js";
import { inputTextsOf, problemAt } from "./problems.js";
import type { InputTexts, Problem } from "./protocol.js";

export interface Field {
  readonly name: string;
  /** What to type, such as `integers`. */
  readonly takes: string;
  readonly example: string;
}

export interface Answer {
  /** None if the run stopped, or returned nothing. */
  readonly result?: string;
  readonly stopped?: Problem;
  readonly printed: readonly string[];
  /** How many further lines it printed. */
  readonly unshown: number;
  readonly steps: number;
  readonly comparisons: number;
}

export interface Watched extends Omit<Recording, "trace"> {
  readonly panels: readonly Panel[];
}

/** The example is the longest run that can still be followed by eye. */
const EXAMPLE_STEPS = 150;
const MOST_STEPS = 1_000_000_000;
const MOST_LINES = 200;
const LONGEST_VALUE = 2000;

export function fieldsOf(text: string): Field[] {
  const program = programOf(text);
  const runs = samplesFor(program).map((sample) => ({ sample, outcome: outcomeOf(program, sample, EXAMPLE_STEPS) }));
  const answered = runs.filter(({ outcome }) => outcome.kind === "answer");
  const [best] = [...answered.toSorted((a, b) => b.outcome.steps - a.outcome.steps), ...runs];
  const examples = inputTextsOf(best?.sample ?? {});
  return inputsOf(program).map(({ name, type, range }) => ({
    name,
    takes: range ? `${type}s` : type,
    example: examples[name] ?? "",
  }));
}

const parseInputs = (program: Program, texts: InputTexts): Inputs =>
  Object.fromEntries(inputsOf(program).map((shape) => [shape.name, parseInput(shape, texts[shape.name] ?? "")]));

function shown(value: Value): string {
  const text = formatJson(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function endOf(outcome: Outcome): Pick<Answer, "result" | "stopped"> {
  if (outcome.kind === "answer") return { result: outcome.result === null ? undefined : shown(outcome.result) };
  const hint = outcome.kind === "limit" ? "`derivant run` takes that option" : undefined;
  return { stopped: problemAt(outcome.message, outcome.span, hint) };
}

export function answerOf(text: string, texts: InputTexts): Answer {
  const program = programOf(text);
  const outcome = runner(program)(parseInputs(program, texts), { maxSteps: MOST_STEPS });
  const { steps, comparisons } = outcome;
  const printed = outcome.printed.slice(0, MOST_LINES).map(shown);
  return { ...endOf(outcome), printed, unshown: outcome.printed.length - printed.length, steps, comparisons };
}

export function watch(text: string, texts: InputTexts): Watched {
  const program = programOf(text);
  const inputs = parseInputs(program, texts);
  const { trace, ...recording } = record(program, inputs);
  return { ...recording, panels: panelsOf(program, inputs, trace) };
}
