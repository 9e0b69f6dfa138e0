/** The largest inductive set of guesses (Flanagan and Leino's Houdini), and measures that show termination. */
import { type Lookout, Questions } from "../questions.js";
import type { Solver } from "../solver.js";
import type { Machine, Transition } from "../symbolic/machine.js";
import type { Goal, Script } from "../symbolic/script.js";
import * as S from "../symbolic/terms.js";
import type { Term } from "../symbolic/terms.js";
import { isStated } from "./guesses.js";

export interface Trial {
  readonly script: Script;
  readonly trials: Machine["trials"];
  readonly lookout?: Lookout;
}

/** Repeats a symbolic run, each time without the guesses that failed, until all that it assumes is proved. */
export function inductive<Run extends Trial>(run: () => Run, refuted: Set<object>, solver: Solver): Run {
  const questions = new Questions(solver);
  for (;;) {
    const current = run();
    const { script, trials, lookout } = current;
    // What the user stated deserves every attempt, but only once the cheap guesses have settled.
    const stated = trials.filter(({ guess }) => isStated(guess));
    let doubted = questions.doubts(
      script,
      "the inferred facts are inductive",
      trials.filter(({ guess }) => !isStated(guess)),
      lookout,
    );
    if (doubted.length === 0) doubted = [...questions.unproved(script, stated, () => "a stated fact holds").keys()];
    if (doubted.length === 0) return current;
    for (const { guess } of doubted) refuted.add(guess);
  }
}

/** The transitions of each loop and of each recursion. Each copy of a loop may end for a reason of its own. */
export function cyclesOf(transitions: readonly Transition[]): Transition[][] {
  const cycles = new Map<object, Transition[]>();
  for (const transition of transitions) {
    const key = transition.cycle.kind === "routine" ? transition.cycle : transition;
    cycles.set(key, [...(cycles.get(key) ?? []), transition]);
  }
  return [...cycles.values()];
}

/**
 * A transition for which no measure was found, if there is one.
 *
 * Of the measures that never rise, each can fall only finitely often above the floor. So an endless run would in the end
 * take only steps on which none falls, and the same argument is tried again on those.
 */
export function endlessStep(
  script: Script,
  cycle: readonly Transition[],
  floor: bigint,
  title: string,
  questions: Questions,
): Transition | undefined {
  const keys = [...cycle[0].measures.keys()].filter(
    (key) =>
      cycle.every(({ measures }) => measures.has(key)) &&
      cycle.some(({ measures }) => new Set(measures.get(key)).size > 1),
  );
  let steps = cycle.map((transition) => ({ transition, reach: transition.reach }));
  const goalsFor = (claim: (transition: Transition) => Term): (Goal & { transition: Transition })[] =>
    steps.map(({ transition, reach }) => ({ facts: transition.facts, reach, claim: claim(transition), transition }));
  const used = new Set<string>();
  for (;;) {
    let steady = keys.filter((key) => !used.has(key));
    for (;;) {
      const goals = steady.flatMap((key) =>
        goalsFor(({ measures }) => S.relate(measures.get(key)![0], "≥", measures.get(key)![1])).map((goal) => ({
          ...goal,
          key,
        })),
      );
      const rising = new Set(
        questions.doubts(script, `${title}: these measures never rise`, goals).map(({ key }) => key),
      );
      if (rising.size === 0) break;
      steady = steady.filter((key) => !rising.has(key));
    }
    const falls = ({ measures }: Transition): Term =>
      S.or(
        ...steady
          .map((key) => measures.get(key)!)
          .map(([before, after]) => S.and(S.relate(after, "<", before), S.relate(before, "≥", S.numeral(floor)))),
      );
    const [stuck] = questions.doubts(script, `${title}: some measure falls`, goalsFor(falls));
    if (!stuck || steady.length === 0) return stuck?.transition;
    for (const key of steady) used.add(key);
    steps = steps.map(({ transition, reach }) => ({ transition, reach: S.and(reach, S.not(falls(transition))) }));
  }
}
