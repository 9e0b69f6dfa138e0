/** Reduces an expression with no calls to a literal or, where something is unknown, to residual code. */
import { binary, boolean, conditional, integer, variable } from "../../syntax/build.js";
import { freshName } from "../../syntax/names.js";
import { mapChildren } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { fold, isLiteral, isTruth } from "./fold.js";

/** Thrown where evaluation is sure to fault. */
export class Fault {}

export interface Environment {
  variable(name: string): T.Expression;
  /** When it `isSure` to be evaluated, an index out of bounds may throw a `Fault`. */
  entry(name: string, indices: readonly T.Expression[], isSure: boolean): T.Expression;
  emptiness(node: T.NodeOf<"empty">): T.Expression;
  /** May one more value of a quantifier's variable be tried? */
  mayUnroll(): boolean;
}

/** The most tests that an unrolled quantifier leaves. */
const MOST_TESTS = 200;

export class Reducer {
  private readonly bound = new Map<string, T.Expression>();

  constructor(private readonly environment: Environment) {}

  reduce(node: T.Expression, isSure = true): T.Expression {
    switch (node.kind) {
      case "integer":
      case "boolean":
      case "symbol":
        return node;
      case "variable":
        return this.bound.get(node.name) ?? this.environment.variable(node.name);
      case "index":
        return this.environment.entry(node.name, this.reduceAll(node.indices, isSure), isSure);
      case "empty":
        return this.environment.emptiness(node);
      case "binary":
        return this.binary(node, isSure);
      case "comparison": {
        const operands = node.operands.map((operand, i) => this.reduce(operand, isSure && i < 2));
        return fold({ kind: "comparison", operators: node.operators, operands });
      }
      case "conditional": {
        const test = this.reduce(node.test, isSure);
        if (test.kind === "boolean") return this.reduce(test.value ? node.consequent : node.alternative, isSure);
        return conditional(test, this.reduce(node.consequent, false), this.reduce(node.alternative, false));
      }
      case "quantifier":
        return this.quantifier(node, isSure);
      case "unary":
      case "builtin":
      case "result":
      case "call":
        return fold(mapChildren(node, (operand) => this.reduce(operand as T.Expression, isSure)));
    }
  }

  reduceAll(nodes: readonly T.Expression[], isSure = true): T.Expression[] {
    return nodes.map((node) => this.reduce(node, isSure));
  }

  private binary({ left, operator, right }: T.NodeOf<"binary">, isSure: boolean): T.Expression {
    const first = this.reduce(left, isSure);
    const isLazy = operator === "and" || operator === "or" || operator === "implies";
    if (isLazy && isTruth(first, operator === "or")) return boolean(operator !== "and");
    return fold(binary(first, operator, this.reduce(right, isSure && (!isLazy || isLiteral(first)))));
  }

  private quantifier(node: T.Quantifier, isSure: boolean): T.Expression {
    const [low, high] = this.reduceAll([node.low, node.high], isSure);
    const isBounded = low.kind === "integer" && high.kind === "integer";
    const unrolled = isBounded ? this.unroll(node, low.value, high.value, isSure) : undefined;
    if (unrolled) return unrolled;
    const name = freshName(node.name);
    return {
      kind: "quantifier",
      quantifier: node.quantifier,
      name,
      low,
      high,
      body: this.at(node, variable(name), false),
    };
  }

  private unroll(node: T.Quantifier, low: bigint, high: bigint, isSure: boolean): T.Expression | undefined {
    const { quantifier } = node;
    let result = quantifier === "count" ? integer(0) : boolean(quantifier === "all");
    for (let [i, tests] = [low, 0]; i <= high; i++) {
      if (!this.environment.mayUnroll()) return undefined;
      const part = this.at(node, integer(i), isSure && tests === 0);
      if (!isLiteral(part) && ++tests > MOST_TESTS) return undefined;
      if (quantifier === "count") {
        const term = isLiteral(part) ? integer(Number(part.value)) : conditional(part, integer(1), integer(0));
        result = fold(binary(result, "+", term));
      } else {
        result = fold(binary(result, quantifier === "all" ? "and" : "or", part));
        if (isTruth(part, quantifier === "some")) break;
      }
    }
    return result;
  }

  private at({ name, body }: T.Quantifier, value: T.Expression, isSure: boolean): T.Expression {
    this.bound.set(name, value);
    return this.reduce(body, isSure);
  }
}
