/** The meaning of statements and declarations. */
import { bindingsOf, isArray, routineNamed } from "../syntax/bindings.js";
import type * as T from "../syntax/tree.js";
import { arrayValue, RunArray } from "./arrays.js";
import { arrayIn, branch, call, countingLoop, evaluate, evaluateAll } from "./expressions.js";
import { type Check, emptyStack, failedCheck, involvedIn, noArm, noReturn } from "./faults.js";
import type { Int } from "./integers.js";
import type { Assembler, Machine, Target } from "./machine.js";
import type { Value } from "./outcome.js";
import { Stack } from "./stack.js";
import { codePointOf, type Extent, type Scalar, together, toValue } from "./values.js";

export function executeAll(a: Assembler, sequence: T.Sequence): void {
  for (const statement of sequence) execute(a, statement);
}

/** What is observed of these is their parts. */
const COMPOUND = new Set<T.Node["kind"]>(["block", "label", "while", "guardedLoop", "repeat", "for", "guardedIf"]);

function execute(a: Assembler, node: T.Statement): void {
  if (!COMPOUND.has(node.kind)) a.observe(node);
  switch (node.kind) {
    case "block":
      declare(a, node.declarations);
      return executeAll(a, node.body);
    case "assign":
      return assign(a, node.targets, () => {
        evaluateAll(a, node.values);
        if (node.chained) a.emit((m) => m.operands.push(...Array<Scalar>(node.targets.length).fill(m.pop())));
      });
    case "push": {
      const stack = stackNamed(a, node.name);
      a.step();
      evaluateAll(a, node.values);
      return a.emit((m) => m.take(node.values.length).forEach((value) => stack(m).push(value)));
    }
    case "pop": {
      const stack = stackNamed(a, node.name);
      return assign(a, node.targets, () =>
        a.emit((m) => {
          if (stack(m).size === 0) throw emptyStack(node);
          m.operands.push(...node.targets.map(() => stack(m).pop()).reverse());
        }),
      );
    }
    case "clear": {
      const stack = stackNamed(a, node.name);
      a.step();
      return a.emit((m) => stack(m).clear());
    }
    case "if":
      a.step();
      evaluate(a, node.test);
      return branch(
        a,
        () => executeAll(a, node.consequent),
        () => executeAll(a, node.alternative),
      );
    case "while":
      return guardedArms(a, [node], a.mark(), node);
    case "guardedLoop":
      return guardedArms(a, node.arms, a.mark(), node);
    case "repeat": {
      const start = a.mark();
      executeAll(a, node.body);
      a.observe(node.test);
      a.step(node);
      evaluate(a, node.test);
      return a.jumpIf(false, start);
    }
    case "for":
      return countingLoop(a, node, () => executeAll(a, node.body));
    case "guardedIf": {
      const end = a.target();
      guardedArms(a, node.arms, end);
      fail(a, node);
      return void a.mark(end);
    }
    case "case":
      return chooseCase(a, node);
    case "invoke": {
      if (routineNamed(a.program, node.name).role === "lemma") return;
      const results = a.types.ofResults(node.name).length;
      call(a, node);
      return a.emit((m) => m.take(results));
    }
    case "label":
      return void a.mark(a.target(node.name));
    case "goto":
      a.emit((m) => {
        m.uncounted++;
        m.spend(1, node);
      });
      return a.jump(a.target(node.name));
    case "return":
      if (!a.routine)
        return output(a, node.values, (m, values) => ([m.result, m.address] = [together(values), Infinity]));
      evaluateAll(a, node.values);
      return leave(a, a.routine);
    case "print":
      return output(a, node.values, (m, values) => m.print(node, values));
    case "assert":
      a.step();
      return check(a, node, node.test);
    case "skip":
  }
}

function stackNamed(a: Assembler, name: string): (machine: Machine) => Stack {
  const slot = a.slotOf(name);
  return (m) => m.slots[slot] as Stack;
}

function declare(a: Assembler, declarations: readonly T.Declaration[]): void {
  for (const node of declarations) {
    const slot = a.slotOf(node.name);
    const width = node.kind === "stack" ? a.types.ofItems(node.name).length : 0;
    a.emit((m) => (m.slots[slot] = node.kind === "stack" ? new Stack(node, width, m.limits) : undefined));
  }
  for (const node of declarations) if (node.kind === "array") makeArray(a, node);
}

/** The fill is evaluated once, after the bounds, and even if the array is empty. */
function makeArray(a: Assembler, node: T.ArrayDeclaration): void {
  const slot = a.slotOf(node.name);
  for (const bound of node.bounds) {
    if (bound.kind === "range") evaluateAll(a, [bound.low, bound.high]);
    a.emit((m) => m.push(bound.kind === "range" ? m.take<Int>(2) : undefined));
  }
  if (node.fill) evaluate(a, node.fill);
  a.emit((m) => {
    const fill = node.fill && m.pop();
    const extents = m.take<Extent>(node.bounds.length);
    const rows = m.admitArray(node, extents);
    if (node.fill) m.spend(rows, node);
    m.slots[slot] = RunArray.declare(extents, fill);
  });
}

/** Finds the targets, then their values, and then writes from left to right. */
function assign(a: Assembler, targets: readonly T.Place[], evaluateValues: () => void): void {
  const slots = targets.map((target) => a.slotOf(target.name));
  a.step();
  targets.forEach((target, i) => {
    if (target.kind === "variable") return a.emit((m) => m.push(undefined));
    evaluateAll(a, target.indices);
    a.emit((m) => m.push(arrayIn(m.slots[slots[i]], target).locate(target, m.take(target.indices.length))));
  });
  evaluateValues();
  a.emit((m) => {
    const values = m.take(targets.length);
    m.take<number | string | undefined>(targets.length).forEach((key, i) => {
      if (key === undefined) m.slots[slots[i]] = values[i];
      else (m.slots[slots[i]] as RunArray).write(key, values[i]);
    });
  });
}

/** Runs the first arm whose guard holds and goes to `after`. With none, it falls through. */
function guardedArms(a: Assembler, arms: readonly (T.GuardedArm | T.While)[], after: Target, loop?: T.Loop): void {
  for (const arm of arms) {
    const next = a.target();
    a.observe(arm.test);
    a.step(loop);
    evaluate(a, arm.test);
    a.jumpIf(false, next);
    executeAll(a, arm.body);
    a.jump(after);
    a.mark(next);
  }
}

/** One step, however many arms are passed, and no comparison. */
function chooseCase(a: Assembler, node: T.NodeOf<"case">): void {
  const type = a.types.ofExpression(node.subject);
  const plain = (value: Scalar): Scalar => (type === "symbol" ? codePointOf(value) : value);
  const [subject, end] = [a.newSlot(), a.target()];
  const starts = node.arms.map(() => a.target());
  a.step();
  evaluate(a, node.subject);
  a.emit((m) => (m.slots[subject] = plain(m.pop())));
  node.arms.forEach((arm, i) => {
    for (const value of arm.values) {
      evaluate(a, value);
      a.emit((m) => m.push(plain(m.pop()) === m.slots[subject]));
      a.jumpIf(true, starts[i]);
    }
  });
  const otherwise = node.arms.findIndex((arm) => arm.values.length === 0);
  if (otherwise >= 0) a.jump(starts[otherwise]);
  a.emit((m) => {
    throw noArm(node, m.slots[subject] as Scalar, type);
  });
  node.arms.forEach((arm, i) => {
    a.mark(starts[i]);
    executeAll(a, arm.body);
    a.jump(end);
  });
  a.mark(end);
}

/** Evaluates what the algorithm returns or prints. An array is copied when its turn comes. */
function output(a: Assembler, nodes: readonly T.Expression[], use: (machine: Machine, values: Value[]) => void): void {
  let count = 0;
  for (const node of nodes) {
    const types = node.kind === "call" ? a.types.ofResults(node.name) : [a.types.ofExpression(node)];
    count += types.length;
    evaluate(a, node);
    if (node.kind === "variable" && isArray(bindingsOf(a.program).get(node.name))) {
      a.emit((m) => {
        const { entries, extents } = m.pop<RunArray>();
        m.push(arrayValue(node, entries, extents, a.types.ofName(node.name)));
      });
    } else a.emit((m) => m.take(types.length).forEach((value, i) => m.push(toValue(value, types[i]))));
  }
  a.emit((m) => use(m, m.take<Value>(count)));
}

function fail(a: Assembler, node: Check): void {
  a.emit((m) => {
    const valueOf = (name: string): Scalar | undefined => m.slots[a.slotOf(name)] as Scalar | undefined;
    const involved = involvedIn(node, a.program).map((name) => [name, valueOf(name), a.types.ofName(name)] as const);
    throw failedCheck(node, involved);
  });
}

function check(a: Assembler, node: Check, test: T.Expression): void {
  const end = a.target();
  evaluate(a, test);
  a.jumpIf(true, end);
  fail(a, node);
  a.mark(end);
}

/** `requires` describes the inputs and is no part of the algorithm's work, so it adds to no count and to no trace. */
export function checkRequirements(a: Assembler, contracts: readonly T.Contract[]): void {
  for (const contract of contracts) {
    if (contract.role !== "requires") continue;
    a.emit((m) => m.push([m.work - m.uncounted, m.comparisons]));
    check(a, contract, contract.claim);
    a.emit((m) => {
      const [steps, comparisons] = m.pop<number[]>();
      m.uncounted = m.work - steps;
      m.comparisons = comparisons;
      if (m.trace) m.trace.length = comparisons;
    });
  }
}

function leave(a: Assembler, routine: T.Routine): void {
  const owned = a.slotsOwnedBy(routine);
  a.emit((m) => {
    const { saved, returnAddress } = m.frames.pop()!;
    owned.forEach((slot, i) => (m.slots[slot] = saved[i]));
    m.address = returnAddress;
  });
}

export function defineRoutine(a: Assembler, routine: T.Routine): void {
  a.routine = routine;
  a.mark(a.target(routine.name));
  checkRequirements(a, routine.contracts);
  executeAll(a, routine.body);
  if (routine.role === "procedure") return leave(a, routine);
  a.emit(() => {
    throw noReturn(routine);
  });
}
