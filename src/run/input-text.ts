/** Inputs as people write them: `v=3,1,2` on a command line, and one JSON object to a line in a file. */
import { InputError } from "../syntax/errors.js";
import type { Span } from "../syntax/tree.js";
import { toInt } from "./integers.js";
import { exampleFor } from "./inputs.js";
import { parseJson } from "./json.js";
import type { Inputs, InputValue } from "./outcome.js";
import type { InputShape } from "./shapes.js";

/** Symbols are taken as they are. Other entries are parted by commas or white space, and may stand in brackets. */
export function parseInput(shape: InputShape, text: string): InputValue {
  if (shape.type === "symbol") return text;
  const scalar = (word: string): number | bigint | boolean => {
    if (shape.type === "boolean" && /^(true|false)$/i.test(word)) return word.toLowerCase() === "true";
    if (shape.type === "integer" && /^[-+−]?\d+$/.test(word)) return toInt(BigInt(word.replace("−", "-")));
    const needed = shape.type === "integer" ? "an integer" : "true or false";
    const found = JSON.stringify(word.length > 40 ? `${word.slice(0, 40)}…` : word);
    const subject = shape.range ? `each entry of input ${shape.name}` : `input ${shape.name}`;
    throw new InputError(
      `${subject} must be ${needed}, not ${found}`,
      shape.span,
      `write it as in ${exampleFor(shape)}`,
    );
  };
  const trimmed = text.trim();
  if (!shape.range) return scalar(trimmed);
  const entries = trimmed.startsWith("[") && trimmed.endsWith("]") ? trimmed.slice(1, -1).trim() : trimmed;
  return entries === "" ? [] : entries.split(/\s*,\s*|\s+/).map(scalar);
}

/** A string, which stays, or what a word processor makes of quotes, spaces and minus signs outside one. */
const TYPOGRAPHY = /"[^"\\]*(?:\\.[^"\\]*)*"|[“”]([^“”]*)[“”]|[^\S \t]|−/g;

const plainly = (line: string): string =>
  line.replace(TYPOGRAPHY, (found, quoted?: string) => {
    if (found[0] === '"') return found;
    return quoted !== undefined ? `"${quoted}"` : found === "−" ? "-" : " ";
  });

/** The lines of a file that are not blank. */
export function* linesOf(source: Span["source"]): Generator<Span> {
  for (const { 0: line, index: start } of source.text.matchAll(/[^\r\n]+/g)) {
    if (line.trim() !== "") yield { source, start, end: start + line.length };
  }
}

export function parseInputLine(line: Span): Inputs {
  const hint = 'each line is one object, such as {"p": "ab", "n": 3}';
  let value: unknown;
  try {
    value = parseJson(plainly(line.source.text.slice(line.start, line.end)));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError("this line is not JSON", line, hint);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError("this line is not a JSON object", line, hint);
  }
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name.normalize(), field]));
}
