/**
 *   while G do if A then … else if B then … else k := k + 1
 *     ⟹   while G do if A then … else if B then … else repeat k := k + 1 until not (G and not A and not B)
 *
 * An arm that only steps a counter is repeated in a loop of its own, which leaves out the tests that do not depend on
 * the counter and reads their entries once. A search spends most of its time there. The tests must have no calls, so
 * that making one again changes nothing. It changes the counts, and so is for emitted code only.
 */
import { assign, declaring, disjunction, not, operandsOf, repeatUntil, scalar, variable } from "../syntax/build.js";
import { freshName, namesIn } from "../syntax/names.js";
import { contains, rewrite } from "../syntax/traverse.js";
import type { Expression, Place, Program, Sequence } from "../syntax/tree.js";

export const withSkipLoops = (program: Program): Program =>
  rewrite(program, {
    statement(node) {
      if (node.kind !== "while" || node.body[0]?.kind !== "if") return undefined;
      const body = skipping(node.body, [node.test]);
      return body === node.body ? undefined : { ...node, body };
    },
  });

/** The c in `k := k + c` or `k := k - c`. */
export function strideOf(target: Place, value: Expression): bigint | undefined {
  if (target.kind !== "variable" || value.kind !== "binary" || value.right.kind !== "integer") return undefined;
  const isOfTarget = value.left.kind === "variable" && value.left.name === target.name;
  return isOfTarget && (value.operator === "+" || value.operator === "-") ? value.right.value : undefined;
}

/** `path` has the tests that held on the way to this body, in order. */
function skipping(body: Sequence, path: readonly Expression[]): Sequence {
  if (body.length !== 1 || contains(path.at(-1)!, ({ kind }) => kind === "call" || kind === "quantifier")) return body;
  const [node] = body;
  if (node.kind === "if") {
    const consequent = skipping(node.consequent, [...path, node.test]);
    const alternative = skipping(node.alternative, [...path, not(node.test)]);
    return consequent === node.consequent && alternative === node.alternative
      ? body
      : [{ ...node, consequent, alternative }];
  }
  if (node.kind !== "assign" || node.targets.length > 1 || !strideOf(node.targets[0], node.values[0])) return body;
  const counter = node.targets[0].name;
  const varies = (code: Expression): boolean => namesIn(code).has(counter);
  const tests = path.flatMap((test) => operandsOf(test, "and"));
  const varying = tests.filter(varies);
  if (varying.length === 0 || varying.length === tests.length) return body;

  // Each side of a comparison that held has just been evaluated, so reading it again cannot fault.
  const entries = new Map<string, Expression>();
  const keep = (side: Expression): Expression => {
    if (side.kind !== "index" || varies(side)) return side;
    const name = freshName("wanted");
    entries.set(name, side);
    return variable(name);
  };
  const exits = varying.map((test) =>
    not(test.kind === "comparison" ? { ...test, operands: test.operands.map(keep) } : test),
  );
  const reads = [...entries].map(([name, entry]) => assign(name, entry));
  return declaring([...entries.keys()].map(scalar), [...reads, repeatUntil(body, disjunction(exits))]);
}
