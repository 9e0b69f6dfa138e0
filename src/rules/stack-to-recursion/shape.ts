/** Finds `A; while G and S not empty do begin z ⇐ S; B end` in its various spellings, or says what is not so. */
import { type Position, positionsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { livenessOf } from "../../analysis/liveness.js";
import { not, operandsOf } from "../../syntax/build.js";
import { type Code, contains, findAll, findOwn, isLoop, sameTree } from "../../syntax/traverse.js";
import type { Expression, Loop, Node, Pop, Program, Sequence } from "../../syntax/tree.js";
import { refuse } from "../rule.js";

export interface StackLoop {
  readonly loop: Loop;
  readonly position: Position;
  readonly pop: Pop;
  /** The loop goes on while these hold and the stack has items. */
  readonly guards: readonly Expression[];
  /** The pop and B. */
  readonly body: Sequence;
}

export const isPushOn =
  (stack: string) =>
  (node: Node): boolean =>
    node.kind === "push" && node.name === stack;

export const pushes = (code: Code, stack: string): boolean => contains(code, isPushOn(stack));

export const usesOf = (code: Code, stack: string): Node[] =>
  findAll(code, "push", "pop", "clear", "empty").filter(({ name }) => name === stack);

export function findStackLoop(program: Program, declaration: Node & { name: string }): StackLoop {
  const stack = declaration.name;
  const pops = findAll(program, "pop").filter(({ name }) => name === stack);
  if (pops.length === 0) refuse(`${stack} is never popped`, declaration);
  if (pops.length > 1) refuse(`${stack} is popped in more than one place, so an item is no single obligation`, pops[1]);
  const [pop] = pops;
  const positions = positionsOf(program, pop);
  const depth = positions.findLastIndex(({ parent }) => parent.kind !== "block");
  const loop = positions[depth].parent;
  if (!isLoop(loop) || loop.kind === "for" || (loop.kind === "guardedLoop" && loop.arms.length > 1)) {
    refuse(`${stack} is not popped once in every turn of a loop that runs until it is empty`, pop);
  }
  const earlier = positions.slice(depth).flatMap(({ sequence, index }) => sequence.slice(0, index));
  const [early] = [...usesOf(earlier, stack), ...findOwn(earlier, "goto", "return", "label")];
  if (early) refuse(`this comes before the pop, which must be the first thing that the loop does with ${stack}`, early);

  const test = loop.kind === "guardedLoop" ? loop.arms[0].test : loop.kind === "while" ? loop.test : not(loop.test);
  const parts = conjuncts(test);
  const guards = parts.filter((part) => !sameTree(part, { kind: "empty", name: stack, negated: true }));
  if (guards.length === parts.length) refuse(`the loop's test does not require that ${stack} is not empty`, test);
  const [stray] = usesOf(guards, stack);
  if (stray) refuse(`the loop's test looks at ${stack} in a second way`, stray);
  const effects = effectsOf(program);
  const impure = guards.find((guard) => !effects.isPure(guard));
  if (impure) refuse("the loop's test has an effect", impure);
  return { loop, position: positions[depth - 1], pop, guards, body: positions[depth].sequence };
}

function conjuncts(test: Expression): Expression[] {
  const pushed = test.kind === "unary" && test.operator === "not" ? not(test.operand) : test;
  const parts = operandsOf(pushed, "and");
  return parts.length === 1 ? parts : parts.flatMap(conjuncts);
}

/** A: the statements before the loop from the first push on. Every other push must be in the loop. */
export function loadingOf(program: Program, stack: string, { loop, position, body, pop, guards }: StackLoop): Sequence {
  const before = position.sequence.slice(0, position.index);
  const cleared = before.findLastIndex((statement) => statement.kind === "clear" && statement.name === stack);
  const first = before.findIndex((statement, i) => i > cleared && pushes(statement, stack));
  const loading = first < 0 ? [] : before.slice(first);
  const region = [...loading, ...body];

  const inside = new Set(usesOf(region, stack));
  const outside = usesOf(program, stack).find((use) => use.kind === "push" && !inside.has(use));
  if (outside)
    refuse(
      `this push is neither in the loop nor among the statements just before it, so ${stack} may not be empty there`,
      outside,
    );
  const other = [...inside].find((use) => use !== pop && use.kind !== "push");
  if (other) refuse(`${stack} is ${other.kind === "clear" ? "emptied" : "tested"} here, while items wait on it`, other);
  const effects = effectsOf(program);
  for (const call of findAll([...region, ...guards], "call", "invoke")) {
    const { reads, writes } = effects.of(call);
    if (reads.has(stack) || writes.has(stack)) refuse(`this call uses ${stack}`, call);
  }
  const liveness = livenessOf(program);
  if (guards.length > 0 && liveness.after(loop).has(stack)) {
    refuse(`items that the loop leaves on ${stack} may be read later`, guards[0]);
  }
  const [jump] = findOwn(loading, "goto", "label", "return");
  if (jump) refuse(`this may jump while items wait on ${stack}`, jump);
  return loading;
}
