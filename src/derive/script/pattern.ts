/** Finds the code that a pattern with holes describes. Names are compared as the program prints them. */
import { isHole, readingsOf } from "../../rules/shared/arguments.js";
import type { Target } from "../../rules/rule.js";
import { InputError } from "../../syntax/errors.js";
import { printedNames } from "../../syntax/readable.js";
import { isExpression, isStatement, sameTree, sequencesOf, walk } from "../../syntax/traverse.js";
import type { Node, Program, Span } from "../../syntax/tree.js";

/** The same text may be an expression and a statement, as `f(_)` is. */
export interface Pattern {
  readonly span: Span;
  readonly readings: readonly (readonly Node[])[];
}

/** What each named hole stands for: nodes, or a name. */
export type Holes = ReadonlyMap<string, readonly Node[] | string>;

export interface Found {
  readonly target: Target;
  readonly holes: Holes;
}

export function parsePattern(span: Span): Pattern {
  const readings = readingsOf(span, ["Statements", "Expression", "Declarations"]);
  if (readings[0].length === 0) throw new InputError("this pattern is empty", span, "`_` stands for anything");
  return { span, readings: readings.filter(([first]) => !(isExpression(first) && isRun(first))) };
}

const spellings = new WeakMap<Program, (name: string) => string>();

/** How the program prints each of its unique names. */
export function spellingIn(program: Program): (name: string) => string {
  let spelling = spellings.get(program);
  if (!spelling) {
    const printed = printedNames(program);
    spellings.set(program, (spelling = (name) => printed.get(name) ?? name));
  }
  return spelling;
}

function holeOf(node: Node): string | undefined {
  const isBare =
    node.kind === "invoke" ? node.args.length === 0 : node.kind === "variable" || node.kind === "parameter";
  return isBare && "name" in node && isHole(node.name) ? node.name : undefined;
}

const isRun = (node: Node): boolean => /^[.…]/.test(holeOf(node) ?? "");

/** Lists that a pattern may leave out. */
const OPTIONAL = new Set(["notes", "contracts", "declarations", "parameters", "alternative"]);
const SEQUENCES = new Set(["body", "consequent", "alternative"]);
/** Several `...` in one list can be tried in very many ways. */
const MOST_COMPARISONS = 1_000_000;

/** The pattern as resolving would have read it, had it stood where the node does. */
function readAs(pattern: Node, node: Node): Node {
  if (pattern.kind === "push" && node.kind === "pop" && pattern.values.length === 1) {
    const [stack] = pattern.values;
    const targets = [{ kind: "variable", name: pattern.name } as const];
    if (stack.kind === "variable") return { kind: "pop", targets, name: stack.name };
  }
  if (pattern.kind === "variable" && node.kind === "call") return { kind: "call", name: pattern.name, args: [] };
  if (pattern.kind === "call" && node.kind === "builtin" && pattern.name.toLowerCase() === node.builtin) {
    return { kind: "builtin", builtin: node.builtin, args: pattern.args };
  }
  if (node.kind === "result" && "name" in pattern && pattern.name === "result") {
    return { kind: "result", indices: pattern.kind === "index" ? pattern.indices : [] };
  }
  return pattern;
}

function fill(hole: string, value: readonly Node[] | string, holes: Holes): Holes | undefined {
  const name = hole.replace(/^(_|\.\.\.|…)/, "");
  if (name === "") return holes;
  const earlier = holes.get(name);
  if (earlier === undefined) return new Map(holes).set(name, value);
  const plain = (filling: readonly Node[] | string): unknown =>
    typeof filling !== "string" && filling.length === 1 && filling[0].kind === "variable" ? filling[0].name : filling;
  return sameTree(plain(earlier), plain(value)) ? holes : undefined;
}

class Matcher {
  private comparisons = 0;

  constructor(
    private readonly spelling: (name: string) => string,
    private readonly span: Span,
  ) {}

  node(written: Node, node: Node, before: Holes): Holes | undefined {
    const hole = holeOf(written);
    if (hole) return fill(hole, [node], before);
    const pattern = readAs(written, node);
    if (pattern.kind !== node.kind || (node.kind === "assign" && node.chained && !("chained" in pattern)))
      return undefined;
    let holes: Holes | undefined = before;
    for (const [field, wanted] of Object.entries(pattern)) {
      if (field !== "span") holes = this.field(field, wanted, node[field as keyof Node], holes);
      if (!holes) return undefined;
    }
    return holes;
  }

  private field(field: string, wanted: unknown, actual: unknown, holes: Holes): Holes | undefined {
    if (field === "name") {
      if (isHole(wanted as string)) return fill(wanted as string, actual as string, holes);
      return wanted === this.spelling(actual as string) ? holes : undefined;
    }
    if (typeof wanted !== "object" || field === "operators" || !actual)
      return sameTree(wanted, actual) ? holes : undefined;
    if (!Array.isArray(wanted)) return this.node(wanted as Node, actual as Node, holes);
    const nodes = actual as readonly Node[];
    if (wanted.length === 0 && OPTIONAL.has(field)) return holes;
    if (SEQUENCES.has(field)) return this.body(wanted, nodes, holes);
    return this.list(wanted, field === "arms" ? nodes.slice(0, wanted.length) : nodes, holes);
  }

  private body(patterns: readonly Node[], nodes: readonly Node[], holes: Holes): Holes | undefined {
    const hole = patterns.length === 1 ? holeOf(patterns[0]) : undefined;
    if (hole) return fill(hole, nodes, holes);
    if (nodes.length === 0 && patterns.length === 1 && patterns[0].kind === "skip") return holes;
    const inner = nodes.length === 1 && nodes[0].kind === "block" ? nodes[0].body : undefined;
    return this.list(patterns, nodes, holes) ?? (inner && this.list(patterns, inner, holes));
  }

  private list(patterns: readonly Node[], nodes: readonly Node[], holes: Holes): Holes | undefined {
    return this.run(patterns, nodes, 0, holes, true)?.holes;
  }

  /** Matches the nodes from `start` on: all of them if `toEnd`, and otherwise as few as will do. */
  run(
    patterns: readonly Node[],
    nodes: readonly Node[],
    start: number,
    before: Holes,
    toEnd: boolean,
  ): { end: number; holes: Holes } | undefined {
    let [at, holes] = [start, before as Holes | undefined];
    for (let i = 0; i < patterns.length && holes; i++) {
      if (++this.comparisons > MOST_COMPARISONS) {
        throw new InputError("this pattern can be tried in too many ways", this.span, "use `...` less often");
      }
      if (!isRun(patterns[i])) {
        holes = at < nodes.length ? this.node(patterns[i], nodes[at++], holes) : undefined;
        continue;
      }
      const rest = patterns.slice(i + 1);
      for (let end = rest.length === 0 ? nodes.length : at; end <= nodes.length; end++) {
        const filled = fill(holeOf(patterns[i])!, nodes.slice(at, end), holes);
        const matched = filled && this.run(rest, nodes, end, filled, toEnd);
        if (matched) return matched;
      }
      return undefined;
    }
    return holes && (!toEnd || at === nodes.length) ? { end: at, holes } : undefined;
  }
}

/** The matches within `scope`, in the order in which they are printed. What an assignment writes is no expression. */
export function matchesOf(pattern: Pattern, program: Program, scope: Target = [program]): Found[] {
  const matcher = new Matcher(spellingIn(program), pattern.span);
  const found: Found[] = [];
  const positions = new Map<Node, readonly [sequence: readonly Node[], index: number]>();
  const enter = (sequence: readonly Node[]): void => sequence.forEach((node, i) => positions.set(node, [sequence, i]));
  enter(scope);
  walk(scope, (node, parent) => {
    sequencesOf(node).forEach(enter);
    const isWritten = parent !== undefined && "targets" in parent && parent.targets.some((place) => place === node);
    for (const reading of isWritten ? [] : pattern.readings) {
      const [first] = reading;
      if (isStatement(first) !== isStatement(node) || isExpression(first) !== isExpression(node)) continue;
      const siblings = parent?.kind === "block" && !isStatement(node) ? parent.declarations : [node];
      const [nodes, start] = positions.get(node) ?? [siblings, (siblings as readonly Node[]).indexOf(node)];
      const matched = isRun(first) && start > 0 ? undefined : matcher.run(reading, nodes, start, new Map(), false);
      if (matched) found.push({ target: nodes.slice(start, matched.end), holes: matched.holes });
    }
  });
  return found;
}
