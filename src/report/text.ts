/** A derivation for a terminal: listings with their changed lines marked, or unified diffs. */
import { structuredPatch } from "diff";
import { type Derivation, type Step, evidenceOf } from "../derive/derivation.js";
import { withCommas } from "../run/limits.js";
import { isRemoved, plainListingOf, SIGNS } from "./listing.js";
import type { Outline, Section } from "./outline.js";
import { printable } from "./printable.js";

type Paint = (code: number, text: string) => string;
const [BOLD, DIM, RED, GREEN, YELLOW, CYAN] = [1, 2, 31, 32, 33, 36];

const painter =
  (colour: boolean): Paint =>
  (code, text) =>
    colour ? `\x1b[${code}m${printable(text)}\x1b[0m` : printable(text);

export const headingOf = (step: Step): string =>
  `Step ${step.number}: ${step.rule}${step.target ? ` (${step.target})` : ""}`;

export function runsOf({ inputs, number }: Pick<Step, "inputs" | "number">): string {
  if (inputs === 0) return "no input was found to run it on";
  return `answers as step ${number - 1} does on ${withCommas(inputs)} ${inputs === 1 ? "input" : "inputs"}`;
}

export const evidenceLine = (step: Pick<Step, "evidence" | "inputs" | "number">): string =>
  `${step.evidence}; ${runsOf(step)}`;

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

function markedLines(section: Section, { listings }: Outline, paint: Paint): string[] {
  return plainListingOf(section, listings)
    .filter((row) => listings === "changes" || !isRemoved(row))
    .map((row) => {
      if (row === "gap") return paint(DIM, "    …");
      const line = `  ${SIGNS[row.change]} ${row.text}`;
      return row.change === "same" ? line : paint(row.change === "added" ? GREEN : RED, line);
    });
}

function unifiedDiff(section: Section, outline: Outline, paint: Paint): string[] {
  const { step, base } = section;
  if (!base) return markedLines(section, outline, paint);
  const context = outline.listings === "changes" ? 3 : step.text.length + base.text.length;
  return [
    `--- step ${base.number}`,
    `+++ step ${step.number}`,
    ...structuredPatch("", "", base.text, step.text, "", "", { context }).hunks.flatMap((hunk) => [
      paint(CYAN, `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`),
      ...hunk.lines.map((line) => (line[0] === " " ? printable(line) : paint(line[0] === "+" ? GREEN : RED, line))),
    ]),
  ];
}

function report(outline: Outline, paint: Paint, body: typeof markedLines): string {
  const sections = outline.sections.flatMap((section) => {
    const lines = body(section, outline, paint).map((line) => line.trimEnd());
    return [section.omission, [...introduction(section.step, paint), "", ...lines].join("\n")];
  });
  const ending = `${paint(DIM, `SHA-256 of the record: ${outline.record.hash}`)}\n${conclusionOf(outline.derivation)}`;
  return `${[...sections, outline.omission, ending].filter(Boolean).join("\n\n")}\n`;
}

export const formatText = (outline: Outline, colour = false): string => report(outline, painter(colour), markedLines);

export const formatDiff = (outline: Outline, colour = false): string => report(outline, painter(colour), unifiedDiff);
