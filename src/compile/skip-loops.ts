/**
 *   while G do if A then … else if B then … else k := k + 1
 *     ⟹   while G do if A then … else if B then … else repeat k := k + 1 until not (G and not A and not B)
 *
 * An arm that only steps a counter is repeated in a loop of its own, which leaves out the tests that do not depend on
 * the counter and reads their entries once. A search spends most of its time there. The tests must have no calls, so
 * that making one again changes nothing. It changes the counts, and so is for emitted code only.
 *
 * An arm that also assigns other variables gets such a loop for when it has left them as they were, as
 * `j := G[j]; if j = 0 then j, k := 1, k + 1` does for j = 1. One that resets a variable and leaps, as
 * `k, i := 0, i + T[t[i - k]]` does, is followed by a loop in which that variable is its constant.
 */
import * as build from "../syntax/build.js";
import { freshName, namesIn, sourceName, substitute } from "../syntax/names.js";
import { contains, findAll, replaceNode, rewrite, sameTree } from "../syntax/traverse.js";
import type { Assignment, Expression, Node, Place, Program, Sequence, Statement } from "../syntax/tree.js";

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
  const leaps = body.length === 1 && node.kind === "assign" && path.length > 1 ? leapingLoop(node, path) : undefined;
  if (leaps) return [node, leaps];
  const arm = idleArm(body);
  const tests = path.flatMap((test) => build.operandsOf(test, "and"));
  const skip = arm && skipTests(tests, arm.step.targets[0].name);
  if (!skip) return body;
  if (arm.others.length === 0 && body.length === 1) {
    if (skip.tests.length === tests.length) return body;
    return having(skip.entries, [build.repeatUntil(body, build.disjunction(skip.tests.map(build.not)))]);
  }
  // To be copied on entry, the other variables must be set there.
  const isSurelyRead = (name: string): boolean =>
    tests.some(
      (test) =>
        test.kind === "comparison" && test.operands.some((side) => side.kind === "variable" && side.name === name),
    );
  if (!arm.others.every(isSurelyRead)) return body;
  const copies = arm.others.map((name): Definition => [freshName(`${sourceName(name)}Before`), build.variable(name)]);
  const areUnchanged = build.conjunction(copies.map(([copy, now]) => build.compare(now, "=", build.variable(copy))));
  const loop = build.ifThen(
    areUnchanged,
    having(skip.entries, [build.whileDo(build.conjunction(skip.tests), [arm.step])]),
  );
  return having(copies, replaceNode({ kind: "block", declarations: [], body }, arm.last, [arm.last, loop]).body);
}

function leapingLoop({ targets, values }: Assignment, path: readonly Expression[]): Statement | undefined {
  const isPair = targets.length === 2 && values.length === 2 && targets.every(({ kind }) => kind === "variable");
  const reset = values.findIndex(({ kind }) => kind === "integer");
  if (!isPair || reset < 0 || targets[0].name === targets[1].name || contains(values, isUnrepeatable)) return undefined;
  const known = (code: Expression): Expression =>
    rewrite(substitute(code, new Map([[targets[reset].name, values[reset]]])), {
      expression: (node) =>
        node.kind === "binary" && ["+", "-"].includes(node.operator) && sameTree(node.right, build.integer(0))
          ? node.left
          : undefined,
    });
  return build.whileDo(known(build.conjunction(path)), [build.assign(targets[1 - reset], known(values[1 - reset]))]);
}

type Definition = readonly [name: string, value: Expression];

const having = (definitions: readonly Definition[], body: Sequence): Sequence =>
  build.declaring(
    definitions.map(([name]) => build.scalar(name)),
    [...definitions.map(([name, value]) => build.assign(name, value)), ...body],
  );

interface IdleArm {
  /** The assignment with which the arm ends when it steps its counter, and that step alone. */
  readonly last: Assignment;
  readonly step: Assignment;
  readonly others: readonly string[];
}

const isPlain = (body: Sequence): boolean =>
  body.every((node) =>
    node.kind === "if"
      ? isPlain(node.consequent) && isPlain(node.alternative)
      : node.kind === "assign" && !node.chained && node.targets.every(({ kind }) => kind === "variable"),
  );

const endsOf = (body: Sequence): Node[] =>
  body
    .slice(-1)
    .flatMap((node) => (node.kind === "if" ? [...endsOf(node.consequent), ...endsOf(node.alternative)] : node));

/** An arm of assignments and tests that has one use of a counter, which is to step it at the end. */
function idleArm(body: Sequence): IdleArm | undefined {
  if (!isPlain(body) || contains(body, isUnrepeatable)) return undefined;
  const parts = findAll(body, "assign").flatMap((last) =>
    last.targets.map((target, i) => ({ last, target, value: last.values[i] })),
  );
  const [found, another] = parts.filter(({ target, value }) => strideOf(target, value));
  if (!found || another || !endsOf(body).includes(found.last)) return undefined;
  if (findAll(body, "variable").filter(({ name }) => name === found.target.name).length > 2) return undefined;
  const others = new Set(parts.filter((part) => part !== found).map(({ target }) => target.name));
  return { last: found.last, step: build.assign(found.target, found.value), others: [...others] };
}

/** The tests that depend on the counter, with variables for the entries in them that do not. */
function skipTests(
  all: readonly Expression[],
  counter: string,
): { tests: Expression[]; entries: Definition[] } | undefined {
  const varies = (code: Expression): boolean => namesIn(code).has(counter);
  const entries: Definition[] = [];
  // Each side of a comparison that held has just been evaluated, so reading it again cannot fault.
  const keep = (side: Expression): Expression => {
    if (side.kind !== "index" || varies(side)) return side;
    entries.push([freshName("wanted"), side]);
    return build.variable(entries.at(-1)![0]);
  };
  const tests = all
    .filter(varies)
    .map((test) => (test.kind === "comparison" ? { ...test, operands: test.operands.map(keep) } : test));
  return tests.length > 0 ? { tests, entries } : undefined;
}
