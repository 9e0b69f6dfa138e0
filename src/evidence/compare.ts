/**
 * Runs two programs against each other. Wherever the old one answers, the new one must answer, return the same and
 * print the same. All budgets count steps, so the outcome does not depend on the machine.
 */
import { runner } from "../compile/runner.js";
import type { Answer, Inputs, Outcome, Runner, Value } from "../run/outcome.js";
import { InputError } from "../syntax/errors.js";
import type { Program } from "../syntax/tree.js";
import { type Effort, type Sample, samplesFor } from "./samples.js";
import { shrink } from "./shrink.js";

/** When `new.kind` is `limit`, the new program was stopped after `new.steps` steps; it may yet end. */
export interface Difference {
  readonly input: Sample;
  readonly old: Answer;
  readonly new: Outcome;
}

export type RunComparison =
  /** `inputs` is at least 1. On `unfinished` further inputs the new program, which is slower, was not waited for. */
  | { readonly kind: "same"; readonly inputs: number; readonly unfinished: number }
  | { readonly kind: "different"; readonly inputs: number; readonly difference: Difference }
  | { readonly kind: "untested"; readonly inputs: 0; readonly reason: string };

export interface CompareOptions {
  readonly effort?: Effort;
  readonly seed?: number;
  /** Inputs to try in place of the usual ones. */
  readonly samples?: readonly Sample[];
  /** The new program chooses the inputs, and the old one gets these values beside them. */
  readonly fixed?: Inputs;
}

export interface Budget {
  /** Steps for one run, and for all such runs together. */
  readonly run: number;
  readonly total: number;
  /** Steps for a second try at an input that needed more, and the number of second tries. */
  readonly longRun: number;
  readonly longRuns: number;
}

export const BUDGETS: Readonly<Record<Effort, Budget>> = {
  quick: { run: 3000, total: 100_000, longRun: 3_000_000, longRuns: 0 },
  thorough: { run: 50_000, total: 20_000_000, longRun: 10_000_000, longRuns: 8 },
};

/** The new program may take this many times the old one's steps before it is suspected of never ending. */
const SLOWDOWN = 20;
/** A suspect gets this many times more on the smallest such input, which a merely exponential program can meet. */
const PATIENCE = 100;
const MOST_STEPS = 200_000_000;
const MOST_SUSPICIONS = 3;

const prepared = new WeakMap<Program, { run: Runner; outcomes: WeakMap<Sample, Outcome> }>();

/** Runs a program, or recalls the run: each step of a derivation is first the new program and then the old. */
export function outcomeOf(program: Program, sample: Sample, maxSteps: number): Outcome {
  let entry = prepared.get(program);
  if (!entry) prepared.set(program, (entry = { run: runner(program), outcomes: new WeakMap() }));
  const known = entry.outcomes.get(sample);
  if (known && known.steps < maxSteps) return known;
  const outcome = runOrRefuse(entry.run, sample, maxSteps);
  if (outcome.kind !== "limit" && outcome.printed.length < 1000) entry.outcomes.set(sample, outcome);
  return outcome;
}

/** The other program's header may ask more of the lengths of its inputs. */
function runOrRefuse(run: Runner, sample: Sample, maxSteps: number): Outcome {
  try {
    return run(sample, { maxSteps, maxEntries: Math.min(10 * maxSteps + 10_000, 20_000_000), maxDigits: 20_000 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: "unmet", message: error.message, span: error.span, printed: [], steps: 0, comparisons: 0 };
  }
}

export function sameValue(a: Value, b: Value): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  return a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
}

function contradicts(old: Answer, outcome: Outcome): boolean {
  // Even a run that was cut short is wrong once it has printed something else.
  if (outcome.kind === "limit") return !sameValue(outcome.printed, old.printed.slice(0, outcome.printed.length));
  return (
    outcome.kind !== "answer" || !sameValue(old.result, outcome.result) || !sameValue(old.printed, outcome.printed)
  );
}

export function compareByRunning(old: Program, next: Program, options: CompareOptions = {}): RunComparison {
  const { effort = "quick", seed, fixed } = options;
  const budget = BUDGETS[effort];
  const [chooser, other] = fixed ? [next, old] : [old, next];
  const samples = options.samples ?? samplesFor(chooser, { effort, seed, related: [other] });
  const runOld = (input: Sample, maxSteps: number): Outcome =>
    outcomeOf(old, fixed ? ({ ...input, ...fixed } as Sample) : input, maxSteps);
  let [inputs, unfinished, suspicions] = [0, 0, 0];

  const runBoth = (input: Sample, maxSteps: number, patience = 1): Difference | undefined => {
    const answer = runOld(input, maxSteps);
    if (answer.kind !== "answer") return undefined;
    const allowed = Math.min((answer.steps + budget.run) * SLOWDOWN * patience, MOST_STEPS);
    return { input, old: answer, new: outcomeOf(next, input, allowed) };
  };
  const smallest = (from: Difference, maxSteps: number, fails: (pair: Difference) => boolean): Sample => {
    const cost = from.old.steps + from.new.steps + 1;
    const attempts = Math.max(40, Math.min(2000, Math.floor(MOST_STEPS / cost)));
    const stillFails = (input: Sample): boolean => {
      const pair = runBoth(input, Math.min(maxSteps, budget.run + 2 * from.old.steps));
      return pair !== undefined && fails(pair);
    };
    return shrink(chooser, from.input, stillFails, attempts);
  };
  const differenceOn = (pair: Difference, maxSteps: number): Difference | undefined => {
    const isWrong = (tried: Difference): boolean => contradicts(tried.old, tried.new);
    if (isWrong(pair)) return runBoth(smallest(pair, maxSteps, isWrong), maxSteps);
    if (pair.new.kind !== "limit" || suspicions++ >= MOST_SUSPICIONS) return undefined;
    const suspect = smallest(pair, maxSteps, (tried) => tried.new.kind === "limit");
    const patient = runBoth(suspect, maxSteps, PATIENCE)!;
    const ranOn = patient.new.kind === "limit" && patient.new.steps > PATIENCE * patient.old.steps;
    return ranOn || isWrong(patient) ? patient : undefined;
  };

  let spent = 0;
  const postponed: Sample[] = [];
  const attempt = (input: Sample, maxSteps: number): Difference | undefined => {
    const pair = runBoth(input, maxSteps);
    if (!pair) return undefined;
    spent += pair.old.steps + pair.new.steps / SLOWDOWN;
    if (pair.new.kind === "limit") unfinished++;
    else inputs++;
    return differenceOn(pair, maxSteps);
  };
  for (const input of samples) {
    // Once the total is spent, only cheap inputs are still compared.
    const maxSteps = spent > budget.total ? budget.run / 10 : budget.run;
    if (runOld(input, maxSteps).kind === "limit") {
      postponed.push(input);
      spent += maxSteps;
      continue;
    }
    const difference = attempt(input, maxSteps);
    if (difference) return { kind: "different", inputs, difference };
    if (unfinished > 10 * MOST_SUSPICIONS && spent > budget.total) break;
  }
  for (const input of postponed.slice(0, inputs === 0 ? Math.max(budget.longRuns, 3) : budget.longRuns)) {
    const difference = attempt(input, budget.longRun);
    if (difference) return { kind: "different", inputs, difference };
  }
  if (inputs > 0) return { kind: "same", inputs, unfinished };
  return { kind: "untested", inputs: 0, reason: whyUntested(samples.length, postponed.length, unfinished) };
}

function whyUntested(samples: number, postponed: number, unfinished: number): string {
  if (samples === 0) return "no input that meets `requires` was found";
  if (unfinished > 0) return "the new program ran out of steps on every input";
  return `the old program ${postponed > 0 ? "faulted or ran out of steps" : "faulted"} on every input tried`;
}
