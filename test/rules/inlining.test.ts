import { expect, test } from "vitest";
import { inlining } from "../../src/rules/inlining.js";
import { programs } from "../support/programs.js";
import { applied, expectRewrite, refusal, timesFired } from "../support/rules.js";
import { procedurePrograms } from "../support/shapes.js";

const inputs = [0, 1, 4].map((n) => ({ n }));
const inlined = (text) => applied(inlining, `algorithm a(n); begin ${text} end`, { inputs });

test("a simple argument stands for its parameter", () => {
  expectRewrite(
    inlining,
    "algorithm a(n); begin procedure add(x); s := s + x * x; s := 0; for i := 1 to n do add(i); return s end",
    "algorithm a(n); begin s := 0; for i := 1 to n do s := s + i * i; return s end",
    { inputs },
  );
});

test("a local at the call does not capture the body's outer name", () => {
  const text = inlined("procedure show; print k; k := 7; for k := 1 to n do show");
  expect(text).toMatch(/for (?!k)\w+ := 1 to n do print k/);
});

test("a local of the body does not capture the argument", () => {
  expect(inlined("procedure show(x); for i := 1 to 2 do print x, i; for i := 1 to n do show(i)")).toMatch(
    /print i, (?!i\b)\w/,
  );
});

test("a read does not move past a write of the body", () => {
  expect(inlined("function bump(); begin c := c * 2 + 1; return c end; c := n; return c - bump()")).not.toContain(
    "function",
  );
  expect(inlined("procedure P(x); begin c := c + 1; print x end; c := n; P(c)")).not.toContain("procedure");
  expect(
    inlined("array A[0:9] := 0; function bump(); begin c := c + 1; return 5 end; c := n; A[c] := bump(); return A"),
  ).not.toContain("function");
});

test("an argument with an effect is evaluated once", () => {
  const text = applied(
    inlining,
    "algorithm a(n); begin function twice(x); return x + x; function noisy(); begin print n; return n end; return twice(noisy()) end",
    { inputs, target: "twice" },
  );
  expect(text.match(/noisy\(\)/g)).toHaveLength(1);
});

test("a body that is one expression goes into a loop's test", () => {
  expect(
    inlined(
      "function small(x); if x < 0 then return false else return x < n; k := 0; while small(k) do k := k + 1; return k",
    ),
  ).not.toContain("small");
});

test("a call that may be skipped is not moved ahead", () => {
  const { reason, code } = refusal(
    inlining,
    "algorithm a(n); begin function f(); begin print 1; return true end; return n > 0 and f() end",
  );
  expect(reason).toMatch(/exactly once/);
  expect(code).toMatch(/^f\(\)/);
});

test("generated programs keep their answers", () => {
  expect(timesFired(inlining, programs(), { runs: 80 })).toBeGreaterThan(15);
  expect(timesFired(inlining, procedurePrograms, { runs: 30 })).toBeGreaterThan(15);
});
