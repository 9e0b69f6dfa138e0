/** Proves what a policy claims of one program: infers what it can, and then puts each goal to the solver. */
import { contains, findAll } from "../syntax/traverse.js";
import type { Program, Span } from "../syntax/tree.js";
import { guessesFor, isAnnotated, statedOnly } from "./inference/guesses.js";
import { cyclesOf, endlessStep, inductive } from "./inference/search.js";
import type { Claim, Obligation, OpenClaim } from "./obligation.js";
import { Questions, isTrivial } from "./questions.js";
import type { Solver } from "./solver.js";
import { execute } from "./symbolic/execute.js";
import { type Check, Machine, type Policy } from "./symbolic/machine.js";
import { Script, Unsupported } from "./symbolic/script.js";
import { describeCheck } from "./wording.js";

export interface Finding {
  readonly check: Check;
  readonly by: "z3" | "analysis";
  /** Why it is not proved. */
  readonly open?: string;
}

/** The findings of a run whose guesses are all proved. Each rests on the others, so only all of them are a proof. */
export function discharge(m: Machine, solver: Solver, stopAtFirst = false): Finding[] {
  const questions = new Questions(solver);
  const open = questions.unproved(m.script, m.goals, ({ check }) => describeCheck(check), stopAtFirst);
  const findings = m.goals.map((goal): Finding => ({
    check: goal.check,
    by: isTrivial(goal) ? "analysis" : "z3",
    open: open.get(goal),
  }));
  for (const cycle of cyclesOf(m.transitions)) {
    if (stopAtFirst && findings.some((finding) => finding.open)) break;
    const stuck = endlessStep(m.script, cycle, m.policy.guesses.floor, describeCheck(cycle[0].check), questions);
    findings.push({ check: (stuck ?? cycle[0]).check, by: "z3", open: stuck && "no decreasing measure was found" });
  }
  return findings;
}

export interface Proof {
  readonly findings: readonly Finding[];
  /** With the guesses that were proved. */
  readonly policy: Policy;
}

/** All that `verify` claims. Values of functions matter only to a program that states something. */
export function everythingOf(program: Program): Omit<Policy, "guesses"> {
  const statesSomething = findAll(program, "assert", "note", "contract").some(
    (node) => !("role" in node) || node.role !== "requires",
  );
  return { annotations: "claimed", claims: "all", unfoldsAll: statesSomething };
}

export function prove(
  program: Program,
  aims: Omit<Policy, "guesses">,
  solver: Solver,
  stopAtFirst = false,
): Proof | Unsupported {
  const refuted = new Set<object>();
  const guesses = guessesFor(program, aims.annotations, refuted);
  const attempt = (policy: Policy, stopsEarly: boolean): Proof | Unsupported => {
    const run = (): Machine => {
      const m = new Machine(program, new Script(), policy);
      execute(m);
      return m;
    };
    return unlessUnsupported(() => ({
      findings: discharge(inductive(run, refuted, solver), solver, stopsEarly),
      policy,
    }));
  };
  if (isAnnotated(program)) {
    const bare = attempt({ ...aims, guesses: statedOnly(guesses) }, true);
    if (bare instanceof Unsupported || !bare.findings.some(({ open }) => open)) return bare;
  }
  return attempt({ ...aims, guesses }, stopAtFirst);
}

export function unlessUnsupported<Result>(action: () => Result): Result | Unsupported {
  try {
    return action();
  } catch (error) {
    if (error instanceof Unsupported) return error;
    throw error;
  }
}

export interface ClaimOutcome {
  readonly claim: Claim;
  /** Absent if the claim is proved, given the others. */
  readonly open?: OpenClaim;
}

/** One outcome for each claim, in order. The obligation is proved only if none is open. */
export function proveObligation({ program, claims }: Obligation, solver: Solver): ClaimOutcome[] {
  const concerns = claims.map((claim) => concernOf(claim));
  // A call within a formula is not followed, so it must be shown to pass whatever is claimed of the code that it runs.
  const hidesCode = ({ kind, node }: Check): boolean =>
    kind === "defined" && contains(node, (part) => part.kind === "call");
  const isClaimed = (check: Check): boolean => hidesCode(check) || concerns.some((concern) => concern(check));
  const proof = prove(program, { annotations: "ignored", claims: isClaimed }, solver);
  const present = new Set(findAll(program, "assert"));
  return claims.map((claim, i) => {
    const leftOpen = (reason: string, span?: Span): ClaimOutcome => ({ claim, open: { claim, reason, span } });
    if (proof instanceof Unsupported) return leftOpen(proof.message, proof.span);
    if (claim.kind === "holds" && claim.assertions.some((node) => node.kind !== "assert" || !present.has(node))) {
      return leftOpen("its assertion is not in the program");
    }
    const failure = proof.findings.find(
      ({ check, open }) => open && (concerns[i](check) || !concerns.some((concern) => concern(check))),
    );
    if (!failure) return { claim };
    const { check } = failure;
    const spanned = [
      check.node,
      ...findAll(check.node, "variable", "index", "call"),
      ...check.within.toReversed(),
    ].find(({ span }) => span);
    return leftOpen(`${failure.open} for: ${describeCheck(check)}`, spanned?.span);
  });
}

function concernOf(claim: Claim): (check: Check) => boolean {
  if (claim.kind === "holds")
    return ({ kind, node }) => kind === "assert" && claim.assertions.some((assertion) => assertion === node);
  const isInside = ({ within, callee, kind }: Check): boolean =>
    [...within, ...(kind === "requires" && callee ? [callee] : [])].some(({ name }) => claim.routines.includes(name));
  if (claim.kind === "safe") return (check) => check.kind !== "ends" && isInside(check);
  return (check) =>
    check.kind === "ends" && isInside(check) && (!check.callee || check.callee.name !== claim.byInduction);
}
