/** The script that repeats a derivation. */
import { textOf } from "../../rules/shared/arguments.js";
import { InputError } from "../../syntax/errors.js";
import type { Program, Span } from "../../syntax/tree.js";
import type { Derivation, Step } from "../derivation.js";
import { describeTarget } from "./locate.js";

export interface SaveOptions {
  /** The source's file, relative to where the script will be; the source's own name unless given. */
  readonly from?: string;
}

function remarksOf({ title, prose }: Step): string[] {
  const lines = prose?.split("\n").map((line) => `> ${line}`.trimEnd()) ?? [];
  return title === undefined ? lines : [`# ${title.replace(/\s*\n\s*/g, " ")}`, ...lines];
}

function valueOf(span: Span): string {
  const text = textOf(span);
  if (/^(?!in$|end$)\p{L}[\p{L}\d_]*$/u.test(text) || /^-?\d+$/.test(text)) return text;
  if (text.replaceAll("'`'", "").includes("`")) return `"${text}"`;
  return `\`${text}\``;
}

function commandFor({ rule, applied, evidence }: Step, before: Program): string {
  const args = Object.entries(applied?.args ?? {}).flatMap(([keyword, span]) => (span ? [keyword, valueOf(span)] : []));
  const target = applied ? [describeTarget(before, applied.target)] : [];
  return [...(evidence === "assumed" ? ["assume"] : []), rule, ...target, ...args].join(" ");
}

/** One command for each step, with its exact target, its title and its prose. */
export function scriptOf({ source, steps }: Derivation, { from = source.name }: SaveOptions = {}): string {
  if (/["“”„\n]/.test(from))
    throw new InputError(`a script cannot name the file ${from}`, undefined, "rename the file");
  const commands = steps.map((step, i) => (i === 0 ? `from "${from}"` : commandFor(step, steps[i - 1].program)));
  const lines = steps.flatMap((step, i) => {
    const remarks = remarksOf(step);
    return [...(i === 1 || (i > 0 && remarks.length > 0) ? [""] : []), ...remarks, commands[i]];
  });
  return `${lines.join("\n")}\n`;
}
