/** Puts goals to the solver, many in one query where it can. */
import type { Solver } from "./solver.js";
import { type Anchor, anchorsOf, withInstances } from "./symbolic/instances.js";
import type { Facts, Goal, Script } from "./symbolic/script.js";
import * as S from "./symbolic/terms.js";
import { FALSE, TRUE, type Term } from "./symbolic/terms.js";

export interface Attempt {
  readonly resources: number;
  readonly patternsOnly: boolean;
  /** Instantiate the facts at these variables of the goal. */
  readonly anchors?: readonly Anchor[];
  /** Ask only whether the goals cannot all fail together. */
  readonly anySuffices?: boolean;
}

const QUICK_ATTEMPT: Attempt = { resources: 1_500_000, patternsOnly: true };
const PATIENT_ATTEMPT: Attempt = { resources: 400_000, patternsOnly: false };

/** The work of one stage of a proof is bounded too, however many goals it has. */
const MOST_QUERIES = 1500;
const MOST_EXHAUSTED = 8;
const DEEPEST_SPLIT = 3;

const halves = <Item>(items: readonly Item[]): Item[][] => [
  items.slice(0, items.length >> 1),
  items.slice(items.length >> 1),
];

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
  private failure: string | undefined;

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
    if (this.failure) return { kind: "unknown", reason: this.failure };
    if (++this.asked > MOST_QUERIES || this.exhausted > MOST_EXHAUSTED) {
      return { kind: "unknown", reason: "the solver's budget is spent" };
    }
    const { anchors, anySuffices, ...effort } = attempt;
    const { flags, assertions, failures } = negation(goals, anySuffices ? S.and : S.or);
    const declarations = flags.map((flag) => `(declare-fun ${flag} () Bool)\n`).join("");
    const terms = [...failures, ...witnesses];
    const text = script.text(assertions, terms, anchors && ((term) => withInstances(term, anchors)));
    const answer = this.solver.check({ title, text: declarations + text, terms, ...effort });
    if (answer.kind === "unsat") return { kind: "valid" };
    const doubted = goals.filter((_, i) => answer.values?.[i] === 1n);
    if (doubted.length > 0)
      return {
        kind: "doubted",
        goals: doubted,
        witness: answer.values!.slice(goals.length),
        isCertain: answer.kind === "sat",
      };
    // A solver that has hung or crashed once is not waited for again in this stage.
    if (answer.kind === "unknown" && answer.isFailure) this.failure = answer.reason;
    if (!answer.values) this.exhausted++;
    return { kind: "unknown", reason: answer.kind === "unknown" ? answer.reason : NO_PROOF };
  }

  /** Some goals that may be false: none only if all are valid. */
  doubts<G extends Goal>(script: Script, title: string, goals: readonly G[], look?: Lookout, depth = 0): readonly G[] {
    const reply = this.ask(script, title, goals, QUICK_ATTEMPT, look?.terms);
    if (reply.kind === "valid") return [];
    if (reply.kind === "unknown") {
      if (goals.length === 1 || depth === DEEPEST_SPLIT) return goals.filter((goal) => !isTrivial(goal));
      return halves(goals).flatMap((part) => this.doubts(script, title, part, look, depth + 1));
    }
    look?.see(reply.witness);
    if (reply.isCertain || reply.goals.length === 1) return reply.goals;
    const confirmed = this.confirm(script, title, reply.goals);
    const others = goals.filter((goal) => !reply.goals.includes(goal));
    return confirmed.length > 0 ? confirmed : this.doubts(script, title, others, look, depth);
  }

  /**
   * With quantifiers about, a model is only checked for the one failure that the solver pursued. So it is made to
   * pursue all the suspects at once. Those that are left out are valid.
   */
  private confirm<G extends Goal>(script: Script, title: string, suspects: readonly G[]): readonly G[] {
    const reply = this.ask(script, `one of these holds: ${title}`, suspects, { ...QUICK_ATTEMPT, anySuffices: true });
    if (reply.kind !== "valid") return suspects;
    return suspects.length === 1 ? [] : halves(suspects).flatMap((part) => this.confirm(script, title, part));
  }

  /** The goals that stay unproved after every attempt, each with the reason. */
  unproved<G extends Goal>(
    script: Script,
    goals: readonly G[],
    titleOf: (goal: G) => string,
    stopAtFirst = false,
  ): Map<G, string> {
    const open = new Map<G, string>();
    const isHard = ({ claim }: Goal): boolean => S.symbolsIn(claim).some((symbol) => script.isVariable(symbol));
    // Together is quicker, but a hard goal does better alone.
    let together = goals.filter((goal) => !isTrivial(goal) && !isHard(goal));
    let doubted: readonly G[] = [];
    while (together.length > 1) {
      const reply = this.ask(script, [...new Set(together.map(titleOf))].join("; "), together);
      if (reply.kind === "valid") break;
      if (reply.kind === "doubted") doubted = [...doubted, ...reply.goals];
      together = reply.kind === "doubted" && !stopAtFirst ? together.filter((goal) => !doubted.includes(goal)) : [];
    }
    const settled = new Set(together.length > 1 ? together : []);
    for (const goal of new Set([...doubted, ...goals])) {
      if (settled.has(goal)) continue;
      const reply = this.insist(script, titleOf(goal), goal);
      if (reply.kind === "valid") continue;
      open.set(goal, reply.kind === "unknown" ? reply.reason : NO_PROOF);
      if (stopAtFirst) break;
    }
    return open;
  }

  private insist<G extends Goal>(script: Script, title: string, goal: G): Reply<G> {
    const anchors = anchorsOf(goal.claim, (symbol) => script.isVariable(symbol));
    let reply = this.ask(script, title, [goal]);
    for (const attempt of [...(anchors.length > 0 ? [{ ...QUICK_ATTEMPT, anchors }] : []), PATIENT_ATTEMPT]) {
      if (reply.kind === "valid" || (reply.kind === "doubted" && reply.isCertain)) break;
      reply = this.ask(script, title, [goal], attempt);
    }
    return reply;
  }
}

/** Watches the models in which goals fail. */
export interface Lookout {
  readonly terms: readonly Term[];
  see(values: readonly bigint[]): void;
}

/** Assertions that can be met just when some goal fails, and for each goal a term that says whether it does. */
function negation(
  goals: readonly Goal[],
  combine: (...failures: Term[]) => Term,
): { flags: string[]; assertions: Term[]; failures: Term[] } {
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
  assertions.push(combine(...failures));
  return { flags, assertions, failures: goals.length > 1 ? failures : [TRUE] };
}
