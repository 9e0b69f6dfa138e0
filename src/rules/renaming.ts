/** A variable, table, stack, routine or label takes another name, which must hide nothing that is used where it is visible. */
import { bindingsOf, isConstant } from "../syntax/bindings.js";
import { printedNames } from "../syntax/readable.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { nameFrom } from "./shared/arguments.js";
import { renamedTo } from "./shared/naming.js";

export const renaming: Rule = {
  name: "renaming",
  summary: "Gives a variable, table, stack, routine or label another name.",
  schema: "… x …  ⟹  … y …",
  conditions: [
    "x is not an input, by whose name users pass a value.",
    "No use of x or of another y comes to mean something else.",
  ],
  parameters: [{ keyword: "to", takes: "name", required: true, meaning: "the new name" }],
  example: {
    program: `algorithm total(v[1:n]);
begin
  s := 0;
  for i := 1 to n do s := s + v[i];
  return s
end`,
    step: "renaming s to sum",
  },
  keepsAnnotations: true,

  targets: () => [],

  apply(program, [target], _context, args) {
    const wanted = nameFrom(args.to ?? refuse("say with `to` what the new name is"));
    if (target.kind === "program") {
      const summary = `The algorithm is now called ${wanted}.`;
      return { program: { ...program, name: wanted }, summary, conditions: [] };
    }
    if (!("name" in target)) return refuse("the target has no name", target);
    const old = printedNames(program).get(target.name);
    if (isConstant(bindingsOf(program).get(target.name))) refuse(`${old} is an input`, target);
    if (old === wanted) refuse(`${old} has that name already`, target);
    const renamed = renamedTo(program, target.name, wanted, target);
    return {
      program: renamed,
      summary: `${old} is now called ${wanted}.`,
      conditions: analysed(`the name ${wanted} captures no use`),
    };
  },
};
