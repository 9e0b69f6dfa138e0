/** Expressions in code: left to right, with their effects and their faults. */
import { findAll } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { callRoutine, recursiveCall } from "./calls.js";
import { type Scope, allMet, termOf, valuesOfCall } from "./formulas.js";
import { unrollLoop } from "./loops.js";
import type { Machine } from "./machine.js";
import { Unsupported } from "./script.js";
import { type Cell, entryIsSet, inBounds, scalarCell } from "./state.js";
import * as S from "./terms.js";
import { FALSE, TRUE, type Term } from "./terms.js";

export function valueOf(m: Machine, e: T.Expression): Term {
  if (!m.isLive) return S.zeroOf(m.types.ofExpression(e));
  if (m.inLemma) return asFormula(m, e)[0];
  switch (e.kind) {
    case "integer":
    case "symbol":
    case "boolean":
    case "empty":
    case "result":
      return termOf(e, m.scope());
    case "variable":
    case "index": {
      const indices = locate(m, e);
      if (!m.isLive) return valueOf(m, e);
      const cell = m.cell(e.name, e);
      m.check("set", e, entryIsSet(cell, indices));
      return S.select(cell.parts[0], indices);
    }
    case "call":
      return callRoutine(m, e)[0].parts[0];
    case "builtin":
      if (e.builtin === "old") throw new Unsupported("`old` belongs in `ensures`", e.span);
      return S.builtin(
        e.builtin,
        e.args.map((arg) => valueOf(m, arg)),
      );
    case "unary":
      return e.operator === "not" ? S.not(valueOf(m, e.operand)) : S.minus("0", valueOf(m, e.operand));
    case "binary": {
      const left = valueOf(m, e.left);
      const right = (): Term => valueOf(m, e.right);
      if (e.operator === "and") return S.and(left, when(m, left, right) ?? FALSE);
      if (e.operator === "or") return S.or(left, when(m, S.not(left), right) ?? FALSE);
      if (e.operator === "implies") return S.implies(left, when(m, left, right) ?? FALSE);
      const operand = right();
      if (e.operator === "div" || e.operator === "mod") m.check("divisor", e, S.relate(operand, "≠", "0"));
      return S.arithmetic(left, e.operator, operand);
    }
    case "comparison": {
      const links = (left: Term, i: number): Term => {
        const right = valueOf(m, e.operands[i + 1]);
        const link = S.relate(left, e.operators[i], right);
        return i + 1 === e.operators.length ? link : S.and(link, when(m, link, () => links(right, i + 1)) ?? FALSE);
      };
      return links(valueOf(m, e.operands[0]), 0);
    }
    case "conditional": {
      const test = valueOf(m, e.test);
      let [consequent, alternative] = [0, 1].map(() => S.zeroOf(m.types.ofExpression(e)));
      m.branch(
        test,
        () => (consequent = valueOf(m, e.consequent)),
        () => (alternative = valueOf(m, e.alternative)),
      );
      return S.ite(test, consequent, alternative);
    }
    case "quantifier":
      return m.policy.unroll === undefined ? asFormula(m, e)[0] : unrolledQuantifier(m, e);
  }
}

/** Evaluates only where the test holds. */
export function when(m: Machine, test: Term, evaluate: () => Term): Term | undefined {
  let value: Term | undefined;
  m.branch(
    test,
    () => (value = evaluate()),
    () => {},
  );
  return value;
}

/** The indices of a place, checked against its bounds. */
export function locate(m: Machine, place: T.Place): Term[] {
  if (place.kind === "variable") return [];
  const indices = place.indices.map((index) => valueOf(m, index));
  if (m.isLive) m.check("bounds", place, S.and(...inBounds(m.cell(place.name, place), indices)));
  return indices;
}

/** A list of expressions, in which an array stands whole and a call gives all its results. */
export function operandsOf(m: Machine, list: readonly T.Expression[]): Cell[] {
  return list.flatMap((e) => {
    const whole = e.kind === "variable" ? m.state.cells.get(e.name) : undefined;
    if (whole?.kind === "array") return [whole];
    if (e.kind !== "call") return [scalarCell(m.types.ofExpression(e), valueOf(m, e))];
    if (!m.inLemma) return callRoutine(m, e);
    return asFormula(m, e).map((value, i) => scalarCell(m.types.ofResults(e.name)[i], value));
  });
}

/** Can the expression be read as a formula, whatever choices are made among guards? */
export function isFormula(m: Machine, e: T.Expression): boolean {
  const callees = findAll(e, "call").map(({ name }) => m.routines.named(name));
  return callees.every((callee) => m.routines.isPure(callee) && m.routines.isDeterministic(callee));
}

function asFormula(m: Machine, e: T.Expression): readonly Term[] {
  if (!m.inLemma && !isFormula(m, e)) {
    throw new Unsupported("a quantifier calls a function with effects or with a choice of guards", e.span);
  }
  const plain = m.scope({}, true);
  const scope: Scope = {
    ...plain,
    call: (call, args, inner) => recursiveCall(m, call, args, inner) ?? plain.call(call, args, inner),
  };
  const values = e.kind === "call" ? valuesOfCall(e, scope) : [termOf(e, scope)];
  m.check("defined", e, allMet(scope.needs), allMet(scope.needs.filter(({ isStrict }) => !isStrict)));
  return values;
}

function unrolledQuantifier(m: Machine, e: T.Quantifier): Term {
  const [low, high] = [valueOf(m, e.low), valueOf(m, e.high)];
  const [type, answer] = [e.quantifier === "count" ? "integer" : "boolean", `answer for ${e.name}`] as const;
  const current = (name: string): Term => m.state.cells.get(name)?.parts[0] ?? S.zeroOf(type);
  const exits: Machine["state"][] = [];
  m.set(e.name, scalarCell("integer", low));
  m.set(answer, scalarCell(type, e.quantifier === "all" ? TRUE : S.zeroOf(type)));
  unrollLoop(m, () => {
    const [i, soFar] = [current(e.name), current(answer)];
    const isOpen = e.quantifier === "count" ? TRUE : e.quantifier === "all" ? soFar : S.not(soFar);
    exits.push(m.split(S.and(S.relate(i, "≤", high), isOpen)));
    const body = valueOf(m, e.body);
    m.set(answer, scalarCell(type, type === "integer" ? S.plus(soFar, S.ite(body, "1", "0")) : body));
    m.set(e.name, scalarCell("integer", S.plus(i, "1")));
  });
  m.join(exits);
  return current(answer);
}
