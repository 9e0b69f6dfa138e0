/** What emitted C returns and prints. */
import { endlessArray } from "../../run/faults.js";
import { InputError } from "../../syntax/errors.js";
import { findOwn } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { applied, atom, type Code, type Lines } from "../code.js";
import type { Plan } from "../plan.js";
import { type Context, line, SCALAR_TYPES } from "./context.js";
import { expression } from "./expressions.js";

/** A scalar has rank 0. */
export interface Shape {
  readonly type: T.ScalarType;
  readonly rank: number;
}

function rankOf(plan: Plan, node: T.Expression): number {
  if (!plan.isWholeArray(node)) return 0;
  const binder = plan.binderOf(node.name);
  return binder?.kind === "array" ? binder.bounds.length : 1;
}

export const shapesIn = (plan: Plan, nodes: readonly T.Expression[]): Shape[] =>
  nodes.flatMap((node) => plan.typesIn(node).map((type) => ({ type, rank: rankOf(plan, node) })));

export const typeOfShape = ({ type, rank }: Shape): string => (rank > 0 ? "Array" : SCALAR_TYPES[type]);

export interface Results {
  readonly shapes: readonly Shape[];
  /** Can the algorithm also end with no value? */
  readonly isOptional: boolean;
  /** Several values, or an optional one, are a struct `Result`. */
  readonly isStruct: boolean;
}

export function resultsOf(plan: Plan): Results {
  const returns = findOwn(plan.program, "return");
  const shapes = shapesIn(plan, returns.find(({ values }) => values.length > 0)?.values ?? []);
  const isOptional =
    shapes.length > 0 && (plan.ranges.mayFallOff(plan.program) || returns.some(({ values }) => values.length === 0));
  return { shapes, isOptional, isStruct: isOptional || shapes.length > 1 };
}

/** Each value that the expressions stand for; arrays are copied. With `keep`, all are evaluated by `lines`. */
export function valuesOf(c: Context, nodes: readonly T.Expression[], keep: boolean, lines: string[]): Code[] {
  const kept = (value: Code, type: string): Code => {
    const name = c.temporary("value", type);
    lines.push(`${name} = ${value.text};`);
    return atom(name);
  };
  return nodes.flatMap((node) => {
    const shapes = shapesIn(c.plan, [node]);
    if (node.kind === "call" && shapes.length > 1) {
      const tuple = kept(expression(c, node), c.resultTypeOf(node.name));
      return shapes.map((_, i) => atom(`${tuple.text}.value${i + 1}`));
    }
    const value = c.plan.isWholeArray(node) ? copyOf(c, node) : expression(c, node);
    return keep && (shapes[0].rank > 0 || !c.plan.isFixed(node)) ? kept(value, typeOfShape(shapes[0])) : value;
  });
}

function copyOf(c: Context, node: T.Variable): Code {
  const [array, type] = [c.variable(node.name), c.typeOf(node.name)];
  if (type === "Table *") throw new InputError(endlessArray(node).message, node.span);
  return type === "Array"
    ? applied("copy_of", array, String(rankOf(c.plan, node)), line(node))
    : applied(`copy_of_${type.toLowerCase()}`, array);
}

/** Writes the values as JSON, several as a list. */
export function writeValues(values: readonly Code[], shapes: readonly Shape[]): Lines {
  const writes = values.map((value, i) => {
    const { type, rank } = shapes[i];
    if (rank === 0) return `write_${type}(${value.text});`;
    return `write_array(${value.text}, ${rank}, write_${type === "symbol" ? "escaped" : type});`;
  });
  if (writes.length === 1) return writes;
  return [...writes.map((write, i) => `write_text("${i === 0 ? "[" : ", "}"), ${write}`), 'write_text("]");'];
}
