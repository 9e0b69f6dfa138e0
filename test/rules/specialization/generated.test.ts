import fc from "fast-check";
import { expect, test } from "vitest";
import { attempt, Refusal } from "../../../src/rules/rule.js";
import { fixInputs } from "../../../src/rules/specialization/fixed.js";
import { residualProgram } from "../../../src/rules/specialization/specialize.js";
import { loadProgram } from "../../../src/syntax/load.js";
import { printProgram } from "../../../src/syntax/print.js";
import { programs } from "../../support/programs.js";
import { expectSameOutcomes } from "./support.js";

const ALPHABET = Array.from("abcσ", (symbol) => symbol.codePointAt(0));

/** How many runs of residual programs ended in each way. */
function outcomes(numRuns, limits) {
  const counts = { answer: 0, fault: 0, limit: 0 };
  const chosen = fc.subarray(["p", "v", "k", "c", "b"]);
  const property = fc.property(programs({ risk: 3 }), chosen, fc.boolean(), ({ source, inputs }, names, isBounded) => {
    const program = loadProgram(source);
    const fixed = Object.fromEntries(names.map((name) => [name, inputs[0][name]]));
    const made = attempt(() =>
      residualProgram(program, fixInputs(program, fixed), isBounded ? ALPHABET : undefined, limits),
    );
    if (made instanceof Refusal) return void expect(limits, made.message).toBeDefined();
    for (const kind of expectSameOutcomes(program, loadProgram(printProgram(made.residual)), fixed, inputs))
      counts[kind]++;
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 1993),
    numRuns: Number(process.env.RUNS ?? numRuns),
    endOnFailure: true,
  });
  return counts;
}

test("whichever inputs are fixed, answers, output and faults stay the same", () => {
  const { answer, fault } = outcomes(80);
  expect(answer).toBeGreaterThan(160);
  expect(fault).toBeGreaterThan(3);
});

test("so they do when tight limits make it generalize", () => {
  expect(outcomes(40, { work: 2000, size: 150, depth: 2 }).answer).toBeGreaterThan(60);
});
