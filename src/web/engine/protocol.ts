/**
 * What passes between the page and the engine's workers. It is plain data, and a worker keeps nothing but caches, so
 * the page can end one at any moment and lose no work.
 */
import type { Step } from "../../derive/derivation.js";
import type { Entry } from "../../derive/script/save.js";

/** UTF-16 offsets; `to` is exclusive. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** The file name in the place of a problem that lies in the listing on which the request was made. */
export const LISTING = "<listing>";

/** A step to go on from. */
export type Start = Pick<Step, "number" | "rule" | "text">;

export type StepData = Pick<
  Step,
  "number" | "rule" | "target" | "summary" | "text" | "evidence" | "conditions" | "inputs"
> &
  Entry;

/** Inputs by name, as they are typed. */
export type InputTexts = Readonly<Record<string, string>>;

export interface Problem {
  readonly message: string;
  readonly hint?: string;
  /** `file` is `LISTING`, `<keyword>` for an argument, or the name of a file. */
  readonly at?: Range & { readonly file: string };
  /** The message as the command prints it, with its place and its line. */
  readonly printed: string;
  readonly counterexample?: { readonly inputs: InputTexts; readonly program: string };
}

/** Code of a listing that a rule can be given. */
export interface Place {
  /** Its nodes, by their positions in a walk of the program. */
  readonly nodes: readonly number[];
  readonly range: Range;
  readonly line: number;
  readonly label: string;
}

export interface Application {
  readonly rule: string;
  readonly place: Place;
  readonly args?: Readonly<Record<string, string>>;
}

/** The steps that were taken, and what stopped the next. */
export interface Advance {
  /** The listing that they start from, pretty-printed. */
  readonly start: string;
  readonly steps: readonly StepData[];
  readonly refused?: Problem;
  readonly obstacles?: readonly Problem[];
}

export interface Request {
  readonly method: string;
  readonly args: readonly unknown[];
}

export type Reply =
  | { readonly kind: "progress"; readonly activity: string }
  | { readonly kind: "result"; readonly value: unknown }
  | { readonly kind: "problem"; readonly problem: Problem };
