/** The plain interpreter, which defines what a program means. `runner` in compile/ is the fast equivalent. */
import { walk } from "../syntax/traverse.js";
import type { Program, Routine } from "../syntax/tree.js";
import { RunArray } from "./arrays.js";
import { bindInputs } from "./inputs.js";
import { Assembler, Machine, type Observer } from "./machine.js";
import type { Runner } from "./outcome.js";
import { checkRequirements, defineRoutine, executeAll } from "./statements.js";

/** The routines that a run can enter: all but lemmas and what those declare. */
export function runnableRoutines(program: Program): Routine[] {
  const routines: Routine[] = [];
  walk(program.body, (node) => node.kind !== "routine" || (node.role !== "lemma" && routines.push(node)));
  return routines;
}

export const interpreter = (program: Program): Runner => observedInterpreter(program);

/** The observer also hears of the end of a run that answers, with the program as the node. */
export function observedInterpreter(program: Program, observer?: Observer): Runner {
  const a = new Assembler(program, observer);
  checkRequirements(a, program.contracts);
  a.emit((m) => (m.admitted = true));
  executeAll(a, program.body);
  a.jump({ address: Infinity });
  for (const routine of runnableRoutines(program)) defineRoutine(a, routine);

  return (inputs, options) => {
    const machine = new Machine(options);
    const { scalars, arrays } = bindInputs(program, inputs, machine.limits);
    for (const [name, value] of scalars) machine.slots[a.slotOf(name)] = value;
    let first = 1;
    for (const [name, { entries, low, high }] of arrays) {
      const isTraced = machine.trace !== undefined && a.types.ofName(name) === "symbol";
      if (isTraced) machine.cells.push({ name, low: Number(low), first });
      machine.slots[a.slotOf(name)] = new RunArray([[low, high]], entries, undefined, isTraced ? first : undefined);
      first += entries.length;
    }
    return machine.conclude(() => {
      const result = machine.execute(a.code);
      observer?.(program, machine, (name) => a.slotOf(name));
      return result;
    });
  };
}
