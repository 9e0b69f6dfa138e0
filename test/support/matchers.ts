/** String matchers written from their definitions, to compare derived programs with. Positions count from 0. */

/** Entry j, for 1 ≤ j ≤ |p|, is the length of the longest proper prefix of p[0..j) that also ends it. */
export function borders(p: string): number[] {
  return Array.from({ length: p.length + 1 }, (_, j) => {
    let length = Math.max(j - 1, 0);
    while (!p.slice(0, j).endsWith(p.slice(0, length))) length--;
    return length;
  });
}

/** `found` is the first position or -1, `state` the length of the partial match at the end, `positions` those compared. */
export function morrisPratt(p: string, t: string) {
  const border = borders(p);
  const positions: number[] = [];
  let [state, at] = [0, 0];
  for (; at < t.length && state < p.length; at++) {
    for (;;) {
      positions.push(at);
      if (p[state] === t[at]) {
        state++;
        break;
      }
      if (state === 0) break;
      state = border[state];
    }
  }
  return { found: state === p.length ? at - state : -1, state, positions };
}

/** All words over the letters, up to the length, shortest first. */
export function wordsUpTo(length: number, letters = "ab"): string[] {
  const words = [""];
  for (const word of words) if (word.length < length) words.push(...Array.from(letters, (letter) => word + letter));
  return words;
}

/**
 * Knuth's table, from 1 as in the paper: entry j - 1 is the largest i < j such that p[1..i) ends p[1..j) and
 * p[i] ≠ p[j], or else 0.
 */
export function knuthTable(p: string): number[] {
  return Array.from(p, (symbol, at) => {
    let i = at;
    while (i > 0 && !(p.slice(0, at).endsWith(p.slice(0, i - 1)) && p[i - 1] !== symbol)) i--;
    return i;
  });
}

/** The text positions that Knuth's version compares, up to the first occurrence. */
export function knuthPositions(p: string, t: string): number[] {
  const next = knuthTable(p);
  const positions: number[] = [];
  for (let [j, at] = [1, 0]; at < t.length && j <= p.length; at++, j++) {
    for (; j > 0; j = next[j - 1]) {
      positions.push(at);
      if (p[j - 1] === t[at]) break;
    }
  }
  return positions;
}
