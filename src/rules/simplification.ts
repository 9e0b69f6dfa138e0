/**
 * Folds constants, propagates copies, and drops dead code, tests that facts decide, and parameters that are the same
 * in every call. Facts describe the runs of the old program that do not fault, which are all that a step answers for.
 */
import { callsOf } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { factsOf } from "../analysis/facts.js";
import { bindingsOf, isConstant } from "../syntax/bindings.js";
import { assign, boolean, declaring, integer, scalar, variable } from "../syntax/build.js";
import { placeOf } from "../syntax/errors.js";
import { freeNames, namesIn, rename, substitute } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { findAll, isExpression, mapChildren, mapNodes, sameTree } from "../syntax/traverse.js";
import type { Expression, Node, Program, Routine } from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { hasCall } from "./shared/algebra.js";
import { isTrivial } from "./shared/propagation.js";
import { tidy } from "./shared/tidy.js";

export const simplification: Rule = {
  name: "simplification",
  summary: "Folds constants, propagates copies, and drops dead code, constant parameters and tests that facts decide.",
  schema: "if c then s else t   ⟹   s,  where c always holds",
  conditions: ["What is dropped has no effect.", "Each fact used holds on every run."],
  example: {
    program: `algorithm total(v[1:n]);
begin
  s := 0;
  for i := 1 to n do
    begin k := i; if k ≥ 1 then s := s + v[k] else s := 0 end;
  return s
end`,
  },

  targets: (program) => [[program]],

  apply(program, target) {
    const claims = new Set<string>();
    const isWhole = target[0].kind === "program";
    const mine = namesIn(target);
    let current = decided(program, target, claims);
    for (const routine of findAll(target, "routine")) {
      current = withoutFixedParameters(current, program, routine, claims);
    }
    current = tidy(current, (name) => isWhole || mine.has(name) || !bindingsOf(program).has(name));
    if (printCode(current.body) === printCode(program.body)) refuse("there is nothing to simplify", target[0]);
    return {
      program: current,
      summary:
        claims.size > 0
          ? "What the known facts decide is dropped."
          : "Copies, constants and dead code are cleared away.",
      conditions: analysed(...claims, "what is dropped has no effect"),
    };
  },
};

/** Decides the tests, the assigned or returned values, and the minima and maxima that are always the same. */
function decided(program: Program, target: readonly Node[], claims: Set<string>): Program {
  const [facts, effects, types] = [factsOf(program), effectsOf(program), typesOf(program)];
  const simplerFor = (node: Expression, parent: Node): Expression | undefined => {
    if ("value" in node || !effects.isPure(node)) return undefined;
    const truth = facts.truthOf(node);
    if (truth !== undefined) return boolean(truth);
    if (node.kind === "builtin" && node.args.length === 2) {
      const { low, high } = facts.differenceOf(node.args[0], node.args[1]);
      if (low >= 0 || high <= 0) return node.args[low >= 0 === (node.builtin === "max") ? 0 : 1];
    }
    const isValue = (parent.kind === "assign" || parent.kind === "return") && parent.values.includes(node);
    const { low, high } = facts.valuesOf(node);
    return isValue && low === high && Number.isFinite(low) && !hasCall(node) && types.ofExpression(node) === "integer"
      ? integer(low)
      : undefined;
  };
  const visit = <N extends Node>(node: N, isInside: boolean): N =>
    mapChildren(node, (child) => {
      const inside = isInside || target.includes(child);
      const simpler = inside && isExpression(child) ? simplerFor(child, node) : undefined;
      if (!simpler) return visit(child, inside);
      const place = child.span ? ` on line ${placeOf(child.span).line}` : "";
      claims.add(`${printCode(child)} is always ${printCode(simpler)}${place}`);
      return simpler;
    });
  return visit(program, target.includes(program));
}

/** A parameter that gets the same value in every call, is no parameter. */
function withoutFixedParameters(current: Program, old: Program, routine: Routine, claims: Set<string>): Program {
  const calls = callsOf(old, routine.name);
  if (calls.length === 0 || routine.role === "lemma") return current;
  const effects = effectsOf(old);
  const values = routine.parameters.map((_, position) =>
    calls.every(({ args }) => effects.isPure(args[position])) ? fixedValue(old, routine, position) : undefined,
  );
  if (values.every((value) => value === undefined)) return current;
  const withoutThem = <T>(list: readonly T[]): T[] => list.filter((_, position) => values[position] === undefined);
  return mapNodes(current, (node) => {
    if (!("name" in node) || node.name !== routine.name) return node;
    if (node.kind === "call" || node.kind === "invoke") return { ...node, args: withoutThem(node.args) };
    if (node.kind !== "routine") return node;
    let { body } = node;
    routine.parameters.forEach(({ name, isArray }, position) => {
      const value = values[position];
      if (!value) return;
      claims.add(`${name} is ${printCode(value)} in every call of ${routine.name}`);
      if (isArray && value.kind === "variable") body = rename(body, new Map([[name, value.name]]));
      else if (!effects.of(routine.body).writes.has(name)) body = substitute(body, new Map([[name, value]]));
      else body = declaring([scalar(name)], [assign(name, value), ...body]);
    });
    return { ...node, parameters: withoutThem(node.parameters), contracts: [], body };
  });
}

function fixedValue(program: Program, routine: Routine, position: number): Expression | undefined {
  const { name, isArray } = routine.parameters[position];
  const calls = callsOf(program, routine.name);
  const isPassedOn = (argument: Expression): boolean =>
    sameTree(argument, variable(name)) && !effectsOf(program).of(routine.body).writes.has(name);
  const [first, ...others] = calls.map(({ args }) => args[position]).filter((argument) => !isPassedOn(argument));
  const isOfInputs = first && [...freeNames(first)].every((free) => isConstant(bindingsOf(program).get(free)));
  if (isOfInputs && isTrivial(first) && others.every((other) => sameTree(other, first))) return first;
  const type = typesOf(program).ofName(name);
  const { low, high } = factsOf(program).argumentOffset(calls, position, { value: integer(0) });
  if (isArray || type === "symbol") return undefined;
  if (type === "boolean") return low <= high && (low >= 1 || high <= 0) ? boolean(low >= 1) : undefined;
  return low === high && Number.isFinite(low) ? integer(low) : undefined;
}
