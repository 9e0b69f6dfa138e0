/**
 *   B; while c do B                  ⟺   repeat B until not c
 *   if c then repeat B until not c   ⟺   while c do B
 *
 * Both sides run the same statements and tests in the same order. Where a loop can absorb the code before it, it does.
 */
import { positionsOf } from "../analysis/control.js";
import { ifThen, not, repeatUntil, whileDo } from "../syntax/build.js";
import { freshen } from "../syntax/names.js";
import { findAll, replaceStatements } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { Refusal, type Rule, attempt, refuse } from "./rule.js";
import { isCopyOf } from "./shared/matching.js";
import { selectedStatements } from "./shared/selection.js";

interface Rotation {
  readonly old: T.Sequence;
  readonly rotated: T.Sequence;
  readonly summary: string;
}

function rotateWhile(program: T.Program, loop: T.While): Rotation {
  const { sequence, index } = positionsOf(program, loop).at(-1)!;
  const before = sequence.slice(Math.max(0, index - loop.body.length), index);
  const repeating = repeatUntil(loop.body, not(loop.test));
  if (isCopyOf(before, loop.body) && !(attempt(() => selectedStatements(program, before)) instanceof Refusal)) {
    const summary = "The `while` loop and the copy of its body before it become one `repeat` loop.";
    return { old: [...before, loop], rotated: [repeating], summary };
  }
  const summary = "The `while` loop becomes a `repeat` loop under its test.";
  return { old: [loop], rotated: [ifThen(freshen(loop.test), [repeating])], summary };
}

function rotateRepeat(program: T.Program, loop: T.Repeat): Rotation {
  const { parent, sequence } = positionsOf(program, loop).at(-1)!;
  const testing = whileDo(not(loop.test), loop.body);
  const isGuard = parent.kind === "if" && sequence.length === 1 && parent.alternative.length === 0;
  if (isGuard && isCopyOf(parent.test, testing.test)) {
    const summary = "The `repeat` loop and the test around it become one `while` loop.";
    return { old: [parent], rotated: [testing], summary };
  }
  const summary = "The `repeat` loop becomes its body and a `while` loop.";
  return { old: [loop], rotated: [...freshen(loop.body), testing], summary };
}

export const loopRotation: Rule = {
  name: "loop-rotation",
  summary: "Moves the test of a loop from its start to its end, or back.",
  schema: "B; while c do B  ⟺  repeat B until not c\nif c then repeat B until not c  ⟺  while c do B",
  conditions: ["No jump enters the copy of B that a loop absorbs."],
  example: {
    program: `algorithm digits(n);
requires n ≥ 0;
begin
  x, d := n, 0;
  x, d := x div 10, d + 1;
  while x ≠ 0 do x, d := x div 10, d + 1;
  return d
end`,
    step: "loop-rotation `while _ do _`",
  },

  fitsAgain: true,
  targets: (program) => findAll(program, "while", "repeat").map((loop) => [loop]),

  apply(program, [loop]) {
    if (loop.kind !== "while" && loop.kind !== "repeat") {
      return refuse("the target is not a `while` or `repeat` loop", loop);
    }
    const { old, rotated, summary } = loop.kind === "while" ? rotateWhile(program, loop) : rotateRepeat(program, loop);
    return { program: replaceStatements(program, old, rotated), summary, conditions: [] };
  },
};
