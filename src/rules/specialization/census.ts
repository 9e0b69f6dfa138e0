/** Decides which known values tell the variants of a point apart, and notices when there are too many. */
import { Restart } from "./caution.js";
import type { Local } from "./source/flowchart.js";
import { type Frame, keyOf, type Value } from "./state.js";
import type { Task } from "./task.js";

export type Valued = readonly [local: Local, value: Value | undefined];

interface Count {
  variants: number;
  readonly values: Map<string, Set<string>>;
  readonly contexts: Set<string>;
}

/** Several bounded variables may together have this many times the values that one may. */
const COMBINATIONS = 8;

function framesOf(frame: Frame): Frame[] {
  const frames = [frame];
  for (let { caller } = frame; caller; { caller } = caller.frame) frames.push(caller.frame);
  return frames;
}

export const contextOf = (frame: Frame): string =>
  framesOf(frame)
    .map(({ display, caller }) => `${display.map((activation) => activation?.height).join(".")}@${caller?.address}`)
    .join();

export class Census {
  private readonly counts = new Map<number, Count>();

  constructor(private readonly task: Task) {}

  /** One text for each value. A variable that is ever unknown at a point tells nothing apart there. */
  keysAt(address: number, values: readonly Valued[]): string[] {
    const { caution, relevance } = this.task;
    const seen = this.countAt(address).values;
    return values.map(([{ name, kind }, value]) => {
      if (kind === "reference" || kind === "scope") return keyOf(value) ?? "";
      if (kind === "array") return value ? "" : "unmade";
      if (!value || !relevance.decisive.has(name) || !caution.tellsApart(address, name)) return "";
      const key = keyOf(value);
      if (key !== undefined) seen.set(name, (seen.get(name) ?? new Set<string>()).add(key));
      else {
        caution.generalize(address, name);
        if (seen.has(name)) throw new Restart();
      }
      return key ?? "";
    });
  }

  /** Counts a new variant. Past the limits, it gives up the variable or the unfolding that is most likely at fault. */
  admit(address: number, frame: Frame): void {
    const { caution, relevance, mostValues } = this.task;
    const count = this.countAt(address);
    const isCrowded = ++count.variants > COMBINATIONS * mostValues;
    count.contexts.add(contextOf(frame));
    const varied = [...count.values].filter(([, { size }]) => size > (isCrowded ? 1 : mostValues));
    if (count.contexts.size > mostValues || (isCrowded && varied.length === 0 && frame.height > 0)) this.close(frame);
    const blame = ([name, { size }]: (typeof varied)[number]): number =>
      size > mostValues || !relevance.indexing.has(name) ? size + mostValues : size;
    const [culprit] = varied.toSorted((a, b) => blame(b) - blame(a));
    if (!culprit) return;
    caution.generalize(address, culprit[0]);
    caution.unbounded.add(culprit[0]);
    throw new Restart();
  }

  /** Stops unfolding the routine that has most frames. */
  private close(frame: Frame): void {
    const frames = new Map<string, number>();
    for (const { procedure, height } of framesOf(frame)) {
      if (height > 0) frames.set(procedure.routine!.name, (frames.get(procedure.routine!.name) ?? 0) + 1);
    }
    const [culprit] = [...frames].toSorted((a, b) => b[1] - a[1]);
    if (!culprit) return;
    this.task.caution.closed.add(culprit[0]);
    throw new Restart();
  }

  private countAt(address: number): Count {
    if (!this.counts.has(address)) this.counts.set(address, { variants: 0, values: new Map(), contexts: new Set() });
    return this.counts.get(address)!;
  }
}
