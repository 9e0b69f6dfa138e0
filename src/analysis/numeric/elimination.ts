/** Fourier–Motzkin elimination, for the few questions that are not about a difference of two atoms. */
import { type Linear, add, atom, directionOf, isConstant, isSmall, scale, subtract, tighten } from "./linear.js";

const OBJECTIVE = -1;
/** Dropping inequalities beyond this can only weaken the bound. */
const MOST_INEQUALITIES = 60;

function factorOf(form: Linear, id: number): number {
  const position = form.atoms.indexOf(id);
  return position < 0 ? 0 : form.factors[position];
}

/**
 * An upper bound of `form` where every given form is ≤ 0. No two of `closed` need be combined: they already hold their
 * own consequences.
 */
export function upperBound(
  form: Linear,
  atoms: readonly number[],
  general: readonly Linear[],
  closed: readonly Linear[],
): number {
  let open = [subtract(atom(OBJECTIVE), form), ...general];
  const remaining = new Set(atoms);
  while (remaining.size > 0) {
    const uses = (id: number): number => open.filter((row) => row.atoms.includes(id)).length;
    const id = [...remaining].reduce((best, other) => (uses(other) < uses(best) ? other : best));
    remaining.delete(id);
    const next = new Map<string, Linear>();
    const keep = (row: Linear): void => {
      const direction = directionOf(row);
      if ((next.get(direction)?.constant ?? -Infinity) < row.constant) next.set(direction, row);
    };
    open.forEach((row, position) => {
      const factor = factorOf(row, id);
      if (factor === 0) return keep(row);
      for (const other of [...open.slice(position + 1), ...closed]) {
        const opposite = factorOf(other, id);
        if (opposite * factor >= 0) continue;
        const sum = add(scale(row, Math.abs(opposite)), other, Math.abs(factor));
        if (isSmall(sum)) keep(tighten(sum));
      }
    });
    open = [...next.values()];
    if (open.some((row) => isConstant(row) && row.constant > 0)) return -Infinity;
    if (open.length > MOST_INEQUALITIES) {
      open = open.toSorted((a, b) => a.atoms.length - b.atoms.length).slice(0, MOST_INEQUALITIES);
    }
    closed = closed.filter((row) => !row.atoms.includes(id));
  }
  const bounds = open.filter((row) => factorOf(row, OBJECTIVE) > 0);
  return Math.min(...bounds.map((row) => Math.floor(-row.constant / row.factors[0])));
}
