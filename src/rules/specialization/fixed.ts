/** The inputs that are given, and the header and contracts that remain. */
import { bindInputs } from "../../run/inputs.js";
import type { Inputs } from "../../run/outcome.js";
import { inputsOf } from "../../run/shapes.js";
import type { Scalar } from "../../run/values.js";
import * as build from "../../syntax/build.js";
import { InputError } from "../../syntax/errors.js";
import { namesIn } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import type * as T from "../../syntax/tree.js";
import { refuse } from "../rule.js";
import { fold, isTruth, type Literal } from "./fold.js";
import { Fault, Reducer } from "./reduce.js";

export interface FixedArray {
  readonly type: T.ScalarType;
  readonly low: bigint;
  readonly entries: readonly Literal[];
}

export interface Fixed {
  /** The scalar inputs, and the sizes that the arrays fix. */
  readonly scalars: ReadonlyMap<string, Literal>;
  readonly arrays: ReadonlyMap<string, FixedArray>;
}

const literalOf = (value: Scalar, kind: T.ScalarType): Literal =>
  ({ kind, value: kind === "integer" ? BigInt(value) : value }) as Literal;

/** Throws an `InputError` for a name that is no input, or a value that does not fit. */
export function fixInputs(program: T.Program, values: Inputs): Fixed {
  const shapes = new Map(inputsOf(program).map((shape) => [shape.name, shape]));
  const stranger = Object.keys(values).find((name) => !shapes.has(name));
  if (stranger !== undefined) throw new InputError(`algorithm ${program.name} has no input ${stranger}`);
  const inputs = program.inputs.filter(({ name }) => Object.hasOwn(values, name));
  const bound = bindInputs({ ...program, inputs }, values);
  const typeOf = (name: string): T.ScalarType => shapes.get(name)?.type ?? "integer";
  const fixedArray = (name: string, low: Scalar, entries: ArrayLike<Scalar>): FixedArray => {
    const type = typeOf(name);
    return { type, low: BigInt(low), entries: Array.from(entries, (entry) => literalOf(entry, type)) };
  };
  return {
    scalars: new Map([...bound.scalars].map(([name, value]) => [name, literalOf(value, typeOf(name))])),
    arrays: new Map([...bound.arrays].map(([name, { low, entries }]) => [name, fixedArray(name, low, entries)])),
  };
}

/** Nothing for an unknown index, or for one out of bounds that may never be evaluated. */
export function entryOf(array: FixedArray, index: T.Expression, isSure: boolean): Literal | undefined {
  if (index.kind !== "integer") return undefined;
  const entry = array.entries[Number(index.value - array.low)] as Literal | undefined;
  if (!entry && isSure) throw new Fault();
  return entry;
}

class Inexpressible {}

/** The most values of quantified variables that one contract is unrolled for. */
const MOST_UNROLLED = 2_000_000;

/** The expression over the remaining inputs, unless it needs more than those. */
function overInputs(node: T.Expression, program: T.Program, fixed: Fixed): T.Expression | undefined {
  const inputs = namesIn(program.inputs);
  const giveUp = (): never => {
    throw new Inexpressible();
  };
  let unrolled = 0;
  const reducer = new Reducer({
    variable: (name) => fixed.scalars.get(name) ?? (inputs.has(name) ? build.variable(name) : giveUp()),
    entry(name, indices, isSure) {
      const array = fixed.arrays.get(name);
      return array ? (entryOf(array, indices[0], isSure) ?? giveUp()) : build.index(name, indices);
    },
    emptiness: giveUp,
    mayUnroll: () => ++unrolled < MOST_UNROLLED,
  });
  try {
    return reducer.reduce(node);
  } catch (error) {
    if (error instanceof Fault) return build.boolean(false);
    if (error instanceof Inexpressible) return undefined;
    throw error;
  }
}

export interface Header {
  readonly inputs: readonly T.Input[];
  readonly contracts: readonly T.Contract[];
  /** The demands that look up a fixed array at an unknown place, which only the body can do. */
  readonly demands: readonly T.Expression[];
}

export function remainingHeader(program: T.Program, fixed: Fixed): Header {
  const reduce = (node: T.Expression): T.Expression | undefined => overInputs(node, program, fixed);
  const inputs = program.inputs
    .filter(({ name }) => !fixed.scalars.has(name) && !fixed.arrays.has(name))
    .map(({ range, ...input }) => ({ ...input, range: range && build.range(reduce(range.low)!, reduce(range.high)!) }));
  const contracts: T.Contract[] = [];
  const demands: T.Expression[] = [];
  for (const { role, claim } of program.contracts.filter((contract) => contract.role !== "decreases")) {
    let remaining = build.boolean(true);
    for (const part of build.operandsOf(claim, "and")) {
      const reduced = reduce(part);
      if (role === "requires" && !reduced) demands.push(part);
      if (role === "requires" && reduced && isTruth(reduced, false)) {
        refuse(`the given values do not meet \`requires ${printCode(part)}\``, part);
      }
      if (reduced) remaining = fold(build.binary(remaining, "and", reduced));
    }
    if (!isTruth(remaining, true)) contracts.push({ kind: "contract", role, claim: remaining });
  }
  return { inputs, contracts, demands };
}
