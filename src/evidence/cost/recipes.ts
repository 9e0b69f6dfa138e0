/** A recipe gives an input of any size. The search for worst inputs is a search among recipes. */
import { findAll } from "../../syntax/traverse.js";
import type { Input, Program } from "../../syntax/tree.js";
import { type Random, pick } from "../draft.js";
import { LETTERED, ORDERED, type Word } from "./words.js";

/** A number that depends on the size. `fibonacci` counts back from the largest one that is no greater. */
export type Amount =
  | { readonly kind: "linear"; readonly times: number; readonly plus: number }
  | { readonly kind: "fibonacci"; readonly back: number }
  | { readonly kind: "prime" };

/** An array has both a length and a word. An integer is its amount, and another scalar is its word's first entry. */
export interface Part {
  readonly amount: Amount;
  readonly word: Word;
}

/** One part for each input, in the header's order. */
export type Recipe = readonly Part[];

export function amountAt(amount: Amount, size: number): number {
  switch (amount.kind) {
    case "linear":
      return Math.trunc(amount.times * size) + amount.plus;
    case "fibonacci": {
      const numbers = [0, 1];
      for (let next = 1; next <= size; next += numbers[numbers.length - 2]) numbers.push(next);
      return numbers.at(-1 - amount.back)!;
    }
    case "prime": {
      let candidate = size;
      for (let divisor = 2; divisor * divisor <= candidate; divisor++) {
        if (candidate % divisor === 0) [candidate, divisor] = [candidate - 1, 1];
      }
      return candidate;
    }
  }
}

const share = (times: number, plus = 0): Amount => ({ kind: "linear", times, plus });
const WHOLE = share(1);
const LENGTHS = [WHOLE, share(1 / 3), share(1 / 2), share(1 / 7), share(0, 1), share(0, 3)];
const INTEGERS: readonly Amount[] = [
  WHOLE,
  share(1 / 2),
  ...[1, 2, 0, 3].map((value) => share(0, value)),
  share(1, -1),
  share(1 / 4),
  { kind: "prime" },
  { kind: "fibonacci", back: 0 },
  { kind: "fibonacci", back: 1 },
  share(0, -1),
  share(-1),
];

const isInteger = (input: Input): boolean => (input.type ?? "integer") === "integer";
const word = (form: Word["form"], letters: readonly number[], changes: Word["changes"] = []): Word => ({
  form,
  letters,
  seed: 1,
  changes,
});

const MOST_LITERALS = 6;

/** The recipes that fit one program's header, drawing on the program's own literals. */
export class Cookbook {
  private readonly inputs: readonly Input[];
  private readonly alphabets: readonly (readonly number[])[];
  private readonly amounts: readonly (readonly Amount[])[];

  constructor(program: Program) {
    this.inputs = program.inputs;
    const symbols = findAll(program, "symbol").map(({ value }) => value);
    const integers = findAll(program.body, "integer")
      .map(({ value }) => Number(value))
      .filter((value) => Math.abs(value) < 1000);
    const alphabet = (common: number[], literals: number[]): number[] =>
      [...new Set([...common, ...literals])].slice(0, common.length + MOST_LITERALS);
    this.alphabets = this.inputs.map(({ type }) => {
      if (type === "boolean") return [1, 0];
      return type === "symbol" ? alphabet([97, 98, 99], symbols) : alphabet([1, 2, 0, -1], integers);
    });
    this.amounts = this.inputs.map((input) => (input.range ? LENGTHS : isInteger(input) ? INTEGERS : [WHOLE]));
  }

  /** The usual suspects, the likeliest first. Some come more than once. */
  classics(): Recipe[] {
    const { inputs } = this;
    const words = inputs.map((_, i) => this.classicWords(i));
    const arrays = inputs.flatMap((input, i) => (input.range ? [i] : []));
    const plain: Recipe = words.map(([run]) => ({ amount: WHOLE, word: run }));
    const withAmount = (recipe: Recipe, i: number, amount: Amount): Recipe => recipe.with(i, { ...recipe[i], amount });
    const splits = arrays.length > 1 ? arrays.slice(0, 2).map((i) => withAmount(plain, i, LENGTHS[1])) : [];

    const recipes: Recipe[] = [];
    for (let k = 0; words.some((list) => k < list.length); k++) {
      const dress = (base: Recipe, only?: number): Recipe =>
        base.map((part, i) => (i === (only ?? i) ? { ...part, word: words[i][k] ?? part.word } : part));
      recipes.push(dress(plain));
      // A short pattern in a long text, whichever comes first: the word in both, and in either alone.
      splits.forEach((split, s) => recipes.push(dress(split, arrays[s]), dress(split, arrays[1 - s]), dress(split)));
      if (splits.length === 0 && inputs.length > 1) recipes.push(...inputs.map((_, i) => dress(plain, i)));
    }
    const rising = plain.map((part, i) =>
      inputs[i].range && isInteger(inputs[i]) ? { ...part, word: word("rising", [1]) } : part,
    );
    const varied = this.amounts.flatMap((amounts, i) =>
      amounts.flatMap((amount) => [plain, rising].map((base) => withAmount(base, i, amount))),
    );
    const neighbours = [0, 1].map((parity) =>
      plain.map((part, i): Part => {
        const amount: Amount = { kind: "fibonacci", back: (i + parity) % 2 };
        return isInteger(inputs[i]) && !inputs[i].range ? { ...part, amount } : part;
      }),
    );
    return [...recipes, ...varied, ...neighbours];
  }

  random(random: Random): Recipe {
    return this.inputs.map((_, i) => ({
      amount: random(3) === 0 ? WHOLE : pick(this.amounts[i], random),
      word: this.randomWord(i, random),
    }));
  }

  /** The recipe with one thing changed. */
  neighbour(recipe: Recipe, random: Random): Recipe {
    const i = random(recipe.length);
    const part = recipe[i];
    const input = this.inputs[i];
    if (!input.range && !isInteger(input)) return recipe.with(i, { ...part, word: this.randomWord(i, random) });
    if (!input.range || random(6) === 0) return recipe.with(i, { ...part, amount: pick(this.amounts[i], random) });
    const { letters, changes } = part.word;
    const letter = pick(this.alphabets[i], random);
    const at = pick([0, 0, 1, 1, 1 / 2, random(16) / 16], random);
    const twin = recipe.find((_, j) => j !== i && this.inputs[j].range && this.inputs[j].type === input.type);
    const edits: Partial<Word>[] = [
      { letters: letters.with(random(letters.length), letter) },
      { letters: letters.toSpliced(random(letters.length + 1), 0, letter) },
      { letters: letters.length > 1 ? letters.toSpliced(random(letters.length), 1) : [letter] },
      { changes: [...changes, { at, offset: random(3) * (at === 1 ? -1 : 1), letter }] },
      { changes: [...changes, { at, offset: 0, letter }] },
      { changes: changes.toSpliced(random(changes.length), 1) },
      { form: pick(this.formsOf(i), random), seed: random(1000) },
      twin?.word ?? this.randomWord(i, random),
    ];
    return recipe.with(i, { ...part, word: { ...part.word, ...pick(edits, random) } });
  }

  private formsOf(i: number): readonly Word["form"][] {
    return this.inputs[i].type === "boolean" ? LETTERED : [...LETTERED, ...ORDERED];
  }

  private classicWords(i: number): Word[] {
    const [input, alphabet] = [this.inputs[i], this.alphabets[i]];
    const [a, b, ...others] = alphabet;
    const runs = alphabet.map((letter) => word("periodic", [letter]));
    if (!input.range) return isInteger(input) ? [word("periodic", [a])] : runs;
    const literals = input.type === "symbol" ? others.slice(1) : [];
    const ordered = isInteger(input) ? ORDERED : input.type === "symbol" ? (["rising"] as const) : [];
    return [
      runs[0],
      ...[1, 0, 1 / 2].map((at) => word("periodic", [a], [{ at, offset: 0, letter: b }])),
      ...ordered.map((form) => word(form, [a])),
      ...runs.slice(1, isInteger(input) ? 4 : undefined),
      ...LETTERED.map((form) => word(form, [a, b])),
      word("random", alphabet),
      ...(isInteger(input) ? [word("rising", [0]), word("rotated", [0]), word("runs", [b, a])] : []),
      // A program's own symbols are often separators, brackets or wildcards.
      ...literals.flatMap((literal, k) => [
        word("numerals", [a, literal]),
        word("numerals", [a, b, literal]),
        word("periodic", [a, literal]),
        word("periodic", [literal], [{ at: 1, offset: 0, letter: b }]),
        word("runs", [literal, literals[(k + 1) % literals.length]]),
      ]),
    ];
  }

  private randomWord(i: number, random: Random): Word {
    const input = this.inputs[i];
    const letter = (): number => pick(this.alphabets[i], random);
    if (!input.range) return word("periodic", [isInteger(input) ? this.alphabets[i][0] : letter()]);
    const changes = Array.from({ length: random(2) }, () => ({ at: random(3) / 2, offset: 0, letter: letter() }));
    const letters = Array.from({ length: 1 + random(4) }, letter);
    return { form: pick(this.formsOf(i), random), letters, seed: random(1000), changes };
  }
}
