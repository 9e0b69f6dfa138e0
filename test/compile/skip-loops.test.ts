import fc from "fast-check";
import { expect, test } from "vitest";
import { withSkipLoops } from "../../src/compile/skip-loops.js";
import { interpreter } from "../../src/run/interpreter.js";
import { loadProgram } from "../../src/syntax/load.js";

const tests = fc.constantFrom(
  "p[j] = t[k]",
  "t[k] ≠ p[j]",
  "p[1] ≤ t[k] < p[j]",
  "j = 1",
  "j > 1 and t[k] = p[j - 1]",
  "j = 2 or p[j] = t[k + 1]",
  "k mod 3 = 0",
  "noisy(j)",
  "(some i in 1..j: p[i] = t[k])",
);
const arms = fc.constantFrom(
  "k := k + 1",
  "k := k + 2",
  "begin j := j div 2; if j = 0 then j, k := 1, k + 1 end",
  "begin j := j - 1; if j ≤ 0 then j, k := 1, k + 1 else j := 1 end",
  "begin j := max(1, j div 2); k := k + 1 end",
  "j, k := 1 + k mod 2, k + 1",
  "j := j + 1",
  "j, k := 1, k + 1",
  "k, j := k + max(j, 2) - j + 1, 1",
  "begin print j, k; k := k + 1 end",
);
const word = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 8 });

test("skip loops change no answer and no fault", () => {
  let changed = 0;
  const property = fc.property(
    fc.tuple(tests, tests),
    fc.tuple(arms, arms, arms),
    word,
    word,
    ([a, b], [x, y, z], p, t) => {
      const program = loadProgram(`algorithm f(symbol p[1:m], symbol t[1:n]);
      begin
        function noisy(x); begin print x; return x = 2 end;
        j, k := 1, 1;
        while k ≤ n and j ≤ m do if ${a} then ${x} else if ${b} then ${y} else ${z};
        return j, k
      end`);
      const tuned = withSkipLoops(program);
      if (tuned !== program) changed++;
      const [before, after] = [program, tuned].map((version) => ({
        ...interpreter(version)({ p, t }, { maxSteps: 2000 }),
        steps: 0,
        comparisons: 0,
      }));
      expect(after).toMatchObject(before.kind === "limit" ? { kind: "limit" } : before);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
  expect(changed).toBeGreaterThan(60);
});
