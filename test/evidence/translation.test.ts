/** The translation into logic against the interpreter, on generated programs over the whole language. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { entriesOf } from "../../src/evidence/draft.js";
import { NO_GUESSES, guessesFor } from "../../src/evidence/inference/guesses.js";
import { inductive } from "../../src/evidence/inference/search.js";
import { unlessUnsupported } from "../../src/evidence/prove.js";
import { Questions } from "../../src/evidence/questions.js";
import { execute, lengthOf } from "../../src/evidence/symbolic/execute.js";
import { Machine, type Policy } from "../../src/evidence/symbolic/machine.js";
import { Script } from "../../src/evidence/symbolic/script.js";
import type { Cell, Cells } from "../../src/evidence/symbolic/state.js";
import * as S from "../../src/evidence/symbolic/terms.js";
import { interpreter } from "../../src/run/interpreter.js";
import type { Inputs, Value } from "../../src/run/outcome.js";
import { loadProgram } from "../../src/syntax/load.js";
import type { Program } from "../../src/syntax/tree.js";
import { programs } from "../support/programs.js";

const RUNS = Number(process.env.PROGRAMS ?? 20);

/** That a scalar, or an array of one dimension, has this value. */
function has(cell: Cell, value: Value) {
  const terms = entriesOf(value).map((entry) =>
    cell.types[0] === "boolean" ? String(entry === 1n) : S.numeral(entry),
  );
  if (cell.kind === "scalar") return S.equal(cell.parts[0], terms[0]);
  if (cell.extents.length > 1) return S.TRUE;
  const at = (i: number) => S.select(cell.parts[0], [S.plus(cell.extents[0]![0], S.numeral(i))]);
  return S.and(
    S.equal(S.builtin("max", [lengthOf(cell), "0"]), S.numeral(terms.length)),
    ...terms.map((term, i) => S.equal(at(i), term)),
  );
}

function symbolicRun(program: Program, policy: Policy) {
  const m = new Machine(program, new Script(), policy);
  return Object.assign(m, { inputs: execute(m) });
}

const given = (cells: Cells, inputs: Inputs) =>
  S.and(...Object.entries(inputs).map(([name, value]) => has(cells.get(name)!, value as Value)));

const endsWith = (m: Machine, result: Value) =>
  S.or(
    ...m.exits.map(({ state, values }) =>
      S.and(state.reach, ...values.map((cell, i) => has(cell, values.length > 1 ? (result as Value[])[i] : result))),
    ),
  );

test("an unrolled run faults, and returns, just as the interpreter does", () => {
  const seen = { answers: 0, faults: 0 };
  const property = fc.property(programs({ risk: 10 }), ({ source, inputs }) => {
    const program = loadProgram(source);
    const m = unlessUnsupported(() =>
      symbolicRun(program, { annotations: "ignored", claims: "all", guesses: NO_GUESSES, unroll: 3 }),
    );
    if (m instanceof Error || m.script.size > 100_000) return;
    for (const input of inputs.slice(0, 2)) {
      const outcome = interpreter(program)(input);
      const reach = S.and(given(m.inputs, input), S.not(S.or(...m.overruns)));
      const ask = (goals: typeof m.goals | { facts: Script["facts"]; reach: string; claim: string }[]) =>
        new Questions(z3).ask(
          m.script,
          "",
          goals.map((goal) => ({ ...goal, reach: S.and(goal.reach, reach) })),
        );
      const atEnd = (claim: string) => ({ facts: m.script.facts, reach: S.TRUE, claim });
      if (outcome.kind === "unmet" || outcome.kind === "limit") continue;
      const reply =
        outcome.kind === "fault" ? ask([atEnd(S.FALSE)]) : ask([...m.goals, atEnd(endsWith(m, outcome.result))]);
      expect(reply.kind === "doubted" && reply.isCertain, `${source}\n${Object.values(input)}`).toBe(false);
      if (reply.kind === "valid") seen[outcome.kind === "fault" ? "faults" : "answers"]++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
  expect(seen.answers).toBeGreaterThan(RUNS / 2);
  expect(seen.faults).toBeGreaterThan(0);
});

// Inference is slow on generated programs, so it gets only a few.
test.each([false, true])("a proof rules out no real run and misses no fault (inference: %s)", (infers) => {
  const numRuns = infers ? RUNS / 5 : RUNS;
  const seen = { answers: 0, faults: 0 };
  const property = fc.property(programs({ risk: 10, depth: infers ? 1 : 2 }), ({ source, inputs }) => {
    const program = loadProgram(source);
    const outcomes = inputs.slice(0, 3).map((input) => ({ input, outcome: interpreter(program)(input) }));
    const isFaulty = outcomes.some(({ outcome }) => outcome.kind === "fault");
    const refuted = new Set<object>();
    const policy: Policy = {
      annotations: "ignored",
      claims: isFaulty ? "all" : "none",
      unfoldsAll: true,
      guesses: infers ? guessesFor(program, "ignored", refuted) : NO_GUESSES,
    };
    const m = unlessUnsupported(() => inductive(() => symbolicRun(program, policy), refuted, z3));
    if (m instanceof Error) return;
    if (isFaulty) {
      seen.faults++;
      return void expect(new Questions(z3).ask(m.script, "", m.goals).kind, source).not.toBe("valid");
    }
    for (const { input, outcome } of outcomes) {
      if (outcome.kind !== "answer") continue;
      const impossible = {
        facts: m.script.facts,
        reach: given(m.inputs, input),
        claim: S.not(endsWith(m, outcome.result)),
      };
      expect(new Questions(z3).ask(m.script, "", [impossible]).kind, `${source}\n${Object.values(input)}`).not.toBe(
        "valid",
      );
      seen.answers++;
    }
  });
  fc.assert(property, { seed: 2, numRuns, endOnFailure: true });
  expect(seen.answers + seen.faults).toBeGreaterThan(numRuns / 2);
});
