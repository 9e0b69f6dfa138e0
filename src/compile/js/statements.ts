/** Statements and declarations in JavaScript. */
import type { Check } from "../../run/faults.js";
import { namesIn, sourceName } from "../../syntax/names.js";
import { contains } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import {
  after,
  assignment,
  atom,
  braced,
  type Code,
  ifChain,
  indented,
  Level,
  type Lines,
  list,
  operand,
  paragraphs,
  relation,
} from "../code.js";
import { isSmall } from "../intervals.js";
import { armsOf, indicesOf } from "../plan.js";
import { hasCall } from "../usage.js";
import { constant, declareArray, locate, receiveArray } from "./arrays.js";
import type { Context } from "./context.js";
import { call, expression, opposite, test } from "./expressions.js";
import { type Region, regionsOf } from "./jumps.js";

const step = (c: Context): string[] => c.dialect.step().map((count) => `${count};`);
const raise = (fault: Code): Lines => [`${fault.text};`];
const endedByBreak = (body: Lines): Lines =>
  /^(continue|break|return)[ ;]/.test(body.at(-1) ?? "") ? body : [...body, "break;"];

/** The body of the algorithm or of a routine, whose outer block needs no braces of its own. */
export function bodyOf(c: Context, body: T.Sequence): Lines {
  return body.length === 1 && body[0].kind === "block" ? block(c, body[0]) : sequence(c, body);
}

function sequence(c: Context, statements: T.Sequence): Lines {
  const regions = regionsOf(statements);
  return regions ? nested(c, statements, regions, 0, statements.length) : dispatched(c, statements);
}

/** Takes the regions that it writes off the front of the list. */
function nested(c: Context, statements: T.Sequence, regions: Region[], start: number, end: number): Lines {
  const parts: Lines[] = [];
  for (let i = start; i < end;) {
    const region = regions[0]?.start === i ? regions.shift() : undefined;
    if (region) {
      const label = c.names.of(region.label);
      const isLoop = region.kind === "loop";
      c.jumps.set(region.label, [`${isLoop ? "continue" : "break"} ${label};`]);
      const body = nested(c, statements, regions, i, region.end);
      parts.push(isLoop ? braced(`${label}: for (;;)`, endedByBreak(body)) : braced(`${label}:`, body));
    } else parts.push(statement(c, statements[i]));
    i = region?.end ?? i + 1;
  }
  return parts.flat();
}

/** For jumps that do not nest: a loop around a switch on the label to go on from. */
function dispatched(c: Context, statements: T.Sequence): Lines {
  const [at, loop] = [c.names.fresh("next"), c.names.fresh("jumps")];
  statements.forEach((node, i) => {
    if (node.kind === "label") c.jumps.set(node.name, [`${at} = ${i + 1};`, `continue ${loop};`]);
  });
  const cases = statements.flatMap((node, i) =>
    node.kind === "label" ? `case ${i + 1}: /* ${c.names.of(node.name)} */` : indented(statement(c, node)),
  );
  return braced(`${loop}: for (let ${at} = 0; ; )`, [...braced(`switch (${at})`, ["case 0:", ...cases]), "break;"]);
}

function statement(c: Context, node: T.Statement): Lines {
  switch (node.kind) {
    case "block":
      return braced("", block(c, node));
    case "assign":
      return assign(c, node);
    case "push":
      return [
        ...step(c),
        ...c.dialect.push(
          c.names.of(node.name),
          node.values.map((value) => expression(c, value)),
        ),
      ];
    case "pop":
      return pop(c, node);
    case "clear":
      return [...step(c), c.dialect.clear(c.names.of(node.name))];
    case "if": {
      const { arms, otherwise } = armsOf(node);
      return ifChain(guarded(c, arms), bodyOf(c, otherwise));
    }
    case "while":
      return braced(`while (${test(c, node.test, node).text})`, bodyOf(c, node.body));
    case "repeat":
      return braced(
        "do",
        bodyOf(c, node.body),
        ` while (${after(c.dialect.step(node), opposite(c, node.test)).text});`,
      );
    case "for":
      return forLoop(c, node);
    case "guardedLoop": {
      const arms = guarded(c, node.arms, node);
      return arms.length === 1
        ? braced(`while (${arms[0][0].text})`, arms[0][1])
        : braced("for (;;)", ifChain(arms, ["break;"]));
    }
    case "guardedIf":
      return ifChain(guarded(c, node.arms), raise(c.dialect.failed(node)));
    case "case":
      return chooseCase(c, node);
    case "invoke":
      return c.plan.isLemma(node.name) ? [] : [`${call(c, node).text};`];
    case "goto":
      return [...c.dialect.jump(node), ...c.jumps.get(node.name)!];
    case "return": {
      const values = c.routine ? node.values.map((value) => expression(c, value)) : output(c, node.values);
      if (values.length === 0) return [c.routine ? "return;" : "return null;"];
      const isList = values.length > 1 || values[0].text.startsWith("...");
      return [`return ${isList ? `[${list(values)}]` : values[0].text};`];
    }
    case "print":
      return [c.dialect.print(node, output(c, node.values))];
    case "assert":
      return [...step(c), ...check(c, node, node.test)];
    case "label":
    case "skip":
      return [];
  }
}

const guarded = (c: Context, arms: readonly Pick<T.GuardedArm, "test" | "body">[], loop?: T.Loop): [Code, Lines][] =>
  arms.map((arm) => [test(c, arm.test, loop), bodyOf(c, arm.body)]);

const check = (c: Context, node: Check, claim: T.Expression): Lines =>
  ifChain([[opposite(c, claim), raise(c.dialect.failed(node))]]);

export const requirements = (c: Context, contracts: readonly T.Contract[]): Lines =>
  contracts.flatMap((node) => (node.role === "requires" ? c.dialect.requirement(check(c, node, node.claim)) : []));

export const declareVariables = (c: Context, names: readonly string[]): Lines =>
  names.length > 0 ? [`let ${names.map((name) => c.names.of(name)).join(", ")};`] : [];

function block(c: Context, { declarations, body }: T.Block): Lines {
  const scalars = declarations.flatMap((node) => (node.kind === "scalar" ? node.name : []));
  const stacks = declarations.flatMap((node) =>
    node.kind === "stack" ? `const ${c.names.of(node.name)} = ${c.dialect.newStack(node)};` : [],
  );
  const arrays = declarations.flatMap((node) => (node.kind === "array" ? declareArray(c, node) : []));
  const routines = declarations.flatMap((node) =>
    node.kind === "routine" && c.plan.usage.isReached(node.name) ? [routine(c, node)] : [],
  );
  const variables = [...declareVariables(c, scalars), ...stacks, ...arrays];
  const statements = sequence(c, body);
  // `let x; x = e` is `let x = e`.
  const [only] = variables.length === 1 && routines.length === 0 && scalars.length === 1 ? scalars : [];
  if (only && statements[0]?.startsWith(`${c.names.of(only)} = `) && body[0].kind === "assign" && !body[0].chained) {
    if (!namesIn(body[0].values).has(only)) return [`let ${statements[0]}`, ...statements.slice(1)];
  }
  return routines.length > 0 ? paragraphs([variables, ...routines, statements]) : [...variables, ...statements];
}

function routine(c: Context, node: T.Routine): Lines {
  const parameters = node.parameters.flatMap(({ name, isArray }) => {
    if (!isArray) return c.names.of(name);
    const low = c.names.fresh(`${sourceName(name)}Low`);
    receiveArray(c, name, atom(low));
    return [c.names.of(name), low];
  });
  const body = c.body(node, () => [
    ...c.dialect.enter(node),
    ...requirements(c, node.contracts),
    ...bodyOf(c, node.body),
    ...(node.role === "function" && c.plan.ranges.mayFallOff(node) ? raise(c.dialect.noReturn(node)) : []),
  ]);
  const keyword = c.deep && c.plan.usage.isRecursive(node.name) ? "function*" : "function";
  return braced(`${keyword} ${c.names.of(node.name)}(${list([...c.dialect.depthParameters, ...parameters])})`, body);
}

/** Evaluates and checks the indices of the targets. They are copied if anything could change them before the write. */
function locateAll(c: Context, node: T.Assignment | T.Pop, lines: string[]): string[] {
  const { targets } = node;
  const isWritten = (part: T.Node): boolean =>
    part.kind === "variable" && targets.some(({ name }) => name === part.name);
  const mayChange =
    targets.some((target) => target.kind === "index") &&
    (hasCall(node) || contains(targets.flatMap(indicesOf), isWritten));
  return targets.map((target) => locate(c, target, mayChange, lines));
}

function assign(c: Context, node: T.Assignment): Lines {
  const lines = step(c);
  const places = locateAll(c, node, lines);
  let values = node.values.map((value) => expression(c, value));
  if (node.chained) return [...lines, `${places.join(" = ")} = ${values[0].text};`];
  if (values.length < places.length) return [...lines, `[${list(places)}] = ${values[0].text};`];
  if (!c.plan.isSequential(node)) {
    values = values.map((value, i) =>
      c.plan.isFixed(node.values[i]) ? value : constant(c, value, `${sourceName(node.targets[i].name)}Next`, lines),
    );
  }
  return [...lines, ...places.map((place, i) => assignment(place, values[i]))];
}

function pop(c: Context, node: T.Pop): Lines {
  const lines = step(c);
  const places = locateAll(c, node, lines);
  const stack = c.names.of(node.name);
  lines.push(`if (${stack}.${c.dialect.stackSize} === 0) ${c.dialect.emptyStack(node).text};`);
  const popped = atom(`${stack}.pop()`);
  if (new Set(node.targets.map(({ name }) => name)).size === places.length) {
    return [...lines, ...places.toReversed().map((place) => assignment(place, popped))];
  }
  const values = places.map(() => constant(c, popped, "item", lines)).reverse();
  return [...lines, ...places.map((place, i) => assignment(place, values[i]))];
}

function forLoop(c: Context, node: T.For): Lines {
  const counter = c.variable(node.name);
  const isUp = node.direction === "to";
  const starts = [`${counter.text} = ${expression(c, node.from).text}`];
  let last = expression(c, node.to);
  if (!c.plan.isFixed(node.to)) {
    const name = c.names.fresh(`${counter.text}Last`);
    starts.push(`${name} = ${last.text}`);
    last = atom(name);
  }
  const goesOn = after(c.dialect.step(node), relation(counter, isUp ? "≤" : "≥", last, "==="));
  const advance = isSmall(c.plan.ranges.ofCounter(node))
    ? `${counter.text}${isUp ? "++" : "--"}`
    : `${counter.text} = add(${counter.text}, ${isUp ? 1 : -1})`;
  return braced(`for (let ${list(starts)}; ${goesOn.text}; ${advance})`, bodyOf(c, node.body));
}

function chooseCase(c: Context, node: T.NodeOf<"case">): Lines {
  const lines = step(c);
  const otherwise = node.arms.find((arm) => arm.values.length === 0);
  const value = expression(c, node.subject);
  const isPlain = otherwise || (c.plan.isSimple(node.subject) && !hasCall(node.arms.flatMap((arm) => arm.values)));
  const subject = isPlain ? value : constant(c, value, "subject", lines);
  const arms = node.arms.flatMap((arm) => {
    if (arm !== otherwise && arm.values.length === 0) return [];
    const labels = arm.values.map((label) => `case ${operand(expression(c, label), Level.or)}:`);
    const body = endedByBreak(sequence(c, arm.body));
    return [...(arm === otherwise ? ["default:"] : labels), ...indented(body)];
  });
  const noArm = otherwise ? [] : ["default:", ...indented(raise(c.dialect.noArm(node, subject)))];
  return [...lines, ...braced(`switch (${subject.text})`, [...arms, ...noArm])];
}

/** What the algorithm prints or returns. A call with several results is spread. */
function output(c: Context, nodes: readonly T.Expression[]): Code[] {
  return nodes.map((node) => {
    if (c.plan.isWholeArray(node)) return c.dialect.array(node, c.layouts.get(node.name)!);
    const types = c.plan.typesIn(node);
    if (types.length === 1) return c.dialect.scalar(expression(c, node), types[0]);
    const results = c.temporary();
    const parts = types.map((type, i) => c.dialect.scalar(atom(`${results}[${i}]`), type));
    return atom(`...${after([`${results} = ${expression(c, node).text}`], atom(`[${list(parts)}]`)).text}`);
  });
}
