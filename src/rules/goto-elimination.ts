/**
 *   L: if c then begin s; goto L end else t   ⟹   while c do s; t
 *
 * A jump back becomes a loop and a jump forward a branch. A flag is used only where the shape allows nothing simpler.
 */
import { effectsOf } from "../analysis/effects.js";
import { routineNamed } from "../syntax/bindings.js";
import { contains, findAll, isLoop, replaceNode } from "../syntax/traverse.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { type IsCheap, withoutLabels } from "./shared/jumps.js";
import { tidy } from "./shared/tidy.js";

export const gotoElimination: Rule = {
  name: "goto-elimination",
  summary: "Turns the jumps of a routine, or of the whole program, into loops and branches.",
  schema: "L: if c then begin s; goto L end else t   ⟹   while c do s; t",
  conditions: ["No jump enters the middle of a loop."],
  example: {
    program: `algorithm digits(n);
begin
  x, k := n, 1;
  L: if x ≥ 10 then begin x, k := x div 10, k + 1; goto L end;
  return k
end`,
  },

  targets: (program) => (findAll(program, "label").length > 0 ? [[program]] : []),

  apply(program, [node]) {
    if (node.kind !== "program" && node.kind !== "routine") refuse("this is neither a routine nor the program", node);
    const labels = findAll(node, "label");
    if (labels.length === 0) refuse("there is no jump here", node);
    const effects = effectsOf(program);
    const isStraight = (name: string): boolean => {
      const callee = routineNamed(program, name);
      return !effects.isRecursive(callee) && !contains(callee, (part) => isLoop(part) || part.kind === "label");
    };
    const isCheap: IsCheap = (test) => effects.isPure(test) && [...effects.of(test).calls.keys()].every(isStraight);
    const changed = { ...node, body: withoutLabels(node.body, isCheap) };
    return {
      program: tidy(replaceNode(program, node, changed)),
      summary: `The jumps to ${labels.map(({ name }) => name).join(", ")} become loops and branches.`,
      conditions: analysed("no jump enters the middle of a loop"),
    };
  },
};
