/** From steps at several sizes to the name of a growth. */

export interface Point {
  readonly size: number;
  readonly steps: number;
}

export interface Growth {
  /** `constant`, `log n`, `√n`, `n`, `n log n`, `n√n`, `n²`, `n² log n`, `n³`, `n⁴`, …, `exponential` or `unknown`. */
  readonly growth: string;
  /** Orders growths: the degree, a quarter more for a logarithm. Exponential is above all, and unknown above that. */
  readonly rank: number;
  /** The slope of log steps against log size at the largest sizes; `null` with fewer than two. */
  readonly exponent: number | null;
}

const LOGARITHM = 0.25;
const EXPONENTIAL = 1000;
const UNKNOWN = 2000;
const NAMES: Readonly<Record<number, string>> = {
  0: "constant",
  [LOGARITHM]: "log n",
  0.5: "√n",
  1: "n",
  [1 + LOGARITHM]: "n log n",
  1.5: "n√n",
  [2 + LOGARITHM]: "n² log n",
  [EXPONENTIAL]: "exponential",
  [UNKNOWN]: "unknown",
};

export const superscript = (count: number): string => String(count).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[+digit]);

export const growthOfRank = (rank: number, exponent: number | null): Growth => ({
  growth: NAMES[rank] ?? `n${superscript(rank)}`,
  rank,
  exponent,
});

type Curve = (size: number) => number;

/** The most steps at any size up to the given one, with straight lines on log-log paper between the points. */
export function curveThrough(points: readonly Point[]): Curve {
  let most = 0;
  const peaks = points.map(({ size, steps }) => ({ size, steps: (most = Math.max(most, steps)) }));
  return (size) => {
    const next = peaks.findIndex((point) => point.size >= size);
    if (next <= 0) return peaks.at(next)!.steps;
    const [from, to] = [peaks[next - 1], peaks[next]];
    if (to.size === size) return to.steps;
    const way = Math.log(size / from.size) / Math.log(to.size / from.size);
    return (from.steps + 1) * ((to.steps + 1) / (from.steps + 1)) ** way - 1;
  };
}

const slope = (curve: Curve, from: number, to: number): number =>
  Math.log(Math.max(curve(to), 1) / Math.max(curve(from), 1)) / Math.log(to / from);

/** The points rise in size. `overflow` is a larger size at which a run was stopped after so many steps. */
export function fitGrowth(points: readonly Point[], overflow?: Point): Growth {
  if (points.length < 2) return growthOfRank(UNKNOWN, null);
  const curve = curveThrough(points);
  const [smallest, largest] = [points[0].size, points[points.length - 1].size];
  const exponent = slope(curve, Math.max(smallest, largest / (largest >= 256 ? 4 : 2)), largest);
  const named = (rank: number): Growth => growthOfRank(rank, Math.round(exponent * 100) / 100);
  if (isExponential(curve, largest)) return named(EXPONENTIAL);
  if (overflow && largest < 16 && isExponential(curveThrough([...points, overflow]), overflow.size)) {
    return named(EXPONENTIAL);
  }
  return named(points.length < 3 ? UNKNOWN : polynomialRank(curve, smallest, largest));
}

/** A polynomial's slope settles, while an exponential's doubles with the size. */
function isExponential(curve: Curve, largest: number): boolean {
  const slopeAt = (size: number): number => slope(curve, 0.7 * size, size);
  return slopeAt(largest) > 5.2 && slopeAt(largest) > 1.45 * slopeAt(largest / 2);
}

/**
 * Divides the steps by the highest power of the size that they clearly reach, and looks at what is left over two equal
 * stretches of log size. Its rises die away for that very power, stay level for a logarithm, and grow for a higher power.
 */
function polynomialRank(curve: Curve, smallest: number, largest: number): number {
  const range = largest / smallest;
  // Fixed costs would flatten the slope. Where the sizes span little, they cannot be told from the rest.
  const fixed = range >= 8 ? curve(smallest) : 0;
  const variable: Curve = (size) => curve(size) - fixed;
  const steepness = slope(variable, Math.max(smallest, largest / (range >= 128 ? 4 : 2)), largest);
  const degree = Math.floor(steepness + 0.2);
  const stretch = degree === 0 ? Math.cbrt(range) : Math.min(range >= 256 ? 8 : range >= 64 ? 4 : 2, Math.sqrt(range));
  const [low, middle, high] = [largest / stretch ** 2, largest / stretch, largest].map(
    (size) => variable(size) / size ** degree,
  );
  const [early, late] = [middle - low, high - middle];
  if (degree === 0 ? late < 1 : late < 0.025 * high * Math.log2(stretch)) return degree;
  if (early <= 0) return degree === 0 && steepness < 0.35 ? 0 : Math.round(steepness);
  const power = Math.log(late / early) / Math.log(stretch);
  if (degree === 0 && (power < 0.33 || steepness < 0.3)) return power < -0.5 ? 0 : LOGARITHM;
  if (power < -0.25) return degree;
  if (degree > 2) return power < 0.4 ? degree : degree + 1;
  if (power < 0.28) return degree + LOGARITHM;
  return power < 0.72 && degree < 2 && steepness < degree + 0.65 ? degree + 0.5 : degree + 1;
}
