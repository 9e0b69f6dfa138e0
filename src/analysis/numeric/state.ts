/** What is known on one path: the value of each variable that is surely set, and constraints on the unknowns. */
import { Constraints } from "./constraints.js";
import { Envelope, type SlotValues, differences } from "./envelope.js";
import { type Linear, keyOf, negate, shift, unknown } from "./linear.js";

/**
 * A boolean is 0 or 1 and a symbol its code point. A stack's value is its height, and an array's is an unknown that
 * changes with each write.
 */
export class State {
  static readonly INITIAL = new State(Constraints.NONE, new Map());
  static readonly UNREACHABLE = new State(Constraints.CONTRADICTION, new Map());

  constructor(
    readonly constraints: Constraints,
    readonly values: ReadonlyMap<string, Linear>,
  ) {}

  get isReachable(): boolean {
    return this.constraints !== Constraints.CONTRADICTION;
  }

  valuesOf(names: readonly string[]): SlotValues {
    return names.map((name) => this.values.get(name));
  }

  /** A missing value makes the name unset. */
  with(names: readonly string[], values: SlotValues): State {
    const next = new Map(this.values);
    names.forEach((name, i) => (values[i] ? next.set(name, values[i]) : next.delete(name)));
    return new State(this.constraints, next);
  }

  set(name: string, value: Linear): State {
    return this.with([name], [value]);
  }

  /** The names keep being set, but nothing more is known of them. */
  forget(names: readonly string[]): State {
    return this.with(
      names,
      names.map((name) => this.values.get(name) && unknown()),
    );
  }

  atMostZero(...forms: readonly Linear[]): State {
    return this.under(this.constraints.atMostZero(forms));
  }

  positive(form: Linear): State {
    return this.atMostZero(shift(negate(form), 1));
  }

  zero(form: Linear): State {
    return this.atMostZero(form, negate(form));
  }

  notZero(form: Linear): State {
    return this.under(this.constraints.notZero(form));
  }

  within(envelope: Envelope, values: SlotValues): State {
    return envelope.isReached
      ? this.under(this.constraints.atMostZero(envelope.inequalities(values)))
      : State.UNREACHABLE;
  }

  private under(constraints: Constraints): State {
    return constraints === this.constraints ? this : new State(constraints, this.values);
  }
}

export const reachable = (states: readonly State[]): State[] => states.filter((state) => state.isReachable);

/** One state that covers them all. It keeps what held before they parted, and bounds on the names worth relating. */
export function join(all: readonly State[], isNumeric: (name: string) => boolean): State {
  const states = reachable(all);
  if (states.length <= 1) return states[0] ?? State.UNREACHABLE;
  const values = new Map<string, Linear>();
  for (const [name, value] of states[0].values) {
    const others = states.map((state) => state.values.get(name));
    if (others.includes(undefined)) continue;
    values.set(name, others.every((other) => other === value || keyOf(other!) === keyOf(value)) ? value : unknown());
  }
  const slots = [...values.keys()].filter(isNumeric);
  const positions = slots.map((_, position) => position);
  const envelope = new Envelope(slots, differences(positions, positions));
  for (const state of states) envelope.include(state.constraints, state.valuesOf(slots));
  const common = states.map((state) => state.constraints).reduce(Constraints.common);
  const joined = new State(common, values);
  return joined.within(envelope, joined.valuesOf(slots));
}
