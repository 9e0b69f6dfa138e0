/**
 *   for i := a to b do B   ⟺   for i := b downto a do B
 *
 * Holds when the turns are independent: whatever B writes is a turn's own entries, a temporary, or a sum, product,
 * minimum or maximum that B does not otherwise read.
 */
import { exitsOf } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { livenessOf } from "../analysis/liveness.js";
import { bindingsOf, routineNamed } from "../syntax/bindings.js";
import { boundNames, namesIn, sourceName } from "../syntax/names.js";
import { findAll, replaceNode, sameTree } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";

const isVariable = (node: T.Node, name: string): boolean => node.kind === "variable" && node.name === name;

/** Is the index the loop's variable, or its negation, plus something that is the same on every turn? */
function separatesTurns(program: T.Program, loop: T.For, index: T.Expression): boolean {
  const changing = boundNames(loop);
  const isFixed = (part: T.Expression): boolean =>
    effectsOf(program).isPure(part) &&
    !effectsOf(program).interference(loop.body, part) &&
    ![...namesIn(part)].some((name) => changing.has(name));
  const separates = (part: T.Expression): boolean => {
    if (part.kind === "unary") return separates(part.operand);
    if (part.kind !== "binary" || (part.operator !== "+" && part.operator !== "-")) return isVariable(part, loop.name);
    return (separates(part.left) && isFixed(part.right)) || (isFixed(part.left) && separates(part.right));
  };
  return separates(index);
}

function hasOwnEntries(program: T.Program, loop: T.For, table: string): boolean {
  const entries = findAll(loop.body, "index").filter(({ name }) => name === table);
  return (
    !findAll(loop.body, "variable").some(({ name }) => name === table) &&
    entries[0].indices.some(
      (index, dimension) =>
        separatesTurns(program, loop, index) && entries.every(({ indices }) => sameTree(indices[dimension], index)),
    )
  );
}

/** The operation by which `value` combines the variable with something else. */
function reductionOf(value: T.Expression, name: string): string | undefined {
  const combine = (operation: string, operands: readonly T.Expression[]): string | undefined =>
    operands.some((operand) => isVariable(operand, name) || reductionOf(operand, name) === operation)
      ? operation
      : undefined;
  if (value.kind === "builtin") return value.builtin === "abs" ? undefined : combine(value.builtin, value.args);
  if (value.kind !== "binary") return undefined;
  if (value.operator === "-") return combine("+", [value.left]);
  return value.operator === "+" || value.operator === "*"
    ? combine(value.operator, [value.left, value.right])
    : undefined;
}

function isReduction(loop: T.For, name: string): boolean {
  const uses = findAll(loop.body, "variable").filter((use) => use.name === name);
  const operations = findAll(loop.body, "assign").flatMap(({ targets, values }) =>
    targets.flatMap((target, i) => {
      if (target.name !== name) return [];
      return [values.length === targets.length ? reductionOf(values[i], name) : undefined];
    }),
  );
  // Each update names the variable twice, and nothing else may.
  return uses.length === 2 * operations.length && operations.every((each) => each && each === operations[0]);
}

/** Why the turns may write this name in any order. */
function independence(program: T.Program, loop: T.For, name: string, write: T.Node): string {
  const effects = effectsOf(program);
  const shown = sourceName(name);
  const { kind } = bindingsOf(program).get(name)!;
  const liveness = livenessOf(program);
  if (
    kind !== "array" &&
    kind !== "stack" &&
    !liveness.before(loop.body[0]).has(name) &&
    !liveness.after(loop).has(name)
  ) {
    return `${shown} carries nothing from one turn to the next, or out of the loop`;
  }
  for (const callee of effects.of(loop.body).calls.keys()) {
    const { reads, writes } = effects.of(routineNamed(program, callee));
    if (reads.has(name) || writes.has(name))
      refuse(`${sourceName(callee)} uses ${shown}, which the loop changes`, write);
  }
  if (kind === "array" && hasOwnEntries(program, loop, name)) return `each turn has its own entries of ${shown}`;
  if (kind !== "array" && kind !== "stack" && isReduction(loop, name)) return `${shown} only accumulates`;
  return refuse(`the order in which the turns change ${shown} may matter`, write);
}

export const loopReversal: Rule = {
  name: "loop-reversal",
  summary: "Runs a `for` loop whose turns are independent in the other direction.",
  schema: "for i := a to b do B  ⟺  for i := b downto a do B",
  conditions: [
    "a and b have no effects, and B neither prints nor leaves the loop.",
    "B writes only entries of its own, temporaries, and sums, products, minima or maxima that it does not otherwise read.",
  ],
  example: {
    program: `algorithm squares(v[1:n]);
begin
  array W[1:n];
  s := 0;
  for i := n downto 1 do begin W[i] := v[i] * v[i]; s := s + W[i] end;
  return W, s
end`,
    step: "loop-reversal `for _ := _ downto _ do _`",
  },

  fitsAgain: true,
  targets: (program) => findAll(program, "for").map((loop) => [loop]),

  apply(program, [loop]) {
    if (loop.kind !== "for") return refuse("the target is not a `for` loop", loop);
    const effects = effectsOf(program);
    if (!effects.isPure([loop.from, loop.to])) refuse("a bound of the loop has effects", loop);
    const [exit] = exitsOf(loop.body);
    if (exit) refuse("the loop may be left early", exit);
    const { prints, writes } = effects.of(loop.body);
    if (prints) refuse("the loop prints, and the order would show", prints);
    const reasons = [...writes].map(([name, write]) => independence(program, loop, name, write));
    const direction = loop.direction === "to" ? "downto" : "to";
    return {
      program: replaceNode(program, loop, { ...loop, from: loop.to, direction, to: loop.from }),
      summary: `The loop on ${loop.name} now counts ${direction === "to" ? "up" : "down"}.`,
      conditions: analysed("the loop neither prints nor is left early", ...reasons),
    };
  },
};
