/** Takes the calls and the choices out of expressions, keeping the order of evaluation. */
import { bindingsOf, isArray, routineNamed } from "../../../syntax/bindings.js";
import { assign, binary, boolean, compare, integer, not, variable } from "../../../syntax/build.js";
import { freeNames, sourceName } from "../../../syntax/names.js";
import { type Code, children, contains, mapChildren } from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { refuse } from "../../rule.js";
import { type Builder, newLabel } from "./builder.js";
import type { Label, Probe } from "./flowchart.js";

const hasCall = (code: Code): boolean => contains(code, (node) => node.kind === "call");

/** A quantifier stays whole if it can, so that it can also stay in the residual program. */
const isSimple = (node: T.Expression): boolean =>
  node.kind === "quantifier"
    ? !hasCall(node)
    : node.kind !== "call" && node.kind !== "conditional" && (children(node) as T.Expression[]).every(isSimple);

/** Adds the instructions that the expression needs, and gives what is left of it. */
export function lowerValue(b: Builder, node: T.Expression): T.Expression {
  if (isSimple(node)) return node;
  if (node.kind === "call") return variable(lowerCall(b, node)[0]);
  if (node.kind === "quantifier") return lowerQuantifier(b, node);
  const isLazy =
    node.kind === "comparison"
      ? node.operands.length > 2
      : node.kind === "binary" && b.types.ofExpression(node) === "boolean";
  if (node.kind === "conditional" || isLazy) {
    const result = b.temporary(b.types.ofExpression(node));
    const give = (value: T.Expression) => () => b.emit(assign(result, lowerValue(b, value)));
    if (node.kind === "conditional") lowerIf(b, node.test, give(node.consequent), give(node.alternative));
    else lowerIf(b, node, give(boolean(true)), give(boolean(false)));
    return result;
  }
  const operands = lowerValues(b, children(node) as T.Expression[]);
  return mapChildren(node, () => operands.shift()!);
}

/** Values are held while later ones, or those that `follow`, run instructions. */
export function lowerValues(b: Builder, nodes: readonly T.Expression[], follow: readonly T.Expression[] = []) {
  const all = [...nodes, ...follow];
  const last = all.findLastIndex((node) => !isSimple(node));
  return nodes.map((node, i): T.Expression => {
    if (node.kind !== "variable" || !isArray(bindingsOf(b.program).get(node.name))) {
      const value = lowerValue(b, node);
      return i < last ? b.hold(value, b.types.ofExpression(node)) : value;
    }
    const writer = b.effects.of(all.slice(i + 1)).writes.get(node.name);
    return writer ? refuse(`${sourceName(node.name)} is changed by the statement that outputs it whole`, node) : node;
  });
}

/** Gives the variables that hold the results. */
export function lowerCall(b: Builder, node: T.Call | T.Invoke, into?: readonly string[]): readonly string[] {
  const callee = b.procedures.get(routineNamed(b.program, node.name))!;
  const args = lowerValues(b, node.args);
  const results = into ?? callee.results.map((type) => b.temporary(type).name);
  b.emit({ kind: "call", callee, args, results, isTail: false });
  return results;
}

export function lowerIf(b: Builder, test: T.Expression, consequent: () => void, alternative: () => void): void {
  const [yes, no, end] = [newLabel(), newLabel(), newLabel()];
  lowerTest(b, test, yes, no, [end]);
  b.mark(yes);
  consequent();
  b.jump(end);
  b.mark(no);
  alternative();
  b.mark(end);
}

export function lowerTest(b: Builder, test: T.Expression, yes: Label, no: Label, joins: readonly Label[]): void {
  const middle = newLabel();
  if (test.kind === "unary") return lowerTest(b, test.operand, no, yes, joins);
  if (test.kind === "binary") {
    const decided = test.operator === "and" ? no : yes;
    const inner = [...joins, decided];
    if (test.operator === "or") lowerTest(b, test.left, decided, middle, inner);
    else lowerTest(b, test.left, middle, decided, inner);
    b.mark(middle);
    return lowerTest(b, test.right, yes, no, inner);
  }
  if (test.kind === "comparison" && test.operands.length > 2 && !isSimple(test)) {
    const type = b.types.ofExpression(test.operands[0]);
    let left = b.hold(lowerValue(b, test.operands[0]), type);
    test.operators.forEach((operator, i) => {
      const [right, next] = [b.hold(lowerValue(b, test.operands[i + 1]), type), newLabel()];
      b.emit({ kind: "branch", test: compare(left, operator, right), yes: next, no, joins: [...joins, no] });
      b.mark(next);
      left = right;
    });
    return b.jump(yes);
  }
  b.emit({ kind: "branch", test: lowerValue(b, test), yes, no, joins, probe: probeIn(b, test) });
}

function probeIn(b: Builder, test: T.Expression): Probe | undefined {
  if (!b.loop || test.kind !== "comparison" || !isSimple(test)) return undefined;
  const { reads, writes, prints } = b.effects.of(b.loop);
  const counter = b.loop.kind === "for" ? b.loop.name : undefined;
  const isSteady = (operand: T.Expression): boolean =>
    (operand.kind === "variable" || operand.kind === "index") &&
    b.types.ofExpression(operand) === "symbol" &&
    [...freeNames(operand)].every((name) => !writes.has(name) && name !== counter);
  const symbol = prints ? undefined : test.operands.find(isSteady);
  if (!symbol) return undefined;
  const own = freeNames(symbol);
  return { symbol, others: [...reads.keys()].filter((name) => !own.has(name)) };
}

/** The loop of a `for` or a quantifier. `last` must keep its value. */
export function lowerCounting(
  b: Builder,
  [counter, first, last]: readonly [string, T.Expression, T.Expression],
  direction: T.For["direction"],
  body: (end: Label) => void,
): void {
  const [start, end] = [newLabel(), newLabel()];
  b.emit(assign(counter, first));
  const head = b.head();
  const test = compare(variable(counter), direction === "to" ? "≤" : "≥", last);
  b.emit({ kind: "branch", test, yes: start, no: end, joins: [end] });
  b.mark(start);
  body(end);
  b.emit(assign(counter, binary(variable(counter), direction === "to" ? "+" : "-", integer(1))));
  b.jump(head);
  b.mark(end);
}

function lowerQuantifier(b: Builder, node: T.Quantifier): T.Expression {
  const { quantifier, name, body } = node;
  const [low, high] = [node.low, node.high].map((bound) => b.hold(lowerValue(b, bound), "integer"));
  const result = b.temporary(b.types.ofExpression(node));
  b.emit(assign(result, quantifier === "count" ? integer(0) : boolean(quantifier === "all")));
  lowerCounting(b, [name, low, high], "to", (end) => {
    const found = (): void => {
      if (quantifier === "count") return b.emit(assign(result, binary(result, "+", integer(1))));
      b.emit(assign(result, boolean(quantifier === "some")));
      b.jump(end);
    };
    lowerIf(b, quantifier === "all" ? not(body) : body, found, () => {});
  });
  return result;
}
