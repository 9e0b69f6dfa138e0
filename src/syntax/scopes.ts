/** The scope rules of the language, as one traversal. Resolving names and choosing readable ones both follow it. */
import { type Code, isStatement, mapChildren } from "./traverse.js";
import type * as T from "./tree.js";

/** A node that binds its name. */
export type Bound = T.Declaration | T.Parameter | T.For | T.Quantifier | T.NodeOf<"label">;

/** A name that the code around a place gives a meaning. Labels have names of their own. */
export class Scope<Meaning> {
  readonly names = new Map<string, Meaning>();
  readonly labels = new Map<string, Meaning>();
  /** The routine in which the place lies. */
  readonly routine?: T.Routine;
  /** Is it within an `ensures`? */
  readonly inEnsures: boolean;

  constructor(
    readonly parent?: Scope<Meaning>,
    readonly opener?: T.Node,
  ) {
    this.routine = opener?.kind === "routine" ? opener : parent?.routine;
    this.inEnsures = opener?.kind === "contract" ? opener.role === "ensures" : (parent?.inEnsures ?? false);
  }

  tableFor(node: T.Node): Map<string, Meaning> {
    return node.kind === "label" || node.kind === "goto" ? this.labels : this.names;
  }

  find(name: string): Meaning | undefined {
    return this.names.get(name) ?? this.parent?.find(name);
  }

  /** A jump cannot leave its routine. */
  findLabel(name: string): Meaning | undefined {
    return this.labels.get(name) ?? (this.opener?.kind === "routine" ? undefined : this.parent?.findLabel(name));
  }

  /** This scope and those around it, innermost first. */
  chain(): Scope<Meaning>[] {
    const scopes: Scope<Meaning>[] = [this];
    for (let scope = this.parent; scope; scope = scope.parent) scopes.push(scope);
    return scopes;
  }
}

export interface ScopeVisitor<Meaning> {
  /** Fills a new scope with the names that are bound over `extent`. */
  bind(scope: Scope<Meaning>, binders: readonly Bound[], extent: readonly T.Node[]): void;
  /** Gets each node, its children done, with the scope in which its own name is looked up. */
  leave(node: T.Node, scope: Scope<Meaning>, original: T.Node): T.Node;
}

/** Rebuilds code from the leaves up. A list of statements is a sequence, and so binds its labels. */
export function mapScoped<C extends Code, Meaning>(code: C, outer: Scope<Meaning>, visitor: ScopeVisitor<Meaning>): C {
  function open(parent: Scope<Meaning>, binders: readonly Bound[], extent: readonly T.Node[], opener?: T.Node) {
    const scope = new Scope(parent, opener);
    visitor.bind(scope, binders, extent);
    return scope;
  }

  function sequence(statements: T.Sequence, around: Scope<Meaning>): T.Sequence {
    const labels = statements.filter((statement) => statement.kind === "label");
    const scope = labels.length > 0 ? open(around, labels, statements) : around;
    const changed = statements.map((statement) => visit(statement, scope) as T.Statement);
    return changed.every((statement, i) => statement === statements[i]) ? statements : changed;
  }

  function inside(node: T.Node, scope: Scope<Meaning>): Scope<Meaning> {
    switch (node.kind) {
      case "block":
        return open(scope, node.declarations, [node], node);
      case "routine":
        return open(scope, node.parameters, [...node.contracts, ...node.body], node);
      case "for":
        return open(scope, [node], [...node.notes, ...node.body], node);
      case "quantifier":
        return open(scope, [node], [node.body], node);
      case "contract":
        return new Scope(scope, node);
      default:
        return scope;
    }
  }

  function visit(node: T.Node, scope: Scope<Meaning>): T.Node {
    const inner = inside(node, scope);
    // The bounds of a `for` or a quantifier lie outside the scope of its variable.
    const bounds: T.Node[] =
      node.kind === "for" ? [node.from, node.to] : node.kind === "quantifier" ? [node.low, node.high] : [];
    const changed = mapChildren(
      node,
      (child) => visit(child, bounds.includes(child) ? scope : inner),
      (statements) => sequence(statements, inner),
    );
    return visitor.leave(changed, bounds.length > 0 ? inner : scope, node);
  }

  if (!Array.isArray(code)) return visit(code as T.Node, outer) as C;
  const nodes = code as readonly T.Node[];
  return (nodes.every(isStatement) ? sequence(nodes, outer) : nodes.map((node) => visit(node, outer))) as unknown as C;
}
