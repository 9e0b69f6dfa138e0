/** What an algorithm's header says of its inputs: their types, and which length fixes which size. */
import { InputError } from "../syntax/errors.js";
import { namesIn } from "../syntax/names.js";
import type { Expression, Program, Range, ScalarType, Span } from "../syntax/tree.js";
import { abs, Arithmetic, type Int, max, min, negate, toInt } from "./integers.js";
import { DEFAULT_LIMITS } from "./limits.js";

export interface InputShape {
  readonly name: string;
  /** Of the scalar, or of the array's entries. */
  readonly type: ScalarType;
  readonly range?: Range;
  readonly span?: Span;
}

export interface ArrayShape extends InputShape {
  readonly range: Range;
  /** Its length is `coefficient * size + rest`, with the rest known by then. With no `fixes`, it is only checked. */
  readonly fixes?: { readonly size: string; readonly coefficient: number };
}

export interface Shapes {
  /** In the header's order. */
  readonly inputs: readonly InputShape[];
  /** In an order in which each has at most one size that is not yet known. */
  readonly arrays: readonly ArrayShape[];
  /** The names in bounds that are not inputs. */
  readonly sizes: readonly string[];
}

export const inputsOf = (program: Program): InputShape[] =>
  program.inputs.map(({ name, type, range, span }) => ({ name, type: type ?? "integer", range, span }));

const cache = new WeakMap<Program, Shapes>();

/** Throws an `InputError` if the lengths do not fix the sizes. */
export function shapesOf(program: Program): Shapes {
  let shapes = cache.get(program);
  if (!shapes) {
    const inputs = inputsOf(program);
    const arrays = solvingOrder(inputs, new Set(inputs.map((input) => input.name)));
    cache.set(program, (shapes = { inputs, arrays, sizes: arrays.flatMap((array) => array.fixes?.size ?? []) }));
  }
  return shapes;
}

/** The arrays among the inputs, each with the size that it fixes once the `given` names are known. */
export function solvingOrder(inputs: readonly InputShape[], given: ReadonlySet<string>): ArrayShape[] {
  const known = new Set(given);
  const unknownIn = (array: ArrayShape): string[] => [...namesIn(array.range)].filter((name) => !known.has(name));
  const solve = (array: ArrayShape): ArrayShape | undefined => {
    const [size, ...others] = unknownIn(array);
    if (size === undefined) return array;
    const coefficient = coefficientOf(array.range.high, size) - coefficientOf(array.range.low, size);
    return others.length === 0 && coefficient ? { ...array, fixes: { size, coefficient } } : undefined;
  };
  const waiting = inputs.filter((input): input is ArrayShape => input.range !== undefined);
  const order: ArrayShape[] = [];
  while (waiting.length > 0) {
    const ready = waiting.findIndex(solve);
    if (ready < 0) {
      const sizes = unknownIn(waiting[0]);
      throw new InputError(
        `the length of ${waiting[0].name} does not fix ${sizes.join(" and ")}`,
        waiting[0].span,
        `make ${sizes[0]} an input, or use bounds that are linear in one size, such as [1:n] or [0:2 * n - 1]`,
      );
    }
    const array = solve(waiting.splice(ready, 1)[0])!;
    if (array.fixes) known.add(array.fixes.size);
    order.push(array);
  }
  return order;
}

/** NaN where the bound is not linear in the size. */
function coefficientOf(bound: Expression, size: string): number {
  if (!namesIn(bound).has(size)) return 0;
  if (bound.kind === "variable") return 1;
  if (bound.kind === "unary") return -coefficientOf(bound.operand, size);
  if (bound.kind !== "binary") return NaN;
  const { operator, left, right } = bound;
  if (operator === "+") return coefficientOf(left, size) + coefficientOf(right, size);
  if (operator === "-") return coefficientOf(left, size) - coefficientOf(right, size);
  const [factor, rest] = namesIn(left).size === 0 ? [left, right] : [right, left];
  if (operator !== "*" || namesIn(factor).size > 0) return NaN;
  return Number(boundValue(factor, new Map())) * coefficientOf(rest, size);
}

const exact = new Arithmetic({ ...DEFAULT_LIMITS, maxSteps: Infinity, maxDigits: Infinity });

/** The value of a bound of an input, given its sizes and integer inputs. */
export function boundValue(bound: Expression, values: ReadonlyMap<string, unknown>): Int {
  if (bound.kind === "integer") return toInt(bound.value);
  if (bound.kind === "variable") return values.get(bound.name) as Int;
  if (bound.kind === "unary") return negate(boundValue(bound.operand, values));
  if (bound.kind === "builtin") {
    const args = bound.args.map((arg) => boundValue(arg, values));
    return bound.builtin === "min" ? min(...args) : bound.builtin === "max" ? max(...args) : abs(args[0]);
  }
  if (bound.kind !== "binary") {
    throw new InputError("the bounds of an input may use only arithmetic on sizes and integer inputs", bound.span);
  }
  const [left, right] = [boundValue(bound.left, values), boundValue(bound.right, values)];
  if (bound.operator === "+") return exact.add(left, right);
  if (bound.operator === "-") return exact.subtract(left, right);
  if (bound.operator === "*") return exact.multiply(left, right);
  if (right === 0) throw new InputError("this bound divides by zero", bound.span);
  return bound.operator === "div" ? exact.div(left, right) : exact.mod(left, right);
}

/** `high - low + 1` for these sizes and integer inputs. No array fits a negative one. */
export function lengthFor(range: Range, values: ReadonlyMap<string, unknown>): Int {
  return exact.add(exact.subtract(boundValue(range.high, values), boundValue(range.low, values)), 1);
}

/** Sets the size that the array fixes. Is there one for which it has this length? */
export function fitLength(array: ArrayShape, length: number, values: Map<string, unknown>): boolean {
  if (array.fixes) {
    const { size, coefficient } = array.fixes;
    const rest = lengthFor(array.range, values.set(size, 0));
    values.set(size, exact.div(exact.subtract(length, rest), coefficient));
    if (Math.abs(coefficient) === 1) return true;
  }
  return lengthFor(array.range, values) === length;
}
