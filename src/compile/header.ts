/** How generated code gets the sizes from the lengths of the inputs. */
import { type ArrayShape, lengthFor, shapesOf } from "../run/shapes.js";
import { binary, compare, integer, variable } from "../syntax/build.js";
import { namesIn, substitute } from "../syntax/names.js";
import type { Expression, Program, Range } from "../syntax/tree.js";

export interface HeaderStep {
  readonly array: ArrayShape;
  /** The size that the array fixes, and its value. */
  readonly size?: { readonly name: string; readonly value: Expression };
  /** That the length fits the bounds, unless it always does. */
  readonly check?: Expression;
}

/** The name that stands for an input's length in these expressions. */
export const lengthName = (array: string): string => `${array}#length`;

const lengthOf = ({ low, high }: Range): Expression =>
  low.kind === "integer" ? plus(high, 1n - low.value) : plus(binary(high, "-", low), 1n);

/** The sum with a constant, as a person would write it. */
export function plus(base: Expression, constant: bigint): Expression {
  if (constant === 0n) return base;
  if (base.kind === "integer") return integer(base.value + constant);
  if (base.kind === "binary" && base.right.kind === "integer" && (base.operator === "+" || base.operator === "-")) {
    return plus(base.left, constant + (base.operator === "+" ? base.right.value : -base.right.value));
  }
  return constant > 0n ? binary(base, "+", integer(constant)) : binary(base, "-", integer(-constant));
}

export function headerOf(program: Program): HeaderStep[] {
  return shapesOf(program).arrays.map((array) => {
    const length = variable(lengthName(array.name));
    const check = compare(length, "=", lengthOf(array.range));
    if (!array.fixes) return { array, check };
    const { size: name, coefficient } = array.fixes;
    const scaled =
      namesIn(array.range).size === 1
        ? plus(length, -BigInt(lengthFor(array.range, new Map([[name, 0]]))))
        : binary(length, "-", substitute(lengthOf(array.range), new Map([[name, integer(0)]])));
    if (coefficient === 1) return { array, size: { name, value: scaled } };
    return { array, size: { name, value: binary(scaled, "div", integer(coefficient)) }, check };
  });
}
