/** Where a table is used, relative to the loop that sweeps over it. */
import { exitsOf, positionsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { bindingsOf } from "../../syntax/bindings.js";
import { sourceName } from "../../syntax/names.js";
import { type Code, contains, findAll, isLoop } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { refuse } from "../rule.js";

export interface Access {
  readonly node: T.Index;
  readonly when: "before" | "during" | "after";
  readonly isWrite: boolean;
}

export interface Sweep {
  readonly table: T.ArrayDeclaration;
  readonly block: T.Block;
  readonly loop: T.For;
  readonly accesses: readonly Access[];
  /** Does the table hold anything when the loop starts? */
  readonly isPrepared: boolean;
}

const entriesIn = (code: Code, table: string): T.Index[] => findAll(code, "index").filter(({ name }) => name === table);

const targetsIn = (code: Code): T.Place[] => findAll(code, "assign", "pop").flatMap(({ targets }) => targets);

/** The `for` loops that write the table and lie in no other loop, last first. */
export function fillingLoops(program: T.Program, table: T.ArrayDeclaration): T.For[] {
  const block = bindingsOf(program).get(table.name)!.block!;
  return findAll(block.body, "for")
    .filter((loop) => targetsIn(loop).some(({ name }) => name === table.name))
    .filter((loop) => !positionsOf(block, loop).some(({ parent }) => isLoop(parent) || parent.kind === "routine"))
    .reverse();
}

export function sweepOf(program: T.Program, table: T.ArrayDeclaration, loop: T.For): Sweep {
  const block = bindingsOf(program).get(table.name)!.block!;
  const name = sourceName(table.name);
  const whole = findAll(block, "variable").find((use) => use.name === table.name);
  if (whole) refuse(`${name} is used as a whole`, whole);
  const [inRoutine] = entriesIn(findAll(block, "routine"), table.name);
  if (inRoutine) refuse(`${name} is used in a routine, and so in no known order`, inRoutine);
  if (!effectsOf(program).isPure(table)) refuse(`making ${name} has effects`, table);

  const positions = positionsOf(block, loop);
  const jump =
    exitsOf(loop).find(({ kind }) => kind === "goto") ??
    positions.flatMap(({ sequence }) => sequence).find(({ kind }) => kind === "label");
  if (jump) refuse(`a jump may skip, leave or repeat the loop that fills ${name}`, jump);

  const during = new Set(entriesIn(loop.body, table.name));
  const later = positions.flatMap(({ sequence, index }) => sequence.slice(index + 1));
  const after = new Set(entriesIn(later, table.name));
  const written = new Set<T.Place>(targetsIn(block));
  const accesses = entriesIn(block, table.name).map((node): Access => {
    const when = during.has(node) ? "during" : after.has(node) ? "after" : "before";
    if (when === "after" && written.has(node)) refuse(`${name} is written again after the loop`, node);
    return { node, when, isWrite: written.has(node) };
  });

  const early = accesses.find(({ when }) => when === "before");
  const isPrepared = early !== undefined || table.fill !== undefined;
  if (isPrepared && positions.some(({ parent }) => parent.kind !== "block")) {
    refuse(`${name} is given values before a loop that may be skipped`, loop);
  }
  const [inDeclaration] = entriesIn(block.declarations, table.name);
  if (inDeclaration) refuse(`${name} is read by a declaration`, inDeclaration);
  if (early && !isSettled(program, block, loop.from)) {
    refuse(`${name} is used before it is known where the loop starts`, early.node);
  }
  return { table, block, loop, accesses, isPrepared };
}

/** Is it plain arithmetic, with one value throughout the block? */
export function isSettled(program: T.Program, block: T.Block, expression: T.Expression): boolean {
  const mayFault = (node: T.Node): boolean =>
    node.kind === "index" ||
    node.kind === "call" ||
    (node.kind === "binary" && (node.operator === "div" || node.operator === "mod"));
  const effects = effectsOf(program);
  return (
    !contains(expression, mayFault) &&
    effects.interference([...block.declarations, ...block.body], expression) === undefined &&
    [...effects.of(expression).reads.keys()].every((name) => !contains(block, (node) => binds(node, name)))
  );
}

const binds = (node: T.Node, name: string): boolean =>
  (node.kind === "scalar" || node.kind === "stack") && node.name === name;
