/** The rules, in the order in which they are listed. */
import { accumulatorFactoring } from "./accumulator-factoring.js";
import { annotation } from "./annotation.js";
import { boundedVariation } from "./bounded-variation.js";
import { caseSplit } from "./case-split.js";
import { changeOfVariable } from "./change-of-variable.js";
import { extraction } from "./extraction.js";
import { folding } from "./folding/index.js";
import { gotoElimination } from "./goto-elimination.js";
import { inlining } from "./inlining.js";
import { jumpThreading } from "./jump-threading.js";
import { loopFlattening } from "./loop-flattening.js";
import { loopPeeling } from "./loop-peeling.js";
import { loopReversal } from "./loop-reversal.js";
import { loopRotation } from "./loop-rotation.js";
import { loopToRecursion } from "./loop-to-recursion.js";
import { memoRemoval } from "./memo-removal.js";
import { procedureToFunction } from "./procedure-to-function.js";
import { recursionToStack } from "./recursion-to-stack/index.js";
import { renaming } from "./renaming.js";
import { replacement } from "./replacement.js";
import { routineMerging } from "./routine-merging.js";
import type { Rule } from "./rule.js";
import { simplification } from "./simplification.js";
import { specialization } from "./specialization/index.js";
import { stackToRecursion } from "./stack-to-recursion/index.js";
import { substitution } from "./substitution.js";
import { tableExtension } from "./table-extension.js";
import { tableShrinking } from "./table-shrinking/index.js";
import { memoization } from "./tables/memoization.js";
import { tabulation } from "./tables/tabulation.js";
import { tailCallElimination } from "./tail-call-elimination.js";
import { unfolding } from "./unfolding.js";

export const RULES: readonly Rule[] = [
  stackToRecursion,
  tailCallElimination,
  tabulation,
  memoization,
  memoRemoval,
  tableShrinking,
  tableExtension,
  inlining,
  procedureToFunction,
  accumulatorFactoring,
  loopFlattening,
  gotoElimination,
  simplification,
  unfolding,
  folding,
  extraction,
  routineMerging,
  caseSplit,
  changeOfVariable,
  substitution,
  jumpThreading,
  loopRotation,
  loopPeeling,
  loopReversal,
  loopToRecursion,
  recursionToStack,
  boundedVariation,
  specialization,
  renaming,
  replacement,
  annotation,
];
