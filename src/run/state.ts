/** What a run has counted and printed so far. The interpreter and compiled code keep the same one. */
import { sourceName } from "../syntax/names.js";
import type { ArrayDeclaration, Node, Routine } from "../syntax/tree.js";
import { rowsOf } from "./arrays.js";
import { Arithmetic } from "./integers.js";
import { limitPassed, type Limits, limitsOf, Stop } from "./limits.js";
import type { Outcome, RunOptions, TracedComparison, Value } from "./outcome.js";
import { type Extent, together } from "./values.js";

const sizeOf = (value: Value): number => {
  if (Array.isArray(value)) return value.reduce((sum: number, part: Value) => sum + sizeOf(part), 0) || 1;
  return typeof value === "string" ? value.length || 1 : 1;
};

export class RunState {
  readonly limits: Limits;
  readonly arithmetic: Arithmetic;
  readonly trace?: TracedComparison[];
  /** All that counts towards the step limit. It is checked at loops, jumps, calls, fills and the end. */
  work = 0;
  /** The part of `work` that is no step: jumps, and the checking of `requires`. */
  uncounted = 0;
  comparisons = 0;
  /** Until then, a fault means that the inputs do not meet the algorithm's `requires`. */
  admitted = false;
  private readonly printed: Value[] = [];
  private printedSize = 0;

  constructor(options: RunOptions = {}) {
    this.limits = limitsOf(options);
    this.arithmetic = new Arithmetic(this.limits);
    if (options.trace) this.trace = [];
  }

  tooLong(node?: Node): Stop {
    return limitPassed(this.limits, "maxSteps", "the run", node?.span);
  }

  tooDeep(routine: Routine): Stop {
    return limitPassed(this.limits, "maxDepth", `the recursion of ${sourceName(routine.name)}`, routine.span);
  }

  /** How many entries or rows the array has, if that is allowed. */
  admitArray(node: ArrayDeclaration, extents: readonly Extent[]): number {
    const rows = rowsOf(extents);
    if (rows <= this.limits.maxEntries) return rows;
    throw limitPassed(this.limits, "maxEntries", `array ${sourceName(node.name)}`, node.span);
  }

  print(node: Node, values: readonly Value[]): void {
    this.printedSize += sizeOf(values);
    if (this.printedSize > this.limits.maxOutput) throw limitPassed(this.limits, "maxOutput", "the output", node.span);
    this.printed.push(together(values));
  }

  record(node: Node, comparison: TracedComparison): void {
    if (this.trace!.push(comparison) > this.limits.maxOutput) {
      throw limitPassed(this.limits, "maxOutput", "the trace", node.span);
    }
  }

  /** Runs `body`, which gives the result or throws a `Stop`. */
  conclude(body: () => Value): Outcome {
    try {
      const result = body();
      if (this.work > this.limits.maxSteps) throw this.tooLong();
      return { kind: "answer", result, ...this.observed() };
    } catch (error) {
      const stop = error instanceof RangeError ? new Stop("limit", "the run passes the limit of memory") : error;
      if (!(stop instanceof Stop)) throw error;
      const kind = stop.kind === "fault" && !this.admitted ? "unmet" : stop.kind;
      return { kind, message: stop.message, span: stop.span, ...this.observed() };
    }
  }

  private observed(): Pick<Outcome, "printed" | "steps" | "comparisons" | "trace"> {
    const { printed, comparisons, trace } = this;
    const steps = this.work - this.uncounted;
    return trace ? { printed, steps, comparisons, trace } : { printed, steps, comparisons };
  }
}
