/** Checks that each name is used as what it is: a variable, an array, a stack or a routine. */
import { type Binding, bindingsOf, isArray, isConstant } from "./bindings.js";
import { InputError } from "./errors.js";
import { sourceName } from "./names.js";
import { walk } from "./traverse.js";
import type * as T from "./tree.js";
import { counted, quoted } from "./wording.js";

type Bindings = ReadonlyMap<string, Binding>;

function describe(binding: Binding | undefined): string {
  if (isArray(binding)) return "an array";
  if (binding?.binder?.kind === "routine") return `a ${binding.binder.role}`;
  return binding?.kind === "stack" ? "a stack" : "a variable";
}

function misused(use: T.Node & { name: string }, bindings: Bindings, wanted: string, hint?: string): InputError {
  return new InputError(`${quoted(use.name)} is ${describe(bindings.get(use.name))}, not ${wanted}`, use.span, hint);
}

function checkTarget(target: T.Expression, bindings: Bindings): void {
  if (target.kind !== "variable" && target.kind !== "index") {
    const name = "name" in target ? quoted(target.name) : "this";
    throw new InputError(`${name} cannot be assigned`, target.span, "a function gives its value by `return`");
  }
  const binding = bindings.get(target.name);
  const refuse = (what: string): never => {
    const message = `${quoted(target.name)} is ${what} and cannot be assigned`;
    throw new InputError(message, target.span, "copy it to a variable or an array of your own");
  };
  if (isConstant(binding)) refuse(binding?.kind === "size" ? "a bound of an input" : "an input");
  if (binding?.kind === "for") refuse("the variable of a `for` loop");
  if (binding?.kind === "parameter" && isArray(binding)) refuse("an input array");
}

function checkIndex(use: T.Index, bindings: Bindings): void {
  const binding = bindings.get(use.name);
  if (!isArray(binding)) {
    const hint =
      binding?.kind === "parameter" ? `declare the parameter as ${quoted(`${sourceName(use.name)}[]`)}` : undefined;
    throw misused(use, bindings, "an array", binding?.kind === "routine" ? "a call has round brackets" : hint);
  }
  const dimensions = binding?.binder?.kind === "array" ? binding.binder.bounds.length : 1;
  if (use.indices.length !== dimensions) {
    const message = `${quoted(use.name)} takes ${counted(dimensions, "index", "indices")}, not ${use.indices.length}`;
    throw new InputError(message, use.span);
  }
}

/** Gives the arguments that stand for whole arrays. */
function checkCall(use: T.Call | T.Invoke, bindings: Bindings): T.Expression[] {
  const binding = bindings.get(use.name);
  const routine = binding?.binder;
  if (routine?.kind !== "routine") {
    const hint = isArray(binding) ? "an entry of an array has square brackets" : undefined;
    throw misused(use, bindings, use.kind === "call" ? "a function" : "a procedure", hint);
  }
  if (use.kind === "call" && routine.role !== "function") {
    throw misused(use, bindings, "a function", "only a function has a value");
  }
  if (use.args.length !== routine.parameters.length) {
    const message = `${quoted(use.name)} takes ${counted(routine.parameters.length, "argument")}, not ${use.args.length}`;
    throw new InputError(message, use.span);
  }
  const arrays = use.args.filter((_, i) => routine.parameters[i].isArray);
  for (const argument of arrays) {
    const passed = argument.kind === "variable" ? bindings.get(argument.name) : undefined;
    if (!isArray(passed) || passed?.kind === "array") {
      const hint = passed?.kind === "array" ? "a routine can use a declared array directly, by its name" : undefined;
      throw new InputError(`${quoted(use.name)} needs an input array here`, argument.span, hint);
    }
  }
  return arrays;
}

function checkBuiltin({ builtin, args, span }: T.NodeOf<"builtin">): void {
  const takesOne = builtin === "abs" || builtin === "old";
  if (takesOne ? args.length !== 1 : args.length < 2) {
    throw new InputError(`\`${builtin}\` takes ${takesOne ? "1 argument" : "2 or more arguments"}`, span);
  }
}

/** Arrays are made in order, so the bounds and the filling of one cannot read it or a later one. */
function checkArrayOrder({ declarations }: T.Block): void {
  const arrays = declarations.filter((declaration) => declaration.kind === "array");
  const unmade = new Set(arrays.map(({ name }) => name));
  for (const array of arrays) {
    walk(array, (node) => {
      if (node.kind === "index" && unmade.has(node.name)) {
        throw new InputError(`${quoted(node.name)} is not made yet`, node.span, "declare it before this array");
      }
    });
    unmade.delete(array.name);
  }
}

export function checkUses(program: T.Program): void {
  const bindings = bindingsOf(program);
  const mayBeArrays = new Set<T.Node>();
  const allowArrays = (values: readonly T.Expression[]): void => values.forEach((value) => mayBeArrays.add(value));

  function check(node: T.Node, routine: T.Routine | undefined): void {
    switch (node.kind) {
      case "variable": {
        const binding = bindings.get(node.name);
        if (binding?.kind === "stack")
          throw misused(node, bindings, "a value", "`x ⇐ S` pops an item, `S ⇐ x` pushes one");
        if (isArray(binding) && !mayBeArrays.has(node)) {
          const hint = "give an index; a whole array can be printed, returned by the algorithm, or passed for `s[]`";
          throw misused(node, bindings, "a single value", hint);
        }
        if (binding?.binder?.kind === "array" && binding.binder.bounds.some(({ kind }) => kind === "alphabet")) {
          const message = `${quoted(node.name)} has an entry for every symbol, so it cannot be given whole`;
          throw new InputError(message, node.span, "give the entries that matter one by one");
        }
        return;
      }
      case "index":
        return checkIndex(node, bindings);
      case "call":
      case "invoke":
        return allowArrays(checkCall(node, bindings));
      case "builtin":
        return checkBuiltin(node);
      case "assign":
        return node.targets.forEach((target) => checkTarget(target, bindings));
      case "pop":
      case "push":
      case "clear":
      case "empty":
        if (bindings.get(node.name)?.kind !== "stack") throw misused(node, bindings, "a stack");
        if (node.kind === "pop") node.targets.forEach((target) => checkTarget(target, bindings));
        return;
      case "print":
        return allowArrays(node.values);
      case "return":
        if (!routine) return allowArrays(node.values);
        if (routine.role === "function" && node.values.length === 0) {
          throw new InputError(`the function ${quoted(routine.name)} must return a value`, node.span);
        }
        if (routine.role !== "function" && node.values.length > 0) {
          const message = `the ${routine.role} ${quoted(routine.name)} cannot return a value`;
          throw new InputError(message, node.span, "declare it as a `function`");
        }
        return;
      case "case": {
        const [, second] = node.arms.filter((arm) => arm.values.length === 0);
        if (second) throw new InputError("a `case` has only one `else`", second.span);
        return;
      }
      case "block":
        return checkArrayOrder(node);
      default:
    }
  }

  const visit = (root: T.Program | T.Routine): void =>
    walk(root, (node) => {
      const isInner = node.kind === "routine" && node !== root;
      if (isInner) visit(node);
      else check(node, root.kind === "routine" ? root : undefined);
      return !isInner;
    });
  visit(program);
}
