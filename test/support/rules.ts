/** For the tests of rules: apply one, see its refusal, or hold it to a step's promise on generated programs. */
import fc from "fast-check";
import { expect } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { isRefused, proposeStep, sourceStep } from "../../src/derive/step.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { interpreter } from "../../src/run/interpreter.js";
import { placeOf } from "../../src/syntax/errors.js";
import { formatSource } from "../../src/syntax/print.js";

function propose(rule, text, { target, solver = z3 } = {}) {
  const source = sourceStep({ name: "test.alg", text });
  const named = (node) => node.name?.split("#")[0] === target;
  const chosen =
    typeof target === "function"
      ? target(source.program)
      : rule.targets(source.program).find(([node]) => !target || named(node));
  expect(chosen, "a target").toBeDefined();
  return { source, step: proposeStep(source, rule, chosen, {}, { solver, accepts: "proved" }) };
}

/** Where the old program answers, the new one gives the same answer. Returns on how many inputs it did. */
export function expectSameAnswers(old, next, inputs, maxSteps = 20_000) {
  const [before, after] = [interpreter(old), interpreter(next)];
  const answered = inputs
    .map((input) => [input, before(input, { maxSteps })])
    .filter(([, { kind }]) => kind === "answer");
  for (const [input, { result, printed }] of answered) {
    const { kind, message, ...got } = after(input, { maxSteps: 200 * maxSteps });
    expect({ input, kind, message, result: got.result, printed: got.printed }).toEqual({
      input,
      kind: "answer",
      result,
      printed,
    });
  }
  return answered.length;
}

/** The new program's text. It is run against the old on `inputs`, on all of which the old must answer. */
export function applied(rule, text, { inputs = [], ...options } = {}) {
  const { source, step } = propose(rule, text, options);
  if (isRefused(step)) expect.fail(`refused: ${step.reason}`);
  expect(expectSameAnswers(source.program, step.program, inputs)).toBe(inputs.length);
  return step.text;
}

export function expectRewrite(rule, before, after, options) {
  expect(applied(rule, before, options)).toBe(formatSource(after));
}

/** The reason, and the code from the place that it points at to the end of that line. */
export function refusal(rule, text, options) {
  const { step } = propose(rule, text, options);
  expect(isRefused(step), `not refused:\n${step.text}`).toBe(true);
  const { line, column } = placeOf(step.span);
  return {
    reason: step.reason,
    line,
    code: [...step.span.source.text.split("\n")[line - 1]].slice(column - 1).join(""),
  };
}

/** Tries the rule at every target of generated `{source, inputs}`. Returns how many steps were taken and then run. */
export function timesFired(rule, programs, { runs = 100, seed = 1977, prepare = (source) => source } = {}) {
  let fired = 0;
  const property = fc.property(programs, ({ source: text, inputs }) => {
    const source = sourceStep({ name: "generated.alg", text: prepare(text) });
    for (const target of rule.targets(source.program)) {
      const step = proposeStep(source, rule, target, {}, { solver: NO_SOLVER, accepts: "proved" });
      if (isRefused(step)) expect(step.reason).not.toMatch(/read back/);
      else if (expectSameAnswers(source.program, step.program, inputs) > 0) fired++;
    }
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? seed),
    numRuns: Number(process.env.RUNS ?? runs),
    endOnFailure: true,
  });
  return fired;
}
