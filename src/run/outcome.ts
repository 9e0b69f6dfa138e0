/** What goes into a run and what comes out. */
import type { Span } from "../syntax/tree.js";

/** A string is a symbol or an array of symbols; a list is an array or several values; `null` is no value. */
export type Value = bigint | boolean | string | null | readonly Value[];

/** A typed array holds integers or code points, as the input's type asks. */
export type InputValue = Value | number | readonly (number | Value)[] | Uint8Array | Uint16Array | Int32Array;
export type Inputs = Readonly<Record<string, InputValue>>;

export interface RunOptions {
  readonly maxSteps?: number;
  readonly maxDepth?: number;
  readonly maxEntries?: number;
  /** Decimal digits of one integer. */
  readonly maxDigits?: number;
  /** Values printed, and apart from those, comparisons traced. */
  readonly maxOutput?: number;
  readonly trace?: boolean;
}

export interface TracedComparison {
  readonly cells: readonly (readonly [input: string, index: number])[];
  readonly equal: boolean;
}

interface Observed {
  readonly printed: readonly Value[];
  readonly steps: number;
  readonly comparisons: number;
  readonly trace?: readonly TracedComparison[];
}

export interface Answer extends Observed {
  readonly kind: "answer";
  readonly result: Value;
}

export interface Stopped extends Observed {
  /** `unmet`: the algorithm's own `requires` failed. `limit`: the run was cut short, which shows nothing about it. */
  readonly kind: "fault" | "unmet" | "limit";
  readonly message: string;
  readonly span?: Span;
}

export type Outcome = Answer | Stopped;

/** A program made ready to run many times. Inputs that do not fit its header throw an `InputError`. */
export type Runner = (inputs: Inputs, options?: RunOptions) => Outcome;
