/** The arrays of a run. */
import type { Place, ScalarType, Variable } from "../syntax/tree.js";
import { badEntry, endlessArray, isWithin } from "./faults.js";
import { type Int, toInt } from "./integers.js";
import type { Value } from "./outcome.js";
import { CODE_POINTS, codePointOf, type Extent, lengthOf, type Scalar, toValue } from "./values.js";

/** The entries of an array or, where it has a `symbol` dimension, its rows. */
export function rowsOf(extents: readonly Extent[]): number {
  const lengths = extents.map((extent) => (extent ? lengthOf(extent) : 1));
  return lengths.includes(0) ? 0 : lengths.reduce((product, length) => product * length, 1);
}

/** V8 makes a longer `new Array` a slow dictionary, but not the concatenation of two short ones. */
const LONGEST_FAST_ARRAY = 1 << 24;

export function unsetEntries(length: number): (Scalar | undefined)[] {
  const piece = (size: number): (Scalar | undefined)[] => Array<Scalar | undefined>(size);
  if (length <= LONGEST_FAST_ARRAY) return piece(length);
  const unit = piece(1 << 16);
  return piece(length % unit.length).concat(...Array.from({ length: Math.floor(length / unit.length) }, () => unit));
}

/** Entries in row-major order as nested lists, with strings for rows of symbols. `node` is where they are read. */
export function arrayValue(
  node: Variable,
  entries: ArrayLike<Scalar | undefined>,
  extents: readonly Extent[],
  type: ScalarType,
): Value {
  if (extents.includes(undefined)) throw endlessArray(node);
  let next = 0;
  const part = (offsets: readonly number[]): Value => {
    const extent = extents[offsets.length]!;
    const values: Value[] = [];
    const isRow = offsets.length === extents.length - 1;
    for (let i = 0, length = lengthOf(extent); i < length; i++) {
      if (!isRow) values.push(part([...offsets, i]));
      else if (entries[next] !== undefined) values.push(toValue(entries[next++]!, type));
      else {
        const indices = [...offsets, i].map((offset, d) => toInt(BigInt(extents[d]![0]) + BigInt(offset)));
        throw badEntry(node, indices, extents);
      }
    }
    return isRow && type === "symbol" ? values.join("") : values;
  };
  return part([]);
}

const distance = (from: Int, to: Int): number => lengthOf([from, to]) - 1;

/** An array as the interpreter holds it. */
export class RunArray {
  /** The written entries of an array with a `symbol` dimension. */
  readonly sparse?: Map<string, Scalar>;

  /** `firstCell` numbers the cells of an input of symbols in a traced run. */
  constructor(
    readonly extents: readonly Extent[],
    readonly entries: { [offset: number]: Scalar | undefined; readonly length: number },
    readonly fill?: Scalar,
    private readonly firstCell?: number,
  ) {
    if (extents.includes(undefined)) this.sparse = new Map();
  }

  static declare(extents: readonly Extent[], fill: Scalar | undefined): RunArray {
    if (extents.includes(undefined)) return new RunArray(extents, [], fill);
    const entries = unsetEntries(rowsOf(extents));
    return new RunArray(extents, fill === undefined ? entries : entries.fill(fill));
  }

  /** Where the entry is kept. */
  locate(node: Place, indices: readonly Scalar[]): number | string {
    const { extents } = this;
    if (!isWithin(indices, extents)) throw badEntry(node, indices, extents);
    if (this.sparse) return indices.map((index, i) => (extents[i] ? index : codePointOf(index))).join();
    return extents.reduce((row, extent, i) => row * lengthOf(extent!) + distance(extent![0], indices[i] as Int), 0);
  }

  read(node: Place, indices: readonly Scalar[]): Scalar {
    const key = this.locate(node, indices);
    const value = typeof key === "string" ? (this.sparse!.get(key) ?? this.fill) : this.entries[key];
    if (value === undefined) throw badEntry(node, indices, this.extents);
    return this.firstCell === undefined ? value : (value as number) + CODE_POINTS * (this.firstCell + (key as number));
  }

  write(key: number | string, value: Scalar): void {
    if (typeof key === "string") this.sparse!.set(key, value);
    else this.entries[key] = value;
  }
}
