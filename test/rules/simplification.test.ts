import { expect, test } from "vitest";
import { simplification } from "../../src/rules/simplification.js";
import { programs } from "../support/programs.js";
import { expectRewrite, refusal, timesFired } from "../support/rules.js";
import { jumpingPrograms, procedurePrograms } from "../support/shapes.js";

const inputs = [1, 2, 5].map((n) => ({ n }));
const whole = (body) => `algorithm a(n); requires n ≥ 1; begin ${body} end`;

test.each([
  ["x := 2 * 3 + n - 6; y := x; return y + 1", "return n + 1"],
  [
    "for i := 1 to n do if i ≥ 1 and i mod 2 = 0 then print i else print 0",
    "for i := 1 to n do if i mod 2 = 0 then print i else print 0",
  ],
  ["if n > 0 then print n else print 0", "print n"],
  ["print max(n, 0), min(n, 1), min(n, 2)", "print n, 1, min(n, 2)"],
  ["c := 0; for i := 1 to n do begin c := c + 1; print i end", "for i := 1 to n do print i"],
  [
    "function f(x, top); if x = top then return x else return f(x + 1, top); return f(0, n)",
    "function f(x); if x = n then return x else return f(x + 1); return f(0)",
  ],
])("%s", (before, after) => expectRewrite(simplification, whole(before), whole(after), { inputs }));

test.each([
  ["a decided test that prints", "function f(); begin print n; return true end; if f() then print 1"],
  ["a dead assignment that prints", "function f(); begin print n; return n end; x := f()"],
  ["a copy whose source changes", "x := n * n; print x; y := x; x := x * x; print y, x, x"],
  ["a test that fails only for one large input", "if n * 2 ≠ 1400 then print 1"],
])("%s stays", (_, body) => {
  expect(refusal(simplification, whole(body)).reason).toBe("there is nothing to simplify");
});

test.each(Object.entries({ any: programs(), procedurePrograms, jumpingPrograms }))(
  "generated programs keep their answers: %s",
  (_, generated) => {
    expect(timesFired(simplification, generated, { runs: 40 })).toBeGreaterThan(20);
  },
);
