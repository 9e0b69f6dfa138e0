/** A symbolic run of a whole algorithm. */
import { bindingsOf } from "../../syntax/bindings.js";
import { variable } from "../../syntax/build.js";
import { namesIn, substitute } from "../../syntax/names.js";
import { sameTree } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { shapesOf } from "../../run/shapes.js";
import { claimsOf } from "./calls.js";
import { holds, termOf } from "./formulas.js";
import type { Machine } from "./machine.js";
import { Unsupported } from "./script.js";
import { type Cell, type Cells, OUTPUT, arrayCell, scalarCell, unsetCell } from "./state.js";
import { checkInRun, finish, runSequence } from "./statements.js";
import * as S from "./terms.js";
import { TRUE, type Term } from "./terms.js";

export const lengthOf = ({ extents: [extent] }: Cell): Term => S.plus(S.minus(extent![1], extent![0]), "1");

const demandsOf = (program: T.Program): T.Contract[] => program.contracts.filter(({ role }) => role === "requires");

/** Runs from arbitrary inputs that meet `requires`, and returns their cells. */
export function execute(m: Machine): Cells {
  const inputs = declareInputs(m, (name, sort) => m.script.declare(name, sort));
  for (const cell of inputs.values()) if (cell.kind === "array") m.assume(S.relate(lengthOf(cell), "≥", "0"));
  if (m.policy.unroll === undefined) {
    for (const demand of claimsOf(demandsOf(m.program))) m.assume(holds(demand, m.scope(), "passed"));
  } else {
    const goals = m.goals.length;
    for (const contract of demandsOf(m.program)) checkInRun(m, m.checkAt("requires", contract), contract.claim);
    m.goals.length = goals;
    for (const overrun of m.overruns.splice(0)) m.script.assume(S.not(overrun));
  }
  runAlgorithm(m);
  return inputs;
}

/** Runs from the inputs of another program's run. Its own `requires` is then a check. */
export function executeAfter(m: Machine, other: T.Program, given: Cells): void {
  const [own, theirs] = [shapesOf(m.program), shapesOf(other)];
  const sizes = new Map(own.sizes.map((size, i) => [size, theirs.sizes[i] ?? size]));
  const renaming = new Map([...sizes].map(([size, name]) => [size, variable(name)]));
  const isAlike = (a: readonly T.Node[], b: readonly T.Node[]): boolean => sameTree(substitute(a, renaming), b);
  const rangesOf = (program: T.Program): T.Node[] =>
    m.program.inputs.flatMap(({ name }) => program.inputs.find((input) => input.name === name)?.range ?? []);

  if (own.sizes.length === theirs.sizes.length && isAlike(rangesOf(m.program), rangesOf(other))) {
    declareInputs(m, (name) => given.get(sizes.get(name) ?? name)!.parts[0]);
  } else {
    // Other bounds are safe only if they take arrays of every length.
    const misfit = own.arrays.find(({ fixes, range }) => fixes?.coefficient !== 1 || namesIn(range).size > 1);
    if (misfit) throw new Unsupported("the programs put different bounds on an input", misfit.span);
    const isFresh = (name: string): boolean => sizes.has(name) || given.get(name)!.kind === "array";
    const inputs = declareInputs(m, (name, sort) =>
      isFresh(name) ? m.script.declare(name, sort) : given.get(name)!.parts[0],
    );
    for (const { name } of own.arrays) m.assume(shifted(m, inputs.get(name)!, given.get(name)!));
  }
  if (
    !isAlike(demandsOf(m.program), demandsOf(other)) ||
    own.arrays.some(({ name }) => m.cell(name, m.program).parts[0] !== given.get(name)!.parts[0])
  ) {
    for (const contract of demandsOf(m.program)) checkInRun(m, m.checkAt("requires", contract), contract.claim);
  }
  runAlgorithm(m);
}

/** The array has the other's entries, at its own indices. */
function shifted(m: Machine, array: Cell, other: Cell): Term {
  const i = m.script.variable("i");
  const entry = S.select(array.parts[0], [i.name]);
  const there = S.select(other.parts[0], [S.plus(i.name, S.minus(other.extents[0]![0], array.extents[0]![0]))]);
  return S.and(S.equal(lengthOf(array), lengthOf(other)), S.forall([i], S.equal(entry, there), [entry]));
}

function declareInputs(m: Machine, symbolFor: (name: string, sort: S.Sort) => Term): Cells {
  const { inputs, sizes, arrays } = shapesOf(m.program);
  const cells = new Map<string, Cell>();
  for (const size of sizes) cells.set(size, scalarCell("integer", symbolFor(size, "Int")));
  for (const { name, type, range } of inputs)
    if (!range) cells.set(name, scalarCell(type, symbolFor(name, S.sortOf(type))));
  for (const { name, type, range } of arrays) {
    const extent = [termOf(range.low, m.scope({ cells })), termOf(range.high, m.scope({ cells }))] as const;
    cells.set(name, arrayCell(type, [extent], symbolFor(name, S.arraySort(S.sortOf(type)))));
  }
  const start = new Map(cells).set(OUTPUT, scalarCell("integer", "0"));
  for (const { name, kind } of bindingsOf(m.program).values()) {
    if (kind === "global") start.set(name, unsetCell(m.types.ofName(name)));
  }
  m.state = { reach: TRUE, cells: start };
  return cells;
}

function runAlgorithm(m: Machine): void {
  m.frames[0] = { ...m.frames[0], entry: m.state.cells };
  runSequence(m, m.program.body);
  finish(m, []);
}
