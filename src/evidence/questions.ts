/** Puts goals to the solver, many in one query where it can. */
import type { Solver } from "./solver.js";
import type { Facts, Goal, Script } from "./symbolic/script.js";
import * as S from "./symbolic/terms.js";
import { FALSE, TRUE, type Term } from "./symbolic/terms.js";

export interface Attempt {
  readonly resources: number;
  readonly patternsOnly: boolean;
}

export const QUICK_ATTEMPT: Attempt = { resources: 1_500_000, patternsOnly: true };
const PATIENT_ATTEMPT: Attempt = { resources: 1_000_000, patternsOnly: false };

/** One command's work is bounded too, however many goals it has. */
const MOST_QUERIES = 1500;
const MOST_EXHAUSTED = 24;

export type Reply<G> =
  | { readonly kind: "valid" }
  /** The goals that a model falsifies, or seems to, and the values of the witnesses in it. */
  | {
      readonly kind: "doubted";
      readonly goals: readonly G[];
      readonly witness: readonly bigint[];
      readonly isCertain: boolean;
    }
  | { readonly kind: "unknown"; readonly reason: string };

export const isTrivial = ({ claim, reach }: Goal): boolean => claim === TRUE || reach === FALSE;

const NO_PROOF = "the solver found no proof";

export class Questions {
  private asked = 0;
  private exhausted = 0;

  constructor(private readonly solver: Solver) {}

  /** Do all the goals hold? `witnesses` are terms to read from a model in which one does not. */
  ask<G extends Goal>(
    script: Script,
    title: string,
    all: readonly G[],
    attempt = QUICK_ATTEMPT,
    witnesses: readonly Term[] = [],
  ): Reply<G> {
    const goals = all.filter((goal) => !isTrivial(goal));
    if (goals.length === 0) return { kind: "valid" };
    if (++this.asked > MOST_QUERIES || this.exhausted > MOST_EXHAUSTED)
      return { kind: "unknown", reason: "the solver's budget is spent" };
    const { flags, assertions, failures } = negation(goals);
    const declarations = flags.map((flag) => `(declare-fun ${flag} () Bool)\n`).join("");
    const terms = [...failures, ...witnesses];
    const answer = this.solver.check({ title, text: declarations + script.text(assertions, terms), terms, ...attempt });
    if (answer.kind === "unsat") return { kind: "valid" };
    const doubted = goals.filter((_, i) => answer.values?.[i] === 1n);
    if (doubted.length > 0)
      return {
        kind: "doubted",
        goals: doubted,
        witness: answer.values!.slice(goals.length),
        isCertain: answer.kind === "sat",
      };
    if (!answer.values) this.exhausted++;
    return { kind: "unknown", reason: answer.kind === "unknown" ? answer.reason : NO_PROOF };
  }

  /** Some goals that may be false: none only if all are valid. */
  doubts<G extends Goal>(script: Script, title: string, goals: readonly G[], look?: Lookout, depth = 0): readonly G[] {
    const reply = this.ask(script, title, goals, QUICK_ATTEMPT, look?.terms);
    if (reply.kind === "valid") return [];
    if (reply.kind === "doubted") return (look?.see(reply.witness), reply.goals);
    if (goals.length === 1 || depth === 4) return goals.filter((goal) => !isTrivial(goal));
    const half = goals.length >> 1;
    return [goals.slice(0, half), goals.slice(half)].flatMap((part) =>
      this.doubts(script, title, part, look, depth + 1),
    );
  }

  /** The goals that stay unproved after every attempt, each with the reason. */
  unproved<G extends Goal>(
    script: Script,
    goals: readonly G[],
    titleOf: (goal: G) => string,
    stopAtFirst = false,
  ): Map<G, string> {
    const open = new Map<G, string>();
    // Together is quicker, but a hard goal does better alone, and a record is easier to read.
    let together = this.solver.isRecording
      ? []
      : goals.filter((goal) => !isTrivial(goal) && !S.isQuantified(goal.claim));
    while (together.length > 1) {
      const reply = this.ask(script, `${together.length} conditions hold`, together);
      if (reply.kind === "valid") break;
      together = reply.kind === "doubted" && !stopAtFirst ? together.filter((goal) => !reply.goals.includes(goal)) : [];
    }
    const settled = new Set(together.length > 1 ? together : []);
    for (const goal of goals) {
      if (settled.has(goal)) continue;
      let reply = this.ask(script, titleOf(goal), [goal]);
      if (reply.kind === "unknown" || (reply.kind === "doubted" && !reply.isCertain)) {
        reply = this.ask(script, titleOf(goal), [goal], PATIENT_ATTEMPT);
      }
      if (reply.kind === "valid") continue;
      open.set(goal, reply.kind === "unknown" ? reply.reason : NO_PROOF);
      if (stopAtFirst) break;
    }
    return open;
  }
}

/** Watches the models in which goals fail. */
export interface Lookout {
  readonly terms: readonly Term[];
  see(values: readonly bigint[]): void;
}

/** Assertions that can be met just when some goal fails, and for each goal a term that says whether it does. */
function negation(goals: readonly Goal[]): { flags: string[]; assertions: Term[]; failures: Term[] } {
  const users = new Map<Facts, number>();
  for (const last of new Set(goals.map(({ facts }) => facts))) {
    for (let facts = last; facts; facts = facts.earlier) users.set(facts, (users.get(facts) ?? 0) + 1);
  }
  const contexts = new Set(goals.map(({ facts }) => facts)).size;
  const [flags, assertions]: [string[], Term[]] = [[], []];
  const flag = (meaning: Term): Term => {
    flags.push(`flag!${flags.length}`);
    assertions.push(S.implies(flags.at(-1)!, meaning));
    return flags.at(-1)!;
  };
  // A fact that only some goals may use is switched on by a flag, which switches on those before it.
  const switches = new Map<Facts | undefined, Term>([[undefined, TRUE]]);
  const switchFor = (last: Facts | undefined): Term => {
    const missing: Facts[] = [];
    for (let facts = last; !switches.has(facts); facts = facts!.earlier) missing.push(facts!);
    for (const facts of missing.toReversed()) {
      const isCommon = users.get(facts) === contexts;
      if (isCommon) assertions.push(facts.fact);
      switches.set(facts, isCommon ? TRUE : flag(S.and(switches.get(facts.earlier)!, facts.fact)));
    }
    return switches.get(last)!;
  };
  const failures = goals.map(({ facts, reach, claim }) => {
    const failure = S.and(switchFor(facts), reach, S.not(claim));
    return S.isQuantified(failure) && goals.length > 1 ? flag(failure) : failure;
  });
  assertions.push(S.or(...failures));
  return { flags, assertions, failures: goals.length > 1 ? failures : [TRUE] };
}
