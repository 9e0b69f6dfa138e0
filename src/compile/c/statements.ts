/** Statements and declarations in C. */
import { type Check, describeCheck } from "../../run/faults.js";
import { contains } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { applied, assignment, atom, braced, type Code, connect, ifChain, type Lines, list, relation } from "../code.js";
import { armsOf } from "../plan.js";
import { isSkipLoop } from "../skip-loops.js";
import { hasCall } from "../usage.js";
import { type Context, fault, line } from "./context.js";
import { call, countingLoop, expression, inOrder, keyOf, opposite } from "./expressions.js";
import { resultsOf, shapesIn, valuesOf, writeValues } from "./output.js";

export const sequence = (c: Context, statements: T.Sequence): Lines => statements.flatMap((node) => statement(c, node));

function statement(c: Context, node: T.Statement): Lines {
  const lines: string[] = [];
  switch (node.kind) {
    case "block":
      return [...declare(c, node.declarations), ...sequence(c, node.body)];
    case "assign":
      return assign(c, node);
    case "push": {
      const width = String(node.values.length);
      const values = valuesOf(
        c,
        node.values,
        node.values.length > 1 && (hasCall(node) || node.values.some(readsStack)),
        lines,
      );
      return [
        ...lines,
        ...values.map((value) => `${applied("push", `&${c.variable(node.name).text}`, value, width).text};`),
      ];
    }
    case "pop": {
      const writes = node.targets.map((target) => locate(c, target, true, lines));
      const popped = applied("pop", `&${c.variable(node.name).text}`, line(node));
      const areDistinct = new Set(node.targets.map(({ name }) => name)).size === writes.length;
      if (areDistinct) return [...lines, ...writes.toReversed().flatMap((write) => write(popped))];
      const values = writes.map(() => kept(c, popped, "item", lines)).reverse();
      return [...lines, ...writes.flatMap((write, i) => write(values[i]))];
    }
    case "clear":
      return [`${c.names.of(node.name)}.size = 0;`];
    case "if": {
      const { arms, otherwise } = armsOf(node);
      return ifChain(guarded(c, arms), sequence(c, otherwise));
    }
    case "while":
      return braced(`while (${expression(c, node.test).text})`, sequence(c, node.body));
    case "repeat":
      return braced("do", sequence(c, node.body), ` while (${opposite(c, node.test).text});`);
    case "for": {
      const isFixed = c.plan.isFixed(node.to);
      const from = expression(c, node.from);
      const first = isFixed || c.plan.isFixed(node.from) ? from : kept(c, from, "first", lines);
      const last = isFixed ? expression(c, node.to) : kept(c, expression(c, node.to), "last", lines);
      return [...lines, ...braced(countingLoop(c, node, first, last), sequence(c, node.body))];
    }
    case "guardedLoop": {
      const arms = guarded(c, node.arms);
      return arms.length === 1
        ? braced(`while (${arms[0][0].text})`, arms[0][1])
        : braced("for (;;)", ifChain(arms, ["break;"]));
    }
    case "guardedIf":
      return ifChain(guarded(c, node.arms), [fault(node, describeCheck(node))]);
    case "case":
      return chooseCase(c, node);
    case "invoke":
      return c.plan.isLemma(node.name) ? [] : [`${call(c, node).text};`];
    case "label":
      return c.usedLabels.has(node.name) ? [`${c.names.of(node.name)}:;`] : [];
    case "goto":
      return [`goto ${c.names.of(node.name)};`];
    case "return":
      return leave(c, node.values);
    case "print": {
      const values = valuesOf(c, node.values, hasCall(node), lines);
      return [...lines, "start_print();", ...writeValues(values, shapesIn(c.plan, node.values))];
    }
    case "assert":
      return check(c, node, node.test);
    case "skip":
      return [];
  }
}

const readsStack = (node: T.Expression): boolean => contains(node, (part) => part.kind === "empty");

const guarded = (c: Context, arms: readonly Pick<T.GuardedArm, "test" | "body">[]): [Code, Lines][] =>
  arms.map((arm, position) => {
    const test = expression(c, arm.test);
    return [position > 0 && isSkipLoop(arm.body) ? applied("likely", test) : test, sequence(c, arm.body)];
  });

const check = (c: Context, node: Check, claim: T.Expression): Lines =>
  ifChain([[opposite(c, claim), [fault(node, describeCheck(node))]]]);

export const requirements = (c: Context, contracts: readonly T.Contract[]): Lines =>
  contracts.flatMap((node) => (node.role === "requires" ? check(c, node, node.claim) : []));

function kept(c: Context, value: Code, suggestion: string, lines: string[]): Code {
  const name = c.temporary(suggestion);
  lines.push(`${name} = ${value.text};`);
  return atom(name);
}

/** The variables themselves are declared at the top of the function, and freed at its end. */
function declare(c: Context, declarations: readonly T.Declaration[]): Lines {
  const resets = declarations.flatMap(({ kind, name }) => {
    if (kind === "stack") return `${c.names.of(name)}.size = 0;`;
    return c.flagOf(name) ? `${c.flagOf(name)} = false;` : [];
  });
  return [...resets, ...declarations.flatMap((node) => (node.kind === "array" ? makeArray(c, node) : []))];
}

function makeArray(c: Context, node: T.ArrayDeclaration): Lines {
  const lines: string[] = [];
  const value = (part: T.Expression): Code => valuesOf(c, [part], hasCall(node), lines)[0];
  const bounds = node.bounds.map((bound) =>
    bound.kind === "range" ? applied("bounds_of", value(bound.low), value(bound.high), line(node)).text : "{0, 0}",
  );
  const fill = node.fill ? `&(int64_t){${value(node.fill).text}}` : "NULL";
  const array = c.variable(node.name);
  const args = [array, String(bounds.length), `(Bounds[]){${list(bounds)}}`, fill];
  const made =
    c.typeOf(node.name) === "Array" ? applied("new_array", ...args, line(node)) : applied("new_table", ...args);
  return [...lines, `${array.text} = ${made.text};`];
}

/** Gives the way to write to a place. With `early`, `lines` find the entry before any value is evaluated. */
function locate(c: Context, place: T.Place, early: boolean, lines: string[]): (value: Code) => Lines {
  const name = c.names.of(place.name);
  if (place.kind === "variable") {
    const flag = c.flagOf(place.name);
    return (value) => [assignment(name, value), ...(flag ? [`${flag} = true;`] : [])];
  }
  const found = inOrder(c, place.indices, (indices) => keyOf(c, place, indices));
  const key = early ? kept(c, found, "at", lines) : found;
  const array = c.variable(place.name);
  if (c.typeOf(place.name) !== "Array") return (value) => [`${applied("enter", array, key, value).text};`];
  const { fill } = c.plan.binderOf(place.name) as T.ArrayDeclaration;
  return (value) => [
    fill ? `${name}.at[${key.text}] = ${value.text};` : `${applied("store", array, key, value).text};`,
  ];
}

function assign(c: Context, node: T.Assignment): Lines {
  const lines: string[] = [];
  const { targets } = node;
  const isSequential = c.plan.isSequential(node);
  const writes = targets.map((target) => locate(c, target, !isSequential || hasCall(node), lines));
  const values = valuesOf(c, node.values, !isSequential, lines);
  return [...lines, ...writes.flatMap((write, i) => write(values[node.chained ? 0 : i]))];
}

function chooseCase(c: Context, node: T.NodeOf<"case">): Lines {
  const lines: string[] = [];
  const subject = kept(c, expression(c, node.subject), "subject", lines);
  const arms = node.arms
    .filter((arm) => arm.values.length > 0)
    .map((arm): [Code, Lines] => {
      const tests = arm.values.map((value) => relation(subject, "=", expression(c, value), "=="));
      return [connect("or", tests), sequence(c, arm.body)];
    });
  const last = node.arms.find((arm) => arm.values.length === 0);
  const otherwise = last ? sequence(c, last.body) : [fault(node, "no arm of the case fits")];
  return [...lines, ...(arms.length > 0 ? ifChain(arms, otherwise) : [`(void)${subject.text};`, ...otherwise])];
}

/** A return. A function with something to free or restore does that at its label `done`. */
export function leave(c: Context, nodes: readonly T.Expression[]): Lines {
  const lines: string[] = [];
  const values = valuesOf(c, nodes, nodes.length > 1 && c.plan.usage.hasEffects(nodes), lines);
  let result: string | undefined = values[0]?.text;
  if (c.routine && values.length > 1) result = `(${c.resultTypeOf(c.routine.name)}){${list(values)}}`;
  if (!c.routine) {
    const { isStruct, isOptional } = resultsOf(c.plan);
    if (isStruct)
      result = `(Result){${values.length === 0 ? "0" : list([...(isOptional ? ["true"] : []), ...values])}}`;
  }
  if (c.leavesDirectly) return [...lines, result === undefined ? "return;" : `return ${result};`];
  return [...lines, ...(result === undefined ? [] : [`result = ${result};`]), "goto done;"];
}
