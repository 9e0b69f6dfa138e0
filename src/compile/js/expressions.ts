/** Expressions in JavaScript: machine arithmetic where the ranges allow it, and exact helpers elsewhere. */
import { OPERATIONS } from "../../run/expressions.js";
import { toInt } from "../../run/integers.js";
import { contains } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import {
  after,
  applied,
  atom,
  choice,
  type Code,
  connect,
  infix,
  Level,
  negation,
  numeral,
  operand,
  oppositeOf,
  relation,
} from "../code.js";
import { hasZero } from "../intervals.js";
import { readEntry } from "./arrays.js";
import type { Context } from "./context.js";

export const orElse = (value: Code, fallback: Code, operator = "??"): Code => ({
  text: `${operand(value, Level.comparison)} ${operator} ${operand(fallback, Level.comparison)}`,
  level: Level.fallback,
});

export function expression(c: Context, node: T.Expression): Code {
  switch (node.kind) {
    case "integer":
      return numeral(`${node.value}${typeof toInt(node.value) === "bigint" ? "n" : ""}`);
    case "boolean":
      return atom(String(node.value));
    case "symbol": {
      const text = String.fromCodePoint(node.value);
      return atom(/[\p{L}\p{N}\p{P}\p{S} ]/u.test(text) ? `${node.value} /* '${text}' */` : String(node.value));
    }
    case "variable":
      return c.plan.mayBeUnset(node) ? orElse(c.variable(node.name), c.dialect.unset(node)) : c.variable(node.name);
    case "index":
      return readEntry(c, node);
    case "call":
      return call(c, node);
    case "builtin": {
      const args = node.args.map((arg) => expression(c, arg));
      if (c.plan.areSmall(...node.args)) return applied(`Math.${node.builtin}`, ...args);
      if (node.builtin === "abs") return applied("absolute", args[0]);
      return args.reduce((a, b) => applied(node.builtin === "min" ? "least" : "greatest", a, b));
    }
    case "unary": {
      const value = expression(c, node.operand);
      if (node.operator === "not") return negation(value);
      if (hasZero(c.plan.ranges.of(node.operand))) return applied("negative", value);
      return { text: `-${operand(value, Level.atom)}`, level: Level.sign };
    }
    case "binary":
      return binary(c, node);
    case "comparison":
      return comparison(c, node);
    case "empty":
      return relation(
        atom(`${c.names.of(node.name)}.${c.dialect.stackSize}`),
        node.negated ? ">" : "=",
        atom("0"),
        "===",
      );
    case "conditional":
      return choice(test(c, node.test), expression(c, node.consequent), expression(c, node.alternative));
    case "quantifier":
      return quantifier(c, node);
    case "result":
      throw new Error("`result` stands outside `ensures`");
  }
}

/** A condition whose test is a step. */
export const test = (c: Context, node: T.Expression, loop?: T.Node): Code =>
  after(c.dialect.step(loop), expression(c, node));

export const opposite = (c: Context, node: T.Expression): Code => oppositeOf(node, (part) => expression(c, part));

export function call(c: Context, node: T.Call | T.Invoke): Code {
  const args = node.args.flatMap((arg) =>
    c.plan.isWholeArray(arg) ? [c.variable(arg.name), c.layouts.get(arg.name)!.dimensions[0]!.low] : expression(c, arg),
  );
  const made = applied(c.names.of(node.name), ...c.dialect.depthArguments, ...args);
  if (c.yields(node.name)) return { text: `yield ${made.text}`, level: Level.choice };
  return c.deep && c.plan.usage.isRecursive(node.name) ? applied("recurse", made) : made;
}

function binary(c: Context, node: T.NodeOf<"binary">): Code {
  const { operator } = node;
  if (operator === "implies") return connect("or", [opposite(c, node.left), expression(c, node.right)]);
  const [left, right] = [expression(c, node.left), expression(c, node.right)];
  if (operator === "and" || operator === "or") return connect(operator, [left, right]);
  const isNative = c.plan.areSmall(node, node.left, node.right);
  const [a, b] = [c.plan.ranges.of(node.left), c.plan.ranges.of(node.right)];
  if (operator === "div" || operator === "mod") {
    if (isNative && b[0] >= 0 && c.plan.hasSafeDivisor(node)) {
      if (operator === "div") return applied("Math.floor", infix(left, "/", right));
      if (a[0] >= 0) return infix(left, "%", right);
    }
    return applied(operator, left, right, c.dialect.place(node));
  }
  const mayBeMinusZero = operator === "*" && ((hasZero(a) && b[0] < 0) || (hasZero(b) && a[0] < 0));
  return isNative && !mayBeMinusZero ? infix(left, operator, right) : applied(OPERATIONS[operator], left, right);
}

function comparison(c: Context, { operators, operands }: T.Comparison): Code {
  const ofSymbols = c.plan.typesIn(operands[0])[0] === "symbol";
  let left = expression(c, operands[0]);
  const links = operators.map((operator, i) => {
    const value = expression(c, operands[i + 1]);
    const kept = i === operators.length - 1 || c.plan.isSimple(operands[i + 1]) ? undefined : c.temporary();
    const right = kept ? atom(`(${kept} = ${value.text})`) : value;
    const link = relation(left, operator, ofSymbols ? c.dialect.compared(right) : right, "===");
    left = kept ? atom(kept) : value;
    return link;
  });
  return connect("and", links);
}

const QUANTIFIERS = { all: "forAll", some: "forSome", count: "howMany" };

function quantifier(c: Context, node: T.Quantifier): Code {
  const bounds = [expression(c, node.low), expression(c, node.high)];
  const [helper, name, body] = [QUANTIFIERS[node.quantifier], c.names.of(node.name), test(c, node.body, node).text];
  if (!contains(node.body, (part) => part.kind === "call" && c.yields(part.name))) {
    return applied(helper, ...bounds, `(${name}) => ${body}`);
  }
  const made = applied(`${helper}Deep`, ...bounds, `function* (${name}) { return ${body}; }`);
  return { text: `yield* ${made.text}`, level: Level.choice };
}
