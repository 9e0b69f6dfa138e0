/** A pass: one rule, wherever it fits. */
import { weakest } from "../evidence/obligation.js";
import type { Rule } from "../rules/rule.js";
import { memoization } from "../rules/tables/memoization.js";
import { tabulation } from "../rules/tables/tabulation.js";
import { loadProgram } from "../syntax/load.js";
import type { Refused, Step } from "./derivation.js";
import { type PassOptions, type Progress, Route } from "./route.js";
import { usageOf } from "./rule-names.js";
import type { Session } from "./step.js";
import { asFunctions, recursiveRoutinesOf, withLoops } from "./tactics.js";

/** The steps after `start`. A rule that fits nowhere is refused. */
export function applyPass(start: Step, rule: Rule, session: Session, options: PassOptions = {}): Progress {
  const here = new Route(session, start);
  let route = here.by(rule, options);
  const refusals: Refused[] = [...route.refusals];
  if (route.steps.length === 0 && (rule === tabulation || rule === memoization) && !options.where) {
    route = throughFunctions(here, rule, session, refusals);
  }
  const wrong = refusals.find(({ counterexample }) => counterexample);
  if (route.steps.length > 0 && !wrong) return route.confirmed();
  const reason = rule.parameters?.some(({ required }) => required)
    ? `it needs a target and arguments, as in a script's line: ${rule.example.step ?? usageOf(rule)}`
    : `nothing here has the form ${rule.schema.split(/[⟹⟺]/)[0].trim()}`;
  const nowhere: Refused = { rule: rule.name, reason, span: start.program.span };
  return { steps: [], refused: { ...(wrong ?? refusals.at(0) ?? nowhere), rule: rule.name } };
}

/** A table needs a function. Where the recursion is still in procedures, the pass makes one, as part of its one step. */
function throughFunctions(here: Route, rule: Rule, session: Session, refusals: Refused[]): Route {
  if (recursiveRoutinesOf(here.program).length === 0) return here;
  const prepared = asFunctions(withLoops(here), refusals);
  const route = prepared.steps.length > 0 ? prepared.by(rule) : here;
  refusals.push(...route.refusals);
  if (route.steps.length <= prepared.steps.length) return here;
  const { steps } = route;
  const conditions = steps.flatMap((step) =>
    step.conditions.map((condition) => ({ ...condition, claim: `${step.rule}: ${condition.claim}` })),
  );
  const preparation = [...new Set(prepared.steps.map((step) => step.rule))].join(", ");
  const number = here.start.number + 1;
  const merged: Step = {
    ...route.last,
    number,
    program: loadProgram(route.last.text, `step ${number}`),
    summary: `After ${preparation}: ${steps
      .slice(prepared.steps.length)
      .map((step) => step.summary)
      .join(" ")}`,
    evidence: weakest(steps.map((step) => step.evidence)),
    conditions,
    applied: undefined,
  };
  return new Route(session, here.start, [merged]);
}
