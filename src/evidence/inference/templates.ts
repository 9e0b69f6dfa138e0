/** Simple facts and measures worth trying at a loop or a routine. A wrong guess costs time and nothing else. */
import { bindingsOf, isConstant } from "../../syntax/bindings.js";
import { binary, compare, index, integer, not, variable } from "../../syntax/build.js";
import { freshName, namesIn, substitute } from "../../syntax/names.js";
import { contains, findAll, findOwn } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { magnitude } from "../evaluate.js";
import { keyOf } from "../keys.js";
import { routinesOf } from "../symbolic/routines.js";
import { type Surroundings, boundsOf, isScalar } from "./surroundings.js";

type E = T.Expression;

const MOST_TERMS = 12;
const MOST_LITERALS = 4;

const old = (e: E): E => ({ kind: "builtin", builtin: "old", args: [e] });
const shift = (e: E, by: number): E =>
  by === 0 ? e : e.kind === "integer" ? integer(e.value + BigInt(by)) : binary(e, "+", integer(by));
/** A formula holds only where it can be evaluated. */
const isSet = (e: E): E => compare(e, "=", e);
const every = (name: string, low: E, high: E, body: E): E => ({
  kind: "quantifier",
  quantifier: "all",
  name,
  low,
  high,
  body,
});

const distinct = (list: readonly E[]): E[] => [...new Map(list.map((e) => [keyOf(e), e])).values()];

const near = (a: E, b: E): E[] =>
  [-1, 0, 1].flatMap((by) => [compare(a, "≤", shift(b, by)), compare(a, "≥", shift(b, by))]);

const pairsOf = <Item>(items: readonly Item[]): [Item, Item][] =>
  items.flatMap((a, i) => items.slice(i + 1).map((b): [Item, Item] => [a, b]));

export class Templates {
  private readonly integers: readonly E[];
  /** Integers in scope that stay fixed. */
  private readonly anchors: readonly E[];

  constructor(
    private readonly program: T.Program,
    private readonly place: Surroundings,
  ) {
    const bindings = bindingsOf(program);
    const fixed = [...place.visible].filter((name) => this.isInteger(name) && !place.varying.includes(name));
    const isRelevant = (name: string): boolean => place.touches.has(name) || isConstant(bindings.get(name));
    const others = place.point.kind === "routine" ? [] : fixed.filter((name) => !isRelevant(name));
    this.anchors = [...fixed.filter(isRelevant), ...others].slice(0, MOST_TERMS).map(variable);
    this.integers = place.varying
      .filter((name) => this.isInteger(name))
      .slice(0, MOST_TERMS)
      .map(variable);
  }

  invariants(): E[] {
    const { varying, point } = this.place;
    const moved = (v: E): E => binary(v, "-", old(v));
    const inStep = pairsOf(this.integers.slice(0, 5)).flatMap(([a, b]) => [
      compare(moved(a), "≤", moved(b)),
      compare(moved(a), "≥", moved(b)),
      compare(binary(moved(a), "+", moved(b)), "=", integer(0)),
    ]);
    // A loop that is never entered leaves its variable where it was, however far past the bound.
    const tests = this.links(
      "arms" in point ? point.arms.map(({ test }) => test) : "test" in point ? [point.test] : [],
    );
    const orUnmoved = tests.flatMap(([left, right]) =>
      this.integers
        .filter((v) => contains([left, right], (node) => keyOf(node) === keyOf(v)))
        .flatMap((v) => near(left, right).map((bound) => binary(bound, "or", compare(v, "=", old(v))))),
    );
    const isEntered =
      point.kind === "for"
        ? compare(variable(point.name), "≠", old(variable(point.name)))
        : point.kind === "while" && this.isPlain(point.test, "comparison")
          ? old(point.test)
          : undefined;
    const untouched = isEntered ? this.integers.map((v) => binary(isEntered, "or", compare(v, "=", old(v)))) : [];
    const monotone = this.integers.flatMap((v) => [compare(v, "≤", old(v)), compare(v, "≥", old(v))]);
    return distinct([...this.stateFacts(varying), ...monotone, ...inStep, ...orUnmoved, ...untouched]);
  }

  preconditions(): E[] {
    return distinct(this.stateFacts(this.place.varying));
  }

  postconditions(routine: T.Routine): E[] {
    const types = typesOf(this.program).ofResults(routine.name);
    const results = types.flatMap((type, i): E[] =>
      type === "integer" ? [{ kind: "result", indices: types.length > 1 ? [integer(i + 1)] : [] }] : [],
    );
    const written = [...routinesOf(this.program).footprintOf(routine).writes].filter((name) =>
      this.place.visible.has(name),
    );
    const changed = written.filter((name) => this.isInteger(name)).map(variable);
    const unchanged = this.integers.filter((v) => !changed.some((w) => keyOf(w) === keyOf(v)));
    const relations = this.relations([...results, ...changed], [...unchanged, ...changed.map(old), ...this.anchors]);
    return distinct([...relations, ...written.flatMap((name) => this.factsAbout(name))]);
  }

  measures(): E[] {
    const differences = [
      ...pairsOf(this.integers),
      ...this.integers.flatMap((v) => [integer(0), ...this.anchors].map((anchor): [E, E] => [v, anchor])),
      ...this.links(this.place.code),
      ...this.indexings(),
    ];
    return distinct(differences.flatMap(([a, b]) => [binary(a, "-", b), binary(b, "-", a)]));
  }

  private isInteger(name: string): boolean {
    return isScalar(this.program, name) && typesOf(this.program).ofName(name) === "integer";
  }

  /** Arithmetic on integers in scope. */
  private isPlain(e: E, ...alsoAllowed: T.Node["kind"][]): boolean {
    const isForeign = (node: T.Node): boolean =>
      node.kind === "variable"
        ? !this.place.visible.has(node.name) || !this.isInteger(node.name)
        : !["integer", "binary", "unary", "builtin", ...alsoAllowed].includes(node.kind);
    return !contains(e, isForeign);
  }

  private varies(e: E): boolean {
    return this.place.varying.some((name) => namesIn(e).has(name));
  }

  /** The two sides of each comparison of plain integers. */
  private links(code: readonly T.Node[]): [E, E][] {
    return findAll(code, "comparison")
      .flatMap(({ operands }) => operands.slice(1).map((right, i): [E, E] => [operands[i], right]))
      .filter((sides) => sides.every((side) => this.isPlain(side)) && sides.some((side) => this.varies(side)));
  }

  /** Each varying index with each of its array's bounds. */
  private indexings(): [E, E][] {
    return findAll(this.place.code, "index")
      .flatMap(({ name, indices }) =>
        boundsOf(this.program, name).flatMap((bound, i): [E, E][] =>
          bound.kind === "range"
            ? [
                [indices[i], bound.low],
                [indices[i], bound.high],
              ]
            : [],
        ),
      )
      .filter(([at, bound]) => this.isPlain(at) && this.isPlain(bound) && this.varies(at));
  }

  private relations(subjects: readonly E[], anchors: readonly E[]): E[] {
    const literals = distinct(findAll(this.program, "integer").filter(({ value }) => magnitude(value) > 2n));
    const constants = [integer(0), integer(1), ...literals.slice(0, MOST_LITERALS)];
    const stepsByTwo = contains(
      this.place.code,
      (node) => node.kind === "binary" && keyOf(node.right) === keyOf(integer(2)),
    );
    const parities = (v: E): E[] =>
      stepsByTwo ? [0, 1].map((rest) => compare(binary(v, "mod", integer(2)), "=", integer(rest))) : [];
    return [
      ...subjects.flatMap((v) => [...[...constants, ...anchors].flatMap((anchor) => near(v, anchor)), ...parities(v)]),
      ...pairsOf(subjects).flatMap(([a, b]) => near(a, b)),
    ];
  }

  private stateFacts(varying: readonly string[]): E[] {
    const compound = [...this.links(this.place.code), ...this.indexings()].slice(0, 3 * MOST_TERMS);
    return [
      ...this.relations(this.integers, this.anchors),
      ...compound.flatMap(([a, b]) => near(a, b)),
      ...varying.flatMap((name) => this.factsAbout(name)),
    ];
  }

  private factsAbout(name: string): E[] {
    const binder = bindingsOf(this.program).get(name)?.binder;
    if (binder?.kind === "stack") return [true, false].map((negated) => ({ kind: "empty", name, negated }));
    if (binder?.kind === "array") return this.tableFacts(binder);
    if (!isScalar(this.program, name)) return [];
    const v = variable(name);
    return typesOf(this.program).ofName(name) === "boolean" ? [isSet(v), v, not(v)] : [isSet(v)];
  }

  /** That the part of a table on one side of an index is set, and that its entries are bounded. */
  private tableFacts(table: T.ArrayDeclaration): E[] {
    const ranges = table.bounds.filter((bound) => bound.kind === "range");
    if (
      ranges.length < table.bounds.length ||
      !ranges.every(({ low, high }) => this.isPlain(low) && this.isPlain(high))
    )
      return [];
    const names = ranges.map(() => freshName("i"));
    const { point, code } = this.place;
    // A loop's table grows where it is written; a routine also needs it where it is read.
    const places =
      point.kind === "routine"
        ? findOwn(code, "index")
        : findAll(code, "assign", "pop").flatMap(({ targets }) => targets);
    const uses = places.filter((place) => place.kind === "index").filter(({ name }) => name === table.name);
    const facts: E[] = [];
    // The dimensions before `split` are fixed as in a use, and those after it are whole.
    const add = (fixed: readonly E[], low: E, high: E): void => {
      const split = fixed.length;
      for (const body of this.entryFacts(table, index(table.name, [...fixed, ...names.slice(split).map(variable)]))) {
        const rest = ranges.reduceRight(
          (inner, range, d) => (d > split ? every(names[d], range.low, range.high, inner) : inner),
          body,
        );
        facts.push(every(names[split], low, high, rest));
      }
    };
    add([], ranges[0].low, ranges[0].high);
    // A memo table is only good where its flags, or its own entries, say so.
    const entry = index(table.name, names.map(variable));
    const flags = this.place.varying.filter(
      (name) =>
        name !== table.name &&
        keyOf(boundsOf(this.program, name)) === keyOf(table.bounds) &&
        typesOf(this.program).ofName(name) === "boolean",
    );
    const isKnown = [
      ...flags.map((name) => index(name, entry.indices)),
      ...(table.fill?.kind === "integer" ? [compare(entry, "≠", table.fill)] : []),
    ];
    for (const known of isKnown) {
      for (const body of this.entryFacts(table, entry)) {
        facts.push(
          ranges.reduceRight(
            (inner, { low, high }, d) => every(names[d], low, high, inner),
            binary(known, "implies", body),
          ),
        );
      }
    }
    for (const { indices } of uses) {
      for (let d = 0; d < indices.length && this.isPlain(indices[d]); d++) {
        const [fixed, { low, high }] = [indices.slice(0, d), ranges[d]];
        const edges = [
          indices[d],
          ...this.integers.filter((v) => contains(indices[d], (node) => keyOf(node) === keyOf(v))),
        ];
        for (const edge of this.varies(indices[d]) ? edges : []) {
          for (const by of [0, 1]) {
            add(fixed, low, shift(edge, -by));
            add(fixed, shift(edge, by), high);
          }
          if (point.kind === "routine") continue;
          const start =
            point.kind === "for" && this.isPlain(point.from) && !this.varies(point.from)
              ? substitute(edge, new Map([[point.name, point.from]]))
              : edge;
          const first = this.varies(start) ? old(edge) : start;
          add(fixed, first, shift(edge, -1));
          add(fixed, shift(edge, 1), first);
        }
      }
    }
    return facts;
  }

  private entryFacts(table: T.ArrayDeclaration, entry: T.Index): E[] {
    const set = table.fill ? [] : [isSet(entry)];
    if (entry.indices.length > 1 || typesOf(this.program).ofName(table.name) !== "integer") return set;
    const [at] = entry.indices;
    const limits = [
      ...[-1, 0, 1].map((floor) => compare(entry, "≥", integer(floor))),
      ...(["<", "≤", ">", "≥"] as const).map((operator) => compare(entry, operator, at)),
      ...this.anchors.slice(0, 3).map((anchor) => compare(entry, "≤", anchor)),
    ];
    return [...set, ...limits];
  }
}
