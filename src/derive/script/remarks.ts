/** Titles and prose that wait for the next step. */
import type { Step } from "../derivation.js";
import type { Remark } from "./script.js";

export interface Remarks {
  readonly titles: readonly string[];
  readonly lines: readonly string[];
  /** The command that they introduce took no step, so a new title takes their place. */
  readonly arePassedOver?: boolean;
}

export const NO_REMARKS: Remarks = { titles: [], lines: [] };

export function withRemark(remarks: Remarks, { kind, text }: Remark): Remarks {
  if (kind === "prose") return { ...remarks, lines: [...remarks.lines, text] };
  const { titles, lines } = remarks.arePassedOver ? NO_REMARKS : remarks;
  return { titles: [...titles, text], lines };
}

export function withRemarksOn(step: Step, { titles, lines }: Remarks): Step {
  const title = titles.filter(Boolean).join(": ");
  // A step that has a title already keeps it, and the new one heads the new prose.
  const paragraphs = [step.prose, step.title && title, lines.join("\n").trim()].filter(Boolean);
  return { ...step, title: step.title ?? (title || undefined), prose: paragraphs.join("\n\n") || undefined };
}
