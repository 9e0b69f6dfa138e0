import fc from "fast-check";
import { expect, test } from "vitest";
import { loadProgram } from "../../src/syntax/load.js";
import { programs } from "../support/programs.js";
import { expectSameAnswers } from "../support/rules.js";
import { scripted } from "../support/scripts.js";

const odd = `algorithm odd(n); requires n ≥ 0;
begin i, s := 0, 0; while i < n do begin s := s + 2 * i + 1; i := i + 1 end; return s end`;
const triple = `algorithm triple(n); requires n ≥ 0;
begin function t(k); if k ≤ 0 then return 0 else return t(k - 1) + 3; return t(n) end`;

const SQUARE = "replacement `return s` by `return n * n`";
const THRICE = "replacement `t(n)` by `3 * n`";
const LEMMA = "annotation with `lemma thrice(k); requires k ≥ 0; ensures t(k) = 3 * k; if k > 0 then thrice(k - 1)`";

test.each([
  ["an invariant", odd, "annotation `while _ do _` with `{invariant s = i * i and i ≤ n} {decreases n - i}`", SQUARE],
  ["a contract", triple, "annotation t with `requires k ≥ 0; ensures result = 3 * k`", THRICE],
  ["a lemma", triple, `${LEMMA}\nannotation \`return t(n)\` before \`thrice(n)\``, THRICE],
])("%s lets a replacement be proved", (_, program, annotations, replacement) => {
  const { evidence, reason } = scripted(program, `${annotations}\n${replacement}`);
  expect([reason, new Set(evidence)]).toEqual([undefined, new Set(["proved"])]);
});

test("an assertion has the evidence that it earns, and later steps rely on it", () => {
  const asserting = (claim: string) => `annotation \`while _ do _\` after \`assert ${claim}\``;
  expect(scripted(odd, asserting("i ≥ n")).evidence).toEqual(["proved"]);
  const { evidence, last } = scripted(odd, `assume ${asserting("s = n * n")}\n${SQUARE}`);
  expect(evidence[1]).toBe("proved");
  expect(last).toContain("end; assert s = n * n; return n * n");
});

test("a lemma that only large numbers refute proves nothing", () => {
  const lemma = "annotation with `lemma small(k); ensures k * k ≠ 1000006000009; skip`";
  const commands = `${lemma}\nannotation \`return _\` before \`small(n)\`\nreplacement \`return _\` by \`return true\``;
  const { evidence } = scripted("algorithm a(n); return n * n ≠ 1000000 * 1000006 + 9", commands);
  expect(evidence[2]).not.toBe("proved");
});

test("a note sees the counter of its loop", () => {
  const sum = "algorithm a(n); begin s := 0; for i := 1 to n do s := s + 1; return s end";
  expect(scripted(sum, "annotation i with `{invariant s = i - 1}`").last).toContain("{invariant s = i - 1} for");
});

test.each([
  [odd, "`while _ do _` with `{invariant s = i}`", "on n=2"],
  [odd, "`return _` before `assert s < 9`", "on n=3"],
  [triple, "t with `requires k > 0`", "on n=0"],
  [triple, "t with `ensures result < 6`", "on n=2"],
  [odd, "with `requires n > 5`", "cannot narrow the algorithm's inputs"],
  [odd, "`return _` before `s := s`", "only assertions and uses of lemmas"],
  [odd, "`return _` with `{invariant true}`", "notes belong to a loop"],
  [odd, "`return _` with `ensures true`", "contracts belong to a routine"],
  [odd, "with `integer k`", "only lemmas and functions"],
  [odd, "with `lemma cheat; s := 0`", "changes `s`"],
  [odd, "`while _ do _` with `{invariant s}`", "boolean"],
  [odd, "`return _`", "needs its code"],
])("refusal %#", (program, step, reason) => {
  expect(scripted(program, `annotation ${step}`)).toMatchObject({ reason: expect.stringContaining(reason), line: 2 });
});

test("on generated programs it changes no answer", () => {
  let fired = 0;
  const commands = "annotation with `lemma zero(k); ensures k - k = 0; skip`\nannotation `_ := _` #1 after `zero(7)`";
  fc.assert(
    fc.property(programs(), ({ source, inputs }) => {
      const { steps } = scripted(source, commands, { solver: undefined });
      if (expectSameAnswers(loadProgram(source), steps.at(-1)!.program, inputs) > 0 && steps.length === 3) fired++;
    }),
    { seed: 1977, numRuns: 25, endOnFailure: true },
  );
  expect(fired).toBeGreaterThan(10);
});
