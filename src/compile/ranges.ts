/**
 * Finds which integers stay small and which variables are surely set, by abstract interpretation over intervals. That
 * decides between `j + 1` and exact arithmetic, and between typed and plain arrays. It is quick rather than sharp, since
 * every program that is run goes through it. Its main source of bounds: an index that did not fault is within its array.
 */
import { MOST_ENTRIES } from "../run/limits.js";
import { bindingsOf, isArray, routineNamed } from "../syntax/bindings.js";
import { OPPOSITE } from "../syntax/build.js";
import type * as T from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { type HeaderStep, lengthName } from "./header.js";
import { ANY, apply, between, type Interval, join, magnitude, meet, MIRRORED, related } from "./intervals.js";
import { MOST_TURNS, OverBudget, RangeStore, type State } from "./range-store.js";
import { strideOf } from "./skip-loops.js";
import type { Usage } from "./usage.js";

/** What a sharper analysis has proved of every run. */
export interface Proved {
  /** Is this entry within its bounds, or this divisor not zero? */
  isSafe(node: T.Index | T.NodeOf<"binary">): boolean;
  /** Is this variable or entry set when it is read? */
  isSet(node: T.Place): boolean;
  valuesOf(node: T.Expression): { readonly low: number; readonly high: number };
}

export interface Ranges {
  of(node: T.Expression): Interval;
  ofCounter(node: T.For | T.Quantifier): Interval;
  ofEntries(array: string): Interval;
  mayBeUnset(read: T.Variable): boolean;
  /** Can the run come to the end of this body? */
  mayFallOff(unit: T.Program | T.Routine): boolean;
}

const NO_KNOWLEDGE: Ranges = {
  of: (node) => (node.kind === "integer" ? between(Number(node.value), Number(node.value)) : ANY),
  ofCounter: () => ANY,
  ofEntries: () => ANY,
  mayBeUnset: () => true,
  mayFallOff: () => true,
};

export function rangesOf(program: T.Program, header: readonly HeaderStep[], usage: Usage, proved?: Proved): Ranges {
  try {
    return new Analysis(program, header, usage, proved);
  } catch (error) {
    if (error instanceof OverBudget) return NO_KNOWLEDGE;
    throw error;
  }
}

class Analysis extends RangeStore implements Ranges {
  private routine: T.Routine | undefined;
  private callsSeen = 0;
  private readonly ranges = new Map<T.Node, Interval>();
  private readonly provedRanges = new Map<T.Node, Interval>();
  private readonly unsetReads = new Set<T.Node>();
  private readonly openEnds = new Set<T.Node>();

  constructor(
    private readonly program: T.Program,
    header: readonly HeaderStep[],
    private readonly usage: Usage,
    private readonly proved?: Proved,
  ) {
    super();
    while (this.changed) {
      this.changed = false;
      this.enter(header);
      this.unit(program);
      for (const routine of usage.routines) {
        this.state = this.copy(this.meetings.get(routine));
        this.unit(routine);
      }
    }
  }

  of(node: T.Expression): Interval {
    return this.ranges.get(node) ?? NO_KNOWLEDGE.of(node);
  }

  ofCounter(node: T.For | T.Quantifier): Interval {
    return this.summaries.get(node.name) ?? ANY;
  }

  ofEntries(array: string): Interval {
    return this.summary(array);
  }

  mayBeUnset(read: T.Variable): boolean {
    return this.unsetReads.has(read);
  }

  mayFallOff(unit: T.Program | T.Routine): boolean {
    return this.openEnds.has(unit);
  }

  private enter(header: readonly HeaderStep[]): void {
    this.state = new Map();
    for (const { name, range } of this.program.inputs) {
      this.set(name, ANY);
      if (range) this.set(lengthName(name), [0, MOST_ENTRIES]);
    }
    for (const { array, size, check } of header) {
      if (size) this.set(size.name, this.evaluate(size.value));
      if (check) this.assume(check);
      this.bound(array.name, [array.range]);
    }
  }

  private unit(unit: T.Program | T.Routine): void {
    this.routine = unit.kind === "routine" ? unit : undefined;
    for (const { role, claim } of unit.contracts) if (role === "requires") this.assume(claim);
    this.sequence(unit.body);
    if (this.state) this.openEnds.add(unit);
  }

  private bound(array: string, bounds: readonly T.Bound[]): void {
    bounds.forEach((bound, i) => {
      const [low, high] = bound.kind === "range" ? [this.evaluate(bound.low), this.evaluate(bound.high)] : [ANY, ANY];
      this.include(`${array} ${i}`, [low[0], Math.max(low[0], high[1])]);
    });
  }

  /** Notes that an expression, just evaluated with no call, lies in a range. */
  private confine(node: T.Expression, range: Interval): void {
    if (node.kind === "variable") this.state?.set(node.name, meet(this.state.get(node.name) ?? ANY, range));
    if (node.kind !== "binary" || (node.operator !== "+" && node.operator !== "-")) return;
    const [left, right] = [this.of(node.left), this.of(node.right)];
    this.confine(node.left, apply(node.operator === "+" ? "-" : "+", range, right));
    this.confine(node.right, node.operator === "+" ? apply("-", range, left) : apply("-", left, range));
  }

  private locate(node: T.Index): void {
    const calls = this.callsSeen;
    for (const index of node.indices) this.evaluate(index);
    if (calls !== this.callsSeen) return;
    node.indices.forEach((index, i) => this.confine(index, this.summaries.get(`${node.name} ${i}`) ?? ANY));
  }

  private call(node: T.Call | T.Invoke): void {
    const routine = routineNamed(this.program, node.name);
    if (routine.role === "lemma") return;
    const args = node.args.map((arg) => this.evaluate(arg));
    const caller = this.copy(this.state);
    routine.parameters.forEach((parameter, i) => {
      this.set(parameter.name, args[i]);
      if (parameter.isArray)
        this.include(`${parameter.name} 0`, this.summary(`${(node.args[i] as T.Variable).name} 0`));
    });
    this.reach(routine);
    this.state = caller;
    for (const name of this.usage.shared) if (caller?.has(name)) caller.set(name, this.summary(name));
    this.callsSeen++;
  }

  private evaluate(node: T.Expression): Interval {
    const range = meet(this.compute(node), this.provedRange(node));
    if (this.state) this.ranges.set(node, join(this.ranges.get(node) ?? range, range));
    return range;
  }

  private provedRange(node: T.Expression): Interval {
    if (!this.proved || node.kind === "integer") return ANY;
    if (!this.provedRanges.has(node)) {
      const { low, high } = this.proved.valuesOf(node);
      this.provedRanges.set(node, low <= high ? between(Math.ceil(low), Math.floor(high)) : ANY);
    }
    return this.provedRanges.get(node)!;
  }

  /** What the right operand shows of a variable holds on the left too, as of i in `i + shift[t[i]]`. */
  private arithmetic(operator: T.ArithmeticOperator, { left, right }: T.NodeOf<"binary">): Interval {
    const calls = this.callsSeen;
    const [a, b] = [this.evaluate(left), this.evaluate(right)];
    const later = left.kind === "variable" && calls === this.callsSeen ? this.state?.get(left.name) : undefined;
    return apply(operator, meet(a, later ?? ANY), b);
  }

  /** A call gives all its results. */
  private evaluateAll(nodes: readonly T.Expression[], count: number): Interval[] {
    const values = nodes.map((node) => this.evaluate(node));
    const [first] = nodes;
    if (values.length >= count || first?.kind !== "call") return values;
    return Array.from({ length: count }, (_, i) => this.summary(`${first.name} ${i}`));
  }

  private compute(node: T.Expression): Interval {
    switch (node.kind) {
      case "integer":
        return NO_KNOWLEDGE.of(node);
      case "variable": {
        const known = this.state?.get(node.name);
        if (known) return meet(known, this.reachOf(node.name));
        if (!this.state || isArray(bindingsOf(this.program).get(node.name))) return ANY;
        this.unsetReads.add(node);
        this.state.set(node.name, this.summary(node.name));
        return this.summary(node.name);
      }
      case "index":
        this.locate(node);
        return this.summary(node.name);
      case "call":
        this.call(node);
        return this.summary(`${node.name} 0`);
      case "builtin": {
        const args = node.args.map((arg) => this.evaluate(arg));
        if (node.builtin === "abs") return [0, magnitude(args[0])];
        const pick = node.builtin === "min" ? Math.min : Math.max;
        return [pick(...args.map((arg) => arg[0])), pick(...args.map((arg) => arg[1]))];
      }
      case "unary":
        return apply("-", [0, 0], this.evaluate(node.operand));
      case "binary":
        if (node.operator === "and" || node.operator === "or" || node.operator === "implies") break;
        return this.arithmetic(node.operator, node);
      case "comparison":
        break;
      case "conditional": {
        const otherwise = this.assume(node.test);
        const consequent = this.evaluate(node.consequent);
        const after = this.state;
        this.state = otherwise;
        const alternative = this.evaluate(node.alternative);
        this.state = this.merge(after, this.state);
        return join(consequent, alternative);
      }
      case "quantifier":
        this.count(node, node.low, node.high, () => this.evaluate(node.body));
        return [0, Math.min(Math.max(this.of(node.high)[1] - this.of(node.low)[0] + 1, 0), MOST_TURNS)];
      case "boolean":
      case "symbol":
      case "empty":
      case "result":
        return ANY;
    }
    const otherwise = this.assume(node);
    this.state = this.merge(this.state, otherwise);
    return ANY;
  }

  /** Goes on where the test holds, and gives the state where it does not. */
  private assume(test: T.Expression): State {
    const swap = (other: State): State => {
      const present = this.state;
      this.state = other;
      return present;
    };
    if (test.kind === "boolean") return test.value ? undefined : swap(undefined);
    if (test.kind === "unary") return swap(this.assume(test.operand));
    if (test.kind === "comparison") return this.assumeComparison(test);
    if (test.kind !== "binary") {
      this.evaluate(test);
      return this.copy(this.state);
    }
    const first = this.assume(test.left);
    const decided = test.operator === "or" ? swap(first) : first;
    const otherwise = this.assume(test.right);
    if (test.operator === "and") return this.merge(decided, otherwise);
    this.state = this.merge(this.state, decided);
    return otherwise;
  }

  private assumeComparison({ operators, operands }: T.Comparison): State {
    const calls = this.callsSeen;
    let otherwise: State;
    let left = this.evaluate(operands[0]);
    operators.forEach((operator, i) => {
      const right = this.evaluate(operands[i + 1]);
      const refine = (relation: T.Comparator): void => {
        if (calls !== this.callsSeen) return;
        this.confine(operands[i], related(left, relation, right));
        this.confine(operands[i + 1], related(right, MIRRORED[relation], left));
      };
      const holding = this.copy(this.state);
      refine(OPPOSITE[operator]);
      otherwise = this.merge(otherwise, this.state);
      this.state = holding;
      refine(operator);
      left = right;
    });
    return otherwise;
  }

  private count(node: T.For | T.Quantifier, from: T.Expression, to: T.Expression, body: () => void): void {
    const [first, last] = [this.evaluate(from), this.evaluate(to)];
    const range =
      node.kind === "for" && node.direction === "downto"
        ? between(Math.min(Math.max(last[0], first[0] - MOST_TURNS), first[1]), first[1])
        : between(first[0], Math.max(Math.min(last[1], first[1] + MOST_TURNS), first[0]));
    this.pass(node);
    const exit = this.copy(this.state);
    this.summaries.set(node.name, join(this.summaries.get(node.name) ?? range, join(range, first)));
    this.state?.set(node.name, range);
    body();
    this.reach(node);
    this.state = exit;
  }

  private store(
    targets: readonly T.Place[],
    values: () => readonly Interval[],
    areSteps: readonly boolean[] = [],
  ): void {
    for (const target of targets) if (target.kind === "index") this.locate(target);
    values().forEach((range, i) => {
      if (targets[i].kind === "index") this.include(targets[i].name, range);
      else this.set(targets[i].name, range, areSteps[i]);
    });
  }

  /** Gives the state after whichever arm ran, and goes on where no guard holds. */
  private arms(arms: readonly { readonly test: T.Expression; readonly body: T.Sequence }[]): State {
    let after: State;
    for (const arm of arms) {
      const otherwise = this.assume(arm.test);
      this.sequence(arm.body);
      after = this.merge(after, this.state);
      this.state = otherwise;
    }
    return after;
  }

  private sequence(sequence: T.Sequence): void {
    for (const statement of sequence) {
      if (statement.kind === "label") this.pass(statement.name);
      else if (this.state) this.statement(statement);
    }
  }

  private statement(node: T.Statement): void {
    switch (node.kind) {
      case "block":
        for (const { name } of node.declarations) this.state?.delete(name);
        for (const array of node.declarations) {
          if (array.kind === "array") this.bound(array.name, array.bounds);
          if (array.kind === "array" && array.fill) this.include(array.name, this.evaluate(array.fill));
        }
        return this.sequence(node.body);
      case "assign": {
        const { targets, values, chained } = node;
        const evaluated = (): Interval[] => {
          const ranges = this.evaluateAll(values, chained ? 1 : targets.length);
          return targets.map((_, i) => ranges[chained ? 0 : i]);
        };
        return this.store(
          targets,
          evaluated,
          values.map((value, i) => strideOf(targets[i], value) === 1n),
        );
      }
      case "push":
        return this.evaluateAll(node.values, 0).forEach((range, i) => this.include(`${node.name} ${i}`, range));
      case "pop":
        return this.store(node.targets, () => node.targets.map((_, i) => this.summary(`${node.name} ${i}`)));
      case "if": {
        const after = this.arms([{ test: node.test, body: node.consequent }]);
        this.sequence(node.alternative);
        this.state = this.merge(after, this.state);
        return;
      }
      case "while":
      case "guardedLoop": {
        this.pass(node);
        const after = this.arms(node.kind === "while" ? [node] : node.arms);
        return this.loopBack(node, after);
      }
      case "repeat":
        this.pass(node);
        this.sequence(node.body);
        return this.loopBack(node, this.assume(node.test));
      case "for":
        return this.count(node, node.from, node.to, () => this.sequence(node.body));
      case "guardedIf":
        this.state = this.arms(node.arms);
        return;
      case "case":
        return this.chooseCase(node);
      case "invoke":
        return this.call(node);
      case "goto":
        this.reach(node.name);
        this.state = undefined;
        return;
      case "return": {
        const owner = this.routine?.name;
        const values = this.evaluateAll(node.values, owner ? typesOf(this.program).ofResults(owner).length : 0);
        if (owner) values.forEach((range, i) => this.include(`${owner} ${i}`, range));
        this.state = undefined;
        return;
      }
      case "print":
        return void this.evaluateAll(node.values, 0);
      case "assert":
        return void this.assume(node.test);
      case "clear":
      case "label":
      case "skip":
    }
  }

  private loopBack(loop: T.Loop, back: State): void {
    const exit = this.state;
    this.state = back;
    this.reach(loop);
    this.state = exit;
  }

  private chooseCase(node: T.NodeOf<"case">): void {
    this.evaluate(node.subject);
    let chosen = this.copy(this.state);
    for (const value of node.arms.flatMap((arm) => arm.values)) {
      this.evaluate(value);
      chosen = this.merge(chosen, this.copy(this.state));
    }
    let after: State;
    for (const arm of node.arms) {
      this.state = this.copy(chosen);
      this.sequence(arm.body);
      after = this.merge(after, this.state);
    }
    this.state = after;
  }
}
