/** Short constructors for the nodes that rules build. */
import type * as T from "./tree.js";

export const integer = (value: bigint | number): T.Expression => ({ kind: "integer", value: BigInt(value) });
export const boolean = (value: boolean): T.Expression => ({ kind: "boolean", value });
export const variable = (name: string): T.Variable => ({ kind: "variable", name });
export const index = (name: string, indices: readonly T.Expression[]): T.Index => ({ kind: "index", name, indices });
export const call = (name: string, args: readonly T.Expression[]): T.Call => ({ kind: "call", name, args });
export const range = (low: T.Expression, high: T.Expression): T.Range => ({ kind: "range", low, high });

export function binary(
  left: T.Expression,
  operator: T.ArithmeticOperator | T.LogicalOperator,
  right: T.Expression,
): T.Expression {
  return { kind: "binary", operator, left, right };
}

export function compare(left: T.Expression, operator: T.Comparator, right: T.Expression): T.Comparison {
  return { kind: "comparison", operators: [operator], operands: [left, right] };
}

export function between(low: T.Expression, value: T.Expression, high: T.Expression): T.Comparison {
  return { kind: "comparison", operators: ["≤", "≤"], operands: [low, value, high] };
}

export function conditional(test: T.Expression, consequent: T.Expression, alternative: T.Expression): T.Expression {
  return { kind: "conditional", test, consequent, alternative };
}

export const conjunction = (parts: readonly T.Expression[]): T.Expression =>
  parts.length === 0 ? boolean(true) : parts.reduce((left, right) => binary(left, "and", right));

export const disjunction = (parts: readonly T.Expression[]): T.Expression =>
  parts.length === 0 ? boolean(false) : parts.reduce((left, right) => binary(left, "or", right));

/** The operands of a run of `and` or of `or`, in order. */
export function operandsOf(expression: T.Expression, operator: "and" | "or"): T.Expression[] {
  return expression.kind === "binary" && expression.operator === operator
    ? [...operandsOf(expression.left, operator), ...operandsOf(expression.right, operator)]
    : [expression];
}

export const OPPOSITE: Readonly<Record<T.Comparator, T.Comparator>> = {
  "=": "≠",
  "≠": "=",
  "<": "≥",
  "≥": "<",
  ">": "≤",
  "≤": ">",
};

/** The negation as a person would write it. It evaluates the same operands in the same order. */
export function not(test: T.Expression): T.Expression {
  if (test.kind === "boolean") return boolean(!test.value);
  if (test.kind === "unary" && test.operator === "not") return test.operand;
  if (test.kind === "empty") return { ...test, negated: !test.negated };
  if (test.kind === "comparison" && test.operators.length === 1) {
    return { ...test, operators: [OPPOSITE[test.operators[0]]] };
  }
  if (test.kind === "binary" && (test.operator === "and" || test.operator === "or")) {
    return binary(not(test.left), test.operator === "and" ? "or" : "and", not(test.right));
  }
  return { kind: "unary", operator: "not", operand: test };
}

export function assign(target: string | T.Place, value: T.Expression): T.Assignment {
  return assignAll([target], [value]);
}

export function assignAll(targets: readonly (string | T.Place)[], values: readonly T.Expression[]): T.Assignment {
  return { kind: "assign", targets: targets.map((to) => (typeof to === "string" ? variable(to) : to)), values };
}

export function ifThen(test: T.Expression, consequent: T.Sequence, alternative: T.Sequence = []): T.If {
  return { kind: "if", test, consequent, alternative };
}

export const whileDo = (test: T.Expression, body: T.Sequence): T.While => ({ kind: "while", notes: [], test, body });

export function repeatUntil(body: T.Sequence, test: T.Expression): T.Repeat {
  return { kind: "repeat", notes: [], body, test };
}

export function forDo(
  name: string,
  from: T.Expression,
  direction: T.For["direction"],
  to: T.Expression,
  body: T.Sequence,
): T.For {
  return { kind: "for", notes: [], name, from, direction, to, body };
}

export const invoke = (name: string, args: readonly T.Expression[] = []): T.Invoke => ({ kind: "invoke", name, args });
export const label = (name: string): T.Statement => ({ kind: "label", name });
export const goto = (name: string): T.Statement => ({ kind: "goto", name });
export const returns = (values: readonly T.Expression[]): T.Statement => ({ kind: "return", values });
export const assertion = (test: T.Expression): T.Statement => ({ kind: "assert", test });
export const scalar = (name: string): T.ScalarDeclaration => ({ kind: "scalar", name });
export const parameter = (name: string): T.Parameter => ({ kind: "parameter", name, isArray: false });

/** The body under these declarations, in a block only if there are any. */
export function declaring(declarations: readonly T.Declaration[], body: T.Sequence): T.Sequence {
  return declarations.length === 0 ? body : [{ kind: "block", declarations, body }];
}

export function routine(
  role: T.Routine["role"],
  name: string,
  parameters: readonly T.Parameter[],
  body: T.Sequence,
): T.Routine {
  return { kind: "routine", role, name, parameters, contracts: [], body };
}
