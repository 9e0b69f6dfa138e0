/**
 *   array F[a:b]   ⟹   array F[c:d]      where c ≤ a and b ≤ d
 *
 * The old program never touches the new entries. They make room for a sentinel.
 */
import { effectsOf } from "../analysis/effects.js";
import { bindingsOf } from "../syntax/bindings.js";
import { compare, conjunction, range } from "../syntax/build.js";
import { freeNames } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { findAll, replaceNode } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Rule, establish, refuse } from "./rule.js";
import { checked, expressionAt, textOf } from "./shared/arguments.js";
import { harmlessBefore, holdsAt } from "./shared/harmless.js";

export const tableExtension: Rule = {
  name: "table-extension",
  summary: "Gives a table more entries at either end, such as a sentinel needs.",
  schema: "array F[a:b]  ⟹  array F[c:d]",
  conditions: ["c ≤ a and b ≤ d, and c and d have no effects and cannot fault.", "The table is never used as a whole."],
  parameters: [
    { keyword: "low", takes: "expression", required: false, meaning: "the new lower bound" },
    { keyword: "high", takes: "expression", required: false, meaning: "the new upper bound" },
    { keyword: "dimension", takes: "text", required: false, meaning: "which bounds, from 1; otherwise the first" },
  ],
  example: {
    program: `algorithm sums(v[1:n]);
begin
  array P[1:n];
  for i := 1 to n do if i = 1 then P[i] := v[i] else P[i] := P[i - 1] + v[i];
  for i := 1 to n do print P[i]
end`,
    step: "table-extension P low 0",
  },

  targets: () => [],

  apply(program, [target], context, args) {
    const { binder: table, block } = ("name" in target && bindingsOf(program).get(target.name)) || {};
    if (table?.kind !== "array" || !block) return refuse("the target is not a declared array", target);
    const dimension = args.dimension ? Number(textOf(args.dimension)) - 1 : 0;
    const old: T.Bound | undefined = table.bounds[dimension];
    if (old?.kind !== "range") return refuse(`${table.name} has no such range of integers`, table);
    const whole = findAll(program, "variable").find(({ name }) => name === table.name);
    if (whole) refuse(`${table.name} is used as a whole`, whole);
    const arrays = block.declarations.filter(({ kind }) => kind === "array");
    const inner = block.declarations.find(({ name }) => freeNames(old).has(name));
    if (inner || !effectsOf(program).isPure(arrays)) refuse("the bounds cannot be computed before the block", old);

    const [low, high] = [args.low, args.high].map((span) => span && expressionAt(span, program, block));
    if (!low && !high) refuse("give a new bound, with `low` or `high`", table);
    const bounds = table.bounds.with(dimension, range(low ?? old.low, high ?? old.high));
    const extended = checked(replaceNode(program, table, { ...table, bounds }));
    const covers = conjunction([
      ...(low ? [compare(low, "≤", old.low)] : []),
      ...(high ? [compare(old.high, "≤", high)] : []),
    ]);
    return {
      program: extended,
      summary: `${table.name} now has the bounds ${printCode(bounds)}.`,
      conditions: [
        ...[low, high].flatMap((end) => (end ? harmlessBefore(program, block, end, context) : [])),
        ...establish(context, holdsAt(program, "before", block, covers, printCode(covers))),
      ],
    };
  },
};
