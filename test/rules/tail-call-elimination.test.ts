import { expect, test } from "vitest";
import { tailCallElimination } from "../../src/rules/tail-call-elimination.js";
import { applied, expectRewrite, refusal, timesFired } from "../support/rules.js";
import { procedurePrograms } from "../support/shapes.js";

const numbers = [0, 1, 4].map((n) => ({ n }));

test("arguments that swap are assigned at once", () => {
  expectRewrite(
    tailCallElimination,
    "algorithm a(n); begin function g(k, x, y); if k = 0 then return x else return g(k - 1, y, x); return g(n, 1, 2) end",
    `algorithm a(n); begin function g(k, x, y);
       begin L: if k = 0 then return x else begin k, x, y := k - 1, y, x; goto L end end; return g(n, 1, 2) end`,
    { inputs: numbers },
  );
});

test.each(["stack T; print T empty; T ⇐ x", "array B[0:x] := 0; B[x] := B[x] + 1; print B"])(
  "no local survives the jump: %s",
  (work) => {
    const text = applied(
      tailCallElimination,
      `algorithm a(n); begin procedure P(x); begin ${work}; if x > 0 then P(x - 1) end; P(n) end`,
      { inputs: numbers },
    );
    expect(text).toMatch(/L:\s+begin/);
  },
);

test.each([
  "return x = 0 or f(x - 1)",
  "return (if x = 0 then true else f(x - 1))",
  "begin boolean r; if x = 0 then return true; r := f(x - 1); return r end",
])("%s ends in a call", (body) => {
  expect(
    applied(tailCallElimination, `algorithm a(n); begin function f(x); ${body}; return f(n) end`, { inputs: numbers }),
  ).not.toContain("f(x - 1)");
});

test.each([
  ["inside a for loop", "procedure P(x); for i := 1 to x do P(x - 1)"],
  ["inside a while loop", "procedure P(x); while x > 0 do begin x := x - 1; P(x) end"],
  ["before a print", "procedure P(x); if x > 0 then begin P(x - 1); print x end"],
  ["under an addition", "function P(x); if x = 0 then return 0 else return 1 + P(x - 1)"],
  [
    "whose result also goes to an outer variable",
    "function P(x); begin if x = 0 then return 0; r := P(x - 1); return r end",
  ],
])("a call %s is not last", (_, routine) => {
  const { reason, code } = refusal(tailCallElimination, `algorithm a(n); begin ${routine}; P(n) end`);
  expect(reason).toMatch(/last action/);
  expect(code).toMatch(/^P\(x/);
});

test("a call that passes another array stays", () => {
  const text =
    "algorithm a(u[1:m], v[1:n]); begin function f(s[], k); if k = 0 then return s[1] else return f(v, k - 1); return f(u, 1) end";
  expect(refusal(tailCallElimination, text).reason).toMatch(/arrays passed on unchanged/);
});

test("generated procedures keep their answers", () => {
  expect(timesFired(tailCallElimination, procedurePrograms, { runs: 150 })).toBeGreaterThan(15);
});
