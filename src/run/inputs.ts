/** Checks the values given for an algorithm's inputs, and finds its sizes. */
import { InputError } from "../syntax/errors.js";
import { namesIn } from "../syntax/names.js";
import type { Program, ScalarType } from "../syntax/tree.js";
import { type Int, toInt } from "./integers.js";
import { formatJson } from "./json.js";
import { DEFAULT_LIMITS, limitPassed, type Limits } from "./limits.js";
import type { Inputs } from "./outcome.js";
import {
  type ArrayShape,
  boundValue,
  fitLength,
  type InputShape,
  lengthFor,
  shapesOf,
  solvingOrder,
} from "./shapes.js";
import { CODE_POINTS, type Scalar } from "./values.js";

export interface InputArray {
  readonly entries: ArrayLike<Scalar>;
  readonly low: Int;
  readonly high: Int;
}

export interface BoundInputs {
  /** The scalar inputs and the sizes. */
  readonly scalars: ReadonlyMap<string, Scalar>;
  readonly arrays: ReadonlyMap<string, InputArray>;
}

/** Other keys are ignored. An integer input that a length fixes may be left out. */
export function bindInputs(program: Program, inputs: Inputs, limits: Limits = DEFAULT_LIMITS): BoundInputs {
  const shapes = shapesOf(program);
  const scalars = new Map<string, Scalar>();
  const entries = new Map<string, ArrayLike<Scalar>>();
  let order = shapes.arrays;
  for (const shape of shapes.inputs) {
    const given = Object.hasOwn(inputs, shape.name) ? inputs[shape.name] : undefined;
    if (given === undefined) order = orderWithout(shape, shapes.inputs, inputs);
    else if (shape.range) entries.set(shape.name, entriesOf(shape, given, limits));
    else scalars.set(shape.name, scalarOf(shape.type, given) ?? refuse(shape, shape.name, ONE[shape.type], given));
  }
  const arrays = new Map<string, InputArray>();
  for (const shape of order) {
    const own = entries.get(shape.name)!;
    if (!fitLength(shape, own.length, scalars)) throw wrongLength(shape, own.length, scalars);
    const { low, high } = shape.range;
    arrays.set(shape.name, { entries: own, low: boundValue(low, scalars), high: boundValue(high, scalars) });
  }
  return { scalars, arrays };
}

const ONE = { integer: "an integer", boolean: "true or false", symbol: "one symbol" };
const MANY = { integer: "a list of integers", boolean: "a list of true and false", symbol: "a string" };
const SAMPLES = { integer: ["10", "3,1,2"], boolean: ["true", "true,false"], symbol: ["a", "abab"] };

export const exampleFor = (shape: InputShape): string => `${shape.name}=${SAMPLES[shape.type][shape.range ? 1 : 0]}`;

function orderWithout(missing: InputShape, shapes: readonly InputShape[], inputs: Inputs): ArrayShape[] {
  try {
    const given = Object.keys(inputs).filter((name) => shapes.some((shape) => shape.name === name));
    const order = solvingOrder(shapes, new Set(given));
    if (order.some((array) => array.fixes?.size === missing.name)) return order;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError(`input ${missing.name} has no value`, missing.span, `give one, as in ${exampleFor(missing)}`);
}

function refuse(shape: InputShape, what: string, expected: string, given: unknown): never {
  const shown = formatJson(given);
  const found = shown.length > 40 ? `${shown.slice(0, 40)}…` : shown;
  throw new InputError(`input ${what} must be ${expected}, not ${found}`, shape.span);
}

function wrongLength(shape: ArrayShape, length: number, scalars: ReadonlyMap<string, Scalar>): InputError {
  const has = `input ${shape.name} has ${length} ${length === 1 ? "entry" : "entries"}`;
  if (shape.fixes) return new InputError(`${has}, which its bounds allow for no ${shape.fixes.size}`, shape.span);
  const values = [...namesIn(shape.range)].map((name) => `${name} = ${scalars.get(name)}`).join(", ");
  const needed = lengthFor(shape.range, scalars);
  return new InputError(`${has}, but its bounds ask for ${needed}${values && `, with ${values}`}`, shape.span);
}

const isCodePoint = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < CODE_POINTS;

function scalarOf(type: ScalarType, given: unknown): Scalar | undefined {
  switch (type) {
    case "integer":
      if (typeof given === "bigint") return toInt(given);
      return Number.isSafeInteger(given) ? (given as number) + 0 : undefined;
    case "boolean":
      return typeof given === "boolean" ? given : undefined;
    case "symbol":
      return typeof given === "string" && /^.$/su.test(given) ? given.codePointAt(0) : undefined;
  }
}

const isTypedArray = (given: unknown): given is Uint8Array | Uint16Array | Int32Array | Uint32Array =>
  given instanceof Uint8Array ||
  given instanceof Uint16Array ||
  given instanceof Int32Array ||
  given instanceof Uint32Array;

function entriesOf(shape: InputShape, given: unknown, limits: Limits): ArrayLike<Scalar> {
  const { name, type } = shape;
  let entries: ArrayLike<Scalar>;
  if (type === "symbol" && typeof given === "string") entries = codePointsOf(given);
  else if (Array.isArray(given)) {
    entries = Array.from(
      given,
      (entry, i) => scalarOf(type, entry) ?? refuse(shape, `${name}, at entry ${i + 1},`, ONE[type], entry),
    );
  } else if (isTypedArray(given) && type !== "boolean") {
    const bad = type === "symbol" && given.BYTES_PER_ELEMENT > 2 ? given.find((c) => !isCodePoint(c)) : undefined;
    entries = bad === undefined ? given : refuse(shape, name, "made of code points", bad);
  } else return refuse(shape, name, MANY[type], given);
  if (entries.length <= limits.maxEntries) return entries;
  throw new InputError(limitPassed(limits, "maxEntries", `input ${name}`).message, shape.span);
}

/** In the narrowest typed array that holds them. */
export function codePointsOf(text: string): Uint8Array | Uint16Array | Int32Array {
  if (/[\u{10000}-\u{10ffff}]/u.test(text)) {
    const points = new Int32Array(text.length);
    let length = 0;
    for (let i = 0; i < text.length; i++) if ((points[length++] = text.codePointAt(i)!) > 0xffff) i++;
    return points.subarray(0, length);
  }
  const units = /[\u0100-\uffff]/.test(text) ? new Uint16Array(text.length) : new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return units;
}
