/**
 * Loops and backward jumps. For a proof a loop is cut: its invariants are checked on entry, the variables that it
 * writes become arbitrary, the invariants are assumed, and one iteration must restore them.
 */
import { operandsOf as conjunctsOf } from "../../syntax/build.js";
import { type Code, contains, findAll } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { valueOf, when } from "./expressions.js";
import type { Machine, Point } from "./machine.js";
import { decreasesGoal, measuresAt, pairMeasures } from "./measures.js";
import { type State, havoc, scalarCell } from "./state.js";
import { runSequence, takeJumps } from "./statements.js";
import * as S from "./terms.js";
import { TRUE, type Term } from "./terms.js";

interface Iteration {
  readonly point: Point;
  readonly code: Code;
  /** Goes from the head to the back edge, setting aside the paths that leave. */
  readonly iterate: () => void;
  /** What is true of a `for` variable at the head. Such a loop always ends. */
  readonly counter?: { readonly name: string; readonly range: (value: Term) => Term };
}

export function runLoop(m: Machine, loop: T.Loop): void {
  const exits: State[] = [];
  const continueIf = (test: Term): void => void exits.push(m.split(test));
  const repeatedly = (iterate: () => void, counter?: Iteration["counter"]): void => {
    repeat(m, { point: loop, code: loop, iterate, counter });
    m.join(exits);
  };
  switch (loop.kind) {
    case "while":
      return repeatedly(() => (continueIf(valueOf(m, loop.test)), runSequence(m, loop.body)));
    case "repeat":
      return repeatedly(() => (runSequence(m, loop.body), continueIf(S.not(valueOf(m, loop.test)))));
    case "guardedLoop":
      return repeatedly(() => chooseArm(m, loop.arms, () => exits.push(m.leave())));
    case "for": {
      const [from, to] = [loop.from, loop.to].map((e) => m.script.name("bound", "Int", valueOf(m, e)));
      const [notPast, stride] = loop.direction === "to" ? (["≤", "1"] as const) : (["≥", S.numeral(-1)] as const);
      const range = (i: Term): Term =>
        S.and(S.relate(from, notPast, i), S.or(S.equal(i, from), S.relate(i, notPast, S.plus(to, stride))));
      m.set(loop.name, scalarCell("integer", from));
      const iterate = (): void => {
        const i = m.cell(loop.name, loop).parts[0];
        continueIf(S.relate(i, notPast, to));
        runSequence(m, loop.body);
        m.set(loop.name, scalarCell("integer", S.plus(i, stride)));
      };
      return repeatedly(iterate, { name: loop.name, range });
    }
  }
}

/** Where the loop that starts at this label ends: past the last jump back to it, or to a label within it. */
export function labelRegionEnd(sequence: T.Sequence, start: number): number | undefined {
  const lastJumpTo = (at: number): number => {
    const label = sequence[at];
    if (label.kind !== "label") return -1;
    return sequence.findLastIndex((s) => contains(s, (node) => node.kind === "goto" && node.name === label.name));
  };
  let last = lastJumpTo(start);
  if (last < start) return undefined;
  for (let i = start + 1; i <= last; i++) last = Math.max(last, lastJumpTo(i));
  return last + 1;
}

export function runLabelLoop(m: Machine, label: T.NodeOf<"label">, region: T.Sequence): void {
  const exits: State[] = [];
  const iterate = (): void => {
    runSequence(m, region);
    exits.push(m.leave());
    m.join(takeJumps(m, label.name));
  };
  // A jump into the middle runs the rest of one iteration first, and then enters at the head like any other path.
  if (findAll(region, "label").some(({ name }) => m.frame.jumps.has(name))) {
    const atHead = m.leave();
    iterate();
    m.join([atHead, m.state]);
  }
  repeat(m, { point: label, code: region, iterate });
  m.join(exits);
}

/** Any arm whose guard holds may be taken. With the choice at 0 it is the first, as in a run. */
export function chooseArm(m: Machine, arms: readonly T.GuardedArm[], otherwise: () => void): void {
  const isFree = m.policy.unroll === undefined && arms.length > 1;
  const choice = !isFree ? "0" : (m.coupling?.choice(arms.length) ?? m.script.declare("choice", "Int"));
  // Guards are evaluated in order until one holds, and after that only the chosen one is.
  const none = S.numeral(-1);
  let taken = none;
  arms.forEach(({ test }, i) => {
    const isWanted = S.or(S.equal(taken, none), S.equal(choice, S.numeral(i)));
    const holds = when(m, isWanted, () => valueOf(m, test)) ?? TRUE;
    taken = m.script.name("arm", "Int", S.ite(S.and(isWanted, holds), S.numeral(i), taken));
  });
  const takeFrom = (i: number): void => {
    if (i === arms.length) return otherwise();
    m.branch(
      S.equal(taken, S.numeral(i)),
      () => runSequence(m, arms[i].body),
      () => takeFrom(i + 1),
    );
  };
  takeFrom(0);
}

export function unrollLoop(m: Machine, iterate: () => void): void {
  // Iterations that constants decide cost the solver nothing, so they do not count.
  for (let rounds = 0, free = 0; m.isLive && rounds <= m.policy.unroll!;) {
    const { reach } = m.state;
    iterate();
    if (m.state.reach !== reach || ++free > 300) rounds++;
  }
  if (m.isLive) m.overruns.push(m.leave().reach);
}

function repeat(m: Machine, loop: Iteration): void {
  if (!m.isLive) return;
  if (m.policy.unroll === undefined) cut(m, loop);
  else unrollLoop(m, loop.iterate);
}

function cut(m: Machine, { point, code, iterate, counter }: Iteration): void {
  const notes = m.readsAnnotations && "notes" in point ? point.notes : [];
  const invariants = notes.flatMap(({ role, claim }) => (role === "invariant" ? conjunctsOf(claim, "and") : []));
  const variants = notes.filter(({ role }) => role === "decreases");
  const guesses = m.policy.guesses.before(point);
  const entry = m.state;
  const view = { entry: entry.cells };
  const establish = (kind: "invariantHolds" | "invariantKept"): void => {
    m.tryGuesses(guesses, view);
    for (const invariant of invariants) m.checkFormula(m.checkAt(kind, invariant), invariant, view);
  };

  establish("invariantHolds");
  const { writes } = m.routines.footprint(code);
  if (counter) writes.add(counter.name);
  const head = (m.state = { reach: entry.reach, cells: havoc(m.script, entry.cells, writes) });
  if (counter) m.assume(counter.range(m.cell(counter.name, point).parts[0]));
  m.assume(m.conjunction([...guesses, ...invariants], view));
  const atBackEdge = m.coupling?.loop(point, entry, head, writes);

  iterate();
  const back = m.state;
  const factsBefore = m.script.facts;
  establish("invariantKept");
  const ends = m.checkAt("ends", point);
  if (m.isLive && variants.length > 0) {
    const claim = decreasesGoal(m, [variants, { cells: head.cells }], [variants, {}]);
    m.goals.push({ ...m.goal(claim), check: m.checkAt("decreases", variants[0]) });
  } else if (m.isLive && !counter && !atBackEdge && m.isClaimed(ends)) {
    const measures = pairMeasures(measuresAt(m, point, head.cells), measuresAt(m, point, back.cells));
    m.transitions.push({ ...m.goal(TRUE), check: ends, cycle: point, measures });
  }
  m.script.facts = factsBefore;
  // From here on the head stands for the last iteration.
  if (atBackEdge) atBackEdge(back);
  else m.script.assume(S.not(back.reach));
  m.leave();
}
