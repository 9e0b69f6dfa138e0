import { expect, test } from "vitest";
import { loopFlattening } from "../../src/rules/loop-flattening.js";
import { applied, expectRewrite, refusal, timesFired } from "../support/rules.js";
import { jumpingPrograms } from "../support/shapes.js";

const inputs = [[], [2], [1, 3, 0, 7, 9]].map((v) => ({ v }));
const whole = (body) => `algorithm a(v[1:n]); begin w := 0; ${body}; return w end`;

test("the jump becomes a turn of the outer loop, which stops when the first test fails", () => {
  expectRewrite(
    loopFlattening,
    whole("for k := 1 to n do begin L: if w < 5 then if w < v[k] then begin w := w + 1; goto L end end"),
    "algorithm a(v[1:n]); begin w, k := 0, 1; while k ≤ n and w < 5 do if w < v[k] then w := w + 1 else k := k + 1; return w end",
    { inputs },
  );
});

test("a first test that reads the counter does not stop the loop", () => {
  expect(applied(loopFlattening, whole("for k := 1 to n do while w < v[k] do w := w + 1"), { inputs })).toContain(
    "while k ≤ n do",
  );
});

test("a limit that the body changes is kept as it was", () => {
  expect(
    applied(loopFlattening, whole("w := 3; for k := 1 to w do while w < 2 * k + 3 do w := w + 1"), { inputs }),
  ).toContain("while k ≤ last");
});

test("an inner loop that changes what the outer one tests is refused", () => {
  const { reason, code } = refusal(
    loopFlattening,
    whole("while w < 3 do begin while w < 9 do w := w + 1; print w end"),
  );
  expect(reason).toMatch(/may change w/);
  expect(code).toMatch(/^w := w \+ 1/);
});

test("generated programs keep their answers", () => {
  expect(timesFired(loopFlattening, jumpingPrograms, { runs: 60 })).toBeGreaterThan(30);
});
