/** The library's `derive` and `runScript`: the engine's, with this process's Z3 unless another solver is given. */
import type { Derivation } from "../derive/derivation.js";
import * as deriving from "../derive/derive.js";
import { type OwnRule, withOwnRules } from "../derive/own-rules.js";
import * as scripts from "../derive/script/run.js";
import { RULES } from "../rules/index.js";
import type { Rule } from "../rules/rule.js";
import { z3 } from "./z3-host.js";

export interface DeriveOptions extends deriving.DeriveOptions {
  /** Rules of your own, which `passes` may name. */
  readonly rules?: readonly OwnRule[];
}

export function derive(text: string, options: DeriveOptions = {}): Derivation {
  return deriving.derive(text, { ...options, solver: options.solver ?? z3 }, withOwnRules(RULES, options.rules));
}

export function runScript(text: string, options: scripts.ScriptOptions): Derivation {
  return scripts.runScript(text, { ...options, solver: options.solver ?? z3 });
}

export type RuleDescription = Pick<Rule, "name" | "summary" | "schema" | "conditions">;

export function listRules(): RuleDescription[] {
  return RULES.map(({ name, summary, schema, conditions }) => ({ name, summary, schema, conditions }));
}
