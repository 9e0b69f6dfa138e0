/** One run of a program on the input that a recipe gives for a size. */
import { runner } from "../../compile/runner.js";
import type { Inputs, Runner } from "../../run/outcome.js";
import { fitLength, lengthFor, type Shapes, shapesOf } from "../../run/shapes.js";
import { InputError } from "../../syntax/errors.js";
import { namesIn } from "../../syntax/names.js";
import { children } from "../../syntax/traverse.js";
import type { Node, Program } from "../../syntax/tree.js";
import { admit, seeded } from "../draft.js";
import { amountAt, type Recipe } from "./recipes.js";
import { spell } from "./words.js";

/** A list for each input, in order; a scalar's has one entry. */
export type Entries = readonly (readonly number[])[];

/** `effort` is what the trial took, in steps or their like. `size` may fall short of the size asked for. */
export type Trial = { readonly effort: number } & (
  | { readonly kind: "unfit" }
  | {
      readonly kind: "answer" | "fault" | "limit";
      readonly entries: Entries;
      readonly size: number;
      readonly steps: number;
      readonly comparisons: number;
    }
);

/** Arithmetic on longer integers takes time that steps do not count. */
const MOST_DIGITS = 3000;
const EFFORT_OF_A_RUN = 60;
const EFFORT_OF_AN_ENTRY = 2;
/** Bending an input towards `requires` evaluates it slowly, several times. */
const EFFORT_OF_A_REPAIR = 20;

const quantifierDepth = (node: Node): number =>
  Math.max(0, ...children(node).map(quantifierDepth)) + (node.kind === "quantifier" ? 1 : 0);

export class Laboratory {
  /** What the size is: the total length of the arrays or, where that cannot grow, the largest integer. */
  readonly measure: "length" | "integer" | "none";
  /** Checking `requires` takes about size to this power. */
  readonly demandDegree: number;
  private readonly run: Runner;
  private readonly shapes: Shapes;
  private readonly inBounds: ReadonlySet<string>;

  constructor(
    readonly program: Program,
    private readonly maxSteps: number,
  ) {
    this.run = runner(program);
    this.shapes = shapesOf(program);
    this.inBounds = namesIn(program.inputs.flatMap(({ range }) => range ?? []));
    const hasInteger = this.shapes.inputs.some(({ type, range }) => type === "integer" && !range);
    this.measure = this.inBounds.size > 0 ? "length" : hasInteger ? "integer" : "none";
    const demands = program.contracts.filter(({ role }) => role === "requires");
    this.demandDegree = Math.max(0, ...demands.map(quantifierDepth));
  }

  trial(recipe: Recipe, size: number): Trial {
    try {
      const entries = this.entriesFor(recipe, size);
      const trial = entries && this.attempt(entries, size);
      if (trial !== "unmet") return trial ?? { kind: "unfit", effort: EFFORT_OF_A_RUN };
      const length = this.measure === "length" ? size : 1;
      const effort = EFFORT_OF_A_REPAIR * (length + length ** this.demandDegree);
      const repaired = effort <= this.maxSteps ? this.repair(entries!) : undefined;
      const second = repaired && this.attempt(repaired, size);
      return second && second !== "unmet" ? { ...second, effort: second.effort + effort } : { kind: "unfit", effort };
    } catch (error) {
      // The header allows no such input: a bound divides by zero, say.
      if (error instanceof InputError) return { kind: "unfit", effort: EFFORT_OF_A_RUN };
      throw error;
    }
  }

  private attempt(entries: Entries, wanted: number): Trial | "unmet" | undefined {
    const size = this.sizeOf(entries);
    if (this.measure !== "none" && (size > wanted || size <= wanted / 2)) return undefined;
    const { maxSteps } = this;
    const limits = { maxSteps, maxEntries: 4 * maxSteps, maxDigits: MOST_DIGITS };
    const { kind, steps, comparisons } = this.run(this.inputsOf(entries), limits);
    if (kind === "unmet") return kind;
    const preparation = this.measure === "length" ? EFFORT_OF_AN_ENTRY * size + size ** this.demandDegree : 0;
    return { kind, entries, size, steps, comparisons, effort: steps + EFFORT_OF_A_RUN + preparation };
  }

  private repair(entries: Entries): Entries | undefined {
    const draft = entries.map((list) => list.map(BigInt));
    return admit(this.program, draft, seeded(1))?.map((list) => list.map(Number));
  }

  private sizeOf(entries: Entries): number {
    return this.shapes.inputs.reduce((size, { type, range }, i) => {
      if (this.measure === "length") return range ? size + entries[i].length : size;
      return type === "integer" && !range ? Math.max(size, Math.abs(entries[i][0])) : size;
    }, 0);
  }

  private inputsOf(entries: Entries): Inputs {
    return Object.fromEntries(
      this.shapes.inputs.map(({ name, type, range }, i) => {
        const list = entries[i];
        if (type === "symbol") return [name, range ? new Int32Array(list) : String.fromCodePoint(list[0])];
        const values = type === "boolean" ? list.map(Boolean) : list;
        return [name, range ? values : values[0]];
      }),
    );
  }

  private entriesFor(recipe: Recipe, size: number): Entries | undefined {
    const scale = this.measure === "length" ? this.scaleFor(recipe, size) : size;
    const lengths = this.lengthsAt(recipe, scale);
    if ([...lengths.values()].some((length) => length < 0)) return undefined;
    return this.shapes.inputs.map(({ name, type, range }, i) => {
      const { amount, word } = recipe[i];
      if (range || type !== "integer") return spell(word, lengths.get(name) ?? 1);
      return [amountAt(amount, this.inBounds.has(name) ? scale : size)];
    });
  }

  /** The largest scale at which the arrays are no longer in all than `size`, however their bounds tie them together. */
  private scaleFor(recipe: Recipe, size: number): number {
    let [fits, exceeds] = [0, 8 * size];
    while (exceeds - fits > 1) {
      const scale = (fits + exceeds) >> 1;
      let total = 0;
      for (const length of this.lengthsAt(recipe, scale).values()) total += length;
      if (total === size) return scale;
      if (total < size) fits = scale;
      else exceeds = scale;
    }
    return fits;
  }

  private lengthsAt(recipe: Recipe, scale: number): Map<string, number> {
    const { inputs, arrays } = this.shapes;
    const values = new Map<string, unknown>();
    inputs.forEach(({ name }, i) => values.set(name, amountAt(recipe[i].amount, scale)));
    const lengths = new Map<string, number>();
    for (const array of arrays) {
      if (array.fixes) fitLength(array, values.get(array.name) as number, values);
      lengths.set(array.name, Number(lengthFor(array.range, values)));
    }
    return lengths;
  }
}
