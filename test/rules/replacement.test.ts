import fc from "fast-check";
import { expect, test } from "vitest";
import { describeTarget } from "../../src/derive/script/locate.js";
import { runner } from "../../src/index.js";
import { loadProgram } from "../../src/syntax/load.js";
import { findAll } from "../../src/syntax/traverse.js";
import { expectSameAnswers } from "../support/rules.js";
import { scripted } from "../support/scripts.js";

const program = `algorithm count(n);
requires n ≥ 0;
begin
  function twice(x); return 2 * x;
  i, s := 0, 0;
  L: if i < n then begin i := i + 1; s := s + twice(i); goto L end;
  if n ≥ 0 then r := s else r := -1;
  return r
end`;

test.each([
  ["an expression", "`2 * x` by `x + x`", "return x + x"],
  ["code that is right only in its context", "`if n ≥ 0 then _` by `r := s`", "end; r := s; return r"],
  ["several statements", "`if n ≥ 0 then _; ...` by `return s`", "end; return s end"],
  ["with declarations of its own", "`r := s` by `integer i; i := s; r := i`", "begin integer i; i := s; r := i end"],
  ["around the old", "`r := s` by `if s > 9 then _ else _`", "if s > 9 then r := s else r := s"],
  ["around an old expression", "`i + 1` by `_ * 1`", "i := (i + 1) * 1"],
  ["by nothing", "`r := -1` by ``", "if n ≥ 0 then r := s; return r"],
  [
    "a routine by several",
    "twice by `function add(a, b); return a + b; function twice(y); return add(y, y)`",
    "add(y, y)",
  ],
  ["with new outer declarations", "`2 * x` declaring `array K[0:0] := 2` by `K[0] * x`", "array K[0:0] := 2; i, s"],
])("proves %s", (_, step, expected) => {
  const { evidence, last, reason } = scripted(program, `replacement ${step}`);
  expect([reason, evidence]).toEqual([undefined, ["proved"]]);
  expect(last).toContain(expected);
});

test("a new label takes over the jumps to the old", () => {
  const { last, reason } = scripted(program, "replacement `i, s := _, _; L:` by `i := 0; s := 0; L:`");
  expect(reason).toBeUndefined();
  expect(last).toMatch(/s := 0; L: if .* goto L/);
});

test("what cannot be proved is tested, and says why", () => {
  const { evidence, steps } = scripted(program, "replacement `r := s` by `r := n * (n + 1)`", { solver: undefined });
  expect(evidence).toEqual(["tested"]);
  expect(steps[1].conditions[0]).toMatchObject({
    claim: expect.stringContaining("no proof"),
    by: expect.stringMatching(/\d+ runs/),
  });
});

test.each([
  ["another answer", "`i < n` by `i < min(n, 3)`", { n: 4n }],
  ["a rare answer", "`r := s` by `r := if n = 777 then 0 else s`", { n: 777n }],
  ["a fault", "`r := s` by `r := s * n div n`", { n: 0n }],
  ["an endless loop", "`r := s` by `while n = 2 do skip; _`", { n: 2n }],
  ["more output", "`r := s` by `print n; _`", { n: 0n }],
])("refutes %s with the smallest input", (_, step, inputs) => {
  const { refused, rules, line } = scripted(program, `replacement ${step}`);
  expect([rules, line, refused?.counterexample?.inputs]).toEqual([[], 2, inputs]);
  const [old, wrong] = [program, refused!.counterexample!.program].map((text) => {
    const { steps: _steps, ...outcome } = runner(loadProgram(text))(inputs, { maxSteps: 100_000 });
    return outcome;
  });
  expect(wrong).not.toEqual(old);
});

test.each([
  ["`2 * x` by\n  `x + y`", "nothing is called `y` here", 3],
  ["`r := s` by `r := x`", "nothing is called `x` here", 2],
  ["`r := s` by `n := s`", "`n` is an input and cannot be assigned", 2],
  ["`2 * x` by `x := 2`", "must be an expression", 2],
  ["`2 * x` by `...`", "stands for nothing", 2],
  ["twice by `function double(x); return 2 * x`", "`twice` is still used", 2],
  ["`L:` by ``", "`L` is still used", 2],
  ["`2 * x` declaring `integer s` by `_`", "`s` is in use already", 2],
  ["`begin _ end` declaring `integer k` by `_`", "declare these in the new code", 2],
  ["i by `s`", "what a statement writes", 2],
  ["by `return 0`", "name one as the target", 2],
])("refuses %j", (step, reason, line) => {
  expect(scripted(program, `replacement ${step}`)).toMatchObject({ reason: expect.stringContaining(reason), line });
});

test("a program that never answers lends no support", () => {
  const { reason } = scripted(
    "algorithm a(n); begin assert n * n = 2; return n end",
    "replacement `return _` by `return 0`",
    { solver: undefined },
  );
  expect(reason).toMatch(/neither proved nor tested/);
});

test("a new variable is not the one of that name in another scope", () => {
  const { evidence, steps } = scripted(program, "replacement `r := s` by `x := s; r := twice(1) + x - 2`");
  expect(evidence).toEqual(["proved"]);
  expect(runner(steps[1].program)({ n: 3n })).toMatchObject({ result: 12n });
});

test("on generated programs, what it calls proved keeps the answers and what it refutes is wrong", () => {
  const term = fc.constantFrom("n", "s", "i", "a[i]", "1", "abs(s)", "min(i, n)");
  const sum = fc.tuple(term, fc.constantFrom("+", "-"), term).map((parts) => parts.join(" "));
  const sources = fc.tuple(sum, sum, sum).map(
    ([test, one, other]) => `algorithm g(a[1:n]);
      begin s := 0; for i := 1 to n do if ${test} > 0 then s := ${one} else print ${other}; return s end`,
  );
  const edits = fc.constantFrom("_ + 0", "max(_, _)", "_ + 1", "- _", "abs(_)", "_ + min(n - i, 0)");
  const inputs = fc.array(fc.record({ a: fc.array(fc.bigInt(-50n, 50n)) }), { minLength: 5 });
  let [proved, refuted] = [0, 0];
  fc.assert(
    fc.property(sources, fc.nat(2), edits, inputs, (source, choice, edit, samples) => {
      const old = loadProgram(source);
      const target = describeTarget(old, [findAll(old, "binary")[choice]]);
      const { steps, refused } = scripted(source, `replacement ${target} by \`${edit}\``);
      if (steps[1]?.evidence === "proved") proved += Math.sign(expectSameAnswers(old, steps[1].program, samples));
      if (!refused) return;
      const { program: wrong, inputs: witness } = refused.counterexample!;
      expect(() => expectSameAnswers(old, loadProgram(wrong), [witness])).toThrow();
      refuted++;
    }),
    { seed: 1977, numRuns: 16, endOnFailure: true },
  );
  expect(proved).toBeGreaterThan(3);
  expect(refuted).toBeGreaterThan(2);
});
