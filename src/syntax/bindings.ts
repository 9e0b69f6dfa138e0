/** What each name of a resolved program stands for. */
import { namesIn } from "./names.js";
import { children } from "./traverse.js";
import type * as T from "./tree.js";

export type Binder = T.Input | T.Declaration | T.Parameter | T.For | T.Quantifier;

export interface Binding {
  readonly name: string;
  /** The binder's kind; `size` for a name that an input's length fixes, `global` for an undeclared variable. */
  readonly kind: Binder["kind"] | "size" | "global";
  readonly binder?: Binder;
  /** The block that declares it. */
  readonly block?: T.Block;
  /** The routine of which each call has its own. */
  readonly owner?: T.Routine;
}

const cache = new WeakMap<T.Program, ReadonlyMap<string, Binding>>();

export function bindingsOf(program: T.Program): ReadonlyMap<string, Binding> {
  let bindings = cache.get(program);
  if (!bindings) cache.set(program, (bindings = collectBindings(program)));
  return bindings;
}

function collectBindings(program: T.Program): Map<string, Binding> {
  const bindings = new Map<string, Binding>();
  for (const name of namesIn(program.inputs)) bindings.set(name, { name, kind: "size" });
  const visit = (node: T.Node, owner: T.Routine | undefined, parent?: T.Node): void => {
    switch (node.kind) {
      case "input":
      case "scalar":
      case "array":
      case "stack":
      case "routine":
      case "parameter":
      case "for":
      case "quantifier": {
        const block = parent?.kind === "block" && node.kind !== "for" ? parent : undefined;
        bindings.set(node.name, { name: node.name, kind: node.kind, binder: node, block, owner });
        break;
      }
      case "variable":
        if (!bindings.has(node.name)) bindings.set(node.name, { name: node.name, kind: "global" });
        break;
      default:
    }
    for (const child of children(node)) visit(child, node.kind === "routine" ? node : owner, node);
  };
  visit(program, undefined);
  return bindings;
}

export function routineNamed(program: T.Program, name: string): T.Routine {
  const binder = bindingsOf(program).get(name)?.binder;
  if (binder?.kind !== "routine") throw new Error(`${name} is not a routine`);
  return binder;
}

/** Is it a whole array: an input, a declared one or a parameter? */
export function isArray(binding: Binding | undefined): boolean {
  const binder = binding?.binder;
  if (binder?.kind === "input") return binder.range !== undefined;
  return binder?.kind === "parameter" ? binder.isArray : binder?.kind === "array";
}

/** Is it an input or a size, and so the same throughout a run? */
export const isConstant = (binding: Binding | undefined): boolean =>
  binding?.kind === "input" || binding?.kind === "size";
