import { expect, test } from "vitest";
import { accumulatorFactoring } from "../../src/rules/accumulator-factoring.js";
import { expectRewrite, refusal, timesFired } from "../support/rules.js";
import { accumulatingPrograms } from "../support/shapes.js";

const counting = (base) =>
  `algorithm a(n); begin function h(x, s); ${base} else return h(x - 2, h(x - 1, s)); return h(n, 0) end`;

test("the total leaves the arguments", () => {
  expectRewrite(
    accumulatorFactoring,
    counting("if x < 2 then return s + 1"),
    "algorithm a(n); begin function h(x); if x < 2 then return 1 else return h(x - 1) + h(x - 2); return h(n) end",
    { inputs: [0, 2, 7].map((n) => ({ n })) },
  );
});

test.each([
  ["if x < 2 then return 2 * s + 1", "return 2"],
  ["if x < 2 then return 1", "return 1"],
  ["if x < 2 or s > 5 then return s + 1", "x < 2 or"],
])("%s is refused", (base, code) => {
  const refused = refusal(accumulatorFactoring, counting(base));
  expect(refused.reason).toMatch(/only added to/);
  expect(refused.code.slice(0, code.length)).toBe(code);
});

test("generated functions keep their answers", () => {
  expect(timesFired(accumulatorFactoring, accumulatingPrograms)).toBeGreaterThan(40);
});
