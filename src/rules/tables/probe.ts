/**
 * States tabulation's conditions as claims about a program: the old one, which now also calls the function on every
 * argument of the range, and asserts before each call that its arguments lie in the range and come earlier.
 */
import { callsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import type { Claim, Obligation } from "../../evidence/obligation.js";
import { routineNamed } from "../../syntax/bindings.js";
import * as build from "../../syntax/build.js";
import { freshName, freshen, substitute } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import { children, isExpression, replaceNode, rewrite } from "../../syntax/traverse.js";
import type { Call, Expression, Invoke, Program, Routine, Sequence, Statement } from "../../syntax/tree.js";
import { hasCall } from "../shared/algebra.js";
import { unconditionalStatement } from "../shared/expand.js";
import { unshared } from "../shared/tidy.js";
import type { Dimension } from "./ranges.js";
import { siteOf, withFixedParameters, withTables } from "./site.js";

/** A loop of the nest. Its limits may mention the parameters of the loops around it. */
export interface FillLoop extends Dimension {
  readonly low: Expression;
  readonly high: Expression;
}

/** The loops, with the function's own parameters as their counters. */
export function nest(routine: Routine, loops: readonly FillLoop[], body: Sequence): Sequence {
  return loops.reduceRight<Sequence>((inner, { position, direction, low, high }) => {
    const [from, to] = direction === "to" ? [low, high] : [high, low];
    return [build.forDo(routine.parameters[position].name, from, direction, to, inner)];
  }, body);
}

export function describeRange(routine: Routine, loops: readonly FillLoop[]): string {
  const parts = loops.map(({ position, low, high }) =>
    build.between(low, build.variable(routine.parameters[position].name), high),
  );
  return printCode(build.conjunction(parts));
}

export function obligationFor(program: Program, original: Routine, loops: readonly FillLoop[]): Obligation {
  const { name } = original;
  const parameters = original.parameters.map((parameter) => build.variable(parameter.name));
  const inRange = ({ args }: Call | Invoke): Expression => {
    const values = new Map(parameters.map((parameter, i) => [parameter.name, args[i]]));
    const tests = loops.map(({ position, low, high }) => build.between(low, parameters[position], high));
    return substitute(build.conjunction(tests), values);
  };
  const isEarlier = ({ args }: Call | Invoke): Expression =>
    loops
      .map(({ position, direction }) => ({
        position,
        strictly: build.compare(args[position], direction === "to" ? "<" : ">", parameters[position]),
      }))
      .reduceRight<Expression | undefined>((later, { position, strictly }) => {
        const same = build.compare(args[position], "=", parameters[position]);
        return later ? build.binary(strictly, "or", build.binary(same, "and", later)) : strictly;
      }, undefined)!;

  const fixed = unshared(replaceNode(program, original, withFixedParameters(program, original)));
  const routine = routineNamed(fixed, name);
  const recursive = callsOf(routine, name);
  const checks = callsOf(fixed, name).map((call) => ({
    call,
    tests: recursive.includes(call) ? [inRange(call), isEarlier(call)] : [inRange(call)],
  }));
  const everywhere = freshen(nest(routine, loops, [build.invoke(name, parameters)]));
  const { probe, assertions } = withChecks(
    withTables(fixed, routine, siteOf(fixed, routine), [], everywhere),
    name,
    checks,
  );

  const range = describeRange(original, loops);
  const order = loops
    .map(({ position, direction }) => `${parameters[position].name} ${direction === "to" ? "rising" : "falling"}`)
    .join(", then ");
  const routines = [...new Set([name, ...effectsOf(program).of(original).calls.keys()])];
  const claims: Claim[] = [
    { kind: "holds", text: `every call of ${name} has ${range}`, assertions: assertions[0] },
    { kind: "holds", text: `each entry uses only earlier ones, with ${order}`, assertions: assertions[1] },
    { kind: "safe", text: `${name} does not fault anywhere in that range`, routines },
    { kind: "ends", text: `${name} has no endless loop anywhere in that range`, routines, byInduction: name },
  ];
  return { program: probe, claims: claims.filter((claim) => claim.kind !== "holds" || claim.assertions.length > 0) };
}

interface Check {
  readonly call: Call | Invoke;
  readonly tests: readonly Expression[];
}

/** Assertions go before the call's statement where they can. Otherwise its first argument calls a function that fails. */
function withChecks(
  program: Program,
  name: string,
  checks: readonly Check[],
): { probe: Program; assertions: Statement[][] } {
  const assertions: Statement[][] = [[], []];
  const before = new Map<Statement, Statement[]>();
  const guarded = new Map<Expression | Statement, Expression>();
  const failures: Routine[] = [];
  for (const { call, tests } of checks) {
    const assertion = (test: Expression, claim: number): Statement => {
      assertions[claim].push({ kind: "assert", test: unshared(test), span: call.span && { ...call.span } });
      return assertions[claim].at(-1)!;
    };
    const statement = call.kind === "invoke" ? call : unconditionalStatement(program, call);
    if (statement && !hasCall(call.args) && effectsOf(program).isPure(children(statement).filter(isExpression))) {
      before.set(statement, [...(before.get(statement) ?? []), ...tests.map(assertion)]);
      continue;
    }
    const first = tests.reduceRight((argument, test, claim) => {
      const body = [assertion(build.boolean(false), claim), build.returns([build.integer(0)])];
      failures.push(build.routine("function", freshName("fail"), [], body));
      return build.conditional(unshared(test), argument, build.call(failures.at(-1)!.name, []));
    }, call.args[0]);
    guarded.set(call, first);
  }
  // The argument itself stays in the last branch, with the checks of any calls inside it.
  const withGuard = <N extends Expression | Statement>(node: N, original: N): N => {
    const first = guarded.get(original);
    if (!first || !("args" in node) || !("args" in original)) return node;
    return { ...node, args: [replaceNode(first, original.args[0], node.args[0]), ...node.args.slice(1)] };
  };
  const probe = rewrite(program, {
    expression: withGuard,
    statement: (node, original) => [...(before.get(original) ?? []), withGuard(node, original)],
    declaration: (node) => (node.name === name ? [node, ...failures] : undefined),
  });
  return { probe, assertions };
}
