/** One step: a rule is applied, its result is printed and read back, and that is run against the program before. */
import { compareByRunning } from "../evidence/compare.js";
import { type Evidence, weakest } from "../evidence/obligation.js";
import { settle } from "../evidence/settle.js";
import type { Solver } from "../evidence/solver.js";
import { type Arguments, Refusal, type Rule, type RuleContext, type Target, attempt, refuse } from "../rules/rule.js";
import { Refutation, refute } from "../rules/shared/comparison.js";
import { InputError } from "../syntax/errors.js";
import { loadProgram } from "../syntax/load.js";
import { sourceName } from "../syntax/names.js";
import { formatSource, printCode, printProgram } from "../syntax/print.js";
import { printedNames } from "../syntax/readable.js";
import { isDeclaration } from "../syntax/traverse.js";
import type { Program, Source } from "../syntax/tree.js";
import { withoutStaleAnnotations } from "./annotations.js";
import type { Refused, Step } from "./derivation.js";

export interface Session {
  readonly solver: Solver;
  /** The weakest evidence for a condition that will do. */
  readonly accepts: Evidence;
  readonly onProgress?: (activity: string) => void;
}

const LONGEST_TARGET = 48;
const UNIQUE_NAME = /\p{L}[\p{L}\p{M}\p{N}_']*#[?s]?\d+/gu;

export const isRefused = (outcome: object): outcome is Refused => "reason" in outcome;

export function sourceStep({ name, text }: Source): Step {
  const program = loadProgram(text, name);
  return {
    rule: "source",
    number: 0,
    summary: "The program as it was written.",
    text: formatSource(text, { fileName: name }),
    program,
    evidence: "proved",
    conditions: [],
    inputs: 0,
  };
}

export function takeStep(
  previous: Step,
  rule: Rule,
  target: Target,
  args: Arguments,
  session: Session,
): Step | Refused {
  const step = proposeStep(previous, rule, target, args, session);
  return isRefused(step) ? step : confirmStep(previous, step);
}

/** A step that has not yet been run. A search makes many of these, and confirms those that it keeps. */
export function proposeStep(
  previous: Step,
  rule: Rule,
  target: Target,
  args: Arguments,
  session: Session,
): Step | Refused {
  const number = previous.number + 1;
  session.onProgress?.(`step ${number}: ${rule.name}`);
  const { solver, accepts } = session;
  const context: RuleContext = { solver, settle: (...alternatives) => settle(alternatives, solver, accepts) };
  return unlessRefused(rule.name, () => {
    const rewrite = rule.apply(previous.program, target, context, args);
    const program = rule.keepsAnnotations
      ? rewrite.program
      : withoutStaleAnnotations(previous.program, rewrite.program);
    const names = printedNames(program);
    const readable = (words: string): string =>
      words.replace(UNIQUE_NAME, (name) => names.get(name) ?? sourceName(name));
    const text = printProgram(program);
    return {
      rule: rule.name,
      number,
      target: describeTarget(target),
      summary: readable(rewrite.summary),
      text,
      program: readBack(text, `step ${number}`, target),
      evidence: weakest(rewrite.conditions.map(({ evidence }) => evidence)),
      conditions: rewrite.conditions.map((condition) => ({ ...condition, claim: readable(condition.claim) })),
      inputs: 0,
      fixed: rewrite.fixed,
      applied: { target, args },
    };
  });
}

/** Whatever its evidence, a step is run against the one before: that catches a bug in a rule. */
export function confirmStep(previous: Step, step: Step): Step | Refused {
  const effort = step.evidence === "proved" ? "quick" : "thorough";
  const comparison = compareByRunning(previous.program, step.program, { effort, fixed: step.fixed });
  return unlessRefused(step.rule, () => {
    if (comparison.kind === "different")
      refute("the new program", step.program, comparison.difference, step.applied?.target[0].span);
    return { ...step, inputs: comparison.inputs };
  });
}

function unlessRefused(rule: string, action: () => Step): Step | Refused {
  const outcome = attempt(action);
  if (!(outcome instanceof Refusal)) return outcome;
  if (outcome instanceof Refutation) {
    return { rule, reason: outcome.message, span: outcome.span, counterexample: outcome.counterexample };
  }
  return { rule, reason: outcome.message.replace(UNIQUE_NAME, sourceName), span: outcome.span };
}

function readBack(text: string, name: string, [at]: Target): Program {
  try {
    return loadProgram(text, name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(`the new program could not be read back: ${error.message}`, at);
  }
}

function describeTarget(target: Target): string | undefined {
  const [node] = target;
  if (node.kind === "program") return undefined;
  if (isDeclaration(node) || node.kind === "variable") return sourceName(node.name);
  const [line, ...more] = printCode(target).trim().split("\n");
  const start = Array.from(line).slice(0, LONGEST_TARGET).join("");
  return start === line && more.length === 0 ? line : `${start} …`;
}
