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

/** A step as a script has it. */
export interface Entry extends Pick<Step, "title" | "prose"> {
  readonly command: string;
}

function remarksOf({ title, prose }: Entry): string[] {
  const lines = prose?.split("\n").map((line) => `> ${line}`.trimEnd()) ?? [];
  return title === undefined ? lines : [`# ${title.replace(/\s*\n\s*/g, " ")}`, ...lines];
}

function valueOf(span: Span): string {
  const text = textOf(span);
  if (/^(?!in$|end$)\p{L}[\p{L}\d_]*$/u.test(text) || /^-?\d+$/.test(text)) return text;
  if (text.replaceAll("'`'", "").includes("`")) return `"${text}"`;
  return `\`${text}\``;
}

export function commandFor({ rule, applied, evidence }: Step, before: Program): string {
  const args = Object.entries(applied?.args ?? {}).flatMap(([keyword, span]) => (span ? [keyword, valueOf(span)] : []));
  const target = applied ? [describeTarget(before, applied.target)] : [];
  return [...(evidence === "assumed" ? ["assume"] : []), rule, ...target, ...args].join(" ");
}

/** The command that starts a script. */
export function originFor(from: string): string {
  if (/["“”„\n]/.test(from))
    throw new InputError(`a script cannot name the file ${from}`, undefined, "rename the file");
  return `from "${from}"`;
}

/** One command for each step, with its exact target, its title and its prose. */
export function scriptOf({ source, steps }: Derivation, { from = source.name }: SaveOptions = {}): string {
  const commandAt = (i: number): string => (i === 0 ? originFor(from) : commandFor(steps[i], steps[i - 1].program));
  return formatScript(steps.map(({ title, prose }, i) => ({ title, prose, command: commandAt(i) })));
}

export function formatScript(entries: readonly Entry[]): string {
  const lines = entries.flatMap((entry, i) => {
    const remarks = remarksOf(entry);
    return [...(i === 1 || (i > 0 && remarks.length > 0) ? [""] : []), ...remarks, entry.command];
  });
  return `${lines.join("\n")}\n`;
}
