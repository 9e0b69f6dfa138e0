/**
 *   while G do if A then … else if B then … else k := k + 1
 *     ⟹   while G do if A then … else if B then … else repeat k := k + 1 until not (G and not A and not B)
 *
 * An arm that only steps a counter is repeated in a loop of its own, which leaves out the tests that do not depend on
 * the counter and reads their entries once. A search spends most of its time there. The tests must have no calls, so
 * that making one again changes nothing. It changes the counts, and so is for emitted code only.
 */
import * as build from "../syntax/build.js";
import { freshName, namesIn, substitute } from "../syntax/names.js";
import { contains, rewrite, sameTree } from "../syntax/traverse.js";
import type { Assignment, Expression, Node, Place, Program, Sequence, Statement, Variable } from "../syntax/tree.js";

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

/** Such a loop has no place in the source. */
export const isSkipLoop = ([node]: Sequence): boolean =>
  node?.kind === "block" ? isSkipLoop(node.body.slice(-1)) : node?.kind === "repeat" && !node.span;

const isUnrepeatable = ({ kind }: Node): boolean => kind === "call" || kind === "quantifier";

/** `path` has the tests that held on the way to this body, in order. */
function skipping(body: Sequence, path: readonly Expression[]): Sequence {
  if (contains(path.at(-1)!, isUnrepeatable)) return body;
  const [node] = body;
  if (body.length === 1 && node.kind === "if") {
    const consequent = skipping(node.consequent, [...path, node.test]);
    const alternative = skipping(node.alternative, [...path, build.not(node.test)]);
    const isSame = consequent === node.consequent && alternative === node.alternative;
    return isSame ? body : [{ ...node, consequent, alternative }];
  }
  if (node?.kind !== "assign" || contains(body, isUnrepeatable)) return body;
  const tests = path.flatMap((test) => build.operandsOf(test, "and"));
  return (body.length === 1 ? (stepping(node, tests) ?? leaping(node, tests)) : restarting(body, tests)) ?? body;
}

/** Each side of a comparison that held has just been evaluated, so reading it ahead of the loop cannot fault. */
function stepping(step: Assignment, all: readonly Expression[]): Sequence | undefined {
  if (step.targets.length > 1 || !strideOf(step.targets[0], step.values[0])) return undefined;
  const varies = (code: Expression): boolean => namesIn(code).has(step.targets[0].name);
  const entries: Assignment[] = [];
  const keep = (side: Expression): Expression => {
    if (side.kind !== "index" || varies(side)) return side;
    entries.push(build.assign(freshName("wanted"), side));
    return entries.at(-1)!.targets[0];
  };
  const tests = all
    .filter(varies)
    .map((test) => (test.kind === "comparison" ? { ...test, operands: test.operands.map(keep) } : test));
  if (tests.length === 0 || tests.length === all.length) return undefined;
  const loop = build.repeatUntil([step], build.disjunction(tests.map(build.not)));
  return build.declaring(
    entries.map(({ targets }) => build.scalar(targets[0].name)),
    [...entries, loop],
  );
}

/** `j, k := c, e`, taken apart. */
function asReset(node: Statement): { variable: Variable; constant: Expression; move: Assignment } | undefined {
  if (node.kind !== "assign" || node.targets.length !== 2 || node.values.length !== 2) return undefined;
  const at = node.values.findIndex(({ kind }) => kind === "integer");
  const [variable, other] = [node.targets[at], node.targets[1 - at]];
  if (variable?.kind !== "variable" || other.kind !== "variable" || variable.name === other.name) return undefined;
  return { variable, constant: node.values[at], move: build.assign(other, node.values[1 - at]) };
}

function knowing(code: Expression, { name }: Variable, value: Expression): Expression {
  const addsNothing = (node: Expression): Expression | undefined =>
    node.kind === "binary" && ["+", "-"].includes(node.operator) && sameTree(node.right, build.integer(0))
      ? node.left
      : undefined;
  return rewrite(substitute(code, new Map([[name, value]])), { expression: addsNothing });
}

/** `k, i := 0, i + T[t[i - k]]` is followed by a loop in which k is 0, unless its arm is for k ≠ 0. */
function leaping(node: Assignment, tests: readonly Expression[]): Sequence | undefined {
  const reset = asReset(node);
  if (!reset) return undefined;
  const { variable, constant, move } = reset;
  const isReset = build.compare(variable, "=", constant);
  if (tests.some((test) => sameTree(test, build.not(isReset)))) return undefined;
  const test = build.conjunction(tests.filter((other) => !sameTree(other, isReset)));
  const leap = build.assign(move.targets[0], knowing(move.values[0], variable, constant));
  return [node, build.whileDo(knowing(test, variable, constant), [leap])];
}

/** `j := G[j]; if j = 0 then j, k := 1, k + 1` only steps k where j = 1 and G[1] = 0. */
function restarting(body: Sequence, tests: readonly Expression[]): Sequence | undefined {
  const [first, second] = body;
  if (body.length !== 2 || first.kind !== "assign" || second.kind !== "if" || second.consequent.length !== 1)
    return undefined;
  const reset = asReset(second.consequent[0]);
  if (!reset || !sameTree(first.targets, [reset.variable])) return undefined;
  const { variable, constant, move } = reset;
  const isRead = (test: Expression): boolean => test.kind === "comparison" && sameTree(test.operands[0], variable);
  const loop = stepping(move, tests);
  if (!loop || !isRead(second.test) || !tests.some(isRead) || namesIn([first, second.test]).has(move.targets[0].name))
    return undefined;
  const restarts = knowing(second.test, variable, knowing(first.values[0], variable, constant));
  return [build.ifThen(build.binary(build.compare(variable, "=", constant), "and", restarts), loop, body)];
}
