/** The fast way to run a program: compiled to JavaScript, with the same outcomes as the interpreter. */
import { bindInputs } from "../run/inputs.js";
import { interpreter } from "../run/interpreter.js";
import type { Runner } from "../run/outcome.js";
import { RunState } from "../run/state.js";
import type { Program } from "../syntax/tree.js";
import { type Compiled, compileCounting } from "./js/counting.js";
import { Plan } from "./plan.js";

const cache = new WeakMap<Program, Runner>();

/** The program is compiled at its first run. A run with a trace is the interpreter's. */
export function runner(program: Program): Runner {
  let run = cache.get(program);
  if (!run) {
    let plain: Runner | undefined;
    let fast: Runner | undefined;
    run = (inputs, options) =>
      (options?.trace ? (plain ??= interpreter(program)) : (fast ??= compile(program)))(inputs, options);
    cache.set(program, run);
  }
  return run;
}

class StackOverflow extends Error {}

function compile(program: Program): Runner {
  const plan = new Plan(program);
  if (plan.usage.usedTooEarly()) return interpreter(program);
  const direct = compileCounting(plan, false);
  let deep: Compiled | undefined;

  const shallow: Compiled = (state, inputs) => {
    try {
      return direct(state, inputs);
    } catch (error) {
      // Firefox reports a full stack as an InternalError.
      const isFull = error instanceof RangeError || (error as Error).name === "InternalError";
      throw isFull && plan.usage.hasRecursion ? new StackOverflow() : error;
    }
  };

  const run: Runner = (inputs, options) => {
    const state = new RunState(options);
    const bound = bindInputs(program, inputs, state.limits);
    try {
      return state.conclude(() => (deep ?? shallow)(state, bound));
    } catch (error) {
      if (!(error instanceof StackOverflow)) throw error;
      // A run has no effect but its outcome, so it can simply start again.
      deep = compileCounting(plan, true);
      return run(inputs, options);
    }
  };
  return run;
}
