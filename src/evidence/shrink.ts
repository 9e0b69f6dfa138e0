/** Makes a failing input as small as it can be while it still fails. */
import type { Input, Program } from "../syntax/tree.js";
import { type Draft, type Sample, admit, codePointsOf, draftOf, sampleOf } from "./draft.js";
import { magnitude } from "./evaluate.js";
import { samplesFor } from "./samples.js";

const LETTERS = codePointsOf("abcdefgh");

/** `fails` is called at most `attempts` times in each of three stages. */
export function shrink(program: Program, sample: Sample, fails: (sample: Sample) => boolean, attempts = 2000): Sample {
  const simplest = simplify(program, sample, fails, attempts);
  // Small changes can get stuck beside a shorter input of another shape, so the shorter ones are tried in order.
  const lengthOf = (input: Sample): number => draftOf(program, input).flat().length;
  if (lengthOf(simplest) <= program.inputs.length + 1) return simplest;
  const shorter = samplesFor(program, { effort: "thorough" }).filter((input) => lengthOf(input) < lengthOf(simplest));
  const other = shorter.slice(0, attempts).find(fails);
  return other ? simplify(program, other, fails, attempts) : simplest;
}

function simplify(program: Program, sample: Sample, fails: (sample: Sample) => boolean, attempts: number): Sample {
  let best = draftOf(program, sample);
  const tried = new Set<string>([best.join(";")]);
  const improve = (): Draft | undefined => {
    for (const candidate of simplerDrafts(program.inputs, best)) {
      const draft = admit(program, candidate);
      if (!draft || tried.has(draft.join(";")) || draft.flat().length > best.flat().length) continue;
      if (tried.add(draft.join(";")).size > attempts + 1) return undefined;
      if (fails(sampleOf(program, draft))) return draft;
    }
    return undefined;
  };
  for (let next = improve(); next; next = improve()) best = next;
  return sampleOf(program, best);
}

function simplerValues(input: Input, value: bigint): bigint[] {
  if (input.type === "symbol") return LETTERS.includes(value) ? LETTERS.filter((letter) => letter < value) : LETTERS;
  const values = value < 0n ? [0n, -value] : value > 1n ? [0n, 1n] : [];
  for (let step = value; magnitude(step) > 0n; step /= 2n) values.push(value - step);
  return values;
}

function* simplerDrafts(inputs: readonly Input[], draft: Draft): Generator<Draft> {
  for (const [i, list] of draft.entries()) {
    for (let width = inputs[i].range ? list.length : 0; width > 0; width >>= 1) {
      for (let at = 0; at + width <= list.length; at += width) {
        yield draft.with(i, list.toSpliced(at, width));
        // Arrays that share a size, or that match each other, can only lose entries together.
        yield draft.map((other, j) => (inputs[j].range ? other.toSpliced(at, width) : other));
      }
    }
  }
  for (const [i, list] of draft.entries()) {
    for (const value of new Set(list)) {
      for (const simpler of simplerValues(inputs[i], value)) {
        yield draft.map((other, j) =>
          other.map((v) => (v === value && inputs[j].type === inputs[i].type ? simpler : v)),
        );
      }
    }
    for (const [at, value] of list.entries()) {
      for (const simpler of simplerValues(inputs[i], value)) yield draft.with(i, list.with(at, simpler));
    }
  }
}
