/** Danvy and Rohde's test of being the same algorithm: the same cells of an input are compared in the same order. */
import { runner } from "../compile/runner.js";
import { bindInputs } from "../run/inputs.js";
import type { Outcome } from "../run/outcome.js";
import { InputError } from "../syntax/errors.js";
import type { Program } from "../syntax/tree.js";
import { alternatives, quoted } from "../syntax/wording.js";
import { requireSameInputs } from "./check.js";
import { BUDGETS } from "./compare.js";
import { type Effort, type Sample, samplesFor } from "./samples.js";
import { shrink } from "./shrink.js";

/** Positions count from 0, whatever the array's lower bound. */
export interface Visits {
  readonly positions: readonly number[];
  /** The fault that ended the run, if one did. */
  readonly fault?: string;
}

/** `inputs` counts those on which both programs ran to their end. With none, or with no comparison, it is `unknown`. */
export type TraceResult =
  | { readonly verdict: "tested"; readonly inputs: number }
  | { readonly verdict: "unknown"; readonly inputs: number; readonly reason: string }
  | {
      readonly verdict: "different";
      readonly inputs: number;
      readonly counterexample: Sample;
      readonly old: Visits;
      readonly new: Visits;
    };

export interface TraceOptions {
  readonly effort?: Effort;
  readonly seed?: number;
}

/** Answers are not compared, so the programs may report their findings differently. */
export function checkTrace(old: Program, next: Program, name: string, options: TraceOptions = {}): TraceResult {
  const { effort = "thorough", seed } = options;
  requireSameInputs(old, next);
  requireSymbolArray(old, name);
  const budget = BUDGETS[effort];
  let spent = 0;
  const [visitOld, visitNew] = [old, next].map((program) => {
    const run = runner(program);
    return (input: Sample): Visits | undefined => {
      const outcome = run(input, { trace: true, maxSteps: spent > budget.total ? budget.run / 10 : budget.run });
      spent += outcome.steps;
      return visitsOf(outcome, name, Number(bindInputs(program, input).arrays.get(name)!.low));
    };
  });
  const both = (input: Sample): { old: Visits; new: Visits } | undefined => {
    const first = visitOld(input);
    const second = first && first.fault === undefined ? visitNew(input) : undefined;
    return second && { old: first!, new: second };
  };
  const differ = (pair: ReturnType<typeof both>): boolean =>
    pair !== undefined && (pair.new.fault !== undefined || pair.old.positions.join() !== pair.new.positions.join());

  let [inputs, comparisons] = [0, 0];
  for (const input of samplesFor(old, { effort, seed, related: [next] })) {
    const pair = both(input);
    if (!pair) continue;
    inputs++;
    comparisons += pair.old.positions.length;
    if (!differ(pair)) continue;
    const smaller = shrink(old, input, (candidate) => differ(both(candidate)));
    const [counterexample, visits] = differ(both(smaller)) ? [smaller, both(smaller)!] : [input, pair];
    return { verdict: "different", inputs, counterexample, ...visits };
  }
  if (comparisons > 0) return { verdict: "tested", inputs };
  const reason = inputs > 0 ? `neither program compared a cell of ${name}` : "no input ran to its end in both programs";
  return { verdict: "unknown", inputs, reason };
}

function visitsOf(outcome: Outcome, name: string, low: number): Visits | undefined {
  if (outcome.kind === "unmet" || outcome.kind === "limit") return undefined;
  const positions = outcome.trace!.flatMap(({ cells }) =>
    cells.filter(([input]) => input === name).map(([, index]) => index - low),
  );
  return outcome.kind === "answer" ? { positions } : { positions, fault: outcome.message };
}

function requireSymbolArray(program: Program, name: string): void {
  const names = program.inputs.filter(({ type, range }) => type === "symbol" && range).map((input) => input.name);
  if (names.includes(name)) return;
  const hint = names.length > 0 ? `give ${alternatives(names.map(quoted))}` : "only comparisons of symbols are traced";
  throw new InputError(`${quoted(name)} is not an input array of symbols`, undefined, hint);
}
