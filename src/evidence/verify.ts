/** Proves a program's contracts, invariants, termination and freedom from faults, or finds an input that refutes one. */
import type { Stopped } from "../run/outcome.js";
import { findAll, mapNodes } from "../syntax/traverse.js";
import type { Program, Span } from "../syntax/tree.js";
import { withAssertions } from "./assertions.js";
import { BUDGETS, outcomeOf } from "./compare.js";
import { boundedSearch } from "./models.js";
import { type Finding, everythingOf, prove } from "./prove.js";
import { type Sample, samplesFor } from "./samples.js";
import { shrink } from "./shrink.js";
import { NO_SOLVER, type Solver } from "./solver.js";
import { execute } from "./symbolic/execute.js";
import { Machine } from "./symbolic/machine.js";
import { Script, Unsupported } from "./symbolic/script.js";
import { describeCheck } from "./wording.js";

export type Verdict = "proved" | "unknown" | "false";

/** A condition is proved given the others, so only the whole program's verdict is a proof. */
export interface VerifiedCondition {
  readonly claim: string;
  readonly evidence: Verdict;
  /** What settled it or, for `unknown`, why nothing did. */
  readonly by: string;
  readonly span?: Span;
}

export interface VerifyOptions {
  readonly solver?: Solver;
  readonly seed?: number;
}

export interface Verification {
  readonly verdict: Verdict;
  /** In source order. */
  readonly conditions: readonly VerifiedCondition[];
  readonly counterexample?: Sample;
  /** An input on which a claim fails if guards are tried from last to first. A run tries them from first to last. */
  readonly underOtherChoice?: Sample;
}

interface Refutation {
  readonly input: Sample;
  readonly fault: Stopped;
}

export function verify(program: Program, { solver = NO_SOLVER, seed }: VerifyOptions = {}): Verification {
  const proof = prove(program, everythingOf(program), solver);
  const conditions: VerifiedCondition[] =
    proof instanceof Unsupported
      ? [{ claim: "the program can be put to the solver", evidence: "unknown", by: proof.message, span: proof.span }]
      : conditionsOf(proof.findings);
  const isProved = conditions.every(({ evidence }) => evidence === "proved");

  // Even a proved program is run, as a guard against a fault in the prover.
  const checked = withAssertions(program);
  const refuter = (variant: Program) => (input: Sample, maxSteps: number) => refute(program, variant, input, maxSteps);
  const samples = samplesFor(program, { effort: isProved ? "quick" : "thorough", seed });
  const refutation =
    firstRefutation(samples, refuter(checked)) ??
    (isProved
      ? undefined
      : boundedSearch(unrolled(checked), program, solver, (input) =>
          refuter(checked)(input, BUDGETS.thorough.longRun),
        ));
  if (refutation)
    return {
      verdict: "false",
      conditions: withRefuted(conditions, refutation.fault),
      counterexample: refutation.input,
    };
  if (isProved) return { verdict: "proved", conditions };
  const reversed = mapNodes(checked, (node) =>
    node.kind === "guardedIf" || node.kind === "guardedLoop" ? { ...node, arms: node.arms.toReversed() } : node,
  );
  return {
    verdict: "unknown",
    conditions,
    underOtherChoice: reversed === checked ? undefined : firstRefutation(samples, refuter(reversed))?.input,
  };
}

const unrolled =
  (program: Program): Parameters<typeof boundedSearch>[0] =>
  (policy) => {
    const m = new Machine(program, new Script(), policy);
    return { m, inputs: execute(m) };
  };

const encloses = (outer: Span | undefined, inner: Span | undefined): boolean =>
  outer !== undefined && inner !== undefined && outer.start <= inner.start && inner.end <= outer.end;

function refute(program: Program, checked: Program, input: Sample, maxSteps: number): Refutation | undefined {
  // A measure or an old value is evaluated in places where no claim needs it, so a fault inside one shows nothing.
  const measures = findAll(program, "note")
    .filter(({ role }) => role === "decreases")
    .map(({ claim }) => claim);
  const excused = [...measures, ...findAll(program, "builtin").filter(({ builtin }) => builtin === "old")];
  const faultOn = (tried: Sample): Stopped | undefined => {
    const outcome = outcomeOf(checked, tried, maxSteps);
    return outcome.kind === "fault" && !excused.some(({ span }) => encloses(span, outcome.span)) ? outcome : undefined;
  };
  if (!faultOn(input)) return undefined;
  const smallest = shrink(
    program,
    input,
    (tried) => faultOn(tried) !== undefined,
    maxSteps > BUDGETS.thorough.run ? 150 : undefined,
  );
  return { input: smallest, fault: faultOn(smallest)! };
}

function firstRefutation(
  samples: readonly Sample[],
  attempt: (input: Sample, maxSteps: number) => Refutation | undefined,
): Refutation | undefined {
  for (const [i, input] of samples.entries()) {
    // Most inputs get few steps, so that a program that never ends does not hold up the answer.
    const refutation = attempt(input, i % 16 === 0 ? BUDGETS.thorough.run : BUDGETS.quick.run);
    if (refutation) return refutation;
  }
  return undefined;
}

/** One condition for each claim and place, however many paths lead there. */
function conditionsOf(findings: readonly Finding[]): VerifiedCondition[] {
  const conditions = new Map<string, VerifiedCondition>();
  for (const { check, by, open } of findings) {
    const [claim, { span }] = [describeCheck(check), check.node];
    const key = `${span?.start} ${claim}`;
    const known = conditions.get(key);
    if (known && (known.evidence === "unknown" || (!open && by === "analysis"))) continue;
    conditions.set(key, { claim, evidence: open ? "unknown" : "proved", by: open ?? by, span });
  }
  return inSourceOrder([...conditions.values()]);
}

const inSourceOrder = (conditions: readonly VerifiedCondition[]): VerifiedCondition[] =>
  conditions.toSorted((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));

function withRefuted(conditions: readonly VerifiedCondition[], fault: Stopped): VerifiedCondition[] {
  const width = ({ span }: VerifiedCondition): number => span!.end - span!.start;
  const [culprit] = conditions
    .filter(
      ({ evidence, span, claim }) =>
        evidence === "unknown" &&
        !claim.endsWith(" ends") &&
        (encloses(span, fault.span) || encloses(fault.span, span)),
    )
    .toSorted(
      (a, b) =>
        Math.abs(width(a) - (fault.span!.end - fault.span!.start)) -
        Math.abs(width(b) - (fault.span!.end - fault.span!.start)),
    );
  if (culprit)
    return conditions.map((condition) =>
      condition === culprit ? { ...condition, evidence: "false", by: fault.message } : condition,
    );
  // A condition that rests on an unproved one may be the first that a run shows false.
  const others = conditions.filter(({ span }) => !(encloses(span, fault.span) && encloses(fault.span, span)));
  const claim = conditions.find((condition) => !others.includes(condition))?.claim ?? "the run does not fault here";
  return inSourceOrder([...others, { claim, evidence: "false", by: fault.message, span: fault.span }]);
}
