import { beforeAll, expect, it } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { runner } from "../../src/compile/runner.js";
import { measureGrowth } from "../../src/evidence/cost/measure.js";
import { verify } from "../../src/evidence/verify.js";
import { loadProgram } from "../../src/syntax/load.js";
import { borders } from "../support/matchers.js";
import { itFitsInReports } from "../support/reports.js";
import { deriveExample, patternsAndTexts, tracing } from "../support/roads.js";

let road: ReturnType<typeof deriveExample>;
beforeAll(() => void (road = deriveExample("dijkstra-count")));
itFitsInReports("dijkstra-count", () => road.steps);
const his = () => road.titled("Dijkstra's initialization");
const cases = patternsAndTexts().filter(([p]) => p !== "");

it("proves every step, and few are replacements", () => {
  expect(road.steps.filter(({ evidence }) => evidence !== "proved").map(({ number }) => number)).toEqual([]);
  expect(road.steps.filter(({ rule }) => rule === "replacement").length).toBeLessThan((road.steps.length - 1) / 2);
});

it("verifies his program from its proof outline", () => {
  expect(verify(his().program, { solver: z3 }).verdict).toBe("proved");
});

it("counts every occurrence, and never goes back in the text", () => {
  const [first, last] = [tracing(his().program, "x"), tracing(road.last, "x")];
  for (const [p, x] of cases) {
    const { result, positions } = last({ p, x });
    expect(result, `${p} in ${x}`).toBe(BigInt([...x].filter((_, i) => x.startsWith(p, i)).length));
    expect(positions).toEqual(positions.toSorted((a, b) => a - b));
    expect(first({ p, x })).toEqual({ result, positions });
  }
});

it("makes d(k) the distance from k to its longest border, in both initializations", () => {
  for (const { text } of [his(), road.steps.at(-1)!]) {
    const run = runner(loadProgram(text.replace("return count", "print d; $&")));
    for (const p of new Set(cases.map(([pattern]) => pattern))) {
      const shifts = borders(p).map((border, k) => BigInt(k - border));
      expect(run({ p, x: "" }).printed, p).toEqual([shifts.slice(1)]);
    }
  }
});

it.each([
  [10, 45],
  [100, 4950],
  [1000, 499_500],
])(
  "initializes for aa…ab of length %i with %i comparisons in his way, and fewer than 2N in the end",
  (N, comparisons) => {
    const inputs = { p: `${"a".repeat(N - 1)}b`, x: "" };
    expect(runner(his().program)(inputs).comparisons).toBe(comparisons);
    expect(runner(road.last)(inputs).comparisons).toBeLessThan(2 * N);
  },
);

it("is found quadratic with his initialization, and linear in the end", () => {
  const [quadratic] = measureGrowth([his().program], { effort: "quick" });
  const [linear] = measureGrowth([road.last], { effort: "quick" });
  expect([quadratic.growth, linear.growth]).toEqual(["n²", "n"]);
  expect(quadratic.exponent).toBeGreaterThan(1.7);
  expect(linear.exponent).toBeLessThan(1.2);
});

it("refuses the guard k = N, a slip in the transcript for k ≠ N", () => {
  const slip = loadProgram(his().text.replace("do k ≠ N", "do k = N"));
  expect(verify(slip).verdict).toBe("false");
});
