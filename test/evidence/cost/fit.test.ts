import { expect, it } from "vitest";
import { fitGrowth } from "../../../src/evidence/cost/fit.js";

const SIZES = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1024, 2048, 4096];
const pointsOf = (steps: (n: number) => number) =>
  SIZES.map((size) => ({ size, steps: Math.round(steps(size)) })).filter((point) => point.steps < 1e7);

const SHAPES: Record<string, (n: number) => number> = {
  constant: () => 1,
  "log n": Math.log2,
  "√n": Math.sqrt,
  n: (n) => n + Math.sqrt(n),
  "n log n": (n) => n * Math.log2(n) + 2 * n,
  "n√n": (n) => n ** 1.5,
  "n²": (n) => (n * (n - 1)) / 2 + 5 * n,
  "n² log n": (n) => n * n * Math.log2(n),
  "n³": (n) => n ** 3 / 6 + n * n,
  "n⁴": (n) => n ** 4 / 24 + n ** 3,
  "n⁵": (n) => n ** 5 / 120,
  exponential: (n) => 1.6 ** n,
};

it.each(Object.entries(SHAPES))("names %s whatever the factor and the fixed cost", (name, shape) => {
  for (const factor of [1, 3, 20]) {
    for (const fixed of [0, 10, 300]) {
      expect(fitGrowth(pointsOf((n) => factor * shape(n) + fixed)).growth, `${factor}, ${fixed}`).toBe(name);
    }
  }
});

it("gives the slope on log-log paper as the exponent", () => {
  expect(fitGrowth(pointsOf((n) => 7 * n ** 1.8)).exponent).toBe(1.8);
});

it("claims nothing from one or two points", () => {
  for (const count of [0, 1, 2]) expect(fitGrowth(pointsOf((n) => n).slice(0, count)).growth).toBe("unknown");
});
