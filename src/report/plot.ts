/** Measured costs as an SVG image: steps against size on log-log paper, where a growth of nᵏ has slope k. */
import { superscript } from "../evidence/cost/fit.js";
import type { Cost } from "../evidence/cost/measure.js";
import { withCommas } from "../run/limits.js";
import type { Labelled } from "./cost.js";

export interface PlotOptions {
  /** The index of a row to draw heavier than the rest. */
  readonly highlighted?: number;
  /** In pixels, at which the text has its natural size. */
  readonly width?: number;
}

const MARGIN = { left: 64, right: 16, top: 12, bottom: 46 };
const LEGEND_LINE = 20;
/** From Okabe and Ito's palette, which the colour-blind tell apart. The dashes serve a page printed in grey. */
const COLOURS = ["#d55e00", "#1f86c7", "#009e73", "#cc79a7", "#c98a00"];
const DASHES = ["none", "7 3", "2 3", "9 3 2 3"];

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/\p{Cc}/gu, " ");

function element(name: string, attributes: Readonly<Record<string, string | number>>, content = ""): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? Math.round(value * 100) / 100 : escaped(value)}"`,
  );
  return `<${name}${written.join("")}>${content}</${name}>`;
}

interface Axis {
  readonly ticks: readonly number[];
  at(value: number): number;
}

/** From the power of ten below the least value to just past the greatest, with at most `room` ticks. */
function axisFor(values: readonly number[], from: number, to: number, room: number): Axis {
  const logOf = (value: number): number => Math.log10(Math.max(1, value));
  const low = Math.floor(logOf(Math.min(...values)));
  const high = Math.max(low + 1, logOf(Math.max(...values)) + 0.05);
  const stride = Math.ceil((high - low) / room);
  const ticks = Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, i) => 10 ** (low + i * stride));
  return { ticks, at: (value) => from + ((logOf(value) - low) / (high - low)) * (to - from) };
}

const tickLabel = (tick: number): string =>
  tick < 10_000 ? withCommas(tick) : `10${superscript(Math.round(Math.log10(tick)))}`;

/** Consecutive rows of the same growth, each run as one line of the legend. */
function runsOf(rows: readonly Labelled<Cost>[]): { growth: string; label: string }[] {
  const starts = rows.flatMap(({ cost }, i) => (cost.growth === rows[i - 1]?.cost.growth ? [] : [i]));
  return starts.map((first, i) => {
    const last = (starts[i + 1] ?? rows.length) - 1;
    const label = first === last ? rows[first].label : `${rows[first].label} to ${rows[last].label}`;
    return { growth: rows[first].cost.growth, label };
  });
}

/**
 * One curve for each row, coloured by its growth. The image has no style sheet and draws its text in `currentColor`, so
 * it suits a light or a dark page. With no measured point it is the empty string.
 */
export function costPlot(rows: readonly Labelled<Cost>[], { highlighted, width = 640 }: PlotOptions = {}): string {
  const points = rows.flatMap(({ cost }) => cost.points);
  if (points.length === 0) return "";
  const [left, right, top] = [MARGIN.left, width - MARGIN.right, MARGIN.top];
  const bottom = top + Math.round(Math.max(200, width * 0.55));
  const [sizes, counts] = [points.map(({ size }) => size), points.map(({ steps }) => steps)];
  const [x, y] = [axisFor(sizes, left, right, width / 80), axisFor(counts, bottom, top, 8)];

  const growths = [...new Set(rows.map(({ cost }) => cost.growth))];
  const pen = (growth: string): Record<string, string> => ({
    fill: "none",
    stroke: COLOURS[growths.indexOf(growth) % COLOURS.length],
    "stroke-dasharray": DASHES[growths.indexOf(growth) % DASHES.length],
  });
  const text = (words: string, attributes: Record<string, string | number>): string =>
    element("text", attributes, escaped(words));
  const gridLine = (d: string): string => element("path", { d, stroke: "currentColor", opacity: 0.14 });

  const paper = [
    ...x.ticks.flatMap((tick) => [
      gridLine(`M${Math.round(x.at(tick))} ${top}V${bottom}`),
      text(tickLabel(tick), { x: x.at(tick), y: bottom + 17, "text-anchor": "middle" }),
    ]),
    ...y.ticks.flatMap((tick) => [
      gridLine(`M${left} ${Math.round(y.at(tick))}H${right}`),
      text(tickLabel(tick), { x: left - 7, y: y.at(tick) + 4, "text-anchor": "end" }),
    ]),
    text("size of the input", { x: (left + right) / 2, y: bottom + 35, "text-anchor": "middle" }),
    text("steps", { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }),
  ];

  const curves = rows.map(({ label, cost }, i) => {
    const places = cost.points.map(({ size, steps }) => `${x.at(size).toFixed(1)},${y.at(steps).toFixed(1)}`);
    const isFaint = highlighted !== undefined && i !== highlighted;
    // A single point is drawn as a line of no length, which its round cap makes a dot.
    const cap = places.length === 1 ? "round" : "butt";
    const line = { points: [places[0], ...places].join(" "), "stroke-linecap": cap, "stroke-linejoin": "round" };
    const weight = { "stroke-width": i === highlighted ? 3.5 : 1.5, opacity: isFaint ? 0.55 : 1 };
    const title = element("title", {}, escaped(`${label}: ${cost.growth}`));
    return places.length === 0 ? "" : element("polyline", { ...line, ...pen(cost.growth), ...weight }, title);
  });

  const runs = runsOf(rows);
  const legendAt = (line: number): number => bottom + MARGIN.bottom + (line + 0.5) * LEGEND_LINE;
  const room = Math.floor((right - left - 40) / 6.4);
  const legend = runs.flatMap(({ growth, label }, i) => {
    const symbols = Array.from(`${growth}: ${label}`);
    const words = symbols.length > room ? `${symbols.slice(0, room - 1).join("")}…` : symbols.join("");
    return [
      element("path", { d: `M${left} ${legendAt(i)}h28`, ...pen(growth), "stroke-width": 2.5 }),
      text(words, { x: left + 38, y: legendAt(i) + 4 }),
    ];
  });

  const height = legendAt(runs.length);
  const frame = { xmlns: "http://www.w3.org/2000/svg", viewBox: `0 0 ${width} ${height}`, width, height };
  const type = { "font-family": "system-ui, sans-serif", "font-size": 12, fill: "currentColor" };
  const description = `Measured steps against size. ${runs.map(({ growth, label }) => `${label}: ${growth}.`).join(" ")}`;
  const content = [...paper, ...curves, ...legend].join("\n");
  return element("svg", { ...frame, ...type, role: "img", "aria-label": description }, `\n${content}\n`);
}
