import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { runner } from "../../src/compile/runner.js";
import { evidenceOf, lastStep } from "../../src/derive/derivation.js";
import { derive } from "../../src/derive/derive.js";
import { sourceStep, takeStep } from "../../src/derive/step.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { formatJson, parseJson } from "../../src/run/json.js";
import { loadProgram } from "../../src/syntax/load.js";
import { morrisPratt, wordsUpTo } from "../support/matchers.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const known = new Map();
function derived(name, ...passes) {
  const key = [name, ...passes].join();
  if (!known.has(key)) known.set(key, derive(read(`examples/${name}.alg`), { passes, solver: z3 }));
  return known.get(key);
}
const rulesOf = ({ steps }) => steps.slice(1).map(({ rule }) => rule);
const stepsOn = ({ text }, inputs) => runner(loadProgram(text))(inputs).steps;
const growth = (step, inputsOfSize, size) => stepsOn(step, inputsOfSize(10 * size)) / stepsOn(step, inputsOfSize(size));
const PASSES = ["stack-to-recursion", "tail-call-elimination", "tabulation"];
const NOT_PLAIN = /\b(stack|procedure|function|goto)\b/;

describe("Algorithm 1", () => {
  test("becomes a short, plain program by the three passes, each proved with no solver", () => {
    const derivation = derive(read("examples/algorithm1.alg"), { solver: NO_SOLVER });
    expect(rulesOf(derivation).filter((rule) => PASSES.includes(rule))).toEqual(PASSES);
    expect(evidenceOf(derivation)).toBe("proved");
    expect(derivation.steps.slice(1).every(({ inputs }) => inputs > 100)).toBe(true);
    expect(lastStep(derivation).text.trimEnd().split("\n").length).toBeLessThanOrEqual(35);
    expect(lastStep(derivation).text).not.toMatch(NOT_PLAIN);
  });

  test.each([[[]], [PASSES]])("compares the text positions that Morris–Pratt does, with the passes %j", (passes) => {
    const derivation = derived("algorithm1", ...passes);
    if (passes.length > 0) expect(rulesOf(derivation)).toEqual(passes);
    const run = runner(lastStep(derivation).program);
    for (const p of wordsUpTo(4)) {
      for (const t of wordsUpTo(6).slice(1)) {
        const { result, trace } = run({ p, t }, { trace: true });
        const positions = trace.flatMap(({ cells }) =>
          cells.filter(([input]) => input === "t").map(([, at]) => at - 1),
        );
        expect([p, t, result, positions]).toEqual([p, t, t.includes(p), morrisPratt(p, t).positions]);
      }
    }
  });

  test("has Bird's table", () => {
    const showing = lastStep(derived("algorithm1")).text.replace("return j > m", "return F");
    expect(runner(loadProgram(showing))({ p: "abcabcacab", t: "x" }).result.map(Number)).toEqual([
      1, 1, 1, 2, 3, 4, 5, 1, 2,
    ]);
  });
});

const oneOff = (size, same, other, at = size - 1) => Array.from({ length: size }, (_, i) => (i === at ? other : same));
const words = (p, t, at) => (size) => ({ [p]: oneOff(size, "a", "b", at).join(""), [t]: "a".repeat(4 * size) });
const numbers = (p, t, same, other) => (size) => ({ [p]: oneOff(size, same, other), [t]: Array(4 * size).fill(same) });
const RELATIVES = {
  algorithm1: words("p", "t"),
  threshold: numbers("p", "t", 0, 1),
  overlap: (size) => ({ p: `${"a".repeat(size)}${"b".repeat(size)}`, t: "a".repeat(2 * size) }),
  "relatives/from-zero": words("needle", "hay"),
  "relatives/guarded": words("p", "t"),
  "relatives/early-return": words("p", "t"),
  "relatives/positions": words("p", "t"),
  "relatives/backwards": words("p", "t", 0),
  "relatives/same-parity": numbers("u", "v", 0, 1),
};

test("every relative in examples/ is tried below", () => {
  const files = readdirSync(new URL("../../examples/relatives", import.meta.url));
  expect(Object.keys(RELATIVES)).toEqual(
    expect.arrayContaining(files.map((file) => `relatives/${file.replace(".alg", "")}`)),
  );
});

test.each(Object.entries(RELATIVES))(
  "%s goes from quadratic to linear, table included, by proved steps",
  (name, worst) => {
    const derivation = derived(name);
    expect(evidenceOf(derivation)).toBe("proved");
    expect(rulesOf(derivation).at(-1)).toBe("tabulation");
    expect(growth(derivation.steps[0], worst, 20)).toBeGreaterThan(60);
    expect(growth(lastStep(derivation), worst, 100)).toBeLessThanOrEqual(12);
  },
);

test("Fibonacci becomes linear, in constant space", () => {
  const last = lastStep(derived("fibonacci"));
  expect(growth(last, (n) => ({ n }), 100)).toBeLessThanOrEqual(12);
  expect(last.text).not.toMatch(/array|function/);
  expect(runner(last.program)({ n: 100 }).result).toBe(354224848179261915075n);
});

test("edit distance becomes quadratic, in two rows", () => {
  const last = lastStep(derived("edit-distance"));
  expect(growth(last, (size) => ({ a: "a".repeat(size), b: "b".repeat(size) }), 20)).toBeLessThanOrEqual(110);
  expect(last.text).toContain("[0:1, 0:n]");
  expect(runner(last.program)({ a: "kitten", b: "sitting" }).result).toBe(3n);
});

function expectRecordedAnswers(name, { steps }) {
  const cases = read(`test/fixtures/${name}.jsonl`)
    .trim()
    .split("\n")
    .map((line) => parseJson(line));
  for (const step of steps) {
    const run = runner(loadProgram(step.text));
    for (const { result, printed, ...inputs } of cases) {
      const outcome = run(inputs);
      expect(formatJson([outcome.result, outcome.printed]), `${step.rule} on ${formatJson(inputs)}`).toBe(
        formatJson([result, printed]),
      );
    }
  }
}

const FIXTURES = readdirSync(new URL("../fixtures", import.meta.url)).filter((file) => file.endsWith(".jsonl"));

test.each(FIXTURES.map((file) => file.replace(".jsonl", "")))(
  "every step from %s gives the recorded answers",
  (name) => {
    expect(derived(name).refused).toBeUndefined();
    expect(evidenceOf(derived(name))).toBe("proved");
    expectRecordedAnswers(name, derived(name));
  },
);

test.each(["hanoi", "ackermann", "distinct1"])("stack-to-recursion removes the stack of %s", (name) => {
  const derivation = derived(name, "stack-to-recursion");
  expect(rulesOf(derivation)).toEqual(["stack-to-recursion"]);
  expect(lastStep(derivation).text).not.toMatch(/stack|⇐/);
  expectRecordedAnswers(name, derivation);
});

test("where a table cannot be filled ahead, the search memoizes and says why", () => {
  const { rule, summary } = lastStep(derived("trap-partial"));
  expect(rule).toBe("memoization");
  expect(summary).toMatch(/does not fault.*division by zero/);
});

test("a function that calls upward only at 700 is memoized", () => {
  const last = lastStep(
    derive(
      `algorithm a(n); requires n ≥ 0; begin function f(x);
         if x < 2 then return x else if x = 700 then return f(701) + 1 else if x = 701 then return 5 else return (f(x - 1) + f(x - 2)) mod 1000;
       return f(n) end`,
      { solver: z3 },
    ),
  );
  expect(last.rule).toBe("memoization");
  expect([700, 702].map((n) => runner(last.program)({ n }).result)).toEqual([6n, 11n]);
});

test("a condition that only runs support is tested when asked for, and never taken unasked", () => {
  const text = `algorithm a(n); requires n ≥ 0; begin function f(x);
    if x < 2 then return x else return f(x - 1) + f(x - 2) + 6 div (x * x mod 4 - 2); return f(n) end`;
  expect(lastStep(derive(text, { passes: ["tabulation"] }))).toMatchObject({ rule: "tabulation", evidence: "tested" });
  expect(rulesOf(derive(text))).toEqual(["memoization"]);
});

test("a table that would cost more than the recursion is not taken", () => {
  const { steps, obstacles } = derive(
    "algorithm a(n); requires n ≥ 0; begin function f(x); if x = 0 then return 0 else return 1 + f(x div 2); return f(n) end",
  );
  expect(steps).toHaveLength(1);
  expect(obstacles[0].reason).toMatch(/no better/);
});

test("a rule with a bug is stopped by the runs, with the smallest input", () => {
  const source = sourceStep({ name: "a.alg", text: "algorithm a(n); return max(n, 2)" });
  const buggy = {
    name: "buggy",
    apply: () => ({ program: loadProgram("algorithm a(n); return 2"), summary: "", conditions: [] }),
  };
  const outcome = takeStep(source, buggy, [source.program], {}, { solver: NO_SOLVER, accepts: "proved" });
  expect(outcome.counterexample.inputs).toEqual({ n: 3n });
});
