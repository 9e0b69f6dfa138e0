/**
 * Arrays in JavaScript. Entries lie in one flat array: an Int32Array where they fit, and else a plain one. Both give
 * `undefined` outside their bounds, so `p[j - 1] ?? fault` is a check that costs nothing until it fails. An array with
 * `symbol` dimensions is a plain array of rows, each indexed by code point and made when it is first written.
 */
import { sourceName } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import {
  after,
  applied,
  atom,
  choice,
  type Code,
  connect,
  ifChain,
  infix,
  type Lines,
  numeral,
  relation,
} from "../code.js";
import { hasZero, isInt32, magnitude } from "../intervals.js";
import type { Context, Dimension, Layout } from "./context.js";
import { expression, orElse } from "./expressions.js";

/** The value, kept in a constant unless it can be written out wherever it is needed. */
function fixed(c: Context, node: T.Expression, suggestion: string, lines: string[]): Code {
  const value = expression(c, node);
  return c.plan.isFixed(node) ? value : constant(c, value, suggestion, lines);
}

export function constant(c: Context, value: Code, suggestion: string, lines: string[]): Code {
  const name = c.names.fresh(suggestion);
  lines.push(`const ${name} = ${value.text};`);
  return atom(name);
}

/** Lays out an input, or a parameter, which is passed with its lower bound. */
export function receiveArray(c: Context, name: string, low: Code, from?: T.Expression): void {
  const length = atom(`${c.names.of(name)}.length`);
  const high = applied("add", low, infix(length, "-", atom("1")));
  c.layouts.set(name, { dimensions: [{ low, high, length, from }], unwritten: "impossible" });
}

export function receiveInput(c: Context, name: string, range: T.Range): Lines {
  const lines: string[] = [];
  receiveArray(c, name, fixed(c, range.low, `${name}Low`, lines), range.low);
  return lines;
}

export function declareArray(c: Context, node: T.ArrayDeclaration): Lines {
  const [name, stem] = [c.names.of(node.name), sourceName(node.name)];
  const lines: string[] = [];
  const dimensions = node.bounds.map((bound, i): Dimension | undefined => {
    if (bound.kind === "alphabet") return undefined;
    const [low, high] = [fixed(c, bound.low, `${stem}Low`, lines), fixed(c, bound.high, `${stem}High`, lines)];
    const length = applied("rangeLength", low, high);
    return { low, high, length: i === 0 ? length : constant(c, length, `${stem}Width`, lines), from: bound.low };
  });
  const fill = node.fill && fixed(c, node.fill, `${stem}Fill`, lines);
  const ranges = dimensions.filter((dimension) => dimension !== undefined);
  const rows = ranges.map(({ length }) => length).reduce((a, b) => (a.text ? infix(a, "*", b) : b), atom(""));
  const entries = c.plan.ranges.ofEntries(node.name);
  const type = c.plan.types.ofName(node.name);
  const fits = type === "integer" ? isInt32(entries) : type === "symbol" && fill !== undefined;
  let unwritten: Layout["unwritten"] = fill ? "impossible" : "undefined";
  let made: string;
  let grows = false;
  if (ranges.length < dimensions.length) {
    unwritten = fill ?? "undefined";
    // The first 256 symbols are filled in, so that a text of bytes never reads past the end.
    grows = dimensions.length === 1 && fill !== undefined && fits && !c.plan.usage.shared.has(node.name);
    if (dimensions.length === 1 && fill) made = `new ${grows ? "Int32Array" : "Array"}(256).fill(${fill.text})`;
    else made = ranges.length > 0 ? c.dialect.newEntries(rows) : "[]";
  } else if (fill) {
    const blank = fits ? `new Int32Array(${rows.text})` : c.dialect.newEntries(rows);
    made = fits && fill.text === "0" ? blank : `${blank}.fill(${fill.text})`;
  } else if (fits && !hasZero(entries) && !c.plan.usage.shownWhole.has(node.name)) {
    [made, unwritten] = [`new Int32Array(${rows.text})`, "zero"];
  } else made = c.dialect.newEntries(rows);
  const layout = { dimensions, unwritten, grows };
  c.layouts.set(node.name, layout);
  return [...lines, ...c.dialect.admit(node, layout), `${grows ? "let" : "const"} ${name} = ${made};`];
}

/** Is the lower bound small enough for an index near it to be a safe integer? */
const hasSmallLow = (c: Context, { from }: Dimension): boolean =>
  from !== undefined && magnitude(c.plan.ranges.of(from)) <= 2 ** 52;

function offset(c: Context, index: Code, dimension: Dimension): Code {
  const { low, from } = dimension;
  if (!hasSmallLow(c, dimension)) return applied("subtract", index, low);
  if (from?.kind !== "integer") return infix(index, "-", low);
  if (/^-?\d+$/.test(index.text)) return numeral(String(BigInt(index.text) - from.value));
  const [, variable, sign, amount] = /^(\w+) ([+-]) (\d+)$/.exec(index.text) ?? [];
  const [base, shift] = variable ? [atom(variable), BigInt(sign + amount) - from.value] : [index, -from.value];
  return shift === 0n ? base : infix(base, shift > 0n ? "+" : "-", atom(String(shift > 0n ? shift : -shift)));
}

/** The subscripts that lead to an entry: its row, if the array has ranges, and then its symbols. */
function pathOf(c: Context, { dimensions }: Layout, indices: readonly Code[]): string[] {
  let row: Code | undefined;
  const symbols: string[] = [];
  dimensions.forEach((dimension, i) => {
    if (!dimension) return void symbols.push(indices[i].text);
    const own = offset(c, indices[i], dimension);
    row = row ? infix(infix(row, "*", dimension.length), "+", own) : own;
  });
  return row ? [row.text, ...symbols] : symbols;
}

/** The test that the indices are within their bounds, or outside them, unless that is known. */
function boundsTest(c: Context, node: T.Index, indices: readonly Code[], within: boolean): Code | undefined {
  if (c.plan.isInBounds(node)) return undefined;
  const tests = c.layouts.get(node.name)!.dimensions.flatMap((dimension, i) => {
    if (!dimension) return [];
    const [above, below] = within ? (["≥", "≤"] as const) : (["<", ">"] as const);
    return [relation(indices[i], above, dimension.low, "==="), relation(indices[i], below, dimension.high, "===")];
  });
  return tests.length > 0 ? connect(within ? "and" : "or", tests) : undefined;
}

export function readEntry(c: Context, node: T.Index): Code {
  const layout = c.layouts.get(node.name)!;
  const { dimensions } = layout;
  const isSetAnyway = typeof layout.unwritten === "string" && c.plan.isInBounds(node) && c.plan.isProvedSet(node);
  const unwritten = isSetAnyway ? "impossible" : layout.unwritten;
  const [first] = dimensions;
  const isExact = !first || first.low.text === "0" || !hasSmallLow(c, first) || c.plan.areSmall(node.indices[0]);
  const checksItself = dimensions.length === 1 && isExact;
  const isInBounds = c.plan.isInBounds(node) || (checksItself && !first);
  const neverFaults = isInBounds && unwritten !== "undefined" && unwritten !== "zero";

  const before: string[] = [];
  const needsNoCopies =
    (neverFaults && dimensions.length === 1) || node.indices.every((index) => c.plan.isSimple(index));
  const indices = node.indices.map((index) => {
    const value = expression(c, index);
    if (needsNoCopies || c.plan.isFixed(index)) return value;
    const kept = c.temporary();
    before.push(`${kept} = ${value.text}`);
    return atom(kept);
  });

  const fault = (): Code => c.dialect.badEntry(node, indices, layout);
  let entry = atom(`${c.names.of(node.name)}[${pathOf(c, layout, indices).join("]?.[")}]`);
  if (typeof unwritten !== "string") entry = orElse(entry, unwritten);
  else if (unwritten === "zero") entry = orElse(entry, fault(), "||");
  else if (unwritten === "undefined" || (checksItself && !isInBounds)) entry = orElse(entry, fault());
  const within = checksItself ? undefined : boundsTest(c, node, indices, true);
  return after(before, within ? choice(within, entry, fault()) : entry);
}

/** What to assign to. The code that evaluates and checks the indices goes to `lines`; with `copy`, they are kept. */
export function locate(c: Context, node: T.Place, copy: boolean, lines: string[]): string {
  const name = c.names.of(node.name);
  if (node.kind === "variable") return name;
  const layout = c.layouts.get(node.name)!;
  const indices = node.indices.map((index) => {
    const value = expression(c, index);
    return (copy ? c.plan.isFixed(index) : c.plan.isSimple(index)) ? value : constant(c, value, "at", lines);
  });
  if (layout.grows) lines.push(`${name} = ${applied("withRoom", name, indices[0], layout.unwritten).text};`);
  const outside = boundsTest(c, node, indices, false);
  if (outside) lines.push(...ifChain([[outside, [`${c.dialect.badEntry(node, indices, layout).text};`]]]));
  return pathOf(c, layout, indices).reduce(
    (row, key, i) => (i === 0 ? `${row}[${key}]` : `(${row} ??= [])[${key}]`),
    name,
  );
}
