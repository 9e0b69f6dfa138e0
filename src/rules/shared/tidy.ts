/** Makes a rule's result read as a person would write it. Nothing here needs more than effects and liveness. */
import { effectsOf } from "../../analysis/effects.js";
import { livenessOf } from "../../analysis/liveness.js";
import { declaring } from "../../syntax/build.js";
import { isFresh } from "../../syntax/names.js";
import { findAll, findOwn, mapChildren, rewrite, walk } from "../../syntax/traverse.js";
import type { Assignment, Declaration, Node, Program, Routine, Sequence, Statement } from "../../syntax/tree.js";
import { propagateOnce } from "./propagation.js";
import { keepingPairs, tidyStructure } from "./structure.js";

type NameTest = (name: string) => boolean;

/** Only the variables for which `isMine` holds are propagated, dropped or declared elsewhere. */
export function tidy(program: Program, isMine: NameTest = isFresh): Program {
  let current = withScalarsHoisted(unshared(program), isMine);
  for (;;) {
    const shaped = tidyStructure(current);
    const next =
      shaped === current ? (withoutDeadAssignments(current, isMine) ?? propagateOnce(current, isMine)) : shaped;
    if (!next) return current;
    current = next;
  }
}

/** A copy in which no node stands in two places, so that a node identifies a place. */
export function unshared<N extends Node>(node: N): N {
  return { ...mapChildren(node, unshared) };
}

function withoutDeadAssignments(program: Program, isMine: NameTest): Program | undefined {
  const assignments = findAll(program, "assign").filter(({ targets }) => targets.some(({ name }) => isMine(name)));
  if (assignments.length === 0) return undefined;
  const [effects, liveness, read] = [effectsOf(program), livenessOf(program), readForOthers(program)];
  const changes = new Map<Statement, Statement | Sequence>();
  for (const node of assignments) {
    const isNeeded = node.targets.map(
      ({ kind, name }) => kind !== "variable" || !isMine(name) || (read.has(name) && liveness.after(node).has(name)),
    );
    if (!isNeeded.includes(false) || !effects.isPure(node.values)) continue;
    if (node.targets.length === node.values.length) changes.set(node, keepingPairs(node, isNeeded));
    else if (!isNeeded.includes(true)) changes.set(node, []);
  }
  return changes.size === 0 ? undefined : rewrite(program, { statement: (_, original) => changes.get(original) });
}

/** The variables that are read for something other than their own next value. */
function readForOthers(program: Program): Set<string> {
  const effects = effectsOf(program);
  const read = new Set<string>();
  const isCounting = ({ targets, values }: Assignment): boolean =>
    targets.length === 1 && targets[0].kind === "variable" && effects.isPure(values);
  walk(program, (node, parent) => {
    if (node.kind === "assign" && isCounting(node)) {
      for (const { name } of findAll(node.values, "variable")) if (name !== node.targets[0].name) read.add(name);
      return false;
    }
    if (node.kind === "variable" && !(parent?.kind === "assign" && parent.targets.includes(node))) read.add(node.name);
    return true;
  });
  return read;
}

/** A routine declares its scalars at its head, and the algorithm need not declare those that a rule made. */
function withScalarsHoisted(program: Program, isMine: NameTest): Program {
  const without = (body: Sequence, gone: readonly Declaration[]): Sequence =>
    rewrite(body, { declaration: (node) => (gone.includes(node) ? [] : undefined) });
  const hoisted = (routine: Routine): Routine => {
    const scalars = findOwn(routine.body, "scalar").filter(({ name }) => isMine(name));
    const body = without(routine.body, scalars);
    const [first] = body;
    if (body.length !== 1 || first.kind !== "block") return { ...routine, body: declaring(scalars, body) };
    return { ...routine, body: [{ ...first, declarations: [...scalars, ...first.declarations] }] };
  };
  const body = rewrite(program.body, { declaration: (node) => (node.kind === "routine" ? hoisted(node) : undefined) });
  return {
    ...program,
    body: without(
      body,
      findOwn(body, "scalar").filter(({ name }) => isFresh(name) && isMine(name)),
    ),
  };
}
