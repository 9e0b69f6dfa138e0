import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { factsOf } from "../../src/analysis/facts.js";
import { interpreter } from "../../src/run/interpreter.js";
import { bindingsOf, isArray } from "../../src/syntax/bindings.js";
import { assertion, binary, boolean, compare, integer, variable } from "../../src/syntax/build.js";
import { loadProgram } from "../../src/syntax/load.js";
import { freeNames } from "../../src/syntax/names.js";
import { findAll, isLoop, rewrite } from "../../src/syntax/traverse.js";
import { typesOf } from "../../src/syntax/types.js";
import { programs } from "../support/programs.js";
import { functionPrograms, jumpingPrograms, procedurePrograms, stackPrograms } from "../support/shapes.js";

/** Which of the program's assertions the analysis proves, in order. */
function proved(text) {
  const program = loadProgram(text);
  return findAll(program, "assert").map((node) => !factsOf(program).firstFault(node));
}

test("the result of a recursive function lies below its argument", () => {
  expect(
    proved(`algorithm a(symbol p[1:m]); begin
      function f(x); begin integer y;
        if x = 2 then return 1;
        y := f(x - 1);
        while p[y] ≠ p[x - 1] and y ≠ 1 do y := f(y);
        if p[y] = p[x - 1] then return y + 1 else return 1 end;
      for j := 2 to m do begin r := f(j); assert 1 ≤ r < j; assert r < j - 1 end end`),
  ).toEqual([true, false]);
});

test("a check that has passed is known afterwards, and not before", () => {
  expect(proved("algorithm a(v[1:n], i); begin assert i ≤ n + 1; assert i ≤ n; x := v[i]; assert 1 ≤ i end")).toEqual([
    false,
    false,
    true,
  ]);
});

test("what holds for every entry of an input or a table holds for the one that is read", () => {
  expect(
    proved(`algorithm a(w[1:n], i); requires (all k in 2..n: w[k] ≥ 1); begin array F[1:n];
      for x := 1 to n do F[x] := x - 1;
      y := F[i]; assert y < i;
      if i ≥ 2 then assert w[i] > 0 else assert w[i] > 0 end`),
  ).toEqual([true, true, false]);
});

test("an arm learns nothing from the guards before it", () => {
  expect(proved("algorithm a(n); if n > 0 → assert n > 0 ▯ true → assert n ≤ 0 fi")).toEqual([true, false]);
});

test("integers beyond those that a double holds are not confused", () => {
  expect(proved("algorithm a(n); begin x := 9007199254740992; assert x + 1 = 9007199254740992 end")).toEqual([false]);
});

test("a jump into the middle of a loop leaves nothing known", () => {
  expect(
    proved("algorithm a(n); begin x := 0; goto B; A: x := x + 1; B: assert x = 0; if x < n then goto A end"),
  ).toEqual([false]);
});

test.each([
  ["while x > 0 do x := x - 1", true],
  ["while x ≠ 0 do x := x - 1", false],
  ["while x < y do if x mod 2 = 0 then x := x + 1 else y := y - 1", true],
  ["while x > 1 do x := x div 2", true],
  ["while x > 0 do if y > 0 then y := y - 1 else x, y := x - 1, n", true],
  ["while x > 1 do if x mod 2 = 0 then x := x div 2 else x := 3 * x + 1", false],
  ["L: if x ≥ 0 then goto L", false],
])("%s is known to end: %s", (loop, ends) => {
  const program = loadProgram(`algorithm a(n, k); begin x, y := n, k; ${loop} end`);
  expect(factsOf(program).firstEndlessLoop(program) === undefined).toBe(ends);
});

/** The program with an assertion of each simple inequality that the facts prove, and of `false` where they say that nothing runs. */
function withFactsAsserted(program, count) {
  const [facts, bindings, types] = [factsOf(program), bindingsOf(program), typesOf(program)];
  const isInteger = (name) =>
    bindings.has(name) &&
    !isArray(bindings.get(name)) &&
    !["stack", "routine"].includes(bindings.get(name).kind) &&
    types.ofName(name) === "integer";
  return rewrite(program, {
    statement(node, original) {
      if (node.kind === "label" || isLoop(node)) return undefined;
      if (!facts.isReachable(original)) return [assertion(boolean(false)), node];
      const names = [...freeNames(original)]
        .filter((name) => isInteger(name) && facts.isSetAt(original, name))
        .slice(0, 3);
      const terms = [integer(0), ...names.map(variable)];
      const claims = terms.flatMap((a) =>
        terms.flatMap((b) => {
          const tightest = [-2, -1, 0, 1, 3, 12]
            .map((c) => compare(a, "≤", binary(b, "+", integer(c))))
            .find((claim) => facts.proves(original, claim));
          return a !== b && tightest ? [tightest] : [];
        }),
      );
      count(claims.length);
      return [...claims.map(assertion), node];
    },
  });
}

describe.each(Object.entries({ any: programs(), stackPrograms, procedurePrograms, functionPrograms, jumpingPrograms }))(
  "on %s",
  (_, generated) => {
    test("every fact holds on every run, and every fault was foreseen", () => {
      let claims = 0;
      const property = fc.property(generated, ({ source, inputs }) => {
        const program = loadProgram(source);
        const checked = interpreter(withFactsAsserted(program, (more) => (claims += more)));
        for (const input of inputs) {
          const [plain, asserted] = [
            interpreter(program)(input, { maxSteps: 5000 }),
            checked(input, { maxSteps: 500_000 }),
          ];
          if (plain.kind === "limit" || asserted.kind === "limit") continue;
          expect([asserted.kind, asserted.message]).toEqual([plain.kind, plain.message]);
          if (plain.kind === "fault") expect(factsOf(program).firstFault(program), plain.message).toBeDefined();
        }
      });
      fc.assert(property, {
        seed: Number(process.env.SEED ?? 1977),
        numRuns: Number(process.env.RUNS ?? 30),
        endOnFailure: true,
      });
      expect(claims).toBeGreaterThan(100);
    });
  },
);
