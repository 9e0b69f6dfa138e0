/** Symbolic states: the condition under which a point is reached, and a term for each variable there. */
import type { ScalarType } from "../../syntax/tree.js";
import type { Script } from "./script.js";
import * as S from "./terms.js";
import { FALSE, type Sort, TRUE, type Term } from "./terms.js";

/** `undefined` for a dimension that has an entry for every symbol. */
export type Extent = readonly [low: Term, high: Term] | undefined;

/**
 * A scalar's parts are its value and whether it is set. An array's are its entries and which of them are set, or
 * `true` if all are. A stack's are its height and an array for each field of its items.
 */
export interface Cell {
  readonly kind: "scalar" | "array" | "stack";
  readonly types: readonly ScalarType[];
  readonly parts: readonly Term[];
  readonly sorts: readonly Sort[];
  readonly extents: readonly Extent[];
}

export type Cells = ReadonlyMap<string, Cell>;

export interface State {
  readonly reach: Term;
  readonly cells: Cells;
}

/** The cell that stands for all that has been printed. No variable can have this name. */
export const OUTPUT = "printed so far";

export const DEAD: State = { reach: FALSE, cells: new Map() };

export function scalarCell(type: ScalarType, value: Term, isSet: Term = TRUE): Cell {
  return { kind: "scalar", types: [type], parts: [value, isSet], sorts: [S.sortOf(type), "Bool"], extents: [] };
}

export const unsetCell = (type: ScalarType): Cell => scalarCell(type, S.zeroOf(type), FALSE);

export function arrayCell(type: ScalarType, extents: readonly Extent[], entries: Term, areSet: Term = TRUE): Cell {
  const sorts = [S.arraySort(S.sortOf(type), extents.length), S.arraySort("Bool", extents.length)];
  return { kind: "array", types: [type], parts: [entries, areSet], sorts, extents };
}

export function emptyStack(types: readonly ScalarType[]): Cell {
  const fields = types.map((type) => S.constantArray(S.sortOf(type), 1, S.zeroOf(type)));
  const sorts = ["Int", ...types.map((type) => S.arraySort(S.sortOf(type)))];
  return { kind: "stack", types, parts: ["0", ...fields], sorts, extents: [] };
}

export const inBounds = (cell: Cell, indices: readonly Term[]): Term[] =>
  cell.extents.map((extent, i) => (extent ? S.within(extent[0], indices[i], extent[1]) : TRUE));

export const entryIsSet = (cell: Cell, indices: readonly Term[]): Term =>
  cell.parts[1] === TRUE ? TRUE : S.select(cell.parts[1], indices);

/** Once all of a variable is set it stays so, and that part needs no symbol. */
export const isSettled = (cell: Cell, part: number): boolean =>
  part === 1 && cell.kind !== "stack" && cell.parts[1] === TRUE;

export const withCells = (cells: Cells, changes: Iterable<readonly [string, Cell]>): Cells =>
  new Map([...cells, ...changes]);

/** Joins paths that exclude each other. A variable that one of them lacks has gone out of scope. */
export function merge(script: Script, states: readonly State[], reach?: Term): State {
  const live = states.filter((state) => state.reach !== FALSE);
  if (live.length <= 1) return live[0] ?? DEAD;
  const cells = new Map<string, Cell>();
  for (const [name, first] of live[0].cells) {
    const versions = live.map((state) => state.cells.get(name));
    if (!versions.every((cell) => cell !== undefined)) continue;
    const join = (part: Term, i: number): Term => {
      if (versions.every((cell) => cell.parts[i] === part)) return part;
      const choices = versions.map((cell) => cell.parts[i]);
      return script.name(
        name,
        first.sorts[i],
        choices.reduceRight((rest, term, k) => S.ite(live[k].reach, term, rest)),
      );
    };
    cells.set(name, versions.every((cell) => cell === first) ? first : { ...first, parts: first.parts.map(join) });
  }
  return { reach: reach ?? script.name("reach", "Bool", S.or(...live.map((state) => state.reach))), cells };
}

/** A cell with arbitrary contents and the same shape. */
export function arbitrary(script: Script, name: string, cell: Cell): Cell {
  return { ...cell, parts: cell.sorts.map((sort, i) => (isSettled(cell, i) ? TRUE : script.declare(name, sort))) };
}

export const isWellFormed = (cell: Cell): Term => (cell.kind === "stack" ? S.relate(cell.parts[0], "≥", "0") : TRUE);

/** The cells after unknown writes to the named ones. What was set is still set. */
export function havoc(script: Script, cells: Cells, names: Iterable<string>): Cells {
  const result = new Map(cells);
  for (const name of names) {
    const before = cells.get(name);
    if (!before) continue;
    const after = arbitrary(script, name, before);
    result.set(name, after);
    if (after.kind === "stack") {
      script.define(after.parts[0], isWellFormed(after));
    } else if (!isSettled(before, 1) && !before.parts[1].startsWith("((as const")) {
      const variables = before.extents.map(() => script.variable("i"));
      const indices = variables.map((variable) => variable.name);
      const [was, is] = [entryIsSet(before, indices), entryIsSet(after, indices)];
      script.define(after.parts[1], S.forall(variables, S.implies(was, is), [is]));
    }
  }
  return result;
}
