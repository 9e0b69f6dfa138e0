/** Which loops and routines of two programs may run in step. A wrong pair only fails to be proved. */
import { sourceName } from "../../syntax/names.js";
import { findAll, walk } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { surroundingsOf } from "../inference/surroundings.js";
import { keyOf } from "../keys.js";
import type { Point } from "../symbolic/machine.js";
import { routinesOf } from "../symbolic/routines.js";

export interface Pair {
  readonly old: Point;
  readonly next: Point;
}

export function pairsOf(old: T.Program, next: T.Program): Pair[] {
  const routines: Pair[] = [];
  for (const byName of [true, false]) {
    for (const routine of recursionsOf(old)) {
      const twin = recursionsOf(next).find(
        (other) =>
          !routines.some((pair) => pair.old === routine || pair.next === other) &&
          (!byName || sourceName(other.name) === sourceName(routine.name)) &&
          signatureOf(old, routine) === signatureOf(next, other),
      );
      if (twin) routines.push({ old: routine, next: twin });
    }
  }
  return [...align(loopsOf(old), loopsOf(next)), ...routines];
}

/** The pairs, in order, with the greatest total likeness. */
function align(olds: readonly Point[], nexts: readonly Point[]): Pair[] {
  const [left, right] = [olds.map(wordsOf), nexts.map(wordsOf)];
  let row = [...nexts, undefined].map(() => ({ score: 0, pairs: [] as Pair[] }));
  olds.forEach((old, i) => {
    const above = row;
    row = [above[0]];
    nexts.forEach((next, k) => {
      const paired = { score: above[k].score + likeness(left[i], right[k]), pairs: [...above[k].pairs, { old, next }] };
      row.push([above[k + 1], row[k]].reduce((best, other) => (other.score > best.score ? other : best), paired));
    });
  });
  return row.at(-1)!.pairs;
}

function wordsOf(loop: Point): Set<string> {
  const words = new Set<string>();
  walk(loop, (node) => {
    words.add(`${node.kind} ${"name" in node ? sourceName(node.name) : "operator" in node ? node.operator : ""}`);
    return node.kind !== "note";
  });
  return words;
}

/** Above 0 for any two loops, and 1 for two with the same words. */
function likeness(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  return (1 + [...a].filter((word) => b.has(word)).length) / (1 + new Set([...a, ...b]).size);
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
  return [...routines.all.values()].filter(
    (r) =>
      r.role !== "lemma" && routines.isRecursive(r) && routines.isDeterministic(r) && !routines.inFormulas.has(r.name),
  );
}

function signatureOf(program: T.Program, routine: T.Routine): string {
  const types = typesOf(program);
  return keyOf([
    routine.parameters.map(({ name, isArray }) => [types.ofName(name), isArray]),
    types.ofResults(routine.name),
  ]);
}
