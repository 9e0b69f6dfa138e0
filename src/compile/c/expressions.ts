/** Expressions in C. Integers have 64 bits, and arithmetic checks for overflow unless the ranges rule it out. */
import { CODE_POINTS } from "../../run/values.js";
import { boundNames, sourceName } from "../../syntax/names.js";
import { findAll } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import {
  after,
  applied,
  atom,
  braced,
  choice,
  type Code,
  connect,
  infix,
  Level,
  list,
  negation,
  numeral,
  operand,
  oppositeOf,
  relation,
} from "../code.js";
import { isInt32, isSmall } from "../intervals.js";
import { hasCall } from "../usage.js";
import { type Context, declareAll, declared, line, quoted, SCALAR_TYPES } from "./context.js";

const INT64_MAX = 2n ** 63n - 1n;

function integer(node: T.NodeOf<"integer">): Code {
  if (node.value === -INT64_MAX - 1n) return atom("INT64_MIN");
  return node.value > INT64_MAX || node.value < -INT64_MAX
    ? applied("overflow", line(node))
    : numeral(String(node.value));
}

export function expression(c: Context, node: T.Expression): Code {
  switch (node.kind) {
    case "integer":
      return integer(node);
    case "boolean":
      return atom(String(node.value));
    case "symbol": {
      const text = String.fromCodePoint(node.value);
      return atom(/[ -&(-[\]-~]/.test(text) ? `'${text}'` : `0x${node.value.toString(16)}`);
    }
    case "variable": {
      const value = c.variable(node.name);
      if (!c.plan.mayBeUnset(node)) return value;
      const unset = applied("failure", line(node), quoted(`${sourceName(node.name)} is read while it is unset`));
      return choice(atom(c.flagOf(node.name)!), value, unset);
    }
    case "index":
      return inOrder(c, node.indices, (indices) => readEntry(c, node, indices));
    case "call":
      return call(c, node);
    case "builtin":
      return inOrder(c, node.args, (args) => {
        if (node.builtin === "abs") return applied("absolute", args[0], line(node));
        return args.reduce((a, b) => applied(node.builtin === "min" ? "least" : "greatest", a, b));
      });
    case "unary": {
      const value = expression(c, node.operand);
      if (node.operator === "not") return negation(value);
      if (!c.plan.areSmall(node)) return applied("subtract", "0", value, line(node));
      return { text: `-${operand(value, Level.atom)}`, level: Level.sign };
    }
    case "binary":
      return binary(c, node);
    case "comparison":
      return comparison(c, node);
    case "empty":
      return relation(atom(`${c.variable(node.name).text}.size`), node.negated ? ">" : "=", atom("0"), "==");
    case "conditional":
      return choice(expression(c, node.test), expression(c, node.consequent), expression(c, node.alternative));
    case "quantifier":
      return quantifier(c, node);
    case "result":
      throw new Error("`result` stands outside `ensures`");
  }
}

export const opposite = (c: Context, node: T.Expression): Code => oppositeOf(node, (part) => expression(c, part));

/** C evaluates operands in any order, so where a call among them has effects they are first copied one by one. */
export function inOrder(c: Context, nodes: readonly T.Expression[], combine: (values: Code[]) => Code): Code {
  const varying = nodes.filter((node) => !c.plan.isFixed(node));
  const isOrdered = varying.length > 1 && c.plan.usage.hasEffects(nodes);
  const before: string[] = [];
  const values = nodes.map((node) => {
    const value = expression(c, node);
    if (!isOrdered || !varying.includes(node) || c.plan.isWholeArray(node)) return value;
    const kept = c.temporary("operand");
    before.push(`${kept} = ${value.text}`);
    return atom(kept);
  });
  return after(before, combine(values));
}

export const call = (c: Context, node: T.Call | T.Invoke): Code =>
  inOrder(c, node.args, (args) => applied(c.names.of(node.name), ...args));

const HELPERS = { "+": "add", "-": "subtract", "*": "multiply", div: "divide", mod: "modulo" };

function binary(c: Context, node: T.NodeOf<"binary">): Code {
  const { operator } = node;
  if (operator === "implies") return connect("or", [opposite(c, node.left), expression(c, node.right)]);
  if (operator === "and" || operator === "or")
    return connect(operator, [expression(c, node.left), expression(c, node.right)]);
  return inOrder(c, [node.left, node.right], ([left, right]) => {
    const [a, b, result] = [node.left, node.right, node].map((part) => c.plan.ranges.of(part));
    const isDivision = operator === "div" || operator === "mod";
    const isNative = isDivision ? a[0] >= 0 && b[0] > 0 : isSmall(result) && isSmall(a) && isSmall(b);
    if (!isNative) return applied(HELPERS[operator], left, right, line(node));
    // C gives small literals 32 bits.
    const isWide = isDivision || isInt32(result) || [node.left, node.right].some(({ kind }) => kind === "variable");
    const first = isWide ? left : { text: `(int64_t)${operand(left, Level.sign)}`, level: Level.sign };
    return infix(first, operator === "div" ? "/" : operator === "mod" ? "%" : operator, right);
  });
}

const lettersOf = (code: Code): string => [...code.text.replace(/[() ]/g, "")].sort().join("");

function comparison(c: Context, { operators, operands }: T.Comparison): Code {
  const isOrdered = c.plan.usage.hasEffects(operands);
  const keep = (value: Code, before: string[]): Code => {
    const kept = c.temporary("operand");
    before.push(`${kept} = ${value.text}`);
    return atom(kept);
  };
  let left = expression(c, operands[0]);
  const links = operators.map((operator, i) => {
    const before: string[] = [];
    let right = expression(c, operands[i + 1]);
    // Compilers warn of a comparison whose sides they see to be the same.
    if ((isOrdered && i === 0 && !c.plan.isFixed(operands[0])) || lettersOf(left) === lettersOf(right))
      left = keep(left, before);
    const isUsedAgain = i < operators.length - 1;
    if (isUsedAgain && !(isOrdered ? c.plan.isFixed(operands[i + 1]) : c.plan.isSimple(operands[i + 1])))
      right = keep(right, before);
    const link = after(before, relation(left, operator, right, "=="));
    left = right;
    return link;
  });
  return connect("and", links);
}

/** Where an entry of a declared array is kept: an offset or, in a table, a key. */
export function keyOf(c: Context, node: T.Index, indices: readonly Code[]): Code {
  const { bounds } = c.plan.binderOf(node.name) as T.ArrayDeclaration;
  const isTable = c.typeOf(node.name) !== "Array";
  const dimension = (i: number): string => `${c.variable(node.name).text}${isTable ? "->" : "."}bounds[${i}]`;
  const offsets = bounds.map((bound, i) => {
    if (bound.kind === "alphabet") return indices[i];
    if (!c.plan.isInBounds(node)) return applied("offset", dimension(i), indices[i], line(node));
    const low = bound.low.kind === "integer" ? expression(c, bound.low) : atom(`${dimension(i)}.low`);
    return low.text === "0" ? indices[i] : infix(indices[i], "-", low);
  });
  return offsets.reduce((row, own, i) => {
    const width = atom(bounds[i].kind === "alphabet" ? `0x${CODE_POINTS.toString(16)}` : `${dimension(i)}.length`);
    return isTable
      ? applied("add", applied("multiply", row, width, line(node)), own, line(node))
      : infix(infix(row, "*", width), "+", own);
  });
}

function readEntry(c: Context, node: T.Index, indices: readonly Code[]): Code {
  const [array, binder, type] = [c.variable(node.name), c.plan.binderOf(node.name), c.typeOf(node.name)];
  if (binder?.kind !== "array") {
    const entry = type === "Text" ? "symbol" : "number";
    return c.plan.isInBounds(node)
      ? applied(`${entry}_at`, array, indices[0])
      : applied(`checked_${entry}`, array, indices[0], line(node));
  }
  // A call among the indices runs before the array is looked at, and may change it.
  const before: string[] = [];
  let key = keyOf(c, node, indices);
  if (type === "Array" && hasCall(node.indices)) {
    const kept = c.temporary("at");
    before.push(`${kept} = ${key.text}`);
    key = atom(kept);
  }
  if (!binder.fill && !c.plan.isProvedSet(node))
    return after(before, applied(type === "Array" ? "fetch" : "look_up_set", array, key, line(node)));
  return after(before, type === "Array" ? atom(`${array.text}.at[${key.text}]`) : applied("look_up", array, key));
}

/** The head of the loop of a `for` or a quantifier, over bounds that do not change. */
export function countingLoop(c: Context, node: T.For | T.Quantifier, first: Code, last: Code): string {
  const counter = c.variable(node.name).text;
  const isUp = node.kind === "quantifier" || node.direction === "to";
  const advance = isSmall(c.plan.ranges.ofCounter(node))
    ? `${counter}${isUp ? "++" : "--"}`
    : `${counter} = add(${counter}, ${isUp ? 1 : -1}, ${line(node)})`;
  const goesOn = relation(atom(counter), isUp ? "≤" : "≥", last, "==");
  return `for (${c.isStatic(node.name) ? "" : "int64_t "}${counter} = ${first.text}; ${goesOn.text}; ${advance})`;
}

/** A function of its own, given the local variables that it reads. No call can change those. */
function quantifier(c: Context, node: T.Quantifier): Code {
  const bound = boundNames(node);
  const free = new Set(findAll(node.body, "variable", "index", "empty").map(({ name }) => name));
  const passed = [...free].filter((name) => !bound.has(name) && !c.isStatic(name)).flatMap((name) => c.storageOf(name));
  const [name, low, high, found] = [`${node.quantifier}_${sourceName(node.name)}`, "low", "high", "found"].map((stem) =>
    c.names.fresh(stem),
  );
  const [test, temporaries] = c.inFunction(() => (node.quantifier === "all" ? opposite : expression)(c, node.body));
  const isCount = node.quantifier === "count";
  const action = isCount ? `${found}++;` : `return ${node.quantifier === "some"};`;
  const parameters = [{ type: "int64_t", name: low }, { type: "int64_t", name: high }, ...passed];
  c.lifted.push(
    braced(`static ${SCALAR_TYPES[isCount ? "integer" : "boolean"]} ${name}(${list(parameters.map(declared))})`, [
      ...declareAll([...(isCount ? [{ type: "int64_t", name: found }] : []), ...temporaries]),
      ...passed
        .filter((variable) => !new RegExp(`\\b${variable.name}\\b`).test(test.text))
        .map((unused) => `(void)${unused.name};`),
      ...braced(countingLoop(c, node, atom(low), atom(high)), [`if (${test.text}) ${action}`]),
      `return ${isCount ? found : node.quantifier === "all"};`,
    ]),
  );
  return inOrder(c, [node.low, node.high], (range) =>
    applied(name, ...range, ...passed.map((variable) => variable.name)),
  );
}
