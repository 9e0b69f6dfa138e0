/**
 * Facts that hold on every run of a program that meets its `requires`, up to its first fault. They come from abstract
 * interpretation over linear inequalities (numeric/), with no solver. Where nothing is known, each answer is the
 * cautious one. Questions are about the program's own nodes.
 */
import { routineNamed } from "../syntax/bindings.js";
import { sourceName } from "../syntax/names.js";
import { findOwn, isLoop, walk } from "../syntax/traverse.js";
import type { Expression, Node, NodeOf, Program, Routine, Statement } from "../syntax/tree.js";
import { effectsOf } from "./effects.js";
import { type Analysed, TooHard, analyse } from "./numeric/executor.js";
import { type Linear, subtract } from "./numeric/linear.js";
import type { State } from "./numeric/state.js";
import { onEntry } from "./numeric/templates.js";
import { hasMeasure } from "./numeric/termination.js";

/** Either end may be infinite. It is empty, with `low > high`, at a place that is never reached. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

export interface Doubt {
  readonly node: Node;
  readonly reason: string;
}

const ANY: Interval = { low: -Infinity, high: Infinity };

function hull(samples: readonly { readonly state: State; readonly value: Linear | undefined }[]): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const { state, value } of samples) {
    if (!value) return ANY;
    low = Math.min(low, state.constraints.lower(value));
    high = Math.max(high, state.constraints.upper(value));
  }
  return { low, high };
}

/** What an argument is compared with: an expression at the call, another argument, or the caller's own parameter. */
export type Reference = { readonly value: Expression } | { readonly argument: number } | { readonly parameter: string };

export class Facts {
  constructor(
    private readonly program: Program,
    private readonly analysed: Analysed | undefined,
  ) {}

  isReachable(statement: Statement): boolean {
    return this.analysed?.findings.before.has(statement) ?? true;
  }

  /** The value of a test that always has the same one. */
  truthOf(test: Expression): boolean | undefined {
    const [yes, no] = [this.analysed?.findings.canBeTrue.has(test), this.analysed?.findings.canBeFalse.has(test)];
    return yes === no ? undefined : yes;
  }

  /** The values of an expression where it stands; a boolean is 0 or 1. */
  valuesOf(expression: Expression): Interval {
    const seen = this.analysed?.findings.values.get(expression);
    return seen ? hull(seen) : ANY;
  }

  /** The values of `a - b`, for neighbouring operands that have no effects. */
  differenceOf(a: Expression, b: Expression): Interval {
    const [first, second] = [a, b].map((operand) => this.analysed?.findings.values.get(operand));
    if (!first || first.length !== second?.length) return ANY;
    return hull(second.map(({ state, value }, i) => ({ state, value: subtract(first[i].value, value) })));
  }

  /** Is the claim true just before the statement, whenever it can be evaluated there without a fault? */
  proves(statement: Statement, claim: Expression): boolean {
    const { analysed } = this;
    if (!analysed) return false;
    const states = analysed.findings.before.get(statement) ?? [];
    return states.every((state) => analysed.evaluator.branch(claim, state)[1].length === 0);
  }

  /** Is the variable surely set just before the statement? */
  isSetAt(statement: Statement, name: string): boolean {
    return (
      this.analysed !== undefined &&
      (this.analysed.findings.before.get(statement) ?? []).every((s) => s.values.has(name))
    );
  }

  /** Does the node's own check always pass: an index, a divisor, a pop, an assertion, a choice of arm? */
  isSafe(node: Node): boolean {
    return this.analysed !== undefined && !this.analysed.findings.mayFault.has(node);
  }

  /** Is this read of a variable or an entry never of something unset? */
  isSet(node: Node): boolean {
    return this.analysed !== undefined && !this.analysed.findings.mayBeUnset.has(node);
  }

  /** The first place in the code that may fault. Routines that it calls are not looked into. */
  firstFault(code: Node): Doubt | undefined {
    if (!this.analysed) return tooHard(code);
    const { mayFault, mayBeUnset } = this.analysed.findings;
    let doubt: Doubt | undefined;
    walk(code, (node) => {
      const reason = mayFault.get(node) ?? mayBeUnset.get(node);
      if (reason) doubt ??= { node, reason };
    });
    return doubt;
  }

  /** The first loop of the code that may not end, given that the calls in it return. */
  firstEndlessLoop(code: Node): Doubt | undefined {
    if (!this.analysed) return tooHard(code);
    const loops = findOwn(code, "while", "repeat", "guardedLoop", "label");
    const node = loops.find((loop) => !this.descends(loop));
    return node && { node, reason: `no measure is known that this ${isLoop(node) ? "loop" : "jump"} lowers` };
  }

  /** Why the routine's recursion may not end. */
  endlessRecursion(routine: Routine): Doubt | undefined {
    const effects = effectsOf(this.program);
    if (!effects.isRecursive(routine)) return undefined;
    const callsBack = (name: string): boolean =>
      name !== routine.name && effects.of(routineNamed(this.program, name)).calls.has(routine.name);
    if (![...effects.of(routine).calls.keys()].some(callsBack) && this.descends(routine)) return undefined;
    return { node: routine, reason: `no measure is known that each call of ${sourceName(routine.name)} lowers` };
  }

  /** The values of an argument less the reference, over the given calls. */
  argumentOffset(calls: readonly NodeOf<"call" | "invoke">[], position: number, reference: Reference): Interval {
    const { analysed } = this;
    if (!analysed) return ANY;
    const seen = calls.flatMap((call) =>
      (analysed.findings.calls.get(call.name) ?? []).filter((at) => at.call === call),
    );
    return hull(
      seen.map(({ state, args }) => {
        let base: Linear | undefined;
        if ("value" in reference) base = analysed.evaluator.value(reference.value, { state });
        else base = "argument" in reference ? args[reference.argument] : state.values.get(onEntry(reference.parameter));
        return { state, value: base && subtract(args[position], base) };
      }),
    );
  }

  /** The values of a function's result, less a parameter's value on entry if one is named. */
  resultOffset(routine: Routine, position: number, parameter?: string): Interval {
    const exit = this.analysed?.evaluator.templates.envelopes.get(routine.name);
    if (!exit?.isReached) return ANY;
    return exit.difference(position, parameter === undefined ? undefined : exit.slots.indexOf(onEntry(parameter)));
  }

  private descends(node: Node): boolean {
    if (!this.analysed) return false;
    const candidates = this.analysed.evaluator.templates.envelopes.get(node)?.rows ?? [];
    return hasMeasure(candidates, this.analysed.findings.transitions.get(node) ?? []);
  }
}

const tooHard = (node: Node): Doubt => ({ node, reason: "the program is too large or too tangled to analyse" });

const cache = new WeakMap<Program, Facts>();

export function factsOf(program: Program): Facts {
  let facts = cache.get(program);
  if (!facts) cache.set(program, (facts = new Facts(program, tryToAnalyse(program))));
  return facts;
}

function tryToAnalyse(program: Program): Analysed | undefined {
  try {
    return analyse(program);
  } catch (error) {
    if (error instanceof TooHard) return undefined;
    throw error;
  }
}
