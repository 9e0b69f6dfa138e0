/**
 * A conjunction of linear inequalities and disequalities. Bounds on differences of two atoms, nearly all that programs
 * need, are kept closed in a matrix, where a question is one look-up.
 */
import { upperBound } from "./elimination.js";
import { type Linear, ZERO, atom, isConstant, isSmall, keyOf, negate, shift, subtract, tighten } from "./linear.js";

/** Stands for the number 0 in the matrix. */
const ORIGIN = 0;
const MOST_ATOMS_TO_ELIMINATE = 8;
/** With more, a new inequality is forgotten; this also keeps the sums in the matrix exact. */
const MOST_ATOMS = 120;

/** The atoms x and y of a form x - y + c, either of which may be the origin. */
function asDifference({ atoms, factors }: Linear): [number, number] | undefined {
  if (atoms.length > 2 || Math.abs(factors[0]) !== 1) return undefined;
  if (atoms.length === 2 && factors[1] !== -factors[0]) return undefined;
  const other = atoms.length === 2 ? atoms[1] : ORIGIN;
  return factors[0] === 1 ? [atoms[0], other] : [other, atoms[0]];
}

export class Constraints {
  static readonly NONE = new Constraints();
  static readonly CONTRADICTION = new Constraints();
  /** A measure of the work done, which does not depend on the machine. */
  static effort = 0;

  private readonly depth: number;
  private readonly atoms: number[];
  /** `matrix[i][j]` bounds `atoms[i] - atoms[j]` from above. */
  private readonly matrix: number[][];
  private general: readonly Linear[];
  private nonZero: readonly Linear[];
  private answers: Map<string, number> | undefined;

  private constructor(private readonly parent?: Constraints) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.atoms = parent?.atoms.slice() ?? [ORIGIN];
    this.matrix = parent?.matrix.map((row) => row.slice()) ?? [[0]];
    this.general = parent?.general ?? [];
    this.nonZero = parent?.nonZero ?? [];
  }

  upper(form: Linear): number {
    if (this === Constraints.CONTRADICTION) return -Infinity;
    if (isConstant(form)) return form.constant;
    const difference = asDifference(form);
    if (difference && !this.general.some((row) => row.atoms.some((id) => difference.includes(id)))) {
      return this.lookUp(difference[0], difference[1]) + form.constant;
    }
    if (!isSmall(form)) return Infinity;
    const key = keyOf(form);
    let answer = this.answers?.get(key);
    if (answer === undefined) (this.answers ??= new Map()).set(key, (answer = this.eliminate(form)));
    return answer;
  }

  lower(form: Linear): number {
    return -this.upper(negate(form));
  }

  /** These constraints and `form ≤ 0` for each form. */
  atMostZero(forms: readonly Linear[]): Constraints {
    let result: Constraints | undefined;
    for (const form of forms) {
      if (!isSmall(form) || (result ?? this).upper(form) <= 0) continue;
      if (!(result ??= new Constraints(this)).insert(tighten(form))) return Constraints.CONTRADICTION;
    }
    return result ? result.sharpened() : this;
  }

  notZero(form: Linear): Constraints {
    if (!isSmall(form) || this.upper(form) < 0 || this.lower(form) > 0) return this;
    const result = new Constraints(this);
    result.nonZero = [...this.nonZero, form];
    return result.sharpened();
  }

  /** The latest constraints from which both were made. */
  static common(a: Constraints, b: Constraints): Constraints {
    while (a !== b) [a, b] = a.depth >= b.depth ? [a.parent!, b] : [a, b.parent!];
    return a;
  }

  /** A form that is at most 0 and is not 0 is at most -1. */
  private sharpened(): Constraints {
    for (let again = true; again;) {
      again = false;
      for (const form of this.nonZero) {
        const side = this.upper(form) <= 0 ? form : this.lower(form) >= 0 ? negate(form) : undefined;
        if (!side) continue;
        this.nonZero = this.nonZero.filter((other) => other !== form);
        if (!this.insert(tighten(shift(side, 1)))) return Constraints.CONTRADICTION;
        again = true;
      }
    }
    return this;
  }

  private lookUp(x: number, y: number): number {
    const [i, j] = [this.atoms.indexOf(x), this.atoms.indexOf(y)];
    return i < 0 || j < 0 ? Infinity : this.matrix[i][j];
  }

  private positionOf(id: number): number {
    const position = this.atoms.indexOf(id);
    if (position >= 0) return position;
    for (const row of this.matrix) row.push(Infinity);
    this.matrix.push([...this.atoms.map(() => Infinity), 0]);
    return this.atoms.push(id) - 1;
  }

  /** Changes constraints that nobody else has seen yet. False at a contradiction. */
  private insert(form: Linear): boolean {
    if (this.lower(form) > 0) return false;
    this.answers = undefined;
    if (isConstant(form) || this.atoms.length > MOST_ATOMS) return true;
    const difference = asDifference(form);
    if (!difference) {
      this.general = [...this.general, form];
      return true;
    }
    const [x, y] = [this.positionOf(difference[0]), this.positionOf(difference[1])];
    const fromY = this.matrix[y];
    for (const row of this.matrix) {
      const toY = row[x] - form.constant;
      if (toY < row[y]) for (let j = 0; j < row.length; j++) row[j] = Math.min(row[j], toY + fromY[j]);
    }
    Constraints.effort += this.atoms.length;
    return this.matrix[x][x] >= 0;
  }

  private eliminate(form: Linear): number {
    const isMentioned = (id: number): boolean =>
      this.atoms.includes(id) || this.general.some((row) => row.atoms.includes(id));
    if (!form.atoms.every(isMentioned)) return Infinity;
    const atoms = new Set(form.atoms);
    const general: Linear[] = [];
    const touches = (row: Linear): number => (row.atoms.some((id) => form.atoms.includes(id)) ? 1 : 0);
    for (const row of this.general.toReversed().toSorted((a, b) => touches(b) - touches(a))) {
      if (new Set([...atoms, ...row.atoms]).size > MOST_ATOMS_TO_ELIMINATE) continue;
      general.push(row);
      for (const id of row.atoms) atoms.add(id);
    }
    const closed: Linear[] = [];
    const formOf = (id: number): Linear => (id === ORIGIN ? ZERO : atom(id));
    for (const x of [ORIGIN, ...atoms]) {
      for (const y of [ORIGIN, ...atoms]) {
        const bound = x === y ? Infinity : this.lookUp(x, y);
        const row = bound === Infinity ? undefined : shift(subtract(formOf(x), formOf(y)), -bound);
        if (row && isSmall(row)) closed.push(row);
      }
    }
    Constraints.effort += (general.length + 1) * (closed.length + atoms.size) * 4;
    const difference = asDifference(form);
    const direct = difference ? this.lookUp(difference[0], difference[1]) + form.constant : Infinity;
    return Math.min(direct, upperBound(form, [...atoms], general, closed));
  }
}
