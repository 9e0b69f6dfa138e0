/** The values and the alphabet as a script writes them: `p=aba n=3`, or `p="a b"` with the escapes of JSON. */
import { parseInput } from "../../run/input-text.js";
import type { Inputs, InputValue } from "../../run/outcome.js";
import { inputsOf } from "../../run/shapes.js";
import { InputError } from "../../syntax/errors.js";
import type { Program, Span } from "../../syntax/tree.js";
import { refuse } from "../rule.js";
import { refusingErrors, textOf } from "../shared/arguments.js";
import type { Fixed } from "./fixed.js";
import type { Literal } from "./fold.js";

const QUOTED = /^"(?:[^"\\]|\\.)*"$/s;
const ASSIGNMENT = /([^\s=]+)\s*=\s*("(?:[^"\\]|\\.)*"|\[[^\]]*\]|\S*)|\S+/gs;

function unquote(text: string, span: Span): string {
  try {
    return QUOTED.test(text) ? (JSON.parse(text) as string) : text;
  } catch {
    throw new InputError("this text in quotes has a bad escape", span, "write a backslash as \\\\");
  }
}

/** As it is if that can be read back, and else in quotes. */
export function quote(text: string): string {
  if (/^[\p{L}\p{N}_]+$/u.test(text) && text === text.normalize()) return text;
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[^ -_a-~]/g, escape);
}

export function valuesAt(span: Span, program: Program): Inputs {
  const values = new Map<string, InputValue>();
  for (const { 0: whole, 1: name, 2: text, index } of textOf(span).matchAll(ASSIGNMENT)) {
    const at = { ...span, start: span.start + index, end: span.start + index + whole.length };
    if (name === undefined)
      throw new InputError("expected NAME=VALUE", at, 'put a value with spaces in quotes: p="a b"');
    if (values.has(name)) throw new InputError(`input ${name} is given twice`, at);
    const shape = inputsOf(program).find((input) => input.name === name);
    if (!shape) return refuse(`algorithm ${program.name} has no input ${name}`, { span: at });
    const plain = unquote(text, at);
    values.set(
      name,
      refusingErrors(() => parseInput({ ...shape, span: at }, plain)),
    );
  }
  return Object.fromEntries(values);
}

export function alphabetAt(span: Span): number[] {
  const symbols = new Set(unquote(textOf(span), span));
  if (symbols.size === 0) throw new InputError("the alphabet is empty", undefined, "list its symbols, as in abc");
  return [...symbols].map((symbol) => symbol.codePointAt(0)!);
}

function valueText(entries: readonly Literal[], isSymbols: boolean): string {
  if (!isSymbols) return entries.length > 0 ? entries.map(({ value }) => value).join() : "[]";
  return quote(entries.map(({ value }) => String.fromCodePoint(value as number)).join(""));
}

/** `NAME=VALUE` for each of these inputs. */
export function assignmentsOf({ scalars, arrays }: Fixed, names: readonly string[]): string[] {
  return names.map((name) => {
    const [scalar, array] = [scalars.get(name), arrays.get(name)];
    return `${name}=${valueText(array?.entries ?? [scalar!], (array?.type ?? scalar!.kind) === "symbol")}`;
  });
}
