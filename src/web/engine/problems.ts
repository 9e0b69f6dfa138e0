/** Errors and refusals as data for the page. */
import type { Refused } from "../../derive/derivation.js";
import type { Sample } from "../../evidence/samples.js";
import { formatMessage, InputError } from "../../syntax/errors.js";
import { isStackOverflow } from "../../syntax/limits.js";
import type { Span } from "../../syntax/tree.js";
import type { InputTexts, Problem } from "./protocol.js";

export function problemAt(message: string, span?: Span, hint?: string): Problem {
  const at = span && { file: span.source.name, from: span.start, to: span.end };
  return { message, hint, at, printed: formatMessage(message, span, hint) };
}

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return problemAt(error.message, error.span, error.hint);
  if (isStackOverflow(error)) return problemAt("the nesting of the program is past the limit of this browser");
  const detail = error instanceof Error ? error.message : String(error);
  return problemAt(`internal error: ${detail}`, undefined, "this is a bug in Derivant; please report it");
}

export const inputTextsOf = (sample: Sample): InputTexts =>
  Object.fromEntries(
    Object.entries(sample).map(([name, value]) => [name, Array.isArray(value) ? value.join(", ") : String(value)]),
  );

/** The reason for a wrong step ends in a shell command, for which the page has a button. */
export function refusalOf({ reason, span, scriptSpan, counterexample }: Refused): Problem {
  if (!counterexample) return problemAt(reason, scriptSpan ?? span);
  const { inputs, program } = counterexample;
  const problem = problemAt(reason.split("\n", 1)[0], scriptSpan ?? span);
  return { ...problem, counterexample: { inputs: inputTextsOf(inputs), program } };
}
