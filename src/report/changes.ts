/** Which lines a step changed. */
import { diffArrays } from "diff";

export interface Line {
  readonly change: "same" | "added" | "removed";
  readonly text: string;
}

export const linesOf = (text: string): string[] => text.replace(/\n$/, "").split("\n");

/** A line that only moved in or out, or gained or lost its semicolon, counts as the same. */
export function changedLines(before: string, after: string): Line[] {
  const [old, next] = [linesOf(before), linesOf(after)];
  const essence = (line: string): string => line.trim().replace(/;$/, "");
  let [i, j] = [0, 0];
  return diffArrays(old.map(essence), next.map(essence)).flatMap(({ added, removed, value }) =>
    value.map((): Line => {
      if (!added) i++;
      return removed ? { change: "removed", text: old[i - 1] } : { change: added ? "added" : "same", text: next[j++] };
    }),
  );
}
