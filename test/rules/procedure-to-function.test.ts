import { expect, test } from "vitest";
import { procedureToFunction } from "../../src/rules/procedure-to-function.js";
import { applied, expectRewrite, refusal, timesFired } from "../support/rules.js";
import { procedurePrograms } from "../support/shapes.js";

const inputs = [0, 1, 6].map((n) => ({ n }));

test("a procedure that changes one variable is an assignment to it", () => {
  expectRewrite(
    procedureToFunction,
    "algorithm a(n); begin procedure T; if j > 1 then begin j := j - 2; T; j := j + 1 end; j := n; T; return j end",
    "algorithm a(n); begin function f(x); if x ≤ 1 then return x else return f(x - 2) + 1; j := n; j := f(j); return j end",
    { inputs },
  );
});

test("a variable that is set first is no argument, and one that is never read again is no result", () => {
  const text = applied(
    procedureToFunction,
    "algorithm a(n); begin procedure P(x); begin t := x * x; s := t + t end; P(n); return s end",
    { inputs },
  );
  expect(text).toContain("s := f(n)");
});

test("procedures that call each other change together", () => {
  const text = applied(
    procedureToFunction,
    `algorithm a(n); begin procedure P(x); if x > 0 then begin s := s + 1; Q(x - 1) end;
       procedure Q(x); if x > 0 then begin u := u + s; P(x - 1) end; s, u := 0, 0; P(n); return s, u end`,
    { inputs },
  );
  expect(text).not.toContain("procedure");
});

test.each([
  ["procedure P; print n; P", /prints/, "print"],
  ["array A[0:0]; procedure P; A[0] := 1; P; return A[0]", /writes the array A/, "A[0]"],
  ["procedure P; j := g(); function g(); return j + 1; j := 0; P; return j", /inline it first/, "g()"],
  ["procedure P; if n > 0 then j := 1; P; if n > 0 then return j", /j may be unset/, "P;"],
])("%s is refused", (body, reason, code) => {
  const refused = refusal(procedureToFunction, `algorithm a(n); begin ${body} end`);
  expect(refused.reason).toMatch(reason);
  expect(refused.code.slice(0, code.length)).toBe(code);
});

test("generated procedures keep their answers", () => {
  expect(timesFired(procedureToFunction, procedurePrograms, { runs: 60 })).toBeGreaterThan(30);
});
