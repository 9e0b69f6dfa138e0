/** What a rule asks to have shown, and the answer. */
import type { Program, Span, Statement } from "../syntax/tree.js";

export type Evidence = "proved" | "tested" | "assumed";

export interface Condition {
  /** As a reader would state it. */
  readonly claim: string;
  readonly evidence: Evidence;
  /** What settled it, such as `analysis`, `z3` or `412 runs`. */
  readonly by: string;
}

export type Claim =
  /** These `assert` statements of the program never fail. */
  | { readonly kind: "holds"; readonly text: string; readonly assertions: readonly Statement[] }
  /** Nothing in the bodies of these routines faults. */
  | { readonly kind: "safe"; readonly text: string; readonly routines: readonly string[] }
  /** The loops of these routines end, and so do their recursions, except that of `byInduction`. */
  | {
      readonly kind: "ends";
      readonly text: string;
      readonly routines: readonly string[];
      readonly byInduction?: string;
    };

/**
 * Claims about every run of a program that meets its `requires`. Each check that a run has passed may be assumed
 * afterwards, so the claims stand or fall together.
 */
export interface Obligation {
  readonly program: Program;
  readonly claims: readonly Claim[];
}

/** The first claim that could not be shown, with the code at issue. */
export interface OpenClaim {
  readonly claim: Claim;
  readonly reason: string;
  readonly span?: Span;
}

export interface Settled {
  readonly conditions: readonly Condition[];
  /** Which of several obligations it was. */
  readonly position: number;
}

export type Settlement = Settled | { readonly open: OpenClaim };

const STRENGTH: readonly Evidence[] = ["assumed", "tested", "proved"];

export const isStronger = (a: Evidence, b: Evidence): boolean => STRENGTH.indexOf(a) > STRENGTH.indexOf(b);

export function weakest(evidence: readonly Evidence[]): Evidence {
  return STRENGTH.find((level) => evidence.includes(level)) ?? "proved";
}
