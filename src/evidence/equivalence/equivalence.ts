/** Proofs that a new program answers as an old one does. */
import type { Program, Span } from "../../syntax/tree.js";
import type { Sample } from "../draft.js";
import { NO_GUESSES, guessesFor } from "../inference/guesses.js";
import { type Trial, inductive } from "../inference/search.js";
import { inputsIn } from "../models.js";
import { type Finding, type Proof, discharge, everythingOf, prove, unlessUnsupported } from "../prove.js";
import type { Solver } from "../solver.js";
import { execute, executeAfter } from "../symbolic/execute.js";
import { Machine, type Policy } from "../symbolic/machine.js";
import { Script, Unsupported } from "../symbolic/script.js";
import type { Cells } from "../symbolic/state.js";
import { describeCheck } from "../wording.js";
import { Follower, Leader, Pairing } from "./lock-step.js";
import { type Pair, pairsOf } from "./pairing.js";
import { sameEnding } from "./relations.js";

export type Equivalence =
  | { readonly kind: "proved"; readonly findings: readonly Finding[]; readonly method: string }
  | { readonly kind: "open"; readonly reason: string; readonly span?: Span };

export interface Product {
  readonly script: Script;
  readonly inputs: Cells;
  readonly old: Machine;
  readonly next: Machine;
}

/** Runs both on the same inputs, and adds to the new program's goals that it ends as the old one does. */
export function runProduct(
  programs: readonly [Program, Program],
  policies: readonly [Policy, Policy],
  pairing?: Pairing,
): Product {
  const script = new Script();
  const [old, next] = programs.map((program, i) => new Machine(program, script, policies[i]));
  const leader = pairing && (old.coupling = new Leader(old, pairing));
  const inputs = execute(old);
  for (const overrun of old.overruns) script.assume(`(not ${overrun})`);
  next.coupling = leader && new Follower(next, leader, pairing);
  executeAfter(next, old.program, inputs);
  leader?.release();
  for (const exit of next.exits) {
    const check = next.checkAt("agrees", next.program);
    next.goals.push({
      facts: script.facts,
      reach: exit.state.reach,
      claim: sameEnding(script, old.exits, exit),
      check,
    });
  }
  return { script, inputs, old, next };
}

function conclude(findings: readonly Finding[] | Unsupported, method: string): Equivalence {
  if (findings instanceof Unsupported) return { kind: "open", reason: findings.message, span: findings.span };
  const failure = findings.find(({ open }) => open);
  if (!failure) return { kind: "proved", findings, method };
  const { check, open } = failure;
  return {
    kind: "open",
    reason: `${open} for: ${describeCheck(check)}`,
    span: check.kind === "agrees" ? undefined : check.node.span,
  };
}

type Suspicion = (input: Sample) => void;

/** `suspect` gets the inputs of the models in which a guess failed: often they show a real difference. */
export function proveInLockStep(old: Program, next: Program, solver: Solver, suspect?: Suspicion): Equivalence {
  const pairs = pairsOf(old, next);
  // Relations between the programs are often enough, and cost far less than facts about each.
  const bare = pairs.length > 0 ? attemptLockStep(old, next, pairs, solver, false, suspect) : undefined;
  return bare?.kind === "proved" ? bare : attemptLockStep(old, next, pairs, solver, true, suspect);
}

function attemptLockStep(
  old: Program,
  next: Program,
  pairs: readonly Pair[],
  solver: Solver,
  infers: boolean,
  suspect?: Suspicion,
): Equivalence {
  const refuted = new Set<object>();
  const pairing = new Pairing(pairs, refuted);
  const policyFor = (program: Program, claims: "all" | "none"): Policy => ({
    annotations: "ignored",
    claims,
    unfoldsAll: infers,
    guesses: infers ? guessesFor(program, "ignored", refuted) : NO_GUESSES,
  });
  const policies = [policyFor(old, "none"), policyFor(next, "all")] as const;
  const run = (): Product & Trial => {
    const product = runProduct([old, next], policies, pairing);
    const reader = inputsIn(old, product.inputs, 8);
    const see = (values: readonly bigint[]): void => reader.read(values).forEach((input) => suspect?.(input));
    return {
      ...product,
      trials: [...product.old.trials, ...product.next.trials],
      lookout: { terms: reader.terms, see },
    };
  };
  const findings = unlessUnsupported(() => {
    const product = inductive(run, refuted, solver);
    return [...discharge(product.old, solver, true), ...discharge(product.next, solver, true)];
  });
  return conclude(
    findings,
    pairs.some((pair) => !refuted.has(pair)) ? "the programs run in lock step" : "symbolic execution",
  );
}

/** Each program is verified against its `ensures`, and these leave only one result. */
export function proveBySpecification(old: Program, next: Program, solver: Solver): Equivalence {
  const method = "both programs meet an `ensures` that fixes the result";
  const proofs: Proof[] = [];
  for (const program of [next, old]) {
    const proof = prove(program, everythingOf(program), solver, true);
    if (proof instanceof Unsupported) return conclude(proof, method);
    if (proof.findings.some(({ open }) => open)) return conclude(proof.findings, method);
    proofs.unshift(proof);
  }
  const findings = unlessUnsupported(() => {
    const { next: m } = runProduct([old, next], [proofs[0].policy, proofs[1].policy]);
    // All else has just been proved: what is left is the new `requires`, and the results.
    const remaining = m.goals.filter(
      ({ check }) =>
        check.kind === "agrees" || (check.node.kind === "contract" && !check.callee && check.kind === "requires"),
    );
    m.goals.splice(0, m.goals.length, ...remaining);
    m.transitions.length = 0;
    return [...proofs[1].findings, ...discharge(m, solver, true)];
  });
  return conclude(findings, method);
}
