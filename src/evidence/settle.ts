/** Settles a rule's obligation as cheaply as it can be: by analysis, then by the solver, and last by runs. */
import { factsOf } from "../analysis/facts.js";
import { routineNamed } from "../syntax/bindings.js";
import { contains } from "../syntax/traverse.js";
import type { Node, Program, Span } from "../syntax/tree.js";
import { BUDGETS, outcomeOf } from "./compare.js";
import { formatInput } from "./counterexample.js";
import type { Claim, Condition, Evidence, Obligation, OpenClaim, Settlement } from "./obligation.js";
import { proveObligation } from "./prove.js";
import { type Effort, samplesFor } from "./samples.js";
import type { Solver } from "./solver.js";

/** `accepts` is the weakest evidence that will do. With none, the first obligation's open claim is told. */
export function settle(alternatives: readonly Obligation[], solver: Solver, accepts: Evidence): Settlement {
  const analysed = alternatives.findIndex((obligation) => !openToAnalysis(obligation));
  if (analysed >= 0) {
    if (solver.isRecording) proveObligation(alternatives[analysed], solver);
    return { position: analysed, conditions: alternatives[analysed].claims.map(by("proved", "analysis")) };
  }

  const open: OpenClaim[] = [];
  const plausible: number[] = [];
  for (const [position, obligation] of alternatives.entries()) {
    const { refuted } = tryByRunning(obligation, "quick");
    const doubt = refuted ?? proveObligation(obligation, solver).find((outcome) => outcome.open)?.open;
    if (!doubt) return { position, conditions: obligation.claims.map(by("proved", "z3")) };
    open.push(refuted ?? openToAnalysis(obligation)!);
    if (!refuted && !failsWhereverReached(obligation)) plausible.push(position);
  }

  for (const position of accepts === "proved" ? [] : plausible) {
    const { claims } = alternatives[position];
    const { refuted, runs } = tryByRunning(alternatives[position], "thorough");
    if (refuted) open[position] = refuted;
    else if (accepts === "assumed") return { position, conditions: claims.map(by("assumed", "the script")) };
    else if (runs > 0) return { position, conditions: claims.map(by("tested", `${runs} runs`)) };
  }
  return { open: open[plausible[0] ?? 0] };
}

const by =
  (evidence: Evidence, means: string) =>
  ({ text }: Claim): Condition => ({ claim: text, evidence, by: means });

function openToAnalysis({ program, claims }: Obligation): OpenClaim | undefined {
  const facts = factsOf(program);
  for (const claim of claims) {
    const doubts =
      claim.kind === "holds"
        ? claim.assertions.map(
            (assertion) => facts.firstFault(assertion) && { node: assertion, reason: "it may fail here" },
          )
        : claim.routines.map((name) => {
            const routine = routineNamed(program, name);
            if (claim.kind === "safe") return facts.firstFault(routine);
            return (
              facts.firstEndlessLoop(routine) ??
              (name === claim.byInduction ? undefined : facts.endlessRecursion(routine))
            );
          });
    const doubt = doubts.find((found) => found !== undefined);
    const isMissing =
      claim.kind === "holds" && !claim.assertions.every((node) => contains(program, (other) => other === node));
    if (doubt || isMissing)
      return { claim, reason: doubt?.reason ?? "its assertion is not in the program", span: doubt?.node.span };
  }
  return undefined;
}

/** Runs that never reach such an assertion lend it no support. */
function failsWhereverReached({ program, claims }: Obligation): boolean {
  const assertions = claims.flatMap((claim) => (claim.kind === "holds" ? claim.assertions : []));
  return assertions.some(
    (node) => node.kind === "assert" && node.test.kind !== "boolean" && factsOf(program).truthOf(node.test) === false,
  );
}

function tryByRunning({ program, claims }: Obligation, effort: Effort): { refuted?: OpenClaim; runs: number } {
  const budget = BUDGETS[effort];
  let [runs, spent] = [0, 0];
  for (const sample of samplesFor(program, { effort })) {
    const outcome = outcomeOf(program, sample, spent > budget.total ? budget.run / 10 : budget.run);
    spent += outcome.steps;
    if (outcome.kind === "answer") runs++;
    const claim = outcome.kind === "fault" ? brokenAt(program, claims, outcome.span) : undefined;
    if (!claim || outcome.kind === "answer") continue;
    const how = claim.kind === "holds" ? "it fails here" : outcome.message;
    return { runs, refuted: { claim, reason: `on ${formatInput(sample) || "no input"}, ${how}`, span: outcome.span } };
  }
  return { runs };
}

function brokenAt(program: Program, claims: readonly Claim[], span: Span | undefined): Claim | undefined {
  const holdsFault = (code: Node): boolean => contains(code, (node) => node.span === span);
  return (
    claims.find((claim) => claim.kind === "holds" && claim.assertions.some((assertion) => assertion.span === span)) ??
    claims.find(
      (claim) => claim.kind === "safe" && claim.routines.some((name) => holdsFault(routineNamed(program, name))),
    )
  );
}
