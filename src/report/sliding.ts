/**
 * Draws a pattern sliding under a text, one alignment a line:
 *
 *   t[1]  a b a a b
 *         a b a[b]
 *             ·[b]· ·
 */
import type { Inputs, TracedComparison } from "../run/outcome.js";
import type { Program } from "../syntax/tree.js";
import { counted } from "../syntax/wording.js";
import { type Alignment, type Panel, panelsOf } from "./alignments.js";

const LEGEND = "A symbol is shown where it was compared, in [ ] where it differed; · was not compared.";

const DEFAULT_WIDTH = 100;
const MOST_LINES = 500;
/** East Asian scripts and pictographs take two columns of a terminal. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** A symbol as something that takes up room, and that a terminal does not obey. */
export function glyphOf(codePoint: number): string {
  if (codePoint === 0x20) return "␣";
  if (codePoint < 0x20) return String.fromCodePoint(0x2400 + codePoint);
  const symbol = String.fromCodePoint(codePoint);
  return /\p{M}/u.test(symbol) ? `◌${symbol}` : /[\p{C}\p{Z}]/u.test(symbol) ? "\ufffd" : symbol;
}

const columnsOf = (glyph: string): number => (WIDE.test(glyph) ? 2 : 1);

/** Positions of the fixed strip, both ends included. */
interface Window {
  from: number;
  to: number;
}

/** Where an alignment is drawn: all of the sliding strip if that fits, or else just what was compared. */
function windowOf({ shift, marks }: Alignment, { sliding }: Panel, room: number): Window {
  if (sliding && sliding.symbols.length <= room) return { from: shift, to: shift + sliding.symbols.length - 1 };
  const from = marks.reduce((least, { position }) => Math.min(least, position), Infinity);
  return { from, to: marks.reduce((most, { position }) => Math.max(most, position), from) };
}

/** Each panel is followed by an empty line. */
export function formatTrace(
  program: Program,
  inputs: Inputs,
  trace: readonly TracedComparison[],
  width?: number,
): string {
  const drawings = panelsOf(program, inputs, trace).map((panel) => drawPanel(panel, width || DEFAULT_WIDTH).join("\n"));
  const ending = drawings.length > 0 ? LEGEND : "No symbol of an input array was compared.";
  return `${[...drawings, ending].join("\n\n")}\n\n`;
}

function drawPanel(panel: Panel, width: number): string[] {
  const { fixed, sliding, alignments } = panel;
  const room = Math.max(8, Math.floor((width - fixed.name.length - 12) / 2));
  const blocks: (Window & { rows: Alignment[] })[] = [];
  for (const alignment of alignments.slice(0, MOST_LINES)) {
    const own = windowOf(alignment, panel, room);
    const block = blocks.at(-1);
    const joined = block && { from: Math.min(block.from, own.from), to: Math.max(block.to, own.to) };
    if (joined && joined.to - joined.from < room) Object.assign(block, joined).rows.push(alignment);
    else blocks.push({ ...own, rows: [alignment] });
  }
  const comparisons = counted(
    alignments.reduce((sum, { marks }) => sum + marks.length, 0),
    "comparison",
  );
  const title = sliding
    ? `${sliding.name} under ${sliding === fixed ? "itself" : fixed.name}: ${comparisons} in ${counted(alignments.length, "alignment")}`
    : `${fixed.name} against symbols from no input array: ${comparisons}`;
  const left = alignments.length - MOST_LINES;
  return [
    title,
    ...blocks.flatMap((block) => {
      // A short text is shown whole.
      const isShort = fixed.symbols.length <= room;
      const [from, to] = isShort
        ? [Math.min(0, block.from), Math.max(fixed.symbols.length - 1, block.to)]
        : [block.from, block.to];
      return drawBlock(panel, { from, to }, block.rows);
    }),
    ...(left > 0 ? [`… and ${left} more; --json lists every comparison`] : []),
  ];
}

function drawBlock({ fixed, sliding }: Panel, { from, to }: Window, rows: readonly Alignment[]): string[] {
  const positions = Array.from({ length: to - from + 1 }, (_, i) => from + i);
  const above = positions.map((at) => (fixed.symbols[at] === undefined ? " " : glyphOf(fixed.symbols[at])));
  const below = rows.map(({ shift, marks }) => {
    const compared = new Set(marks.map(({ position }) => position));
    return positions.map((at) => {
      const symbol = (sliding ?? fixed).symbols[at - shift];
      if (compared.has(at)) return glyphOf(symbol);
      return sliding && symbol !== undefined ? "·" : " ";
    });
  });
  const columns = positions.map((_, i) => Math.max(...[above, ...below].map((glyphs) => columnsOf(glyphs[i]))));
  const line = (glyphs: readonly string[], unequal: ReadonlySet<number>): string => {
    const gapBefore = (at: number): string => " []|"[Number(unequal.has(at)) + 2 * Number(unequal.has(at - 1))];
    const cells = glyphs.map((glyph, i) => gapBefore(from + i) + glyph + " ".repeat(columns[i] - columnsOf(glyph)));
    return (cells.join("") + gapBefore(to + 1)).trimEnd();
  };
  const label = `  ${fixed.name}[${fixed.low + Math.max(0, from)}] `;
  return [
    label + line(above, new Set()),
    ...rows.map(({ marks }, r) => {
      const unequal = marks.filter(({ equal }) => !equal).map(({ position }) => position);
      return " ".repeat(label.length) + line(below[r], new Set(unequal));
    }),
  ];
}
