/** Checks that a target is the kind of code that a rule works on. */
import { effectsOf } from "../../analysis/effects.js";
import { findAll } from "../../syntax/traverse.js";
import type { Program, Routine } from "../../syntax/tree.js";
import { type Target, refuse } from "../rule.js";

export function routineTarget([node]: Target, role?: "procedure" | "function"): Routine {
  if (node.kind === "routine" && node.role !== "lemma" && (role ?? node.role) === node.role) return node;
  return refuse(`this is not a ${role ?? "procedure or function"}`, node);
}

/** Callers come before the routines that they call. */
export function recursiveRoutines(program: Program, role: "procedure" | "function"): Target[] {
  const effects = effectsOf(program);
  return findAll(program, "routine")
    .filter((routine) => routine.role === role && effects.isRecursive(routine))
    .toSorted((a, b) => effects.of(b).calls.size - effects.of(a).calls.size)
    .map((routine) => [routine]);
}
