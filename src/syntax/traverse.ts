/** The one traversal that every pass shares. */
import type { Declaration, Expression, Loop, Node, NodeOf, Sequence, Statement } from "./tree.js";

/** The fields of each kind of node that hold nodes, in source order. */
const CHILD_FIELDS: { readonly [Kind in Node["kind"]]: readonly (keyof NodeOf<Kind>)[] } = {
  program: ["inputs", "contracts", "body"],
  input: ["range"],
  contract: ["claim"],
  note: ["claim"],
  scalar: [],
  array: ["bounds", "fill"],
  stack: [],
  routine: ["parameters", "contracts", "body"],
  parameter: [],
  range: ["low", "high"],
  alphabet: [],
  guardedArm: ["test", "body"],
  caseArm: ["values", "body"],
  block: ["declarations", "body"],
  assign: ["targets", "values"],
  push: ["values"],
  pop: ["targets"],
  clear: [],
  if: ["test", "consequent", "alternative"],
  while: ["notes", "test", "body"],
  repeat: ["notes", "body", "test"],
  for: ["notes", "from", "to", "body"],
  guardedLoop: ["notes", "arms"],
  guardedIf: ["arms"],
  case: ["subject", "arms"],
  invoke: ["args"],
  label: [],
  goto: [],
  return: ["values"],
  print: ["values"],
  assert: ["test"],
  skip: [],
  integer: [],
  boolean: [],
  symbol: [],
  variable: [],
  index: ["indices"],
  call: ["args"],
  builtin: ["args"],
  unary: ["operand"],
  binary: ["left", "right"],
  comparison: ["operands"],
  empty: [],
  conditional: ["test", "consequent", "alternative"],
  quantifier: ["low", "high", "body"],
  result: ["indices"],
};

const kinds = (list: string): ReadonlySet<string> => new Set(list.split(" "));
const EXPRESSIONS = kinds(
  "integer boolean symbol variable index call builtin unary binary comparison empty conditional quantifier result",
);
const LOOPS = kinds("while repeat for guardedLoop");
const STATEMENTS = kinds(
  "block assign push pop clear if while repeat for guardedLoop guardedIf case invoke label goto return print assert skip",
);
const DECLARATIONS = kinds("scalar array stack routine");

export const isExpression = (node: Node): node is Expression => EXPRESSIONS.has(node.kind);
export const isStatement = (node: Node): node is Statement => STATEMENTS.has(node.kind);
export const isDeclaration = (node: Node): node is Declaration => DECLARATIONS.has(node.kind);
export const isLoop = (node: Node): node is Loop => LOOPS.has(node.kind);

/** One node or a list of them. */
export type Code = Node | readonly Node[];
type Fields = Record<string, Code | undefined>;

const isList = (code: Code): code is readonly Node[] => Array.isArray(code);
const holdsSequence = (node: Node, field: string): boolean =>
  field === "body" ? node.kind !== "quantifier" : node.kind === "if" && field !== "test";

export function children(node: Node): Node[] {
  return CHILD_FIELDS[node.kind].flatMap((field) => (node as unknown as Fields)[field] ?? []);
}

/** The statement sequences directly under a node, those of its arms included. */
export function sequencesOf(node: Node): Sequence[] {
  if ("arms" in node) return node.arms.map((arm) => arm.body);
  return CHILD_FIELDS[node.kind]
    .filter((field) => holdsSequence(node, field))
    .map((field) => (node as unknown as Fields)[field] as Sequence);
}

/** Visits parents before children. A visitor that returns `false` skips the node's children. */
export function walk(code: Code, visit: (node: Node, parent: Node | undefined) => unknown, parent?: Node): void {
  if (isList(code)) {
    for (const node of code) walk(node, visit, parent);
  } else if (visit(code, parent) !== false) {
    for (const field of CHILD_FIELDS[code.kind]) {
      const child = (code as unknown as Fields)[field];
      if (child) walk(child, visit, code);
    }
  }
}

export function findAll<Kind extends Node["kind"]>(code: Code, ...wanted: Kind[]): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  walk(code, (node) => {
    if ((wanted as string[]).includes(node.kind)) found.push(node as NodeOf<Kind>);
  });
  return found;
}

/** Like `findAll`, but stays out of the routines that the code declares. */
export function findOwn<Kind extends Node["kind"]>(code: Code, ...wanted: Kind[]): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  walk(code, (node, parent) => {
    if ((wanted as string[]).includes(node.kind)) found.push(node as NodeOf<Kind>);
    return node.kind !== "routine" || parent === undefined;
  });
  return found;
}

export function contains(code: Code, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(code, (node) => !(found ||= test(node)));
  return found;
}

/** The nodes from `root` down to `target`, or none if it is not there. */
export function pathTo(root: Node, target: Node): Node[] {
  if (root === target) return [root];
  for (const child of children(root)) {
    const path = pathTo(child, target);
    if (path.length > 0) return [root, ...path];
  }
  return [];
}

function mapList(list: readonly Node[], change: (node: Node) => Code): readonly Node[] {
  const changed: Node[] = [];
  for (const node of list) {
    const next = change(node);
    if (isList(next)) for (const part of next) changed.push(part);
    else changed.push(next);
  }
  return changed.length === list.length && changed.every((node, i) => node === list[i]) ? list : changed;
}

/**
 * Rebuilds a node from changed children; a child in a list may become a list. An unchanged node keeps its identity.
 * With `changeSequence`, that function gets each statement sequence whole.
 */
export function mapChildren<N extends Node>(
  node: N,
  change: (child: Node) => Code,
  changeSequence?: (sequence: Sequence) => Sequence,
): N {
  let result = node;
  for (const field of CHILD_FIELDS[node.kind]) {
    const child = (node as unknown as Fields)[field];
    if (!child) continue;
    let next: Code;
    if (changeSequence && holdsSequence(node, field)) next = changeSequence(child as Sequence);
    else next = isList(child) ? mapList(child, change) : change(child);
    if (next !== child) result = { ...result, [field]: next };
  }
  return result;
}

/** Changes the sequences directly under a statement, those of its arms included. */
export function mapSequences<N extends Node>(node: N, change: (sequence: Sequence) => Sequence): N {
  const inArm = (child: Node): Node =>
    child.kind === "guardedArm" || child.kind === "caseArm" ? mapSequences(child, change) : child;
  return mapChildren(node, inArm, change);
}

/** Each hook gets the node with its children already rewritten, and the node as it was. `undefined` keeps it. */
export interface Rewriter {
  /** Also called on the targets of assignments and pops. */
  expression?(node: Expression, original: Expression): Expression | undefined;
  statement?(node: Statement, original: Statement): Statement | Sequence | undefined;
  declaration?(node: Declaration, original: Declaration): Declaration | readonly Declaration[] | undefined;
  sequence?(sequence: Sequence, original: Sequence): Sequence | undefined;
}

/** Rewrites from the leaves up. A list given as `code` is taken as a statement sequence. */
export function rewrite(code: Sequence, rewriter: Rewriter): Sequence;
export function rewrite(code: Expression, rewriter: Rewriter): Expression;
export function rewrite<N extends Exclude<Node, Statement>>(code: N, rewriter: Rewriter): N;
export function rewrite(code: Code, rewriter: Rewriter): Code {
  const sequence = (original: Sequence): Sequence => {
    const changed = mapList(original, visit) as Sequence;
    return rewriter.sequence?.(changed, original) ?? changed;
  };
  const visit = (original: Node): Code => {
    const node = mapChildren(original, visit, sequence);
    if (isExpression(node)) return rewriter.expression?.(node, original as Expression) ?? node;
    if (isStatement(node)) return rewriter.statement?.(node, original as Statement) ?? node;
    if (isDeclaration(node)) return rewriter.declaration?.(node, original as Declaration) ?? node;
    return node;
  };
  return isList(code) ? sequence(code as Sequence) : visit(code);
}

/** Changes every node from the leaves up, one for one. */
export function mapNodes<C extends Code>(code: C, change: (node: Node) => Node): C {
  const visit = (node: Node): Node => change(mapChildren(node, visit));
  return (isList(code) ? mapList(code, visit) : visit(code)) as C;
}

/** Puts `replacement` where the node `old` stands. */
export function replaceNode<N extends Node>(root: N, old: Node, replacement: Code): N {
  const visit = (node: Node): Code => (node === old ? replacement : mapChildren(node, visit));
  return visit(root) as N;
}

/** Puts `replacement` where the consecutive statements `old` stand. */
export function replaceStatements<N extends Node>(root: N, old: Sequence, replacement: Sequence): N {
  const gone = new Set<Node>(old);
  const visit = (node: Node): Code => (node === old[0] ? replacement : gone.has(node) ? [] : mapChildren(node, visit));
  return visit(root) as N;
}

/** Structural equality, whatever the spans. */
export function sameTree(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in left) if (key !== "span" && !sameTree(left[key], right[key])) return false;
  for (const key in right) if (key !== "span" && !(key in left) && right[key] !== undefined) return false;
  return true;
}
