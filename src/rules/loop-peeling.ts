/**
 *   for i := a to b do B(i)   ⟹   if a ≤ b then B(a); for i := a + 1 to b do B(i)
 *   while c do B              ⟹   if c then begin B; while c do B end
 *   repeat B until c          ⟹   B; if not c then repeat B until c
 *
 * A `for` loop evaluates its bounds once, so they must have no effects and B must leave them alone.
 */
import { effectsOf } from "../analysis/effects.js";
import { factsOf } from "../analysis/facts.js";
import { compare, ifThen, not } from "../syntax/build.js";
import { freshen, sourceName, substitute } from "../syntax/names.js";
import { findAll, replaceNode } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { plus } from "./shared/algebra.js";
import { textOf } from "./shared/arguments.js";
import { tidy } from "./shared/tidy.js";

type End = "first" | "last";

/** The statements under a test that stands before the loop, unless it is known to hold. */
function guarded(program: T.Program, loop: T.Loop, test: T.Expression, body: T.Sequence): T.Sequence {
  const isSure = effectsOf(program).isPure(test) && factsOf(program).proves(loop, test);
  return isSure ? body : [ifThen(freshen(test), body)];
}

function peelCounting(program: T.Program, loop: T.For, end: End): T.Sequence {
  const effects = effectsOf(program);
  const bounds = [loop.from, loop.to];
  if (!effects.isPure(bounds)) refuse("a bound of the loop has effects", loop);
  const changed = effects.interference(loop.body, bounds);
  if (changed) refuse(`the loop changes ${sourceName(changed)}, on which its bounds depend`, loop);

  const step = loop.direction === "to" ? 1 : -1;
  const runs = step === 1 ? compare(loop.from, "≤", loop.to) : compare(loop.from, "≥", loop.to);
  const turn = substitute(freshen(loop.body), new Map([[loop.name, end === "first" ? loop.from : loop.to]]));
  const peeled = guarded(program, loop, runs, turn);
  return end === "first"
    ? [...peeled, { ...loop, from: plus(loop.from, step) }]
    : [{ ...loop, to: plus(loop.to, -step) }, ...peeled];
}

function peel(program: T.Program, loop: T.Node, end: End): T.Sequence {
  if (loop.kind === "for") return peelCounting(program, loop, end);
  if (loop.kind !== "while" && loop.kind !== "repeat") {
    return refuse("the target is not a `for`, `while` or `repeat` loop", loop);
  }
  if (end === "last") refuse("only a `for` loop knows which turn is its last", loop);
  return loop.kind === "while"
    ? guarded(program, loop, loop.test, [...freshen(loop.body), loop])
    : [...freshen(loop.body), ifThen(not(freshen(loop.test)), [loop])];
}

export const loopPeeling: Rule = {
  name: "loop-peeling",
  summary: "Writes out the first or the last turn of a loop.",
  schema: "for i := a to b do B(i)  ⟹  if a ≤ b then B(a); for i := a + 1 to b do B(i)",
  conditions: ["The bounds of a `for` loop have no effects, and its body does not change them."],
  parameters: [{ keyword: "at", takes: "name", required: false, meaning: "`first`, unless it is `last`" }],
  example: {
    program: `algorithm largest(v[1:n]);
requires n ≥ 1;
begin
  for i := 1 to n do if i = 1 then best := v[i] else best := max(best, v[i]);
  return best
end`,
    step: "loop-peeling `for _ := _ to _ do _`",
  },

  fitsAgain: true,
  targets: (program) => findAll(program, "for", "while", "repeat").map((loop) => [loop]),

  apply(program, [loop], _context, args) {
    const end = args.at ? textOf(args.at) : "first";
    if (end !== "first" && end !== "last") return refuse("`at` takes `first` or `last`", { span: args.at });
    return {
      program: tidy(replaceNode(program, loop, peel(program, loop, end))),
      summary: `The ${end} turn of the loop is written out.`,
      conditions: loop.kind === "for" ? analysed("the loop's bounds have no effects and do not change") : [],
    };
  },
};
