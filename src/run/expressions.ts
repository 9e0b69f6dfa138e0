/** The meaning of expressions. The code for one leaves its value on the operand stack. */
import { routineNamed } from "../syntax/bindings.js";
import type * as T from "../syntax/tree.js";
import type { RunArray } from "./arrays.js";
import { divisionByZero, unset } from "./faults.js";
import { abs, type Int, max, min, negate, toInt } from "./integers.js";
import type { Assembler } from "./machine.js";
import type { Stack } from "./stack.js";
import { codePointOf, type Scalar } from "./values.js";

export const COMPARE: Readonly<Record<T.Comparator, (a: Scalar, b: Scalar) => boolean>> = {
  "=": (a, b) => a === b,
  "≠": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "≤": (a, b) => a <= b,
  ">": (a, b) => a > b,
  "≥": (a, b) => a >= b,
};

/** The method of `Arithmetic` for each operator. */
export const OPERATIONS = { "+": "add", "-": "subtract", "*": "multiply", div: "div", mod: "mod" } as const;

export function evaluateAll(a: Assembler, nodes: readonly T.Expression[]): void {
  for (const node of nodes) evaluate(a, node);
}

export function evaluate(a: Assembler, node: T.Expression): void {
  switch (node.kind) {
    case "integer":
      return constant(a, toInt(node.value));
    case "boolean":
    case "symbol":
      return constant(a, node.value);
    case "variable": {
      const slot = a.slotOf(node.name);
      return a.emit((m) => {
        if (m.slots[slot] === undefined) throw unset(node);
        m.push(m.slots[slot]);
      });
    }
    case "index": {
      const slot = a.slotOf(node.name);
      evaluateAll(a, node.indices);
      return a.emit((m) => m.push(arrayIn(m.slots[slot], node).read(node, m.take(node.indices.length))));
    }
    case "call":
      return call(a, node);
    case "builtin": {
      const apply = node.builtin === "min" ? min : node.builtin === "max" ? max : abs;
      evaluateAll(a, node.args);
      return a.emit((m) => m.push(apply(...(m.take(node.args.length) as [Int]))));
    }
    case "unary":
      evaluate(a, node.operand);
      return a.emit((m) => m.push(node.operator === "not" ? !m.pop() : negate(m.pop<Int>())));
    case "binary":
      return binary(a, node);
    case "comparison":
      return comparison(a, node);
    case "empty": {
      const slot = a.slotOf(node.name);
      return a.emit((m) => m.push(((m.slots[slot] as Stack).size === 0) !== node.negated));
    }
    case "conditional":
      a.step();
      evaluate(a, node.test);
      return branch(
        a,
        () => evaluate(a, node.consequent),
        () => evaluate(a, node.alternative),
      );
    case "quantifier":
      return quantifier(a, node);
    case "result":
      throw new Error("`result` stands outside `ensures`");
  }
}

/** A function that is called for the bounds of one array can reach another that is not made yet. */
export function arrayIn(slot: unknown, node: T.Place): RunArray {
  if (slot === undefined) throw unset(node);
  return slot as RunArray;
}

/** Pops a truth value and runs one of two pieces of code. */
export function branch(a: Assembler, whenTrue: () => void, whenFalse: () => void): void {
  const [otherwise, end] = [a.target(), a.target()];
  a.jumpIf(false, otherwise);
  whenTrue();
  a.jump(end);
  a.mark(otherwise);
  whenFalse();
  a.mark(end);
}

/** Leaves all the routine's results. The outermost call is at depth 0. */
export function call(a: Assembler, node: T.Call | T.Invoke): void {
  const routine = routineNamed(a.program, node.name);
  const entry = a.target(node.name);
  const owned = a.slotsOwnedBy(routine);
  const parameters = routine.parameters.map(({ name }) => a.slotOf(name)).reverse();
  evaluateAll(a, node.args);
  a.emit((m) => {
    m.spend(1, routine);
    if (m.frames.length > m.limits.maxDepth) throw m.tooDeep(routine);
    m.frames.push({ routine, returnAddress: m.address, saved: owned.map((slot) => m.slots[slot]) });
    for (const slot of parameters) m.slots[slot] = m.pop();
    m.address = entry.address;
  });
}

function constant(a: Assembler, value: Scalar): void {
  a.emit((m) => m.push(value));
}

function binary(a: Assembler, node: T.NodeOf<"binary">): void {
  const { operator } = node;
  const right = (): void => evaluate(a, node.right);
  evaluate(a, node.left);
  if (operator === "or") return branch(a, () => constant(a, true), right);
  if (operator === "and" || operator === "implies") return branch(a, right, () => constant(a, operator === "implies"));
  right();
  a.emit((m) => {
    const y = m.pop<Int>();
    const x = m.pop<Int>();
    if (y === 0 && (operator === "div" || operator === "mod")) throw divisionByZero(node, x);
    m.push(m.arithmetic[OPERATIONS[operator]](x, y));
  });
}

function comparison(a: Assembler, node: T.Comparison): void {
  const ofSymbols = a.types.ofExpression(node.operands[0]) === "symbol";
  const end = a.target();
  evaluate(a, node.operands[0]);
  node.operators.forEach((operator, i) => {
    const isLast = i === node.operators.length - 1;
    evaluate(a, node.operands[i + 1]);
    a.emit((m) => {
      const y = m.pop<number>();
      const x = m.pop<number>();
      if (ofSymbols) {
        m.comparisons++;
        if (m.trace)
          m.record(node, { cells: [...m.cellOf(x), ...m.cellOf(y)], equal: codePointOf(x) === codePointOf(y) });
      }
      const holds = ofSymbols ? COMPARE[operator](codePointOf(x), codePointOf(y)) : COMPARE[operator](x, y);
      m.push(holds && !isLast ? y : holds);
      if (!holds) m.address = end.address;
    });
  });
  a.mark(end);
}

/** The loop of a `for`, in which each test of the bound is a step, or of a quantifier. */
export function countingLoop(a: Assembler, node: T.For | T.Quantifier, body: () => void): void {
  const isFor = node.kind === "for";
  const stride = isFor && node.direction === "downto" ? -1 : 1;
  const [counter, last, end] = [a.slotOf(node.name), a.newSlot(), a.target()];
  evaluateAll(a, isFor ? [node.from, node.to] : [node.low, node.high]);
  a.emit((m) => ([m.slots[counter], m.slots[last]] = m.take(2)));
  const start = a.mark();
  if (isFor) a.observe(node);
  if (isFor) a.step(node);
  a.emit((m) => m.push(COMPARE[stride > 0 ? "≤" : "≥"](m.slots[counter] as Int, m.slots[last] as Int)));
  a.jumpIf(false, end);
  body();
  a.emit((m) => (m.slots[counter] = m.arithmetic.add(m.slots[counter] as Int, stride)));
  a.jump(start);
  a.mark(end);
}

/** Each test of the body is a step. `all` and `some` stop as soon as the answer is known. */
function quantifier(a: Assembler, node: T.Quantifier): void {
  const end = a.target();
  constant(a, node.quantifier === "count" ? 0 : node.quantifier === "all");
  countingLoop(a, node, () => {
    a.step(node);
    evaluate(a, node.body);
    a.emit((m) => {
      const holds = m.pop<boolean>();
      const soFar = m.pop();
      m.push(node.quantifier === "count" ? (soFar as number) + Number(holds) : holds);
      if (node.quantifier !== "count" && holds !== soFar) m.address = end.address;
    });
  });
  a.mark(end);
}
