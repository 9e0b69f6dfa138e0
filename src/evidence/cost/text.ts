/** What matchers cost on a real text, for patterns of several lengths that are cut from it. */
import { runner } from "../../compile/runner.js";
import { codePointsOf } from "../../run/inputs.js";
import type { Outcome, Runner } from "../../run/outcome.js";
import { InputError } from "../../syntax/errors.js";
import type { Program } from "../../syntax/tree.js";
import { sameValue } from "../compare.js";
import { seeded } from "../draft.js";

/** Each count is for one symbol of text searched, and includes the making of tables. */
export interface TextPoint {
  readonly patternLength: number;
  readonly comparisons: number;
  readonly steps: number;
}

export interface TextCost {
  readonly points: readonly TextPoint[];
  /** Why some pattern lengths have no point. */
  readonly failure?: string;
}

type Symbols = ReturnType<typeof codePointsOf>;

interface Search {
  readonly pattern: Symbols;
  readonly text: Symbols;
}

const PATTERN_LENGTHS = [2, 4, 8, 16, 32, 64];
const PATTERNS_OF_A_LENGTH = 40;
const LONGEST_SEARCH = 25_000;
const STEPS_FOR_A_SYMBOL = 1000;
const SHORTEST_TEXT = 2 * PATTERN_LENGTHS[0];

/** Does it take two arrays of symbols and nothing else? */
export const isMatcher = ({ inputs }: Program): boolean =>
  inputs.length === 2 && inputs.every(({ type, range }) => type === "symbol" && range);

/** Every program gets the same searches. */
export function measureOnText(
  programs: readonly Program[],
  text: string,
  onProgram?: (index: number) => void,
): TextCost[] {
  const symbols = codePointsOf(text);
  if (symbols.length < SHORTEST_TEXT) throw new InputError(`the text must have at least ${SHORTEST_TEXT} symbols`);
  const batches = PATTERN_LENGTHS.filter((length) => 2 * length <= symbols.length).map((length) =>
    searchesFor(symbols, length),
  );
  return programs.map((program, i) => {
    onProgram?.(i);
    return isMatcher(program) ? costOn(program, batches) : { points: [], failure: "it takes no pattern and text" };
  });
}

/**
 * Each stretch of text ends with the pattern's first occurrence in it, if there is one. So a program that stops there
 * and one that counts occurrences search the same symbols.
 */
function searchesFor(symbols: Symbols, length: number): Search[] {
  const random = seeded(length);
  return Array.from({ length: PATTERNS_OF_A_LENGTH }, () => {
    const cut = random(symbols.length - length + 1);
    const pattern = symbols.subarray(cut, cut + length);
    const start = random(Math.max(1, symbols.length - LONGEST_SEARCH));
    const stretch = symbols.subarray(start, start + LONGEST_SEARCH);
    const found = stretch.findIndex((_, at) => pattern.every((symbol, j) => stretch[at + j] === symbol));
    return { pattern, text: found < 0 ? stretch : stretch.subarray(0, found + length) };
  });
}

function costOn(program: Program, batches: readonly (readonly Search[])[]): TextCost {
  const run = runner(program);
  const [pattern, text] = rolesOf(program, run);
  const points: TextPoint[] = [];
  let failure: string | undefined;
  for (const batch of batches) {
    const patternLength = batch[0].pattern.length;
    const total = { comparisons: 0, steps: 0, symbols: 0 };
    const answers = (search: Search): boolean => {
      const maxSteps = STEPS_FOR_A_SYMBOL * (search.text.length + patternLength ** 2);
      const outcome = run({ [pattern]: search.pattern, [text]: search.text }, { maxSteps });
      total.comparisons += outcome.comparisons;
      total.steps += outcome.steps;
      total.symbols += search.text.length;
      if (outcome.kind === "answer") return true;
      failure ??= `with a pattern of ${patternLength}, ${outcome.kind === "limit" ? "a run took too long" : outcome.message}`;
      return false;
    };
    const rate = (count: number): number => Math.round((1000 * count) / total.symbols) / 1000;
    if (batch.every(answers))
      points.push({ patternLength, comparisons: rate(total.comparisons), steps: rate(total.steps) });
  }
  return { points, failure };
}

/** The pattern is the first input, unless only the other order notices whether a short word occurs in a long one. */
function rolesOf(program: Program, run: Runner): string[] {
  const observed = (outcome: Outcome): Outcome["printed"] | undefined =>
    outcome.kind === "answer" ? [outcome.result, outcome.printed] : undefined;
  const notices = ([pattern, text]: readonly string[]): boolean => {
    const [present, absent] = ["ccccabcccc", "cccccccccc"].map((haystack) =>
      observed(run({ [pattern]: "ab", [text]: haystack }, { maxSteps: 100_000 })),
    );
    return present !== undefined && absent !== undefined && !sameValue(present, absent);
  };
  const names = program.inputs.map(({ name }) => name);
  return !notices(names) && notices(names.toReversed()) ? names.toReversed() : names;
}
