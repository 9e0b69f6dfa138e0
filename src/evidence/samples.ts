/** Inputs that meet a program's `requires`: all small ones in order of size, then seeded random ones. */
import { findAll } from "../syntax/traverse.js";
import type { Input, Program } from "../syntax/tree.js";
import { type Draft, type Random, type Sample, admit, codePointsOf, pick, sampleOf, seeded } from "./draft.js";
import { LONGEST_RANGE, magnitude } from "./evaluate.js";
import { keyOf } from "./keys.js";

export type { Sample };

/** `quick` is for every step of a derivation, `thorough` for `check`. */
export type Effort = "quick" | "thorough";

export interface SampleOptions {
  readonly effort?: Effort;
  readonly seed?: number;
  /** Further programs whose literals are worth trying. */
  readonly related?: readonly Program[];
}

interface Plan {
  readonly small: number;
  readonly largestSmall: number;
  readonly nearLiterals: number;
  readonly random: number;
  readonly longest: number;
}

const PLANS: Readonly<Record<Effort, Plan>> = {
  quick: { small: 100, largestSmall: 12, nearLiterals: 24, random: 60, longest: 14 },
  thorough: { small: 3000, largestSmall: 24, nearLiterals: 300, random: 1500, longest: 40 },
};

/** Drafts tried for each sample wanted, before a hard `requires` is given up on. */
const ATTEMPTS = 12;

interface Literals {
  /** The program's larger integers and their neighbours. */
  readonly integers: readonly bigint[];
  readonly symbols: readonly bigint[];
}

const cache = new Map<string, readonly Sample[]>();
const CACHED_LISTS = 16;

/** Programs with the same header and literals get the very same list, so outcomes can be kept along a derivation. */
export function samplesFor(program: Program, options: SampleOptions = {}): readonly Sample[] {
  const { effort = "quick", seed = 1, related = [] } = options;
  const literals = literalsOf([program, ...related]);
  const demands = program.contracts.filter(({ role }) => role === "requires");
  const key = keyOf([effort, seed, program.inputs, demands, literals]);
  let samples = cache.get(key);
  if (!samples) {
    if (cache.size === CACHED_LISTS) cache.clear();
    cache.set(key, (samples = generate(program, literals, PLANS[effort], seeded(seed))));
  }
  return samples;
}

function literalsOf(programs: readonly Program[]): Literals {
  const [integers, symbols] = [new Set<bigint>(), new Set<bigint>()];
  for (const literal of findAll(programs, "integer", "symbol")) {
    if (literal.kind === "symbol") symbols.add(BigInt(literal.value));
    else if (magnitude(literal.value) > 2n) for (const step of [0n, 1n, -1n]) integers.add(literal.value + step);
  }
  const sorted = (values: Set<bigint>): bigint[] => [...values].toSorted((a, b) => (a < b ? -1 : 1));
  return { integers: sorted(integers), symbols: sorted(symbols) };
}

function generate(program: Program, literals: Literals, plan: Plan, random: Random): Sample[] {
  const found = new Map<string, Sample>();
  const take = (drafts: Iterable<Draft>, wanted: number): void => {
    const goal = found.size + wanted;
    let attempts = wanted * ATTEMPTS;
    for (const draft of drafts) {
      if (found.size >= goal || attempts-- === 0) return;
      const admitted = admit(program, draft, random);
      const key = admitted?.join(";");
      if (admitted && !found.has(key!)) found.set(key!, sampleOf(program, admitted));
    }
  };
  const alphabet = [...new Set([...literals.symbols, ...codePointsOf("abc")])];
  take(smallDrafts(program.inputs, alphabet, plan.largestSmall), plan.small);
  take(literalDrafts(program.inputs, literals, random), plan.nearLiterals);
  take(randomDrafts(program.inputs, literals, plan, random), plan.random);
  return [...found.values()];
}

/** A scalar's size is its magnitude. An entry's is 1 for the commonest values, so that length is explored first. */
function valuesOfSize(input: Input, alphabet: readonly bigint[], size: number): readonly bigint[] {
  const rank = input.range ? size - 1 : size;
  if (input.type === "boolean") return rank === 0 ? [0n, 1n] : [];
  if (input.type === "symbol") {
    const common = Math.min(Math.max(alphabet.length - 1, 2), 3);
    return rank === 0 ? alphabet.slice(0, common) : rank === 2 ? alphabet.slice(common) : [];
  }
  if (input.range) return rank === 0 ? [0n, 1n] : [BigInt(size), BigInt(-rank)];
  return size === 0 ? [0n] : [BigInt(size), BigInt(-size)];
}

function* smallDrafts(inputs: readonly Input[], alphabet: readonly bigint[], largest: number): Generator<Draft> {
  function* lists(input: Input, size: number): Generator<readonly bigint[]> {
    if (!input.range) for (const value of valuesOfSize(input, alphabet, size)) yield [value];
    else if (size === 0) yield [];
    for (let first = 1; input.range && first <= size; first++) {
      for (const value of valuesOfSize(input, alphabet, first)) {
        for (const rest of lists(input, size - first)) yield [value, ...rest];
      }
    }
  }
  function* drafts(from: number, size: number): Generator<Draft> {
    if (from === inputs.length && size === 0) yield [];
    for (let own = from === inputs.length - 1 ? size : 0; from < inputs.length && own <= size; own++) {
      for (const list of lists(inputs[from], own))
        for (const rest of drafts(from + 1, size - own)) yield [list, ...rest];
    }
  }
  for (let size = 0; size <= largest; size++) yield* drafts(0, size);
}

/** Each literal in turn as a scalar, as an entry and as a length, beside small values for the other inputs. */
function* literalDrafts(inputs: readonly Input[], literals: Literals, random: Random): Generator<Draft> {
  for (let round = 0; round < 3; round++) {
    for (const value of literals.integers) {
      for (const [i, input] of inputs.entries()) {
        const draft = randomDraft(inputs, literals, 4, random);
        if (input.type === undefined || input.type === "integer") {
          yield draft.with(i, [value, ...draft[i].slice(1)]);
        }
        if (input.range && value > 0n && value <= LONGEST_RANGE) {
          const stock = [...draft[i], ...randomEntries(input, literals, 3, random)];
          yield draft.with(
            i,
            Array.from({ length: Number(value) }, () => pick(stock, random)),
          );
        }
      }
    }
  }
}

function* randomDrafts(inputs: readonly Input[], literals: Literals, plan: Plan, random: Random): Generator<Draft> {
  for (;;) yield randomDraft(inputs, literals, 6 + random(plan.longest - 5), random);
}

function randomDraft(inputs: readonly Input[], literals: Literals, scale: number, random: Random): bigint[][] {
  const draft: bigint[][] = [];
  const stocks = new Map<Input["type"], bigint[]>();
  for (const [i, input] of inputs.entries()) {
    if (!stocks.has(input.type)) stocks.set(input.type, randomEntries(input, literals, scale, random));
    const stock = stocks.get(input.type)!;
    if (!input.range) {
      const isInteger = input.type === undefined || input.type === "integer";
      draft.push([isInteger && random(4) > 0 ? randomInteger(literals, scale, random) : pick(stock, random)]);
      continue;
    }
    // A later array is often made of prefixes of an earlier one, so that long partial matches happen.
    const model = draft.find((list, j) => inputs[j].range && inputs[j].type === input.type && list.length > 0);
    const isPattern = inputs.slice(i + 1).some((later) => later.range) && random(4) > 0;
    const length = 1 + random(isPattern ? Math.ceil(scale / 2) + 1 : scale + (model?.length ?? 0));
    const repetitive = random(3) > 0;
    const entries: bigint[] = [];
    while (entries.length < length) {
      const source = model ?? entries;
      if (repetitive && random(3) > 0) entries.push(...source.slice(0, 1 + random(source.length + 1)));
      if (!repetitive || random(2) === 0) entries.push(pick(stock, random));
    }
    draft.push(entries.slice(0, length));
  }
  return draft;
}

/** The few values that one sample draws its entries from. */
function randomEntries(input: Input, literals: Literals, scale: number, random: Random): bigint[] {
  if (input.type === "boolean") return [0n, 1n];
  if (input.type === "symbol") {
    const letters = codePointsOf(pick(["ab", "ab", "ab", "aab", "abc", "abcde"], random));
    const neighbours = random(6) === 0 ? literals.symbols.flatMap((symbol) => [symbol - 1n, symbol + 1n]) : [];
    return [...letters, ...literals.symbols, ...neighbours];
  }
  const reach = pick([3, scale, scale], random);
  return Array.from({ length: pick([2, 3, 4, 12], random) }, () => randomInteger(literals, reach, random));
}

function randomInteger(literals: Literals, scale: number, random: Random): bigint {
  const kind = random(16);
  if (kind < 2 && literals.integers.length > 0) return pick(literals.integers, random);
  if (kind === 2) return BigInt(-1 - random(scale));
  return BigInt(random(kind === 3 ? scale * scale : scale + 1));
}
