/** What is known at a point of a run: the calls that are being unfolded, and the values of their variables. */
import { assign } from "../../syntax/build.js";
import { freshName } from "../../syntax/names.js";
import { sameTree } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import type { Literal } from "./fold.js";
import type { Call, Local, Procedure } from "./source/flowchart.js";
import type { Scope, Unit } from "./variants.js";

/** A variable of one activation. Its unknown values live in the residual variable `name`. */
export class Cell {
  private residualName?: string;

  constructor(
    readonly local: Local,
    readonly activation: Activation,
  ) {}

  get isNamed(): boolean {
    return this.residualName !== undefined;
  }

  get name(): string {
    return (this.residualName ??= freshName(this.local.name));
  }
}

/** The variables of a procedure in a unit. Calls that never overlap share a height, and with it their variables. */
export class Activation {
  private static count = 0;
  readonly id = Activation.count++;
  readonly cells = new Map<Local, Cell>();

  constructor(
    readonly unit: Unit,
    readonly height: number,
  ) {}

  cell(local: Local): Cell {
    let cell = this.cells.get(local);
    if (!cell) this.cells.set(local, (cell = new Cell(local, this)));
    return cell;
  }
}

export interface Frame {
  readonly procedure: Procedure;
  readonly height: number;
  /** The activation that it sees at each level, its own last. A unit sees only those that it touches. */
  readonly display: readonly (Activation | undefined)[];
  /** Where it returns to; with none, it leaves the unit. */
  readonly caller?: Caller;
  /** The innermost call that is unfolded only on trial. */
  readonly trial?: Trial;
}

export interface Caller {
  readonly frame: Frame;
  readonly call: Call;
  readonly address: number;
  /** For a call that depends on its known arguments alone: its key, and how much code there was before it. */
  readonly question?: { readonly key: string; readonly statements: number };
}

/** All that it takes to go back to a call, and leave it in the residual program after all. */
export interface Trial {
  readonly frame: Frame;
  readonly address: number;
  readonly changes: number;
  readonly statements: number;
  readonly assumption?: Assumption;
}

/** The value of an unknown symbol within one arm of a `case` on it. */
export interface Assumption {
  readonly symbol: T.Expression;
  readonly literal: Literal;
}

export const cellIn = (frame: Frame, local: Local): Cell => frame.display[local.owner.level]!.cell(local);

export interface ArrayValue {
  readonly kind: "array";
  /** A `symbol` dimension has no ends. Nothing if some bound is unknown. */
  readonly extents?: readonly (readonly [bigint, bigint] | undefined)[];
  /** By their indices; `undefined` for one that is unknown. */
  readonly entries: Map<string, Literal | undefined>;
  /** The value of all other entries. */
  readonly fill?: Literal;
  /** Whoever holds this may change the entries in place. */
  readonly licence?: object;
}

export interface Item {
  readonly values: readonly Literal[];
  readonly below?: Item;
}

export type Value =
  /** Unless it `isStored`, the residual variable must be assigned before anything reads that. */
  | { readonly kind: "known"; readonly literal: Literal; readonly isStored?: boolean }
  /** A parameter that is unfolded on trial may share the residual variable of its argument. */
  | { readonly kind: "unknown"; readonly alias?: { readonly variable: T.Variable; readonly source: string } }
  | ArrayValue
  | { readonly kind: "stack"; readonly top?: Item }
  | { readonly kind: "reference"; readonly input: string }
  | { readonly kind: "scope"; readonly scope: Scope };

export const UNKNOWN: Value = { kind: "unknown" };

/** The live cells. One that has no value is unset. */
export type State = ReadonlyMap<Cell, Value | undefined>;

/** A text that differs for different values, where a value can tell variants apart. */
export function keyOf(value: Value | undefined): string | undefined {
  switch (value?.kind) {
    case "known":
      return String(value.literal.value);
    case "stack": {
      let key = "";
      for (let item = value.top; item; item = item.below) key += `${item.values.map((part) => part.value).join()};`;
      return key;
    }
    case "reference":
      return value.input;
    case "scope":
      return value.scope.name;
    default:
      return undefined;
  }
}

/** What holds of both. It is `old` itself if that is no weaker. */
export function meet(old: Value | undefined, next: Value | undefined): Value | undefined {
  if (old === next || old?.kind === "unknown") return old;
  if (old?.kind === "array" && next?.kind === "array") return meetArrays(old, next);
  if (!old || !next || old.kind !== next.kind || keyOf(old) !== keyOf(next)) return UNKNOWN;
  return old.kind === "known" && next.kind === "known" && old.isStored && !next.isStored ? next : old;
}

export const entryAt = ({ entries, fill }: ArrayValue, key: string): Literal | undefined =>
  entries.has(key) ? entries.get(key) : fill;

function meetArrays(old: ArrayValue, next: ArrayValue): ArrayValue {
  const known = [...old.entries.keys(), ...next.entries.keys()].filter((key) => entryAt(old, key));
  const common = known.filter((key) => entryAt(old, key)!.value === entryAt(next, key)?.value);
  const extents = sameTree(old.extents, next.extents) ? old.extents : undefined;
  const keepsFill = !old.fill || old.fill.value === next.fill?.value;
  if (extents === old.extents && keepsFill && common.length === known.length) return old;
  return { kind: "array", extents, entries: new Map(common.map((key) => [key, entryAt(old, key)])) };
}

/** The residual variable of a cell. A declared one has another in each residual block that declares it. */
export function residualName(cell: Cell, state: State): string {
  const { scope } = cell.local;
  const block = scope && state.get(cell.activation.cell(scope));
  return block?.kind === "scope" ? block.scope.name : cell.name;
}

/** The assignments that give residual variables the known values of these cells. */
export function lift(cells: Iterable<Cell>, state: State): T.Statement[] {
  const lifts: T.Statement[] = [];
  for (const cell of cells) {
    const value = state.get(cell);
    if (value?.kind === "known" && !value.isStored) lifts.push(assign(residualName(cell, state), value.literal));
  }
  return lifts;
}
