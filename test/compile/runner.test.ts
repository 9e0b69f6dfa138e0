import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runner } from "../../src/compile/runner.js";
import { compileCounting } from "../../src/compile/js/counting.js";
import { Plan } from "../../src/compile/plan.js";
import { bindInputs } from "../../src/run/inputs.js";
import { interpreter } from "../../src/run/interpreter.js";
import type { Outcome, RunOptions } from "../../src/run/outcome.js";
import { RunState } from "../../src/run/state.js";
import { loadProgram } from "../../src/syntax/load.js";
import { type ProgramOptions, programs } from "../support/programs.js";

const RUNS = Number(process.env.RUNS ?? 120);

/** The source is left out of the span, to keep failures short. */
const brief = (outcome: Outcome) => (outcome.kind === "answer" ? outcome : { ...outcome, span: outcome.span?.start });

/** Gives how many runs ended in each way. */
function holdEqual(seed: number, options: ProgramOptions, limits: readonly RunOptions[]) {
  const ends = { answer: 0, fault: 0, unmet: 0, limit: 0 };
  const property = fc.property(programs(options), ({ source, inputs }) => {
    const program = loadProgram(source);
    const plain = interpreter(program);
    const deep = compileCounting(new Plan(program), true);
    for (const given of inputs) {
      for (const limit of limits) {
        const expected = brief(plain(given, limit));
        ends[expected.kind]++;
        expect(brief(runner(program)(given, limit))).toEqual(expected);
        const state = new RunState(limit);
        expect(brief(state.conclude(() => deep(state, bindInputs(program, given))))).toEqual(expected);
      }
    }
  });
  fc.assert(property, { seed, numRuns: RUNS });
  return ends;
}

describe("compiled code has the interpreter's outcome", () => {
  const enough = { maxSteps: 20_000 };

  test("on programs that mostly end well", () => {
    const ends = holdEqual(1, {}, [enough]);
    expect(ends.answer).toBeGreaterThan(0.8 * 3 * RUNS);
  });

  test("on programs that fault", () => {
    expect(holdEqual(2, { risk: 12 }, [enough]).fault).toBeGreaterThan(RUNS / 2);
  });

  test("on integers around 2^31 and 2^53", () => {
    expect(holdEqual(3, { largeIntegers: true, risk: 3 }, [enough]).answer).toBeGreaterThan(RUNS);
  });

  test("at the limits", () => {
    const limits = [{ maxSteps: 12 }, { maxSteps: 40 }, { ...enough, maxDepth: 0, maxEntries: 4, maxOutput: 6 }];
    expect(holdEqual(4, { depth: 3 }, limits).limit).toBeGreaterThan(RUNS);
  });
});
