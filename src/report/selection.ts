/** A choice of steps, as in `0,3-5,last`. */
import { type Derivation, lastStep, type Step } from "../derive/derivation.js";
import { InputError } from "../syntax/errors.js";

type End = number | "last";

const RANGE = /^(\d+|last)(?:\s*(-|–|\.\.)\s*(\d+|last)?)?$/i;
const endOf = (word = "last"): End => (/\d/.test(word) ? Number(word) : "last");

export function parseSelection(text: string): (readonly [End, End])[] {
  return text.split(",").map((part) => {
    const [, first, dash, last] = RANGE.exec(part.trim()) ?? [];
    const [from, to] = [endOf(first), endOf(dash ? last : first)];
    if (first !== undefined && (to === "last" || (from !== "last" && from <= to))) return [from, to];
    const hint = "list numbers and rising ranges, as in 0,3-5,last";
    throw new InputError(`\`${part.trim()}\` is no step and no range of steps`, undefined, hint);
  });
}

/** In the derivation's order. One that was refused has fewer steps than were planned, so that is no error. */
export function selectSteps(derivation: Derivation, selection?: string): readonly Step[] {
  if (selection === undefined) return derivation.steps;
  const last = lastStep(derivation).number;
  const ranges = parseSelection(selection).map((ends) => ends.map((end) => (end === "last" ? last : end)));
  const beyond = ranges.flat().find((number) => number > last);
  if (beyond !== undefined && !derivation.refused) {
    throw new InputError(`there is no step ${beyond}: the last is step ${last}`);
  }
  return derivation.steps.filter(({ number }) => ranges.some(([from, to]) => from <= number && number <= to));
}
