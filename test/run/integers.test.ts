import fc from "fast-check";
import { expect, test } from "vitest";
import { Arithmetic, toInt } from "../../src/run/integers.js";
import { DEFAULT_LIMITS } from "../../src/run/limits.js";

const near = (centre: bigint) => fc.bigInt({ min: centre - 3n, max: centre + 3n });
const integers = fc.oneof(
  ...[0n, 2n ** 31n, 94906266n, 2n ** 53n, -(2n ** 53n)].map(near),
  fc.bigInt({ min: -(2n ** 53n), max: 2n ** 53n }),
  fc.bigInt(),
);

test("arithmetic agrees with bigints, and keeps one form for each value", () => {
  const arithmetic = new Arithmetic(DEFAULT_LIMITS);
  const property = fc.property(integers, integers, (a, b) => {
    const [x, y] = [toInt(a), toInt(b)];
    expect(arithmetic.add(x, y)).toBe(toInt(a + b));
    expect(arithmetic.subtract(x, y)).toBe(toInt(a - b));
    expect(arithmetic.multiply(x, y)).toBe(toInt(a * b));
    if (b === 0n) return;
    const size = b < 0n ? -b : b;
    const rest = ((a % size) + size) % size;
    expect(arithmetic.mod(x, y)).toBe(toInt(rest));
    expect(arithmetic.div(x, y)).toBe(toInt((a - rest) / b));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
