import type { Command } from "commander";
import { withOwnRules } from "../../derive/own-rules.js";
import { ruleNamed } from "../../derive/rule-names.js";
import { exampleOf } from "../../derive/script/example.js";
import { describeRule, listRules } from "../../report/reference.js";
import { RULES } from "../../rules/index.js";
import type { Context } from "../context.js";
import { showExamples } from "../options.js";
import { loadOwnRules, RULES_OPTION } from "../own-rules.js";
import { solverFor } from "../solver.js";

export function define(command: Command, context: Context): void {
  command
    .argument("[name]", "the rule to show, with its schema, its conditions and an example")
    .option(...RULES_OPTION)
    .action(async (name: string | undefined, options: { readonly rules?: readonly string[] }) => {
      const own = await loadOwnRules(options.rules, context);
      const rules = withOwnRules(RULES, own);
      if (name === undefined) return context.print(listRules(rules));
      const rule = ruleNamed(name, rules);
      const example = exampleOf(rule, { rules: own, solver: solverFor(context) });
      context.print(describeRule({ rule, example }));
      if (example?.refused) context.raiseStatus(1);
    });
  showExamples(command, {
    "list the rules": "rules",
    "one rule, with an example": "rules tabulation",
    "try a rule of your own on its example": "rules loop-fusion --rules own-rules.ts",
  });
}
