/** Puts a routine's body in the place of a call. */
import { callsOf, positionsOf } from "../../analysis/control.js";
import { type EffectAnalysis, effectsOf } from "../../analysis/effects.js";
import { routineNamed } from "../../syntax/bindings.js";
import { assign, assignAll, conditional, declaring, scalar, variable } from "../../syntax/build.js";
import { freshName, freshen, rename, sourceName, substitute } from "../../syntax/names.js";
import { children, isExpression, pathTo, replaceNode } from "../../syntax/traverse.js";
import type {
  Assignment,
  Call,
  Expression,
  Invoke,
  Node,
  Place,
  Program,
  Routine,
  Sequence,
  Statement,
} from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { refuse } from "../rule.js";
import { hasCall, sizeOf } from "./algebra.js";
import { withoutReturns } from "./jumps.js";
import { withRestInside } from "./structure.js";
import { unshared } from "./tidy.js";

/** An argument up to this size is repeated rather than named. */
const SMALL = 8;

export function expandCall(program: Program, call: Call | Invoke): Program {
  const effects = effectsOf(program);
  const original = routineNamed(program, call.name);
  const { body, copies } = bindArguments(original, call.args, effects);
  const formula = call.kind === "call" && copies.length === 0 ? asExpression(body) : undefined;
  if (formula && typesOf(program).ofResults(call.name).length === 1)
    return unshared(replaceNode(program, call, formula));

  const run = (finish: (values: readonly Expression[]) => Sequence): Sequence =>
    declaring(
      copies.map(([name]) => scalar(name)),
      [...copies.map(([name, value]) => assign(name, value)), ...withoutReturns(body, finish)],
    );
  const results = typesOf(program)
    .ofResults(call.name)
    .map(() => variable(freshName("r")));
  const into = (targets: readonly Place[]): Sequence =>
    run((values) => (targets.length > 0 ? [assignAll(targets, values)] : []));
  const declared = results.map(({ name }) => scalar(name));
  if (call.kind === "invoke") return unshared(replaceNode(program, call, declaring(declared, into(results))));

  const statement = statementEvaluating(program, call);
  const isWhole = "values" in statement && statement.values.length === 1 && statement.values[0] === call;
  let expanded: Sequence;
  if (isWhole && statement.kind === "return") expanded = run((values) => [{ kind: "return", values }]);
  else if (isWhole && statement.kind === "assign" && !statement.chained && statement.targets.every(isVariable)) {
    expanded = into(statement.targets);
  } else {
    const { saves, rest } = savingEarlierOperands(statement, call, effects);
    const saved = saves.map(({ targets }) => scalar(targets[0].name));
    expanded = declaring(
      [...saved, ...declared],
      [...saves, ...into(results), replaceNode(rest, call, results.length === 1 ? results[0] : results)],
    );
  }
  return unshared(replaceNode(program, statement, expanded));
}

/** Expands every call of a routine that does not call itself, and so leaves it unused. */
export function expandAll(program: Program, name: string): Program {
  const [recursive] = callsOf(routineNamed(program, name), name);
  if (recursive) refuse(`${sourceName(name)} calls itself`, recursive);
  let current = program;
  for (let calls = callsOf(current, name); calls.length > 0; calls = callsOf(current, name)) {
    current = expandCall(current, calls[0]);
  }
  return replaceNode(current, routineNamed(current, name), []);
}

const isVariable = (node: Node): boolean => node.kind === "variable";

/** A fresh copy of the body. An argument that keeps its value stands for its parameter; the others are copied. */
function bindArguments(
  routine: Routine,
  args: readonly Expression[],
  effects: EffectAnalysis,
): { body: Sequence; copies: [string, Expression][] } {
  const { parameters, body } = freshen({ ...routine, name: freshName(routine.name) });
  const assigned = effects.of(routine.body).writes;
  const arrays = new Map<string, string>();
  const values = new Map<string, Expression>();
  const copies: [string, Expression][] = [];
  parameters.forEach(({ name, isArray }, i) => {
    const argument = args[i];
    const keepsValue = !effects.interference(args, argument) && !effects.interference(routine, argument);
    const isCheap = !hasCall(argument) && sizeOf(argument) <= SMALL;
    if (isArray && argument.kind === "variable") arrays.set(name, argument.name);
    else if (keepsValue && isCheap && !assigned.has(routine.parameters[i].name)) values.set(name, argument);
    else copies.push([name, argument]);
  });
  return { body: substitute(rename(body, arrays), values), copies };
}

/** A body that only chooses what to return. */
function asExpression(body: Sequence): Expression | undefined {
  const [only, ...more] = withRestInside(body, () => true);
  if (!only || more.length > 0) return undefined;
  if (only.kind === "return") return only.values.length === 1 ? only.values[0] : undefined;
  if (only.kind !== "if") return undefined;
  const [yes, no] = [asExpression(only.consequent), asExpression(only.alternative)];
  return yes && no && conditional(only.test, yes, no);
}

/** The statement that evaluates the expression exactly once each time it runs, before it does anything else. */
export function unconditionalStatement(program: Program, expression: Expression): Statement | undefined {
  const position = positionsOf(program, expression).at(-1);
  if (!position) return undefined;
  const statement = position.sequence[position.index];
  if (statement.kind === "while" || statement.kind === "repeat") return undefined;
  const path = pathTo(statement, expression);
  const isAlwaysReached = (node: Node, i: number): boolean => {
    const parent = path[i];
    if (!isExpression(node) || (parent.kind === "quantifier" && node === parent.body)) return false;
    if (parent.kind === "conditional") return node === parent.test;
    if (parent.kind === "comparison") return parent.operands.indexOf(node) < 2;
    return parent.kind !== "binary" || node === parent.left || !["and", "or", "implies"].includes(parent.operator);
  };
  return path.slice(1).every(isAlwaysReached) ? statement : undefined;
}

function statementEvaluating(program: Program, call: Call): Statement {
  return (
    unconditionalStatement(program, call) ??
    refuse(
      `this call of ${sourceName(call.name)} is not evaluated exactly once by its statement, and the body is no expression`,
      call,
    )
  );
}

/** What the statement evaluates before the call gets a name, where the call could change it or be changed by it. */
function savingEarlierOperands(
  statement: Statement,
  call: Call,
  effects: EffectAnalysis,
): { saves: Assignment[]; rest: Statement } {
  const path = pathTo(statement, call);
  const earlier = path
    .slice(0, -1)
    .flatMap((node, i) => {
      const siblings = children(node);
      const isTarget = (sibling: Node): boolean =>
        "targets" in node && (node.targets as readonly Node[]).includes(sibling);
      return siblings
        .slice(0, siblings.indexOf(path[i + 1]))
        .flatMap((sibling) => (isTarget(sibling) ? children(sibling) : [sibling]));
    })
    .filter(isExpression);
  const isDisturbed = earlier.some((operand) => !effects.commute(operand, call));
  const saved = isDisturbed
    ? earlier.filter((operand) => !effects.isPure(operand) || effects.interference([...earlier, call], operand))
    : [];
  const saves = saved.map((operand) => assign(freshName("v"), operand));
  return {
    saves,
    rest: saves.reduce((rest, { targets, values }) => replaceNode(rest, values[0], targets[0]), statement),
  };
}
