/** Finds a lexicographic measure that every transition lowers and that cannot fall for ever. */
import type { Transition } from "./findings.js";
import { type Linear, instantiate, subtract } from "./linear.js";

export function hasMeasure(candidates: readonly Linear[], transitions: readonly Transition[]): boolean {
  if (transitions.length === 0) return true;
  for (const measure of candidates) {
    const changes = transitions.map(({ state, before, after }) => {
      const [from, to] = [instantiate(measure, before), instantiate(measure, after)];
      if (!from || !to) return { most: Infinity, isBounded: false };
      return {
        most: state.constraints.upper(subtract(to, from)),
        isBounded: state.constraints.lower(from) > -Infinity,
      };
    });
    if (changes.some(({ most }) => most > 0)) continue;
    const remaining = transitions.filter((_, i) => changes[i].most === 0 || !changes[i].isBounded);
    if (remaining.length < transitions.length) return hasMeasure(candidates, remaining);
  }
  return false;
}
