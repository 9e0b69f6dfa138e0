/** The layout of expressions, with no more brackets than the grammar needs. */
import { builders } from "prettier/doc";
import { writeSymbol } from "./symbols.js";
import type * as T from "./tree.js";

export type Doc = builders.Doc;
const { group, indent, join, line, softline } = builders;

const ASCII: Readonly<Record<string, string>> = { "⇐": "<=", "≤": "<=", "≥": ">=", "≠": "<>", "→": "->", "▯": "[]" };

/** How tightly each form binds. */
const LEVEL = {
  conditional: 0,
  implies: 1,
  or: 2,
  and: 3,
  not: 4,
  comparison: 5,
  "+": 6,
  "-": 6,
  "*": 7,
  div: 7,
  mod: 7,
  negation: 8,
  primary: 9,
} as const;

function levelOf(node: T.Expression): number {
  switch (node.kind) {
    case "conditional":
      return LEVEL.conditional;
    case "binary":
      return LEVEL[node.operator];
    case "unary":
      return node.operator === "not" ? LEVEL.not : LEVEL.negation;
    case "comparison":
    case "empty":
      return LEVEL.comparison;
    case "integer":
      return node.value < 0n ? LEVEL.negation : LEVEL.primary;
    default:
      return LEVEL.primary;
  }
}

export const commaSeparated = (items: Doc[]): Doc =>
  items.length === 1 ? items[0] : group(indent(join([",", line], items)));

export class ExpressionLayout {
  constructor(private readonly ascii: boolean) {}

  sign(sign: string): string {
    return (this.ascii && ASCII[sign]) || sign;
  }

  list(nodes: readonly T.Expression[]): Doc {
    return commaSeparated(nodes.map((node) => this.expression(node)));
  }

  /** The arguments of a call, or the parts of an item. */
  tuple(nodes: readonly T.Expression[]): Doc {
    if (nodes.length < 2) return ["(", this.list(nodes), ")"];
    const items = nodes.map((node) => this.expression(node));
    return group(["(", indent([softline, join([",", line], items)]), softline, ")"]);
  }

  /** An expression that a keyword or a sign follows, where a bare `if` would be hard to read. */
  test(node: T.Expression): Doc {
    return indent(this.expression(node, LEVEL.implies));
  }

  /** A bound of an array. A plain sum is set tight, as in `p[0:m-1]`. */
  bound(node: T.Expression): Doc {
    if (node.kind !== "binary" || LEVEL[node.operator] !== LEVEL["+"]) return this.test(node);
    const isPlain = levelOf(node.left) === LEVEL.primary && levelOf(node.right) === LEVEL.primary;
    return isPlain ? [this.bare(node.left), node.operator, this.bare(node.right)] : this.test(node);
  }

  expression(node: T.Expression, least: number = LEVEL.conditional): Doc {
    return levelOf(node) < least ? ["(", this.bare(node), ")"] : this.bare(node);
  }

  private bare(node: T.Expression): Doc {
    switch (node.kind) {
      case "integer":
      case "boolean":
        return String(node.value);
      case "symbol":
        return writeSymbol(node.value, this.ascii);
      case "variable":
        return node.name;
      case "index":
        return [node.name, "[", this.list(node.indices), "]"];
      case "result":
        return node.indices.length === 0 ? "result" : ["result[", this.list(node.indices), "]"];
      case "call":
        return [node.name, this.tuple(node.args)];
      case "builtin":
        return [node.builtin, this.tuple(node.args)];
      case "empty":
        return `${node.name} ${node.negated ? "not empty" : "empty"}`;
      case "unary": {
        if (node.operator === "-") return ["-", this.expression(node.operand, LEVEL.primary)];
        // `not a = b` would parse as it should, but a reader may doubt it.
        return ["not ", this.expression(node.operand, levelOf(node.operand) === LEVEL.not ? LEVEL.not : LEVEL.primary)];
      }
      case "binary":
        return this.operatorRun(node);
      case "comparison": {
        const [first, ...rest] = node.operands.map((operand) => this.expression(operand, LEVEL["+"]));
        return group([first, indent(rest.map((operand, i) => [line, this.sign(node.operators[i]), " ", operand]))]);
      }
      case "conditional":
        return this.conditional(node);
      case "quantifier": {
        const range = [this.expression(node.low, LEVEL["+"]), "..", this.expression(node.high, LEVEL["+"])];
        return group([
          `(${node.quantifier} ${node.name} in `,
          range,
          ":",
          indent([line, this.expression(node.body)]),
          ")",
        ]);
      }
    }
  }

  /** Operators of one level break together, each at the start of a line. */
  private operatorRun(node: T.NodeOf<"binary">): Doc {
    const level = LEVEL[node.operator];
    const links: Doc[] = [];
    const link = (operator: string, operand: T.Expression): number =>
      links.push([line, operator, " ", this.expression(operand, level + 1)]);
    let rest: T.Expression = node;
    if (node.operator === "implies") {
      for (rest = node.right; rest.kind === "binary" && rest.operator === "implies"; rest = rest.right) {
        link("implies", rest.left);
      }
      link("implies", rest);
      return group(indent([this.expression(node.left, level + 1), links]));
    }
    for (; rest.kind === "binary" && LEVEL[rest.operator] === level; rest = rest.left) link(rest.operator, rest.right);
    return group(indent([this.expression(rest, level), links.reverse()]));
  }

  private conditional(node: T.Expression): Doc {
    const parts: Doc[] = [];
    let rest = node;
    for (; rest.kind === "conditional"; rest = rest.alternative) {
      parts.push("if ", this.test(rest.test), " then ", this.expression(rest.consequent, LEVEL.implies), line, "else ");
    }
    return group(indent([parts, this.expression(rest)]));
  }
}
