/** Constant folding that evaluates the same unknown operands in the same order, so that no fault or call is lost. */
import { binary, boolean, integer, not } from "../../syntax/build.js";
import type * as T from "../../syntax/tree.js";

export type Literal = T.NodeOf<T.ScalarType>;

export const isLiteral = (node: T.Node): node is Literal =>
  node.kind === "integer" || node.kind === "symbol" || node.kind === "boolean";

export const isTruth = (node: T.Expression, value: boolean): boolean => node.kind === "boolean" && node.value === value;

/** For code that needs a value of the type and never uses it. */
export const someValue = (type: T.ScalarType): T.Expression =>
  type === "symbol" ? { kind: "symbol", value: 0x3f } : type === "boolean" ? boolean(false) : integer(0);

/** A result beyond this, of about 10,000 digits, is left to the run. */
const LARGEST = 1n << 32768n;

function holds(a: Literal["value"], operator: T.Comparator, b: Literal["value"]): boolean {
  switch (operator) {
    case "=":
      return a === b;
    case "≠":
      return a !== b;
    case "<":
      return a < b;
    case "≤":
      return a <= b;
    case ">":
      return a > b;
    case "≥":
      return a >= b;
  }
}

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

function calculate(a: bigint, operator: T.ArithmeticOperator, b: bigint): bigint | undefined {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (b === 0n) return undefined;
  const rest = ((a % b) + magnitude(b)) % b;
  return operator === "mod" ? rest : (a - rest) / b;
}

/** `e + 3` is e and 3. */
function split(node: T.Expression): [rest: T.Expression | undefined, constant: bigint] {
  if (node.kind === "integer") return [undefined, node.value];
  if (node.kind !== "binary" || node.right.kind !== "integer") return [node, 0n];
  if (node.operator === "+") return [node.left, node.right.value];
  return node.operator === "-" ? [node.left, -node.right.value] : [node, 0n];
}

function offset(node: T.Expression, constant: bigint): T.Expression {
  if (constant === 0n) return node;
  if (node.kind === "binary" && node.operator === "-" && node.left.kind === "integer") {
    return binary(integer(node.left.value + constant), "-", node.right);
  }
  return binary(node, constant > 0n ? "+" : "-", integer(magnitude(constant)));
}

/** Groups to the left, which needs no brackets. */
function chain(left: T.Expression, operator: "+" | "*" | "and" | "or", right: T.Expression): T.Expression {
  const isSame = right.kind === "binary" && right.operator === operator;
  return isSame ? binary(chain(left, operator, right.left), operator, right.right) : binary(left, operator, right);
}

function sum(left: T.Expression, operator: "+" | "-", right: T.Expression): T.Expression {
  const [[a, x], [b, y]] = [split(left), split(right)];
  const constant = operator === "+" ? x + y : x - y;
  if (operator === "+") return offset(a && b ? chain(a, "+", b) : (a ?? b)!, constant);
  return a ? offset(b ? binary(a, "-", b) : a, constant) : binary(integer(constant), "-", b!);
}

function foldBinary({ left, operator, right }: T.NodeOf<"binary">): T.Expression {
  if (operator === "and" || operator === "or" || operator === "implies") {
    if (left.kind === "boolean") return left.value === (operator === "or") ? boolean(operator !== "and") : right;
    if (operator === "implies") return binary(left, operator, right);
    return isTruth(right, operator === "and") ? left : chain(left, operator, right);
  }
  if (left.kind === "integer" && right.kind === "integer") {
    const value = calculate(left.value, operator, right.value);
    return value === undefined || magnitude(value) >= LARGEST ? binary(left, operator, right) : integer(value);
  }
  if (operator === "+" || operator === "-") return sum(left, operator, right);
  if (operator !== "mod" && right.kind === "integer" && right.value === 1n) return left;
  if (operator !== "*") return binary(left, operator, right);
  return left.kind === "integer" && left.value === 1n ? right : chain(left, operator, right);
}

function foldComparison(node: T.Comparison): T.Expression {
  const { operators, operands } = node;
  const link = (i: number): boolean | undefined => {
    const [a, b] = [operands[i], operands[i + 1]];
    return isLiteral(a) && isLiteral(b) ? holds(a.value, operators[i], b.value) : undefined;
  };
  const first = link(0);
  if (first === false || (first && operators.length === 1)) return boolean(first);
  if (first) return foldComparison({ ...node, operators: operators.slice(1), operands: operands.slice(1) });
  if (!link(operators.length - 1)) return node;
  return foldComparison({ ...node, operators: operators.slice(0, -1), operands: operands.slice(0, -1) });
}

function foldBuiltin(node: T.NodeOf<"builtin">): T.Expression {
  const { builtin, args } = node;
  if (!args.every(isLiteral)) return node;
  if (builtin === "old") return args[0];
  const values = args.map(({ value }) => value as bigint);
  if (builtin === "abs") return integer(magnitude(values[0]));
  return integer(values.reduce((a, b) => (a < b === (builtin === "min") ? a : b)));
}

/** Folds one node, whose operands are folded already. */
export function fold(node: T.Expression): T.Expression {
  switch (node.kind) {
    case "binary":
      return foldBinary(node);
    case "comparison":
      return foldComparison(node);
    case "builtin":
      return foldBuiltin(node);
    case "unary":
      if (node.operator === "not") return not(node.operand);
      return node.operand.kind === "integer" ? integer(-node.operand.value) : node;
    default:
      return node;
  }
}
