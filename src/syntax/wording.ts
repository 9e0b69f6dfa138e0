/** Small parts of messages. */
import { sourceName } from "./names.js";

/** A name as the user wrote it, set off as code. */
export const quoted = (name: string): string => `\`${sourceName(name)}\``;

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

export const alternatives = (choices: readonly string[]): string =>
  choices.length < 2 ? choices.join("") : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;

/** Insertions, deletions, replacements and swaps of neighbours. */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** Comparing longer words than this would take long, and nobody types them. */
const LONGEST_WORD = 40;

/** The candidate that `word` is most likely a misspelling of. Very short words may differ in letter case only. */
export function similarName(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const length = Math.max(word.length, candidate.length);
    const allowed = length < 3 ? 0 : length < 6 ? 1 : 2;
    if (candidate === word || Math.abs(word.length - candidate.length) > allowed) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance <= allowed && distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** A hint that names the likely fix, if there is one. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const similar = similarName(word, candidates);
  return similar && `did you mean \`${similar}\`?`;
}
