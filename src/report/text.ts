/** A derivation for a terminal: whole listings with their changed lines marked, or unified diffs. */
import { structuredPatch } from "diff";
import { type Derivation, type Step, evidenceOf } from "../derive/derivation.js";
import { changedLines, linesOf } from "./changes.js";

export interface TextOptions {
  readonly colour?: boolean;
}

type Paint = (code: number, text: string) => string;
const [BOLD, DIM, RED, GREEN, YELLOW, CYAN] = [1, 2, 31, 32, 33, 36];

/** A comment or a name of a file must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

export const headingOf = (step: Step): string =>
  `Step ${step.number}: ${step.rule}${step.target ? ` (${step.target})` : ""}`;

export function evidenceLine({ evidence, inputs, number }: Step): string {
  const runs =
    inputs === 0
      ? "no input was found to run it on"
      : `answers as step ${number - 1} does on ${inputs.toLocaleString("en-US")} ${inputs === 1 ? "input" : "inputs"}`;
  return `${evidence}; ${runs}`;
}

export function conclusionOf(derivation: Derivation): string {
  const count = derivation.steps.length - 1;
  if (count === 0) return "No steps.";
  const evidence = evidenceOf(derivation);
  const steps = count === 1 ? "1 step" : `${count} steps`;
  return evidence === "proved"
    ? `${steps}, ${count === 1 ? "" : "all "}proved.`
    : `${steps}; the weakest evidence is ${evidence}.`;
}

function introduction(step: Step, paint: Paint): string[] {
  const title = [
    paint(BOLD, headingOf(step) + (step.title ? ` — ${step.title}` : "")),
    ...(step.prose ? [printable(step.prose)] : []),
  ];
  if (step.number === 0) return title;
  return [
    ...title,
    printable(step.summary),
    `Evidence: ${paint(step.evidence === "proved" ? GREEN : YELLOW, evidenceLine(step))}`,
    ...step.conditions.map(
      ({ claim, evidence, by }) => `  - ${printable(claim)} ${paint(DIM, `[${evidence}: ${by}]`)}`,
    ),
  ];
}

function report(
  derivation: Derivation,
  { colour }: TextOptions,
  body: (before: Step, step: Step, paint: Paint) => string[],
): string {
  const paint: Paint = (code, text) => (colour ? `\x1b[${code}m${printable(text)}\x1b[0m` : printable(text));
  const sections = derivation.steps.map((step, i) => {
    const lines =
      i === 0 ? linesOf(printable(step.text)).map((line) => `    ${line}`) : body(derivation.steps[i - 1], step, paint);
    return [...introduction(step, paint), "", ...lines.map((line) => line.trimEnd())].join("\n");
  });
  return `${[...sections, conclusionOf(derivation)].join("\n\n")}\n`;
}

export function formatText(derivation: Derivation, options: TextOptions = {}): string {
  return report(derivation, options, (before, step, paint) =>
    changedLines(before.text, step.text)
      .filter(({ change }) => change !== "removed")
      .map(({ change, text }) => (change === "added" ? paint(GREEN, `  + ${text}`) : `    ${printable(text)}`)),
  );
}

export function formatDiff(derivation: Derivation, options: TextOptions = {}): string {
  return report(derivation, options, (before, step, paint) => [
    `--- step ${before.number}`,
    `+++ step ${step.number}`,
    ...structuredPatch("", "", before.text, step.text, "", "", { context: 3 }).hunks.flatMap((hunk) => [
      paint(CYAN, `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`),
      ...hunk.lines.map((line) => (line[0] === " " ? printable(line) : paint(line[0] === "+" ? GREEN : RED, line))),
    ]),
  ]);
}
