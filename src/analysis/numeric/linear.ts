/** Linear forms over unknown integers, called atoms. Coefficients stay small, so that arithmetic on them is exact. */

export interface Linear {
  /** In increasing order. */
  readonly atoms: readonly number[];
  readonly factors: readonly number[];
  readonly constant: number;
}

const LARGEST_CONSTANT = 2 ** 40;
const LARGEST_FACTOR = 2 ** 11;

let lastAtom = 0;

export const constant = (value: number): Linear => ({ atoms: [], factors: [], constant: value });
export const atom = (id: number): Linear => ({ atoms: [id], factors: [1], constant: 0 });
export const unknown = (): Linear => atom(++lastAtom);
export const ZERO = constant(0);

export const isConstant = (form: Linear): boolean => form.atoms.length === 0;

/** One more operation on small forms is exact; its result must be checked again. */
export function isSmall(form: Linear): boolean {
  return Math.abs(form.constant) <= LARGEST_CONSTANT && form.factors.every((f) => Math.abs(f) <= LARGEST_FACTOR);
}

/** a + factor · b */
export function add(a: Linear, b: Linear, factor = 1): Linear {
  if (isConstant(b)) return shift(a, factor * b.constant);
  const atoms: number[] = [];
  const factors: number[] = [];
  for (let i = 0, j = 0; i < a.atoms.length || j < b.atoms.length;) {
    const id = j === b.atoms.length || (i < a.atoms.length && a.atoms[i] <= b.atoms[j]) ? a.atoms[i] : b.atoms[j];
    let sum = 0;
    if (i < a.atoms.length && a.atoms[i] === id) sum += a.factors[i++];
    if (j < b.atoms.length && b.atoms[j] === id) sum += factor * b.factors[j++];
    if (sum !== 0) {
      atoms.push(id);
      factors.push(sum);
    }
  }
  return { atoms, factors, constant: a.constant + factor * b.constant };
}

export const subtract = (a: Linear, b: Linear): Linear => add(a, b, -1);
export const scale = (form: Linear, factor: number): Linear => add(ZERO, form, factor);
export const negate = (form: Linear): Linear => scale(form, -1);

export function shift(form: Linear, by: number): Linear {
  return by === 0 ? form : { atoms: form.atoms, factors: form.factors, constant: form.constant + by };
}

/** Puts `values[i]` for atom i; undefined if one is missing. */
export function instantiate(form: Linear, values: readonly (Linear | undefined)[]): Linear | undefined {
  let sum = constant(form.constant);
  for (let i = 0; i < form.atoms.length; i++) {
    const value = values[form.atoms[i]];
    if (!value) return undefined;
    sum = add(sum, value, form.factors[i]);
    if (!isSmall(sum)) return undefined;
  }
  return sum;
}

export const directionOf = (form: Linear): string => `${form.atoms.join()}*${form.factors.join()}`;
export const keyOf = (form: Linear): string => `${directionOf(form)}+${form.constant}`;

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

/** The tightest statement of `form ≤ 0` over the integers. */
export function tighten(form: Linear): Linear {
  const divisor = form.factors.reduce(gcd, 0);
  if (divisor <= 1) return form;
  const factors = form.factors.map((factor) => factor / divisor);
  return { atoms: form.atoms, factors, constant: Math.ceil(form.constant / divisor) };
}
