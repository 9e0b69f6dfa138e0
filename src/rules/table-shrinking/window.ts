/**
 * How many rows of a table are in use at once. The front is the furthest row that the loop's current turn may touch;
 * before the loop it is that of a turn before the first, and after the loop that of the last turn.
 */
import { type Interval, factsOf } from "../../analysis/facts.js";
import { assign, assignAll, binary, scalar, variable } from "../../syntax/build.js";
import { freshName, sourceName } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import { rewrite } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { refuse } from "../rule.js";
import type { Access, Sweep } from "./sweep.js";

export interface Window {
  readonly dimension: number;
  readonly width: number;
  /** The front, less the loop's variable. */
  readonly lead: number;
  /** How far behind the front each access is, if each has just one such distance. */
  readonly ages?: ReadonlyMap<T.Index, number>;
}

/** An index less the loop's variable, or its first or last value, counted in the loop's direction. */
interface Offsets {
  readonly turn?: Interval;
  readonly first?: Interval;
  readonly last?: Interval;
}

interface Measured {
  readonly offsets: ReadonlyMap<T.Index, Offsets>;
  /** The last value less the first: -1 when the loop just fails to run. */
  readonly length: Interval;
}

/** Facts speak only of a program's own nodes, so this asks about a copy whose indices spell out the differences. */
function measure(program: T.Program, { block, loop, accesses }: Sweep, dimension: number): Measured {
  const [first, last, length] = ["first", "last", "length"].map(freshName);
  const origins = { turn: loop.name, first, last };
  const wanted = { before: ["first"], during: ["turn"], after: ["first", "last"] } as const;
  const timing = new Map<T.Node, Access["when"]>(accesses.map(({ node, when }) => [node, when]));
  const differences: [T.Index, keyof Offsets, T.Expression][] = [];
  const span = binary(variable(last), "-", variable(first));

  const probe = rewrite(program, {
    expression(node, original) {
      const when = timing.get(original);
      if (!when || node.kind !== "index") return undefined;
      let index = node.indices[dimension];
      for (const origin of wanted[when]) {
        const difference = binary(index, "-", variable(origins[origin]));
        differences.push([original as T.Index, origin, difference]);
        index = binary(difference, "+", variable(origins[origin]));
      }
      return { ...node, indices: node.indices.with(dimension, index) };
    },
    statement(node, original) {
      if (original === block && node.kind === "block") {
        const start = accesses.some(({ when }) => when === "before") ? [assign(first, loop.from)] : [];
        const declarations = [...node.declarations, ...[first, last, length].map(scalar)];
        return { ...node, declarations, body: [...start, ...node.body] };
      }
      if (original !== loop || node.kind !== "for") return undefined;
      const bounded = { ...node, from: variable(first), to: variable(last) };
      return [assignAll([first, last], [node.from, node.to]), assign(length, span), bounded];
    },
  });

  const valuesOf = (difference: T.Expression): Interval => {
    const { low, high } = factsOf(probe).valuesOf(difference);
    return loop.direction === "to" ? { low, high } : { low: 0 - high, high: 0 - low };
  };
  const offsets = new Map<T.Index, Offsets>();
  for (const [node, origin, difference] of differences) {
    offsets.set(node, { ...offsets.get(node), [origin]: valuesOf(difference) });
  }
  return { offsets, length: valuesOf(span) };
}

export function windowOf(program: T.Program, sweep: Sweep, dimension: number): Window {
  const { table, loop, accesses, isPrepared } = sweep;
  const { offsets, length } = measure(program, sweep, dimension);
  const unbounded = ({ node, when }: Access): never => {
    const row = { before: "first", during: "current", after: "last" }[when];
    const of = sourceName(table.name);
    return refuse(`${printCode(node)} is not known to be within a fixed distance of the ${row} row of ${of}`, node);
  };

  /** The access, less the loop's variable as it would be at that time. */
  const placeOf = (access: Access): Interval => {
    const { turn, first, last } = offsets.get(access.node)!;
    if (access.when === "during") return turn!;
    if (access.when === "before") return { low: first!.low + 1, high: first!.high + 1 };
    if (!isPrepared || length.low >= -1) return last!;
    // After a loop that falls short by more than one, the front is still where it began.
    return { low: Math.min(last!.low, first!.low + 1), high: last!.high };
  };

  // Without a fill, a read beyond the front would have been a fault.
  const leading = accesses.filter(({ isWrite }) => isWrite || table.fill);
  for (const access of leading) if (placeOf(access).high === Infinity) unbounded(access);
  for (const access of accesses) if (placeOf(access).low === -Infinity) unbounded(access);
  const lead = Math.max(...leading.map((access) => placeOf(access).high));
  const width = lead - Math.min(...accesses.map((access) => placeOf(access).low)) + 1;

  const isExact = (access: Access): boolean => {
    const { low, high } = placeOf(access);
    return low === high && high <= lead && (access.when !== "after" || !isPrepared || length.low >= -1);
  };
  const ages = accesses.every(isExact)
    ? new Map(accesses.map((access) => [access.node, lead - placeOf(access).low]))
    : undefined;
  return { dimension, width, lead: loop.direction === "to" ? lead : -lead, ages };
}
