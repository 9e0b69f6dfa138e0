import { expect, test } from "vitest";
import { costPlot } from "../../src/report/plot.js";

const row = (label, growth, steps) => ({
  label,
  cost: { growth, rank: 0, exponent: 0, points: [10, 100, 1000].map((size) => ({ size, steps: steps(size) })) },
});
const curvesIn = (svg) =>
  [...svg.matchAll(/<polyline points="([^"]*)"/g)].map(([, list]) =>
    list.split(" ").map((at) => at.split(",").map(Number)),
  );

test("a quadratic curve is twice as steep as a linear one", () => {
  const [square, line] = curvesIn(costPlot([row("a", "n²", (n) => n * n), row("b", "n", (n) => 5 * n)]));
  const slope = (curve) => (curve[0][1] - curve.at(-1)[1]) / (curve.at(-1)[0] - curve[0][0]);
  expect(slope(square) / slope(line)).toBeCloseTo(2, 1);
});

test("the legend joins neighbours of the same growth", () => {
  const svg = costPlot([row("a", "n²", (n) => n * n), row("b", "n²", (n) => n * n), row("c", "n", (n) => n)]);
  expect(svg).toContain(">n²: a to b</text>");
  expect(svg).toContain(">n: c</text>");
});

test("a label stays text", () => {
  const svg = costPlot([row('"><script>&', "n", (n) => n)]);
  expect(svg).not.toContain("<script");
  expect(svg).toContain("&#34;&#62;&#60;script&#62;&#38;");
});

test("runs of no steps have a place, and no runs give no image", () => {
  expect(costPlot([row("a", "constant", () => 0)])).not.toMatch(/NaN|Infinity/);
  expect(costPlot([{ label: "a", cost: { growth: "unknown", rank: 2000, exponent: null, points: [] } }])).toBe("");
});
