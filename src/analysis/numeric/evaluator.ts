/** Expressions over symbolic states. Every check is noted where it may fail, and assumed afterwards. */
import { type Binding, bindingsOf, isArray, isConstant as isInput, routineNamed } from "../../syntax/bindings.js";
import { operandsOf } from "../../syntax/build.js";
import { sourceName } from "../../syntax/names.js";
import { findAll } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { type Types, typesOf } from "../../syntax/types.js";
import { type EffectAnalysis, effectsOf } from "../effects.js";
import { product, quotientAndRemainder } from "./arithmetic.js";
import type { SlotValues } from "./envelope.js";
import type { Findings } from "./findings.js";
import { type Linear, ZERO, add, constant, isSmall, keyOf, negate, shift, subtract, unknown } from "./linear.js";
import { State, join, reachable } from "./state.js";
import { TEMPORARY, type Templates, boundOf, filledFlag } from "./templates.js";

/** The state so far, as an expression is evaluated from left to right. */
export interface Cursor {
  state: State;
}

export type Branches = readonly [whenTrue: readonly State[], whenFalse: readonly State[]];

const ONE = constant(1);
const MOST_PATHS = 6;

export class Evaluator {
  /** Absent while a claim is evaluated, which is no part of any run. */
  findings: Findings | undefined;
  /** The routine under analysis, with its entry's slots. */
  frame: { readonly routine: T.Routine; readonly entry: SlotValues } | undefined;
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly types: Types;
  readonly effects: EffectAnalysis;
  private readonly terms = new Map<string, Linear>();
  private universals: readonly T.Quantifier[] = [];

  constructor(
    readonly program: T.Program,
    readonly templates: Templates,
  ) {
    this.bindings = bindingsOf(program);
    this.types = typesOf(program);
    this.effects = effectsOf(program);
  }

  /** What the inputs' lengths and `requires` say. */
  start(): State {
    const { constants } = this.templates;
    const here = { state: State.INITIAL.with(constants, constants.map(unknown)) };
    for (const { range } of this.program.inputs) {
      const [low, high] = range ? this.all([range.low, range.high], here) : [ZERO, ZERO];
      here.state = here.state.atMostZero(shift(subtract(low, high), -1));
    }
    const claims = this.program.contracts.filter(({ role }) => role === "requires").map(({ claim }) => claim);
    for (const claim of claims) here.state = this.merge(this.branch(claim, here.state)[0]);
    this.universals = claims
      .flatMap((claim) => operandsOf(claim, "and"))
      .filter((claim): claim is T.Quantifier => claim.kind === "quantifier" && claim.quantifier === "all");
    return here.state;
  }

  merge(states: readonly State[]): State {
    return join(states, this.templates.isNumeric);
  }

  few(all: readonly State[]): State[] {
    const states = reachable(all);
    return states.length > MOST_PATHS ? [this.merge(states)] : states;
  }

  all(expressions: readonly T.Expression[], here: Cursor): Linear[] {
    return expressions.map((expression) => this.value(expression, here));
  }

  value(expression: T.Expression, here: Cursor): Linear {
    if (!here.state.isReachable) return ZERO;
    const computed = this.compute(expression, here);
    const value = isSmall(computed) ? computed : unknown();
    if (here.state.isReachable) this.findings?.values.add(expression, { state: here.state, value });
    return value;
  }

  branchAll(test: T.Expression, states: readonly State[]): Branches {
    const branches = states.map((state) => this.branch(test, state));
    return [this.few(branches.flatMap(([yes]) => yes)), this.few(branches.flatMap(([, no]) => no))];
  }

  branch(test: T.Expression, state: State): Branches {
    if (!state.isReachable) return [[], []];
    const [yes, no] = this.split(test, state).map(reachable);
    if (yes.length > 0) this.findings?.canBeTrue.add(test);
    if (no.length > 0) this.findings?.canBeFalse.add(test);
    return [yes, no];
  }

  /** Notes that a check may fail, if the state in which it does can be reached. */
  mayFault(node: T.Node, failing: State, reason: string): void {
    if (failing.isReachable) this.findings?.mayFault.set(node, reason);
  }

  checkedIndices(place: T.Index, here: Cursor): Linear[] {
    const indices = this.all(place.indices, here);
    indices.forEach((index, dimension) => {
      if (this.types.ofExpression(place.indices[dimension]) === "symbol") return;
      const [low, high] = this.bounds(place.name, dimension, here.state);
      const outside = [subtract(low, index), subtract(index, high)];
      if (outside.some((form) => here.state.constraints.upper(form) > 0)) {
        this.mayFault(place, here.state, `the index may be outside the bounds of ${sourceName(place.name)}`);
      }
      here.state = here.state.atMostZero(...outside);
    });
    return indices;
  }

  bounds(name: string, dimension: number, state: State): Linear[] {
    const binder = this.bindings.get(name)?.binder;
    const range =
      binder?.kind === "input" ? binder.range : binder?.kind === "array" ? binder.bounds[dimension] : undefined;
    return (["low", "high"] as const).map((side) => {
      const known = state.values.get(boundOf(name, dimension, side));
      if (known || range?.kind !== "range") return known ?? unknown();
      const { reads, calls } = this.effects.of(range[side]);
      const isFixed = calls.size === 0 && [...reads.keys()].every((read) => isInput(this.bindings.get(read)));
      return isFixed ? this.quietly(() => this.value(range[side], { state })) : unknown();
    });
  }

  /** The slots of a table's or a stack's envelope. */
  contents(parts: readonly Linear[], state: State): SlotValues {
    return [...parts, ...state.valuesOf(this.templates.constants)];
  }

  call(call: T.Call | T.Invoke, here: Cursor): Linear[] {
    const routine = routineNamed(this.program, call.name);
    if (routine.role === "lemma") return [];
    const args = this.all(call.args, here);
    const written = [...this.effects.of(routine).writes.keys()];
    const isRepeatable = written.length === 0 && this.effects.changingReads(routine).length === 0;
    const results = this.types
      .ofResults(routine.name)
      .map((_, i) => (isRepeatable ? this.term(`${routine.name}(${i}`, args) : unknown()));
    if (!this.findings || !here.state.isReachable) {
      here.state = here.state.forget(written);
      return results;
    }
    const [entry, exit] = [this.templates.entry(routine), this.templates.exit(routine)];
    const passed = [...args, ...here.state.valuesOf(entry.slots.slice(args.length))];
    entry.include(here.state.constraints, passed);
    this.findings.calls.add(routine.name, { call, state: here.state, args });
    if (this.frame?.routine === routine) {
      this.findings.transitions.add(routine, { state: here.state, before: this.frame.entry, after: passed });
    }
    const outputs = written.map((name, i) =>
      here.state.values.has(name) ? unknown() : exit.unknownFor(results.length + i),
    );
    here.state = here.state.with(written, outputs).within(exit, [...results, ...outputs, ...passed]);
    return results;
  }

  quietly<R>(action: () => R): R {
    const { findings } = this;
    this.findings = undefined;
    try {
      return action();
    } finally {
      this.findings = findings;
    }
  }

  /** The same unknown for the same operation on the same operands. */
  private readonly term = (operation: string, operands: readonly Linear[]): Linear => {
    const key = `${operation} ${operands.map(keyOf).join(" ")}`;
    let term = this.terms.get(key);
    if (!term) this.terms.set(key, (term = unknown()));
    return term;
  };

  private compute(node: T.Expression, here: Cursor): Linear {
    switch (node.kind) {
      case "integer":
      case "boolean":
      case "symbol": {
        const value = constant(Number(node.value));
        return isSmall(value) ? value : this.term(String(node.value), []);
      }
      case "variable":
        return this.read(node, here);
      case "index":
        return this.entry(node, here);
      case "call":
        return this.call(node, here)[0] ?? unknown();
      case "builtin":
        return this.builtin(node, here);
      case "conditional": {
        const [yes, no] = this.branch(node.test, here.state);
        const outcome = (expression: T.Expression) => (state: State) => {
          const there = { state };
          const value = this.value(expression, there);
          return there.state.set(TEMPORARY, value);
        };
        return this.oneOf([...yes.map(outcome(node.consequent)), ...no.map(outcome(node.alternative))], here);
      }
      case "quantifier":
        return this.quantifier(node, here);
      case "result":
        return unknown();
      case "unary":
        return node.operator === "-" ? negate(this.value(node.operand, here)) : this.truthValue(node, here);
      case "binary":
        return ["and", "or", "implies"].includes(node.operator)
          ? this.truthValue(node, here)
          : this.arithmetic(node, here);
      case "comparison":
      case "empty":
        return this.truthValue(node, here);
    }
  }

  private read(node: T.Variable, here: Cursor): Linear {
    const known = here.state.values.get(node.name);
    const binding = this.bindings.get(node.name);
    if (isArray(binding)) {
      if (binding?.kind === "array") this.checkFilled(node, here.state);
      return known ?? this.term(node.name, []);
    }
    if (known) return known;
    this.findings?.mayBeUnset.set(node, `${sourceName(node.name)} may be unset`);
    const value = unknown();
    here.state = here.state.set(node.name, value);
    return value;
  }

  private checkFilled(node: T.Variable | T.Index, state: State): void {
    if (state.values.has(filledFlag(node.name)) || !state.isReachable) return;
    this.findings?.mayBeUnset.set(node, `this entry of ${sourceName(node.name)} may be unset`);
  }

  private entry(node: T.Index, here: Cursor): Linear {
    const indices = this.checkedIndices(node, here);
    const kind = this.bindings.get(node.name)?.kind;
    const version = kind === "input" ? ZERO : (here.state.values.get(node.name) ?? unknown());
    const value = this.term(node.name, [version, ...indices]);
    if (kind === "array") {
      this.checkFilled(node, here.state);
      const contents = this.templates.contents(node.name, indices.length + 1);
      here.state = here.state.within(contents, this.contents([value, ...indices], here.state));
    }
    if (kind === "input") this.applyUniversals(node.name, indices[0], here);
    return value;
  }

  /** `requires (all i in …: w[i] ≥ 0)` speaks of each entry of w as it is read. */
  private applyUniversals(array: string, index: Linear, here: Cursor): void {
    const { universals } = this;
    this.universals = [];
    for (const { name, low, high, body } of universals) {
      const isEntry = (node: T.Index): boolean => node.indices[0].kind === "variable" && node.indices[0].name === name;
      if (!findAll(body, "index").some((node) => node.name === array && isEntry(node))) continue;
      this.quietly(() => {
        const [from, to] = this.all([low, high], { ...here });
        const { constraints } = here.state;
        if (constraints.upper(subtract(from, index)) > 0 || constraints.upper(subtract(index, to)) > 0) return;
        here.state = this.merge(this.branch(body, here.state.set(name, index))[0]).with([name], []);
      });
    }
    this.universals = universals;
  }

  private arithmetic(node: T.NodeOf<"binary">, here: Cursor): Linear {
    const [left, right] = this.all([node.left, node.right], here);
    if (node.operator === "+" || node.operator === "-") return add(left, right, node.operator === "+" ? 1 : -1);
    if (node.operator === "*") return product(left, right, here, this.term);
    this.mayFault(node, here.state.zero(right), "the divisor may be zero");
    here.state = here.state.notZero(right);
    return quotientAndRemainder(left, right, here, this.term)[node.operator === "div" ? 0 : 1];
  }

  private builtin(node: T.NodeOf<"builtin">, here: Cursor): Linear {
    if (node.builtin === "old") return unknown();
    const values = this.all(node.args, here);
    return (node.builtin === "abs" ? [values[0], negate(values[0])] : values).reduce((a, b) => {
      const [low, high] = node.builtin === "min" ? [a, b] : [b, a];
      const difference = subtract(low, high);
      // Which of two long sums is the smaller is costly to remember, and seldom of use.
      const [first, second] =
        difference.atoms.length > 2 ? [here.state, here.state] : related(here.state, difference, "≤");
      return this.oneOf([first.set(TEMPORARY, a), second.set(TEMPORARY, b)], here);
    });
  }

  private oneOf(outcomes: readonly State[], here: Cursor): Linear {
    const joined = this.merge(outcomes);
    here.state = joined.with([TEMPORARY], []);
    return joined.values.get(TEMPORARY) ?? ZERO;
  }

  private truthValue(test: T.Expression, here: Cursor): Linear {
    const [yes, no] = this.branch(test, here.state);
    return this.oneOf([...yes.map((s) => s.set(TEMPORARY, ONE)), ...no.map((s) => s.set(TEMPORARY, ZERO))], here);
  }

  private quantifier(node: T.Quantifier, here: Cursor): Linear {
    const [low, high] = this.all([node.low, node.high], here);
    const written = [...this.effects.of(node.body).writes.keys()];
    const each = unknown();
    const inside = here.state.forget(written).set(node.name, each);
    this.branch(node.body, inside.atMostZero(subtract(low, each), subtract(each, high)));
    const value = unknown();
    here.state = here.state.forget(written).atMostZero(negate(value));
    return value;
  }

  private split(test: T.Expression, state: State): Branches {
    if (test.kind === "unary" && test.operator === "not") {
      const [yes, no] = this.branch(test.operand, state);
      return [no, yes];
    }
    if (test.kind === "binary") {
      const [yes, no] = this.branch(test.left, state);
      const [thenYes, thenNo] = this.branchAll(test.right, test.operator === "or" ? no : yes);
      if (test.operator === "and") return [thenYes, [...no, ...thenNo]];
      return [[...(test.operator === "or" ? yes : no), ...thenYes], thenNo];
    }
    if (test.kind === "comparison") return this.comparison(test, state);
    const here = { state };
    const value = test.kind === "empty" ? (state.values.get(test.name) ?? unknown()) : this.value(test, here);
    const sides = [[here.state.positive(value)], [here.state.atMostZero(value)]] as const;
    return test.kind === "empty" && !test.negated ? [sides[1], sides[0]] : sides;
  }

  private comparison({ operators, operands }: T.Comparison, state: State): Branches {
    const here = { state };
    const failing: State[] = [];
    let left = this.value(operands[0], here);
    operators.forEach((operator, i) => {
      const right = this.value(operands[i + 1], here);
      const [yes, no] = related(here.state, subtract(left, right), operator);
      failing.push(no);
      [here.state, left] = [yes, right];
    });
    return [[here.state], failing];
  }
}

/** The states in which `difference operator 0` holds and fails. */
function related(state: State, difference: Linear, operator: T.Comparator): [State, State] {
  if (operator === "=") return [state.zero(difference), state.notZero(difference)];
  if (operator === "≠") return [state.notZero(difference), state.zero(difference)];
  const oriented = operator === "≤" || operator === "<" ? difference : negate(difference);
  const form = operator === "<" || operator === ">" ? shift(oriented, 1) : oriented;
  return [state.atMostZero(form), state.positive(form)];
}
