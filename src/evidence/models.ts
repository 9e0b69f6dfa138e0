/** Inputs read from the solver's models, and the bounded search that asks for them. Only a run confirms one. */
import type { Program } from "../syntax/tree.js";
import { type Sample, admit, codePointsOf, isCodePoint, sampleOf } from "./draft.js";
import { LONGEST_RANGE } from "./evaluate.js";
import { NO_GUESSES } from "./inference/guesses.js";
import { unlessUnsupported } from "./prove.js";
import { Questions } from "./questions.js";
import type { Solver } from "./solver.js";
import { lengthOf } from "./symbolic/execute.js";
import type { Machine, Policy } from "./symbolic/machine.js";
import { type Goal, Unsupported } from "./symbolic/script.js";
import type { Cells } from "./symbolic/state.js";
import * as S from "./symbolic/terms.js";
import { FALSE, type Term } from "./symbolic/terms.js";

interface InputReader {
  readonly terms: readonly Term[];
  /** That the terms say all there is to say about the input. */
  readonly isComplete: Term;
  /** The input, unless it is illegal. Entries past those that were read repeat the earlier ones. */
  read(values: readonly bigint[]): Sample[];
}

const [LETTER] = codePointsOf("a");

export function inputsIn(program: Program, cells: Cells, longest: number): InputReader {
  const groups = program.inputs.map(({ name, type, range }) => {
    const cell = cells.get(name)!;
    const entryAt = (i: number): Term => S.select(cell.parts[0], [S.plus(cell.extents[0]![0], S.numeral(i))]);
    const entries = range ? Array.from({ length: longest }, (_, i) => entryAt(i)) : [cell.parts[0]];
    return { isSymbol: type === "symbol", length: range ? lengthOf(cell) : "1", entries };
  });
  const limits = groups.flatMap(({ isSymbol, length, entries }) => [
    S.relate(length, "≤", S.numeral(longest)),
    ...(isSymbol ? entries.slice(0, 40).map((entry) => S.within("1", entry, S.numeral(0x10ffff))) : []),
  ]);
  const read = (values: readonly bigint[]): Sample[] => {
    const rest = [...values];
    const draft = groups.map(({ isSymbol, entries }) => {
      const [length, ...stock] = rest.splice(0, entries.length + 1);
      const legal = stock.map((value) => (isSymbol && !isCodePoint(value) ? LETTER : value));
      return Array.from({ length: length > LONGEST_RANGE ? 0 : Number(length) }, (_, i) => legal[i % legal.length]);
    });
    const admitted = admit(program, draft);
    return admitted ? [sampleOf(program, admitted)] : [];
  };
  return { terms: groups.flatMap(({ length, entries }) => [length, ...entries]), isComplete: S.and(...limits), read };
}

/** How often loops are unrolled, and how long arrays may be. */
const ROUNDS = [
  [2, 6],
  [2, 1200],
  [5, 10],
  [12, 16],
  [40, 48],
] as const;

const ENDLESS_AFTER = 5;
/** In characters of SMT-LIB. Past this the solver spends its whole allowance on reading. */
const LARGEST_SEARCH = 150_000;
const ATTEMPT = { resources: 600_000, patternsOnly: true };

/**
 * Asks for inputs on which a goal of the unrolled run fails, or on which it has not ended, until `confirm` makes
 * something of one.
 */
export function boundedSearch<Found>(
  run: (policy: Policy) => { readonly m: Machine; readonly inputs: Cells },
  header: Program,
  solver: Solver,
  confirm: (input: Sample) => Found | undefined,
): Found | undefined {
  const questions = new Questions(solver);
  for (const [unroll, longest] of ROUNDS) {
    if (longest > 1000 && !header.inputs.some(({ range }) => range)) continue;
    const unrolled = unlessUnsupported(() =>
      run({ annotations: "ignored", claims: "all", guesses: NO_GUESSES, unroll }),
    );
    if (unrolled instanceof Unsupported || unrolled.m.script.size > LARGEST_SEARCH) return undefined;
    const { m, inputs } = unrolled;
    const reader = inputsIn(header, inputs, longest);
    const overruns = m.overruns.map((reach): Goal => ({ facts: m.script.facts, reach, claim: FALSE }));
    // A loop that never ends overruns every bound, so one bound is enough to ask about.
    for (const goals of unroll === ENDLESS_AFTER ? [m.goals, overruns] : [m.goals]) {
      const bounded = goals.map((goal) => ({
        ...goal,
        reach: S.and(goal.reach, m.script.name("small", "Bool", reader.isComplete)),
      }));
      const title = `nothing ${goals === overruns ? "runs longer than" : "goes wrong within"} ${unroll} iterations`;
      const reply = questions.ask(m.script, title, bounded, ATTEMPT, reader.terms);
      if (reply.kind === "unknown" && goals !== overruns) return undefined;
      for (const input of reply.kind === "doubted" ? reader.read(reply.witness) : []) {
        const found = confirm(input);
        if (found) return found;
      }
    }
  }
  return undefined;
}
