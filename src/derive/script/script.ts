/** A script as it was written. */
import type { Source, Span } from "../../syntax/tree.js";

/** A name or a pattern, perhaps with a number that picks one match. */
export interface Selector {
  readonly kind: "name" | "pattern";
  /** Without the backquotes. */
  readonly span: Span;
  /** From 1. */
  readonly ordinal?: number;
}

export interface WrittenArgument {
  readonly keyword: Span;
  /** Without its quotes. */
  readonly value: Span;
}

/** A step by a rule, or the use of a name that `define` gave. */
export interface Application {
  readonly kind: "apply";
  readonly span: Span;
  readonly name: Span;
  readonly target?: Selector;
  /** Innermost first, as written. */
  readonly within: readonly Selector[];
  readonly args: readonly WrittenArgument[];
}

export interface Remark {
  readonly kind: "title" | "prose";
  readonly span: Span;
  readonly text: string;
}

export type Command =
  | Application
  | Remark
  /** More arguments for the step on the line before. */
  | { readonly kind: "continuation"; readonly span: Span; readonly args: readonly WrittenArgument[] }
  | { readonly kind: "group"; readonly span: Span; readonly commands: readonly Command[] }
  | { readonly kind: "try" | "repeat" | "assume"; readonly span: Span; readonly command: Command }
  | { readonly kind: "define"; readonly span: Span; readonly name: Span; readonly command: Command }
  | { readonly kind: "expect"; readonly span: Span; readonly file: Span }
  | { readonly kind: "search"; readonly span: Span };

export interface Script {
  readonly source: Source;
  /** Those before `from`. */
  readonly remarks: readonly Remark[];
  readonly from: Span;
  readonly commands: readonly Command[];
}

/** The words of the script language, which no rule or definition may have as its name. */
export const COMMAND_WORDS = ["from", "begin", "end", "try", "repeat", "assume", "define", "expect", "search"];
