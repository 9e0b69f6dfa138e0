/** The library's `runScript`: the engine's, with this process's Z3 unless another solver is given. */
import type { Derivation } from "../derive/derivation.js";
import * as scripts from "../derive/script/run.js";
import { z3 } from "./z3-host.js";

export function runScript(text: string, options: scripts.ScriptOptions): Derivation {
  return scripts.runScript(text, { ...options, solver: options.solver ?? z3 });
}
