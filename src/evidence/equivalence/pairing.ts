/** Which loops and routines of two programs may run in step. A wrong pair only fails to be proved. */
import { diffArrays } from "diff";
import { sourceName } from "../../syntax/names.js";
import { findAll, mapNodes } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { surroundingsOf } from "../inference/surroundings.js";
import { keyOf } from "../inference/templates.js";
import type { Point } from "../symbolic/machine.js";
import { routinesOf } from "../symbolic/routines.js";

export interface Pair {
  readonly old: Point;
  readonly next: Point;
}

export function pairsOf(old: T.Program, next: T.Program): Pair[] {
  const routines = align(recursionsOf(old), recursionsOf(next), (routine) => sourceName(routine.name));
  const fitting = routines.filter((pair) => signatureOf(old, pair.old) === signatureOf(next, pair.next));
  return [...align(loopsOf(old), loopsOf(next), headerOf), ...fitting];
}

/** Pairs in order: first those that look alike, then those between them. */
function align<P extends Point>(olds: P[], nexts: P[], looks: (point: P) => string): { old: P; next: P }[] {
  if (olds.length === nexts.length && olds.every((point) => point.kind !== "routine")) {
    return olds.map((old, i) => ({ old, next: nexts[i] }));
  }
  const pairs: { old: P; next: P }[] = [];
  let [removed, added]: P[][] = [[], []];
  // New code, such as the filling of a table, tends to come before the code that it serves.
  const zip = (left: P[], right: P[]): void => {
    for (let i = Math.min(left.length, right.length); i > 0; i--)
      pairs.push({ old: left.at(-i)!, next: right.at(-i)! });
  };
  const [left, right] = [[...olds], [...nexts]];
  for (const change of diffArrays(olds.map(looks), nexts.map(looks))) {
    if (change.removed) removed = left.splice(0, change.count);
    else if (change.added) added = right.splice(0, change.count);
    else {
      zip(removed, added);
      zip(left.splice(0, change.count), right.splice(0, change.count));
      [removed, added] = [[], []];
    }
  }
  zip(removed, added);
  return pairs;
}

function loopsOf(program: T.Program): Point[] {
  const lemmas = findAll(program, "routine").filter(({ role }) => role === "lemma");
  const ghosts = new Set<T.Node>(findAll(lemmas, "while", "repeat", "for", "guardedLoop", "label"));
  const points = new Set<T.Node>(surroundingsOf(program).map(({ point }) => point));
  return findAll(program, "while", "repeat", "for", "guardedLoop", "label").filter(
    (node) => points.has(node) && !ghosts.has(node),
  );
}

/** A function that formulas use is left alone: they need its own contract. */
function recursionsOf(program: T.Program): T.Routine[] {
  const routines = routinesOf(program);
  return [...routines.all.values()]
    .filter(
      (r) =>
        r.role !== "lemma" &&
        routines.isRecursive(r) &&
        routines.isDeterministic(r) &&
        !routines.inFormulas.has(r.name),
    )
    .toSorted((a, b) => Number(a.role === "function") - Number(b.role === "function"));
}

function signatureOf(program: T.Program, routine: T.Routine): string {
  const types = typesOf(program);
  return keyOf([
    routine.parameters.map(({ name, isArray }) => [types.ofName(name), isArray]),
    types.ofResults(routine.name),
  ]);
}

function headerOf(loop: Point): string {
  const parts =
    "arms" in loop
      ? loop.arms.map(({ test }) => test)
      : "test" in loop
        ? [loop.test]
        : "from" in loop
          ? [loop.from, loop.to]
          : [];
  return keyOf(mapNodes(parts, (node) => ("name" in node ? { ...node, name: sourceName(node.name) } : node)));
}
