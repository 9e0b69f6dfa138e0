/**
 * Routines that are known by their contracts. Each body is checked where its block is entered, for arbitrary arguments
 * and arbitrary values of whatever the block changes.
 */
import { binary, compare, integer, variable } from "../../syntax/build.js";
import type * as T from "../../syntax/tree.js";
import { claimsOf, isShownTotal, resultsIn, runBody, withResults } from "./calls.js";
import { type Instance, parametersOf } from "./definitions.js";
import { holds } from "./formulas.js";
import type { Machine } from "./machine.js";
import { Unsupported } from "./script.js";
import { type Cells, isWellFormed, scalarCell, withCells } from "./state.js";
import * as S from "./terms.js";

export function declareRoutines(m: Machine, block: T.Block): void {
  const routines = block.declarations.filter((node) => node.kind === "routine");
  const { writes } = m.routines.footprint(block);
  const instances = routines.map((routine): Instance => {
    const changing = [...m.routines.footprintOf(routine).touches].filter((name) => writes.has(name));
    return { routine, declared: m.state, changing };
  });
  for (const instance of instances) m.definitions.instances.set(instance.routine.name, instance);

  // Callees come first, and a recursion's contracts become axioms only after all its bodies, so no proof is circular.
  const depth = ({ routine }: Instance): number => m.routines.closure(routine).length;
  const waiting = instances.filter(({ routine }) => m.isSummarized(routine)).toSorted((a, b) => depth(a) - depth(b));
  while (waiting.length > 0) {
    const component = m.routines.component(waiting[0].routine);
    const members = waiting.filter(({ routine }) => component.includes(routine));
    for (const member of members) {
      waiting.splice(waiting.indexOf(member), 1);
      checkBody(m, member, writes);
    }
    if (!m.frames.some(({ routine }) => routine && component.includes(routine))) {
      for (const member of members) stateContract(m, member);
    }
  }
}

const wellFormed = ({ changing }: Instance, cells: Cells): S.Term =>
  S.and(...changing.map((name) => isWellFormed(cells.get(name)!)));

function checkBody(m: Machine, instance: Instance, blockWrites: ReadonlySet<string>): void {
  const { routine, declared } = instance;
  if (routine.role === "lemma" && !m.routines.isPure(routine)) {
    throw new Unsupported("a lemma changes nothing outside itself and prints nothing", routine.span);
  }
  const facts = m.script.facts;
  // A guess may mention a variable that the routine does not, so all that the block writes is made arbitrary.
  const everything = { ...instance, changing: [...blockWrites].filter((name) => declared.cells.has(name)) };
  const generic = m.definitions.generic(everything);
  const locals = parametersOf(routine, generic.args);
  const cells = withCells(generic.cells, locals);
  const isRunning = m.script.declare(`in_${routine.name}`, "Bool");
  m.state = { reach: m.script.name("reach", "Bool", S.and(declared.reach, isRunning)), cells };
  const reading = routine.role === "lemma" || isShownTotal(m, routine) ? "fact" : "passed";
  m.assume(S.and(...claimsOf(m.stated(routine, "requires")).map((demand) => holds(demand, m.scope(), reading))));
  m.assume(S.and(wellFormed(everything, cells), m.conjunction(m.policy.guesses.before(routine))));
  for (const { extents } of generic.args) {
    for (const [low, high] of extents as [S.Term, S.Term][]) m.assume(S.relate(low, "≤", S.plus(high, "1")));
  }
  if (routine.role === "lemma" && routine.body.every(({ kind }) => kind === "skip"))
    assumeInduction(m, routine, locals);

  const atExit = m.coupling?.body(instance, m.state);
  runBody(m, routine, cells);
  atExit?.(m.state);
  if (m.isLive) {
    m.frames.push({ routine, jumps: new Map(), exits: [] });
    const view = { cells: withResults(m.state.cells, resultsIn(m, routine, m.state.cells)), locals, entry: cells };
    m.tryGuesses(m.policy.guesses.after(routine), view);
    for (const promise of claimsOf(m.stated(routine, "ensures")))
      m.checkFormula(m.checkAt("ensures", promise), promise, view);
    m.frames.pop();
  }
  m.state = declared;
  // The other program's body will be checked against these facts.
  if (!atExit) m.script.facts = facts;
}

/** The lemma for one integer parameter less by one or two. Each stays above a floor, so their sum is a measure. */
function assumeInduction(m: Machine, lemma: T.Routine, locals: Cells): void {
  for (const { name, isArray } of lemma.parameters) {
    if (isArray || m.types.ofName(name) !== "integer") continue;
    for (const step of [1, 2]) {
      const lower = scalarCell("integer", S.minus(locals.get(name)!.parts[0], S.numeral(step)));
      const view = { locals: withCells(locals, [[name, lower]]) };
      const aboveFloor = compare(binary(variable(name), "-", integer(m.policy.guesses.floor)), "≥", integer(0));
      const premise = m.conjunction([aboveFloor, ...claimsOf(m.stated(lemma, "requires"))], view);
      m.assume(S.implies(premise, m.conjunction(claimsOf(m.stated(lemma, "ensures")), view)));
    }
  }
}

/** For formulas that call a function: preconditions ⟹ it ends well, if that is shown, and its promises hold. */
function stateContract(m: Machine, instance: Instance): void {
  const { routine } = instance;
  const isNamed = routine.role === "function" && m.routines.inFormulas.has(routine.name) && m.routines.isPure(routine);
  if (!isNamed || m.coupling?.isPaired(routine)) return;
  const { args, cells, variables } = m.definitions.generic(instance);
  const { values, ok } = m.definitions.apply(instance, args, cells, 0);
  const results = m.types.ofResults(routine.name).map((type, i) => scalarCell(type, values[i]));
  const view = {
    cells: withResults(cells, results),
    locals: parametersOf(routine, args),
    entry: cells,
    bound: variables,
  };
  const demands = [...claimsOf(m.stated(routine, "requires")), ...m.policy.guesses.before(routine)];
  const lengths = args.flatMap(({ extents }) =>
    extents.map((extent) => S.relate(extent![0], "≤", S.plus(extent![1], "1"))),
  );
  const premise = S.and(wellFormed(instance, cells), ...lengths, m.conjunction(demands, view));
  const promises = m.conjunction([...m.policy.guesses.after(routine), ...claimsOf(m.stated(routine, "ensures"))], view);
  const conclusion = isShownTotal(m, routine) ? S.and(ok, promises) : S.implies(ok, promises);
  m.assume(S.forall(variables, S.implies(premise, conclusion), [ok], ...values.map((value) => [value])));
}
