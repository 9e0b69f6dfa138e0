/** Statements and declarations. */
import { operandsOf as conjunctsOf } from "../../syntax/build.js";
import type * as T from "../../syntax/tree.js";
import { resultKey } from "../evaluate.js";
import { callRoutine, withResults } from "./calls.js";
import { elseLast } from "./definitions.js";
import { isFormula, locate, operandsOf, valueOf, when } from "./expressions.js";
import { chooseArm, labelRegionEnd, runLabelLoop, runLoop } from "./loops.js";
import type { Check, Machine } from "./machine.js";
import {
  type Cell,
  type Extent,
  OUTPUT,
  arrayCell,
  emptyStack,
  entryIsSet,
  inBounds,
  scalarCell,
  unsetCell,
} from "./state.js";
import { declareRoutines } from "./summaries.js";
import * as S from "./terms.js";
import { FALSE, TRUE, type Term } from "./terms.js";

export function runSequence(m: Machine, sequence: T.Sequence): void {
  for (let i = 0; i < sequence.length; i++) {
    const statement = sequence[i];
    if (statement.kind === "label") {
      m.join([m.state, ...takeJumps(m, statement.name)]);
      const end = labelRegionEnd(sequence, i);
      if (end === undefined) continue;
      runLabelLoop(m, statement, sequence.slice(i + 1, end));
      i = end - 1;
    } else if (m.isLive) {
      m.spend(statement);
      run(m, statement);
    }
  }
}

export function takeJumps(m: Machine, label: string): Machine["state"][] {
  const jumps = m.frame.jumps.get(label) ?? [];
  m.frame.jumps.delete(label);
  return jumps;
}

function run(m: Machine, s: Exclude<T.Statement, { kind: "label" }>): void {
  switch (s.kind) {
    case "block":
      declare(m, s);
      return runSequence(m, s.body);
    case "assign": {
      const places = s.targets.map((target) => locate(m, target));
      const values = operandsOf(m, s.values);
      return s.targets.forEach((target, i) => write(m, target, places[i], values[s.chained ? 0 : i].parts[0]));
    }
    case "push": {
      const values = operandsOf(m, s.values);
      if (!m.isLive) return;
      const stack = m.cell(s.name, s);
      const [height, ...fields] = stack.parts;
      const pushed = fields.map((field, i) => S.store(field, [height], values[i].parts[0]));
      return m.set(s.name, { ...stack, parts: [S.plus(height, "1"), ...pushed] });
    }
    case "pop": {
      const places = s.targets.map((target) => locate(m, target));
      if (!m.isLive) return;
      const stack = m.cell(s.name, s);
      const [height, ...fields] = stack.parts;
      m.check("pop", s, S.relate(height, ">", "0"));
      const top = S.minus(height, "1");
      m.set(s.name, { ...stack, parts: [top, ...fields] });
      return s.targets.forEach((target, i) => write(m, target, places[i], S.select(fields[i], [top])));
    }
    case "clear":
      return m.set(s.name, emptyStack(m.types.ofItems(s.name)));
    case "if":
      return m.branch(
        valueOf(m, s.test),
        () => runSequence(m, s.consequent),
        () => runSequence(m, s.alternative),
      );
    case "while":
    case "repeat":
    case "for":
    case "guardedLoop":
      return runLoop(m, s);
    case "guardedIf":
      return chooseArm(m, s.arms, () => fault(m, "arm", s));
    case "case":
      return chooseCase(m, s, valueOf(m, s.subject), elseLast(s.arms));
    case "invoke":
      return void callRoutine(m, s);
    case "goto":
      return void m.frame.jumps.set(s.name, [...takeJumps(m, s.name), m.leave()]);
    case "return":
      return m.frame.routine ? leaveRoutine(m, operandsOf(m, s.values)) : finish(m, observed(m, s.values));
    case "print":
      return print(m, observed(m, s.values));
    case "assert":
      return checkInRun(m, m.checkAt("assert", s), s.test);
    case "skip":
  }
}

export function fault(m: Machine, kind: "arm" | "returns", node: T.Node): void {
  m.check(kind, node, FALSE);
  m.leave();
}

/** An `assert` or a `requires`, which runs evaluate. */
export function checkInRun(m: Machine, check: Check, test: T.Expression): void {
  // Calls are followed where they can be, since a claim may be about the code that they run.
  const isPlain = m.inLemma || (m.policy.unroll === undefined && isFormula(m, test));
  for (const part of conjunctsOf(test, "and")) {
    if (isPlain && (m.inLemma || part.kind === "quantifier")) {
      m.checkFormula(m.isClaimed(check) ? check : m.checkAt("defined", part), part);
      continue;
    }
    const claim = valueOf(m, part);
    if (m.isLive && m.isClaimed(check)) m.goals.push({ ...m.goal(claim), check });
    m.assume(claim);
  }
}

function write(m: Machine, place: T.Place, indices: readonly Term[], value: Term): void {
  if (!m.isLive) return;
  const cell = m.cell(place.name, place);
  if (place.kind === "variable") return m.set(place.name, { ...cell, parts: [value, TRUE] });
  const [entries, areSet] = cell.parts;
  m.set(place.name, {
    ...cell,
    parts: [S.store(entries, indices, value), areSet === TRUE ? TRUE : S.store(areSet, indices, TRUE)],
  });
}

function chooseCase(m: Machine, s: T.Statement, subject: Term, [arm, ...others]: readonly T.CaseArm[]): void {
  if (!arm) return fault(m, "arm", s);
  const fits = arm.values.reduce(
    (found, e) => S.or(found, when(m, S.not(found), () => S.equal(subject, valueOf(m, e))) ?? FALSE),
    arm.values.length > 0 ? FALSE : TRUE,
  );
  m.branch(
    fits,
    () => runSequence(m, arm.body),
    () => chooseCase(m, s, subject, others),
  );
}

function declare(m: Machine, block: T.Block): void {
  // What an earlier entry to the block left must not be found by a call in an array's bounds.
  const cells = new Map(m.state.cells);
  for (const { name } of block.declarations) {
    cells.delete(name);
    m.definitions.instances.delete(name);
  }
  m.state = { ...m.state, cells };
  for (const { kind, name } of block.declarations) {
    if (kind === "scalar") m.set(name, unsetCell(m.types.ofName(name)));
    if (kind === "stack") m.set(name, emptyStack(m.types.ofItems(name)));
  }
  for (const node of block.declarations) if (node.kind === "array") makeArray(m, node);
  if (m.isLive && m.policy.unroll === undefined) declareRoutines(m, block);
}

function makeArray(m: Machine, node: T.ArrayDeclaration): void {
  const end = (e: T.Expression): Term => m.script.name("bound", "Int", valueOf(m, e));
  const extents = node.bounds.map((bound): Extent =>
    bound.kind === "range" ? [end(bound.low), end(bound.high)] : undefined,
  );
  const type = m.types.ofName(node.name);
  const [sort, dimensions] = [S.sortOf(type), extents.length];
  const fill = node.fill ? valueOf(m, node.fill) : S.zeroOf(type);
  // Not every solver takes a constant array of anything but a literal.
  const entries = /^\w+$/.test(fill)
    ? S.constantArray(sort, dimensions, fill)
    : m.script.once(`fill ${dimensions} ${fill}`, () => {
        const array = m.script.declare(node.name, S.arraySort(sort, dimensions));
        const variables = extents.map(() => m.script.variable("i"));
        const entry = S.select(
          array,
          variables.map(({ name }) => name),
        );
        m.script.define(array, S.forall(variables, S.equal(entry, fill), [entry]));
        return array;
      });
  m.set(node.name, arrayCell(type, extents, entries, node.fill ? TRUE : S.constantArray("Bool", dimensions, FALSE)));
}

/** Values that leave the algorithm. An array must be wholly set. */
function observed(m: Machine, list: readonly T.Expression[]): Cell[] {
  return list.flatMap((e) => {
    const cells = operandsOf(m, [e]);
    for (const array of cells.filter(({ kind }) => kind === "array")) {
      const variables = array.extents.map(() => m.script.variable("i"));
      const indices = variables.map(({ name }) => name);
      m.check("set", e, S.forall(variables, S.implies(S.and(...inBounds(array, indices)), entryIsSet(array, indices))));
    }
    return cells;
  });
}

/** Output is a chain of uninterpreted applications, so two outputs are provably equal only if built alike. */
function print(m: Machine, values: readonly Cell[]): void {
  const output = m.state.cells.get(OUTPUT);
  if (!output) return;
  const ends = (cell: Cell): Term[] => cell.extents.flatMap((extent) => extent ?? []);
  const sorts = values.flatMap((cell) => [cell.sorts[0], ...ends(cell).map(() => "Int")]);
  const shape = values.map((cell) => `${cell.types}${cell.extents.map((extent) => extent !== undefined)}`);
  const emit = m.script.once(`print ${shape.join(" ")}`, () => m.script.declare("print", "Int", ["Int", ...sorts]));
  const operands = values.flatMap((cell) => [cell.parts[0], ...ends(cell)]);
  m.set(OUTPUT, scalarCell("integer", S.apply(emit, [output.parts[0], ...operands])));
}

export const resultCells = (values: readonly Cell[]): [string, Cell][] =>
  values.map((cell, i) => [resultKey(i + 1), cell]);

export function leaveRoutine(m: Machine, values: readonly Cell[]): void {
  for (const [name, cell] of resultCells(values)) m.set(name, cell);
  m.frame.exits.push(m.leave());
}

export function finish(m: Machine, values: readonly Cell[]): void {
  if (!m.isLive) return;
  const ensures = m.readsAnnotations ? m.program.contracts.filter(({ role }) => role === "ensures") : [];
  if (ensures.length > 0 && values.length < m.types.ofResults().length) return fault(m, "returns", m.program);
  for (const contract of ensures) {
    for (const part of conjunctsOf(contract.claim, "and")) {
      m.checkFormula(m.checkAt("ensures", part), part, {
        cells: withResults(m.state.cells, values),
        entry: m.frame.entry,
      });
    }
  }
  m.exits.push({ state: m.leave(), values });
}
