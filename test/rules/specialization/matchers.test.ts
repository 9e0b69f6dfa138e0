import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { interpreter } from "../../../src/run/interpreter.js";
import { formatSource } from "../../../src/syntax/print.js";
import { findAll } from "../../../src/syntax/traverse.js";
import { morrisPratt, wordsUpTo } from "../../support/matchers.js";
import { horspool, searchBy } from "../../support/right-to-left.js";
import { example, specialized } from "./support.js";

const RIGHT_TO_LEFT = example("right-to-left.alg");
const word = (letters, minLength, maxLength) => fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength });

describe("the right-to-left matcher", () => {
  test("gives Danvy and Rohde's program for aba over a, b and c", () => {
    expect(specialized(RIGHT_TO_LEFT, { p: "aba" }, { alphabet: "abc" }).text).toBe(
      formatSource(`algorithm first(symbol t[0:n - 1]);
        requires (all i in 0..n - 1: t[i] = 'a' or t[i] = 'b' or t[i] = 'c');
        begin
          function match_2(k);
            if k ≥ n then return -1
            else if 'a' = t[k] then return match_1(k - 1) else return match_2(k + rematch(t[k]));
          function match_1(k);
            if k ≥ n then return -1
            else if 'b' = t[k] then return match_0(k - 1) else return match_2(k + rematch(t[k + 1]) + 1);
          function match_0(k);
            if k ≥ n then return -1
            else if 'a' = t[k] then return match_minus1(k - 1) else return match_2(k + rematch(t[k + 2]) + 2);
          function match_minus1(k); return k + 1;
          function rematch(symbol c); case c of 'a' → return 2 ▯ 'b' → return 1 ▯ 'c' → return 3 end;
          return match_2(2)
        end`),
    );
  });

  test("compares just what Horspool's search does, for any pattern", () => {
    const texts = fc.array(word("abcd", 0, 40), { minLength: 20, maxLength: 20 });
    const property = fc.property(word("abc", 1, 7), texts, (p, ts) => {
      const run = interpreter(specialized(RIGHT_TO_LEFT, { p }, { alphabet: "abcd" }).program);
      for (const t of [...ts, ts[0] + p + ts[1]]) expect(searchBy(run, { t })).toEqual(horspool(p, t));
    });
    fc.assert(property, { seed: 2005, numRuns: 8 });
  });

  test("grows as the pattern plus the alphabet", () => {
    const size = (m, letters) => {
      const alphabet = "acegikmoqsuwyACEGIKMOQSU".slice(0, letters);
      const { body } = specialized(RIGHT_TO_LEFT, { p: "ac".repeat(m / 2) }, { alphabet }).program;
      return findAll(body, "return", "if", "symbol").length;
    };
    const base = size(10, 4);
    expect(size(30, 4) - base).toBe(2 * (size(20, 4) - base));
    expect(size(30, 24) - size(30, 4)).toBe(size(10, 24) - base);
    expect(size(10, 24) - base).toBe(20);
  });

  test("needs no alphabet to be right, and allows a pattern that is not within one", () => {
    const inputs = wordsUpTo(5, "ab").map((t) => ({ t }));
    expect(specialized(RIGHT_TO_LEFT, { p: "aba" }, { inputs }).text).not.toMatch(/requires|case/);
    specialized(RIGHT_TO_LEFT, { p: "zab" }, { alphabet: "ab", inputs });
  });
});

test("a shift that is computed by a loop becomes a case too", () => {
  const text = `algorithm first(symbol p[0:m - 1], symbol t[0:n - 1]);
    begin
      i := m - 1;
      while i < n do
        begin
          k := 0;
          while k < m and p[m - 1 - k] = t[i - k] do k := k + 1;
          if k = m then return i - m + 1;
          d := 1;
          while d < m and p[m - 1 - d] ≠ t[i] do d := d + 1;
          i := i + d
        end;
      return -1
    end`;
  const { program } = specialized(text, { p: "abcab" }, { alphabet: "abc" });
  expect(findAll(program, "case")).toHaveLength(1);
  const run = interpreter(program);
  for (const t of wordsUpTo(7, "abc")) expect(searchBy(run, { t })).toEqual(horspool("abcab", t));
});

describe("the KMP test", () => {
  const RECURSIVE = example("recursive-matcher.alg");
  const FUNCTIONAL = `algorithm match(symbol p[1:m], symbol t[1:n]);
    begin
      function R(j, x); return if j > m then j else if p[j] = x then j + 1 else if j = 1 then 1 else R(T(j), x);
      function T(j); return if j = 2 then 1 else R(T(j - 1), p[j - 1]);
      j := 1;
      for k := 1 to n do j := R(j, t[k]);
      return j > m
    end`;

  test.each([
    ["procedures", RECURSIVE],
    ["functions", FUNCTIONAL],
  ])("with %s, what is left compares the text as Morris-Pratt does, and nothing else", (_, text) => {
    for (const p of ["a", "aab", "abab", "aabaaab", "abcabcacab"]) {
      const { program } = specialized(text, { p });
      expect(findAll(program, "routine", "array")).toEqual([]);
      expect(findAll(program.body, "symbol")).toHaveLength(p.length);
      const run = interpreter(program);
      for (const t of [...wordsUpTo(7).slice(1), `abcabcab${p}c`]) {
        const { result, trace } = run({ t }, { trace: true });
        const { found, positions } = morrisPratt(p, t);
        expect([result, trace.map(({ cells }) => cells[0][1] - 1)]).toEqual([found >= 0, positions]);
      }
    }
  });

  test("a long pattern stays within the limits on nesting", () => {
    const p = `${"ab".repeat(75)}c`;
    const inputs = [{ t: `ab${p}` }, { t: p.slice(1) }];
    expect(specialized(RECURSIVE, { p }, { inputs }).text).not.toMatch(/array|procedure/);
  });
});
