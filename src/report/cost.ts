/** Measured costs as text. */
import { superscript } from "../evidence/cost/fit.js";
import { atCommonSize, type Cost, type CostlyInput } from "../evidence/cost/measure.js";
import type { TextCost } from "../evidence/cost/text.js";
import { withCommas } from "../run/limits.js";
import type { Value } from "../run/outcome.js";
import { glyphOf } from "./sliding.js";

export interface Labelled<Measurement> {
  readonly label: string;
  readonly cost: Measurement;
}

const LONGEST_PERIOD = 6;
const MOST_PIECES = 14;

/** Repetitions as powers, as in `a⁹⁹b`, `(ab)⁵⁰` or `[1×99, 2]`, and cut short where there are few. */
export function abbreviate(value: Value): string {
  if (typeof value !== "string" && !Array.isArray(value)) return String(value);
  const isText = typeof value === "string";
  const items: string[] = isText ? Array.from(value, (symbol) => glyphOf(symbol.codePointAt(0)!)) : value.map(String);
  const separator = isText ? "" : ", ";
  const pieces: string[] = [];
  for (let at = 0; at < items.length;) {
    const { period, times } = longestRepetition(items, at);
    const unit = items.slice(at, at + period).join(separator);
    const base = period > 1 ? `(${unit})` : unit;
    pieces.push(times === 1 ? unit : isText ? base + superscript(times) : `${base}×${times}`);
    at += period * times;
  }
  const [head, tail] = isText ? [MOST_PIECES - 4, 2] : [3, 1];
  const shown =
    pieces.length > (isText ? MOST_PIECES : 6) ? [...pieces.slice(0, head), "…", ...pieces.slice(-tail)] : pieces;
  return isText ? shown.join("") || '""' : `[${shown.join(separator)}]`;
}

function longestRepetition(items: readonly string[], at: number): { period: number; times: number } {
  let best = { period: 1, times: 1 };
  for (let period = 1; period <= LONGEST_PERIOD; period++) {
    let end = at + period;
    while (end < items.length && items[end] === items[end - period]) end++;
    const times = Math.floor((end - at) / period);
    if (times >= 4 && period * times > best.period * best.times) best = { period, times };
  }
  return best;
}

export const describeInput = ({ input }: CostlyInput): string =>
  Object.entries(input)
    .map(([name, value]) => `${name} = ${abbreviate(value)}`)
    .join(", ");

/** Columns of figures are set to the right. */
function table(rows: readonly (readonly string[])[], isFigure: (column: number) => boolean): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string => cell[isFigure(column) ? "padStart" : "padEnd"](widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

function remarksOn({ label, cost }: Labelled<Cost>): string[] {
  const { unfinished, faulty, points, growth } = cost;
  const remarks = [
    unfinished &&
      `may never end on ${describeInput(unfinished) || "its run"}: stopped after ${withCommas(unfinished.steps)} steps`,
    faulty && `faults on ${describeInput(faulty) || "its run"}`,
    growth === "unknown" &&
      (points.length > 0 ? "too few sizes ran to their end" : "no input tried meets `requires` and runs to its end"),
  ];
  return remarks.flatMap((remark) => (remark ? [`${label}: ${remark}`] : []));
}

export function formatCosts(rows: readonly Labelled<Cost>[]): string {
  const common = atCommonSize(rows.map(({ cost }) => cost));
  const isComparison = rows.length > 1 && common !== undefined;
  const summary = rows.map(({ label, cost: { growth, exponent, worst } }, i) => [
    label,
    growth,
    exponent?.toFixed(2) ?? "",
    ...(isComparison ? [withCommas(common.steps[i])] : []),
    worst ? describeInput(worst) : "",
  ]);
  const heading = ["program", "growth", "exponent", ...(isComparison ? [`steps at ${withCommas(common.size)}`] : [])];
  const points = rows.length === 1 ? rows[0].cost.points : [];
  const figures = points.map(({ size, steps, comparisons }) => [size, steps, comparisons].map(withCommas));
  const columns = points.some(({ comparisons }) => comparisons > 0) ? 3 : 2;
  const paragraphs = [
    table([[...heading, "worst input found"], ...summary], (column) => column >= 2 && column < heading.length),
    figures.length > 0
      ? table(
          [["size", "steps", "comparisons"], ...figures].map((row) => row.slice(0, columns)),
          () => true,
        )
      : [],
    rows.flatMap(remarksOn),
    ["Measured, not proved: worse inputs may exist, and larger sizes may grow faster."],
  ];
  return joined(paragraphs);
}

export function formatTextCosts(rows: readonly Labelled<TextCost>[], textName: string): string {
  const measured = rows.flatMap(({ cost }) => cost.points.map(({ patternLength }) => patternLength));
  const lengths = [...new Set(measured)].toSorted((a, b) => a - b);
  const figures = rows.map(({ label, cost }) => [
    label,
    ...lengths.map(
      (length) => cost.points.find((point) => point.patternLength === length)?.comparisons.toFixed(3) ?? "–",
    ),
  ]);
  return joined([
    [`Comparisons for each symbol searched in ${textName}, by the length of the pattern:`],
    table([["program", ...lengths.map(String)], ...figures], (column) => column > 0),
    rows.flatMap(({ label, cost }) => (cost.failure ? [`${label}: ${cost.failure}`] : [])),
    ["Measured on patterns cut from the text, tables included."],
  ]);
}

const joined = (paragraphs: readonly (readonly string[])[]): string =>
  paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
