/** Turns the labels of a sequence into labelled blocks and loops, where they nest. */
import { findOwn } from "../../syntax/traverse.js";
import type { Sequence } from "../../syntax/tree.js";

/** Statements `start` to `end - 1`. A jump to `label` leaves a block, which ends there, or repeats a loop, which starts there. */
export interface Region {
  readonly kind: "block" | "loop";
  readonly label: string;
  start: number;
  end: number;
}

/** With more, the search for a nesting is not worth its time. */
const MOST_REGIONS = 64;

/** Outer regions first; `undefined` if a jump enters a loop from outside. */
export function regionsOf(sequence: Sequence): Region[] | undefined {
  const labels = new Map(sequence.flatMap((node, i) => (node.kind === "label" ? [[node.name, i] as const] : [])));
  if (labels.size === 0) return [];
  const found = new Map<string, Region>();
  sequence.forEach((statement, i) => {
    for (const { name: label } of findOwn(statement, "goto")) {
      const at = labels.get(label);
      if (at === undefined) continue;
      if (at < i) found.set(`loop ${label}`, { kind: "loop", label, start: at, end: i + 1 });
      else if (!found.has(label)) found.set(label, { kind: "block", label, start: i, end: at });
    }
  });
  const regions = [...found.values()];
  if (regions.length > MOST_REGIONS) return undefined;
  // A block may start earlier and a loop may end later.
  for (let settled = false; !settled;) {
    settled = true;
    for (const first of regions) {
      for (const second of regions) {
        if (!(first.start < second.start && second.start < first.end && first.end < second.end)) continue;
        if (second.kind === "block") second.start = first.start;
        else if (first.kind === "loop") first.end = second.end;
        else return undefined;
        settled = false;
      }
    }
  }
  return regions.sort((a, b) => a.start - b.start || b.end - a.end);
}
