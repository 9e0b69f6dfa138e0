/** Terms for the quantities that show a loop or a recursion to end. */
import type * as T from "../../syntax/tree.js";
import { type Scope, termOf } from "./formulas.js";
import type { Machine, Point, Transition } from "./machine.js";
import type { Cells } from "./state.js";
import * as S from "./terms.js";
import { FALSE, TRUE, type Term } from "./terms.js";

type Reading = readonly [measure: readonly (T.Note | T.Contract)[], view: Partial<Scope>];

/**
 * The stated measure is less afterwards: lexicographically, in a component that was not negative. A measure counts as
 * less than its own prefix. It need not be defined, since any function of the state will do.
 */
export function decreasesGoal(m: Machine, ...readings: [before: Reading, after: Reading]): Term {
  const [before, after] = readings.map(([measure, view]) =>
    measure.map(({ claim }) => {
      const term = termOf(claim, m.scope(view));
      return m.types.ofExpression(claim) === "boolean" ? S.ite(term, "1", "0") : term;
    }),
  );
  const from = (i: number): Term => {
    if (i === before.length || i === after.length) return i < after.length ? TRUE : FALSE;
    const falls = S.and(S.relate(after[i], "<", before[i]), S.relate(before[i], "≥", "0"));
    return S.or(falls, S.and(S.equal(after[i], before[i]), from(i + 1)));
  };
  return from(0);
}

/** The guessed measures, and the height of each stack. */
export function measuresAt(m: Machine, point: Point, cells: Cells): Map<string, Term> {
  const measures = new Map<string, Term>();
  for (const [key, measure] of m.policy.guesses.measures(point)) measures.set(key, termOf(measure, m.scope({ cells })));
  const outer = point.kind === "routine" ? m.routines.footprintOf(point).touches : cells.keys();
  for (const name of outer)
    if (cells.get(name)?.kind === "stack") measures.set(`height of ${name}`, cells.get(name)!.parts[0]);
  return measures;
}

export function pairMeasures(
  before: ReadonlyMap<string, Term>,
  after: ReadonlyMap<string, Term>,
): Transition["measures"] {
  return new Map(
    [...before].flatMap(([key, term]) => (after.has(key) ? [[key, [term, after.get(key)!] as const]] : [])),
  );
}
