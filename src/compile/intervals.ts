/** Sets of integers between two ends. An end past the safe integers is rounded outwards, so every end is exact. */
import type { ArithmeticOperator, Comparator } from "../syntax/tree.js";

export type Interval = readonly [low: number, high: number];

const SAFE = Number.MAX_SAFE_INTEGER;
const INT32 = 2 ** 31 - 1;

export const ANY: Interval = [-Infinity, Infinity];

export const between = (low: number, high: number): Interval => [
  low < -SAFE ? -Infinity : Math.min(low, SAFE),
  high > SAFE ? Infinity : Math.max(high, -SAFE),
];

export const magnitude = ([low, high]: Interval): number => Math.max(-low, high);
/** Can a JavaScript number hold each of them? */
export const isSmall = (range: Interval): boolean => magnitude(range) <= SAFE;
export const isInt32 = (range: Interval): boolean => magnitude(range) <= INT32;
export const hasZero = ([low, high]: Interval): boolean => low <= 0 && 0 <= high;
export const covers = (a: Interval, b: Interval): boolean => a[0] <= b[0] && b[1] <= a[1];

export const join = (a: Interval, b: Interval): Interval =>
  covers(a, b) ? a : [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

/** Where nothing is common the code is dead, and any answer is right. */
export const meet = (a: Interval, b: Interval): Interval =>
  a[1] < b[0] || b[1] < a[0] ? a : [Math.max(a[0], b[0]), Math.min(a[1], b[1])];

/** 2^29 leaves room above the longest array. */
const STOPS = [-Infinity, -(2 ** 50), -INT32, -(2 ** 29), -1, 0, 1, 2 ** 29, INT32, 2 ** 50, Infinity];

/** A join that can grow only a few times. */
export const widen = (old: Interval, next: Interval): Interval => [
  next[0] < old[0] ? STOPS.findLast((stop) => stop <= next[0])! : old[0],
  next[1] > old[1] ? STOPS.find((stop) => stop >= next[1])! : old[1],
];

export function apply(operator: ArithmeticOperator, a: Interval, b: Interval): Interval {
  switch (operator) {
    case "+":
      return between(a[0] + b[0], a[1] + b[1]);
    case "-":
      return between(a[0] - b[1], a[1] - b[0]);
    case "*": {
      const products = a.flatMap((x) => b.map((y) => (x === 0 || y === 0 ? 0 : x * y)));
      return between(Math.min(...products), Math.max(...products));
    }
    case "div":
      return b[0] >= 0 ? [Math.min(a[0], 0), Math.max(a[1], 0)] : [-magnitude(a), magnitude(a)];
    case "mod":
      return [0, Math.min(Math.max(magnitude(b) - 1, 0), a[0] >= 0 ? a[1] : Infinity)];
  }
}

export const MIRRORED: Readonly<Record<Comparator, Comparator>> = {
  "=": "=",
  "≠": "≠",
  "<": ">",
  "≤": "≥",
  ">": "<",
  "≥": "≤",
};

/** Where a value of `own` lies if it stands in the relation to a value of `other`. */
export function related(own: Interval, relation: Comparator, other: Interval): Interval {
  switch (relation) {
    case "=":
      return other;
    case "≠":
      if (other[0] !== other[1]) return ANY;
      return between(own[0] + Number(own[0] === other[0]), own[1] - Number(own[1] === other[0]));
    case "<":
    case "≤":
      return between(-Infinity, other[1] - Number(relation === "<"));
    case ">":
    case "≥":
      return between(other[0] + Number(relation === ">"), Infinity);
  }
}
