import { expect, it } from "vitest";
import { measureOnText } from "../../../src/evidence/cost/text.js";
import { seeded } from "../../../src/evidence/draft.js";
import { loadProgram } from "../../../src/syntax/load.js";

const random = seeded(5);
const BINARY = Array.from({ length: 4000 }, () => "01"[random(2)]).join("");
const matcher = (header: string, quantifier: string, demand = "true") =>
  loadProgram(`algorithm a(${header}); requires ${demand};
    return (${quantifier} i in 0..n - m: (all j in 1..m: p[j] = t[i + j]))`);
const USUAL = "symbol p[1:m], symbol t[1:n]";

it("finds the two comparisons a symbol that brute force is expected to make on random bits", () => {
  const [{ points }] = measureOnText([matcher(USUAL, "some")], BINARY);
  expect(points.map(({ patternLength }) => patternLength)).toEqual([2, 4, 8, 16, 32, 64]);
  for (const { comparisons } of points.slice(2)) expect(comparisons).toBeCloseTo(2, 0.7);
});

it("is fair to a program that counts, and to one that takes the text first", () => {
  const programs = [matcher(USUAL, "some"), matcher(USUAL, "count"), matcher("symbol t[1:n], symbol p[1:m]", "some")];
  const [first, ...others] = measureOnText(programs, BINARY.slice(0, 500));
  expect(others).toEqual([first, first]);
});

it("says why a length has no figure", () => {
  const [cost] = measureOnText([matcher(USUAL, "some", "m ≤ 4")], BINARY.slice(0, 100));
  expect(cost.points).toHaveLength(2);
  expect(cost.failure).toContain("with a pattern of 8, requires m ≤ 4 fails");
});
