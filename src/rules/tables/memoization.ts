/**
 *   function f(x); B   ⟹   function f(x); begin if not known[x] then begin F[x] := B; known[x] := true end; return F[x] end
 *
 * Each value is computed when it is first asked for, so no order is needed and nothing new is computed. Where the
 * calls cannot be shown to lie within the table, those outside it go unremembered.
 */
import { callsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import { routineNamed } from "../../syntax/bindings.js";
import * as build from "../../syntax/build.js";
import { freshName } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import { replaceNode } from "../../syntax/traverse.js";
import type { ArrayDeclaration, Bound, Expression, Program, Routine, Sequence } from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { Refusal, type Rewrite, type Rule, analysed, attempt, refuse } from "../rule.js";
import { withoutReturns } from "../shared/jumps.js";
import { recursiveRoutines, routineTarget } from "../shared/targets.js";
import { tidy } from "../shared/tidy.js";
import { Ranges, type Side } from "./ranges.js";
import { siteConditions, siteOf, tablesFor, withFixedParameters, withTables } from "./site.js";

const { assign, assignAll, boolean, compare, conjunction, ifThen, index, integer, returns, variable } = build;

/** One dimension of the table, with the tests that keep an index inside it. */
interface Axis {
  readonly bound: Bound;
  readonly index: Expression;
  readonly guards: readonly Expression[];
}

export const memoization: Rule = {
  name: "memoization",
  summary: "Makes a function keep each value that it has computed in a table.",
  schema: "function f(x); B   ⟹   function f(x); begin if not known[x] then F[x] := B; return F[x] end",
  conditions: [
    "The function has no effects, and reads nothing that changes while the table lives.",
    "A value stands for “not yet known” only if the function never returns it.",
  ],
  example: {
    program: `algorithm evens(n);
requires n ≥ 0;
begin
  function h(x);
    if x ≤ 0 then return 1 else return h(x - 2) + h(x - 2) + 60 div (x - 3);
  return h(2 * n)
end`,
  },

  targets: (program) => recursiveRoutines(program, "function"),

  apply(source, target) {
    const routine = routineTarget(target, "function");
    // Once one function of a cycle writes a table, the others have an effect; so they all get theirs now.
    const effects = effectsOf(source);
    const cycle = [...effects.of(routine).calls.keys()]
      .map((name) => routineNamed(source, name))
      .filter(
        (other) =>
          other !== routine &&
          other.role === "function" &&
          callsOf(other, other.name).length > 0 &&
          effects.of(other).calls.has(routine.name),
      );
    const tables = new Set<string>();
    let step = memoized(source, routine, tables);
    for (const { name } of cycle) {
      const next = attempt(() => memoized(step.program, routineNamed(step.program, name), tables));
      if (next instanceof Refusal) continue;
      step = {
        program: next.program,
        summary: `${step.summary} ${next.summary}`,
        conditions: [...step.conditions, ...next.conditions],
      };
    }
    return step;
  },
};

/** `remembered` has the tables made so far, which change no function's value; it gains the new ones. */
function memoized(program: Program, routine: Routine, remembered: Set<string>): Rewrite {
  const { name } = routine;
  const site = siteOf(program, routine, remembered);
  const ranges = new Ranges(program, routine, site);
  const axes = routine.parameters.map((_, position) => axisFor(program, routine, ranges, position));
  const [bounds, indices] = [axes.map((axis) => axis.bound), axes.map((axis) => axis.index)];
  const guards = axes.flatMap((axis) => axis.guards);

  const tables = tablesFor(program, routine, bounds);
  const entries = tables.map((table) => index(table.name, indices));
  const blank = impossibleResult(program, routine);
  const flags: ArrayDeclaration = {
    kind: "array",
    name: freshName("known"),
    type: "boolean",
    bounds,
    fill: boolean(false),
  };
  const isKnown = blank ? compare(entries[0], "≠", blank) : index(flags.name, indices);
  const mark = blank ? [] : [assign(index(flags.name, indices), boolean(true))];
  const { body } = withFixedParameters(program, routine);

  let remembering: Sequence;
  if (guards.length === 0) {
    const compute = withoutReturns(body, (values) => [assignAll(entries, values)]);
    remembering = [ifThen(build.not(isKnown), [...compute, ...mark]), returns(entries)];
  } else {
    const results = tables.map(() => variable(freshName("y")));
    remembering = build.declaring(
      results.map((result) => build.scalar(result.name)),
      [
        ifThen(conjunction([...guards, isKnown]), [returns(entries)]),
        ...withoutReturns(body, (values) => [assignAll(results, values)]),
        ifThen(conjunction(guards), [assignAll(entries, results), ...mark]),
        returns(results),
      ],
    );
  }
  const declarations = blank ? tables.with(0, { ...tables[0], fill: blank }) : [...tables, flags];
  for (const table of declarations) remembered.add(table.name);
  const placed = withTables(program, routine, site, declarations, []);
  return {
    program: tidy(replaceNode(placed, routine, { ...routine, body: remembering })),
    summary: `${name} keeps each value that it computes in ${tables.map((table) => table.name).join(" and ")}.`,
    conditions: [
      ...siteConditions(routine),
      ...analysed(
        guards.length === 0
          ? `every call of ${name} lies within the table`
          : `${name} uses the table only where ${printCode(conjunction(guards))}`,
      ),
      ...(blank ? analysed(`${name} never returns ${printCode(blank)}`) : []),
    ],
  };
}

function axisFor(program: Program, routine: Routine, ranges: Ranges, position: number): Axis {
  const parameter = routine.parameters[position];
  const value = variable(parameter.name);
  const type = typesOf(program).ofName(parameter.name);
  if (type === "symbol") return { bound: { kind: "alphabet" }, index: value, guards: [] };
  if (type === "boolean") {
    return {
      bound: build.range(integer(0), integer(1)),
      index: build.conditional(value, integer(1), integer(0)),
      guards: [],
    };
  }
  const guards: Expression[] = [];
  const limit = (side: Side): Expression => {
    const [known] = ranges.known(position, side);
    if (known) return known;
    const guess =
      ranges.guess(position, side) ??
      refuse(`no upper bound suggests itself for ${parameter.name} in the calls of ${routine.name}`, parameter);
    guards.push(compare(value, side === "low" ? "≥" : "≤", guess));
    return guess;
  };
  return { bound: build.range(limit("low"), limit("high")), index: value, guards };
}

function impossibleResult(program: Program, routine: Routine): Expression | undefined {
  if (typesOf(program).ofResults(routine.name)[0] !== "integer") return undefined;
  const { low } = factsOf(program).resultOffset(routine, 0);
  return low >= 0 && Number.isFinite(low) ? integer(Math.min(low - 1, 0)) : undefined;
}
