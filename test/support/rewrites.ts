/** For rules that take their target and arguments from a script's line. Conditions are settled by analysis alone. */
import fc from "fast-check";
import { expect } from "vitest";
import { locate } from "../../src/derive/script/locate.js";
import { type RuleStep, planScript } from "../../src/derive/script/plan.js";
import { compareByRunning } from "../../src/evidence/compare.js";
import { settle } from "../../src/evidence/settle.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { Refusal, type Rule, type RuleContext, type Target, attempt } from "../../src/rules/rule.js";
import { argumentsOf } from "../../src/rules/shared/arguments.js";
import { interpreter } from "../../src/run/interpreter.js";
import { loadProgram } from "../../src/syntax/load.js";
import { formatSource, printProgram } from "../../src/syntax/print.js";
import { sequencesOf, walk } from "../../src/syntax/traverse.js";
import type { Program } from "../../src/syntax/tree.js";
import type { Generated } from "./programs.js";

const context: RuleContext = { settle: (...alternatives) => settle(alternatives, NO_SOLVER, "proved") };

function take(rule: Rule, source: string, line: string) {
  const plan = planScript(`from "a.alg"\n${rule.name} ${line}`, "a.steps", [rule], () => source);
  const { target, within, args } = plan.parts[0][0] as RuleStep;
  const program = loadProgram(source);
  const located = locate([target!, ...within], program);
  if (located.kind !== "found") throw new Error(located.reason);
  return { program, result: attempt(() => rule.apply(program, located.target, context, args)) };
}

/** `line` is what a script has after the rule's name. */
export function stepsBy(rule: Rule) {
  return {
    becomes(source: string, line: string, expected: string): void {
      const { program, result } = take(rule, source, line);
      if (result instanceof Refusal) throw result;
      const text = printProgram(result.program);
      expect(text).toBe(printProgram(loadProgram(formatSource(expected))));
      expect(compareByRunning(program, loadProgram(text), { effort: "quick" })).toMatchObject({ kind: "same" });
    },
    refuses(source: string, line: string, reason: RegExp): void {
      const { result } = take(rule, source, line);
      expect(result instanceof Refusal ? result.message : printProgram(result.program)).toMatch(reason);
      expect(result).toBeInstanceOf(Refusal);
    },
  };
}

export type Move = readonly [target: Target, args?: Record<string, string>];

export interface Trials {
  readonly runs: number;
  /** Every move worth trying; a few are chosen. By default, the rule's own targets. */
  readonly moves?: (program: Program) => Move[];
  readonly movesEach?: number;
}

/** Checks that no answer changes. Gives how often the rule fired on a program that some input runs, and refused. */
export function firingsOn(rule: Rule, generated: fc.Arbitrary<Generated>, { runs, moves, movesEach = 3 }: Trials) {
  const counts = { fired: 0, refused: 0 };
  const property = fc.property(generated, fc.nat(), ({ source, inputs }, start) => {
    const program = loadProgram(source);
    const answers = inputs
      .map((input) => ({ input, old: interpreter(program)(input, { maxSteps: 20_000 }) }))
      .flatMap(({ input, old }) =>
        old.kind === "answer" ? [{ input, result: old.result, printed: old.printed }] : [],
      );
    const all = answers.length === 0 ? [] : (moves?.(program) ?? rule.targets(program).map((target): Move => [target]));
    for (let i = 0; i < movesEach && all.length > 0; i++) {
      const [[target, args = {}]] = all.splice((start + 7919 * i) % all.length, 1);
      const rewrite = attempt(() => rule.apply(program, target, context, argumentsOf(args)));
      counts[rewrite instanceof Refusal ? "refused" : "fired"]++;
      if (rewrite instanceof Refusal) continue;
      const text = printProgram(rewrite.program);
      const run = interpreter(loadProgram(text));
      for (const { input, ...answer } of answers) {
        expect(run(input, { maxSteps: 400_000 }), `${source}\nbecame\n${text}`).toMatchObject({
          kind: "answer",
          ...answer,
        });
      }
    }
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 4),
    numRuns: Number(process.env.RUNS ?? runs),
    endOnFailure: true,
  });
  return counts;
}

/** Each run of up to three consecutive statements. */
export function runsOfStatements(program: Program): Target[] {
  const runs: Target[] = [];
  walk(program, (node) => {
    for (const sequence of "arms" in node ? [] : sequencesOf(node)) {
      for (let from = 0; from < sequence.length; from++) {
        for (let to = from + 1; to <= Math.min(from + 3, sequence.length); to++) runs.push(sequence.slice(from, to));
      }
    }
  });
  return runs;
}

/** A template whose parts are each chosen from a list. */
export function choosing(
  texts: TemplateStringsArray,
  ...parts: (readonly (string | number)[])[]
): fc.Arbitrary<string> {
  return fc
    .noBias(fc.tuple(...parts.map((options) => fc.constantFrom(...options))))
    .map((chosen) => texts.reduce((text, next, i) => `${text}${chosen[i - 1]}${next}`));
}

/** Bodies as programs of a number n ≥ 0 and an array v[0:7]. */
export const onNumbers = (bodies: fc.Arbitrary<string>): fc.Arbitrary<Generated> =>
  bodies.map((body) => ({
    source: `algorithm sample(n, v[0:m]); requires n ≥ 0 and m = 7;\n${body}`,
    inputs: [0, 1, 2, 3, 6].map((n) => ({ n, v: [3, 1, 4, 1, 5, 9, 2, 6].map((digit) => (digit * (n + 1)) % 7) })),
  }));
