/** A derivation: a source and the steps taken from it. */
import { type Condition, type Evidence, weakest } from "../evidence/obligation.js";
import type { Arguments, Target } from "../rules/rule.js";
import type { Counterexample } from "../rules/shared/comparison.js";
import type { Inputs } from "../run/outcome.js";
import type { Program, Source, Span } from "../syntax/tree.js";

export interface Step {
  /** Its place in the derivation; the source is 0. */
  readonly number: number;
  /** `source` for the first. */
  readonly rule: string;
  /** The target's name, or the start of its code. */
  readonly target?: string;
  readonly summary: string;
  /** A whole `.alg` file. */
  readonly text: string;
  /** Its spans point into `text` or, for the first step, into the user's file. */
  readonly program: Program;
  readonly evidence: Evidence;
  readonly conditions: readonly Condition[];
  /** On how many inputs it was run against the step before. */
  readonly inputs: number;
  /** Set when the step narrows the inputs: the values of those that the program no longer has. */
  readonly fixed?: Inputs;
  /** The nodes of the step before that the rule was given, and its arguments: enough to take the step again. */
  readonly applied?: { readonly target: Target; readonly args: Arguments };
  /** From a script, for the report. */
  readonly title?: string;
  readonly prose?: string;
}

export interface Refused {
  readonly rule: string;
  readonly reason: string;
  readonly span?: Span;
  /** The script's line, where there is a script. */
  readonly scriptSpan?: Span;
  /** Present when the step was not merely out of place, but changed an answer. */
  readonly counterexample?: Counterexample;
}

/** A file that a script reads, and the place where the script names it. */
export interface Mention {
  readonly at: Span;
  readonly file: Source;
}

export interface Derivation {
  readonly source: Source;
  readonly script?: Source;
  /** Those of the script, and of the scripts that it starts from. */
  readonly mentions?: readonly Mention[];
  readonly steps: readonly Step[];
  /** The step that was asked for and could not be taken. */
  readonly refused?: Refused;
  /** What kept a search from going further. */
  readonly obstacles?: readonly Refused[];
}

export const lastStep = (derivation: Derivation): Step => derivation.steps[derivation.steps.length - 1];

export const evidenceOf = (derivation: Derivation): Evidence => weakest(derivation.steps.map((step) => step.evidence));
