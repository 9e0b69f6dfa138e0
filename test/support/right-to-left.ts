/** Horspool's and Boyer and Moore's searches as Levitin describes them, to compare derived programs with. */

/** The distance from the last c before the end of p to that end, or the length of p. */
export const symbolShift = (p: string, c: string): number => p.length - 1 - p.slice(0, -1).lastIndexOf(c);

/** Levitin's d2, after k ≥ 1 symbols have matched. */
export function suffixShift(p: string, k: number): number {
  const [m, suffix] = [p.length, p.slice(-k)];
  for (let start = m - k - 1; start >= 0; start--) {
    if (p.startsWith(suffix, start) && p[start - 1] !== p[m - k - 1]) return m - k - start;
  }
  for (let length = k - 1; length > 0; length--) if (p.endsWith(p.slice(0, length))) return m - length;
  return m;
}

/** `found` is the first position or -1, and `positions` are those of the text that were compared. */
function search(p: string, t: string, shift: (i: number, k: number) => number) {
  const positions: number[] = [];
  for (let i = p.length - 1; i < t.length;) {
    let k = 0;
    while (k < p.length && positions.push(i - k) && p[p.length - 1 - k] === t[i - k]) k++;
    if (k === p.length) return { found: i - k + 1, positions };
    i += shift(i, k);
  }
  return { found: -1, positions };
}

export const horspool = (p: string, t: string) => search(p, t, (i) => symbolShift(p, t[i]));

export const boyerMoore = (p: string, t: string) =>
  search(p, t, (i, k) => Math.max(symbolShift(p, t[i - k]) - k, 1, k > 0 ? suffixShift(p, k) : 1));

/** The same of a run of a program. */
export function searchBy(run, inputs) {
  const { result, trace } = run(inputs, { trace: true });
  const positions = trace.flatMap(({ cells }) => cells.filter(([name]) => name === "t").map(([, at]) => at));
  return { found: Number(result), positions };
}
