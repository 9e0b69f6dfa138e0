import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { specialize } from "../../../src/derive/specialize.js";
import { interpreter } from "../../../src/run/interpreter.js";

export const example = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url), "utf8");

const observed = ({ kind, result, printed }) => ({ kind, result, printed });

/** Faults count too: the same kind of end, after the same output. Gives the kinds of the old program's outcomes. */
export function expectSameOutcomes(old, next, fixed, inputs, maxSteps = 20_000) {
  const [before, after] = [interpreter(old), interpreter(next)];
  return inputs.map((input) => {
    const outcome = before({ ...input, ...fixed }, { maxSteps });
    if (outcome.kind !== "limit") expect({ input, ...observed(after(input)) }).toEqual({ input, ...observed(outcome) });
    return outcome.kind;
  });
}

/** The step that specializes the text, run against the source on `inputs`. */
export function specialized(text, fixed, { alphabet, inputs = [] } = {}) {
  const { steps, refused } = specialize(text, fixed, { alphabet });
  expect(refused?.reason).toBeUndefined();
  expect(expectSameOutcomes(steps[0].program, steps[1].program, fixed, inputs, 1e6)).not.toContain("limit");
  return steps[1];
}
