import { describe, expect, test } from "vitest";
import { tabulation } from "../../src/rules/tables/tabulation.js";
import { memoization } from "../../src/rules/tables/memoization.js";
import { applied, expectRewrite, refusal, timesFired } from "../support/rules.js";
import { functionPrograms } from "../support/shapes.js";

const inputs = [0, 1, 2, 7].map((n) => ({ n }));
const whole = (body) => `algorithm a(n); requires n ≥ 0; begin ${body} end`;
const FIB = "function f(x); if x < 2 then return x else return f(x - 1) + f(x - 2)";

test("a falling recursion fills its table upward", () => {
  expectRewrite(
    tabulation,
    whole(`${FIB}; return f(n)`),
    whole("array F[0:n]; for x := 0 to n do if x < 2 then F[x] := x else F[x] := F[x - 1] + F[x - 2]; return F[n]"),
    { inputs },
  );
});

test("a rising recursion fills it downward, past the last argument tested", () => {
  const text = applied(
    tabulation,
    whole("function f(x); if x ≥ n then return 1 else return f(x + 1) + f(x + 2); return f(0)"),
    { inputs },
  );
  expect(text).toContain("for x := n + 1 downto 0 do");
});

test("the first call may lie below all the others", () => {
  const text = applied(tabulation, `algorithm a(n); begin ${FIB}; return f(n) end`, { inputs: [...inputs, { n: -3 }] });
  expect(text).toContain("F[min(n, 0):n]");
});

test("only the triangle in which the recursion stays is filled", () => {
  const text = applied(
    tabulation,
    whole(
      "function c(a, b); if b = 0 or b = a then return 1 else return c(a - 1, b - 1) + c(a - 1, b); return c(n, n div 2)",
    ),
    { inputs },
  );
  expect(text).toMatch(/for b := 0 to (min\(a, |a do)/);
});

test("a table is made anew in each turn of a loop that changes what the function reads", () => {
  const text = applied(
    tabulation,
    whole(
      "function f(x); if x = 0 then return c else return 2 * f(x - 1); for i := 1 to 2 do begin c := i; print f(n) end",
    ),
    { inputs },
  );
  expect(text).toMatch(/c := i;\s+begin\s+array F/);
});

test("several results get a table each", () => {
  const text = applied(
    tabulation,
    whole(
      "function f(x); begin integer a, b; if x = 0 then return 0, 1; a, b := f(x - 1); return b, a + b end; return f(n)",
    ),
    { inputs },
  );
  expect(text).toContain("return F[n], G[n]");
});

describe.each([tabulation, memoization])("$name refuses a function", (rule) => {
  test.each([
    [
      "that prints",
      "function f(x); begin print x; if x = 0 then return 0; return f(x - 1) + f(x - 1) end; return f(n)",
      /prints/,
      "print x",
    ],
    [
      "that counts its calls",
      "function f(x); begin c := c + 1; if x = 0 then return 0; return f(x - 1) end; c := 0; print f(n), c",
      /writes c/,
      "c := c + 1",
    ],
    [
      "that reads a changing variable",
      "function f(x); if x = 0 then return c else return f(x - 1); c := 1; print f(n); c := 2; print f(n)",
      /reads c/,
      "c := 2",
    ],
    [
      "that reads a changing array",
      "array A[0:0] := 0; function f(x); if x = 0 then return A[0] else return f(x - 1); print f(n); A[0] := 2; print f(n)",
      /reads A/,
      "A[0] := 2",
    ],
  ])("%s", (_, body, reason, code) => {
    const refused = refusal(rule, whole(body));
    expect(refused.reason).toMatch(reason);
    expect(refused.code.slice(0, code.length)).toBe(code);
  });
});

test.each([
  [
    "an entry that faults though no run asks for it",
    "function f(x); if x ≤ 0 then return 1 else return f(x - 2) + 60 div (x - 3); return f(2 * n)",
    /does not fault/,
    "60 div",
  ],
  [
    "such an entry far out",
    "function f(x); if x ≤ 0 then return 1 else return f(x - 2) + 60 div (x * x - 499849); return f(2 * n)",
    /does not fault/,
    "60 div",
  ],
  [
    "an entry whose loop never ends",
    "function f(x); begin integer y; y := x; while y ≠ 0 do y := y - 2; if x ≤ 0 then return 1; return f(x - 2) end; return f(2 * n)",
    /endless loop|has -?\d ≤ x/,
    "while",
  ],
  [
    "a call upward at 700",
    "function f(x); if x < 2 then return x else if x = 700 and n > 700 then return f(701) else if x = 701 then return 0 else return f(x - 1) + f(x - 2); return f(n)",
    /earlier ones/,
    "f(701)",
  ],
])("%s is refused", (_, body, reason, code) => {
  const refused = refusal(tabulation, whole(body));
  expect(refused.reason).toMatch(reason);
  expect(refused.code.slice(0, code.length)).toBe(code);
});

test("generated functions keep their answers", () => {
  expect(timesFired(tabulation, functionPrograms, { runs: 50 })).toBeGreaterThan(20);
});
