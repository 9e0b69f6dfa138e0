import { expect, test } from "vitest";
import { gotoElimination } from "../../src/rules/goto-elimination.js";
import { applied, expectRewrite, refusal, timesFired } from "../support/rules.js";
import { jumpingPrograms } from "../support/shapes.js";

const inputs = [0, 1, 4, 9].map((n) => ({ n }));
const whole = (body) => `algorithm a(n); begin x := n; ${body}; return x end`;

test.each([
  ["L: if x > 2 then begin x := x - 2; goto L end else print x", "while x > 2 do x := x - 2; print x"],
  ["L: x := x + 3; if x < 8 then goto L", "repeat x := x + 3 until x ≥ 8"],
  ["if x = 1 then goto M; print x; M: x := 2 * x", "if x ≠ 1 then print x; x := 2 * x"],
  [
    "L: if x = 3 then print x else if x > 0 then begin x := x - 1; goto L end",
    "while x ≠ 3 and x > 0 do x := x - 1; if x = 3 then print x",
  ],
])("%s", (before, after) => expectRewrite(gotoElimination, whole(before), whole(after), { inputs }));

test("a jump out of two loops raises a flag that both test", () => {
  const text = applied(
    gotoElimination,
    whole("for i := 1 to n do for j := 1 to i do begin x := x + j; if x > 12 then goto M end; x := 0; M: print x"),
    { inputs },
  );
  expect(text.match(/while .* not done/g)).toHaveLength(2);
});

test("a test with an effect is not repeated", () => {
  const text = applied(
    gotoElimination,
    "algorithm a(n); begin function more(); begin print x; return x > 5 end; x := n; L: if more() then x := 0 else if x < 5 then begin x := x + 1; goto L end; return x end",
    { inputs },
  );
  expect(text.match(/if more\(\)/g)).toHaveLength(1);
});

test("a jump into the middle of a loop is refused", () => {
  const { reason, code } = refusal(gotoElimination, whole("goto B; A: print x; B: x := x - 1; if x > 0 then goto A"));
  expect(reason).toMatch(/middle/);
  expect(code).toMatch(/^A:/);
});

test("generated programs keep their answers", () => {
  expect(timesFired(gotoElimination, jumpingPrograms, { runs: 80 })).toBeGreaterThan(60);
});
