/**
 * Unique names. Resolving a program gives `k#3` to a binding whose name `k` is already taken by another, and a rule
 * makes `k#?7` for a binding of its own. Printing chooses readable names again, and so is where capture is avoided.
 * The algorithm's inputs, sizes and undeclared variables keep their plain names.
 */
import { type Code, mapNodes, walk } from "./traverse.js";
import type { Expression, Node } from "./tree.js";

let serial = 0;

/** The name as it was written or suggested. */
export const sourceName = (name: string): string => name.split("#", 1)[0];

/** A name that nothing has yet. It prints as `suggestion` unless that is visible there already. */
export const freshName = (suggestion: string): string => `${sourceName(suggestion)}#?${++serial}`;

export const isFresh = (name: string): boolean => name.includes("#?");

const BINDERS = new Set<Node["kind"]>([
  "scalar",
  "array",
  "stack",
  "routine",
  "parameter",
  "for",
  "quantifier",
  "label",
]);

/** The names that the code itself binds, labels included. */
export function boundNames(code: Code): Set<string> {
  const names = new Set<string>();
  walk(code, (node) => {
    if (BINDERS.has(node.kind) && "name" in node) names.add(node.name);
  });
  return names;
}

/** Every name that stands in the code, bound there or not. */
export function namesIn(code: Code): Set<string> {
  const names = new Set<string>();
  walk(code, (node) => {
    if ("name" in node && node.kind !== "program") names.add(node.name);
  });
  return names;
}

/** The names that the code uses and does not bind. */
export function freeNames(code: Code): Set<string> {
  const names = namesIn(code);
  for (const name of boundNames(code)) names.delete(name);
  return names;
}

export function rename<C extends Code>(code: C, renaming: ReadonlyMap<string, string>): C {
  return mapNodes(code, (node) => {
    const name = "name" in node && node.kind !== "program" ? renaming.get(node.name) : undefined;
    return name === undefined ? node : ({ ...node, name } as Node);
  });
}

/** A copy with bindings of its own, to stand beside the original. */
export function freshen<C extends Code>(code: C): C {
  return rename(code, new Map([...boundNames(code)].map((name) => [name, freshName(name)])));
}

/** Puts expressions for variables that the code only reads. */
export function substitute(code: Expression, values: ReadonlyMap<string, Expression>): Expression;
export function substitute<C extends Code>(code: C, values: ReadonlyMap<string, Expression>): C;
export function substitute(code: Code, values: ReadonlyMap<string, Expression>): Code {
  return mapNodes(code, (node) => {
    const value = node.kind === "variable" ? values.get(node.name) : undefined;
    return value ? freshen(value) : node;
  });
}

/** A name that nothing has yet, and that prints as `name` even where it hides another. */
export const shadowName = (name: string): string => `${sourceName(name)}#s${++serial}`;
