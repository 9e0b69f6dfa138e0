/**
 * Checks one recorded step. Its rule is applied again, and should give the recorded program. A later release's rule may
 * give another, and a user's own rule is not at hand: then the recorded program is checked as a replacement is.
 */
import { check } from "../../evidence/check.js";
import { describeDifference } from "../../evidence/counterexample.js";
import { type Evidence, isStronger, weakest } from "../../evidence/obligation.js";
import type { Solver } from "../../evidence/solver.js";
import { RULES } from "../../rules/index.js";
import { InputError, placeOf } from "../../syntax/errors.js";
import { loadProgram } from "../../syntax/load.js";
import type { Program } from "../../syntax/tree.js";
import type { Step } from "../derivation.js";
import { type Action, planScript } from "../script/plan.js";
import { perform } from "../script/run.js";
import { sameUpToRenaming } from "../script/same-program.js";
import { originFor } from "../script/save.js";
import type { RecordedStep } from "./record.js";

export interface Circumstances {
  readonly solver: Solver;
  /**
   * What can excuse a program that is not the rule's. If the record fails its hash, nothing can. If this very version
   * made it, only a proof. If another did, whatever earns the recorded label.
   */
  readonly excuse: "none" | "proof" | "label";
}

export interface Failure {
  readonly reason: string;
  /** The field of the recorded step that is at fault. */
  readonly field: keyof RecordedStep;
}

export interface Rechecked {
  /** The step with the evidence that it has earned now. Where the recorded program fails, it is the rule's, if any. */
  readonly step?: Step;
  readonly note?: string;
  readonly failure?: Failure;
}

/** A step, or why there is none. */
type Attempt = Step | string;

const headline = (message: string): string => message.split("\n")[0];

/** A record's programs are read as any text is, so an error in one is a finding and not the end. */
export function orReason<T>(action: () => T): T | string {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.span ? `${error.message} (line ${placeOf(error.span).line})` : error.message;
  }
}

function actionOf({ rule, command = rule }: RecordedStep): Action {
  const { parts } = planScript(`${originFor("before.alg")}\n${command}`, "<command>", RULES, () => "algorithm a; skip");
  const [first, ...more] = parts.flat();
  const action = first?.kind === "assume" ? first.action : first;
  if (action?.kind === "step" && action.rule.name === rule && more.length === 0) return action;
  throw new InputError(`its command is not one step by ${rule}`);
}

function byRule(before: Step, recorded: RecordedStep, solver: Solver): Attempt {
  const take = (accepts: Evidence): Attempt =>
    orReason(() => {
      const { steps, refused } = perform(actionOf(recorded), before, { solver, accepts });
      return steps.at(0) ?? headline(refused?.reason ?? "it changes nothing");
    });
  // What a rule may rely on can change its result, so it first gets just what the label allows.
  const taken = take(recorded.evidence!);
  const isRecorded = typeof taken !== "string" && taken.text === recorded.program;
  return isRecorded || recorded.evidence !== "proved" ? taken : take("tested");
}

const inputNames = ({ inputs }: Program): string => inputs.map(({ name }) => name).join();

/** `claimed` with the evidence of a comparison with `base`, on top of that in `claimed` already. */
function byComparison(base: Step, claimed: Step, solver: Solver): Attempt {
  if (inputNames(base.program) === inputNames(claimed.program) && sameUpToRenaming(base.program, claimed.program)) {
    return claimed;
  }
  return orReason(() => {
    const result = check(base.program, claimed.program, { solver });
    if (result.verdict === "different") return describeDifference(result.difference);
    if (result.verdict === "unknown") return `it can be neither proved nor tested: ${result.reason}`;
    const conditions = [...claimed.conditions, ...result.conditions];
    return { ...claimed, conditions, evidence: weakest([claimed.evidence, result.verdict]), inputs: result.inputs };
  });
}

function raisedLabel(recorded: RecordedStep, earned: Step): Failure | undefined {
  const [label, conditions] = [recorded.evidence!, recorded.conditions!];
  if (isStronger(label, earned.evidence)) {
    return { field: "evidence", reason: `it is labelled ${label}, but is only ${earned.evidence}` };
  }
  const least = weakest(conditions.map(({ evidence }) => evidence));
  if (isStronger(label, least)) {
    return { field: "evidence", reason: `it is labelled ${label}, but one of its conditions is only ${least}` };
  }
  for (const { claim, evidence } of conditions) {
    const alike = earned.conditions.filter((condition) => condition.claim === claim);
    if (alike.length > 0 && alike.every((condition) => isStronger(evidence, condition.evidence))) {
      return { field: "conditions", reason: `“${claim}” is labelled ${evidence}, but is only ${alike[0].evidence}` };
    }
  }
  if (!isStronger(least, earned.evidence)) return undefined;
  return { field: "conditions", reason: `its conditions are labelled ${least}, but one is only ${earned.evidence}` };
}

const judged = (recorded: RecordedStep, step: Step, note?: string): Rechecked => ({
  step,
  note,
  failure: raisedLabel(recorded, step),
});

export function recheck(before: Step, recorded: RecordedStep, { solver, excuse }: Circumstances): Rechecked {
  const { rule, target, summary = "", program: text } = recorded;
  const taken = RULES.some(({ name }) => name === rule) ? byRule(before, recorded, solver) : undefined;
  const present = typeof taken === "string" ? undefined : taken;
  if (present?.text === text) return judged(recorded, present);

  const number = before.number + 1;
  const program = orReason(() => loadProgram(text, `step ${number}`));
  const fails = (reason: string, step?: Step): Rechecked => ({ step, failure: { field: "program", reason } });
  if (typeof program === "string") return fails(`its program cannot be read: ${program}`, present);
  const claimed: Step = { number, rule, target, summary, text, program, evidence: "proved", conditions: [], inputs: 0 };
  if (taken === undefined) {
    const compared = byComparison(before, claimed, solver);
    if (typeof compared === "string") return fails(`its program does not follow from the one before: ${compared}`);
    return judged(recorded, compared, "the rule is not built in, so the program was checked as a replacement");
  }

  const discord = present ? "the rule gives another program" : `the rule is refused: ${taken}`;
  const needed = excuse === "label" ? recorded.evidence! : "proved";
  // The rule's result is the nearer of the two, and the only one with the same inputs after a specialization.
  const bases = present ? (present.fixed ? [present] : [present, before]) : [before];
  const doubts: string[] = [];
  for (const base of bases) {
    const compared = byComparison(base, claimed, solver);
    if (typeof compared === "string") return fails(`${discord}, and the recorded one fails: ${compared}`, present);
    if (excuse === "none") break;
    if (isStronger(needed, compared.evidence)) {
      doubts.push(`, and the recorded one is only ${compared.evidence}`);
      continue;
    }
    const [earlier, { fixed }] = [base === present ? present.conditions : [], present ?? claimed];
    const conditions = [...earlier, ...compared.conditions];
    const step = { ...compared, conditions, fixed, evidence: weakest(conditions.map(({ evidence }) => evidence)) };
    const result = judged(recorded, step, `${discord}, so the recorded one was checked as a replacement`);
    if (!result.failure || base === bases.at(-1)) return result;
  }
  return fails(`${discord}${doubts.at(0) ?? ""}`, present);
}
