/** The linear consequences of multiplication and Euclidean division. */
import type { Cursor } from "./evaluator.js";
import { type Linear, add, constant, isConstant, keyOf, negate, scale, shift, subtract } from "./linear.js";

type Term = (operation: string, operands: readonly Linear[]) => Linear;

export function product(left: Linear, right: Linear, here: Cursor, term: Term): Linear {
  if (isConstant(left)) return scale(right, left.constant);
  if (isConstant(right)) return scale(left, right.constant);
  const value = term("*", [left, right]);
  const [leftLeast, rightLeast] = [left, right].map((form) => here.state.constraints.lower(form));
  const known: Linear[] = [];
  if (keyOf(left) === keyOf(right)) known.push(negate(value), subtract(left, value));
  if (leftLeast >= 0 && rightLeast >= 0) {
    known.push(negate(value));
    if (leftLeast >= 1) known.push(subtract(right, value));
    if (rightLeast >= 1) known.push(subtract(left, value));
  }
  here.state = here.state.atMostZero(...known);
  return value;
}

/** The divisor is not zero. */
export function quotientAndRemainder(left: Linear, right: Linear, here: Cursor, term: Term): [Linear, Linear] {
  if (isConstant(left) && isConstant(right) && right.constant !== 0) {
    const size = Math.abs(right.constant);
    const rest = ((left.constant % size) + size) % size;
    return [constant((left.constant - rest) / right.constant), constant(rest)];
  }
  const [quotient, remainder] = [term("div", [left, right]), term("mod", [left, right])];
  const { constraints } = here.state;
  const known = [negate(remainder)];
  if (constraints.lower(right) >= 1) known.push(shift(subtract(remainder, right), 1));
  if (constraints.lower(right) >= 1 && constraints.lower(left) >= 0) {
    known.push(negate(quotient), subtract(quotient, left), subtract(remainder, left));
  }
  if (isConstant(right)) {
    const rest = add(left, quotient, -right.constant);
    known.push(negate(rest), shift(rest, 1 - Math.abs(right.constant)));
  }
  here.state = here.state.atMostZero(...known);
  return [quotient, remainder];
}
