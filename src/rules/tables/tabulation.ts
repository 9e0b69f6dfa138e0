/**
 *   function f(x); B;  … f(e) …   ⟹   array F[a:b]; for x := a to b do B[F[x] := for return, F[…] for f(…)];  … F[e] …
 *
 * The table is filled ahead, with no recursion. The old program may never have asked for some entries, so the
 * function must be shown to end without a fault on the whole range.
 */
import { callsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { routineNamed } from "../../syntax/bindings.js";
import { assignAll, index, range, variable } from "../../syntax/build.js";
import { freshen } from "../../syntax/names.js";
import { rewrite, sameTree } from "../../syntax/traverse.js";
import type {
  ArrayDeclaration,
  Call,
  Expression,
  Index,
  Invoke,
  Node,
  Program,
  Range,
  Routine,
} from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { type Rule, establishOne, refuse } from "../rule.js";
import { plus } from "../shared/algebra.js";
import { withoutReturns } from "../shared/jumps.js";
import { recursiveRoutines, routineTarget } from "../shared/targets.js";
import { tidy } from "../shared/tidy.js";
import { type FillLoop, describeRange, nest, obligationFor } from "./probe.js";
import { Ranges, type Side, extreme } from "./ranges.js";
import { type Site, siteConditions, siteOf, tablesFor, withFixedParameters, withTables } from "./site.js";

interface Layout {
  readonly bounds: readonly Range[];
  readonly loops: readonly FillLoop[];
}

export const tabulation: Rule = {
  name: "tabulation",
  summary: "Replaces a function by a table that is filled ahead, with no recursion.",
  schema: "function f(x); B;  … f(e) …   ⟹   array F[a:b]; for x := a to b do F[x] := B;  … F[e] …",
  conditions: [
    "The function has no effects, and reads nothing that changes while the table lives.",
    "A range of integer arguments holds every call.",
    "In some order, each entry uses only earlier ones.",
    "The function neither faults nor runs for ever anywhere in the range.",
  ],
  example: {
    program: `algorithm fibonacci(n);
requires n ≥ 0;
begin
  function fib(x);
    if x < 2 then return x else return fib(x - 1) + fib(x - 2);
  return fib(n)
end`,
  },

  targets: (program) => recursiveRoutines(program, "function"),

  apply(program, target, context) {
    const routine = routineTarget(target, "function");
    const site = siteOf(program, routine);
    checkArguments(program, routine);
    const layouts = layoutsFor(routine, new Ranges(program, routine, site));
    const obligations = layouts.map(({ loops }) => obligationFor(program, routine, loops));
    const chosen = establishOne(context, obligations);
    const { bounds, loops } = layouts[chosen.position];
    const tables = tablesFor(program, routine, bounds);
    return {
      program: tidy(tabulated(program, routine, site, tables, loops)),
      summary: `${routine.name} becomes the ${tables.length > 1 ? "tables" : "table"} ${tables.map(({ name }) => name).join(" and ")}, filled ahead for ${describeRange(routine, loops)}.`,
      conditions: [...siteConditions(routine), ...chosen.conditions],
    };
  },
};

function checkArguments(program: Program, routine: Routine): void {
  for (const parameter of routine.parameters) {
    const type = typesOf(program).ofName(parameter.name);
    if (type !== "integer")
      refuse(`${parameter.name} is a ${type}, and only integers have a range to fill in order`, parameter);
  }
  for (const [name, call] of effectsOf(program).of(routine).calls) {
    if (name !== routine.name && callsOf(routineNamed(program, name), routine.name).length > 0) {
      refuse(`${routine.name} is recursive through ${name}; inline one of them first`, call);
    }
  }
}

/** The whole box first; then the part of it where the arguments keep their relations; then other likely boxes. */
function layoutsFor(routine: Routine, ranges: Ranges): Layout[] {
  const known = (position: number, side: Side): Expression[] => {
    const bounds = ranges.known(position, side);
    const parameter = routine.parameters[position];
    if (bounds.length > 0) return bounds;
    const guess = ranges.guess(position, side);
    return guess
      ? [guess]
      : refuse(
          `no ${side === "low" ? "lower" : "upper"} bound is known for ${parameter.name} in the calls of ${routine.name}`,
          parameter,
        );
  };
  const options = routine.parameters.map((_, position) => [known(position, "low"), known(position, "high")]);
  const order = ranges.order();
  const choosing = (choice: number): Range[] =>
    options.map(([lows, highs]) => range(lows[0], highs[choice] ?? highs[0]));
  const box = (bounds: readonly Range[]): Layout => ({
    bounds,
    loops: order.map((dimension) => ({
      ...dimension,
      low: bounds[dimension.position].low,
      high: bounds[dimension.position].high,
    })),
  });
  const first = box(choosing(0));
  const related = first.loops.map((loop, depth) => {
    const limit = (side: Side): Expression => {
      const limits = order.slice(0, depth).flatMap(({ position }) => {
        const offset = ranges.relation(loop.position, position, side);
        return offset === undefined ? [] : [plus(variable(routine.parameters[position].name), offset)];
      });
      return extreme(side === "low" ? "max" : "min", [...limits, loop[side]]);
    };
    return { ...loop, low: limit("low"), high: limit("high") };
  });
  const narrowed = first.bounds.map(({ low, high }, position) =>
    range(ranges.narrowed(position, "low", low), ranges.narrowed(position, "high", high)),
  );
  const layouts = [first, { ...first, loops: related }, box(choosing(1)), box(narrowed)];
  return layouts.filter((layout, i) => layouts.findIndex((other) => sameTree(other, layout)) === i);
}

function tabulated(
  program: Program,
  routine: Routine,
  site: Site,
  tables: readonly ArrayDeclaration[],
  loops: readonly FillLoop[],
): Program {
  const entries = (args: readonly Expression[]): Index[] => tables.map(({ name }) => index(name, args));
  const here = entries(routine.parameters.map(({ name }) => variable(name)));
  const body = withoutReturns(withFixedParameters(program, routine).body, (values) => [assignAll(here, values)]);
  const fill = freshen(nest(routine, loops, body));
  const isCall = (node: Node): node is Call | Invoke =>
    (node.kind === "call" || node.kind === "invoke") && node.name === routine.name;
  return rewrite(withTables(program, routine, site, tables, fill), {
    expression: (node) => (isCall(node) && tables.length === 1 ? entries(node.args)[0] : undefined),
    statement: (node) => {
      if (isCall(node)) return [];
      return "values" in node && node.values.length === 1 && isCall(node.values[0])
        ? { ...node, values: entries(node.values[0].args) }
        : undefined;
    },
    declaration: (node) => (node.name === routine.name ? [] : undefined),
  });
}
