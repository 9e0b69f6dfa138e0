import { describe, expect, it } from "vitest";
import { folding } from "../../src/rules/folding/index.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(folding);
const ofV = (body: string) => `algorithm a(v[1:n], k); requires -9 ≤ k ≤ 9; begin ${body} end`;
const UP = "function up(x); begin integer y; y := x; repeat y := y + 1 until (y - x) mod 3 = 0; return y end;";
const SEARCH = "repeat j := j + 1 until (j - i) mod 3 = 0";

describe("folding", () => {
  it.each([
    ["function square(x); return x * x;", "return (k + 1) * (k + 1)", "`_ * _` #2", "return square(k + 1)"],
    ["procedure show(x); begin print x; print x + 1 end;", "print k; print k + 1", "`print k; ...`", "show(k)"],
    [UP, `i := k; j := i; ${SEARCH}; return j`, "`j := i; repeat _ until _`", "i := k; j := up(i); return j"],
    [UP, `j := k; i := j; ${SEARCH}; return j`, "`repeat j := _ until _`", "j := k; i := j; j := up(i); return j"],
    [
      "function sign(x); if x < 0 then return -1 else return 1;",
      "j := k; if j < 0 then j := -1 else j := 1; return j",
      "`if j < 0 then _` into sign",
      "j := k; j := sign(j); return j",
    ],
    [
      "function last(x); begin while x > 3 do x := x - 3; return x end;",
      "j := k; while j > 3 do j := j - 3; return j",
      "`while j > 3 do _; return j`",
      "j := k; return last(j)",
    ],
  ])("folds into %s", (routine, before, line, after) => becomes(ofV(routine + before), line, ofV(routine + after)));

  it.each([
    ["function f(x); return x * x; return f(k)", "`x * x`", /into itself could make it run for ever/],
    ["function f(x); return x * x; return k * (k + 1)", "`k * _` into f", /not a copy of the body of f/],
    [`${UP} j := k; i := 0; ${SEARCH}; return j`, "`repeat j := _ until _`", /cannot show that j = i/],
    ["procedure P(x); begin s := 0; print x end; s := k; s := 0; print s", "`s := 0; print s`", /depends on s/],
    ["procedure P(x); if n > 0 then print x; if n > 0 then print v[1]", "`if _ then print v[1]`", /without a fault/],
    [
      "procedure P; begin integer t; t := k; print t end; s := k; print s; return s",
      "`s := k; print s`",
      /s is read later/,
    ],
    ["function f(x); requires x > 0; return x * x; return k * k", "`k * k`", /what f requires/],
    [
      "function f(x); return x * x; function g; begin print 0; return 1 end; return g * g",
      "`g * g` into f",
      /has effects/,
    ],
  ])("refuses in %s", (body, line, reason) => refuses(ofV(body), line, reason));

  it("keeps the answers of generated near copies", () => {
    const args = ["n", "a", "b", "s", "v[a]", "v[n + 2]", "b + 1"];
    const bodies = choosing`${args}|${["a", "b", "s"]}`.chain((choice) => {
      const [x, y] = choice.split("|");
      return choosing`begin
        function f(x); begin integer y; y := x; if n < 5 then s := s + x; y := y * 2 + s; return y end;
        procedure P(x); begin integer y; y := 3; if n < 5 then print y, x end;
        a, b, s := n, ${["n", "1"]}, 2;
        ${[`${y} := ${x};`, ""]} if n < 5 then s := s + (${[x]}); ${[y]} := ${[y]} * 2 + s;
        ${[y]} := 3; if n < 5 then print ${[y]}, ${[x]};
        return ${["a", "b", "s", "a + b + s"]} end`;
    });
    const { fired, refused } = firingsOn(folding, onNumbers(bodies), { runs: 80 });
    expect(fired).toBeGreaterThan(30);
    expect(refused).toBeGreaterThan(30);
  });
});
