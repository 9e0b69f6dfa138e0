/** Records a run for watching: after each statement, the variables, stacks, tables and calls. */
import type { RunArray } from "../../run/arrays.js";
import { observedInterpreter } from "../../run/interpreter.js";
import { Stop } from "../../run/limits.js";
import type { Frame, Machine } from "../../run/machine.js";
import type { Inputs, TracedComparison } from "../../run/outcome.js";
import type { Stack } from "../../run/stack.js";
import { type Scalar, showScalar } from "../../run/values.js";
import { type Binding, bindingsOf, isArray } from "../../syntax/bindings.js";
import { sourceName } from "../../syntax/names.js";
import type { Node, Program } from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import type { Range } from "./protocol.js";
import { covers, rangeOf } from "./selection.js";
import { sharing, type StackView, stackView, tableView, type TableView } from "./stores.js";

/** A call that has not yet returned. Moments share the outer ones. */
export interface CallView {
  readonly text: string;
  readonly depth: number;
  readonly caller?: CallView;
}

export interface Moment {
  /** The code that has just run; none at the start. */
  readonly range?: Range;
  readonly steps: number;
  /** How many comparisons of the trace have been made. */
  readonly compared: number;
  readonly variables: readonly (readonly [name: string, value: string])[];
  readonly stacks: readonly StackView[];
  readonly tables: readonly TableView[];
  readonly call?: CallView;
}

export interface Recording {
  readonly moments: readonly Moment[];
  readonly trace: readonly TracedComparison[];
  /** The run went on past the last moment. */
  readonly isCut: boolean;
}

const MOST_MOMENTS = 3000;
/** One statement can do any amount of work, as a quantifier does. */
const MOST_STEPS = 1_000_000;

/** Of a compound statement, only the test or the heading has run. */
function activeRange(node: Node): Range {
  if (node.kind === "for") return rangeOf([node, node.to]);
  return rangeOf([node.kind === "if" ? node.test : node.kind === "case" ? node.subject : node]);
}

class Recorder {
  readonly moments: Moment[] = [];
  private readonly calls = new WeakMap<Frame, CallView>();
  /** For the algorithm and for each call, the code that it has come to. */
  private readonly positions: Range[] = [];
  private running?: Range;
  private last?: { readonly machine: Machine; valueOf(name: string): unknown };

  constructor(private readonly program: Program) {}

  observe(node: Node, machine: Machine, slotOf: (name: string) => number): void {
    this.last = { machine, valueOf: (name) => machine.slots[slotOf(name)] };
    if (!machine.admitted) return;
    if (this.moments.length === MOST_MOMENTS) throw new Stop("limit", "the recording is full");
    const next = node.kind === "program" ? undefined : activeRange(node);
    if (next) this.positions[machine.frames.length] = next;
    this.capture();
    this.running = next;
  }

  capture(): void {
    if (!this.last) return;
    const { machine, valueOf } = this.last;
    const types = typesOf(this.program);
    const live = [...bindingsOf(this.program).values()].filter(
      (binding) => valueOf(binding.name) !== undefined && this.isInScope(binding, machine),
    );
    const isText = ({ kind, name }: Binding): boolean => kind === "input" && types.ofName(name) === "symbol";
    const tables = live.filter((binding) => isArray(binding) && binding.kind !== "parameter" && !isText(binding));
    const stores = {
      variables: live
        .filter((binding) => !isArray(binding) && binding.kind !== "stack")
        .map(({ name }) => [sourceName(name), showScalar(valueOf(name) as Scalar, types.ofName(name))] as const),
      stacks: live
        .filter(({ kind }) => kind === "stack")
        .map(({ name }) => stackView(sourceName(name), valueOf(name) as Stack, types.ofItems(name))),
      tables: tables.map(({ name }) => tableView(sourceName(name), valueOf(name) as RunArray, types.ofName(name))),
    };
    const { variables, stacks, tables: earlier } = this.moments.at(-1) ?? stores;
    this.moments.push({
      range: this.running,
      steps: machine.work - machine.uncounted,
      compared: machine.trace!.length,
      call: this.callAt(machine.frames, valueOf),
      ...sharing(stores, { variables, stacks, tables: earlier }),
    });
  }

  /** A slot keeps its value after its block has ended. */
  private isInScope({ owner, block, binder, kind }: Binding, { frames }: Machine): boolean {
    if (kind === "quantifier") return false;
    if (owner && owner !== frames.at(-1)?.routine) return false;
    const scope = kind === "for" ? binder : block;
    const position = this.positions[owner ? frames.length : 0];
    return !scope || !position || covers(rangeOf([scope]), position);
  }

  /** A call is first seen before its first statement, while its parameters still hold the arguments. */
  private callAt(frames: readonly Frame[], valueOf: (name: string) => unknown): CallView | undefined {
    const known = frames.findLastIndex((frame) => this.calls.has(frame));
    let caller = known < 0 ? undefined : this.calls.get(frames[known]);
    for (let i = known + 1; i < frames.length; i++) {
      const { name, parameters } = frames[i].routine;
      const args = parameters.map((parameter) =>
        parameter.isArray
          ? sourceName(parameter.name)
          : showScalar(valueOf(parameter.name) as Scalar, typesOf(this.program).ofName(parameter.name)),
      );
      const text = sourceName(name) + (args.length > 0 ? `(${args.join(", ")})` : "");
      this.calls.set(frames[i], (caller = { text, depth: i + 1, caller }));
    }
    return caller;
  }
}

export function record(program: Program, inputs: Inputs): Recording {
  const recorder = new Recorder(program);
  const run = observedInterpreter(program, (...heard) => recorder.observe(...heard));
  const { kind, trace = [] } = run(inputs, { trace: true, maxSteps: MOST_STEPS });
  if (kind === "fault") recorder.capture();
  return { moments: recorder.moments, trace, isCut: kind === "limit" };
}
