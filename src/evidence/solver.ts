/** The one way in which the engine reaches an SMT solver. */

export interface Query {
  /** What an `unsat` would show, for progress and for records. */
  readonly title: string;
  /** Standard SMT-LIB declarations and assertions, with no options and no `check-sat`. */
  readonly text: string;
  /** Integer or Boolean terms whose values in a model are wanted. */
  readonly terms?: readonly string[];
  /** The most work to do, in the solver's own deterministic units: Z3's `rlimit`. */
  readonly resources: number;
  /** Instantiate quantifiers by their patterns alone, which gives up sooner. */
  readonly patternsOnly?: boolean;
}

/** `values` follow the query's `terms`, with Booleans as 0 and 1. With `unknown` they are the solver's last guess. */
export type SolverAnswer =
  | { readonly kind: "unsat" }
  | { readonly kind: "sat"; readonly values: readonly bigint[] }
  | {
      readonly kind: "unknown";
      readonly reason: string;
      readonly values?: readonly bigint[];
      /** It did not merely give up: it broke, or is not there. */ readonly isFailure?: boolean;
    };

export interface Solver {
  /** Never throws or hangs, and no answer depends on an earlier query. */
  check(query: Query): SolverAnswer;
  /** Queries are being kept for another solver, so even what analysis could settle should be asked. */
  readonly isRecording?: boolean;
}

/** For a host that has no solver. */
export const NO_SOLVER: Solver = {
  check: () => ({ kind: "unknown", reason: "no solver is available", isFailure: true }),
};

/** The query as a file that any SMT-LIB solver reads, with Z3's answer in a comment. */
export function standaloneQuery(query: Query, answer: SolverAnswer): string {
  const title = query.title.replaceAll(/[\p{Cc}\u2028\u2029]+/gu, " ");
  return `; ${title}\n; z3: ${answer.kind}\n(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n${query.text}\n(check-sat)\n`;
}
