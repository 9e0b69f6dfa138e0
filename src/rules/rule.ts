/** What a rule is: a function from a program and a target to a new program with its conditions, or to a refusal. */
import type { Condition, Obligation, Settled, Settlement } from "../evidence/obligation.js";
import type { Solver } from "../evidence/solver.js";
import type { Inputs } from "../run/outcome.js";
import type { Node, Program, Span } from "../syntax/tree.js";

/**
 * The code that a rule works on: the program, one declaration, one expression, or consecutive statements. A name stands
 * for its declaration or, for an undeclared variable, for its first occurrence.
 */
export type Target = readonly Node[];

/** What a script says after the target, by keyword: `on` in `case-split … on …`. Each is a stretch of the script. */
export type Arguments = Readonly<Partial<Record<string, Span>>>;

export interface RuleParameter {
  readonly keyword: string;
  readonly takes: "name" | "expression" | "code" | "text";
  readonly required: boolean;
  readonly meaning: string;
}

export interface Rewrite {
  readonly program: Program;
  /** One sentence on what changed. Unique names in it are shown as the new program prints them. */
  readonly summary: string;
  readonly conditions: readonly Condition[];
  /**
   * Set when the new program is for only some of the old one's inputs: those that meet its own `requires`, with these
   * values for the inputs that it no longer has.
   */
  readonly fixed?: Inputs;
}

export interface RuleContext {
  /** Shows one of the obligations: by analysis, else by the solver, else, where the derivation allows it, by runs. */
  settle(...alternatives: readonly Obligation[]): Settlement;
  /** To hand to the functions of evidence/; a rule never asks it directly. */
  readonly solver?: Solver;
}

export interface Rule {
  readonly name: string;
  /** One line, for the list of rules. */
  readonly summary: string;
  /** Before ⟹ after. */
  readonly schema: string;
  readonly conditions: readonly string[];
  readonly parameters?: readonly RuleParameter[];
  /** A program that it fits; `step` is the script's line, where the rule's name is not enough. */
  readonly example: { readonly program: string; readonly step?: string };
  /** Set when loop notes, lemmas and routines' contracts stay true. Otherwise the new program loses them. */
  readonly keepsAnnotations?: boolean;
  /** Set when it would fit its own result for ever. A pass then takes each target once. */
  readonly fitsAgain?: boolean;
  /** Where it is worth trying. */
  targets(program: Program): Target[];
  /** Calls `refuse` where it does not fit. */
  apply(program: Program, target: Target, context: RuleContext, args: Arguments): Rewrite;
}

export class Refusal extends Error {
  constructor(
    reason: string,
    readonly span?: Span,
  ) {
    super(reason);
  }
}

/** Names the condition that fails, and points at the code. */
export function refuse(reason: string, at?: { readonly span?: Span }): never {
  throw new Refusal(reason, at?.span);
}

/** The value, or the refusal that came in its place. */
export function attempt<T>(action: () => T): T | Refusal {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Conditions that the rule has established from structure, effects and facts. */
export const analysed = (...claims: string[]): Condition[] =>
  claims.map((claim) => ({ claim, evidence: "proved", by: "analysis" }));

/** The first of the obligations that can be shown, or a refusal at the claim that stays open. */
export function establishOne(context: RuleContext, alternatives: readonly Obligation[]): Settled {
  const settled = context.settle(...alternatives);
  if ("conditions" in settled) return settled;
  return refuse(`cannot show that ${settled.open.claim.text}: ${settled.open.reason}`, settled.open);
}

export const establish = (context: RuleContext, obligation: Obligation): readonly Condition[] =>
  establishOne(context, [obligation]).conditions;
