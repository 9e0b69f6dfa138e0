/** Notes, lemmas and routines' contracts speak of the old program. A new one keeps only those that must still be true. */
import { bindingsOf, isConstant } from "../syntax/bindings.js";
import { freeNames } from "../syntax/names.js";
import { findAll, isLoop, mapChildren, sameTree } from "../syntax/traverse.js";
import type { Code } from "../syntax/traverse.js";
import type { Node, Program } from "../syntax/tree.js";

export function withoutStaleAnnotations(old: Program, next: Program): Program {
  const [before, bindings] = [bindingsOf(old), bindingsOf(next)];
  const lemmas = new Set(findAll([old, next], "routine").flatMap(({ role, name }) => (role === "lemma" ? [name] : [])));
  const isSelfContained = (node: Node): boolean =>
    node.kind === "routine" &&
    sameTree(node, before.get(node.name)?.binder) &&
    [...freeNames(node)].every((name) => isConstant(bindings.get(name))) &&
    findAll(node, "routine").length === 1;
  const visit = (node: Node): Code => {
    if ((node.kind === "routine" || node.kind === "invoke") && lemmas.has(node.name)) return [];
    if (isSelfContained(node)) return node;
    const inner = mapChildren(node, visit);
    if (inner.kind === "routine" && inner.contracts.length > 0) return { ...inner, contracts: [] };
    return isLoop(inner) && inner.notes.length > 0 ? { ...inner, notes: [] } : inner;
  };
  return mapChildren(next, visit);
}
