/** Brings a stack loop to the plain form: no helper touches the stack, the test comes first, and nothing jumps out. */
import { callsOf, exitsOf, positionsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import { livenessOf } from "../../analysis/liveness.js";
import { bindingsOf, isArray } from "../../syntax/bindings.js";
import * as build from "../../syntax/build.js";
import { boundNames, freeNames, freshName } from "../../syntax/names.js";
import {
  contains,
  findAll,
  findOwn,
  isLoop,
  replaceNode,
  replaceStatements,
  rewrite,
  sameTree,
} from "../../syntax/traverse.js";
import type { Expression, Node, Program, Sequence, Statement } from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { refuse } from "../rule.js";
import { expandAll } from "../shared/expand.js";
import { leavingAtEnd, withoutLabels } from "../shared/jumps.js";
import { tidy } from "../shared/tidy.js";
import { type StackLoop, findStackLoop, pushes, usesOf } from "./shape.js";

const { assign, boolean, conjunction, declaring, not, scalar, variable, whileDo } = build;

export const stackLoopOf = (program: Program, stack: string): StackLoop =>
  findStackLoop(program, bindingsOf(program).get(stack)!.binder!);

export function prepared(source: Program, stack: string): Program {
  let program = withoutLoadingCopies(besideItsLoading(withHelpersExpanded(source, stack), stack), stack);
  for (const change of [testingFirst, withoutExits]) {
    const found = stackLoopOf(program, stack);
    const replacement = change(program, stack, found);
    if (replacement) program = tidyNew(program, replaceNode(program, found.loop, replacement));
  }
  return program;
}

const tidyNew = (old: Program, next: Program): Program => tidy(next, (name) => !bindingsOf(old).has(name));

/** A loop in a block or a branch, with its loading outside, comes out to join it. A flag stands for the branch. */
function besideItsLoading(program: Program, stack: string): Program {
  const { loop, position, guards, body } = stackLoopOf(program, stack);
  const { parent, sequence, index } = position;
  if (parent.kind !== "if" && parent.kind !== "block") return program;
  const outer = positionsOf(program, parent).at(-1)!;
  const earlier = outer.sequence.slice(0, outer.index);
  if (!pushes(earlier, stack) || findOwn([...earlier, parent], "label").length > 0) return program;
  if (parent.kind === "block") {
    if (parent.declarations.some(({ kind }) => kind === "array")) return program;
    return besideItsLoading(
      replaceStatements(program, [...earlier, parent], [{ ...parent, body: [...earlier, ...parent.body] }]),
      stack,
    );
  }
  const other = sequence === parent.consequent ? parent.alternative : parent.consequent;
  if (loop.kind === "repeat" || usesOf(other, stack).length > 0) return program;
  const taken = variable(freshName("taken"));
  const lifted = declaring(
    [scalar(taken.name)],
    [
      assign(taken, sequence === parent.consequent ? parent.test : not(parent.test)),
      build.ifThen(taken, sequence.slice(0, index)),
      whileDo(conjunction([taken, hasItems(stack), ...guards]), body),
      build.ifThen(taken, sequence.slice(index + 1), other),
    ],
  );
  return besideItsLoading(tidyNew(program, replaceNode(program, parent, lifted)), stack);
}

/** `c := t[k]; S ⇐ c` is `S ⇐ t[k]`, in a loop that then only pushes. */
function withoutLoadingCopies(program: Program, stack: string): Program {
  const { loop } = stackLoopOf(program, stack);
  const pushing = findAll(program, "for", "while", "repeat", "guardedLoop").filter(
    (other) => pushes(other, stack) && !contains(other, (node) => node === loop),
  );
  const copies = pushing.flatMap((other) =>
    [...effectsOf(program).of(other).writes.keys()].filter(
      (name) => name !== stack && !livenessOf(program).before(other).has(name),
    ),
  );
  return copies.length > 0 ? tidy(program, (name) => copies.includes(name)) : program;
}

/** Inlines the routines that push for the loop. */
function withHelpersExpanded(program: Program, stack: string): Program {
  const { loop, position } = stackLoopOf(program, stack);
  const effects = effectsOf(program);
  const reached = effects.of(position.sequence.slice(0, position.index + 1)).calls;
  const helper = findAll(program, "routine").find(
    (routine) =>
      reached.has(routine.name) &&
      usesOf(routine, stack).length > 0 &&
      !contains(routine, (node) => node === loop) &&
      callsOf(routine, routine.name).length === 0,
  );
  return helper ? withHelpersExpanded(tidy(expandAll(program, helper.name)), stack) : program;
}

const hasItems = (stack: string): Expression => ({ kind: "empty", name: stack, negated: true });

/** The first turn of a `repeat` finds an item, or the old program faults; but nothing has tested its guards. */
function testingFirst(program: Program, stack: string, { loop, guards, body }: StackLoop): Sequence | undefined {
  if (loop.kind !== "repeat" || guards.length === 0) return undefined;
  const [facts, guard] = [factsOf(program), conjunction(guards)];
  const mayFault = (node: Node): boolean =>
    node.kind === "variable"
      ? !facts.isSetAt(loop, node.name)
      : node.kind === "index" ||
        node.kind === "call" ||
        (node.kind === "binary" && ["div", "mod"].includes(node.operator));
  if (!contains(guard, mayFault) && facts.proves(loop, guard))
    return [whileDo(conjunction([hasItems(stack), guard]), body)];
  const first = freshName("first");
  const test = conjunction([hasItems(stack), build.binary(variable(first), "or", guard)]);
  return declaring(
    [scalar(first)],
    [assign(first, boolean(true)), whileDo(test, [assign(first, boolean(false)), ...body])],
  );
}

/**
 * Leaving the loop, or emptying the stack, raises a flag that the loop tests. Nothing runs once it is raised, so a
 * `return` can wait until after the loop.
 */
function withoutExits(program: Program, stack: string, { loop, guards, body }: StackLoop): Sequence | undefined {
  const exits = exitsOf(body);
  const clears = usesOf(body, stack).filter((use) => use.kind === "clear");
  if (exits.length + clears.length + findOwn(body, "label").length === 0) return undefined;
  for (const clear of clears) checkNothingPushedAfter(loop, clear, stack);

  const inner = boundNames(body);
  const canWait = (exit: Statement): boolean =>
    effectsOf(program).isPure(exit) && ![...freeNames(exit)].some((name) => inner.has(name));
  const temporaries: string[] = [];
  const ways: { flag: string; exit?: Statement }[] = [];
  const raise = (exit?: Statement): Statement => {
    let way = ways.find((known) => sameTree(known.exit, exit));
    if (!way) ways.push((way = { flag: freshName("done"), exit }));
    return assign(way.flag, boolean(true));
  };
  const leave = (exit: Statement): Sequence => {
    if (exit.kind !== "return" || canWait(exit)) return [raise(exit)];
    if (exit.values.some((value) => !isOneScalar(program, value)))
      refuse("this leaves the loop with values that cannot be kept", exit);
    const kept = exit.values.map(() => freshName("r"));
    temporaries.push(...kept);
    return [build.assignAll(kept, exit.values), raise(build.returns(kept.map(variable)))];
  };
  const flagged = rewrite(leavingAtEnd(body, exits, leave), {
    statement: (node) => (node.kind === "clear" && node.name === stack ? raise() : undefined),
  });
  const flags = ways.map(({ flag }) => flag);
  const test = conjunction([...flags.map((flag) => not(variable(flag))), hasItems(stack), ...guards]);
  return declaring([...flags, ...temporaries].map(scalar), [
    ...flags.map((flag) => assign(flag, boolean(false))),
    whileDo(test, withoutLabels(flagged)),
    ...ways.map(({ flag, exit }) => build.ifThen(variable(flag), [exit ?? { kind: "clear", name: stack }])),
  ]);
}

function isOneScalar(program: Program, value: Expression): boolean {
  if (value.kind === "call") return typesOf(program).ofResults(value.name).length === 1;
  return value.kind !== "variable" || !isArray(bindingsOf(program).get(value.name));
}

function checkNothingPushedAfter(loop: Statement, clear: Node, stack: string): void {
  const isFollowed = positionsOf(loop, clear).some(
    ({ parent, sequence, index }) =>
      pushes(sequence.slice(index + 1), stack) || (parent !== loop && isLoop(parent) && pushes(parent, stack)),
  );
  if (isFollowed || findOwn(loop, "label").length > 0)
    refuse(`${stack} is emptied here and may then be pushed on again`, clear);
}
