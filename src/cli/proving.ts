/** The library's `check` and `verify`: the engine's, with this process's Z3 unless another solver is given. */
import * as checking from "../evidence/check.js";
import * as verifying from "../evidence/verify.js";
import type { Program } from "../syntax/tree.js";
import { z3 } from "./z3-host.js";

export function check(old: Program, next: Program, options: checking.CheckOptions = {}): checking.CheckResult {
  return checking.check(old, next, { ...options, solver: options.solver ?? z3 });
}

export function verify(program: Program, options: verifying.VerifyOptions = {}): verifying.Verification {
  return verifying.verify(program, { ...options, solver: options.solver ?? z3 });
}
