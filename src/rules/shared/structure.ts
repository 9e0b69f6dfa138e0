/** Tidies statements by their shape: empty and decided branches, needless jumps, code after a jump, unused names. */
import { exitsOf, fallsThrough, isBranching, jumpsTo, mapEnds } from "../../analysis/control.js";
import { type EffectAnalysis, effectsOf } from "../../analysis/effects.js";
import { ifThen, not } from "../../syntax/build.js";
import { type Code, findAll, mapSequences, rewrite, sameTree, sequencesOf, walk } from "../../syntax/traverse.js";
import type { Assignment, If, Program, Sequence, Statement } from "../../syntax/tree.js";
import { simplifyNode } from "./algebra.js";

export function tidyStructure(program: Program): Program {
  const effects = effectsOf(program);
  const body = rewrite(program.body, {
    expression: simplifyNode,
    statement: (statement) => tidyStatement(statement, effects),
    sequence: tidySequence,
  });
  return withoutUnusedDeclarations(body === program.body ? program : { ...program, body });
}

function tidyStatement(node: Statement, effects: EffectAnalysis): Statement | Sequence {
  switch (node.kind) {
    case "skip":
      return [];
    case "block":
      return node.declarations.length === 0 ? node.body : node;
    case "assign":
      return withoutIdentities(node);
    case "if":
      return tidyIf(node, effects);
    case "while":
      return node.test.kind === "boolean" && !node.test.value ? [] : node;
    case "repeat":
      return node.test.kind === "boolean" && node.test.value ? node.body : node;
    case "for":
      return node.body.length === 0 && effects.isPure(node) ? [] : node;
    case "assert":
      return node.test.kind === "boolean" && node.test.value ? [] : node;
    case "guardedIf":
    case "guardedLoop": {
      const arms = node.arms.filter(({ test }) => test.kind !== "boolean" || test.value);
      if (arms.length === 0) return node.kind === "guardedLoop" ? [] : node;
      if (node.kind === "guardedIf" && arms[0].test.kind === "boolean") return arms[0].body;
      return arms.length < node.arms.length ? { ...node, arms } : node;
    }
    default:
      return node;
  }
}

function tidyIf(node: If, effects: EffectAnalysis): Statement | Sequence {
  const { test, consequent, alternative } = node;
  if (test.kind === "boolean") return test.value ? consequent : alternative;
  if (sameTree(consequent, alternative) && effects.isPure(test)) return consequent;
  return consequent.length === 0 && alternative.length > 0 ? ifThen(not(test), alternative) : node;
}

function withoutIdentities(node: Assignment): Statement | Sequence {
  if (node.targets.length !== node.values.length) return node;
  const isOnlyWrite = (name: string): boolean => node.targets.filter((target) => target.name === name).length === 1;
  const changes = node.targets.map(
    (to, i) => to.kind !== "variable" || !sameTree(to, node.values[i]) || !isOnlyWrite(to.name),
  );
  // A call among the values might write the variable, which the assignment would then put back.
  if (!changes.includes(false) || findAll(node, "call").length > 0) return node;
  return keepingPairs(node, changes);
}

export function keepingPairs(node: Assignment, keep: readonly boolean[]): Statement | Sequence {
  const targets = node.targets.filter((_, i) => keep[i]);
  return targets.length === 0 ? [] : { ...node, targets, values: node.values.filter((_, i) => keep[i]) };
}

function tidySequence(original: Sequence): Sequence {
  let sequence = withoutDeadCode(original);
  for (const label of sequence.filter((statement) => statement.kind === "label")) {
    const position = sequence.indexOf(label);
    const before = fallingInto(sequence.slice(0, position), label.name);
    const changed = [...before, ...sequence.slice(position)];
    if (jumpsTo(changed, label.name).length === 0) sequence = changed.filter((statement) => statement !== label);
    else if (!sameTree(changed, sequence)) sequence = changed;
  }
  return sequence;
}

function withoutDeadCode(sequence: Sequence): Sequence {
  let reached = true;
  const live = sequence.filter((statement) => {
    reached ||= statement.kind === "label";
    const keep = reached;
    reached &&= fallsThrough([statement]);
    return keep;
  });
  return live.length === sequence.length ? sequence : live;
}

/** The code before a label, with no jump to it where control could fall through instead. */
export function fallingInto(sequence: Sequence, label: string): Sequence {
  if (jumpsTo(sequence, label).length === 0) return sequence;
  const nested = withRestInside(sequence, (statement) => jumpsTo(statement, label).length > 0);
  const last = nested.at(-1)!;
  if (last.kind === "goto" && last.name === label) return nested.slice(0, -1);
  if (!isBranching(last)) return nested;
  return [...nested.slice(0, -1), mapSequences(last, (branch) => fallingInto(branch, label))];
}

/** `if c then goto L; s` is `if c then goto L else s`: what follows a branching with one open end moves into that end. */
export function withRestInside(sequence: Sequence, isWorthIt: (statement: Statement) => boolean): Sequence {
  const position = sequence.findIndex(
    (statement, i) =>
      i < sequence.length - 1 &&
      isBranching(statement) &&
      exitsOf(statement).length > 0 &&
      isWorthIt(statement) &&
      openEnds([statement]) === 1 &&
      !sequence.slice(i).some((later) => later.kind === "label"),
  );
  if (position < 0) return sequence;
  const rest = sequence.slice(position + 1);
  return mapEnds(sequence.slice(0, position + 1), (end) => (fallsThrough(end) ? [...end, ...rest] : end));
}

function openEnds(sequence: Sequence): number {
  const last = sequence.at(-1);
  if (!last || !isBranching(last)) return fallsThrough(sequence) ? 1 : 0;
  return sequencesOf(last).reduce((count, branch) => count + openEnds(branch), 0);
}

function withoutUnusedDeclarations(program: Program): Program {
  const effects = effectsOf(program);
  const routines = new Map(findAll(program, "routine").map((routine) => [routine.name, routine]));
  const used = new Set<string>();
  const use = (name: string): void => {
    if (used.has(name)) return;
    used.add(name);
    const routine = routines.get(name);
    if (routine) scan([...routine.contracts, ...routine.body]);
  };
  const scan = (code: Code): void =>
    walk(code, (node) => {
      if (node.kind === "routine" && node.role === "lemma") use(node.name);
      if (node.kind === "routine" || node.kind === "scalar" || node.kind === "stack") return false;
      if (node.kind === "array" ? !effects.isPure(node) : "name" in node) use((node as { name: string }).name);
      return true;
    });
  scan(program.body);
  return rewrite(program, { declaration: (declaration) => (used.has(declaration.name) ? undefined : []) });
}
