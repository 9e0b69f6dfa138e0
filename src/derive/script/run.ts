/** Takes the steps of a script. */
import { structuredPatch } from "diff";
import { weakest } from "../../evidence/obligation.js";
import { NO_SOLVER, type Solver } from "../../evidence/solver.js";
import { RULES } from "../../rules/index.js";
import type { Target } from "../../rules/rule.js";
import { InputError } from "../../syntax/errors.js";
import { printProgram } from "../../syntax/print.js";
import type { Program, Span } from "../../syntax/tree.js";
import type { Derivation, Refused, Step } from "../derivation.js";
import { type OwnRule, withOwnRules } from "../own-rules.js";
import { applyPass } from "../pass.js";
import type { Progress } from "../route.js";
import { search } from "../search.js";
import { isRefused, type Session, sourceStep, takeStep } from "../step.js";
import { liesIn, locate } from "./locate.js";
import { type Action, planScript, type ReadFile, type RuleStep } from "./plan.js";
import { NO_REMARKS, type Remarks, withRemark, withRemarksOn } from "./remarks.js";
import { sameUpToRenaming } from "./same-program.js";

export interface ScriptOptions {
  /** The script's path. The files that it names are relative to this. */
  readonly fileName?: string;
  readonly read: ReadFile;
  /** Rules of your own, beside those built in. */
  readonly rules?: readonly OwnRule[];
  readonly solver?: Solver;
  readonly onProgress?: (activity: string) => void;
}

const MOST_ROUNDS = 100;
/** Definitions that use each other can make a short script ask for very many steps. */
const MOST_STEPS = 1000;
const MOST_COMMANDS = 20_000;

/** Why a command did not go through. `try` and `repeat` pass over it unless it is final. */
interface Stop {
  readonly refused: Refused;
  readonly isFinal: boolean;
}

const stop = (rule: string, reason: string, scriptSpan: Span, isFinal = false): Stop => ({
  refused: { rule, reason, scriptSpan },
  isFinal,
});

/** Under `assume`, the author vouches for whatever has no proof. */
function asAssumed(step: Step): Step {
  const conditions = step.conditions.map((condition) =>
    condition.evidence === "tested" ? { ...condition, evidence: "assumed" as const, by: "the script" } : condition,
  );
  return { ...step, conditions, evidence: weakest(conditions.map(({ evidence }) => evidence)) };
}

function differences(expected: Program, actual: Program): string {
  const { hunks } = structuredPatch("", "", printProgram(expected), printProgram(actual), "", "", { context: 2 });
  return hunks.map(({ lines }) => lines.map((line) => `    ${line}`).join("\n")).join("\n    …\n");
}

class Run {
  readonly obstacles: Refused[] = [];
  private remarks: Remarks = NO_REMARKS;
  private commands = 0;

  constructor(readonly steps: Step[]) {}

  private get last(): Step {
    return this.steps[this.steps.length - 1];
  }

  /** What is said after a script's last step goes with that step. */
  script(actions: readonly Action[], session: Session): Stop | undefined {
    const stopped = this.all(actions, session);
    if (!stopped) this.steps[this.steps.length - 1] = withRemarksOn(this.last, this.remarks);
    this.remarks = NO_REMARKS;
    return stopped;
  }

  private all(actions: readonly Action[], session: Session): Stop | undefined {
    for (const action of actions) {
      const stopped = this.perform(action, session);
      if (stopped) return stopped;
    }
    return undefined;
  }

  private perform(action: Action, session: Session): Stop | undefined {
    if (++this.commands > MOST_COMMANDS) {
      return stop("script", `it has run more than the limit of ${MOST_COMMANDS} commands`, action.span, true);
    }
    switch (action.kind) {
      case "title":
      case "prose":
        this.remarks = withRemark(this.remarks, action);
        return undefined;
      case "step":
        return this.step(action, session);
      case "group":
        return this.all(action.actions, session);
      case "assume":
        return this.perform(action.action, { ...session, accepts: "assumed" });
      case "try":
        return this.attempt(action.action, session);
      case "repeat":
        return this.repeat(action.action, action.span, session);
      case "search": {
        const found = search(this.last, session);
        this.obstacles.push(...found.obstacles);
        return this.add(found, action.span, session);
      }
      case "expect": {
        if (sameUpToRenaming(action.program, this.last.program)) return undefined;
        const reason = `step ${this.last.number} is not the program of ${action.file}`;
        return stop(
          "expect",
          `${reason}\n  - expected, + derived:\n${differences(action.program, this.last.program)}`,
          action.span,
        );
      }
    }
  }

  /** Undoes the action if it is refused, or if `isVain` says so. */
  private attempt(action: Action, session: Session, isVain = (): boolean => false): Stop | undefined {
    const [steps, obstacles, remarks] = [this.steps.length, this.obstacles.length, this.remarks];
    const stopped = this.perform(action, session);
    if (stopped?.isFinal) return stopped;
    if (stopped || isVain()) {
      [this.steps.length, this.obstacles.length] = [steps, obstacles];
      this.remarks = { ...remarks, arePassedOver: true };
    }
    return undefined;
  }

  private repeat(action: Action, span: Span, session: Session): Stop | undefined {
    const seen = new Set([printProgram(this.last.program)]);
    for (let round = 0; round <= MOST_ROUNDS; round++) {
      const stopped = this.attempt(action, session, () => seen.has(printProgram(this.last.program)));
      const text = printProgram(this.last.program);
      if (stopped || seen.has(text)) return stopped;
      seen.add(text);
    }
    return stop("repeat", `the program is still changing after ${MOST_ROUNDS} rounds`, span, true);
  }

  private step({ rule, target, within, args, span }: RuleStep, session: Session): Stop | undefined {
    const { program } = this.last;
    const located = locate(target ? [target, ...within] : within, program);
    if (located.kind !== "found") return stop(rule.name, located.reason, located.span, located.kind === "ambiguous");
    // A rule that is steered by its arguments may propose no places of its own.
    const isSteered = Object.keys(args).length > 0 && rule.targets(program).length === 0;
    const isInScope = (candidate: Target, now: Program): boolean => {
      const scope = locate(within, now);
      return scope.kind === "found" && liesIn(candidate, scope.target);
    };
    try {
      if (!target && !isSteered) {
        const where = within.length > 0 ? isInScope : undefined;
        return this.add(applyPass(this.last, rule, session, { args, where }), span, session);
      }
      const step = takeStep(this.last, rule, located.target, args, session);
      return this.add(isRefused(step) ? { steps: [], refused: step } : { steps: [step] }, span, session);
    } catch (error) {
      throw error instanceof InputError && !error.span ? new InputError(error.message, span, error.hint) : error;
    }
  }

  private add({ steps, refused }: Progress, span: Span, { accepts }: Session): Stop | undefined {
    for (const step of steps) {
      if (step.number > MOST_STEPS) return stop(step.rule, `a script may take ${MOST_STEPS} steps`, span, true);
      this.steps.push(withRemarksOn(accepts === "assumed" ? asAssumed(step) : step, this.remarks));
      this.remarks = NO_REMARKS;
    }
    if (steps.length === 0) this.remarks = { ...this.remarks, arePassedOver: true };
    if (!refused) return undefined;
    const code = refused.span === this.last.program.span ? undefined : refused.span;
    const places =
      refused.span?.source === span.source
        ? { scriptSpan: refused.span, span: undefined }
        : { scriptSpan: span, span: code };
    return { refused: { ...refused, ...places }, isFinal: refused.counterexample !== undefined };
  }
}

/** The steps that one action takes from `start`. */
export function perform(action: Action, start: Step, session: Session): Progress {
  const run = new Run([start]);
  const stopped = run.script([action], session);
  return { steps: run.steps.slice(1), refused: stopped?.refused };
}

/** Throws an `InputError` for whatever cannot be read. A refusal ends the derivation, which keeps the steps so far. */
export function runScript(text: string, options: ScriptOptions): Derivation {
  const { fileName = "<script>", read, rules, solver = NO_SOLVER, onProgress } = options;
  const { script, source, mentions, remarks, parts } = planScript(text, fileName, withOwnRules(RULES, rules), read);
  const run = new Run([withRemarksOn(sourceStep(source), remarks.reduce(withRemark, NO_REMARKS))]);
  let stopped: Stop | undefined;
  for (const actions of parts) stopped ??= run.script(actions, { solver, accepts: "tested", onProgress });
  return { source, script, mentions, steps: run.steps, refused: stopped?.refused, obstacles: run.obstacles };
}
