/**
 * `count` as a difference of running totals: (count i in lo..hi: P(i)) = total(P, hi + 1) − total(P, lo).
 *
 * That a range splits is then plain arithmetic. The lemmas below relate totals that a query already mentions, and
 * bring in no new position, so their instances are finite in number.
 */
import type { Script } from "./script.js";
import * as S from "./terms.js";
import type { BoundVariable, Term } from "./terms.js";

interface Theory {
  /** Predicates are numbered: (holds p i) is the p-th at i. */
  readonly holds: Term;
  readonly total: Term;
}

function countingTheory(script: Script): Theory {
  const holds = script.declare("holds", "Bool", ["Int", "Int"]);
  const total = script.declare("total", "Int", ["Int", "Int"]);
  const [hit, miss] = ["hit", "miss"].map((name) => script.declare(name, "Int", ["Int", "Int", "Int"]));
  const clash = script.declare("clash", "Int", ["Int", "Int", "Int", "Int"]);
  const variables = ["p", "a", "b", "q", "i"].map((name) => script.variable(name));
  const [p, a, b, q, i] = variables.map(({ name }) => name);
  const range = variables.slice(0, 3);
  const at = (predicate: Term, position: Term): Term => S.apply(holds, [predicate, position]);
  const upTo = (predicate: Term, position: Term): Term => S.apply(total, [predicate, position]);
  const count = (predicate: Term): Term => S.minus(upTo(predicate, b), upTo(predicate, a));
  const inRange = (position: Term): Term => S.and(S.relate(a, "≤", position), S.relate(position, "<", b));
  const [length, first] = [S.minus(b, a), S.ite(at(p, a), "1", "0")];
  const [laterHit, anyMiss, anyClash] = [
    S.apply(hit, [p, a, b]),
    S.apply(miss, [p, a, b]),
    S.apply(clash, [p, q, a, b]),
  ];
  const ends = [upTo(p, a), upTo(p, b)];

  const bounded = S.within(first, count(p), length);
  const zeroUnlessHit = S.implies(
    S.relate(count(p), ">", first),
    S.and(inRange(laterHit), S.relate(a, "<", laterHit), at(p, laterHit)),
  );
  const fullUnlessMiss = S.implies(S.relate(count(p), "<", length), S.and(inRange(anyMiss), S.not(at(p, anyMiss))));
  const eachCaseCounts = S.ite(at(p, i), S.relate(count(p), ">", "0"), S.relate(count(p), "<", length));
  const sameUnlessClash = S.or(
    S.equal(count(p), count(q)),
    S.and(inRange(anyClash), S.not(S.equal(at(p, anyClash), at(q, anyClash)))),
  );
  script.define(
    total,
    S.forall(range, S.implies(S.relate(a, "<", b), S.and(bounded, zeroUnlessHit, fullUnlessMiss)), ends),
    S.forall([...range, variables[4]], S.implies(inRange(i), eachCaseCounts), [...ends, at(p, i)]),
    S.forall([...range, variables[3]], S.implies(S.relate(a, "<", b), sameUnlessClash), [...ends, upTo(q, a)]),
  );
  return { holds, total };
}

/** `enclosing` are the bound variables around the count, on which its body may depend. */
export function countTerm(
  script: Script,
  [low, high]: readonly [Term, Term],
  variable: BoundVariable,
  body: Term,
  enclosing: readonly BoundVariable[],
): Term {
  const { holds, total } = script.once("counting", () => countingTheory(script));
  const free = enclosing.filter(({ name }) => S.mentions(body, name));
  const names = free.map(({ name }) => name);
  // Bodies that differ only in the names of bound variables are one predicate.
  const inner = [...body.matchAll(/\((?:forall|exists) \(\((\S+) /g)].map((match) => match[1]);
  const order = [variable.name, ...names, ...inner];
  const key = S.replaceSymbols(body, (symbol) => (order.includes(symbol) ? `?${order.indexOf(symbol)}` : symbol));
  const family = script.once(`count ${free.map(({ sort }) => sort)} ${key}`, () => {
    const symbol = script.declare(
      "predicate",
      "Int",
      free.map(({ sort }) => sort),
    );
    const at = S.apply(holds, [S.apply(symbol, names), variable.name]);
    script.define(symbol, S.forall([...free, variable], S.equal(at, body), [at]));
    return symbol;
  });
  const upTo = (position: Term): Term => S.apply(total, [S.apply(family, names), position]);
  return S.ite(S.relate(low, "≤", high), S.minus(upTo(S.plus(high, "1")), upTo(low)), "0");
}
