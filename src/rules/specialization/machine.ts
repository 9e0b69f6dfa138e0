/** The state of a run on partly known values, and the instructions that only change it or leave code behind. */
import { assertion, assignAll, index, integer, range, variable } from "../../syntax/build.js";
import { sameTree } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { entryOf } from "./fixed.js";
import { isLiteral, isTruth, type Literal, someValue } from "./fold.js";
import { type Environment, Fault, Reducer } from "./reduce.js";
import type { Local } from "./source/flowchart.js";
import {
  type ArrayValue,
  type Assumption,
  type Cell,
  cellIn,
  entryAt,
  type Frame,
  residualName,
  type State,
  type Trial,
  UNKNOWN,
  type Value,
} from "./state.js";
import type { Task } from "./task.js";
import type { Pass, ResidualCall } from "./variants.js";

export const known = (literal: Literal): Value => ({ kind: "known", literal });

const entryKey = (indices: readonly T.Expression[]): string | undefined =>
  indices.every(isLiteral) ? indices.map(({ value }) => value).join() : undefined;

const isOutside = ({ extents }: ArrayValue, indices: readonly T.Expression[]): boolean =>
  indices.some((at, d) => {
    const extent = extents?.[d];
    return extent && at.kind === "integer" && (at.value < extent[0] || at.value > extent[1]);
  });

/** A place whose indices are evaluated. */
interface Destination {
  readonly cell: Cell;
  readonly indices?: readonly T.Expression[];
}

export class Machine implements Environment {
  readonly task: Task;
  readonly code: (T.Statement | ResidualCall)[] = [];
  readonly store: Map<Cell, Value | undefined>;
  readonly reducer = new Reducer(this);
  assumption?: Assumption;
  /** How to undo what the calls on trial have changed. */
  private readonly changes: (() => void)[] = [];
  private licence = {};

  constructor(
    readonly pass: Pass,
    public frame: Frame,
    state: State,
  ) {
    this.task = pass.task;
    this.store = new Map(state);
  }

  local(name: string): Local {
    return this.task.chart.locals.get(name)!;
  }

  cell(name: string): Cell {
    return cellIn(this.frame, this.local(name));
  }

  nameOf(cell: Cell): string {
    return residualName(cell, this.store);
  }

  set(cell: Cell, value: Value | undefined): void {
    if (this.isOnTrial(cell)) {
      const old = this.store.get(cell);
      this.changes.push(() => this.store.set(cell, old));
    }
    this.store.set(cell, value);
  }

  emit(statement: T.Statement | ResidualCall): void {
    this.pass.meter.grow();
    this.code.push(statement);
    this.assumption = undefined;
  }

  /** Hands out the values, which must then no longer change in place. */
  share(): void {
    this.licence = {};
  }

  beginTrial(address: number): Trial {
    if (!this.frame.trial) this.changes.length = 0;
    const { frame, assumption } = this;
    return { frame, address, changes: this.changes.length, statements: this.code.length, assumption };
  }

  abandon(trial: Trial): void {
    while (this.changes.length > trial.changes) this.changes.pop()!();
    this.pass.meter.grow(trial.statements - this.code.length);
    this.code.length = trial.statements;
    [this.frame, this.assumption] = [trial.frame, trial.assumption];
  }

  mayUnroll(): boolean {
    return this.pass.meter.mayUnroll();
  }

  variable(name: string): T.Expression {
    const local = this.task.chart.locals.get(name);
    if (!local) return this.task.fixed.scalars.get(name) ?? this.assumed(variable(name));
    if (local.kind === "reference") return variable(this.inputFor(name)!);
    const cell = cellIn(this.frame, local);
    const value = this.store.get(cell);
    if (value?.kind === "known") return value.literal;
    if (value?.kind !== "unknown") this.task.caution.declare(name);
    return this.assumed((value?.kind === "unknown" && value.alias?.variable) || variable(this.nameOf(cell)));
  }

  entry(name: string, indices: readonly T.Expression[], isSure: boolean): T.Expression {
    const input = this.inputFor(name);
    if (input !== undefined) {
      const array = this.task.fixed.arrays.get(input);
      const literal = array && entryOf(array, indices[0], isSure);
      if (array && !literal) this.task.caution.declare(input);
      return literal ?? this.assumed(index(input, indices));
    }
    const cell = this.cell(name);
    const array = this.store.get(cell);
    if (array?.kind !== "array") return this.unmade(cell.local, isSure);
    if (isOutside(array, indices) && isSure) throw new Fault();
    const key = isOutside(array, indices) ? undefined : entryKey(indices);
    const literal = key === undefined ? undefined : entryAt(array, key);
    if (!literal) this.task.caution.declare(name);
    return literal ?? index(this.nameOf(cell), indices);
  }

  emptiness({ name, negated }: T.NodeOf<"empty">): T.Expression {
    const cell = this.cell(name);
    const stack = this.store.get(cell);
    if (stack?.kind === "stack") return { kind: "boolean", value: !stack.top !== negated };
    this.task.caution.declare(name);
    return { kind: "empty", name: this.nameOf(cell), negated };
  }

  /** The values of a `print` or a `return`, among which may be whole arrays. */
  output(nodes: readonly T.Expression[]): T.Expression[] {
    return nodes.map((node) => {
      const value = this.reducer.reduce(node);
      if (value.kind === "variable" && this.task.fixed.arrays.has(value.name)) this.task.caution.declare(value.name);
      return value;
    });
  }

  assert(claim: T.Expression): void {
    const test = this.reducer.reduce(claim);
    if (isTruth(test, false)) throw new Fault();
    if (!isTruth(test, true)) this.emit(assertion(test));
  }

  assign({ targets, values }: T.Assignment): void {
    this.write(this.destinations(targets), this.reducer.reduceAll(values));
  }

  /** A known value of a scalar leaves no code. The residual program gets it when it needs it. */
  write(destinations: readonly Destination[], values: readonly T.Expression[]): void {
    const places: T.Place[] = [];
    const written: T.Expression[] = [];
    destinations.forEach((destination, i) => {
      const place = this.record(destination, values[i]);
      if (!place) return;
      places.push(place);
      written.push(values[i]);
    });
    if (places.length > 0) this.emit(assignAll(places, written));
  }

  push({ name, values: nodes }: T.Push): void {
    const [cell, values] = [this.cell(name), this.reducer.reduceAll(nodes)];
    const stack = this.store.get(cell);
    if (stack?.kind === "stack" && values.every(isLiteral)) {
      return this.set(cell, { kind: "stack", top: { values, below: stack.top } });
    }
    this.task.caution.declare(name);
    this.emit({ kind: "push", name: this.nameOf(cell), values });
  }

  pop({ name, targets }: T.Pop): void {
    const [cell, destinations] = [this.cell(name), this.destinations(targets)];
    const stack = this.store.get(cell);
    if (stack?.kind === "stack") {
      if (!stack.top) throw new Fault();
      this.set(cell, { kind: "stack", top: stack.top.below });
      return this.write(destinations, stack.top.values);
    }
    this.task.caution.declare(name);
    this.emit({ kind: "pop", name: this.nameOf(cell), targets: destinations.map((to) => this.record(to)!) });
  }

  clear(name: string): void {
    const cell = this.cell(name);
    if (this.task.caution.declared.has(name)) this.emit({ kind: "clear", name: this.nameOf(cell) });
    else this.set(cell, { kind: "stack" });
  }

  /** Gives the declaration as the residual program would have it. */
  declare(source: Exclude<T.Declaration, T.Routine>): (name: string) => T.Declaration {
    const cell = this.cell(source.name);
    const { type } = cell.local;
    if (source.kind !== "array") {
      const fresh: Value | undefined = source.kind === "stack" ? { kind: "stack" } : undefined;
      this.set(cell, this.task.caution.declared.has(source.name) ? UNKNOWN : fresh);
      return (name) => (source.kind === "stack" ? { kind: "stack", name } : { kind: "scalar", name, type });
    }
    const reduce = (node: T.Expression): T.Expression => this.reducer.reduce(node);
    const bounds = source.bounds.map((bound) =>
      bound.kind === "range" ? range(reduce(bound.low), reduce(bound.high)) : bound,
    );
    const fill = source.fill && reduce(source.fill);
    const isFixed = bounds.every((bound) => bound.kind !== "range" || (isLiteral(bound.low) && isLiteral(bound.high)));
    if (!isFixed || (fill && !isLiteral(fill))) this.task.caution.declare(source.name);
    const end = (node: T.Expression): bigint => (node as Literal).value as bigint;
    const extents = isFixed
      ? bounds.map((bound) => (bound.kind === "range" ? ([end(bound.low), end(bound.high)] as const) : undefined))
      : undefined;
    this.set(cell, {
      kind: "array",
      extents,
      entries: new Map(),
      fill: isFixed && fill && isLiteral(fill) ? fill : undefined,
    });
    return (name) => ({ kind: "array", name, type: type === "integer" ? undefined : type, bounds, fill });
  }

  /** Whatever the cell held may have been changed. */
  forget(cell: Cell): void {
    const value = this.store.get(cell);
    if (cell.local.kind !== "array") this.set(cell, UNKNOWN);
    else if (value?.kind === "array") this.set(cell, { kind: "array", extents: value.extents, entries: new Map() });
  }

  /** The input array that a name stands for, if it does. */
  private inputFor(name: string): string | undefined {
    const local = this.task.chart.locals.get(name);
    const value = local?.kind === "reference" ? this.store.get(cellIn(this.frame, local)) : undefined;
    return value?.kind === "reference" ? value.input : local ? undefined : name;
  }

  private assumed(node: T.Expression): T.Expression {
    return this.assumption && sameTree(node, this.assumption.symbol) ? this.assumption.literal : node;
  }

  /** An entry of an array that is not made yet: an expression of its type that faults. */
  private unmade({ type }: Local, isSure: boolean): T.Expression {
    if (isSure) throw new Fault();
    const failure: T.Expression = { kind: "binary", operator: "div", left: integer(1), right: integer(0) };
    const test: T.Expression = { kind: "comparison", operators: ["="], operands: [failure, integer(0)] };
    return { kind: "conditional", test, consequent: someValue(type), alternative: someValue(type) };
  }

  private destinations(targets: readonly T.Place[]): Destination[] {
    return targets.map((target) => {
      const cell = this.cell(target.name);
      if (target.kind === "variable") return { cell };
      const [array, indices] = [this.store.get(cell), this.reducer.reduceAll(target.indices)];
      if (array?.kind !== "array" || isOutside(array, indices)) throw new Fault();
      return { cell, indices };
    });
  }

  /** Notes what is written, and gives the residual place if that must be written too. */
  private record({ cell, indices }: Destination, value?: T.Expression): T.Place | undefined {
    const literal = value && isLiteral(value) ? value : undefined;
    if (!indices) {
      this.set(cell, literal ? known(literal) : UNKNOWN);
      return literal ? undefined : variable(this.nameOf(cell));
    }
    const { caution } = this.task;
    const key = entryKey(indices);
    if (key === undefined || !literal) caution.declare(cell.local.name);
    if (key === undefined) this.forget(cell);
    else this.setEntry(cell, key, literal);
    return caution.declared.has(cell.local.name) ? index(this.nameOf(cell), indices) : undefined;
  }

  private setEntry(cell: Cell, key: string, literal: Literal | undefined): void {
    const array = this.writable(cell);
    const old = entryAt(array, key);
    if (this.isOnTrial(cell)) this.changes.push(() => this.writable(cell).entries.set(key, old));
    array.entries.set(key, literal);
  }

  private writable(cell: Cell): ArrayValue {
    const array = this.store.get(cell) as ArrayValue;
    if (array.licence === this.licence) return array;
    const copy = { ...array, entries: new Map(array.entries), licence: this.licence };
    this.pass.meter.step(copy.entries.size >> 2);
    this.store.set(cell, copy);
    return copy;
  }

  /** Would a change of the cell have to be undone, if the call on trial is not unfolded after all? */
  private isOnTrial({ activation }: Cell): boolean {
    const { trial, display } = this.frame;
    return trial !== undefined && (activation.height <= trial.frame.height || activation.unit !== display.at(-1)!.unit);
  }
}
