import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { runner } from "../../src/compile/runner.js";
import { evidenceOf, lastStep } from "../../src/derive/derivation.js";
import { derive } from "../../src/derive/derive.js";
import { measureGrowth } from "../../src/evidence/cost/measure.js";

const url = (path) => new URL(`../../${path}`, import.meta.url);
const range = (length) => Array.from({ length }, (_, i) => i + 1);

/** The textbook growth, and an answer known from the literature or by a formula; most are beyond the source's reach. */
const SLOW = {
  binomial: ["n²", { n: 60, k: 30 }, 118264581564861424n],
  catalan: ["n²", { n: 30 }, 3814986502092304n],
  "coin-change": ["n²", { coin: [1, 2, 5, 10, 20, 50, 100, 200], amount: 200 }, 73682n],
  "common-of-three": ["n³", { a: "ab".repeat(15), b: "a".repeat(20), c: "ba".repeat(12) }, 12n],
  "common-subsequence": ["n²", { a: "ab".repeat(40), b: "ba".repeat(40) }, 79n],
  "count-comparisons": ["n", { p: "aab", t: "aaaaa" }, 11n],
  "count-occurrences": ["n", { p: "aba", t: "ababababa" }, 4n],
  dominoes: ["n", { n: 30 }, 299303201n],
  "egg-drop": ["n³", { eggs: 2, floors: 100 }, 14n],
  glob: ["n²", { p: `${"*a".repeat(30)}b`, t: "a".repeat(80) }, false],
  "hanoi-moves": ["n", { n: 64 }, [2n ** 64n - 1n, 2n ** 65n - 1n]],
  increasing: ["n²", { v: range(100) }, 100n],
  knapsack: ["n²", { w: Array(60).fill(1), v: range(60), capacity: 30 }, 1365n],
  "lattice-paths": ["n²", { a: 20, b: 20 }, 137846528820n],
  "matrix-chain": ["n³", { d: [30, 35, 15, 5, 10, 20, 25] }, 15125n],
  "no-neighbours": ["n", { v: range(100) }, 2550n],
  palindrome: ["n²", { s: "character" }, 5n],
  partitions: ["n²", { n: 100 }, 190569292n],
  "rod-cutting": ["n²", { price: [1, 5, 8, 9, 10, 17, 17, 20] }, 22n],
  "search-tree": ["n³", { f: Array(31).fill(1) }, 129n],
  stairs: ["n", { n: 30 }, 53798080n],
  subsequences: ["n²", { p: "a".repeat(20), t: "a".repeat(40) }, 137846528820n],
  "subset-sum": ["n²", { a: Array(60).fill(2), target: 61 }, false],
};

test("every slow example is tried below", () => {
  expect(
    readdirSync(url("examples/slow"))
      .map((file) => file.replace(".alg", ""))
      .toSorted(),
  ).toEqual(Object.keys(SLOW).toSorted());
});

test.each(Object.entries(SLOW))(
  "%s reaches its textbook growth, as the manual says",
  (name, [growth, inputs, answer]) => {
    const derivation = derive(readFileSync(url(`examples/slow/${name}.alg`), "utf8"));
    const { program, rule } = lastStep(derivation);
    expect(evidenceOf(derivation)).toBe("proved");
    expect(runner(program)(inputs, { maxSteps: 1_000_000 }).result).toEqual(answer);
    expect(measureGrowth([program], { effort: "quick" })[0].growth).toBe(growth);
    const row = readFileSync(url("docs/search.md"), "utf8")
      .split("\n")
      .find((line) => line.startsWith(`| ${name} `));
    const ending = { memoization: "memoized", tabulation: "table", "table-shrinking": "shrunk table" }[rule];
    expect(
      row
        .split("|")
        .slice(3, 5)
        .map((cell) => cell.trim()),
    ).toEqual([growth, ending]);
  },
);

test("memoization is kept where only negative weights defeat it", () => {
  const { program, rule } = lastStep(
    derive(`algorithm knapsack(w[1:n], v[1:n], top); begin function best(i, c);
      if i = 0 then return 0 else if w[i] > c then return best(i - 1, c) else return max(best(i - 1, c), v[i] + best(i - 1, c - w[i]));
      return best(n, top) end`),
  );
  expect(rule).toBe("memoization");
  expect(runner(program)({ w: Array(60).fill(1), v: range(60), top: 30 }, { maxSteps: 100_000 }).result).toBe(1365n);
});

test("of routes with equal growth, the one with no recursion and no table is kept", () => {
  const { text } = lastStep(derive(readFileSync(url("examples/trap-swap.alg"), "utf8")));
  expect(text).toContain("while b ≠ 0 do a, b := b, a mod b");
  expect(text).not.toContain("array");
});
