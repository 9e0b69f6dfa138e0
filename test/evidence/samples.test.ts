import { expect, test } from "vitest";
import { samplesFor } from "../../src/evidence/samples.js";
import { interpreter } from "../../src/run/interpreter.js";
import { example, program } from "./support.js";

test.each([
  "(symbol a[0:N]); requires N ≥ 1 and a[0] = '#' and a[N] = '#';",
  "(symbol p[0:m - 1], symbol t[0:n - 1]); requires n ≤ m;",
  "(n, k); requires n ≥ 700 and 0 ≤ k ≤ n;",
  "(a[1:n]); requires n ≥ 700;",
  "(w[1:n], v[1:n], c); requires c ≥ 0 and (all i in 1..n: w[i] ≥ 1 and v[i] ≥ 1);",
  "(a[1:n]); requires n ≥ 6 and (all i in 1..n - 1: a[i] < a[i + 1]);",
  "(x, y, boolean b); requires x mod 3 = 2 and not b and x + y = 1000;",
  "(n, a[1:2 * n], symbol c); requires c ≥ 'x';",
])("samples of %s are many, distinct and legal", (header) => {
  const subject = program(header, "return 0");
  const samples = samplesFor(subject);
  expect(new Set(samples.map((sample) => Object.values(sample).join(";"))).size).toBe(samples.length);
  expect(samples.length).toBeGreaterThan(15);
  expect(samples.filter((sample) => interpreter(subject)(sample).kind !== "answer")).toEqual([]);
});

test("every small pair of words over two letters comes, shortest first", () => {
  const pairs = samplesFor(example("algorithm1"), { effort: "thorough" }).map(({ p, t }) => `${p}/${t}`);
  // For a total length of s there are 2^s strings, and s places to cut so that the text is not empty.
  for (let size = 1; size <= 6; size++) {
    expect(pairs.filter((pair) => /^[ab/]*$/.test(pair) && pair.length === size + 1)).toHaveLength(size * 2 ** size);
  }
  expect(pairs.slice(0, 2)).toEqual(["/a", "/b"]);
});

test("long patterns are often found, and often not", () => {
  const long = samplesFor(example("algorithm1")).filter(({ p }) => (p as string).length >= 4);
  const found = long.filter(({ p, t }) => (t as string).includes(p as string)).length;
  expect(Math.min(found, long.length - found)).toBeGreaterThan(5);
});

test("the literals of both programs are tried, with their neighbours", () => {
  const related = [program("(n);", "return n = 4096")];
  const values = samplesFor(program("(n);", "return n < 700"), { related }).map(({ n }) => n);
  expect(values).toEqual(expect.arrayContaining([699n, 700n, 701n, 4095n, 4096n, 4097n]));
});

test("a seed fixes the samples", () => {
  const [first, second] = [1, 2].map((seed) => samplesFor(example("threshold"), { seed }));
  expect(samplesFor(example("threshold"), { seed: 1 })).toEqual(first);
  expect(second).not.toEqual(first);
});

test("a requires that nothing meets gives no samples", () => {
  expect(samplesFor(program("(n); requires n < n;", "return 0"))).toEqual([]);
});
