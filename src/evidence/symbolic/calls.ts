/** Calls. A routine is copied to the call or, if it recurses or has a contract, known by its summary. */
import { operandsOf as conjunctsOf } from "../../syntax/build.js";
import { boundNames } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import { resultKey } from "../evaluate.js";
import { parametersOf } from "./definitions.js";
import { operandsOf } from "./expressions.js";
import { type Scope, allMet, operand } from "./formulas.js";
import type { Frame, Machine } from "./machine.js";
import { decreasesGoal, measuresAt, pairMeasures } from "./measures.js";
import { Unsupported } from "./script.js";
import { type Cell, type Cells, havoc, scalarCell, withCells } from "./state.js";
import { checkInRun, fault, leaveRoutine, resultCells, runSequence } from "./statements.js";
import * as S from "./terms.js";
import { TRUE, type Term } from "./terms.js";

type Call = T.Call | T.Invoke;

export const claimsOf = (contracts: readonly T.Contract[]): T.Expression[] =>
  contracts.flatMap(({ claim }) => conjunctsOf(claim, "and"));

export function callRoutine(m: Machine, call: Call): Cell[] {
  const routine = m.routines.named(call.name);
  if (routine.role === "lemma") return (useLemma(m, call, routine), []);
  if (m.inLemma) throw new Unsupported("a lemma can use only lemmas and the values of functions", call.span);
  const args = operandsOf(m, call.args).map((cell, i) =>
    cell.kind === "array"
      ? cell
      : scalarCell(cell.types[0], m.script.name(routine.parameters[i].name, cell.sorts[0], cell.parts[0])),
  );
  const results = !m.isLive
    ? undefined
    : m.isSummarized(routine)
      ? bySummary(m, call, routine, args)
      : inline(m, call, routine, args);
  return results ?? m.types.ofResults(routine.name).map((type) => scalarCell(type, S.zeroOf(type)));
}

/** Runs the body to its exits, where the results are in cells of their own. */
export function runBody(m: Machine, routine: T.Routine, entry?: Cells): void {
  const frame: Frame = { routine, entry, jumps: new Map(), exits: [] };
  m.frames.push(frame);
  runSequence(m, routine.body);
  if (routine.role === "function") fault(m, "returns", routine);
  else leaveRoutine(m, []);
  m.join(frame.exits);
  m.frames.pop();
}

export const resultsIn = (m: Machine, routine: T.Routine, cells: Cells): Cell[] =>
  m.types.ofResults(routine.name).map((_, i) => cells.get(resultKey(i + 1))!);

/** Does something with the parameters in place, and then gives the caller its own variables back. */
function withParameters<Result>(m: Machine, routine: T.Routine, args: readonly Cell[], action: () => Result): Result {
  const callers = m.state.cells;
  m.state = { ...m.state, cells: withCells(callers, parametersOf(routine, args)) };
  const result = action();
  const cells = new Map(m.state.cells);
  const results = m.types.ofResults(routine.name).map((_, i) => resultKey(i + 1));
  for (const name of [...boundNames(routine), ...results]) {
    if (callers.has(name)) cells.set(name, callers.get(name)!);
    else cells.delete(name);
  }
  m.state = { ...m.state, cells };
  return result;
}

function checkRequires(m: Machine, call: Call, routine: T.Routine): void {
  for (const { claim } of m.stated(routine, "requires")) checkInRun(m, m.checkAt("requires", call, routine), claim);
}

function inline(m: Machine, call: Call, routine: T.Routine, args: readonly Cell[]): Cell[] | undefined {
  if (m.frames.filter((frame) => frame.routine === routine).length > (m.policy.unroll ?? Infinity)) {
    return void m.overruns.push(m.leave().reach);
  }
  const before = m.state;
  const results = withParameters(m, routine, args, () => {
    checkRequires(m, call, routine);
    runBody(m, routine);
    return m.isLive ? resultsIn(m, routine, m.state.cells) : undefined;
  });
  if (!results) return undefined;
  const instance = m.definitions.instances.get(routine.name);
  // Formulas speak of this function by name, so the call does too.
  if (!instance || !m.routines.inFormulas.has(routine.name) || !hasOneValue(m, routine)) return results;
  const { values, ok } = m.definitions.apply(instance, args, before.cells);
  if (m.policy.claims === "all" || !m.routines.stopsEarly(routine)) m.assume(ok);
  return results.map((cell, i) => scalarCell(cell.types[0], values[i]));
}

export const hasOneValue = (m: Machine, routine: T.Routine): boolean =>
  routine.role === "function" && m.routines.isPure(routine) && m.routines.isDeterministic(routine);

/** Are the routine's faults and termination among the goals, for every call that meets its preconditions? */
export const isShownTotal = (m: Machine, routine: T.Routine): boolean =>
  m.policy.claims === "all" && !m.routines.closure(routine).some((used) => m.coupling?.isPaired(used));

function checkEntry(m: Machine, call: Call, routine: T.Routine, locals: Cells): void {
  for (const demand of claimsOf(m.stated(routine, "requires"))) {
    const check = m.checkAt("requires", call, routine);
    m.checkFormula(m.isClaimed(check) ? check : m.checkAt("defined", demand), demand, { locals });
  }
  m.tryGuesses(m.policy.guesses.before(routine), { locals });
  if (!m.coupling?.isPaired(routine)) checkDescent(m, call, routine, locals);
}

/** The routine whose body is being checked once for all calls. */
const activeFrame = (m: Machine): Frame | undefined => m.frames.findLast(({ entry, routine }) => entry && routine);

/**
 * A recursive call under a quantifier in code. Its function has no contract to appeal to yet, so it is checked as any
 * recursive call is, for an arbitrary value of the bound variable.
 */
export function recursiveCall(
  m: Machine,
  call: T.Call,
  args: readonly Cell[],
  scope: Scope,
): readonly Term[] | undefined {
  const [routine, caller] = [m.routines.named(call.name), activeFrame(m)?.routine];
  if (m.inLemma || !caller || !m.routines.component(routine).includes(caller)) return undefined;
  const [state, facts] = [m.state, m.script.facts];
  m.state = { ...state, reach: S.and(state.reach, scope.path) };
  checkEntry(m, call, routine, parametersOf(routine, args));
  [m.state, m.script.facts] = [state, facts];
  return m.definitions.apply(m.definitions.instanceOf(call), args, state.cells).values;
}

function bySummary(m: Machine, call: Call, routine: T.Routine, args: readonly Cell[]): Cell[] | undefined {
  const instance = m.definitions.instanceOf(call);
  const locals = parametersOf(routine, args);
  checkEntry(m, call, routine, locals);
  const before = m.state;
  const after = havoc(m.script, before.cells, m.routines.footprintOf(routine).writes);
  const named = hasOneValue(m, routine) ? m.definitions.apply(instance, args, before.cells) : undefined;
  const results = m.types
    .ofResults(routine.name)
    .map((type, i) => scalarCell(type, named?.values[i] ?? m.script.declare(routine.name, S.sortOf(type))));
  m.coupling?.call({ instance, before, args, after, results });
  if (named && (isShownTotal(m, routine) || !m.routines.stopsEarly(routine))) m.assume(named.ok);
  m.state = { reach: before.reach, cells: after };
  const promises = [...m.policy.guesses.after(routine), ...claimsOf(m.stated(routine, "ensures"))];
  m.assume(m.conjunction(promises, { cells: withResults(after, results), locals, entry: before.cells }));
  return results;
}

/** The cells with these results and no others. */
export function withResults(cells: Cells, results: readonly Cell[]): Cells {
  const changed = new Map(cells);
  for (let i = 1; changed.delete(resultKey(i)); i++);
  return withCells(changed, resultCells(results));
}

/** A lemma gives `requires ⟹ ensures`. Where the user's annotations are claims, so is its `requires`. */
function useLemma(m: Machine, call: Call, lemma: T.Routine): void {
  if (m.policy.unroll !== undefined) return;
  m.definitions.instanceOf(call);
  const scope = m.scope({}, true);
  const locals = parametersOf(
    lemma,
    call.args.map((arg) => operand(arg, scope)),
  );
  const demands = claimsOf(m.stated(lemma, "requires"));
  if (m.readsAnnotations) {
    m.check("defined", call, allMet(scope.needs));
    for (const demand of demands) m.checkFormula(m.checkAt("requires", call, lemma), demand, { locals });
  }
  const active = activeFrame(m)?.routine;
  if (active && m.routines.component(lemma).includes(active)) {
    // A function that leans on a lemma about itself is part of the induction only if its own calls are known to end.
    if (!m.inLemma && !isShownTotal(m, active)) return;
    checkDescent(m, call, lemma, locals);
  }
  const premise = m.readsAnnotations ? TRUE : m.conjunction(demands, { locals });
  m.assume(S.implies(premise, m.conjunction(claimsOf(m.stated(lemma, "ensures")), { locals })));
}

/** A call back into the recursion that is being checked must go down in some measure. */
function checkDescent(m: Machine, call: Call, callee: T.Routine, parameters: Cells): void {
  const { routine: caller, entry } = activeFrame(m) ?? {};
  const component = m.routines.component(callee);
  if (!caller || !entry || !component.includes(caller)) return;
  const cells = withCells(m.state.cells, parameters);
  if (component.every((member) => m.stated(member, "decreases").length > 0)) {
    const claim = decreasesGoal(
      m,
      [m.stated(caller, "decreases"), { cells: entry }],
      [m.stated(callee, "decreases"), { cells }],
    );
    return void m.goals.push({ ...m.goal(claim), check: m.checkAt("decreases", call, callee) });
  }
  const check = m.checkAt("ends", call, callee);
  if (!m.isClaimed(check)) return;
  const measures = new Map(pairMeasures(measuresAt(m, caller, entry), measuresAt(m, callee, cells)));
  // Leaving a routine that is not entered again is progress too.
  for (const member of component) {
    measures.set(`being in ${member.name}`, [member === caller ? "1" : "0", member === callee ? "1" : "0"]);
  }
  m.transitions.push({ ...m.goal(TRUE), check, cycle: component[0], measures });
}
