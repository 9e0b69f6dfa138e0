/**
 * Expressions with no effects as terms: specifications, the bodies of quantifiers, and definitions of functions.
 *
 * A formula holds when evaluating it neither faults nor diverges and gives true. So `F[i] < i` also says that i is
 * within F's bounds and that F[i] is set.
 */
import type { Types } from "../../syntax/types.js";
import type * as T from "../../syntax/tree.js";
import { resultKey } from "../evaluate.js";
import { countTerm } from "./counting.js";
import { type Script, Unsupported } from "./script.js";
import { type Cell, type Cells, entryIsSet, inBounds, scalarCell, withCells } from "./state.js";
import * as S from "./terms.js";
import { type BoundVariable, FALSE, TRUE, type Term } from "./terms.js";

/** Something that must be true, under the guard, for evaluation to succeed. */
export interface Need {
  readonly guard: Term;
  readonly term: Term;
  /** It bounds a linear index, so it holds throughout a range if it holds at both ends. */
  readonly isConvex?: boolean;
  /** It is sufficient, but a run can pass without it. */
  readonly isStrict?: boolean;
}

export interface Scope {
  readonly script: Script;
  readonly types: Types;
  readonly cells: Cells;
  /** Parameters and bound variables. They hide `cells`, and `old` leaves them alone. */
  readonly locals: Cells;
  readonly entry?: Cells;
  readonly bound: readonly BoundVariable[];
  /** The condition under which this part is evaluated: since `needs` was opened, and in all. */
  readonly guard: Term;
  readonly path: Term;
  readonly needs: Need[];
  /** The values of a call; adds its own needs. */
  readonly call: (call: T.Call, args: readonly Cell[], scope: Scope) => readonly Term[];
}

export function need(scope: Scope, term: Term, traits: Pick<Need, "isConvex" | "isStrict"> = {}): void {
  if (term !== TRUE) scope.needs.push({ guard: scope.guard, term, ...traits });
}

export const allMet = (needs: readonly Need[]): Term =>
  S.and(...needs.map(({ guard, term }) => S.implies(guard, term)));

export const under = (scope: Scope, test: Term): Scope => ({
  ...scope,
  guard: S.and(scope.guard, test),
  path: S.and(scope.path, test),
});

function cellIn(scope: Scope, name: string, at: T.Node): Cell {
  const cell = scope.locals.get(name) ?? scope.cells.get(name);
  if (!cell) throw new Unsupported("this is used before it exists", at.span);
  return cell;
}

/** An argument: a whole array, or the value of an expression. */
export function operand(e: T.Expression, scope: Scope): Cell {
  const isWhole = e.kind === "variable" || (e.kind === "result" && e.indices.length === 0);
  const whole = isWhole ? cellIn(scope, e.kind === "variable" ? e.name : resultKey(1), e) : undefined;
  return whole?.kind === "array" ? whole : scalarCell(scope.types.ofExpression(e), termOf(e, scope));
}

export const valuesOfCall = (call: T.Call, scope: Scope): readonly Term[] =>
  scope.call(
    call,
    call.args.map((arg) => operand(arg, scope)),
    scope,
  );

export function termOf(e: T.Expression, scope: Scope): Term {
  switch (e.kind) {
    case "integer":
    case "symbol":
      return S.numeral(e.value);
    case "boolean":
      return String(e.value);
    case "variable":
      return read(cellIn(scope, e.name, e), [], e, scope);
    case "index":
      return read(cellIn(scope, e.name, e), e.indices, e, scope);
    case "result":
      return resultTerm(e, scope);
    case "call":
      return valuesOfCall(e, scope)[0];
    case "builtin":
      if (e.builtin === "old") return termOf(e.args[0], { ...scope, cells: scope.entry ?? scope.cells });
      return S.builtin(
        e.builtin,
        e.args.map((arg) => termOf(arg, scope)),
      );
    case "unary":
      return e.operator === "not" ? S.not(termOf(e.operand, scope)) : S.minus("0", termOf(e.operand, scope));
    case "binary": {
      const left = termOf(e.left, scope);
      if (e.operator === "and") return S.and(left, termOf(e.right, under(scope, left)));
      if (e.operator === "or") return S.or(left, termOf(e.right, under(scope, S.not(left))));
      if (e.operator === "implies") return S.implies(left, termOf(e.right, under(scope, left)));
      const right = termOf(e.right, scope);
      if (e.operator === "div" || e.operator === "mod") need(scope, S.relate(right, "≠", "0"));
      return S.arithmetic(left, e.operator, right);
    }
    case "comparison": {
      let [left, chain] = [termOf(e.operands[0], scope), TRUE];
      e.operators.forEach((operator, i) => {
        const right = termOf(e.operands[i + 1], under(scope, chain));
        [left, chain] = [right, S.and(chain, S.relate(left, operator, right))];
      });
      return chain;
    }
    case "empty":
      return S.relate(cellIn(scope, e.name, e).parts[0], e.negated ? "≠" : "=", "0");
    case "conditional": {
      const test = termOf(e.test, scope);
      return S.ite(test, termOf(e.consequent, under(scope, test)), termOf(e.alternative, under(scope, S.not(test))));
    }
    case "quantifier":
      return quantifierTerm(e, scope);
  }
}

function isLinear(e: T.Expression): boolean {
  if (e.kind === "unary") return isLinear(e.operand);
  if (e.kind !== "binary") return e.kind === "integer" || e.kind === "variable";
  const isScaling = e.operator === "*" && (e.left.kind === "integer" || e.right.kind === "integer");
  return (e.operator === "+" || e.operator === "-" || isScaling) && isLinear(e.left) && isLinear(e.right);
}

function read(cell: Cell, subscripts: readonly T.Expression[], at: T.Node, scope: Scope): Term {
  if (cell.kind === "stack" || cell.extents.length !== subscripts.length) {
    throw new Unsupported("a whole array cannot stand here in a proof", at.span);
  }
  const indices = subscripts.map((subscript) => termOf(subscript, scope));
  inBounds(cell, indices).forEach((bounds, i) => need(scope, bounds, { isConvex: isLinear(subscripts[i]) }));
  need(scope, entryIsSet(cell, indices));
  return S.select(cell.parts[0], indices);
}

function resultTerm(e: T.NodeOf<"result">, scope: Scope): Term {
  const [first, ...rest] = e.indices;
  if (!first || !scope.cells.has(resultKey(2))) return read(cellIn(scope, resultKey(1), e), e.indices, e, scope);
  if (first.kind !== "integer") throw new Unsupported("one of several results is chosen by a number", e.span);
  return read(cellIn(scope, resultKey(Number(first.value)), e), rest, e, scope);
}

interface Opened {
  readonly variable: BoundVariable;
  readonly ends: readonly [Term, Term];
  readonly range: Term;
  readonly inner: Scope;
}

function open(e: T.Quantifier, scope: Scope): Opened {
  const ends = [termOf(e.low, scope), termOf(e.high, scope)] as const;
  const variable = scope.script.variable(e.name);
  const range = S.within(ends[0], variable.name, ends[1]);
  const locals = withCells(scope.locals, [[e.name, scalarCell("integer", variable.name)]]);
  const path = S.and(scope.path, range);
  return {
    variable,
    ends,
    range,
    inner: { ...scope, locals, bound: [...scope.bound, variable], guard: TRUE, path, needs: [] },
  };
}

/** States the needs of a quantifier's body outside it. Those that still need the quantifier are returned. */
function liftNeeds(e: T.Quantifier, { variable, ends, inner }: Opened, scope: Scope, isStrict: boolean): Need[] {
  const nonEmpty = under(scope, S.relate(ends[0], "≤", ends[1]));
  return inner.needs.filter((inside) => {
    const varies = S.mentions(inside.term, variable.name);
    if (S.mentions(inside.guard, variable.name) || (varies && !inside.isConvex)) return true;
    const atEnds = ends.map((end) => S.replaceSymbols(inside.term, (name) => (name === variable.name ? end : name)));
    const isConvex = inside.isConvex && isLinear(e.low) && isLinear(e.high);
    need(under(nonEmpty, inside.guard), S.and(...atEnds), { isConvex, isStrict: isStrict || inside.isStrict });
    return false;
  });
}

function quantifierTerm(e: T.Quantifier, scope: Scope): Term {
  const opened = open(e, scope);
  const { variable, ends, range, inner } = opened;
  const body = termOf(e.body, inner);
  const remaining = liftNeeds(e, opened, scope, e.quantifier !== "count");
  const isStrict = e.quantifier !== "count" || remaining.some((inside) => inside.isStrict);
  need(scope, S.forall([variable], S.implies(range, allMet(remaining))), { isStrict });
  if (e.quantifier === "count") return countTerm(scope.script, ends, variable, body, scope.bound);
  return e.quantifier === "all" ? S.forall([variable], S.implies(range, body)) : S.exists(variable, S.and(range, body));
}

/**
 * - `fact`: the formula holds.
 * - `goal`: the same, to be proved, with the variables of outer `all`s left free.
 * - `passed`: what is known once a run has evaluated it to true.
 */
export type Reading = "fact" | "goal" | "passed";

export function holds(e: T.Expression, outer: Scope, reading: Reading): Term {
  const met = (needs: readonly Need[]): Term => allMet(needs.filter((n) => reading !== "passed" || !n.isStrict));
  // The value, given the needs that are collected. Under `all` they join the body, to share its triggers.
  const positive = (part: T.Expression, scope: Scope): Term => {
    if (part.kind === "binary" && (part.operator === "and" || part.operator === "implies" || part.operator === "or")) {
      if (part.operator === "and") {
        const left = positive(part.left, scope);
        return S.and(left, positive(part.right, { ...scope, path: S.and(scope.path, left) }));
      }
      const left = termOf(part.left, scope);
      const premise = part.operator === "or" ? S.not(left) : left;
      return S.implies(premise, positive(part.right, under(scope, premise)));
    }
    if (part.kind !== "quantifier" || part.quantifier !== "all") return termOf(part, scope);
    const opened = open(part, scope);
    const body = positive(part.body, opened.inner);
    const each = S.implies(opened.range, S.and(met(liftNeeds(part, opened, scope, false)), body));
    return reading === "goal" ? each : S.forall([opened.variable], each);
  };
  const scope: Scope = { ...outer, guard: TRUE, needs: [] };
  const value = positive(e, scope);
  return value === FALSE ? FALSE : S.and(met(scope.needs), value);
}
