/**
 * What is known wherever paths meet: at a loop's head, a routine's entry or exit, or in the entries of a table. It
 * proposes simple inequalities between named slots, and loosens each until every path that arrives satisfies it.
 */
import type { Constraints } from "./constraints.js";
import { type Linear, atom, instantiate, keyOf, negate, shift, subtract, unknown } from "./linear.js";

export type SlotValues = readonly (Linear | undefined)[];

/** A limit that keeps growing jumps to the next of these, and then to no limit. */
const THRESHOLDS = [-2, -1, 0, 1, 2];

export class Envelope {
  isReached = false;
  /** Forms over the slots, by position; each has an upper limit. */
  readonly rows: readonly Linear[];
  private readonly limits: number[];
  private readonly alwaysSet: boolean[];
  private readonly hasGrown: boolean[];
  private settled: readonly number[] | undefined;
  private changed = false;

  constructor(
    readonly slots: readonly string[],
    forms: readonly Linear[],
  ) {
    this.rows = [...new Map(forms.flatMap((form) => [form, negate(form)]).map((row) => [keyOf(row), row])).values()];
    this.limits = this.rows.map(() => -Infinity);
    this.hasGrown = this.rows.map(() => false);
    this.alwaysSet = slots.map(() => true);
  }

  /** A missing value is a variable that may be unset. */
  include(constraints: Constraints, values: SlotValues): void {
    this.changed ||= !this.isReached;
    this.isReached = true;
    this.slots.forEach((_, slot) => {
      if (values[slot] || !this.alwaysSet[slot]) return;
      this.alwaysSet[slot] = false;
      this.changed = true;
    });
    for (let i = 0; i < this.rows.length; i++) {
      if (this.limits[i] === Infinity) continue;
      const form = instantiate(this.rows[i], values);
      const bound = form ? constraints.upper(form) : Infinity;
      if (bound <= this.limits[i]) continue;
      this.limits[i] = bound;
      this.changed = true;
    }
  }

  /** A new unknown for a slot that is always set. */
  unknownFor(slot: number): Linear | undefined {
    return this.alwaysSet[slot] ? unknown() : undefined;
  }

  /** What it says of these values, as forms that are at most 0. */
  inequalities(values: SlotValues): Linear[] {
    const forms: Linear[] = [];
    for (let i = 0; i < this.rows.length; i++) {
      const form = Number.isFinite(this.limits[i]) && instantiate(this.rows[i], values);
      if (form) forms.push(shift(form, -this.limits[i]));
    }
    return forms;
  }

  /** The limits of a slot, or of its difference from another. */
  difference(slot: number, other?: number): { low: number; high: number } {
    const form = other === undefined ? atom(slot) : subtract(atom(slot), atom(other));
    const limitOf = (row: Linear): number =>
      this.limits[this.rows.findIndex((r) => keyOf(r) === keyOf(row))] ?? Infinity;
    return { low: -limitOf(negate(form)), high: limitOf(form) };
  }

  /** Ends a pass over the program, and tells whether the pass changed anything. */
  widen(): boolean {
    if (!this.changed) return false;
    this.settled?.forEach((before, i) => {
      if (this.limits[i] === before) return;
      if (this.hasGrown[i]) this.limits[i] = THRESHOLDS.find((next) => next >= this.limits[i]) ?? Infinity;
      this.hasGrown[i] = true;
    });
    this.settled = this.limits.slice();
    this.changed = false;
    return true;
  }
}

/** Each of the `changing` slots by itself, and its difference from each of the `others`. */
export function differences(changing: readonly number[], others: readonly number[]): Linear[] {
  return changing.flatMap((slot) => [
    atom(slot),
    ...others.filter((other) => other !== slot).map((other) => subtract(atom(slot), atom(other))),
  ]);
}
