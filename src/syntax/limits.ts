/** The limits on a source text, which keep the parser and every recursive pass within time, memory and stack. */
import { InputError } from "./errors.js";
import type { Token } from "./tokens.js";
import { children } from "./traverse.js";
import type { Node, Span } from "./tree.js";

export const MAX_SOURCE_BYTES = 256 * 1024;
export const MAX_NESTING = 100;
/** Each operator of `a + b + …` and each link of an `else if` chain is one level of the tree. */
export const MAX_DEPTH = 1000;

export function sourceTooLarge(fileName: string): InputError {
  return new InputError(
    `${fileName} is larger than the limit of ${MAX_SOURCE_BYTES / 1024} KB for a source file`,
    undefined,
    "give large data to the program as an input",
  );
}

export function checkSize(text: string, fileName: string): void {
  if (text.length > MAX_SOURCE_BYTES || new TextEncoder().encode(text).length > MAX_SOURCE_BYTES) {
    throw sourceTooLarge(fileName);
  }
}

export function nestedTooDeeply(span: Span): InputError {
  return new InputError(
    `the nesting of brackets and blocks is deeper than the limit of ${MAX_NESTING}`,
    span,
    "give inner parts a name, as a variable or a procedure",
  );
}

/** V8 and JavaScriptCore throw a RangeError, and SpiderMonkey an InternalError. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error && /call stack|too much recursion/i.test(error.message);

const PAIRS = [
  { openers: ["(", "["], closers: [")", "]"] },
  { openers: ["begin", "case", "repeat"], closers: ["end", "until"] },
];

export function checkNesting(tokens: readonly Token[]): void {
  for (const { openers, closers } of PAIRS) {
    let depth = 0;
    for (const token of tokens) {
      if (closers.includes(token.text)) depth--;
      else if (openers.includes(token.text) && ++depth > MAX_NESTING) throw nestedTooDeeply(token);
    }
  }
}

export function checkDepth(roots: readonly Node[]): void {
  let level = roots;
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) {
      throw new InputError(
        `the nesting of operators and \`else if\` is deeper than the limit of ${MAX_DEPTH}`,
        level[0].span,
        "split a long expression into several assignments, or write a long chain as a `case`",
      );
    }
    level = level.flatMap(children);
  }
}
