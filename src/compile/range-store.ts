/** What the search for ranges has found so far. It only grows, and only finitely often, so the search ends. */
import type * as T from "../syntax/tree.js";
import { ANY, between, covers, type Interval, join, widen } from "./intervals.js";

/** The variables that are surely set at a point, with their ranges; `undefined` where no run comes. */
export type State = Map<string, Interval> | undefined;

/** No run takes this many turns of a loop: at one a nanosecond they would last 52 days. */
export const MOST_TURNS = 2 ** 52;

/** Of variables copied between states. A program that needs more is compiled with every check. */
const BUDGET = 2_000_000;

export class OverBudget extends Error {}

export class RangeStore {
  protected state: State;
  protected changed = true;
  private effort = 0;
  /** At the heads of loops, at labels, and on entry to routines. */
  protected readonly meetings = new Map<T.Node | string, Map<string, Interval>>();
  /** All values of a name over the whole run. `name 0` is the first index, result or part of a stack's item. */
  protected readonly summaries = new Map<string, Interval>();

  /** With no value so far, a read faults, and any answer is right. */
  protected summary(key: string): Interval {
    return this.summaries.get(key) ?? [1, 1];
  }

  protected include(key: string, range: Interval): void {
    const old = this.summaries.get(key);
    if (old && covers(old, range)) return;
    this.summaries.set(key, old ? widen(old, range) : range);
    this.changed = true;
  }

  /** A variable that leaves the values it is given only in steps of one cannot get far from them. */
  protected reachOf(name: string): Interval {
    const given = this.summaries.get(`${name} given`);
    return given ? between(given[0] - MOST_TURNS, given[1] + MOST_TURNS) : ANY;
  }

  protected set(name: string, range: Interval, isStep = false): void {
    if (!isStep) this.include(`${name} given`, range);
    this.include(name, range);
    this.state?.set(name, range);
  }

  protected copy(state: State): State {
    if ((this.effort += state?.size ?? 0) > BUDGET) throw new OverBudget();
    return state && new Map(state);
  }

  /** Uses up both. */
  protected merge(a: State, b: State): State {
    if (!a || !b) return a ?? b;
    for (const [name, range] of a) {
      const other = b.get(name);
      if (!other) a.delete(name);
      else if (other !== range) a.set(name, join(range, other));
    }
    return a;
  }

  /** Adds the present state to those that reach a point. */
  protected reach(point: T.Node | string): void {
    const known = this.meetings.get(point);
    if (!this.state) return;
    if (!known) {
      this.meetings.set(point, this.copy(this.state)!);
      this.changed = true;
    }
    for (const [name, old] of known ?? []) {
      const range = this.state.get(name);
      if (range && covers(old, range)) continue;
      if (range) known!.set(name, widen(old, range));
      else known!.delete(name);
      this.changed = true;
    }
  }

  /** Goes on from a point that later code may come back to. */
  protected pass(point: T.Node | string): void {
    this.state = this.merge(this.state, this.copy(this.meetings.get(point)));
  }
}
