/** Exact integers that are fast while they are small. */
import { limitPassed, type Limits } from "./limits.js";

/** A number if it is a safe integer (never -0), and else a bigint. So `===` and `<` compare any two rightly. */
export type Int = number | bigint;

const SAFE = Number.MAX_SAFE_INTEGER;

export const toInt = (value: bigint): Int => (value >= -SAFE && value <= SAFE ? Number(value) : value);

/** Arithmetic on integers below this many 64-bit words costs no more than its step. */
const FREE_WORDS = 16;
const powers = new Map<string, bigint>();

function power(base: bigint, exponent: number): bigint {
  const key = `${base}^${exponent}`;
  let value = powers.get(key);
  if (value === undefined) powers.set(key, (value = base ** BigInt(exponent)));
  return value;
}

/** `WORD_BOUNDS[i]` is the least integer of more than `FREE_WORDS << i` words. Comparing is the cheap way to a size. */
const WORD_BOUNDS: bigint[] = [];

/** The length in words, rounded down to a power of two; 0 for a short one. */
function wordsOf(magnitude: bigint): number {
  let i = 0;
  while (magnitude >= (WORD_BOUNDS[i] ??= 1n << BigInt(64 * (FREE_WORDS << i)))) i++;
  return i === 0 ? 0 : FREE_WORDS << (i - 1);
}

const DIGITS_PER_WORD = 64 * Math.log10(2);
const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** The arithmetic of one run. Work on long integers has a budget as large as the step limit. */
export class Arithmetic {
  private effort = 0;

  constructor(private readonly limits: Limits) {}

  add(a: Int, b: Int): Int {
    if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= SAFE) return a + b;
    return this.admit(BigInt(a) + BigInt(b), 1);
  }

  subtract(a: Int, b: Int): Int {
    if (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= SAFE) return a - b;
    return this.admit(BigInt(a) - BigInt(b), 1);
  }

  multiply(a: Int, b: Int): Int {
    if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= SAFE) return a * b + 0;
    return this.admit(BigInt(a) * BigInt(b), typeof a === "number" || typeof b === "number" ? 1 : 1.5);
  }

  /** Euclidean; `b` is not zero. */
  div(a: Int, b: Int): Int {
    if (typeof a === "number" && typeof b === "number") return b > 0 ? Math.floor(a / b) : 0 - Math.floor(a / -b);
    return toInt((BigInt(a) - BigInt(this.mod(a, b))) / BigInt(b));
  }

  /** Euclidean, so never negative; `b` is not zero. */
  mod(a: Int, b: Int): Int {
    if (typeof a === "number" && typeof b === "number") {
      const rest = a % b;
      return rest < 0 ? rest + Math.abs(b) : rest + 0;
    }
    this.spend(wordsOf(magnitudeOf(BigInt(a))), typeof b === "number" ? 1 : 1.5);
    const rest = BigInt(a) % BigInt(b);
    return toInt(rest < 0n ? rest + magnitudeOf(BigInt(b)) : rest);
  }

  private admit(value: bigint, growth: number): Int {
    const magnitude = magnitudeOf(value);
    const words = wordsOf(magnitude);
    const { maxDigits } = this.limits;
    const mayBeLong = Math.max(2 * words, FREE_WORDS) * DIGITS_PER_WORD >= maxDigits;
    if (mayBeLong && magnitude >= power(10n, maxDigits)) throw limitPassed(this.limits, "maxDigits", "an integer");
    this.spend(words, growth);
    return toInt(value);
  }

  private spend(words: number, growth: number): void {
    this.effort += words ** growth;
    if (this.effort > this.limits.maxSteps) throw limitPassed(this.limits, "maxSteps", "arithmetic on long integers");
  }
}

export const negate = (a: Int): Int => (typeof a === "number" ? 0 - a : -a);
export const abs = (a: Int): Int => (a < 0 ? -a : a);
export const min = (...values: Int[]): Int => values.reduce((a, b) => (b < a ? b : a));
export const max = (...values: Int[]): Int => values.reduce((a, b) => (b > a ? b : a));
