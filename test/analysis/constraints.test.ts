import fc from "fast-check";
import { expect, test } from "vitest";
import { Constraints } from "../../src/analysis/numeric/constraints.js";
import { add, atom, constant } from "../../src/analysis/numeric/linear.js";

const coefficients = fc.array(fc.constantFrom(0, 0, 1, -1, 1, -1, 2, -3), { minLength: 3, maxLength: 3 });
const row = fc.tuple(coefficients, fc.integer({ min: -4, max: 4 }));
const formOf = ([factors, offset]) =>
  factors.reduce((sum, factor, i) => add(sum, atom(i + 1), factor), constant(offset));
const valueAt = ([factors, offset], point) => factors.reduce((sum, factor, i) => sum + factor * point[i], offset);
const axis = Array.from({ length: 13 }, (_, i) => i - 6);
const POINTS = axis.flatMap((x) => axis.flatMap((y) => axis.map((z) => [x, y, z])));

test("no integer point that meets the constraints passes a bound drawn from them", () => {
  let finite = 0;
  const property = fc.property(
    fc.array(fc.tuple(row, fc.nat(4)), { minLength: 3, maxLength: 8 }),
    row,
    (rows, goal) => {
      const known = rows.reduce(
        (sofar, [r, kind]) => (kind === 0 ? sofar.notZero(formOf(r)) : sofar.atMostZero([formOf(r)])),
        Constraints.NONE,
      );
      const points = POINTS.filter((point) =>
        rows.every(([r, kind]) => (kind === 0 ? valueAt(r, point) !== 0 : valueAt(r, point) <= 0)),
      );
      const bound = known.upper(formOf(goal));
      expect(Math.max(...points.map((point) => valueAt(goal, point)))).toBeLessThanOrEqual(bound);
      if (Number.isFinite(bound)) finite++;
    },
  );
  fc.assert(property, { seed: 1977, numRuns: 1500 });
  expect(finite).toBeGreaterThan(150);
});

test("x ≥ 1 and x ≠ 1 give x ≥ 2", () => {
  const known = Constraints.NONE.notZero(formOf([[1, 0, 0], -1])).atMostZero([formOf([[-1, 0, 0], 1])]);
  expect(known.lower(atom(1))).toBe(2);
});
