/** Laws of arithmetic and logic. They may drop a fault, but never drop, repeat or reorder a call. */
import { binary, boolean, integer, not } from "../../syntax/build.js";
import { type Code, contains, rewrite, sameTree, walk } from "../../syntax/traverse.js";
import type { Comparator, Comparison, Expression, NodeOf } from "../../syntax/tree.js";

export interface Term {
  readonly factor: bigint;
  readonly value: Expression;
}

export interface Sum {
  readonly terms: readonly Term[];
  readonly constant: bigint;
}

export const hasCall = (code: Code): boolean => contains(code, (node) => node.kind === "call");

export function sizeOf(code: Code): number {
  let size = 0;
  walk(code, () => void size++);
  return size;
}

/** Like terms are gathered unless a call might change them. */
export function asSum(expression: Expression): Sum {
  const terms: Term[] = [];
  let constant = 0n;
  const gathers = !hasCall(expression);
  const visit = (node: Expression, factor: bigint): void => {
    const scaled = node.kind === "binary" && node.operator === "*" && gathers;
    if (node.kind === "integer") constant += factor * node.value;
    else if (node.kind === "unary" && node.operator === "-") visit(node.operand, -factor);
    else if (scaled && node.left.kind === "integer") visit(node.right, factor * node.left.value);
    else if (scaled && node.right.kind === "integer") visit(node.left, factor * node.right.value);
    else if (node.kind === "binary" && (node.operator === "+" || node.operator === "-")) {
      visit(node.left, factor);
      visit(node.right, node.operator === "+" ? factor : -factor);
    } else {
      const like = gathers ? terms.findIndex((term) => sameTree(term.value, node)) : -1;
      if (like < 0) terms.push({ factor, value: node });
      else terms[like] = { factor: terms[like].factor + factor, value: node };
    }
  };
  visit(expression, 1n);
  return { terms: terms.filter((term) => term.factor !== 0n), constant };
}

export function fromSum({ terms, constant }: Sum): Expression {
  const parts: Term[] = [...terms];
  if (constant !== 0n) parts.push({ factor: constant < 0n ? -1n : 1n, value: integer(magnitude(constant)) });
  // Lead with something positive: `n - k`, not `-k + n`.
  const lead = parts.findIndex((part) => part.factor > 0n);
  if (lead > 0 && (parts[lead].value.kind === "integer" || !hasCall(parts.map((part) => part.value)))) {
    parts.unshift(...parts.splice(lead, 1));
  }
  let sum: Expression | undefined;
  for (const { factor, value } of parts) {
    const size = magnitude(factor) === 1n ? value : binary(integer(magnitude(factor)), "*", value);
    if (sum) sum = binary(sum, factor < 0n ? "-" : "+", size);
    else if (factor > 0n) sum = size;
    else sum = size.kind === "integer" ? integer(-size.value) : { kind: "unary", operator: "-", operand: size };
  }
  return sum ?? integer(0);
}

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** `expression + amount`, with the constants gathered. */
export function plus(expression: Expression, amount: bigint | number): Expression {
  return BigInt(amount) === 0n ? expression : fromSum(asSum(binary(expression, "+", integer(amount))));
}

export function simplifyExpression(expression: Expression): Expression {
  return rewrite(expression, { expression: simplifyNode });
}

/** Simplifies an expression whose operands are simple already. */
export function simplifyNode(node: Expression): Expression {
  switch (node.kind) {
    case "unary": {
      if (node.operator === "-") return gathered(node);
      const negated = not(node.operand);
      return sizeOf(negated) < sizeOf(node) ? negated : node;
    }
    case "binary":
      return simplifyBinary(node);
    case "comparison":
      return node.operators.length === 1 ? simplifyComparison(node) : node;
    case "conditional":
      if (node.test.kind === "boolean") return node.test.value ? node.consequent : node.alternative;
      return sameTree(node.consequent, node.alternative) && !hasCall(node.test) ? node.consequent : node;
    case "builtin": {
      const values = node.args.flatMap((argument) => (argument.kind === "integer" ? [argument.value] : []));
      if (values.length < node.args.length || node.builtin === "old") return node;
      if (node.builtin === "abs") return integer(magnitude(values[0]));
      return integer(values.reduce((a, b) => (a < b === (node.builtin === "min") ? a : b)));
    }
    default:
      return node;
  }
}

function gathered(node: Expression): Expression {
  const sum = fromSum(asSum(node));
  const addsNegative =
    node.kind === "binary" && node.operator !== "*" && node.right.kind === "integer" && node.right.value < 0n;
  return sizeOf(sum) < sizeOf(node) || addsNegative ? sum : node;
}

function simplifyBinary(node: NodeOf<"binary">): Expression {
  const { operator, left, right } = node;
  if (operator === "+" || operator === "-" || operator === "*") return gathered(node);
  if (operator === "div" || operator === "mod") {
    if (left.kind !== "integer" || right.kind !== "integer" || right.value === 0n) return node;
    const size = magnitude(right.value);
    const remainder = ((left.value % size) + size) % size;
    return integer(operator === "mod" ? remainder : (left.value - remainder) / right.value);
  }
  const decisive = operator !== "and";
  const first = operator === "implies" ? not(left) : left;
  if (first.kind === "boolean") return first.value === decisive ? first : right;
  if (right.kind !== "boolean") return node;
  return right.value !== decisive ? first : hasCall(left) ? node : right;
}

function holds(operator: Comparator, difference: bigint): boolean {
  if (operator === "=" || operator === "≠") return (difference === 0n) === (operator === "=");
  if (operator === "<" || operator === "≥") return difference < 0n === (operator === "<");
  return difference > 0n === (operator === ">");
}

function simplifyComparison(node: Comparison): Expression {
  const [left, right] = node.operands;
  const [operator] = node.operators;
  if ("value" in left && "value" in right) return boolean(holds(operator, BigInt(left.value) - BigInt(right.value)));
  const difference = asSum(binary(left, "-", right));
  if (difference.terms.length === 0) return boolean(holds(operator, difference.constant));
  // x - 1 ≠ 1 is x ≠ 2.
  const { constant } = asSum(left);
  if (constant === 0n || left.kind === "integer") return node;
  const moved = { ...node, operands: [plus(left, -constant), plus(right, -constant)] };
  return sizeOf(moved) < sizeOf(node) ? moved : node;
}
