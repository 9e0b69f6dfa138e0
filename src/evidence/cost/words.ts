/** Sequences that exist at every length, so that one which is bad at a small size can be tried at a large one. */
import { seeded } from "../draft.js";

/** Made of given letters: code points, integers, or 0 and 1 for booleans. */
export const LETTERED = ["periodic", "runs", "fibonacci", "random", "numerals", "blocks"] as const;
/** Made of consecutive values, from the first letter up. */
export const ORDERED = ["rising", "falling", "shuffled", "peak", "zigzag", "rotated"] as const;

export interface Word {
  readonly form: (typeof LETTERED)[number] | (typeof ORDERED)[number];
  readonly letters: readonly number[];
  readonly seed: number;
  /** Each overwrites one entry: `offset` places from the point that lies `at` of the way from the first to the last. */
  readonly changes: readonly { readonly at: number; readonly offset: number; readonly letter: number }[];
}

export function spell(word: Word, length: number): number[] {
  const entries = unchanged(word, length);
  for (const { at, offset, letter } of word.changes) {
    const place = Math.floor(at * (length - 1)) + offset;
    if (place >= 0 && place < length) entries[place] = letter;
  }
  return entries;
}

function unchanged({ form, letters, seed }: Word, length: number): number[] {
  const each = (entry: (i: number) => number): number[] => {
    const entries: number[] = [];
    for (let i = 0; i < length; i++) entries.push(entry(i));
    return entries;
  };
  const [first, last] = [letters[0], letters[letters.length - 1]];
  const random = seeded(seed);
  switch (form) {
    case "periodic":
      return each((i) => letters[i % letters.length]);
    case "runs":
      return each((i) => letters[Math.floor((i * letters.length) / length)]);
    case "fibonacci": {
      let [shorter, longer] = [[first], [first, last]];
      while (longer.length < length) [shorter, longer] = [longer, longer.concat(shorter)];
      return longer.slice(0, length);
    }
    case "random":
      return each(() => letters[random(letters.length)]);
    case "numerals":
      return numerals(letters.length > 1 ? letters.slice(0, -1) : letters, last, length);
    case "blocks": {
      const width = Math.max(2, Math.floor(length / 4));
      return each((i) => (i % width === width - 1 ? last : first));
    }
    case "rising":
      return each((i) => first + i);
    case "falling":
      return each((i) => first + length - 1 - i);
    case "peak":
      return each((i) => first + Math.min(2 * i, 2 * (length - i) - 1));
    case "zigzag":
      return each((i) => first + (i % 2 === 0 ? i / 2 : length - (i + 1) / 2));
    case "rotated":
      return each((i) => first + ((i + 1) % length));
    case "shuffled": {
      const entries = each((i) => first + i);
      for (let i = length - 1; i > 0; i--) {
        const j = random(i + 1);
        [entries[i], entries[j]] = [entries[j], entries[i]];
      }
      return entries;
    }
  }
}

/** Distinct words between separators, shortest first, as in `#a#b#aa#ba#`. The last is drawn out to fill the length. */
function numerals(digits: readonly number[], separator: number, length: number): number[] {
  const entries: number[] = [];
  for (let count = 1; ; count++) {
    const numeral = [separator];
    for (let rest = count; rest > 0; rest = Math.floor((rest - 1) / digits.length)) {
      numeral.push(digits[(rest - 1) % digits.length]);
    }
    if (count > 1 && entries.length + numeral.length >= length) break;
    entries.push(...numeral);
  }
  while (entries.length < length - 1) entries.push(digits[0]);
  return [...entries, separator].slice(0, length);
}
