/** The faults of a run, worded once for the interpreter and for compiled code. */
import { bindingsOf, isArray } from "../syntax/bindings.js";
import { boundNames, sourceName } from "../syntax/names.js";
import { findAll } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import type { Int } from "./integers.js";
import { Stop } from "./limits.js";
import { type Extent, type Scalar, showScalar } from "./values.js";

/** A statement or a contract that faults when its conditions are false. */
export type Check = T.Contract | T.NodeOf<"assert" | "guardedIf">;
export type NamedValue = readonly [name: string, value: Scalar | undefined, type: T.ScalarType];

const fault = (message: string, node: T.Node): Stop => new Stop("fault", message, node.span);
const showInteger = (value: Scalar): string => showScalar(value, "integer");

export const isWithin = (indices: readonly Scalar[], extents: readonly Extent[]): boolean =>
  extents.every((extent, i) => !extent || (extent[0] <= (indices[i] as Int) && (indices[i] as Int) <= extent[1]));

/** An entry that is out of bounds or, failing that, unset. */
export function badEntry(node: T.Place, indices: readonly Scalar[], extents: readonly Extent[]): Stop {
  const name = sourceName(node.name);
  const entry = `${name}[${indices.map((index, i) => showScalar(index, extents[i] ? "integer" : "symbol")).join(", ")}]`;
  if (isWithin(indices, extents)) return fault(`${entry} is read while it is unset`, node);
  const bounds = extents.map((extent) => extent?.map(showInteger).join(":") ?? "symbol");
  return fault(`${entry} is outside ${name}[${bounds.join(", ")}]`, node);
}

export const unset = (node: T.Place): Stop => fault(`${sourceName(node.name)} is read while it is unset`, node);

export const endlessArray = (node: T.Variable): Stop =>
  fault(`${sourceName(node.name)} has an entry for every symbol, and cannot be printed or returned whole`, node);

export const emptyStack = (node: T.Pop): Stop => fault(`${sourceName(node.name)} is popped while it is empty`, node);

export const divisionByZero = (node: T.NodeOf<"binary">, dividend: Scalar): Stop =>
  fault(`division by zero in ${showInteger(dividend)} ${node.operator} 0`, node);

export const noReturn = (node: T.Routine): Stop => fault(`function ${sourceName(node.name)} ends without return`, node);

export const noArm = (node: T.NodeOf<"case">, subject: Scalar, type: T.ScalarType): Stop =>
  fault(`no arm of the case fits ${showScalar(subject, type)}`, node);

function conditionsOf(check: Check): T.Expression[] {
  if (check.kind === "guardedIf") return check.arms.map((arm) => arm.test);
  return [check.kind === "assert" ? check.test : check.claim];
}

/** The variables whose values explain why the check failed. */
export function involvedIn(check: Check, program: T.Program): string[] {
  const conditions = conditionsOf(check);
  const bound = boundNames(conditions);
  const names = new Set(findAll(conditions, "variable").map((node) => node.name));
  return [...names].filter((name) => !bound.has(name) && !isArray(bindingsOf(program).get(name)));
}

export function describeCheck(check: Check): string {
  if (check.kind === "guardedIf") return "no guard of if … fi holds";
  const keyword = check.kind === "assert" ? "assert" : "requires";
  const { span } = conditionsOf(check)[0];
  const claim = span ? ` ${span.source.text.slice(span.start, span.end).replace(/\s+/g, " ")}` : "";
  return `${keyword}${claim} fails`;
}

export function failedCheck(check: Check, involved: readonly NamedValue[]): Stop {
  const values = involved.flatMap(([name, value, type]) =>
    value === undefined ? [] : `${sourceName(name)} = ${showScalar(value, type)}`,
  );
  return fault(describeCheck(check) + (values.length > 0 ? `, with ${values.join(", ")}` : ""), check);
}
