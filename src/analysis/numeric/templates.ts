/** Which inequalities are proposed at each meeting point of a program. */
import { type Binding, bindingsOf, isArray, isConstant } from "../../syntax/bindings.js";
import { type Code, findAll, walk } from "../../syntax/traverse.js";
import type { Expression, Node, Program, Routine } from "../../syntax/tree.js";
import { type Types, typesOf } from "../../syntax/types.js";
import { callsOf } from "../control.js";
import { type EffectAnalysis, effectsOf } from "../effects.js";
import { Envelope, differences } from "./envelope.js";
import { type Linear, add, atom, constant, isSmall, scale, subtract } from "./linear.js";

/** Slots that no variable has. A name with this mark holds an integer. */
const MARK = "$";
export const TEMPORARY = MARK;
export const onEntry = (name: string): string => `${name}@`;
export const limitOf = (counter: string): string => `${MARK}${counter}`;
export const boundOf = (array: string, dimension: number, side: "low" | "high"): string =>
  `${array}:${dimension}${side}`;
/** Set once every entry of the array is. */
export const filledFlag = (array: string): string => `${array}!`;

export class Templates {
  readonly envelopes = new Map<Node | string, Envelope>();
  /** The scalar inputs and the sizes. */
  readonly constants: readonly string[];
  private readonly bindings: ReadonlyMap<string, Binding>;
  private readonly types: Types;
  private readonly effects: EffectAnalysis;

  constructor(private readonly program: Program) {
    this.bindings = bindingsOf(program);
    this.types = typesOf(program);
    this.effects = effectsOf(program);
    this.constants = [...this.bindings.values()].filter((b) => isConstant(b) && !isArray(b)).map((b) => b.name);
  }

  /** Worth an inequality: an integer, a boolean or a stack's height. */
  readonly isNumeric = (name: string): boolean => this.sortOf(name) !== undefined;

  /** Slots: what the code writes, those names on entry, and what it only reads. */
  loop(key: Node, code: Code, counter?: string): Envelope {
    return this.cached(key, () => {
      const written = [...(counter ? [counter] : []), ...this.effects.of(code).writes.keys()];
      const read = [...this.constants, ...(counter ? [limitOf(counter)] : []), ...this.effects.of(code).reads.keys()];
      const slots = [...new Set([...written, ...written.map(onEntry), ...read])];
      return new Envelope(slots, [...this.pairs(slots, written), ...this.tests(code, slots, written)]);
    });
  }

  /** Slots: the parameters, then the outer names that matter to it. */
  entry(routine: Routine): Envelope {
    return this.cached(routine, () => {
      const { reads, writes } = this.effects.of(routine);
      const touched = [...reads.keys(), ...writes.keys()].filter((name) => !isConstant(this.bindings.get(name)));
      const flags = touched.filter((name) => this.bindings.get(name)?.kind === "array").map(filledFlag);
      const own = [...routine.parameters.map((parameter) => parameter.name), ...touched];
      const slots = [...new Set([...own, ...flags, ...this.constants, ...this.fixedArguments()])];
      const passed = callsOf(this.program, routine.name).flatMap((call) =>
        call.args.flatMap((argument, position) => {
          const form = this.linear(argument, slots);
          const isOuter = form?.atoms.every((slot) => !own.includes(slots[slot]));
          return form && isOuter && this.sortOf(slots[position]) === "integer" ? [subtract(atom(position), form)] : [];
        }),
      );
      return new Envelope(slots, [...this.pairs(slots, slots), ...this.tests(routine, slots, own), ...passed]);
    });
  }

  /** Slots: the results, what the routine writes, and its entry's slots on entry. */
  exit(routine: Routine): Envelope {
    return this.cached(routine.name, () => {
      const results = this.types
        .ofResults(routine.name)
        .map((type, i) => `${type === "integer" ? MARK : `?${type}`}${i}`);
      const outputs = [...results, ...this.effects.of(routine).writes.keys()];
      const slots = [...outputs, ...this.entry(routine).slots.map(onEntry)];
      const flags = results.flatMap((name, slot) => (name.startsWith("?boolean") ? [atom(slot)] : []));
      return new Envelope(slots, [...this.pairs(slots, outputs), ...flags]);
    });
  }

  /** Slots: the integers that make up an entry and its indices, or an item; then the constants. */
  contents(name: string, width: number): Envelope {
    return this.cached(name, () => {
      const parts = Array.from({ length: width }, (_, i) => `${MARK}${i}`);
      const slots = [...parts, ...this.constants];
      return new Envelope(slots, this.pairs(slots, this.bindings.get(name)?.kind === "array" ? [parts[0]] : parts));
    });
  }

  private cached(key: Node | string, make: () => Envelope): Envelope {
    let envelope = this.envelopes.get(key);
    if (!envelope) this.envelopes.set(key, (envelope = make()));
    return envelope;
  }

  private sortOf(slot: string): "integer" | "alone" | undefined {
    if (slot.startsWith(MARK)) return "integer";
    const binding = this.bindings.get(slot.endsWith("@") ? slot.slice(0, -1) : slot);
    if (!binding || isArray(binding)) return undefined;
    if (binding.kind === "stack") return "alone";
    const type = this.types.ofName(binding.name);
    return type === "integer" ? type : type === "boolean" ? "alone" : undefined;
  }

  private pairs(slots: readonly string[], changing: readonly string[]): Linear[] {
    const integers = slots.flatMap((name, slot) => (this.sortOf(name) === "integer" ? [slot] : []));
    return changing.flatMap((name) => {
      const sort = this.sortOf(name);
      const earlier = slots.includes(onEntry(name)) ? [slots.indexOf(onEntry(name))] : [];
      return sort ? differences([slots.indexOf(name)], sort === "integer" ? integers : earlier) : [];
    });
  }

  /** What the code itself compares. */
  private tests(code: Code, slots: readonly string[], changing: readonly string[]): Linear[] {
    return findAll(code, "comparison").flatMap(({ operands }) =>
      operands.slice(1).flatMap((right, i) => {
        const form = this.linear({ kind: "binary", operator: "-", left: operands[i], right }, slots);
        if (!form?.atoms.some((slot) => changing.includes(slots[slot]))) return [];
        const isPair =
          form.factors.every((f) => Math.abs(f) === 1) && Math.abs(form.factors.reduce((a, b) => a + b)) < 2;
        return isPair && form.atoms.length <= 2 && Math.abs(form.constant) <= 1 ? [] : [form];
      }),
    );
  }

  /** Variables of the main program that are passed to a routine and set in a place or two: likely bounds. */
  private fixedArguments(): string[] {
    const passed = new Set(
      findAll(this.program, "call", "invoke").flatMap((call) => findAll(call.args, "variable").map(({ name }) => name)),
    );
    const writers = new Map<string, number>();
    walk(this.program, (node) => {
      if (node.kind !== "assign" && node.kind !== "pop") return;
      for (const { name } of node.targets) writers.set(name, (writers.get(name) ?? 0) + 1);
    });
    return [...passed].filter(
      (name) => writers.has(name) && writers.get(name)! <= 2 && !this.bindings.get(name)!.owner,
    );
  }

  private linear(expression: Expression, slots: readonly string[]): Linear | undefined {
    let form: Linear | undefined;
    if (expression.kind === "integer") form = constant(Number(expression.value));
    if (
      expression.kind === "variable" &&
      slots.includes(expression.name) &&
      this.sortOf(expression.name) === "integer"
    ) {
      form = atom(slots.indexOf(expression.name));
    }
    if (expression.kind === "binary") {
      const [left, right] = [this.linear(expression.left, slots), this.linear(expression.right, slots)];
      if (!left || !right) return undefined;
      if (expression.operator === "+") form = add(left, right);
      if (expression.operator === "-") form = subtract(left, right);
      if (expression.operator === "*" && left.atoms.length === 0) form = scale(right, left.constant);
      if (expression.operator === "*" && right.atoms.length === 0) form = scale(left, right.constant);
    }
    return form && isSmall(form) ? form : undefined;
  }
}
