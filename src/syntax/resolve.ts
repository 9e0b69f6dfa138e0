/**
 * Gives each binding a name of its own and each use the name of its binding. It also settles what the grammar cannot:
 * push or pop, variable or call, routine or builtin.
 */
import { InputError } from "./errors.js";
import { freshName, namesIn, rename } from "./names.js";
import { type Bound, mapScoped, Scope } from "./scopes.js";
import { type Code, findAll, walk } from "./traverse.js";
import type * as T from "./tree.js";
import { didYouMean, quoted } from "./wording.js";

/** What a written name stands for. */
export interface Meaning {
  readonly name: string;
  readonly kind: Bound["kind"] | "input" | "global";
}

const BUILTINS = ["min", "max", "abs", "old"] as const;

class Resolver {
  /** The first use of each undeclared variable. */
  readonly undeclared = new Map<string, { use: T.Node; scope: Scope<Meaning> }>();
  readonly bound = new Set<string>();
  private readonly suffixes = new Map<string, number>();

  constructor(private readonly taken: ReadonlySet<string>) {}

  bind(scope: Scope<Meaning>, binders: readonly Bound[]): void {
    for (const binder of binders) {
      const table = scope.tableFor(binder);
      if (table.has(binder.name)) throw declaredTwice(binder);
      table.set(binder.name, { name: this.uniqueName(binder.name), kind: binder.kind });
    }
  }

  private uniqueName(written: string): string {
    let name = written;
    let suffix = this.suffixes.get(written) ?? 1;
    while (this.taken.has(name) || this.bound.has(name)) name = `${written}#${++suffix}`;
    this.suffixes.set(written, suffix);
    this.bound.add(name);
    return name;
  }

  leave(node: T.Node, scope: Scope<Meaning>, original: T.Node): T.Node {
    if (!("name" in node) || node.kind === "program") return node;
    switch (node.kind) {
      case "label":
      case "goto":
        return { ...node, name: (scope.findLabel(node.name) ?? unknownLabel(node, scope)).name };
      case "variable":
      case "index":
        if (isResult(node.name, scope)) {
          return { kind: "result", indices: node.kind === "index" ? node.indices : [], span: node.span };
        }
        if (node.kind === "variable") return this.variable(node, scope);
        break;
      case "call": {
        const builtin = BUILTINS.find((name) => name === node.name.toLowerCase());
        if (builtin && scope.find(node.name)?.kind !== "routine") {
          if (builtin !== "old" || scope.inEnsures)
            return { kind: "builtin", builtin, args: node.args, span: node.span };
          throw new InputError("`old` has a meaning only in `ensures`", node.span);
        }
        break;
      }
      case "push": {
        const [value] = (original as T.Push).values;
        const stack = node.values.length === 1 && value.kind === "variable" ? scope.find(value.name) : undefined;
        if (stack?.kind === "stack" && scope.find(node.name)?.kind !== "stack") {
          const span = node.span && { ...node.span, end: node.span.start + node.name.length };
          const target = this.variable({ kind: "variable", name: node.name, span }, scope) as T.Place;
          return { kind: "pop", targets: [target], name: stack.name, span: node.span };
        }
        break;
      }
      default:
    }
    return { ...node, name: (scope.find(node.name) ?? unknownName(node, scope)).name };
  }

  private variable(use: T.Variable, scope: Scope<Meaning>): T.Expression {
    const meaning = scope.find(use.name);
    if (meaning?.kind === "routine") return { kind: "call", name: meaning.name, args: [], span: use.span };
    if (meaning) return { ...use, name: meaning.name };
    if (!this.undeclared.has(use.name)) this.undeclared.set(use.name, { use, scope });
    return use;
  }
}

/** A procedure has no result, and a quantifier within the `ensures` may bind the name anew. */
function isResult(name: string, scope: Scope<Meaning>): boolean {
  if (!scope.inEnsures || (scope.routine && scope.routine.role !== "function")) return false;
  const meaning = scope.find(name);
  return name === "result" ? meaning?.kind !== "quantifier" : name.toLowerCase() === "result" && !meaning;
}

const visibleNames = (scope: Scope<Meaning>): string[] => scope.chain().flatMap(({ names }) => [...names.keys()]);

function declaredTwice({ name, span }: Bound | T.Input): InputError {
  return new InputError(`${quoted(name)} is declared twice`, span, "give one of them another name");
}

function unknownLabel({ name, span }: T.NodeOf<"goto" | "label">, scope: Scope<Meaning>): never {
  const labels = scope.chain().flatMap((around) => [...around.labels.keys()]);
  const rule = "`goto` reaches a label in the same or an enclosing sequence of the same procedure";
  throw new InputError(`there is no label ${quoted(name)} to go to from here`, span, didYouMean(name, labels) ?? rule);
}

function unknownName(use: Extract<T.Node, { name: string }>, scope: Scope<Meaning>): never {
  const { name, span } = use;
  const fail = (what: string, declaration: string, others: readonly string[] = []): never => {
    const hint =
      didYouMean(name, [...visibleNames(scope), ...others]) ?? `declare it after \`begin\`: \`${declaration}\``;
    throw new InputError(`there is no ${what} called ${quoted(name)} here`, span, hint);
  };
  if (use.kind === "index") return fail("array", `array ${name}[1:n];`);
  if (use.kind === "call" && !scope.routine && scope.chain().some(({ opener }) => opener?.kind === "contract")) {
    const hint = didYouMean(name, BUILTINS) ?? "write the condition out, or `assert` it within the block";
    throw new InputError(
      `the algorithm's contracts stand outside its block, and cannot call ${quoted(name)}`,
      span,
      hint,
    );
  }
  if (use.kind === "call") return fail("function", `function ${name}(x); …`, BUILTINS);
  if (use.kind === "invoke") return fail("procedure", `procedure ${name}; …`, ["skip", "return", "print", "assert"]);
  const [value] = use.kind === "push" && use.values.length === 1 ? use.values : [];
  if (value?.kind !== "variable") return fail("stack", `stack ${name};`);
  const stacks = visibleNames(scope).filter((visible) => scope.find(visible)?.kind === "stack");
  const hint = didYouMean(name, stacks) ?? didYouMean(value.name, stacks) ?? "declare one after `begin`: `stack S;`";
  throw new InputError(`neither ${quoted(name)} nor ${quoted(value.name)} is a stack`, span, hint);
}

/** Comparing every pair of names would take quadratic time. */
const MOST_SUSPECTS = 20;

/** A variable that nothing assigns faults when it is read. Beside a similar name it is a slip, and an error at once. */
function checkSpelling(code: Code, { undeclared }: Resolver): void {
  const assigned = new Set<string>();
  for (const { targets } of findAll(code, "assign", "pop")) {
    for (const { name } of targets) if (undeclared.has(name)) assigned.add(name);
  }
  const suspects = [...undeclared].filter(([name]) => !assigned.has(name));
  for (const [name, { use, scope }] of suspects.slice(0, MOST_SUSPECTS)) {
    const words = ["true", "false", ...(scope.inEnsures ? ["result"] : [])];
    const hint = didYouMean(name, [...visibleNames(scope), ...assigned, ...words]);
    if (hint) throw new InputError(`${quoted(name)} is read but never given a value`, use.span, hint);
  }
}

/** Resolves code whose surroundings are `scope`. Its own bindings get none of the names that are `taken`. */
export function resolveIn<C extends Code>(code: C, scope: Scope<Meaning>, taken: ReadonlySet<string>): C {
  let resolver = new Resolver(taken);
  let resolved = mapScoped(code, scope, resolver);
  // An undeclared variable keeps its plain name, and may turn up after a binding has taken that.
  const undeclared = [...resolver.undeclared.keys()];
  if (undeclared.some((name) => resolver.bound.has(name))) {
    resolver = new Resolver(new Set([...taken, ...undeclared]));
    resolved = mapScoped(code, scope, resolver);
  }
  checkSpelling(resolved, resolver);
  // In a fragment, the plain name may belong to a binding that is not visible here.
  const shadowed = undeclared.filter((name) => taken.has(name));
  return shadowed.length === 0 ? resolved : rename(resolved, new Map(shadowed.map((name) => [name, freshName(name)])));
}

export function resolve(program: T.Program): T.Program {
  const scope = new Scope<Meaning>();
  for (const input of program.inputs) {
    if (scope.names.has(input.name)) throw declaredTwice(input);
    scope.names.set(input.name, { name: input.name, kind: "input" });
  }
  walk(program.inputs, (node) => {
    if (node.kind === "variable") scope.names.set(node.name, { name: node.name, kind: "input" });
    if (node.kind === "index" || node.kind === "quantifier") {
      throw new InputError("the bounds of an input are made of numbers, sizes and integer inputs", node.span);
    }
  });
  return resolveIn(program, scope, namesIn(program.inputs));
}
