/** An input under construction: made to fit the algorithm's header, and bent towards its `requires`. */
import type { Value } from "../run/outcome.js";
import { not } from "../syntax/build.js";
import { namesIn } from "../syntax/names.js";
import type { Comparator, Expression, Input, Program, Range } from "../syntax/tree.js";
import { LONGEST_RANGE, type Valuation, evaluate, magnitude, related } from "./evaluate.js";

export type Sample = Readonly<Record<string, Value>>;
/** One list for each input, in order; a scalar's has one entry. Symbols are code points, booleans 0 and 1. */
export type Draft = readonly (readonly bigint[])[];
/** A whole number from 0 up to, but not including, the bound. */
export type Random = (bound: number) => number;

/** A multiplicative congruential generator (Park and Miller), so that samples are the same everywhere. */
export function seeded(seed: number): Random {
  let state = (((Math.abs(Math.trunc(seed)) % 1e9) * 7919 + 104729) % 2147483646) + 1;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return Math.floor((state / 2147483647) * bound);
  };
}

export const pick = <Item>(items: readonly Item[], random: Random): Item => items[random(items.length)];

export const codePointsOf = (text: string): bigint[] => Array.from(text, (symbol) => BigInt(symbol.codePointAt(0)!));

export const isCodePoint = (value: bigint): boolean =>
  value >= 0n && value <= 0x10ffffn && (value < 0xd800n || value > 0xdfffn);

export function sampleOf(program: Program, draft: Draft): Sample {
  const valueOf = (input: Input, entries: readonly bigint[]): Value => {
    if (input.type === "symbol") return entries.map((entry) => String.fromCodePoint(Number(entry))).join("");
    const values = input.type === "boolean" ? entries.map((entry) => entry !== 0n) : entries;
    return input.range ? values : values[0];
  };
  return Object.fromEntries(program.inputs.map((input, i) => [input.name, valueOf(input, draft[i])]));
}

/** The scalars of a value, in order, as a draft holds them. */
export function entriesOf(value: Value): bigint[] {
  if (typeof value === "string") return codePointsOf(value);
  if (value === null) return [];
  return typeof value === "object" ? value.flatMap(entriesOf) : [BigInt(value)];
}

export const draftOf = (program: Program, sample: Sample): Draft =>
  program.inputs.map((input) => entriesOf(sample[input.name]));

function lengthOf(range: Range, known: Valuation): bigint | undefined {
  const [low, high] = [evaluate(range.low, known), evaluate(range.high, known)];
  return low === undefined || high === undefined ? undefined : high - low + 1n;
}

/** Gives the size that a range names the value at which its length is nearest to the wanted one. */
function fixSize(range: Range, length: number, known: Valuation): void {
  const size = [...namesIn(range)].find((name) => !known.scalars.has(name));
  if (size === undefined) return;
  const lengthAt = (value: bigint): bigint => (known.scalars.set(size, value), lengthOf(range, known) ?? 0n);
  const [base, slope] = [lengthAt(0n), lengthAt(1n) - lengthAt(0n)];
  known.scalars.set(size, slope === 0n ? 0n : (BigInt(length) - base) / slope);
}

/** Cuts or repeats each array to the length that its range has now. */
function resize(program: Program, known: Valuation): boolean {
  for (const { name, range, type } of program.inputs) {
    if (!range) continue;
    const [array, length] = [known.arrays.get(name)!, lengthOf(range, known)];
    if (length === undefined || length < 0n) return false;
    array.low = evaluate(range.low, known)!;
    if (Number(length) === array.entries.length) continue;
    if (length > LONGEST_RANGE) return false;
    const stock = array.entries.length > 0 ? array.entries : type === "symbol" ? codePointsOf("a") : [0n];
    array.entries = Array.from({ length: Number(length) }, (_, i) => stock[i % stock.length]);
  }
  return true;
}

/** The values of the inputs and their sizes, or none if no lengths fit the header. */
export function valuationOf(program: Program, draft: Draft): Valuation | undefined {
  const known: Valuation = { scalars: new Map(), arrays: new Map() };
  program.inputs.forEach(({ name, range }, i) => {
    if (range) known.arrays.set(name, { low: 0n, entries: [...draft[i]] });
    else known.scalars.set(name, draft[i][0]);
  });
  program.inputs.forEach(({ range }, i) => range && fixSize(range, draft[i].length, known));
  return resize(program, known) ? known : undefined;
}

const REPAIR_ROUNDS = 4;

/** The draft made legal. With `random`, one that fails `requires` is repaired where that is easy. */
export function admit(program: Program, draft: Draft, random?: Random): Draft | undefined {
  const known = valuationOf(program, draft);
  if (!known) return undefined;
  const demands = program.contracts.filter(({ role }) => role === "requires").map(({ claim }) => claim);
  for (let round = 0; demands.some((demand) => evaluate(demand, known) !== 1n); round++) {
    if (!random || round === REPAIR_ROUNDS) return undefined;
    for (const demand of demands) repair(demand, known, random);
    if (!resize(program, known)) return undefined;
  }
  const admitted = program.inputs.map(({ name }) => known.arrays.get(name)?.entries ?? [known.scalars.get(name)!]);
  return program.inputs.every(({ type }, i) => type !== "symbol" || admitted[i].every(isCodePoint))
    ? admitted
    : undefined;
}

function repair(demand: Expression, known: Valuation, random: Random): void {
  if (evaluate(demand, known) === 1n) return;
  if (demand.kind === "binary") {
    const sides = [demand.operator === "implies" ? not(demand.left) : demand.left, demand.right];
    for (const side of demand.operator === "and" ? sides : [pick(sides, random)]) repair(side, known, random);
  } else if (demand.kind === "comparison") {
    demand.operators.forEach((operator, i) => {
      repairLink(demand.operands[i], operator, demand.operands[i + 1], known, random);
    });
  } else if (demand.kind === "quantifier") {
    const [low, high] = [evaluate(demand.low, known), evaluate(demand.high, known)];
    if (low === undefined || high === undefined || high < low || high - low > LONGEST_RANGE) return;
    const range = Array.from({ length: Number(high - low) + 1 }, (_, i) => low + BigInt(i));
    for (const at of demand.quantifier === "all" ? range : [pick(range, random)]) {
      known.scalars.set(demand.name, at);
      repair(demand.body, known, random);
    }
  } else if (demand.kind === "unary") {
    const pushedIn = not(demand.operand);
    if (pushedIn.kind === "unary") force(demand.operand, 0n, known, random);
    else repair(pushedIn, known, random);
  } else {
    force(demand, 1n, known, random);
  }
}

function repairLink(left: Expression, operator: Comparator, right: Expression, known: Valuation, random: Random): void {
  const [a, b] = [evaluate(left, known), evaluate(right, known)];
  if (a === undefined || b === undefined || related(a, operator, b)) return;
  const direction = operator === "=" ? 0n : operator === "<" || operator === "≤" ? -1n : 1n;
  const gap = operator === "≤" || operator === "≥" ? 0n : 1n;
  // Values that differed stay different, so that `n ≥ 700` gets 700, 701, … and not 700 alone.
  const slack = (value: bigint): bigint => gap + (random(3) === 0 ? 0n : magnitude(value) % 16n);
  const moveLeft = (): boolean => force(left, b + direction * slack(a), known, random);
  const moveRight = (): boolean => force(right, a - direction * slack(b), known, random);
  // Between two entries the later one moves, which sorts an array in one pass.
  const moves = right.kind === "index" || random(2) === 0 ? [moveRight, moveLeft] : [moveLeft, moveRight];
  moves.some((move) => move());
}

/** Changes one input so that the expression has the value. */
function force(e: Expression, value: bigint, known: Valuation, random: Random): boolean {
  if (e.kind === "variable") return known.scalars.set(e.name, value).has(e.name);
  if (e.kind === "index") {
    const [array, at] = [known.arrays.get(e.name), evaluate(e.indices[0], known)];
    if (!array || at === undefined || evaluate(e, known) === undefined) return false;
    array.entries[Number(at - array.low)] = value;
    return true;
  }
  if (e.kind === "builtin") return force(e.args[0], value, known, random);
  if (e.kind !== "binary") return false;
  const [a, b, now] = [evaluate(e.left, known), evaluate(e.right, known), evaluate(e, known)];
  if (a === undefined || b === undefined || now === undefined) return false;
  const either = (...wanted: (bigint | undefined)[]): boolean =>
    pick(
      [
        [0, 1],
        [1, 0],
      ],
      random,
    ).some((side) => wanted[side] !== undefined && force([e.left, e.right][side], wanted[side], known, random));
  switch (e.operator) {
    case "+":
      return either(value - b, value - a);
    case "-":
      return either(value + b, a - value);
    case "*":
      return either(b === 0n ? undefined : value / b, a === 0n ? undefined : value / a);
    case "div":
      return force(e.left, value * b, known, random);
    case "mod":
      return force(e.left, a + value - now, known, random);
    default:
      return false;
  }
}
