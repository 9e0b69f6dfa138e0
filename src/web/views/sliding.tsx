/** One input sliding under another, as far as the run has come, with its earlier alignments below. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Alignment, Panel, Strip } from "../../report/alignments.js";
import { glyphOf } from "../../report/sliding.js";

interface Props {
  readonly panel: Panel;
  /** How many comparisons of the trace have been made. */
  readonly compared: number;
  /** The last of them was made by the statement that has just run. */
  readonly isFresh: boolean;
}

/** A long text is shown a stretch at a time. */
const STRETCH = 60;
const MOST_ALIGNMENTS = 7;

interface RowProps {
  readonly strip: Strip;
  readonly alignment: Alignment;
  /** The positions of the fixed strip that are shown; `to` is exclusive. */
  readonly from: number;
  readonly to: number;
  readonly latest?: number;
}

function positionsIn(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);
}

function Row({ strip, alignment: { shift, marks }, from, to, latest }: RowProps): JSX.Element {
  const start = Math.max(from, shift);
  return (
    <div class="row" style={{ "--shift": start - from }}>
      {positionsIn(start, Math.min(to, shift + strip.symbols.length)).map((position) => {
        const mark = marks.findLast((other) => other.position === position);
        const state = mark ? `${mark.equal ? "equal" : "unequal"}${mark.order === latest ? " latest" : ""}` : "";
        return <span class={`cell ${state}`}>{glyphOf(strip.symbols[position - shift])}</span>;
      })}
    </div>
  );
}

export function Sliding({ panel: { fixed, sliding, alignments }, compared, isFresh }: Props): JSX.Element {
  const begun = alignments.filter(({ marks }) => marks[0].order < compared).slice(-MOST_ALIGNMENTS);
  const rows = begun
    .map(({ shift, marks }) => ({ shift, marks: marks.filter(({ order }) => order < compared) }))
    .reverse();
  const { position = 0 } = rows.at(0)?.marks.at(-1) ?? {};
  const overhang = alignments.reduce((least, { shift }) => Math.min(least, shift), 0);
  const from = Math.max(overhang, Math.floor(position / STRETCH) * STRETCH - STRETCH / 3);
  const to = from + 2 * STRETCH;
  const scroller = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const box = scroller.current!;
    const cell = box.querySelector<HTMLElement>(".here")!;
    const isHidden =
      cell.offsetLeft < box.scrollLeft || cell.offsetLeft + cell.offsetWidth > box.scrollLeft + box.clientWidth;
    if (isHidden) box.scrollLeft = cell.offsetLeft - box.clientWidth / 2;
  }, [position]);

  const shown = positionsIn(Math.max(0, from), Math.min(to, fixed.symbols.length));
  const indent = { "--shift": shown[0] - from };
  const earlier = Math.min(alignments.length, MOST_ALIGNMENTS) - 1;
  const title = sliding ? `${sliding.name} under ${sliding.name === fixed.name ? "itself" : fixed.name}` : fixed.name;
  return (
    <figure class="sliding">
      <figcaption>{title}</figcaption>
      <div ref={scroller} class="strips" style={{ "--earlier": earlier }} tabIndex={0}>
        <div class="row indices" style={indent}>
          {shown.map((at) => (
            <span class={at === position ? "cell here" : "cell"}>{fixed.low + at}</span>
          ))}
        </div>
        <div class="row fixed" style={indent}>
          {shown.map((at) => (
            <span class="cell">{glyphOf(fixed.symbols[at])}</span>
          ))}
        </div>
        {(rows.length > 0 ? rows : [{ shift: alignments[0].shift, marks: [] }]).map((alignment) => (
          <Row strip={sliding ?? fixed} {...{ alignment, from, to }} latest={isFresh ? compared - 1 : undefined} />
        ))}
      </div>
    </figure>
  );
}
