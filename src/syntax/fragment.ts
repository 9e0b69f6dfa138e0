/** Code that is written apart from a program, to stand at some place in it. */
import { bindingsOf } from "./bindings.js";
import { freshName, namesIn, sourceName } from "./names.js";
import { printedNames } from "./readable.js";
import { type Meaning, resolveIn } from "./resolve.js";
import { type Bound, mapScoped, Scope } from "./scopes.js";
import { type Code, findAll, isDeclaration } from "./traverse.js";
import type * as T from "./tree.js";

/** The names that are visible at a node, spelt as the printed program has them. */
function scopeAt(program: T.Program, place: T.Node): Scope<Meaning> {
  const printed = printedNames(program);
  const spelling = (name: string): string => printed.get(name) ?? sourceName(name);
  const outermost = new Scope<Meaning>();
  for (const { name, kind } of bindingsOf(program).values()) {
    if (kind === "input" || kind === "size" || kind === "global") {
      outermost.names.set(spelling(name), { name, kind: kind === "global" ? kind : "input" });
    }
  }
  let found: Scope<Meaning> | undefined;
  mapScoped(program, outermost, {
    bind(scope, binders: readonly Bound[]) {
      for (const binder of binders) scope.tableFor(binder).set(spelling(binder.name), binder);
    },
    leave(node, scope, original) {
      if (original === place) found = scope.opener === place ? scope.parent : scope;
      return node;
    },
  });
  if (!found) throw new Error("the place is not in the program");
  return found;
}

/**
 * Resolves a parsed expression, sequence or list of declarations as if it stood where the node `place` does. Its own
 * bindings get names that the program lacks. `checkProgram` checks the program that it ends up in.
 */
export function resolveFragment<C extends Code>(fragment: C, program: T.Program, place: T.Node): C {
  const [scope, taken] = [scopeAt(program, place), namesIn(program)];
  // An undeclared variable would keep its plain name, which a binding that is not visible here may have.
  for (const { name } of findAll(fragment, "variable", "push")) {
    if (taken.has(name) && !scope.find(name))
      scope
        .chain()
        .at(-1)!
        .names.set(name, { name: freshName(name), kind: "global" });
  }
  const nodes = ([] as T.Node[]).concat(fragment);
  if (nodes.length === 0 || !nodes.every(isDeclaration)) return resolveIn(fragment, scope, taken);
  const { declarations } = resolveIn<T.Block>({ kind: "block", declarations: nodes, body: [] }, scope, taken);
  return (Array.isArray(fragment) ? declarations : declarations[0]) as C;
}
