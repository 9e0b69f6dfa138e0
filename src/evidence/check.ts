/** Does a new program answer as an old one does? Runs come first, then proofs, then a search with the solver. */
import { InputError } from "../syntax/errors.js";
import type { Input, Program, Span } from "../syntax/tree.js";
import { type Difference, compareByRunning } from "./compare.js";
import { type Equivalence, proveBySpecification, proveInLockStep, runProduct } from "./equivalence/equivalence.js";
import { boundedSearch } from "./models.js";
import type { Condition } from "./obligation.js";
import type { Effort, Sample } from "./samples.js";
import { NO_SOLVER, type Solver } from "./solver.js";

export interface CheckOptions {
  /** With none, programs are only run. */
  readonly solver?: Solver;
  readonly seed?: number;
  /** How much running to do; `thorough` unless told. */
  readonly effort?: Effort;
}

interface Checked {
  /** The number of inputs on which the old program answered and the two were compared. */
  readonly inputs: number;
  readonly conditions: readonly Condition[];
}

export type CheckResult =
  | (Checked & { readonly verdict: "proved" })
  /** `unknown`: no proof, and no input could be compared. `reason` and `span` say where the proof stopped. */
  | (Checked & { readonly verdict: "tested" | "unknown"; readonly reason: string; readonly span?: Span })
  | (Checked & { readonly verdict: "different"; readonly counterexample: Sample; readonly difference: Difference });

const CLAIM = "wherever the old program answers, the new one returns and prints the same";
const MOST_SUSPECTS = 6;

export function check(old: Program, next: Program, options: CheckOptions = {}): CheckResult {
  const { solver = NO_SOLVER, seed, effort = "thorough" } = options;
  requireSameInputs(old, next);
  const runs = compareByRunning(old, next, { effort, seed });
  const { inputs } = runs;
  const different = (difference: Difference, count: number): CheckResult => ({
    verdict: "different",
    inputs: count,
    conditions: [],
    counterexample: difference.input,
    difference,
  });
  if (runs.kind === "different") return different(runs.difference, inputs);

  const suspects: Sample[] = [];
  const proof = proveEquivalent(old, next, solver, (input) => suspects.push(input));
  if (proof.kind === "proved") {
    const by = proof.findings.some((finding) => finding.by === "z3") ? "z3" : "analysis";
    return { verdict: "proved", inputs, conditions: [{ claim: `${CLAIM} (${proof.method})`, evidence: "proved", by }] };
  }

  const confirm = (samples: readonly Sample[]): Difference | undefined => {
    const comparison = compareByRunning(old, next, { effort: "thorough", samples });
    return comparison.kind === "different" ? comparison.difference : undefined;
  };
  const difference =
    boundedSearch(
      (policy) => {
        const product = runProduct([old, next], [{ ...policy, claims: "none" }, policy]);
        return { m: product.next, inputs: product.inputs };
      },
      old,
      solver,
      (input) => confirm([input]),
    ) ?? confirm(largest(suspects));
  if (difference) return different(difference, inputs + 1);
  if (runs.kind === "untested")
    return { verdict: "unknown", inputs, conditions: [], reason: `${runs.reason}; ${proof.reason}`, span: proof.span };
  const conditions = [{ claim: CLAIM, evidence: "tested", by: `${inputs} runs` }] as const;
  return { verdict: "tested", inputs, conditions, reason: proof.reason, span: proof.span };
}

/** The proofs alone, with no runs. */
export function proveEquivalent(
  old: Program,
  next: Program,
  solver: Solver,
  suspect?: (input: Sample) => void,
): Equivalence {
  const isSpecified = [old, next].every(({ contracts }) => contracts.some(({ role }) => role === "ensures"));
  const bySpecification = isSpecified ? proveBySpecification(old, next, solver) : undefined;
  return bySpecification?.kind === "proved" ? bySpecification : proveInLockStep(old, next, solver, suspect);
}

/** Small inputs have been tried already, so those with the longest numbers are the news. */
function largest(inputs: readonly Sample[]): Sample[] {
  const texts = new Map(inputs.map((input) => [Object.values(input).join(), input]));
  return [...texts.keys()]
    .toSorted((a, b) => b.length - a.length)
    .slice(0, 4 * MOST_SUSPECTS)
    .map((text) => texts.get(text)!);
}

export function requireSameInputs(old: Program, next: Program): void {
  const kindOf = ({ type = "integer", range }: Input): string =>
    range ? `an array of ${type}s` : `${type === "integer" ? "an" : "a"} ${type}`;
  const hint = "both programs must take the same inputs, under the same names";
  for (const [own, other] of [
    [next, old],
    [old, next],
  ]) {
    for (const input of own.inputs) {
      const twin = other.inputs.find(({ name }) => name === input.name);
      if (!twin) throw new InputError(`the other program has no input ${input.name}`, input.span, hint);
      if (kindOf(twin) !== kindOf(input)) {
        throw new InputError(
          `${input.name} is ${kindOf(input)} here and ${kindOf(twin)} in the other program`,
          input.span,
          hint,
        );
      }
    }
  }
}
