/** What all the passes of one specialization share. */
import { assertion } from "../../syntax/build.js";
import type * as T from "../../syntax/tree.js";
import { possibleSymbols } from "./alphabet.js";
import { Caution, type Limits } from "./caution.js";
import { type Fixed, type Header, remainingHeader } from "./fixed.js";
import type { Literal } from "./fold.js";
import type { Flowchart } from "./source/flowchart.js";
import { type Relevance, relevanceOf } from "./source/relevance.js";
import { flowchartOf } from "./source/statements.js";
import { Usage } from "./source/usage.js";

export interface Task {
  readonly program: T.Program;
  readonly fixed: Fixed;
  readonly header: Header;
  /** Every value that an unknown symbol may have, if there is an alphabet. */
  readonly symbols?: readonly Literal[];
  readonly chart: Flowchart;
  readonly usage: Usage;
  readonly relevance: Relevance;
  /** A variable that takes more values than this at one point is taken to grow without bound. */
  readonly mostValues: number;
  readonly caution: Caution;
  /** The results of the calls that have been run to their end, so that none is run twice. */
  readonly answers: Map<string, readonly Literal[]>;
}

/** A variable that the given values bound, such as a position in a pattern, has about as many values as they are large. */
function sizeOf({ scalars, arrays }: Fixed): number {
  const lengths = [...arrays.values()].map(({ entries }) => entries.length);
  const numbers = [...scalars.values()].map(({ kind, value }) => (kind === "integer" ? Math.abs(Number(value)) : 0));
  return [...lengths, Math.min(Math.max(0, ...numbers), 200)].reduce((a, b) => a + b);
}

export function taskOf(
  program: T.Program,
  fixed: Fixed,
  alphabet: readonly number[] | undefined,
  limits: Limits,
): Task {
  const header = remainingHeader(program, fixed);
  const chart = flowchartOf({ ...program, body: [...header.demands.map(assertion), ...program.body] });
  const given = [...fixed.scalars.values(), ...[...fixed.arrays.values()].flatMap(({ entries }) => entries)];
  return {
    program,
    fixed,
    header,
    symbols: alphabet && possibleSymbols([...program.body, ...given], alphabet),
    chart,
    usage: new Usage(chart),
    relevance: relevanceOf(chart, new Set([...fixed.scalars.keys(), ...fixed.arrays.keys()])),
    mostValues: 32 + 2 * sizeOf(fixed),
    caution: new Caution(limits),
    answers: new Map(),
  };
}
