/** An alphabet: the `requires` that records it, and the symbols that a run can then hold. */
import * as build from "../../syntax/build.js";
import { freshName } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import { type Code, findAll } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import type { Literal } from "./fold.js";

const symbolOf = (value: number): Literal => ({ kind: "symbol", value });

/** A run of at least this many neighbouring symbols is written as a range. */
const SHORTEST_RANGE = 4;

function membership(symbol: T.Expression, alphabet: readonly number[]): T.Expression {
  const runs: number[][] = [];
  for (const point of alphabet.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.at(-1) === point - 1) runs.at(-1)!.push(point);
    else runs.push([point]);
  }
  return anyOf(
    runs.flatMap((run) =>
      run.length < SHORTEST_RANGE
        ? run.map((point) => build.compare(symbol, "=", symbolOf(point)))
        : build.between(symbolOf(run[0]), symbol, symbolOf(run.at(-1)!)),
    ),
  );
}

/** Each `or` of a chain is a level of the tree, and those are limited. */
function anyOf(tests: readonly T.Expression[]): T.Expression {
  if (tests.length <= 200) return build.disjunction(tests);
  const half = tests.length >> 1;
  return build.binary(anyOf(tests.slice(0, half)), "or", anyOf(tests.slice(half)));
}

function demandOn({ name, range }: T.Input, alphabet: readonly number[]): T.Expression {
  if (!range) return membership(build.variable(name), alphabet);
  const i = freshName(name === "i" ? "j" : "i");
  const body = membership(build.index(name, [build.variable(i)]), alphabet);
  return { kind: "quantifier", quantifier: "all", name: i, low: range.low, high: range.high, body };
}

/** The program for inputs that have only symbols of the alphabet. */
export function requiringAlphabet(program: T.Program, alphabet: readonly number[]): T.Program {
  const requires = program.contracts.filter(({ role }) => role === "requires");
  const stated = new Set(requires.map(({ claim }) => printCode(claim)));
  const added = program.inputs
    .filter(({ type }) => type === "symbol")
    .map((input): T.Contract => ({ kind: "contract", role: "requires", claim: demandOn(input, alphabet) }))
    .filter(({ claim }) => !stated.has(printCode(claim)));
  return {
    ...program,
    contracts: [...requires, ...added, ...program.contracts.filter((own) => !requires.includes(own))],
  };
}

/** No operation makes a new symbol, so there are just those of the alphabet and those that stand in the code. */
export function possibleSymbols(code: Code, alphabet: readonly number[]): Literal[] {
  return [...new Set([...alphabet, ...findAll(code, "symbol").map(({ value }) => value)])].map(symbolOf);
}
