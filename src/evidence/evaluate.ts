/**
 * Values of call-free expressions over known values. It only guides guesses (inputs to try, invariants to propose), so
 * no verdict rests on it.
 */
import type { Comparator, Expression } from "../syntax/tree.js";

/** Symbols are code points, and booleans are 0 and 1. */
export interface Valuation {
  readonly scalars: Map<string, bigint>;
  readonly arrays: Map<string, { low: bigint; entries: bigint[] }>;
  /** What `old` refers to. */
  readonly entry?: Valuation;
}

export const LONGEST_RANGE = 5000n;

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
export const euclideanMod = (a: bigint, b: bigint): bigint => ((a % b) + magnitude(b)) % b;
const bit = (truth: boolean): bigint => (truth ? 1n : 0n);

export function related(left: bigint, operator: Comparator, right: bigint): boolean {
  if (left === right) return operator === "=" || operator === "≤" || operator === "≥";
  if (operator === "=" || operator === "≠") return operator === "≠";
  return operator === "<" || operator === "≤" ? left < right : left > right;
}

/** `undefined` where the expression faults or needs something that is not known. */
export function evaluate(e: Expression, known: Valuation): bigint | undefined {
  switch (e.kind) {
    case "integer":
      return e.value;
    case "boolean":
      return bit(e.value);
    case "symbol":
      return BigInt(e.value);
    case "variable":
      return known.scalars.get(e.name);
    case "index": {
      const [array, at] = [known.arrays.get(e.name), evaluate(e.indices[0], known)];
      return array && at !== undefined ? array.entries[Number(at - array.low)] : undefined;
    }
    case "builtin": {
      if (e.builtin === "old") return known.entry && evaluate(e.args[0], known.entry);
      const args = e.args.map((arg) => evaluate(arg, known));
      if (!args.every((arg) => arg !== undefined)) return undefined;
      if (e.builtin === "abs") return magnitude(args[0]);
      return args.reduce((a, b) => (a < b === (e.builtin === "min") ? a : b));
    }
    case "unary": {
      const operand = evaluate(e.operand, known);
      return operand === undefined ? undefined : e.operator === "-" ? -operand : 1n - operand;
    }
    case "binary":
      return evaluateBinary(e, known);
    case "comparison": {
      let left = evaluate(e.operands[0], known);
      for (let i = 0; i < e.operators.length; i++) {
        const right = evaluate(e.operands[i + 1], known);
        if (left === undefined || right === undefined) return undefined;
        if (!related(left, e.operators[i], right)) return 0n;
        left = right;
      }
      return 1n;
    }
    case "conditional": {
      const test = evaluate(e.test, known);
      return test === undefined ? undefined : evaluate(test ? e.consequent : e.alternative, known);
    }
    case "quantifier": {
      const [low, high] = [evaluate(e.low, known), evaluate(e.high, known)];
      if (low === undefined || high === undefined || high - low > LONGEST_RANGE) return undefined;
      let count = 0n;
      for (let i = low; i <= high; i++) {
        known.scalars.set(e.name, i);
        const body = evaluate(e.body, known);
        if (body === undefined || (e.quantifier !== "count" && body === bit(e.quantifier === "some"))) return body;
        count += body;
      }
      return e.quantifier === "count" ? count : bit(e.quantifier === "all");
    }
    case "result":
      return known.scalars.get(resultKey(e.indices[0]?.kind === "integer" ? Number(e.indices[0].value) : 1));
    case "call":
    case "empty":
      return undefined;
  }
}

/** Where a valuation keeps the i-th value returned. No variable can have this name. */
export const resultKey = (position: number): string => `result ${position}`;

function evaluateBinary(e: Extract<Expression, { kind: "binary" }>, known: Valuation): bigint | undefined {
  const left = evaluate(e.left, known);
  if (left === undefined) return undefined;
  if (e.operator === "and") return left && evaluate(e.right, known);
  if (e.operator === "or") return left || evaluate(e.right, known);
  if (e.operator === "implies") return left ? evaluate(e.right, known) : 1n;
  const right = evaluate(e.right, known);
  if (right === undefined) return undefined;
  if (e.operator === "+") return left + right;
  if (e.operator === "-") return left - right;
  if (e.operator === "*") return left * right;
  if (right === 0n) return undefined;
  return e.operator === "mod" ? euclideanMod(left, right) : (left - euclideanMod(left, right)) / right;
}
