/** Proposes a range of arguments that holds every call of a function, and an order in which to fill it. */
import { callsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import { bindingsOf } from "../../syntax/bindings.js";
import { binary, compare, integer } from "../../syntax/build.js";
import { freeNames, substitute } from "../../syntax/names.js";
import { contains, findAll, sameTree } from "../../syntax/traverse.js";
import type { Call, Expression, For, Invoke, Node, Program, Routine } from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { asSum, fromSum, plus, simplifyNode } from "../shared/algebra.js";
import { type Site, isFixedAt } from "./site.js";

export type Side = "low" | "high";
type Calls = readonly (Call | Invoke)[];

/** One loop of the nest that fills a table. */
export interface Dimension {
  readonly position: number;
  readonly direction: For["direction"];
}

export function extreme(builtin: "min" | "max", values: readonly Expression[]): Expression {
  const args = values.filter((value, i) => values.findIndex((other) => sameTree(other, value)) === i);
  return args.length === 1 ? args[0] : simplifyNode({ kind: "builtin", builtin, args });
}

export class Ranges {
  readonly recursive: Calls;
  readonly external: Calls;

  constructor(
    private readonly program: Program,
    private readonly routine: Routine,
    private readonly site: Site,
  ) {
    this.recursive = callsOf(routine, routine.name);
    this.external = callsOf(program, routine.name).filter((call) => !this.recursive.includes(call));
  }

  /** The bounds that the facts give for an argument, likeliest first. */
  known(position: number, side: Side): Expression[] {
    const direct = this.boundsOver([...this.external, ...this.recursive], position, side);
    if (direct.length > 0) return direct;
    // The first call may lie outside the range of the calls that it leads to.
    const [outer, inner] = [this.external, this.recursive].map((calls) => this.boundsOver(calls, position, side)[0]);
    return outer && inner ? [extreme(side === "low" ? "min" : "max", [outer, inner])] : [];
  }

  /** A bound that many calls may be expected to keep. */
  guess(position: number, side: Side): Expression | undefined {
    const [start] = this.boundsOver(this.external, position, side);
    const { name } = this.routine.parameters[position];
    const tested = findAll(this.routine, "comparison")
      .filter(({ operands }) => operands.some((operand) => freeNames(operand).has(name)))
      .flatMap(({ operands }) => operands.filter((operand) => this.isFixed(operand)));
    // An argument that starts at a constant may well rise as far as another one starts.
    const rivals =
      start?.kind === "integer"
        ? this.external.flatMap(({ args }) => args.filter((argument) => this.isFixed(argument)))
        : [];
    const others =
      side === "low" ? [integer(0)] : [...tested, ...rivals].filter(({ kind }) => kind !== "integer").slice(0, 1);
    const bounds = start?.kind === "integer" || side === "high" ? [...(start ? [start] : []), ...others] : others;
    return bounds.length > 0 ? extreme(side === "low" ? "min" : "max", bounds) : undefined;
  }

  /** The bound, drawn in as far as the function's own indices suggest: `a[x + 1]` in `a[0:N]` turns N into N - 1. */
  narrowed(position: number, side: Side, bound: Expression): Expression {
    const values = new Map([[this.routine.parameters[position].name, bound]]);
    const sign = side === "low" ? -1n : 1n;
    let excess = 0n;
    for (const { name, indices } of findAll(this.routine, "index")) {
      const { binder } = bindingsOf(this.program).get(name)!;
      if (binder?.kind !== "input" || !binder.range || !freeNames(indices).has(this.routine.parameters[position].name))
        continue;
      const { terms, constant } = asSum(binary(substitute(indices[0], values), "-", binder.range[side]));
      if (terms.length === 0 && sign * constant > excess) excess = sign * constant;
    }
    return plus(bound, -sign * excess);
  }

  /** By how much an argument is at most (`high`) or at least (`low`) another of the same call, if that is bounded. */
  relation(position: number, other: number, side: Side): number | undefined {
    const offset = factsOf(this.program).argumentOffset([...this.external, ...this.recursive], position, {
      argument: other,
    });
    return Number.isFinite(offset[side]) ? offset[side] : undefined;
  }

  /** Outermost first. Where the facts show no order, the likeliest is given, for a proof or a run to judge. */
  order(): Dimension[] {
    const facts = factsOf(this.program);
    const stepOf = (call: Call | Invoke, { position, direction }: Dimension): number => {
      const { low, high } = facts.argumentOffset([call], position, {
        parameter: this.routine.parameters[position].name,
      });
      return direction === "to" ? high : -low;
    };
    const order: Dimension[] = [];
    let open = this.recursive;
    let choices = this.routine.parameters.flatMap((_, position) =>
      (["to", "downto"] as const).map((direction): Dimension => ({ position, direction })),
    );
    while (choices.length > 0) {
      const against = (choice: Dimension): number => open.filter((call) => stepOf(call, choice) > 0).length;
      const settles = (choice: Dimension): number => (open.some((call) => stepOf(call, choice) < 0) ? 1 : 0);
      const [best] = choices.toSorted((a, b) => against(a) - against(b) || settles(b) - settles(a));
      order.push(best);
      open = open.filter((call) => stepOf(call, best) >= 0);
      choices = choices.filter(({ position }) => position !== best.position);
    }
    return order;
  }

  private boundsOver(calls: Calls, position: number, side: Side): Expression[] {
    const facts = factsOf(this.program);
    const bounds = this.terms(position, side).flatMap((value) => {
      const offset = facts.argumentOffset(calls, position, { value })[side];
      return Number.isFinite(offset) ? [fromSum(asSum(plus(value, offset)))] : [];
    });
    const distinct = bounds.filter((bound, i) => bounds.findIndex((other) => sameTree(other, bound)) === i);
    const isWithin = (a: Expression, b: Expression): boolean =>
      facts.proves(this.site.life[0], compare(a, side === "low" ? "≥" : "≤", b));
    const tightest = distinct.filter(
      (bound) => !distinct.some((other) => isWithin(other, bound) && !isWithin(bound, other)),
    );
    const isPlain = ({ kind }: Expression): number => Number(side === "low" && kind === "integer");
    return tightest.toSorted((a, b) => isPlain(b) - isPlain(a));
  }

  /** What the callers pass, what the function tests or indexes by, and whatever else is fixed. */
  private terms(position: number, side: Side): Expression[] {
    const bindings = bindingsOf(this.program);
    const { name } = this.routine.parameters[position];
    const indexed = findAll(this.routine, "index").toSorted(
      (a, b) => Number(freeNames(b).has(name)) - Number(freeNames(a).has(name)),
    );
    const read = [...indexed.map((index) => index.name), ...effectsOf(this.program).of(this.routine).reads.keys()];
    const limits = read.flatMap((array) =>
      findAll(bindings.get(array)?.binder ?? [], "range").map((range) => range[side]),
    );
    const tested = findAll(this.routine, "comparison").flatMap(({ operands }) => operands);
    const variables = [...bindings.keys()].map((other): Expression => ({ kind: "variable", name: other }));
    return [...this.external.map(({ args }) => args[position]), ...limits, ...tested, ...variables, integer(0)].filter(
      (term) => this.isFixed(term),
    );
  }

  /** A linear expression that can be evaluated where the table is made, and keeps its value. */
  private isFixed(term: Expression): boolean {
    const isOther = (node: Node): boolean =>
      node.kind === "variable"
        ? !isFixedAt(this.program, this.site, node.name) || typesOf(this.program).ofName(node.name) !== "integer"
        : node.kind !== "integer" && !(node.kind === "binary" && ["+", "-", "*"].includes(node.operator));
    return !contains(term, isOther);
  }
}
