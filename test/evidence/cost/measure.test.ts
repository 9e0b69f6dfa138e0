import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { atCommonSize, compareCosts, measureGrowth } from "../../../src/evidence/cost/measure.js";
import { interpreter } from "../../../src/run/interpreter.js";
import { loadProgram } from "../../../src/syntax/load.js";
import { ROOT } from "../../support/cli.js";
import { KNOWN_GROWTH } from "./programs.js";

const example = (name: string) => readFileSync(`${ROOT}examples/${name}.alg`, "utf8");
const quickly = (...sources: string[]) =>
  measureGrowth(
    sources.map((source) => loadProgram(source)),
    { effort: "quick" },
  );

describe("growth", () => {
  it.each(Object.entries(KNOWN_GROWTH))("of %s", (_, [growth, source]) => {
    expect(quickly(source)[0].growth).toBe(growth);
  });

  it.each([
    ["algorithm1", "n²"],
    ["threshold", "n²"],
    ["right-to-left", "n²"],
    ["fibonacci", "exponential"],
    ["edit-distance", "exponential"],
    ["ackermann", "exponential"],
  ])("of %s.alg", (name, growth) => {
    expect(quickly(example(name))[0].growth).toBe(growth);
  });

  it("has an exponent above 1.7 for Algorithm 1 and below 1.2 for KMP", () => {
    const [slow, fast] = quickly(example("algorithm1"), KNOWN_GROWTH["Morris–Pratt"][1]);
    expect(slow.exponent).toBeGreaterThan(1.7);
    expect(fast.exponent).toBeLessThan(1.2);
  });

  it("finds many distinct words between a program's own separators", () => {
    expect(quickly(example("distinct1"))[0].exponent).toBeGreaterThan(1.6);
  });

  it("finds a faint square when thorough", () => {
    const source = `algorithm a(v[1:n]); begin s := 0; for i := 1 to 20 * n do s := s + 1;
      for i := 1 to n div 8 do for j := 1 to n div 8 do s := s + 1; return s end`;
    expect(measureGrowth([loadProgram(source)])[0].growth).toBe("n²");
  });
});

describe("the worst input", () => {
  it("meets requires, and takes the steps and has the size reported", () => {
    const source = KNOWN_GROWTH["knapsack table"][1];
    const { worst, points } = quickly(source)[0];
    const { w, v, W } = worst!.input as { w: bigint[]; v: bigint[]; W: bigint };
    expect(interpreter(loadProgram(source))(worst!.input)).toMatchObject({
      kind: "answer",
      steps: points.at(-1)!.steps,
    });
    expect(w.length + v.length).toBe(points.at(-1)!.size);
    expect(Number(W)).toBe(points.at(-1)!.size);
  });

  it("is a pair of Fibonacci numbers for Euclid's algorithm, as Lamé showed", () => {
    const { p, q } = quickly(KNOWN_GROWTH.Euclid[1])[0].worst!.input as Record<string, bigint>;
    expect((p * p + p * q - q * q) ** 2n === 1n || (q * q + p * q - p * p) ** 2n === 1n).toBe(true);
  });

  it("is the same each time", () => {
    expect(quickly(example("overlap"))).toEqual(quickly(example("overlap")));
  });

  it("is shared among programs with the same header, for that call only", () => {
    const slowOn = (test: string) =>
      loadProgram(`algorithm a(symbol s[1:n]); return (count i in 1..n: ${test} and (all j in 1..n: s[j] = s[i]))`);
    // Only the second names the symbol that the first reaches through an order.
    const [hidden, open] = [slowOn("'w' < s[i] and s[i] < 'y'"), slowOn("s[i] = 'x'")];
    const growthOf = (...programs: (typeof open)[]) => measureGrowth(programs, { effort: "quick" })[0].growth;
    expect([growthOf(hidden), growthOf(hidden, open), growthOf(hidden)]).toEqual(["n", "n²", "n"]);
  });
});

describe("runs that give no answer", () => {
  it("reports an endless run apart from the growth", () => {
    const [cost] = quickly(`algorithm a(n); begin i := 0; while i ≠ n do i := i + 1; return i end`);
    expect(cost).toMatchObject({ growth: "n", unfinished: { input: { n: -1n } } });
  });

  it("does not take a run that is endless from some size on for exponential", () => {
    const [cost] = quickly(`algorithm a(v[1:n]);
      begin for i := 1 to n do if i = 12 then while v[i] = 1 do skip; return 0 end`);
    expect(cost).toMatchObject({ growth: "n", unfinished: { size: 12 } });
  });

  it("reports a fault apart from the growth", () => {
    const [cost] = quickly(`algorithm a(v[1:n]); begin s := 0; for i := 1 to n do s := s + 1 div v[i]; return s end`);
    expect(cost.growth).toBe("n");
    expect(cost.faulty!.input.v).toContain(0n);
  });

  it.each([
    "algorithm a(n); requires n < n; return n",
    "algorithm a(v[1:n]); return v[0]",
    "algorithm a(n); while true do skip",
  ])("knows no growth for %s", (source) => {
    expect(quickly(source)[0]).toMatchObject({ growth: "unknown", exponent: null, points: [] });
  });
});

describe("comparing costs", () => {
  const loop = (bound: string) => `algorithm a(n); begin s := 0; for i := 1 to ${bound} do s := s + 1; return s end`;

  it("orders by growth first, and then by steps", () => {
    const [square, thrice, once] = quickly(loop("n * n div 100"), loop("3 * n"), loop("n"));
    expect([square, thrice, once].toSorted(compareCosts)).toEqual([once, thrice, square]);
  });

  it("gives the steps at the largest size that all reach", () => {
    const { size, steps } = atCommonSize(quickly(loop("n * n"), loop("n")))!;
    expect(steps).toEqual([2 * size * size + 2, 2 * size + 2]);
  });
});
