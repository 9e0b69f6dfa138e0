/**
 * Instances of quantified facts that patterns would miss. To show `all s in lo..hi: …` from `all d in 1..k: …`, the
 * useful d is often s itself, or the one that lies as far into its own range. An instance of a true fact is true, so
 * adding some changes no answer; it only helps the solver to find it.
 */
import type { Term } from "./terms.js";

type Tree = string | readonly Tree[];

function parse(term: Term): Tree {
  const open: Tree[][] = [[]];
  for (const token of term.match(/[()]|[^\s()]+/g)!) {
    if (token === "(") open.push([]);
    else {
      const item = token === ")" ? open.pop()! : token;
      open.at(-1)!.push(item);
    }
  }
  return open[0][0];
}

const print = (tree: Tree): Term => (typeof tree === "string" ? tree : `(${tree.map(print).join(" ")})`);

const put = (tree: Tree, name: string, value: Tree): Tree =>
  typeof tree === "string" ? (tree === name ? value : tree) : tree.map((part) => put(part, name, value));

/** The variable and the lower bound of a body that begins `low ≤ variable`. */
function rangeOf(body: Tree): { variable: Tree; low: Tree } | undefined {
  const range = body[0] === "=>" ? body[1] : body;
  const first = range[1]?.[0] === "and" ? range[1][1] : range[1];
  return range[0] === "and" && first[0] === "<=" ? { variable: first[2], low: first[1] } : undefined;
}

/** The free variable of one of a goal's quantifiers, and where its range starts. */
export interface Anchor {
  readonly variable: Tree;
  readonly low: Tree;
}

export function anchorsOf(claim: Term, isVariable: (symbol: string) => boolean): Anchor[] {
  const visit = (tree: Tree): Anchor[] => {
    if (typeof tree === "string" || tree[0] === "forall" || tree[0] === "exists") return [];
    const range = tree[0] === "=>" ? rangeOf(tree) : undefined;
    const own = typeof range?.variable === "string" && isVariable(range.variable) ? [range] : [];
    return [...own, ...tree.flatMap(visit)];
  };
  return [...new Map(visit(parse(claim)).map((anchor) => [anchor.variable, anchor])).values()].slice(0, 3);
}

const CONNECTIVES = new Set<Tree>(["and", "or", "not", "=>", "forall", "exists"]);

/** An equivalent formula, with instances beside each quantifier that the solver would have to instantiate. */
export function withInstances(fact: Term, anchors: readonly Anchor[]): Term {
  const visit = (tree: Tree, isTrue: boolean): Tree => {
    if (typeof tree === "string") return tree;
    const [head, ...parts] = tree;
    switch (head) {
      case "and":
      case "or":
        return [head, ...parts.map((part) => visit(part, isTrue))];
      case "not":
        return [head, visit(parts[0], !isTrue)];
      case "=>":
        return [head, visit(parts[0], !isTrue), visit(parts[1], isTrue)];
      case "!":
        return [head, visit(parts[0], isTrue), ...parts.slice(1)];
      case "=":
        if (!isTrue || !CONNECTIVES.has(parts[1][0]) || !/\((forall|exists) /.test(print(parts[1]))) return tree;
        return ["and", ["=>", parts[0], visit(parts[1], true)], ["=>", visit(parts[1], false), parts[0]]];
      case "forall":
      case "exists": {
        const [binders, body] = parts;
        const [whole, range] = [[head, binders, visit(body, isTrue)], rangeOf(body)];
        const name = binders[0][0] as string;
        if (isTrue !== (head === "forall") || binders.length > 1 || range?.variable !== name) return whole;
        const points = anchors.flatMap(({ variable, low }) => [variable, ["+", range.low, ["-", variable, low]]]);
        return [isTrue ? "and" : "or", whole, ...points.map((point) => put(body, name, point))];
      }
      default:
        return tree;
    }
  };
  return /\((forall|exists) /.test(fact) ? print(visit(parse(fact), true)) : fact;
}
