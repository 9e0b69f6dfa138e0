import { describe, expect, test } from "vitest";
import { defineRule, derive, InputError, type Match, type OwnRule } from "../../src/index.js";
import { scripted } from "../support/scripts.js";

const doubling = defineRule({
  name: "doubling",
  summary: "adds a value to itself",
  pattern: "2 * _x",
  rewrite: ({ holes: { x } }) => `${x} + ${x}`,
});

const program = "algorithm a(n); begin k := 2 * (n - 1); return 2 * k end";
const run = (changes: Partial<OwnRule>, step = "doubling `2 * k`") =>
  scripted(program, step, { rules: [{ ...doubling, ...changes }] });

test("a rule is applied wherever it fits, and each step is proved", () => {
  const { steps } = derive(program, { passes: ["doubling"], rules: [doubling] });
  expect(steps.map(({ evidence }) => evidence)).toEqual(["proved", "proved", "proved"]);
  expect(steps[2].text).toMatch(/k := n - 1 \+ \(n - 1\);\s+return k \+ k/);
});

test("it is not trusted", () => {
  const effect = "algorithm a(n); begin function f; begin print n; return n end; return 2 * f end";
  expect(scripted(effect, "try doubling", { rules: [doubling] }).refused?.counterexample?.inputs).toEqual({ n: 0n });
  expect(run({ rewrite: () => ({ by: "k", evidence: "proved", conditions: [] }) }).reason).toMatch(/is wrong/);
});

test("it gets its holes, its arguments and fresh names, and may declare", () => {
  const seen: Match[] = [];
  const { last, evidence } = run(
    {
      pattern: "_v := _e; ...rest",
      parameters: [{ keyword: "as", takes: "name", required: true, meaning: "a name" }],
      rewrite(match) {
        seen.push(match);
        const name = match.fresh(match.args.as!);
        return { declaring: `integer ${name}`, by: `${name} := ${match.holes.e}; k := ${name}; ${match.holes.rest}` };
      },
    },
    "doubling `k := _; _` as k",
  );
  expect(seen).toMatchObject([{ holes: { v: "k", e: "(2 * (n - 1))", rest: "return 2 * k" }, args: { as: "k" } }]);
  expect([evidence, last]).toEqual([["proved"], expect.stringContaining("integer k1; k1 := 2 * (n - 1); k := k1")]);
});

test.each([
  [{ rewrite: () => ({ refuse: "not today" }) }, "not today"],
  [{ pattern: "3 * _" }, "does not match `3 * _`"],
  [{ rewrite: () => "k +" }, "expected an expression"],
  [{ rewrite: () => "k + true" }, "boolean"],
  [{ rewrite: () => ({ by: "k", declaring: "what" }) }, "expected"],
])("refusal %#", (changes, reason) => {
  expect(run(changes)).toMatchObject({ reason: expect.stringContaining(reason), line: 2 });
});

describe("a broken rule is an error", () => {
  test.each([
    [{ name: "inlining" }, "has a name that is in use"],
    [{ name: "two words" }, "needs a `name`"],
    [{ summary: undefined }, "needs a `summary`"],
    [{ pattern: "2 *" }, "expected an expression"],
    [{ rewrite: undefined }, "needs a function"],
    [{ parameters: [null] }, "for each parameter"],
    [{ rewrite: () => undefined }, "gave no code"],
    [{ rewrite: () => Promise.reject(new Error("late")) }, "gave no code"],
    [{ rewrite: () => JSON.parse("{") }, "the rule doubling failed: "],
  ])("%#", (changes, message) => {
    expect(() => run(changes as never)).toThrow(InputError);
    expect(() => run(changes as never)).toThrow(message);
  });
});
