/** From a program's text to a derivation, by search or by given passes. */
import { NO_SOLVER, type Solver } from "../evidence/solver.js";
import { RULES } from "../rules/index.js";
import type { Rule } from "../rules/rule.js";
import type { Derivation } from "./derivation.js";
import { applyPass } from "./pass.js";
import { ruleNamed } from "./rule-names.js";
import { search } from "./search.js";
import { type Session, sourceStep } from "./step.js";

export interface DeriveOptions {
  /** What messages call the source. */
  readonly fileName?: string;
  /** Rules to apply in order, each wherever it fits. Without them the steps are searched for. */
  readonly passes?: readonly string[];
  readonly solver?: Solver;
  readonly onProgress?: (activity: string) => void;
}

export function derive(text: string, options: DeriveOptions = {}, rules: readonly Rule[] = RULES): Derivation {
  const { fileName = "<input>", passes = [], solver = NO_SOLVER, onProgress } = options;
  const chosen = passes.map((name) => ruleNamed(name, rules));
  const source = { name: fileName, text };
  const session: Session = { solver, accepts: "tested", onProgress };
  const steps = [sourceStep(source)];
  if (chosen.length === 0) {
    const found = search(steps[0], session);
    return { source, steps: [...steps, ...found.steps], refused: found.refused, obstacles: found.obstacles };
  }
  for (const rule of chosen) {
    const { steps: taken, refused } = applyPass(steps[steps.length - 1], rule, session);
    steps.push(...taken);
    if (refused) return { source, steps, refused };
  }
  return { source, steps };
}
