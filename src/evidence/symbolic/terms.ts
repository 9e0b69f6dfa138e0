/** SMT-LIB terms as text, with constants folded so that dead paths are seen without a solver. */
import type { ArithmeticOperator, Comparator, ScalarType } from "../../syntax/tree.js";
import { euclideanMod, related } from "../evaluate.js";

export type Term = string;
export type Sort = string;

export const TRUE = "true";
export const FALSE = "false";

/** Symbols are their code points. */
export const sortOf = (type: ScalarType): Sort => (type === "boolean" ? "Bool" : "Int");
export const zeroOf = (type: ScalarType): Term => (type === "boolean" ? FALSE : "0");
export const arraySort = (entry: Sort, dimensions = 1): Sort =>
  dimensions === 0 ? entry : `(Array Int ${arraySort(entry, dimensions - 1)})`;

export function numeral(value: bigint | number): Term {
  return value < 0 ? `(- ${-value})` : String(value);
}

export function constantOf(term: Term): bigint | undefined {
  const match = /^(?:(\d+)|\(- (\d+)\))$/.exec(term);
  return match ? (match[1] ? BigInt(match[1]) : -BigInt(match[2])) : undefined;
}

export const isAtom = (term: Term): boolean => !term.startsWith("(") || constantOf(term) !== undefined;
export const isQuantified = (term: Term): boolean => term.includes("(forall ") || term.includes("(exists ");
export const apply = (head: string, args: readonly Term[]): Term =>
  args.length === 0 ? head : `(${head} ${args.join(" ")})`;

function connect(operator: string, unit: Term, zero: Term, terms: readonly Term[]): Term {
  const kept = [...new Set(terms)].filter((term) => term !== unit);
  if (kept.includes(zero)) return zero;
  return kept.length > 1 ? apply(operator, kept) : (kept[0] ?? unit);
}

export const and = (...terms: Term[]): Term => connect("and", TRUE, FALSE, terms);
export const or = (...terms: Term[]): Term => connect("or", FALSE, TRUE, terms);

export function not(term: Term): Term {
  if (term === TRUE || term === FALSE) return term === TRUE ? FALSE : TRUE;
  return term.startsWith("(not ") ? term.slice(5, -1) : `(not ${term})`;
}

export function implies(premise: Term, conclusion: Term): Term {
  if (premise === FALSE || conclusion === TRUE || premise === conclusion) return TRUE;
  if (conclusion === FALSE) return not(premise);
  return premise === TRUE ? conclusion : `(=> ${premise} ${conclusion})`;
}

export function ite(test: Term, consequent: Term, alternative: Term): Term {
  if (test === TRUE || consequent === alternative) return consequent;
  return test === FALSE ? alternative : `(ite ${test} ${consequent} ${alternative})`;
}

const RELATIONS = { "=": "=", "<": "<", "≤": "<=", ">": ">", "≥": ">=" } as const;

export function relate(left: Term, operator: Comparator, right: Term): Term {
  if (operator === "≠") return not(relate(left, "=", right));
  const [a, b] = left === right ? [0n, 0n] : [constantOf(left), constantOf(right)];
  if (a !== undefined && b !== undefined) return related(a, operator, b) ? TRUE : FALSE;
  return `(${RELATIONS[operator]} ${left} ${right})`;
}

export const equal = (left: Term, right: Term): Term => relate(left, "=", right);
export const within = (low: Term, value: Term, high: Term): Term =>
  and(relate(low, "≤", value), relate(value, "≤", high));

/** Folding stops at this many digits, so that repeated squaring stays symbolic. */
const LONGEST_CONSTANT = 200;

export function arithmetic(left: Term, operator: ArithmeticOperator, right: Term): Term {
  const [a, b] = [constantOf(left), constantOf(right)];
  if (a !== undefined && b !== undefined && left.length + right.length < LONGEST_CONSTANT) {
    if (operator === "+" || operator === "-") return numeral(operator === "+" ? a + b : a - b);
    if (operator === "*") return numeral(a * b);
    if (b !== 0n) return numeral(operator === "mod" ? euclideanMod(a, b) : (a - euclideanMod(a, b)) / b);
  }
  if (b === 0n && (operator === "+" || operator === "-")) return left;
  return a === 0n && operator === "+" ? right : `(${operator} ${left} ${right})`;
}

export const plus = (left: Term, right: Term): Term => arithmetic(left, "+", right);
export const minus = (left: Term, right: Term): Term => arithmetic(left, "-", right);

export function builtin(name: "min" | "max" | "abs", args: readonly Term[]): Term {
  if (name === "abs") return `(abs ${args[0]})`;
  // A `let` keeps a long list of arguments from doubling the text at each one.
  const test = name === "min" ? "<=" : ">=";
  return args.reduce((a, b) =>
    isAtom(a) && isAtom(b)
      ? ite(relate(a, name === "min" ? "≤" : "≥", b), a, b)
      : `(let ((a ${a}) (b ${b})) (ite (${test} a b) a b))`,
  );
}

export const select = (array: Term, indices: readonly Term[]): Term =>
  indices.reduce((row, index) => `(select ${row} ${index})`, array);

export function store(array: Term, [index, ...rest]: readonly Term[], value: Term): Term {
  return `(store ${array} ${index} ${rest.length === 0 ? value : store(select(array, [index]), rest, value)})`;
}

export function constantArray(entry: Sort, dimensions: number, value: Term): Term {
  if (dimensions === 0) return value;
  return `((as const ${arraySort(entry, dimensions)}) ${constantArray(entry, dimensions - 1, value)})`;
}

export interface BoundVariable {
  readonly name: Term;
  readonly sort: Sort;
}

/** Each pattern lists the terms that together trigger an instance. */
export function forall(variables: readonly BoundVariable[], body: Term, ...patterns: (readonly Term[])[]): Term {
  if (variables.length === 0 || body === TRUE) return body;
  const triggers = patterns.map((terms) => ` :pattern (${terms.join(" ")})`).join("");
  return `(forall (${binders(variables)}) ${triggers ? `(! ${body}${triggers})` : body})`;
}

export const exists = (variable: BoundVariable, body: Term): Term =>
  body === FALSE ? FALSE : `(exists (${binders([variable])}) ${body})`;

const binders = (variables: readonly BoundVariable[]): string =>
  variables.map(({ name, sort }) => `(${name} ${sort})`).join(" ");

/** Every symbol that a script declares has the form `hint.number`. */
const SYMBOL = /[A-Za-z]\w*\.\d+/g;

export const symbolsIn = (term: Term): readonly string[] => term.match(SYMBOL) ?? [];
export const mentions = (term: Term, symbol: string): boolean => symbolsIn(term).includes(symbol);
export const replaceSymbols = (term: Term, change: (symbol: string) => Term): Term => term.replaceAll(SYMBOL, change);
