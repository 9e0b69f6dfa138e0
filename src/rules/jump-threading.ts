/**
 *   while g do if c then A else begin B; s end   ⟹   while g do if c then A else begin M: B; s; goto M end
 *
 * Holds when g and not c are known after s, and have no effects: the next turn would come straight back to B. A `goto`
 * is threaded through the tests at its label in the same way.
 */
import { lastStatements, positionsOf } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { type Condition, weakest } from "../evidence/obligation.js";
import { conjunction, goto, label, not } from "../syntax/build.js";
import { freshName } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { findAll, isLoop, rewrite } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Rule, refuse } from "./rule.js";
import { holdsAt } from "./shared/harmless.js";
import { selectedStatements } from "./shared/selection.js";
import { tidy } from "./shared/tidy.js";

/** A branch that holds the statement, with the outcomes of the tests on the way there. */
interface Landing {
  readonly branch: T.Sequence;
  readonly tests: readonly T.Expression[];
}

/** The branches around the statement that control reaches from it by tests alone, outermost first. */
function landingsOf(program: T.Program, statement: T.Statement): Landing[] {
  const positions = positionsOf(program, statement);
  const isStart = (node: T.Statement): boolean =>
    statement.kind === "goto" && node.kind === "label" && node.name === statement.name;
  const depth = positions.findLastIndex(({ parent, sequence }) =>
    statement.kind === "goto" ? sequence.some(isStart) : isLoop(parent),
  );
  if (depth < 0) return [];
  const { parent, sequence } = positions[depth];
  const tests: T.Expression[] = [];
  if (statement.kind !== "goto") {
    if (parent.kind !== "while" || !lastStatements(sequence).includes(statement)) return [];
    tests.push(parent.test);
  }

  const landings: Landing[] = [];
  let start = Math.max(0, sequence.findIndex(isStart));
  for (let level = depth; level + 1 < positions.length; level++, start = 0) {
    const next = positions[level].sequence.slice(start).find(({ kind }) => kind !== "label");
    const inner = positions[level + 1];
    if (next !== inner.parent || next.kind !== "if") break;
    tests.push(inner.sequence === next.consequent ? next.test : not(next.test));
    if (!effectsOf(program).isPure(tests)) break;
    landings.push({ branch: inner.sequence, tests: [...tests] });
  }
  return landings;
}

export const jumpThreading: Rule = {
  name: "jump-threading",
  summary:
    "Unfolds the tests that follow a jump or a turn of a loop and, where their outcome is known, jumps past them.",
  schema: "while g do if c then A else begin B; s end  ⟹  while g do if c then A else begin M: B; s; goto M end",
  conditions: [
    "s is a `goto`, or ends a turn of a `while` loop.",
    "The tests have no effects, and their outcome after s is known.",
  ],
  example: {
    program: `algorithm collatz(n);
requires 1 ≤ n ≤ 20;
begin
  x, steps := n, 0;
  while x ≠ 1 do
    if x mod 2 = 1 then x, steps := 3 * x + 1, steps + 1
    else if x mod 4 = 0 then x, steps := x div 2, steps + 1
    else x, steps := x div 2, steps + 1;
  return steps
end`,
    step: "jump-threading `x, steps := x div 2, _` #1",
  },

  targets: (program) =>
    [...findAll(program, "goto"), ...findAll(program, "while").flatMap(({ body }) => lastStatements(body))]
      .filter((statement, i, all) => all.indexOf(statement) === i && statement.kind !== "return")
      .filter((statement) => landingsOf(program, statement).length > 0)
      .map((statement) => [statement]),

  apply(program, target, context) {
    const statement = selectedStatements(program, target).at(-1)!;
    const landings = landingsOf(program, statement);
    if (landings.length === 0) refuse("no tests without effects lead from here back to a branch around it", statement);

    let best: { readonly landing: Landing; readonly conditions: readonly Condition[] } | undefined;
    const strength = (conditions: readonly Condition[]): string => weakest(conditions.map(({ evidence }) => evidence));
    for (const landing of landings) {
      const claim = conjunction(landing.tests);
      const text = `${printCode(claim)} holds after ${printCode(statement)}`;
      const side = statement.kind === "goto" ? "before" : "after";
      const settled = context.settle(holdsAt(program, side, statement, claim, text));
      if ("open" in settled && !best) refuse(`cannot show that ${text}: ${settled.open.reason}`, statement);
      if ("open" in settled || (best && strength(settled.conditions) !== strength(best.conditions))) break;
      best = { landing, conditions: settled.conditions };
    }

    const { landing, conditions } = best!;
    const [first] = landing.branch;
    const name = first.kind === "label" ? first.name : freshName("M");
    const threaded = rewrite(program, {
      statement: (node, original) =>
        original !== statement ? undefined : [...(node.kind === "goto" ? [] : [node]), goto(name)],
      sequence: (sequence, original) =>
        original === landing.branch && first.kind !== "label" ? [label(name), ...sequence] : undefined,
    });
    return {
      program: tidy(threaded),
      summary: `The outcome of the next tests is known, so control goes straight to ${name}.`,
      conditions,
    };
  },
};
