/**
 *   s   ⟹   if c then s else s
 *
 * Holds when c has no effects and always has a value there. Each copy can then be improved with what c says.
 */
import { ifThen } from "../syntax/build.js";
import { freshen } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { mapNodes, replaceStatements } from "../syntax/traverse.js";
import { type Rule, refuse } from "./rule.js";
import { checked, expressionAt } from "./shared/arguments.js";
import { harmlessBefore } from "./shared/harmless.js";
import { selectedStatements } from "./shared/selection.js";

export const caseSplit: Rule = {
  name: "case-split",
  summary: "Copies statements into both branches of a new test, so that each copy can be simplified.",
  schema: "s  ⟹  if c then s else s",
  conditions: ["c has no effects.", "c can be evaluated before s without a fault, and ends."],
  parameters: [{ keyword: "on", takes: "expression", required: true, meaning: "the test c" }],
  example: {
    program: `algorithm distance(a, b);
return abs(a - b)`,
    step: "case-split `return _` on `a ≥ b`",
  },
  keepsAnnotations: true,

  targets: () => [],

  apply(program, target, context, args) {
    const statements = selectedStatements(program, target);
    const test = expressionAt(args.on ?? refuse("say with `on` which test to split on"), program, statements[0]);
    const copy = mapNodes(freshen(statements), (node) => ({ ...node }));
    return {
      program: checked(replaceStatements(program, statements, [ifThen(test, statements, copy)])),
      summary: `The cases in which ${printCode(test)} holds and fails are taken apart.`,
      conditions: harmlessBefore(program, statements[0], test, context),
    };
  },
};
