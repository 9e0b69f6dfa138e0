/**
 * One pass of specialization. A variant is a point of the source together with the known values that decide what
 * happens next. Other known values are shared as long as all arrivals agree; when one differs, the variant forgets it
 * and its code is made again.
 */
import type * as T from "../../syntax/tree.js";
import { Meter } from "./caution.js";
import { Census, contextOf, type Valued } from "./census.js";
import type { Procedure } from "./source/flowchart.js";
import { Activation, type Cell, cellIn, type Frame, meet, type State, type Value } from "./state.js";
import type { Task } from "./task.js";

/** Where residual routines can be declared. One that is deeper lies inside the other, if both are visible. */
export type Home = Unit | Scope;

/** A residual block that declares one variable. */
export interface Scope {
  readonly name: string;
  readonly depth: number;
}

/** A residual routine, or the residual algorithm. */
export class Unit {
  readonly depth: number;
  readonly root: Frame;
  readonly variants = new Map<string, Variant>();
  readonly activations = new Map<Procedure, Activation[]>();
  entry!: Variant;

  constructor(
    readonly procedure: Procedure,
    outer: Frame["display"],
    readonly home?: Home,
  ) {
    this.depth = home ? home.depth + 1 : 0;
    this.root = { procedure, height: 0, display: [...outer, this.activation(procedure, 0)] };
  }

  activation(procedure: Procedure, height: number): Activation {
    if (!this.activations.has(procedure)) this.activations.set(procedure, []);
    return (this.activations.get(procedure)![height] ??= new Activation(this, height));
  }
}

/** A point at which the arms of an unknown test meet again. */
export interface Join {
  readonly address: number;
  readonly height: number;
}

export interface Variant {
  readonly unit: Unit;
  readonly address: number;
  readonly frame: Frame;
  readonly joins: readonly Join[];
  readonly state: Map<Cell, Value | undefined>;
  scope?: Scope;
  stretch?: Stretch;
}

/** An arrival at a variant. What it must assign first is clear only when the pass is over. */
export interface Arrival {
  readonly variant: Variant;
  readonly state: State;
}

export interface ResidualCall extends Arrival {
  readonly kind: "residualCall";
  /** One for each parameter of the source's routine. */
  readonly args: readonly T.Expression[];
  /** With none, the results are returned. */
  readonly results?: readonly string[];
}

/** The residual code from a variant up to the next ones. */
export interface Stretch {
  readonly declaration?: T.Declaration;
  readonly code: readonly (T.Statement | ResidualCall)[];
  readonly exit:
    | { readonly kind: "stop" }
    | ({ readonly kind: "enter" } & Arrival)
    /** An `if`, or with `values` for each arm a `case`. */
    | {
        readonly kind: "choice";
        readonly test: T.Expression;
        readonly values?: readonly (readonly T.Expression[])[];
        readonly arms: readonly Stretch[];
      };
}

export function deepestHome(homes: readonly Home[], values: Iterable<Value | undefined>): Home {
  const scopes = [...values].flatMap((value) => (value?.kind === "scope" ? value.scope : []));
  return [...homes, ...scopes].reduce((a, b) => (b.depth > a.depth ? b : a));
}

export class Pass {
  readonly main: Unit;
  readonly meter: Meter;
  private readonly census: Census;
  private readonly units = new Map<string, Unit>();
  private readonly waiting = new Set<Variant>();

  constructor(readonly task: Task) {
    this.meter = new Meter(task.caution, task.chart.code.length);
    this.census = new Census(task);
    this.main = new Unit(task.chart.procedures[0], []);
    this.main.entry = this.create(this.main, 0, this.main.root, [], new Map());
  }

  run(explore: (variant: Variant) => Stretch): void {
    for (const variant of this.waiting) {
      this.waiting.delete(variant);
      variant.stretch = explore(variant);
    }
  }

  enter(unit: Unit, address: number, frame: Frame, joins: readonly Join[], state: State): Arrival {
    const values = [...state].map(([{ local }, value]): Valued => [local, value]);
    const key = [address, contextOf(frame), ...this.census.keysAt(address, values)].join(" ");
    const known = unit.variants.get(key);
    if (known) this.weaken(known, state);
    else unit.variants.set(key, this.create(unit, address, frame, joins, state));
    return { variant: unit.variants.get(key)!, state };
  }

  /** `values` are those of the parameters and outer variables that are live at the start of the procedure. */
  call(procedure: Procedure, caller: Frame, values: readonly Valued[]): Arrival {
    const { chart, usage } = this.task;
    const { address } = procedure.entry;
    const levels = new Set([...usage.of(procedure).touches].map((name) => chart.locals.get(name)?.owner.level));
    const outer = caller.display.slice(0, procedure.level).map((seen, level) => (levels.has(level) ? seen : undefined));
    const keys = this.census.keysAt(address, values);
    const key = [address, ...outer.map((activation) => activation?.id), ...keys].join(" ");
    const known = this.units.get(key);
    const owners = [this.main, ...outer.flatMap((activation) => activation?.unit ?? [])];
    const unit =
      known ??
      new Unit(
        procedure,
        outer,
        deepestHome(
          owners,
          values.map(([, value]) => value),
        ),
      );
    const state = new Map(values.map(([local, value]) => [cellIn(unit.root, local), value]));
    if (known) this.weaken(unit.entry, state);
    else {
      this.units.set(key, unit);
      unit.entry = this.create(unit, address, unit.root, [], state);
    }
    return { variant: unit.entry, state };
  }

  private create(unit: Unit, address: number, frame: Frame, joins: readonly Join[], state: State): Variant {
    this.census.admit(address, frame);
    this.meter.grow();
    this.meter.visit(address);
    const variant = { unit, address, frame, joins, state: new Map(state) };
    this.waiting.add(variant);
    return variant;
  }

  private weaken(variant: Variant, state: State): void {
    for (const [cell, old] of variant.state) {
      const next = state.get(cell);
      if (!old !== !next && cell.local.kind === "scalar") this.task.caution.declare(cell.local.name);
      const met = meet(old, next);
      if (met === old) continue;
      variant.state.set(cell, met);
      this.waiting.add(variant);
    }
  }
}
