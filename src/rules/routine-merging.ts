/**
 *   procedure P(x); B(P);  procedure Q(x); B(Q);  … Q(e) …   ⟹   procedure P(x); B(P);  … P(e) …
 *
 * Two routines with the same definition, each in terms of itself, do the same: by induction on the depth of calls.
 */
import { bindingsOf } from "../syntax/bindings.js";
import { rename } from "../syntax/names.js";
import { printedNames } from "../syntax/readable.js";
import { findAll, replaceNode } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { nameFrom } from "./shared/arguments.js";
import { isCopyOf } from "./shared/matching.js";
import { routineTarget } from "./shared/targets.js";

const siblingsOf = (program: T.Program, routine: T.Routine): T.Routine[] =>
  bindingsOf(program)
    .get(routine.name)!
    .block!.declarations.filter((other): other is T.Routine => other.kind === "routine" && other !== routine);

/** Either may also call the other. */
function areTwins(kept: T.Routine, dropped: T.Routine): boolean {
  const asOne = new Map([[dropped.name, kept.name]]);
  return isCopyOf(rename(kept, asOne), rename(dropped, asOne));
}

export const routineMerging: Rule = {
  name: "routine-merging",
  summary: "Drops a routine that has the same definition as another, which takes over its calls.",
  schema: "procedure P(x); B(P);  procedure Q(x); B(Q);  … Q(e) …  ⟹  procedure P(x); B(P);  … P(e) …",
  conditions: ["One block declares both.", "They differ only in their names and those of their locals."],
  parameters: [{ keyword: "into", takes: "name", required: false, meaning: "the routine that stays" }],
  example: {
    program: `algorithm ratio(a, b);
requires 0 ≤ a ≤ 20 and 0 ≤ b ≤ 20;
begin
  function top(x);
    if x = 0 then return 1 else return x * top(x - 1);
  function bottom(y);
    if y = 0 then return 1 else return y * bottom(y - 1);
  return top(a) div bottom(b)
end`,
  },

  targets: (program) =>
    findAll(program, "routine")
      .filter(
        (routine) => routine.role !== "lemma" && siblingsOf(program, routine).some((other) => areTwins(other, routine)),
      )
      .map((routine) => [routine])
      .reverse(),

  apply(program, target, _context, args) {
    const dropped = routineTarget(target);
    const wanted = args.into && nameFrom(args.into);
    const kept =
      siblingsOf(program, dropped)
        .filter(({ name }) => !wanted || printedNames(program).get(name) === wanted)
        .find((other) => areTwins(other, dropped)) ??
      refuse(
        `no ${wanted ? `routine ${wanted}` : "other routine"} of this block is defined as ${dropped.name} is`,
        dropped,
      );
    return {
      program: rename(replaceNode(program, dropped, []), new Map([[dropped.name, kept.name]])),
      summary: `${kept.name} takes over the calls of ${dropped.name}, which has the same definition.`,
      conditions: analysed(`${kept.name} and ${dropped.name} differ only in names`),
    };
  },
};
