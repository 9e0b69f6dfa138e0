/** As much of a stack or a table as can be looked at. */
import type { RunArray } from "../../run/arrays.js";
import type { Stack } from "../../run/stack.js";
import { type Extent, lengthOf, type Scalar, showScalar } from "../../run/values.js";
import type { ScalarType } from "../../syntax/tree.js";

export interface StackView {
  readonly name: string;
  readonly size: number;
  /** Those nearest the top, the topmost first. */
  readonly items: readonly string[];
}

export interface TableView {
  readonly name: string;
  /** The last index. */
  readonly columns: readonly string[];
  /** `index` holds the other indices. An entry that is unset is the empty string. */
  readonly rows: readonly { readonly index: string; readonly entries: readonly string[] }[];
  readonly isClipped: boolean;
}

const MOST_ITEMS = 40;
const MOST_ROWS = 20;
const MOST_COLUMNS = 24;
const LONGEST_VECTOR = 120;

const firstOf = <Item>(count: number, item: (i: number) => Item): Item[] =>
  Array.from({ length: count }, (_, i) => item(i));

export function stackView(name: string, stack: Stack, types: readonly ScalarType[]): StackView {
  const width = Math.max(1, types.length);
  const values = stack.peek(MOST_ITEMS * width).map((value, i) => showScalar(value, types[i % width]));
  const items = firstOf(values.length / width, (i) => values.slice(i * width, (i + 1) * width).join(", "));
  return { name, size: stack.size / width, items: items.reverse() };
}

export function tableView(name: string, array: RunArray, type: ScalarType): TableView {
  const shown = (value: Scalar | undefined): string => (value === undefined ? "" : showScalar(value, type));
  return { name, ...(array.sparse ? writtenEntries(array, shown) : firstEntries(array, shown)) };
}

type Cells = Omit<TableView, "name">;

function firstEntries({ extents, entries }: RunArray, shown: (value?: Scalar) => string): Cells {
  const outer = extents.slice(0, -1) as NonNullable<Extent>[];
  const inner = extents[extents.length - 1]!;
  const [width, height] = [lengthOf(inner), outer.reduce((product, extent) => product * lengthOf(extent), 1)];
  const indexAt = ([low]: NonNullable<Extent>, offset: number): string => String(BigInt(low) + BigInt(offset));
  const indicesOf = (row: number): string[] => {
    let stride = height;
    return outer.map((extent) => indexAt(extent, Math.floor(row / (stride /= lengthOf(extent))) % lengthOf(extent)));
  };
  const columns = firstOf(Math.min(width, outer.length > 0 ? MOST_COLUMNS : LONGEST_VECTOR), (i) => indexAt(inner, i));
  const rows = firstOf(Math.min(height, MOST_ROWS), (row) => ({
    index: indicesOf(row).join(", "),
    entries: columns.map((_, column) => shown(entries[row * width + column])),
  }));
  return { columns, rows, isClipped: columns.length < width || rows.length < height };
}

/** A table with an entry for every symbol shows those that were written. */
function writtenEntries({ extents, sparse, fill }: RunArray, shown: (value?: Scalar) => string): Cells {
  const written = [...sparse!].slice(0, LONGEST_VECTOR);
  const indicesIn = (key: string): string =>
    key
      .split(",")
      .map((index, i) => (extents[i] ? index : showScalar(Number(index), "symbol")))
      .join(", ");
  const columns = [...written.map(([key]) => indicesIn(key)), "others"];
  const entries = [...written.map(([, value]) => shown(value)), shown(fill)];
  return { columns, rows: [{ index: "", entries }], isClipped: written.length < sparse!.size };
}

/** `next`, with each part that has not changed taken from `old`, so that a recording holds and sends it once. */
export function sharing<Data>(next: Data, old: unknown): Data {
  if (typeof next !== "object" || typeof old !== "object" || !next || !old) return next;
  const [parts, oldParts] = [next, old] as Record<string, unknown>[];
  const keys = Object.keys(parts);
  for (const key of keys) parts[key] = sharing(parts[key], oldParts[key]);
  const isSame = keys.length === Object.keys(old).length && keys.every((key) => parts[key] === oldParts[key]);
  return isSame ? (old as Data) : next;
}
