/** Values as a run holds them, and as it hands them out. */
import type { ScalarType } from "../syntax/tree.js";
import type { Int } from "./integers.js";
import type { Value } from "./outcome.js";

/** An integer, a truth value, or a symbol as its code point. */
export type Scalar = Int | boolean;

/** One dimension of an array; `undefined` is a `symbol` dimension. */
export type Extent = readonly [low: Int, high: Int] | undefined;

export const CODE_POINTS = 0x110000;

/** In a traced run, a symbol carries the number of its input cell in the multiples of `CODE_POINTS`. */
export const codePointOf = (symbol: Scalar): number => (symbol as number) % CODE_POINTS;

export function toValue(scalar: Scalar, type: ScalarType): Value {
  if (type === "symbol") return String.fromCodePoint(codePointOf(scalar));
  return typeof scalar === "number" ? BigInt(scalar) : scalar;
}

/** What `return` and `print` make of their values. */
export const together = (values: readonly Value[]): Value => (values.length > 1 ? values : (values[0] ?? null));

export const lengthOf = ([low, high]: NonNullable<Extent>): number =>
  typeof low === "number" && typeof high === "number"
    ? Math.max(high - low + 1, 0)
    : Math.max(Number(BigInt(high) - BigInt(low)) + 1, 0);

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", "'": "\\'", "\\": "\\\\" };

/** As a literal of the language, for messages. */
export function showScalar(scalar: Scalar, type: ScalarType): string {
  const text = String(toValue(scalar, type));
  if (type === "symbol") return `'${ESCAPES[text] ?? text}'`;
  return text.length > 60 ? `${text.slice(0, 20)}… (${text.replace("-", "").length} digits)` : text;
}
