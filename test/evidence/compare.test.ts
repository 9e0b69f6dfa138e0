import { expect, test } from "vitest";
import { compareByRunning } from "../../src/evidence/compare.js";
import { describeDifference } from "../../src/evidence/counterexample.js";
import { edited, example, program } from "./support.js";

const N = "(n); requires n ≥ 0;";

const told = (...programs: Parameters<typeof compareByRunning>) => {
  const comparison = compareByRunning(...programs);
  return comparison.kind === "different" ? describeDifference(comparison.difference) : comparison.kind;
};

test("a matcher that forgets to back up is caught on the shortest input", () => {
  // It restarts at the symbol that failed, so it misses aab in aaab, and no shorter occurrence.
  const forgetful = edited("algorithm1", "begin S ⇐ p[j]; j := j - 1 end", "j := j - 1");
  expect(told(example("algorithm1"), forgetful)).toMatch(
    /^on p=(aab t=aaab|bba t=bbba) the old program returns true, but the new one returns false$/,
  );
});

test("inputs on which the old program faults or runs on do not count", () => {
  const old = program(N, "while n = 3 do skip; return 0 * (6 div n)");
  expect(told(old, program(N, "if n = 0 or n = 3 then return 1 else return 0"))).toBe("same");
});

test.each([
  ["return 0", "return 0 div (n - 2)", /^on n=2 the old program returns 0, but the new one faults at line 3/],
  [
    "print 1; print n",
    "print 1; print min(n, 1)",
    /^on n=2 the old program prints 2 as line 2 and ends, but the new one prints 1 as line 2/,
  ],
  ["print 1; print 2", "print 1", /the new one prints no line 2/],
  [
    "return 0",
    "while n > 4 do skip; return 0",
    /^on n=5 .* the new one had not ended after [\d,]+ steps and was stopped; it may never end$/,
  ],
  ["return 0", "if n ≥ 700 then return 1 else return 0", /^on n=700 /],
])("%s against %s", (old, next, message) => {
  expect(told(program(N, old), program(N, next))).toMatch(message);
});

test("a new program that is exponentially slower is no difference", () => {
  const fast = program(N, "a, b := 0, 1; for i := 1 to n do a, b := b, a + b; return a");
  expect(compareByRunning(fast, example("fibonacci"))).toMatchObject({
    kind: "same",
    unfinished: expect.toSatisfy((count) => count > 0),
  });
});

test("an old program that is slow on every input is given longer", () => {
  const header = "(n); requires n ≥ 700;";
  expect(
    told(
      program(header, "s := 0; for i := 1 to n do for j := 1 to n do s := s + 1; return s"),
      program(header, "return n * n"),
    ),
  ).toBe("same");
});

test.each([
  ["(n); requires n < n;", "return 0", /no input/],
  [N, "return 1 div 0", /faulted/],
])("with nothing compared, nothing is tested: %s %s", (header, body, reason) => {
  expect(compareByRunning(program(header, body), program(header, "return 0"))).toEqual({
    kind: "untested",
    inputs: 0,
    reason: expect.stringMatching(reason),
  });
});
