/** A run's comparisons as one input sliding under another. Which is the pattern follows from the trace alone. */
import { bindInputs } from "../run/inputs.js";
import type { Inputs, TracedComparison } from "../run/outcome.js";
import type { Program } from "../syntax/tree.js";

export interface Strip {
  readonly name: string;
  /** The index of its first symbol. */
  readonly low: number;
  readonly symbols: ArrayLike<number>;
}

export interface Mark {
  /** In the fixed strip, counted from 0. */
  readonly position: number;
  readonly equal: boolean;
  /** Its place in the trace. */
  readonly order: number;
}

/** Consecutive comparisons, made while the sliding strip's first symbol stood under position `shift`. */
export interface Alignment {
  readonly shift: number;
  readonly marks: readonly Mark[];
}

/** All comparisons between two inputs, of an input with itself or, with no `sliding`, of an input with other symbols. */
export interface Panel {
  readonly fixed: Strip;
  readonly sliding?: Strip;
  readonly alignments: readonly Alignment[];
}

interface Cell {
  readonly strip: Strip;
  readonly position: number;
}

interface Entry {
  /** In the header's order, and within one input the earlier first. */
  readonly cells: readonly Cell[];
  readonly equal: boolean;
  readonly order: number;
}

/** In the order of their first comparisons. A comparison that involves no input is in none. */
export function panelsOf(program: Program, inputs: Inputs, trace: readonly TracedComparison[]): Panel[] {
  const { arrays } = bindInputs(program, inputs);
  const strips = program.inputs.flatMap(({ name }): Strip[] => {
    const array = arrays.get(name);
    return array ? [{ name, low: Number(array.low), symbols: array.entries as ArrayLike<number> }] : [];
  });
  const groups = new Map<string, Entry[]>();
  trace.forEach((comparison, order) => {
    const cells = strips.flatMap((strip) =>
      comparison.cells
        .filter(([name]) => name === strip.name)
        .map(([, index]) => ({ strip, position: index - strip.low }))
        .toSorted((a, b) => a.position - b.position),
    );
    if (cells.length === 0) return;
    const key = cells.map(({ strip }) => strip.name).join();
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push({ cells, equal: comparison.equal, order });
  });
  return [...groups.values()].map(panelOf);
}

/** The strip that slides is the one that moves to the right or, if neither does, the shorter. */
function firstSlides(entries: readonly Entry[]): boolean {
  const [first, second] = entries[0].cells;
  const drift = entries.reduce((sum, { cells }) => sum + Math.sign(cells[1].position - cells[0].position), 0);
  return (drift || second.strip.symbols.length - first.strip.symbols.length) >= 0;
}

function panelOf(entries: readonly Entry[]): Panel {
  const isPair = entries[0].cells.length === 2;
  const fixedAt = isPair && firstSlides(entries) ? 1 : 0;
  const alignments: { shift: number; marks: Mark[] }[] = [];
  for (const { cells, equal, order } of entries) {
    const { position } = cells[fixedAt];
    const current = alignments.at(-1);
    // With nothing to slide, an attempt lasts until a comparison fails.
    const shift = isPair ? position - cells[1 - fixedAt].position : 0;
    const goesOn = isPair ? current?.shift === shift : current?.marks.at(-1)!.equal;
    if (goesOn) current!.marks.push({ position, equal, order });
    else alignments.push({ shift, marks: [{ position, equal, order }] });
  }
  return { fixed: entries[0].cells[fixedAt].strip, sliding: entries[0].cells[1 - fixedAt]?.strip, alignments };
}
