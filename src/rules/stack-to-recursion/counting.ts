/** Recognizes a loop that only counts and pushes, however it is spelt, as a `for` loop. */
import type { EffectAnalysis } from "../../analysis/effects.js";
import type { Facts } from "../../analysis/facts.js";
import { assign, binary, compare, forDo, not, variable } from "../../syntax/build.js";
import { freeNames, freshName, substitute } from "../../syntax/names.js";
import { type Code, findAll, rewrite, sameTree, sequencesOf, walk } from "../../syntax/traverse.js";
import type { Comparator, Expression, For, Loop, Sequence, Statement } from "../../syntax/tree.js";
import { asSum, fromSum, hasCall, plus, simplifyExpression, simplifyNode } from "../shared/algebra.js";
import { isPushOn } from "./shape.js";

export interface Counted {
  readonly loop: For;
  /** Gives the old counter its last value; it reads the first. */
  readonly finish: Sequence;
  /** Whether the counter now runs over the items' own index. */
  readonly isReindexed: boolean;
}

const MIRRORED: Readonly<Record<Comparator, Comparator>> = {
  "=": "=",
  "≠": "≠",
  "<": ">",
  ">": "<",
  "≤": "≥",
  "≥": "≤",
};

export function onlyPushes(code: Sequence, stack: string, effects: EffectAnalysis): boolean {
  return code.every((statement) => {
    if (statement.kind === "push") return isPushOn(stack)(statement) && effects.isPure(statement.values);
    if (statement.kind !== "if" && statement.kind !== "for") return statement.kind === "skip";
    const head = statement.kind === "if" ? [statement.test] : [statement.from, statement.to];
    return effects.isPure(head) && sequencesOf(statement).every((inner) => onlyPushes(inner, stack, effects));
  });
}

export function asCounted(loop: Loop, stack: string, effects: EffectAnalysis, facts: () => Facts): Counted | undefined {
  const counted = loop.kind === "for" ? { loop, finish: [] } : fromTestedLoop(loop, effects, facts);
  if (!counted || !onlyPushes([counted.loop], stack, effects)) return undefined;
  const reindexed = overItsIndex(counted.loop);
  return { ...counted, loop: reindexed ?? counted.loop, isReindexed: reindexed !== undefined };
}

function fromTestedLoop(
  loop: Exclude<Loop, For>,
  effects: EffectAnalysis,
  facts: () => Facts,
): Omit<Counted, "isReindexed"> | undefined {
  if (loop.kind === "guardedLoop" && loop.arms.length > 1) return undefined;
  const { test, body } = loop.kind === "guardedLoop" ? loop.arms[0] : loop;
  const steps = body.filter((statement) => statement.kind === "assign");
  if (steps.length !== 1 || steps[0].targets.length !== 1 || steps[0].targets[0].kind !== "variable") return undefined;
  const counter = variable(steps[0].targets[0].name);
  const { terms, constant: step } = asSum(binary(steps[0].values[0], "-", counter));
  const goesOn = loop.kind === "repeat" ? not(test) : test;
  if (terms.length > 0 || (step !== 1n && step !== -1n) || goesOn.kind !== "comparison" || goesOn.operators.length > 1)
    return undefined;

  const [left, right] = goesOn.operands;
  const [operator, bound] = sameTree(left, counter)
    ? [goesOn.operators[0], right]
    : [MIRRORED[goesOn.operators[0]], left];
  if (![left, right].some((side) => sameTree(side, counter)) || hasCall(loop) || effects.interference(body, bound))
    return undefined;
  const [strict, weak]: Comparator[] = step > 0 ? ["<", "≤"] : [">", "≥"];
  if (operator !== "≠" && operator !== strict && operator !== weak) return undefined;

  // The counter's value at the end. A loop on ≠ that passed its bound would never end.
  const least = loop.kind === "repeat" ? plus(counter, step) : counter;
  const stop = operator === weak ? plus(bound, step) : bound;
  const reachesStop =
    operator === "≠" || (facts().isReachable(loop) && facts().proves(loop, compare(least, weak, stop)));
  const final: Expression = reachesStop
    ? stop
    : { kind: "builtin", builtin: step > 0 ? "max" : "min", args: [least, stop] };

  const name = freshName("k");
  const at = (code: Sequence, offset: bigint): Sequence =>
    substitute(code, new Map([[counter.name, plus(variable(name), offset)]]));
  // The new counter has the value that the first push sees.
  const position = body.indexOf(steps[0]);
  const lead = position === 0 ? step : 0n;
  const pushing = [...at(body.slice(0, position), 0n), ...at(body.slice(position + 1), step - lead)];
  const last = plus(loop.kind === "repeat" ? final : stop, lead - step);
  return {
    loop: forDo(name, plus(counter, lead), step > 0 ? "to" : "downto", last, pushing),
    finish: [assign(counter, final)],
  };
}

/** `for i := 0 to n - 1 do S ⇐ t[n - i]` is `for k := n downto 1 do S ⇐ t[k]`. */
function overItsIndex(loop: For): For | undefined {
  const counter = variable(loop.name);
  const mentions = (code: Code): number => findAll(code, "variable").filter(({ name }) => name === loop.name).length;
  const indices: Expression[] = [];
  walk(loop.body, (node) => {
    if (node.kind === "index")
      indices.push(...node.indices.filter((index) => mentions(index) > 0).map(simplifyExpression));
  });
  const [index] = indices;
  if (!index || hasCall(loop) || findAll(loop.body, "for", "quantifier").length > 0) return undefined;
  const { terms, constant } = asSum(index);
  const factor = terms.find(({ value }) => sameTree(value, counter))?.factor;
  const offset = fromSum({ terms: terms.filter(({ value }) => !sameTree(value, counter)), constant });
  // The bounds will evaluate the offset even where the loop makes no turn.
  const isSafe =
    terms.every(({ value }) => value.kind === "variable") &&
    [...freeNames(offset)].every((name) => freeNames([loop.from, loop.to]).has(name));
  if (sameTree(index, counter) || (factor !== 1n && factor !== -1n) || !isSafe) return undefined;

  const name = freshName("k");
  const old = factor > 0 ? binary(variable(name), "-", offset) : binary(offset, "-", variable(name));
  const body = rewrite(substitute(loop.body, new Map([[loop.name, old]])), { expression: simplifyNode });
  const indexAt = (value: Expression): Expression => fromSum(asSum(substitute(index, new Map([[loop.name, value]]))));
  const direction = factor > 0 === (loop.direction === "to") ? "to" : "downto";
  return forDo(name, indexAt(loop.from), direction, indexAt(loop.to), body);
}

/** The calls that code which only pushes stands for: the same, backwards. */
export function reversed(code: Sequence, call: (values: readonly Expression[]) => Statement): Sequence {
  return rewrite(code, {
    sequence: (sequence) => sequence.toReversed(),
    statement: (node) => {
      if (node.kind === "push") return call(node.values);
      if (node.kind !== "for") return undefined;
      return forDo(node.name, node.to, node.direction === "to" ? "downto" : "to", node.from, node.body);
    },
  });
}
