/** Names for the variants of routines, which show what they were specialized to: `match_2` is `match` for j = 2. */
import { freshName, sourceName } from "../../../syntax/names.js";
import type { Procedure } from "../source/flowchart.js";
import { keyOf, type Value } from "../state.js";
import type { Unit } from "../variants.js";

const LONGEST_SUFFIX = 16;

function spell(value: Value | undefined): string | undefined {
  if (value?.kind === "reference") return sourceName(value.input);
  if (value?.kind !== "known") return undefined;
  const { literal } = value;
  if (literal.kind !== "symbol") return String(literal.value).replace("-", "minus");
  const letter = String.fromCodePoint(literal.value);
  return /^[a-z\d]$/i.test(letter) ? letter : `u${literal.value.toString(16)}`;
}

function namesOf(variants: readonly Unit[]): string[] {
  const stem = sourceName(variants[0].procedure.routine!.name);
  const states = variants.map(({ entry }) => [...entry.state.values()]);
  const differing = [...states[0].keys()].filter((i) =>
    states.some((state) => keyOf(state[i]) !== keyOf(states[0][i])),
  );
  const suffixes = states.map((state) => differing.flatMap((i) => spell(state[i]) ?? []).join("_"));
  const isTelling =
    new Set(suffixes).size === suffixes.length && suffixes.every(({ length }) => length <= LONGEST_SUFFIX);
  return suffixes
    .map((suffix, i) => (isTelling ? suffix : String(i + 1)))
    .map((suffix) => (suffix ? `${stem}_${suffix}` : stem));
}

export function routineNames(units: Iterable<Unit>): Map<Unit, string> {
  const variants = new Map<Procedure, Unit[]>();
  for (const unit of units) if (!variants.get(unit.procedure)?.push(unit)) variants.set(unit.procedure, [unit]);
  return new Map(
    [...variants.values()].flatMap((own) => namesOf(own).map((name, i) => [own[i], freshName(name)] as const)),
  );
}
