/** Equality of programs up to renaming. */
import { bindingsOf } from "../../syntax/bindings.js";
import { rename } from "../../syntax/names.js";
import { mapNodes, sameTree, walk } from "../../syntax/traverse.js";
import type { Node, Program } from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";

/** Numbers the names in the order of their first use, so that the order of declarations plays no part. */
function numberNames(program: Program): Map<string, number> {
  const bindings = bindingsOf(program);
  const numbers = new Map<string, number>();
  const pending: Node[] = [program];
  const unused: string[] = [];
  const meet = (name: string): void => {
    if (numbers.has(name)) return;
    numbers.set(name, numbers.size);
    const { binder, block } = bindings.get(name) ?? {};
    if (binder && block) pending.push(binder);
  };
  for (let i = 0; i < pending.length; i++) {
    walk(pending[i], (node) => {
      const isDeclared = "name" in node && node !== pending[i] && bindings.get(node.name)?.binder === node;
      if (isDeclared && bindings.get(node.name)?.block) return !unused.push(node.name);
      if ("name" in node && node.kind !== "program") meet(node.name);
      return true;
    });
    while (i === pending.length - 1 && unused.length > 0) meet(unused.shift()!);
  }
  return numbers;
}

function canonical(program: Program): Program {
  const types = typesOf(program);
  const numbers = numberNames(program);
  const ordered = mapNodes(program, (node) => {
    if (node.kind === "block") {
      return {
        ...node,
        declarations: node.declarations.toSorted((a, b) => numbers.get(a.name)! - numbers.get(b.name)!),
      };
    }
    const isTyped = node.kind === "input" || node.kind === "parameter" || node.kind === "array";
    return isTyped ? { ...node, type: types.ofName(node.name) } : node;
  });
  const renaming = new Map([...numbers].map(([name, number]) => [name, String(number)]));
  return { ...rename(ordered, renaming), name: "" };
}

/** Do they differ only in names, in the order of declarations and in which inferred types are written? */
export const sameUpToRenaming = (a: Program, b: Program): boolean => sameTree(canonical(a), canonical(b));
