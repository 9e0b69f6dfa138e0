import type { Rule } from "../../rules/rule.js";
import type { Derivation } from "../derivation.js";
import { runScript, type ScriptOptions } from "./run.js";

/** The rule's own example, run as a script. A user's rule may have none. */
export function exampleOf(
  { name, example }: Rule,
  options: Pick<ScriptOptions, "rules" | "solver">,
): Derivation | undefined {
  if (example.program === "") return undefined;
  const script = `from "example.alg"\n${example.step ?? name}`;
  return runScript(script, { ...options, fileName: "example.steps", read: () => example.program });
}
