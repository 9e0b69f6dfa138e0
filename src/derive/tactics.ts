/** Stretches of rules that belong together. Each takes the steps that fit and passes over the rest. */
import { callsOf } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { accumulatorFactoring } from "../rules/accumulator-factoring.js";
import { gotoElimination } from "../rules/goto-elimination.js";
import { inlining } from "../rules/inlining.js";
import { loopFlattening } from "../rules/loop-flattening.js";
import { procedureToFunction } from "../rules/procedure-to-function.js";
import type { Target } from "../rules/rule.js";
import { simplification } from "../rules/simplification.js";
import { sourceName } from "../syntax/names.js";
import { findAll, findOwn } from "../syntax/traverse.js";
import type { Program, Routine } from "../syntax/tree.js";
import type { Refused } from "./derivation.js";
import type { Route } from "./route.js";

export function recursiveRoutinesOf(program: Program): Routine[] {
  return findAll(program, "routine").filter(
    (routine) => routine.role !== "lemma" && effectsOf(program).isRecursive(routine),
  );
}

const isRecursive = ([node]: Target, program: Program): boolean =>
  node.kind === "routine" && effectsOf(program).isRecursive(node);

/** Leaves each recursion in one routine, and turns what tail calls have become into loops. */
export function withLoops(route: Route): Route {
  const written = new Set(findAll(route.start.program, "routine").map(({ name }) => sourceName(name)));
  const isInTheWay = ([node]: Target, program: Program): boolean => {
    if (node.kind !== "routine") return false;
    const effects = effectsOf(program);
    const touchesState = !effects.isPure(node) || effects.changingReads(node).length > 0;
    const servesProcedure = recursiveRoutinesOf(program).some(
      (caller) => caller.role === "procedure" && callsOf(caller, node.name).length > 0,
    );
    return effects.isRecursive(node) || !written.has(sourceName(node.name)) || (touchesState && servesProcedure);
  };
  const holdsJump = ([loop]: Target): boolean => findOwn(loop, "label").length > 0;
  const flat = route.by(inlining, { where: isInTheWay }).by(loopFlattening, { where: holdsJump });
  return (flat.steps.length > route.steps.length ? flat.by(simplification, { once: true }) : flat).by(gotoElimination);
}

/** Makes each recursion a function of as few arguments as it can be. `obstacles` gains what stood in the way. */
export function asFunctions(route: Route, obstacles: Refused[]): Route {
  const hasProcedures = recursiveRoutinesOf(route.program).some(({ role }) => role === "procedure");
  const simple =
    hasProcedures && route.last.rule === "stack-to-recursion" ? route.by(simplification, { once: true }) : route;
  const functions = simple.by(procedureToFunction, { where: isRecursive });
  obstacles.push(...functions.refusals);
  const hasSeveralArguments = recursiveRoutinesOf(functions.program).some(({ parameters }) => parameters.length > 1);
  return hasSeveralArguments ? functions.by(simplification, { once: true }).by(accumulatorFactoring) : functions;
}
