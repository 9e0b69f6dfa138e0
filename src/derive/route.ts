/** A line of steps that is still being explored. Its steps have not yet been run against each other. */
import type { Arguments, Rule, Target } from "../rules/rule.js";
import type { Program } from "../syntax/tree.js";
import type { Refused, Step } from "./derivation.js";
import { type Session, confirmStep, isRefused, proposeStep } from "./step.js";

/** A rule is applied at most this often in a row. */
const MOST_REPEATS = 40;

export interface PassOptions {
  readonly args?: Arguments;
  /** Which of the rule's targets to try. */
  readonly where?: (target: Target, program: Program) => boolean;
  /** Stop after the first step. */
  readonly once?: boolean;
}

export interface Progress {
  /** The steps after the start. */
  readonly steps: readonly Step[];
  readonly refused?: Refused;
}

export class Route {
  constructor(
    private readonly session: Session,
    readonly start: Step,
    readonly steps: readonly Step[] = [],
    /** The rule applied last refused these targets, after all that it did take. */
    readonly refusals: readonly Refused[] = [],
  ) {}

  get last(): Step {
    return this.steps.at(-1) ?? this.start;
  }

  get program(): Program {
    return this.last.program;
  }

  /** Applies the rule wherever it fits, until it fits nowhere or brings back a program seen before. */
  by(rule: Rule, { args = {}, where = () => true, once = false }: PassOptions = {}): Route {
    if (rule.fitsAgain) return this.sweptBy(rule, args, where);
    const steps = [...this.steps];
    const seen = new Set([this.last.text]);
    for (let last = this.last; ; last = steps[steps.length - 1]) {
      const refusals: Refused[] = [];
      const { program } = last;
      const isOver = seen.size > (once ? 1 : MOST_REPEATS);
      const taken = (isOver ? [] : rule.targets(program)).some((target) => {
        if (!where(target, program)) return false;
        const step = proposeStep(last, rule, target, args, this.session);
        if (isRefused(step)) refusals.push(step);
        if (isRefused(step) || seen.has(step.text)) return false;
        seen.add(step.text);
        return steps.push(step) > 0;
      });
      if (!taken) return new Route(this.session, this.start, steps, refusals);
    }
  }

  /** Takes each target once, from the last to the first, so that those still to come keep their places in the list. */
  private sweptBy(rule: Rule, args: Arguments, where: NonNullable<PassOptions["where"]>): Route {
    const steps = [...this.steps];
    const refusals: Refused[] = [];
    for (const position of [...rule.targets(this.program).keys()].toReversed()) {
      const last = steps.at(-1) ?? this.start;
      const target = rule.targets(last.program).at(position);
      if (!target || !where(target, last.program)) continue;
      const step = proposeStep(last, rule, target, args, this.session);
      if (isRefused(step)) refusals.unshift(step);
      else steps.push(step);
    }
    return new Route(this.session, this.start, steps, refusals);
  }

  /** The same route with its last step changed. */
  withLast(change: (step: Step) => Step): Route {
    return new Route(this.session, this.start, this.steps.with(-1, change(this.last)), this.refusals);
  }

  /** Runs each step against the one before, and stops at a difference. */
  confirmed(): Progress {
    const steps: Step[] = [];
    for (const proposed of this.steps) {
      this.session.onProgress?.(`running step ${proposed.number}`);
      const step = confirmStep(steps.at(-1) ?? this.start, proposed);
      if (isRefused(step)) return { steps, refused: step };
      steps.push(step);
    }
    return { steps };
  }
}
